/* Any log that a person or a program wrote in its own way. Each line is split into a heading and the ways in
 * which it might hold bytes (line.h), completed from the lines above (context.h), read as the log's first
 * lines have shown (study.h), and left out if it only repeats another (repeats.h). */
#include "capture/readers/text/formats.h"
#include "capture/readers/text/freeform/context.h"
#include "capture/readers/text/freeform/repeats.h"
#include "capture/readers/text/freeform/study.h"

#include <string.h>

#define TITLE_DIGITS_MAX 8

/* The bytes of one line, on their way out. */
typedef struct {
  RsPrinted printed;
  guint64 number;
  gboolean is_unsure, is_retry;
  RsForm form;
  gboolean has_counter;
} Message;

typedef struct {
  RsLog *log;
  RsLogContext context;
  RsRepeats repeats;

  /* In a log with layers, a message waits for the next line, which may show it more fully. */
  Message held;
  GByteArray *held_bytes;

  gboolean awaits_reply, is_unanswered, would_show_reply;
  gboolean has_data, has_spaced_data, line_has_data;
  RsDir last_dir;
  gsize last_len;

  /* For the account of how it was read. */
  gboolean has_form[RS_N_FORMS], has_counters;
  guint64 repeated, first_repeated;
} Freeform;

static gpointer
study (RsInput *input, RsLines *lines)
{
  return rs_study_new (input, lines);
}

static const RsLogTraits *
traits_of (const Freeform *self)
{
  return rs_study_traits (rs_log_studied (self->log));
}

static gboolean
probe (const char *text)
{
  g_auto (RsLogLine) line = { 0 };

  rs_log_line_read (&line, text, 0);
  return line.fault || rs_log_line_clue (&line, RS_N_FORMS) > RS_CLUE_FAINT;
}

/* Delivering */

static void
count_repeat (Freeform *self, guint64 number)
{
  if (!self->repeated++)
    self->first_repeated = number;
}

/* A reply may come after its timeout was logged, so only the next request shows that none did. */
static void
settle_silence (Freeform *self)
{
  if (self->is_unanswered)
    rs_log_no_reply (self->log);
  self->is_unanswered = FALSE;
}

static void
deliver (Freeform *self, const Message *message)
{
  const RsPrinted *printed = &message->printed;
  gboolean may_repeat = traits_of (self)->has_layers;
  gsize found = may_repeat && !message->is_retry ? rs_repeats_find (&self->repeats, printed) : 0;

  if (found == printed->len) {
    count_repeat (self, message->number);
    return;
  }
  if (message->is_unsure) {
    rs_log_skip_unread (self->log, message->number);
    return;
  }
  if (found)
    count_repeat (self, message->number);
  if (may_repeat)
    rs_repeats_add (&self->repeats, printed, found);
  self->awaits_reply = printed->dir != RS_DIR_RX;
  self->has_form[message->form] = TRUE;
  self->has_counters |= message->has_counter;
  rs_log_data (self->log, printed->dir, printed->data + found, printed->len - found, 0);
}

static void
release (Freeform *self)
{
  if (self->held.printed.len)
    deliver (self, &self->held);
  self->held.printed.len = 0;
}

static void
hold (Freeform *self, const Message *message)
{
  if (!self->held_bytes)
    self->held_bytes = g_byte_array_new ();
  g_byte_array_append (g_byte_array_set_size (self->held_bytes, 0), message->printed.data,
                       message->printed.len);
  self->held = *message;
  self->held.printed.data = self->held_bytes->data;
}

/* Reading */

static void
take_time (Freeform *self, const RsLogLine *line)
{
  if (!line->heading.has_stamp)
    rs_log_lacks_time (self->log);
  else if (!line->goes_on)
    rs_log_set_time (self->log, &line->heading.stamp);
}

static void
take_bytes (Freeform *self, const RsLogLine *line, RsLineUse use)
{
  const RsPayload *payload = &line->payloads[use.form];
  Message message = { { payload->bytes->data, payload->bytes->len, use.dir, line->heading.kind, -1,
                        use.grows },
                      rs_log_line_number (self->log),
                      use.use == RS_USE_UNSURE,
                      line->heading.is_retry,
                      use.form,
                      payload->has_counter };

  if (!message.is_unsure && self->held.printed.len &&
      rs_repeats_is_inside (&self->held.printed, &message.printed))
    count_repeat (self, self->held.number);
  else
    release (self);
  self->held.printed.len = 0;

  if (!message.is_unsure) {
    self->is_unanswered &= use.dir != RS_DIR_RX;
    settle_silence (self);
    take_time (self, line);
    message.printed.time_ns = line->heading.has_stamp ? rs_log_time (self->log) : -1;
    self->line_has_data = TRUE;
    self->last_dir = use.dir;
    self->last_len = payload->bytes->len;
  }
  if (line->has_more && !message.is_unsure)
    rs_log_skip_unread (self->log, message.number);
  if (use.form == RS_FORM_TEXT && use.dir == RS_DIR_UNKNOWN && !line->heading.has_stamp)
    rs_log_note_verbatim (self->log);
  if (traits_of (self)->has_layers)
    hold (self, &message);
  else
    deliver (self, &message);
}

static void
take_damage (Freeform *self, RsDir dir, const char *cause)
{
  release (self);
  self->awaits_reply = self->is_unanswered = FALSE;
  rs_log_damage (self->log, dir, "%s", cause);
}

static void
take_silence (Freeform *self, const RsLogLine *line)
{
  release (self);
  self->would_show_reply |= line->heading.dir == RS_DIR_RX;
  self->is_unanswered |= self->awaits_reply;
  /* An empty "RX:" may yet be the heading of the next line. */
  if (self->awaits_reply && !line->is_empty)
    rs_repeats_forget (&self->repeats);
  self->awaits_reply = FALSE;
}

