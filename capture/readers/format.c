#include "capture/readers/format.h"

#include "capture/readers/pcap.h"
#include "capture/readers/raw.h"
#include "capture/readers/savefile.h"
#include "capture/readers/strangers.h"
#include "capture/readers/text/formats.h"

#include <gio/gio.h>
#include <string.h>

#define HEAD_SIZE 16384
#define MAGIC_SIZE 4

typedef struct {
  guint8 bytes[HEAD_SIZE];
  gsize len;
} Head;

enum { FORMAT_PCAP, FORMAT_RAW, FORMAT_FIRST_LOG };

const char *
rs_format_name (guint index)
{
  static const char *const names[] = { [FORMAT_PCAP] = "pcap", [FORMAT_RAW] = "raw" };

  if (index < FORMAT_FIRST_LOG)
    return names[index];

  const RsLogFormat *format = rs_log_format (index - FORMAT_FIRST_LOG);

  return format ? format->name : NULL;
}

static RsFileReader *
open_named (RsInput *input, const char *wanted, const Head *head, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  const char *name;
  guint index = 0;

  for (; (name = rs_format_name (index)) && g_ascii_strcasecmp (name, wanted) != 0; index++)
    g_string_append_printf (names, "%s%s", index ? ", " : "", name);
  if (!name) {
    rs_input_fail (input, error, "there is no format \"%s\"; choose from %s", wanted, names->str);
    return NULL;
  }
  if (index == FORMAT_RAW)
    return rs_raw_open (input);
  if (index == FORMAT_PCAP && rs_savefile_has_magic (head->bytes, head->len))
    return rs_pcap_open (input, error);
  if (index >= FORMAT_FIRST_LOG) {
    RsEncoding encoding = rs_encoding_guess (head->bytes, head->len);
    g_autoptr (RsLog) log = rs_log_new (input, encoding, rs_log_format (index - FORMAT_FIRST_LOG));
    RsLogFit fit = rs_log_fit (log);

    if (fit.used > 0 || fit.objected)
      return rs_log_start (g_steal_pointer (&log), error);
  }
  rs_input_fail (input, error, "nothing in it is in the format \"%s\"; try without --format", name);
  return NULL;
}

/* An idle or broken line reads as zeros, so they do not count against it. */
static gboolean
is_raw (const RsInput *input, const Head *head)
{
  gsize sound = rs_recognise (&rs_input_options (input)->recogniser, head->bytes, head->len), nonzero = 0;

  for (gsize i = 0; i < head->len; i++)
    nonzero += head->bytes[i] != 0;
  return sound > 0 && sound * 5 >= nonzero;
}

/* Any long text or binary has a line or two that could be hex. */
static gboolean
is_convincing (RsLogFit fit, gboolean is_text)
{
  if (is_text)
    return fit.bytes >= 4 || fit.objected || fit.used >= fit.skipped;
  return fit.bytes > 0 ? fit.used > fit.skipped + fit.damaged : fit.objected && fit.skipped < 8;
}

static RsFileReader *
open_by_content (RsInput *input, const Head *head, GError **error)
{
  if (!rs_strangers_check (input, head->bytes, head->len, error))
    return NULL;

  RsEncoding encoding = rs_encoding_guess (head->bytes, head->len);
  gboolean is_text = rs_encoding_is_text (encoding, head->bytes, head->len);

  if (!is_text && is_raw (input, head))
    return rs_raw_open (input);

  g_autoptr (GError) failure = NULL;
  g_autoptr (RsLog) log = rs_log_recognise (input, encoding, &failure);
  RsLogFit fit = log ? rs_log_fit (log) : (RsLogFit){ 0 };
  gboolean is_log = log && is_convincing (fit, is_text);

  /* A text protocol straight off the line reads as a log too, but for its line ends. */
  if (is_text && (!is_log || (fit.verbatim > 0 && 3 * fit.verbatim >= fit.used)) && is_raw (input, head))
    return rs_raw_open (input);
  if (is_log)
    return rs_log_start (g_steal_pointer (&log), error);

  g_autofree char *unread = log ? rs_log_describe_unread (log) : NULL;

  if (is_text && failure)
    g_propagate_error (error, g_steal_pointer (&failure));
  else if (is_text && unread)
    rs_input_fail (input, error, "%s; put TX: or RX: before what crossed the wire", unread);
  else if (is_text)
    rs_input_fail (input, error, "not a capture, and no line of it holds bytes; see --format");
  else
    rs_input_fail (input, error,
                   "not a capture or a log; if it is bytes straight off the line, use --format raw");
  return NULL;
}

static gboolean
peek (RsInput *input, Head *head, gsize size, GError **error)
{
  gssize got = rs_input_peek (input, head->bytes, size, MAGIC_SIZE, error);

  head->len = MAX (got, 0);
  return got >= 0;
}

gboolean
rs_format_holds_bytes (RsInput *input)
{
  g_autoptr (RsLog) log = rs_log_recognise (input, (RsEncoding){ 1 }, NULL);

  return log && (rs_log_fit (log).bytes > 0 || rs_log_fit (log).objected);
}

RsFileReader *
rs_format_open (RsInput *input, GError **error)
{
  const RsReadOptions *options = rs_input_options (input);
  g_autofree Head *head = g_new (Head, 1);

  if (options->date_order && g_ascii_strcasecmp (options->date_order, "dmy") != 0 &&
      g_ascii_strcasecmp (options->date_order, "mdy") != 0) {
    rs_input_fail (input, error, "there is no date order \"%s\"; choose dmy or mdy", options->date_order);
    return NULL;
  }
  if (!peek (input, head, 3 * MAGIC_SIZE, error))
    return NULL;
  if (!options->format && rs_savefile_has_magic (head->bytes, head->len))
    return rs_pcap_open (input, error);
  if (!peek (input, head, HEAD_SIZE, error))
    return NULL;
  if (options->format)
    return open_named (input, options->format, head, error);
  if (head->len > 0)
    return open_by_content (input, head, error);
  rs_input_fail (input, error, "it is empty; nothing was captured or saved");
  return NULL;
}
