/* line-noise and unexplained: the damage and the failures that no other cause has claimed. */
#include "analysis/diagnose/detector.h"
#include "analysis/diagnose/sender/unwrap.h"

#define FAULTS_OF_FRAMES                                                                                     \
  (RS_DAMAGE | RS_FOUND (BAD_SYNTAX) | RS_FOUND (BAD_VALUE) | RS_FOUND (BAD_ACCESS) |                        \
   RS_FOUND (BAD_ADDRESS) | RS_FOUND (WRONG_REPLY))

/* Fewer printable bytes may be noise. */
#define TEXT_MIN_LEN 4
/* Noise seldom repeats itself in as many as one of so many cases. */
#define REPEATS_ONE_IN 3
/* Beside another cause, damage in fewer commands than one in so many is not worth naming. */
#define RARE_ONE_IN 4

typedef struct {
  guint64 records, lost;
  RsEvidence errors; /* of the port, and in frames */
  gboolean began_mid_frame;
} State;

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;
  guint32 errors = RS_FOUND (LINE_ERROR) | (rs_record_is_frame (record) ? FAULTS_OF_FRAMES : 0);

  state->lost += rs_record_has (record, RS_FOUND (DATA_LOST));
  state->records += record->kind != RS_KIND_EVENT;
  state->began_mid_frame |=
      state->records == 1 && (rs_record_has (record, RS_DAMAGE) || rs_record_is_unknown (record));
  if (rs_record_has (record, errors))
    rs_evidence_add_record (&state->errors, record, errors);
}

static RsCause *
add_unexplained (RsInquiry *inquiry, const RsEvidence *evidence, const char *label, const char *summary)
{
  RsCause *cause =
      rs_inquiry_add (inquiry, RS_CAUSE_UNEXPLAINED, RS_CONFIDENCE_POSSIBLE, evidence, "%s", summary);
  RsFrame frame = rs_exhibit_frame (&evidence->exhibits[0]);

  rs_cause_detail_frame (cause, label, &frame);
  if (evidence->exhibits[0].note[0])
    rs_cause_detail (cause, "Seen", "%s", evidence->exhibits[0].note);
  rs_cause_fix (cause, "No cause is proved. Try these in order.");
  return cause;
}

static void
add_line_steps (RsCause *cause)
{
  rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_FIND_BAUD },
                   "See that both ends and the tap have the same rate, data bits and parity:\nrsdump "
                   "--tx /dev/ttyUSB0 -b auto");
  rs_cause_step (cause, "See that both ends are of one kind: RS-232, RS-485 or TTL. Connect the grounds.");
  rs_cause_step_compare (cause);
}

/* Messages with a shape of their own are a protocol, though not the one that the user named. */
static void
name_unreadable_commands (RsInquiry *inquiry)
{
  const RsEvidence *evidence = &inquiry->unclaimed;
  const RsProtocol *expected = inquiry->expected;
  RsBytes first = rs_wire_bytes (&evidence->exhibits[0].wire);

  if (!expected || expected->is_text ||
      !(inquiry->framing.checksum || (first.len >= TEXT_MIN_LEN && rs_bytes_are_text (first)))) {
    RsCause *cause =
        add_unexplained (inquiry, evidence, "It read", "What the controller sends cannot be read.");

    rs_cause_step (cause, "See that the controller's driver is the one for this display.");
    add_line_steps (cause);
    return;
  }

  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_WRONG_PROTOCOL, RS_CONFIDENCE_POSSIBLE, evidence,
      "The controller speaks a protocol that is not %s, nor any that rsdump knows.", expected->name);

  rs_cause_detail_bytes (cause, "It sent", first);
  rs_cause_fix (cause, "Use a driver for %s (%s).", expected->name, expected->title);
}

static void
name_unreadable_replies (RsInquiry *inquiry)
{
  const RsEvidence *evidence = &inquiry->unclaimed_replies;
  RsBytes first = rs_wire_bytes (&evidence->exhibits[0].wire);
  gboolean is_glitch =
      first.len <= 2 && rs_byte_is_glitch (first.data[0]) && rs_byte_is_glitch (first.data[first.len - 1]);
  RsCause *cause = add_unexplained (inquiry, evidence, "It read",
                                    is_glitch ? "Only a stray byte comes back, and no answer."
                                              : "Bytes come back, but they are no sound answer.");

  if (evidence->exhibits[0].state == RS_STATE_TRUNCATED)
    rs_cause_step (cause, "Let the controller wait longer, and see that no other program reads the port.");
  add_line_steps (cause);
}

