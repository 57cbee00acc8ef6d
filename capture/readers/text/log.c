#include "capture/readers/text/log.h"

#include "capture/readers/text/clock.h"
#include "capture/readers/text/label.h"
#include "capture/readers/text/queue.h"

#include <string.h>

#define LINE "line %" G_GUINT64_FORMAT
#define DAMAGE_NOTICES 10
#define UNREAD_NAMED 5
#define JOINED_LINES_MAX 100
#define JUDGED_DIGITS 2 /* tenths of a second are too coarse for the protocols' timing rules */

/* What each reading begins afresh. */
typedef struct {
  gpointer state;
  RsLines *lines;
  RsSettings settings;
  RsClock clock;
  gboolean has_time, ended;
  gint64 time_ns;
  guint64 bytes, used, skipped, damaged, first_skipped, first_ambiguous, first_step_back;
  guint64 verbatim, unread, first_unread[UNREAD_NAMED];
  char *first_damage;
  GError *error;
} Pass;

struct RsLog {
  RsFileReader base;
  RsInput *input;
  RsEncoding encoding;
  const RsLogFormat *format;
  gpointer study;
  Pass survey, earnest, *pass;

  /* Learned in the survey, and added to after it. */
  gboolean seen[RS_DIR_UNKNOWN + 1];
  gboolean has_times, lacks_times;
  guint digits;
  gint64 first_ns, least_ns;
  char *ends[2]; /* by RsDir */

  GByteArray *scratch;
  RsChunkQueue *queue;
};

static gboolean
is_survey (const RsLog *log)
{
  return log->pass == &log->survey;
}

static void
begin_pass (RsLog *log, Pass *pass)
{
  log->pass = pass;
  pass->state = g_malloc0 (log->format->state_size);
  pass->lines = rs_lines_new (log->input, log->encoding);
  if (log->format->is_json)
    rs_lines_keep_strings (pass->lines);
  pass->settings = log->format->settings;
}

static void
clear_pass (const RsLog *log, Pass *pass)
{
  if (pass->state && log->format->clear)
    log->format->clear (pass->state);
  g_free (pass->state);
  g_free (pass->first_damage);
  g_clear_pointer (&pass->lines, rs_lines_free);
  g_clear_error (&pass->error);
}

static void
join_lines (RsLog *log, char **line, GError **error)
{
  guint64 first = rs_log_line_number (log);

  for (guint joined = 0; log->format->goes_on (log->pass->state, *line); joined++)
    if (joined == JOINED_LINES_MAX || !rs_lines_join_next (log->pass->lines, line, error)) {
      if (joined > 0)
        rs_log_damage (log, RS_DIR_UNKNOWN,
                       "the rows up to here are lost in a quote that " LINE " does not close", first);
      return;
    }
}

/* Returns the length of the line, plus one. */
static gsize
read_line (RsLog *log, GError **error)
{
  Pass *pass = log->pass;
  char *line = rs_lines_next (pass->lines, error);
  guint64 unused = pass->skipped + pass->damaged;

  if (line && log->format->goes_on)
    join_lines (log, &line, error);

  gsize len = line ? strlen (line) : 0;

  if (!line && log->format->finish && !(error && *error))
    log->format->finish (log, pass->state);
  if (len > 0) {
    log->format->read_line (log, pass->state, line);
    pass->used += unused == pass->skipped + pass->damaged;
  }
  pass->ended = !line || pass->error;
  return len + 1;
}

RsLog *
rs_log_new (RsInput *input, RsEncoding encoding, const RsLogFormat *format)
{
  RsLog *log = g_new0 (RsLog, 1);

  log->input = input;
  log->encoding = encoding;
  log->format = format;
  log->scratch = g_byte_array_new ();
  log->queue = rs_chunk_queue_new ();

  if (format->study) {
    g_autoptr (RsLines) lines = rs_lines_new (input, encoding);

    rs_input_rewind (input);
    log->study = format->study (input, lines);
  }
  rs_input_rewind (input);
  begin_pass (log, &log->survey);
  for (gsize size = 0; size < RS_SURVEY_MAX && !log->survey.ended;) {
    size += read_line (log, NULL);
    if (log->survey.bytes > 0 || log->survey.damaged > 0)
      rs_input_seen_enough (input);
  }
  if (!log->survey.ended && format->finish)
    format->finish (log, log->survey.state);
  return log;
}

