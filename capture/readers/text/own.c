#include "capture/readers/text/own.h"

#include <string.h>

void
rs_own_note_finding (RsOwnRecord *record, const char *codes, const char *text)
{
  record->is_timeout |= strstr (codes, "no-reply") != NULL;
  record->is_unanswered |= strstr (codes, "no-reply") && strstr (text, " at all");
  record->is_misshapen |= strstr (codes, "garbage") || strstr (codes, "bad-") || strstr (codes, "truncated");
  if (strstr (codes, "line-error"))
    record->errors |= strstr (text, "break")                                 ? RS_LINE_BREAK
                      : strstr (text, "parity") && !strstr (text, "framing") ? RS_LINE_PARITY
                                                                             : RS_LINE_FRAMING;
  if (strstr (codes, "data-lost"))
    g_strlcpy (record->lost, *text ? text : "data was lost", sizeof record->lost);
}

/* A listing of one direction always has gaps in its numbers. In a listing of both, a missing record would be
 * mistaken for a display's silence. */
static void
check_numbering (RsLog *log, RsOwn *own, guint64 n)
{
  const RsOwn *surveyed = rs_log_surveyed (log);

  if (own->last_n && n > own->last_n + 1 && surveyed && surveyed->seen[RS_DIR_TX] &&
      surveyed->seen[RS_DIR_RX])
    rs_log_damage (log, RS_DIR_UNKNOWN,
                   "the records between #%" G_GUINT64_FORMAT " and #%" G_GUINT64_FORMAT
                   " are missing; the listing was filtered or cut",
                   own->last_n, n);
  own->last_n = n;
}

static gboolean
is_printable (const guint8 *data, gsize len)
{
  for (gsize i = 0; i < len; i++)
    if (!g_ascii_isprint (data[i]))
      return FALSE;
  return len > 0;
}

void
rs_own_deliver (RsLog *log, RsOwn *own, const RsOwnRecord *record, const guint8 *data, gsize len)
{
  const RsOwn *surveyed = rs_log_surveyed (log);

  own->ends_in_timeout = record->is_timeout && !record->is_unanswered && record->has_stamp;
  own->is_unended |= record->n && !record->is_misshapen && is_printable (data, len);
  rs_log_settings (log)->unended = surveyed && surveyed->is_unended;
  own->seen[RS_DIR_RX] |= record->is_timeout; /* so RX was watched */
  own->seen[record->dir] |= !record->is_event;
  if (record->is_timeout || (surveyed && surveyed->seen[RS_DIR_TX] && surveyed->seen[RS_DIR_RX]))
    rs_log_settings (log)->sides = RS_SIDES_BOTH;
  check_numbering (log, own, record->n);
  if (record->has_stamp) {
    own->last_stamp = record->stamp;
    rs_log_set_time (log, &record->stamp);
  } else {
    rs_log_lacks_time (log);
  }
  if (!record->is_event)
    rs_log_data (log, record->dir, data, len, record->errors | (*record->lost ? RS_LINE_LOST : 0));
  else if (record->is_unanswered)
    rs_log_no_reply (log);
  else if (*record->lost)
    rs_log_lost (log, record->dir, record->lost);
}

/* The capture went on beyond a timeout, or there would have been none. */
void
rs_own_finish (RsLog *log, gpointer own)
{
  RsOwn *self = own;

  if (!self->ends_in_timeout)
    return;
  self->last_stamp.ns += RS_NS_PER_MS;
  rs_log_set_time (log, &self->last_stamp);
  rs_log_capture_ended (log);
}