static void
take_line (RsLogLine *line, gpointer user_data)
{
  Freeform *self = user_data;
  const RsHeading *heading = &line->heading;
  RsLineUse use = rs_study_read (rs_log_studied (self->log), line);

  if (use.use == RS_USE_LOST) {
    release (self);
    take_time (self, line);
    take_damage (self, use.dir, line->fault ? line->fault->message : "not understood as bytes");
  } else if (use.use != RS_USE_NONE) {
    take_bytes (self, line, use);
  } else if (line->tells_of_silence && !traits_of (self)->is_displays) {
    take_silence (self, line);
  } else if (heading->words || (!heading->has_stamp && heading->dir == RS_DIR_UNKNOWN) || !line->is_empty) {
    rs_log_skip (self->log);
  }
}

/* "2026" or "9600" above a log whose bytes are spaced. */
static gboolean
is_title (const Freeform *self, const Freeform *surveyed, const char *text)
{
  gsize len = strspn (text, G_CSET_DIGITS);

  return !self->has_data && !text[len] && *text != '0' && len <= TITLE_DIGITS_MAX &&
         (!surveyed || surveyed->has_spaced_data);
}

static void
begin (Freeform *self, RsLog *log, const Freeform *surveyed)
{
  RsSettings *settings = rs_log_settings (log);

  self->log = log;
  self->context.separator = traits_of (self)->separator;
  settings->messages = !traits_of (self)->is_stream;
  settings->unended = traits_of (self)->is_unended;
  /* "RX: nothing" shows that its author would have noted a reply. */
  if (surveyed && surveyed->would_show_reply && surveyed->has_data)
    settings->sides = RS_SIDES_BOTH;
}

static void
read_line (RsLog *log, gpointer state, char *text)
{
  Freeform *self = state;
  const Freeform *surveyed = rs_log_surveyed (log);

  if (!self->log)
    begin (self, log, surveyed);
  if (is_title (self, surveyed, text)) {
    rs_log_skip (log);
    return;
  }
  if (g_str_equal (text, "*") && self->line_has_data) {
    take_damage (self, RS_DIR_UNKNOWN, "\"*\" stands for repeats of an unknown number; run od with -v");
    return;
  }
  self->line_has_data = FALSE;
  if (!rs_log_context_read (&self->context, text, rs_log_trailing_blanks (log), rs_log_line_number (log),
                            take_line, self))
    take_damage (self, RS_DIR_UNKNOWN,
                 "more than the limit of " G_STRINGIFY (RS_MESSAGES_A_LINE) " labels; break it into lines");
  if (!self->line_has_data)
    return;
  self->has_data = TRUE;
  /* ESPHome's tap on the port prints both directions. */
  self->would_show_reply |= strstr (text, "[uart_debug:") != NULL;
  self->has_spaced_data |= strchr (text, ' ') != NULL;
  if (g_str_has_suffix (text, " ...") && !g_str_has_suffix (text, "  ...")) {
    g_autofree char *cause = g_strdup_printf ("cut short after byte %" G_GSIZE_FORMAT, self->last_len);

    take_damage (self, self->last_dir, cause);
  }
}

/* Tells the user how the log was read, unless it was plain hex with nothing left out. */
static void
tell_reading (const Freeform *self)
{
  const RsLogTraits *traits = traits_of (self);
  const gboolean *has = self->has_form;
  g_autoptr (GString) text = g_string_new (NULL);
  const char *const forms[] = { has[RS_FORM_HEX] || has[RS_FORM_NUMBERED] ? "hex" : NULL,
                                has[RS_FORM_DECIMAL] ? "decimal" : NULL,
                                has[RS_FORM_STRING] ? "strings" : NULL,
                                has[RS_FORM_TEXT] ? "plain text" : NULL };

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (forms[i])
      g_string_append_printf (text, "%s%s", text->len ? " and " : "", forms[i]);
  if (!text->len)
    return;
  if (traits->may_be_decimal)
    g_string_append (text, ", though the numbers could be decimal");
  if (traits->is_unended)
    g_string_append (text, "; the log leaves out line ends");
  if (self->has_counters)
    g_string_append (text, "; the number before the bytes is no data");
  if (self->context.saw_sign)
    g_string_append (text, "; FFFFFF before a byte is its sign");
  if (traits->is_displays)
    g_string_append (text, "; the log is from the display's end, so what it received is TX");
  if (self->repeated == 1)
    g_string_append_printf (text, "; line %" G_GUINT64_FORMAT " repeats bytes of another line",
                            self->first_repeated);
  else if (self->repeated)
    g_string_append_printf (text,
                            "; %" G_GUINT64_FORMAT
                            " lines repeat bytes of others (the first is line %" G_GUINT64_FORMAT ")",
                            self->repeated, self->first_repeated);
  if (!g_str_equal (text->str, "hex"))
    rs_input_notice (rs_log_input (self->log), "read as %s", text->str);
}

static void
finish (RsLog *log, gpointer state)
{
  Freeform *self = state;

  if (!self->log)
    return;
  release (self);
  settle_silence (self);
  if (rs_log_surveyed (log))
    tell_reading (self);
}

static void
clear (gpointer state)
{
  Freeform *self = state;

  rs_log_context_clear (&self->context);
  g_clear_pointer (&self->held_bytes, g_byte_array_unref);
}

const RsLogFormat rs_freeform_format = {
  "hex",
  probe,
  read_line,
  finish,
  clear,
  sizeof (Freeform),
  { .sides = RS_SIDES_UNSURE },
  study,
  (GDestroyNotify) rs_study_free,
};
