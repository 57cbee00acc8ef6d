/* What sigrok's UART decoder prints. With --protocol-decoder-jsontrace that is an event for the beginning and
 * the end of each annotation. Without, and from PulseView, it is an annotation a line:
 *
 *   2188-3022 uart-1: 04          2188-3022 UART: RX: 04
 */
#include "capture/escapes.h"
#include "capture/readers/text/formats.h"
#include "capture/readers/text/json-objects.h"

#include <string.h>

#define VALUE_MAX 32

typedef struct {
  char source[2 * VALUE_MAX]; /* the decoder, and its name for the wire */
  char text[VALUE_MAX];
  gboolean has_stamp;
  RsStamp stamp;
} Annotation;

typedef struct {
  char first_source[2 * VALUE_MAX];
  gboolean has_two_sources, has_errors, lacks_times;
  RsJsonObjects events;

  /* An error is told after its byte, so where there are any, each byte waits for the next annotation. */
  gboolean is_held;
  RsDir dir;
  guint8 byte, errors;
} Sigrok;

static void
release (RsLog *log, Sigrok *self)
{
  if (self->is_held)
    rs_log_data (log, self->dir, &self->byte, 1, self->errors);
  self->is_held = FALSE;
  self->errors = 0;
}

static RsDir
read_dir (RsLog *log, Sigrok *self, const char *source)
{
  const Sigrok *surveyed = rs_log_surveyed (log);

  if (!*self->first_source)
    g_strlcpy (self->first_source, source, sizeof self->first_source);
  self->has_two_sources |= !g_str_equal (self->first_source, source);
  if (!surveyed || !surveyed->has_two_sources)
    return RS_DIR_UNKNOWN;
  /* TX and RX are the decoder's names for two probes, which may be on either wire. */
  rs_log_settings (log)->guessed_dirs = TRUE;
  return rs_log_end (log, source);
}

static void
take (RsLog *log, Sigrok *self, const Annotation *annotation)
{
  const Sigrok *surveyed = rs_log_surveyed (log);
  const char *text = annotation->text;

  if (strcasestr (text, "error")) {
    self->has_errors = TRUE;
    self->errors |= !self->is_held ? 0 : strcasestr (text, "parity") ? RS_LINE_PARITY : RS_LINE_FRAMING;
  } else if (strlen (text) == 2 && rs_is_hex_pair (text)) {
    release (log, self);
    self->dir = read_dir (log, self, annotation->source);
    self->byte = rs_hex_pair (text);
    self->is_held = TRUE;
    self->lacks_times |= !annotation->has_stamp;
    if (annotation->has_stamp)
      rs_log_set_time (log, &annotation->stamp);
    if (!surveyed || !surveyed->has_errors)
      release (log, self);
  } else if (strcasestr (text, "start")) {
    release (log, self);
  } else if (!strcasestr (text, "bit") && !strcasestr (text, "break") && !g_str_equal (text, "0") &&
             !g_str_equal (text, "1")) {
    rs_log_fail (log, "\"%.24s\" is not a byte in hex; run the UART decoder with format=hex", text);
  }
}

/* The trace */

static gboolean
is_event (const char *line)
{
  return (rs_json_after_key (line, "\"ph\"") || rs_json_after_key (line, "\"pid\"")) &&
         strstr (line, "\"uart");
}

static gboolean
read_time (double microseconds, RsStamp *stamp)
{
  char seconds[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (seconds, sizeof seconds, "%.9f", microseconds / 1e6);
  return rs_stamp_parse_seconds (seconds, stamp) != NULL;
}

static void
lose_event (RsLog *log, gpointer state, const char *fault)
{
  release (log, state);
  rs_log_damage (log, RS_DIR_UNKNOWN, "an event %s, so a byte may be missing", fault);
}

static void
take_event (RsLog *log, gpointer state, const json_t *event)
{
  const char *phase = rs_json_member_text (event, "ph"), *row = rs_json_member_text (event, "tid");
  Annotation annotation = { .has_stamp = TRUE };

  if (!*phase)
    rs_log_skip (log);
  if (*phase != 'B' || strstr (row, "bits") || strstr (row, "packet"))
    return;
  if (!read_time (rs_json_member_number (event, "ts"), &annotation.stamp)) {
    lose_event (log, state, "has no time");
    return;
  }
  g_snprintf (annotation.source, sizeof annotation.source, "%s %s", rs_json_member_text (event, "pid"), row);
  g_strlcpy (annotation.text, rs_json_member_text (event, "name"), sizeof annotation.text);
  take (log, state, &annotation);
}

static const RsJsonHandlers handlers = { "\"ph\"", take_event, lose_event };

/* One object holds all events. It is left open, so that they can be read as they come. */
static void
read_events (RsLog *log, Sigrok *self, const char *line)
{
  const char *events = rs_json_after_key (line, "\"traceEvents\"");

  if (events)
    rs_json_objects_clear (&self->events);
  rs_json_objects_read (&self->events, events ? events : line, &handlers, log, self);
}

/* Plain text */

static gboolean
read_annotation (const char *line, Annotation *annotation)
{
  const char *source = line + strspn (line, G_CSET_DIGITS "- \t"), *text = strstr (source, ": ");
  gsize number = g_str_has_prefix (source, "uart-") ? strspn (source + 5, G_CSET_DIGITS) : 0;
  gboolean is_pulseview = g_ascii_isdigit (*line) &&
                          (g_str_has_prefix (source, "UART: RX") || g_str_has_prefix (source, "UART: TX"));

  if (is_pulseview)
    text = strstr (text + 2, ": ");
  if (!text || !(is_pulseview || (number && text == source + 5 + number)))
    return FALSE;
  text += 2;
  *annotation = (Annotation){ 0 };
  g_strlcpy (annotation->source, source, MIN ((gsize) (text - source) - 1, sizeof annotation->source));
  text += *text == '"';
  g_strlcpy (annotation->text, text, MIN (strcspn (text, "\"") + 1, VALUE_MAX));
  return TRUE;
}

static gboolean
probe (const char *line)
{
  Annotation annotation;

  return is_event (line) || read_annotation (line, &annotation);
}

static void
read_line (RsLog *log, gpointer state, char *line)
{
  Annotation annotation;

  if (read_annotation (line, &annotation))
    take (log, state, &annotation);
  else
    read_events (log, state, line);
}

static void
finish (RsLog *log, gpointer state)
{
  Sigrok *self = state;

  rs_json_objects_end (&self->events, &handlers, log, self);
  release (log, self);
  if (self->lacks_times && rs_log_surveyed (log))
    rs_input_notice (rs_log_input (log),
                     "it has no times%s; for those, give sigrok-cli --protocol-decoder-jsontrace",
                     self->has_two_sources ? "" : " or directions");
}

static void
clear (gpointer state)
{
  rs_json_objects_clear (&((Sigrok *) state)->events);
}

const RsLogFormat rs_sigrok_format = {
  "sigrok", probe, read_line, finish, clear, sizeof (Sigrok), { .sides = RS_SIDES_UNSURE }, .is_json = TRUE,
};