void
rs_log_free (RsLog *log)
{
  clear_pass (log, &log->survey);
  clear_pass (log, &log->earnest);
  g_clear_pointer (&log->study, log->format->free_study);
  g_free (log->ends[RS_DIR_TX]);
  g_free (log->ends[RS_DIR_RX]);
  g_byte_array_unref (log->scratch);
  rs_chunk_queue_free (log->queue);
  g_free (log);
}

RsLogFit
rs_log_fit (const RsLog *log)
{
  const Pass *pass = &log->survey;

  return (RsLogFit){ pass->bytes,   pass->used,     pass->skipped,
                     pass->damaged, pass->verbatim, pass->damaged || pass->error };
}

char *
rs_log_describe_unread (const RsLog *log)
{
  const Pass *pass = log->pass;
  guint64 named = MIN (pass->unread, UNREAD_NAMED);

  if (!pass->unread)
    return NULL;

  GString *text = g_string_new (pass->unread == 1 ? "line " : "lines ");

  for (guint i = 0; i < named; i++)
    g_string_append_printf (text, "%s%" G_GUINT64_FORMAT,
                            i == 0                  ? ""
                            : i + 1 == pass->unread ? " and "
                                                    : ", ",
                            pass->first_unread[i]);
  if (pass->unread > named)
    g_string_append_printf (text, " and %" G_GUINT64_FORMAT " more", pass->unread - named);
  g_string_append_printf (text, " may hold bytes, but %s not understood", pass->unread == 1 ? "was" : "were");
  return g_string_free (text, FALSE);
}

/* Handing out chunks */

static RsSettings
current_settings (const RsLog *log)
{
  RsSettings settings = log->pass->settings;
  gboolean tx = log->seen[RS_DIR_TX], rx = log->seen[RS_DIR_RX];

  settings.times = !log->has_times                                   ? RS_TIMES_NONE
                   : log->lacks_times || log->digits < JUDGED_DIGITS ? RS_TIMES_SECONDS
                                                                     : RS_TIMES_FINE;
  if (settings.sides == RS_SIDES_UNSURE && tx && rx)
    settings.sides = RS_SIDES_BOTH;
  else if (settings.sides == RS_SIDES_UNSURE && tx != rx && !log->seen[RS_DIR_UNKNOWN])
    settings.sides = tx ? RS_SIDES_TX : RS_SIDES_RX;
  return settings;
}

static void
enqueue (RsLog *log, RsChunk chunk, guint count)
{
  if (is_survey (log) || log->pass->error)
    return;

  RsSettings settings = current_settings (log);
  gint64 time_ns = (log->pass->has_time ? log->pass->time_ns : log->first_ns) + log->base.shift_ns;

  chunk.time_ns = CLAMP (time_ns, 0, RS_TIME_MAX);
  rs_chunk_queue_push (log->queue, &chunk, count, &settings);
}

static void
sum_up (const RsLog *log, Pass *pass)
{
  g_autofree char *unread = rs_log_describe_unread (log);

  if (unread)
    rs_input_notice (log->input, "%s", unread);
  pass->skipped -= pass->unread;
  if (pass->damaged > DAMAGE_NOTICES)
    rs_input_notice (log->input, "%" G_GUINT64_FORMAT " more lines were damaged",
                     pass->damaged - DAMAGE_NOTICES);
  if (pass->first_step_back)
    rs_input_notice (log->input, LINE ": the time goes backwards; do not trust the timing there",
                     pass->first_step_back);
  if (pass->skipped == 1)
    rs_input_notice (log->input, "skipped 1 line that holds no data (" LINE ")", pass->first_skipped);
  else if (pass->skipped > 1)
    rs_input_notice (log->input,
                     "skipped %" G_GUINT64_FORMAT " lines that hold no data (the first is " LINE ")",
                     pass->skipped, pass->first_skipped);
  pass->damaged = pass->first_step_back = pass->skipped = pass->unread = 0;
}

