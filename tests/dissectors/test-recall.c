/* What is remembered about a frame must be what would be worked out afresh. */
#include "dissectors/protocols.h"
#include "dissectors/recall.h"
#include "tests/support/unit.h"

#define KEPT_MAX 32
#define MEMO_KIB 1024

/* Whether the memo has no note for the frame yet. It has one afterwards. */
static gboolean
is_new (RsMemo *memo, RsFrame frame)
{
  guint8 *note = rs_memo_note (memo, &frame);

  return !(*note)++;
}

static void
frames_that_differ_in_anything_have_notes_of_their_own (void)
{
  g_autoptr (RsMemo) memo = rs_memo_new (1, MEMO_KIB);
  guint8 zeros[KEPT_MAX] = { 0 };

  for (int round = 0; round < 2; round++) {
    for (gsize len = 1; len <= KEPT_MAX; len++) {
      RsFrame plain = { unit_protocol ("lg"), RS_ROLE_REPLY, RS_STATE_INTACT, { zeros, len } };
      guint fresh = is_new (memo, plain);

      fresh += is_new (memo, (RsFrame){ unit_protocol ("nec"), plain.role, plain.state, plain.bytes });
      fresh += is_new (memo, (RsFrame){ plain.protocol, RS_ROLE_REQUEST, plain.state, plain.bytes });
      fresh += is_new (memo, (RsFrame){ plain.protocol, plain.role, RS_STATE_DAMAGED, plain.bytes });
      fresh += is_new (memo, (RsFrame){ plain.protocol, plain.role, plain.state, plain.bytes, plain.bytes });
      for (gsize at = 0; at < len; at++) {
        guint8 other[KEPT_MAX] = { 0 };

        other[at] = 1;
        fresh += is_new (memo, (RsFrame){ plain.protocol, plain.role, plain.state, { other, len } });
        fresh +=
            is_new (memo, (RsFrame){ plain.protocol, plain.role, plain.state, plain.bytes, { other, len } });
      }
      CHECK_INT (fresh, round ? 0 : 5 + 2 * len);
    }
  }
}

static void
a_long_frame_is_not_kept (void)
{
  g_autoptr (RsMemo) memo = rs_memo_new (1, MEMO_KIB);
  RsBytes bytes = { (const guint8[KEPT_MAX + 1]){ 0 }, KEPT_MAX + 1 };

  CU_ASSERT_PTR_NULL (rs_memo_note (memo, &(RsFrame){ .bytes = bytes }));
  CU_ASSERT_PTR_NULL (rs_memo_note (memo, &(RsFrame){ .bytes = { bytes.data, 1 }, .request = bytes }));
}

static void
a_full_memo_starts_afresh (void)
{
  g_autoptr (RsMemo) memo = rs_memo_new (1, MEMO_KIB);
  guint32 wrong = 0;

  for (guint32 i = 0; i < 100000; i++) {
    RsFrame frame = { .bytes = { (const guint8 *) &i, sizeof i } };

    wrong += !is_new (memo, frame);
    wrong += is_new (memo, frame);
  }
  CHECK_INT (wrong, 0);
}

static const RsProtocol *
draw_protocol (const RsProtocol *likely, GRand *random)
{
  const RsProtocols *all = unit_protocols ();

  return g_rand_boolean (random) ? likely : all->items[g_rand_int_range (random, 0, (gint32) all->count + 1)];
}

