#include "gui/model/live/talker.h"

#include "capture/notation.h"
#include "gui/model/records/cells.h"
#include "inject/sender.h"

#define DIFFERENCES_MAX 20
#define HEARD_MAX 1024
#define PROGRESS_STEPS 200

typedef struct {
  guint number;
  RsScript *script; /* NULL once the sender has it */
} Sending;

struct RsTalker {
  RsLive *live;
  const RsProtocols *protocols;
  RsMailbox *mailbox;
  gboolean ready;

  RsSender *sender;
  GQueue sendings; /* the head is under way if `is_sending` */
  gboolean is_sending;
  GString *heard;

  RsTape *tape;
  double speed;
  RsReplay *replay;
  guint replayed;
};

static void go_on (RsTalker *talker);

static void
end_sending (RsTalker *talker, const char *text, gboolean well)
{
  g_autofree Sending *sending = g_queue_pop_head (&talker->sendings);

  rs_mailbox_post (talker->mailbox, (RsNews){ RS_NEWS_ANSWERED, text, sending->number, .well = well });
  g_clear_pointer (&sending->script, rs_script_free);
  talker->is_sending = FALSE;
}

static void
on_problem (guint line, const char *message, gpointer user_data)
{
  RsTalker *talker = user_data;

  if (!talker->heard->len)
    g_string_assign (talker->heard, message);
}

static void
on_sent (gboolean all_well, const GError *error, gpointer user_data)
{
  RsTalker *talker = user_data;

  end_sending (talker,
               error                ? error->message
               : talker->heard->len ? talker->heard->str
                                    : "sent; it needs no answer",
               all_well);
  go_on (talker);
}

static void
on_progress (guint sent, guint total, gpointer user_data)
{
  RsTalker *talker = user_data;
  guint step = total / PROGRESS_STEPS + 1;

  if (sent / step != talker->replayed / step || !talker->replayed)
    rs_mailbox_post (talker->mailbox, (RsNews){ RS_NEWS_REPLAYING, NULL, sent, total });
  talker->replayed = sent;
}

/* `cut_short` says why, or is NULL. */
static void
end_replay (RsTalker *talker, const char *cut_short)
{
  guint compared = 0;
  g_auto (GStrv) differences = talker->replay ? rs_replay_differences (talker->replay, &compared) : NULL;
  guint count = differences ? g_strv_length (differences) : 0;
  g_autoptr (GString) text = g_string_new (NULL);

  if (cut_short)
    g_string_printf (text, "%s. ", cut_short);
  g_string_append_printf (text, "Sent %u of %u. Replies compared: %u; different: %u.", talker->replayed,
                          talker->tape->entries->len, compared, count);
  for (guint i = 0; i < MIN (count, DIFFERENCES_MAX); i++)
    g_string_append_printf (text, "\n\n%s", differences[i]);
  if (count > DIFFERENCES_MAX)
    g_string_append_printf (text, "\n\nand %u more", count - DIFFERENCES_MAX);
  rs_mailbox_post (talker->mailbox, (RsNews){ RS_NEWS_REPLAYED, text->str, .well = !cut_short && !count });
  g_clear_pointer (&talker->replay, rs_replay_free);
  g_clear_pointer (&talker->tape, rs_tape_free);
}

static void
on_replayed (const GError *error, gpointer user_data)
{
  end_replay (user_data, error ? error->message : NULL);
  go_on (user_data);
}

static void
go_on (RsTalker *talker)
{
  Sending *next = g_queue_peek_head (&talker->sendings);

  if (!talker->ready || talker->is_sending || talker->replay)
    return;
  if (next) {
    talker->is_sending = TRUE;
    g_string_truncate (talker->heard, 0);
    rs_sender_run (talker->sender, g_steal_pointer (&next->script));
  } else if (talker->tape) {
    talker->replay = rs_replay_new (talker->live, talker->tape, talker->speed,
                                    &(RsReplayHandlers){ on_progress, on_replayed, talker });
  }
}

static void
note_heard (GString *heard, const RsRecord *record)
{
  char buffer[3 * RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_text_add (&text, record->kind == RS_KIND_GARBAGE ? "garbage " : "");
  rs_cell_add_text (record, record->kind == RS_KIND_GARBAGE ? RS_COLUMN_BYTES : RS_COLUMN_COMMAND, RS_NO_TIME,
                    &text);
  if (record->latency_ns != RS_NO_TIME) {
    rs_text_add (&text, ", after ");
    rs_add_duration (&text, record->latency_ns);
  }
  if (record->kind != RS_KIND_GARBAGE && record->findings->count)
    rs_text_printf (&text, " (%s: %s)", rs_finding_name (record->findings->items[0].code),
                    record->findings->items[0].text);
  g_string_append_printf (heard, "%s%s", heard->len ? "\n" : "", buffer);
}

void
rs_talker_take_record (RsTalker *talker, const RsRecord *record)
{
  if (talker->is_sending && record->dir == RS_DIR_RX && record->kind != RS_KIND_EVENT &&
      !rs_record_is_aside (record) && talker->heard->len < HEARD_MAX)
    note_heard (talker->heard, record);
  rs_sender_take_record (talker->sender, record);
  if (talker->replay)
    rs_replay_take_record (talker->replay, record);
}

void
rs_talker_send (RsTalker *talker, guint number, RsBytes bytes, gboolean is_verbatim)
{
  g_autoptr (RsScript) script = rs_script_new (talker->protocols, NULL, RS_NO_ADDRESS, TRUE);
  g_autofree char *hex = rs_notation_format (RS_NOTATION_HEX, bytes.data, bytes.len);
  g_autoptr (GError) error = NULL;

  if (is_verbatim ? !rs_script_add_hex (script, hex, &error) : !rs_script_add_bytes (script, bytes, &error)) {
    rs_mailbox_post (talker->mailbox, (RsNews){ RS_NEWS_ANSWERED, error->message, number });
    return;
  }

  Sending *sending = g_new (Sending, 1);

  *sending = (Sending){ number, g_steal_pointer (&script) };
  g_queue_push_tail (&talker->sendings, sending);
  go_on (talker);
}

void
rs_talker_replay (RsTalker *talker, RsTape *tape, double speed)
{
  rs_talker_cancel_replay (talker);
  talker->tape = tape;
  talker->speed = speed;
  talker->replayed = 0;
  go_on (talker);
}

void
rs_talker_cancel_replay (RsTalker *talker)
{
  if (talker->tape)
    end_replay (talker, "Cancelled");
  go_on (talker);
}

void
rs_talker_set_ready (RsTalker *talker)
{
  talker->ready = TRUE;
  go_on (talker);
}

RsTalker *
rs_talker_new (RsLive *live, const RsProtocols *protocols, const RsProtocol *protocol, RsMailbox *mailbox)
{
  RsTalker *talker = g_new0 (RsTalker, 1);

  talker->live = live;
  talker->protocols = protocols;
  talker->mailbox = rs_mailbox_ref (mailbox);
  talker->sender = rs_sender_new (live, protocol, 0, &(RsSenderHandlers){ on_problem, on_sent, talker });
  talker->heard = g_string_new (NULL);
  return talker;
}

void
rs_talker_free (RsTalker *talker)
{
  while (talker->sendings.length)
    end_sending (talker, talker->is_sending ? "the port was closed before an answer came" : "not sent",
                 FALSE);
  if (talker->tape)
    end_replay (talker, "The port was closed");
  rs_sender_free (talker->sender);
  rs_mailbox_unref (talker->mailbox);
  g_string_free (talker->heard, TRUE);
  g_free (talker);
}