static gboolean
log_next (RsFileReader *reader, RsChunk *chunk, GError **error)
{
  RsLog *log = (RsLog *) reader;
  Pass *pass = log->pass;

  while (!rs_chunk_queue_pop (log->queue, chunk)) {
    if (pass->ended) {
      sum_up (log, pass);
      if (pass->error)
        g_propagate_error (error, g_steal_pointer (&pass->error));
      return FALSE;
    }
    read_line (log, &pass->error);
  }
  return TRUE;
}

static void
log_free (RsFileReader *reader)
{
  rs_log_free ((RsLog *) reader);
}

static RsDateOrder
chosen_date_order (const RsLog *log)
{
  const char *option = rs_input_options (log->input)->date_order;

  return !option                              ? RS_DATES_UNKNOWN
         : g_ascii_strcasecmp (option, "dmy") ? RS_DATES_MONTH_FIRST
                                              : RS_DATES_DAY_FIRST;
}

RsFileReader *
rs_log_start (RsLog *log, GError **error)
{
  Pass *survey = &log->survey;
  RsDateOrder order = chosen_date_order (log);

  if (!survey->error && survey->bytes == 0 && survey->first_damage)
    rs_input_fail (log->input, &survey->error, "%s", survey->first_damage);
  if (survey->error) {
    g_propagate_error (error, g_steal_pointer (&survey->error));
    rs_log_free (log);
    return NULL;
  }
  if (!order)
    order = survey->clock.proven ? survey->clock.proven : survey->clock.hinted;
  if (!order && survey->first_ambiguous)
    rs_input_notice (log->input, LINE ": the date reads both ways; taking the month first (see --date-order)",
                     survey->first_ambiguous);

  rs_input_end_survey (log->input);
  begin_pass (log, &log->earnest);
  log->earnest.clock.order = order;
  log->base = (RsFileReader){ log_next, log_free, -log->least_ns };
  return &log->base;
}

/* For formats */

RsInput *
rs_log_input (const RsLog *log)
{
  return log->input;
}

guint64
rs_log_line_number (const RsLog *log)
{
  return rs_lines_number (log->pass->lines);
}

gpointer
rs_log_surveyed (const RsLog *log)
{
  return is_survey (log) ? NULL : log->survey.state;
}

gpointer
rs_log_studied (const RsLog *log)
{
  return log->study;
}

guint
rs_log_trailing_blanks (const RsLog *log)
{
  return rs_lines_trailing_blanks (log->pass->lines);
}

RsSettings *
rs_log_settings (RsLog *log)
{
  return &log->pass->settings;
}

GByteArray *
rs_log_scratch (RsLog *log)
{
  return g_byte_array_set_size (log->scratch, 0);
}

void
rs_log_set_time (RsLog *log, const RsStamp *stamp)
{
  Pass *pass = log->pass;
  gint64 time_ns;

  if (!rs_clock_read (&pass->clock, stamp, &time_ns)) {
    rs_log_fail (log, "there is no such date%s",
                 stamp->may_swap ? "; see --date-order" : " from 1970 to 2105");
    return;
  }
  if (pass->clock.ambiguous && !pass->first_ambiguous)
    pass->first_ambiguous = rs_log_line_number (log);
  if (pass->has_time && time_ns + RS_NS_PER_S < pass->time_ns && !pass->first_step_back)
    pass->first_step_back = rs_log_line_number (log);
  if (!log->has_times)
    log->first_ns = time_ns;
  log->least_ns = MIN (log->least_ns, time_ns);
  log->digits = MAX (log->digits, stamp->digits);
  log->has_times = pass->has_time = TRUE;
  pass->time_ns = time_ns;
}

gint64
rs_log_time (const RsLog *log)
{
  return log->pass->time_ns;
}