/* Noise does not do the same thing again and again, and seldom leaves a line of text whole. */
static gboolean
is_deliberate (const RsEvidence *damage)
{
  guint lines = 0;

  for (guint i = 0; i < damage->kept; i++) {
    RsBytes bytes = rs_wire_bytes (&damage->exhibits[i].wire);

    lines += damage->exhibits[i].dir != RS_DIR_RX && bytes.len >= TEXT_MIN_LEN && rs_bytes_are_text (bytes);
  }
  return lines == damage->kept || REPEATS_ONE_IN * rs_evidence_count_repeats (damage) >= damage->kept;
}

static void
name_repetition (RsInquiry *inquiry, const RsEvidence *damage)
{
  RsCause *cause = add_unexplained (inquiry, damage, "It read",
                                    "Some frames are faulty, and not as noise would leave them.");

  rs_cause_step (cause,
                 "Look at the sender, not the cable. \"rsdump encode\" gives the right bytes of a command.");
  rs_cause_step_compare (cause);
}

static void
name_noise (const State *state, RsInquiry *inquiry, const RsEvidence *damage)
{
  RsConfidence confidence =
      damage->count == 1 ? RS_CONFIDENCE_POSSIBLE
      : damage->count < 2 * RS_CERTAIN_FROM || !inquiry->unclaimed.count || !inquiry->unclaimed_replies.count
          ? RS_CONFIDENCE_LIKELY
          : RS_CONFIDENCE_CERTAIN;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_LINE_NOISE, confidence, damage,
                                   "Frames are damaged here and there, with no pattern: the line is noisy.");

  rs_cause_basis (
      cause, "%" G_GUINT64_FORMAT " on TX and %" G_GUINT64_FORMAT " on RX, of %" G_GUINT64_FORMAT " records",
      inquiry->unclaimed.count, inquiry->unclaimed_replies.count, state->records);
  rs_cause_detail_bytes (cause, "It read", rs_wire_bytes (&damage->exhibits[0].wire));
  if (damage->exhibits[0].note[0])
    rs_cause_detail (cause, "Wrong", "%s", damage->exhibits[0].note);
  rs_cause_fix (cause, "Check the ground wire (pin 5) and the connectors. Use shielded cable, under 15 m and "
                       "away from mains cables and dimmers.");
}

/* Noise leaves most frames alone, so it takes sound ones to tell it from anything else. */
static void
conclude_damage (const State *state, RsInquiry *inquiry)
{
  const RsFacts *facts = inquiry->facts;
  RsEvidence damage = inquiry->unclaimed;
  gboolean has_cause = inquiry->diagnosis->causes->len > 0;

  /* Replies to garbage, or its echo, are a symptom. */
  if (facts->answered || !damage.count)
    rs_evidence_merge (&damage, &inquiry->unclaimed_replies);
  if (!damage.count ||
      (has_cause && RARE_ONE_IN * damage.count < facts->utterances && damage.count < RS_CERTAIN_FROM))
    return;

  if (damage.count == 1 && state->began_mid_frame && facts->accepted)
    rs_inquiry_remark (inquiry, "The capture seems to begin in the middle of a frame.");
  else if (facts->accepted && is_deliberate (&damage))
    name_repetition (inquiry, &damage);
  else if (facts->accepted >= RS_CERTAIN_FROM ||
           (facts->sound_frames > 2 * damage.count + RS_CERTAIN_FROM && !is_deliberate (&damage)))
    name_noise (state, inquiry, &damage);
  else if (inquiry->unclaimed.count)
    name_unreadable_commands (inquiry);
  else
    name_unreadable_replies (inquiry);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;

  if (state->lost)
    rs_inquiry_remark (
        inquiry, "The capture itself lost data %" G_GUINT64_FORMAT " time%s, so it may not show everything.",
        state->lost, state->lost == 1 ? "" : "s");
  if (!inquiry->is_foreign)
    conclude_damage (state, inquiry);
  else if (2 * state->errors.count > state->records && !inquiry->facts->unknown_replies)
    add_line_steps (add_unexplained (inquiry, &state->errors, "It read", "Most of the traffic has errors."));
  else if (!inquiry->diagnosis->protocol && inquiry->facts->controller_bytes)
    rs_inquiry_suggest (
        inquiry, RS_REMEDY_LEARN,
        "Without a description, commands and values are not checked. \"rsdump learn\" drafts one.");

  if (inquiry->diagnosis->causes->len || inquiry->is_foreign)
    return;
  if (inquiry->failed.count)
    rs_cause_step_compare (
        add_unexplained (inquiry, &inquiry->failed, "It sent", "A command that looks right has not worked."));
  else if (state->errors.count && !inquiry->facts->accepted)
    rs_cause_step_compare (
        add_unexplained (inquiry, &state->errors, "It read", "No exchange here is sound."));
}

const RsDetector rs_detect_noise = { sizeof (State), .record = on_record, .conclude = conclude };