static void
check_framing (RsMemo *memo, const RsProtocol *protocol, RsBytes bytes, GRand *random)
{
  guint8 pauses[RS_FRAME_MAX] = { 0 };
  RsGuess guess = { unit_protocols (), protocol, draw_protocol (protocol, random) };
  RsEdges edges = { TRUE, .pauses = pauses };
  gboolean *switches[] = {
    &guess.role_is_guess, &guess.role_is_fixed, &guess.unended, &edges.after_frame,
    &edges.after_silence, &edges.after_text,    &edges.closed,  &edges.before_silence
  };

  /* One thing changes at a time, so that the answer before it is in the memo. */
  for (int step = 0; step < 200; step++) {
    gsize change = g_rand_int_range (random, 0, G_N_ELEMENTS (switches) + 6);
    RsFrame recalled = { NULL }, fresh = { NULL };

    if (change >= 6)
      *switches[change - 6] ^= TRUE;
    guess.role ^= change == 0;
    guess.baud ^= change == 1 ? 300 : 0;
    guess.company = change == 2 ? (guess.company + 1) % (RS_COMPANY_DIALOGUE + 1) : guess.company;
    guess.expected = change == 3 ? draw_protocol (protocol, random) : guess.expected;
    edges.missed = change == 4 ? 1000 : 0;
    pauses[bytes.len - 1] ^= change == 5;

    RsFramerResult result = rs_framer_sound (&guess, bytes, &edges, &fresh);

    CHECK (rs_recall_sound (memo, &guess, bytes, &edges, &recalled) == result &&
               (result != RS_FRAMER_FRAME ||
                (recalled.protocol == fresh.protocol && recalled.role == fresh.role &&
                 recalled.bytes.data == bytes.data && recalled.bytes.len == fresh.bytes.len)),
           "%s: %zu bytes are framed otherwise after change %zu", protocol->name, bytes.len, change);
  }
}

static void
framing_is_recalled_only_in_the_same_surroundings (void)
{
  g_autoptr (RsMemo) memo = rs_recall_new (MEMO_KIB);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  RS_FOR_EACH_PROTOCOL (protocol, unit_protocols ())
    for (const RsExampleFrame *example = protocol->examples; example->bytes.len; example++)
      for (gsize cut = 0; cut < MIN (2, example->bytes.len); cut++)
        check_framing (memo, protocol, rs_bytes_slice (example->bytes, 0, example->bytes.len - cut), random);
}

static void
check_decoding (RsMemo *memo, const RsFrame *frame)
{
  char recalled[RS_SUMMARY_MAX], fresh[RS_SUMMARY_MAX];
  RsText summary = RS_TEXT_ON (fresh);
  RsMeaning meanings[2];
  RsFindings findings[2];
  RsVerb verbs[2];

  rs_findings_clear (&findings[0]);
  rs_findings_clear (&findings[1]);
  rs_decode (frame, &meanings[0], &summary, &findings[0], NULL);
  CHECK_INT (rs_recall_decode (memo, frame, &meanings[1], recalled, &findings[1]), strlen (fresh));
  CHECK_STR (recalled, fresh);
  CHECK_INT (findings[1].mask, findings[0].mask);
  CHECK_INT (meanings[1].address, meanings[0].address);
  CU_ASSERT_PTR_EQUAL (meanings[1].command, meanings[0].command);
  CHECK_INT (rs_recall_reply_source (memo, frame, &verbs[1]), rs_reply_source (frame, &verbs[0]));
  CHECK_INT (verbs[1], verbs[0]);
  CHECK_INT (rs_recall_answers (memo, frame->protocol, frame->request, frame->bytes),
             rs_answers (frame->protocol, frame->request, frame->bytes));
}

static void
a_reply_is_decoded_alike_each_time_beside_each_request (void)
{
  g_autoptr (RsMemo) memo = rs_recall_new (MEMO_KIB);

  RS_FOR_EACH_PROTOCOL (protocol, unit_protocols ())
    for (int round = 0; round < 2; round++)
      for (const RsExampleFrame *reply = protocol->examples; reply->bytes.len; reply++)
        for (const RsExampleFrame *request = protocol->examples; request->bytes.len; request++)
          check_decoding (
              memo, &(RsFrame){ protocol, RS_ROLE_REPLY, RS_STATE_INTACT, reply->bytes, request->bytes });
}

UNIT_MAIN (TEST (frames_that_differ_in_anything_have_notes_of_their_own), TEST (a_long_frame_is_not_kept),
           TEST (a_full_memo_starts_afresh), TEST (framing_is_recalled_only_in_the_same_surroundings),
           TEST (a_reply_is_decoded_alike_each_time_beside_each_request))