void
rs_log_lacks_time (RsLog *log)
{
  log->lacks_times = TRUE;
}

RsDir
rs_log_end (RsLog *log, const char *name)
{
  RsDir stated = rs_label_of_name (name);
  RsDir dir = stated == RS_DIR_UNKNOWN ? RS_DIR_TX : stated;

  if (g_strcmp0 (log->ends[rs_dir_opposite (dir)], name) == 0 ||
      (log->ends[dir] && g_ascii_strcasecmp (log->ends[dir], name) != 0))
    dir = rs_dir_opposite (dir);
  if (!log->ends[dir])
    log->ends[dir] = g_strdup (name);
  if (g_ascii_strcasecmp (log->ends[dir], name) != 0)
    rs_log_fail (log, "\"%.40s\" is a third port, after \"%.40s\" and \"%.40s\"; log one line at a time",
                 name, log->ends[RS_DIR_TX], log->ends[RS_DIR_RX]);
  log->pass->settings.sides = RS_SIDES_BOTH;
  log->pass->settings.guessed_dirs |= dir != stated;
  return dir;
}

void
rs_log_data (RsLog *log, RsDir dir, const guint8 *data, gsize len, guint8 errors)
{
  if (len == 0)
    return;
  log->seen[dir] = TRUE;
  log->pass->bytes += len;
  enqueue (log, (RsChunk){ RS_CHUNK_DATA, dir, .data = data, .len = len, .errors = errors }, 1);
}

void
rs_log_repeat (RsLog *log, RsDir dir, const guint8 *data, gsize len, guint count)
{
  if (len > 0 && count > 0)
    enqueue (log, (RsChunk){ RS_CHUNK_DATA, dir, .data = data, .len = len }, count);
}

void
rs_log_capture_ended (RsLog *log)
{
  enqueue (log, (RsChunk){ RS_CHUNK_END, RS_DIR_UNKNOWN }, 1);
}

void
rs_log_no_reply (RsLog *log)
{
  log->seen[RS_DIR_TX] = log->seen[RS_DIR_RX] = TRUE;
  enqueue (log, (RsChunk){ RS_CHUNK_NO_REPLY, RS_DIR_UNKNOWN }, 1);
}

void
rs_log_skip (RsLog *log)
{
  log->pass->skipped++;
  if (!log->pass->first_skipped)
    log->pass->first_skipped = rs_log_line_number (log);
}

void
rs_log_skip_unread (RsLog *log, guint64 number)
{
  Pass *pass = log->pass;

  if (pass->unread < UNREAD_NAMED)
    pass->first_unread[pass->unread] = number;
  pass->unread++;
  pass->skipped++;
}

void
rs_log_note_verbatim (RsLog *log)
{
  log->pass->verbatim++;
}

void
rs_log_lost (RsLog *log, RsDir dir, const char *text)
{
  g_autofree char *safe = rs_input_printable (*text ? text : "data was lost", -1);

  enqueue (log, (RsChunk){ RS_CHUNK_LOST, dir, .data = (const guint8 *) safe, .len = strlen (safe) }, 1);
}

void
rs_log_damage (RsLog *log, RsDir dir, const char *format, ...)
{
  Pass *pass = log->pass;
  va_list args;

  va_start (args, format);
  g_autofree char *cause = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *text = g_strdup_printf (LINE ": %s", rs_log_line_number (log), cause);

  if (++pass->damaged <= DAMAGE_NOTICES && !is_survey (log))
    rs_input_notice (log->input, "%s", text);
  rs_log_lost (log, dir, text);
  if (!pass->first_damage)
    pass->first_damage = g_steal_pointer (&text);
}

void
rs_log_fail (RsLog *log, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *cause = g_strdup_vprintf (format, args);
  va_end (args);
  if (!log->pass->error)
    rs_input_fail (log->input, &log->pass->error, LINE ": %s", rs_log_line_number (log), cause);
}

void
rs_log_fail_with (RsLog *log, GError *error)
{
  g_clear_error (&log->pass->error);
  log->pass->error = error;
}
