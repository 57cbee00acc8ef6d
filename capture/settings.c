#include "capture/settings.h"

#include <string.h>

#define MAGIC "rsdump "
#define BAUD_TOLERANCE_PERCENT 3

static const char *const times_names[] = { "fine", "seconds", "none", NULL };
static const char *const sides_names[] = { "both", "tx", "rx", "unsure", NULL };
static const char *const medium_names[] = { "serial", "virtual", "network", NULL };
static const char *const stamps_names[] = { "heard", "written", "forwarded", NULL };

char *
rs_settings_format (const RsSettings *settings)
{
  GString *text = g_string_new (MAGIC "1");
  const RsLineFormat *line = &settings->line;

  if (settings->baud)
    g_string_append_printf (text, " baud=%u", settings->baud);
  if (line->data_bits)
    g_string_append_printf (text, " line=%s", rs_line_name (*line).text);
  if (settings->protocol[0])
    g_string_append_printf (text, " protocol=%s", settings->protocol);
  if (settings->timeout_ms)
    g_string_append_printf (text, " timeout=%u", settings->timeout_ms);
  if (settings->has_tolerance)
    g_string_append_printf (text, " tolerance=%u", settings->tolerance_ms);
  if (settings->times != RS_TIMES_FINE)
    g_string_append_printf (text, " times=%s", times_names[settings->times]);
  if (settings->sides != RS_SIDES_BOTH)
    g_string_append_printf (text, " sides=%s", sides_names[settings->sides]);
  if (settings->medium != RS_MEDIUM_SERIAL)
    g_string_append_printf (text, " medium=%s", medium_names[settings->medium]);
  if (settings->messages)
    g_string_append (text, " records=messages");
  if (settings->guessed_dirs)
    g_string_append (text, " directions=guessed");
  if (settings->unended)
    g_string_append (text, " line-ends=stripped");
  if (settings->tx_stamps != RS_STAMPS_HEARD)
    g_string_append_printf (text, " tx=%s", stamps_names[settings->tx_stamps]);
  if (settings->remote)
    g_string_append (text, " link=remote");
  return g_string_free (text, FALSE);
}

static guint
index_of (const char *const *names, const char *name)
{
  for (guint i = 0; names[i]; i++)
    if (g_str_equal (names[i], name))
      return i;
  return 0;
}

static gboolean
parse_number (const char *text, guint max, guint *number)
{
  guint64 value;

  if (!g_ascii_string_to_unsigned (text, 10, 0, max, &value, NULL))
    return FALSE;
  *number = (guint) value;
  return TRUE;
}

static void
parse_pair (const char *key, const char *value, RsSettings *settings)
{
  if (g_str_equal (key, "baud"))
    parse_number (value, RS_BAUD_MAX, &settings->baud);
  else if (g_str_equal (key, "line"))
    rs_line_format_parse (value, &settings->line);
  else if (g_str_equal (key, "protocol") && value[strspn (value, G_CSET_a_2_z G_CSET_DIGITS "-")] == '\0')
    g_strlcpy (settings->protocol, value, sizeof settings->protocol);
  else if (g_str_equal (key, "timeout"))
    parse_number (value, G_MAXINT, &settings->timeout_ms);
  else if (g_str_equal (key, "tolerance"))
    settings->has_tolerance = parse_number (value, G_MAXINT, &settings->tolerance_ms);
  else if (g_str_equal (key, "times"))
    settings->times = index_of (times_names, value);
  else if (g_str_equal (key, "sides"))
    settings->sides = index_of (sides_names, value);
  else if (g_str_equal (key, "medium"))
    settings->medium = index_of (medium_names, value);
  else if (g_str_equal (key, "records"))
    settings->messages = g_str_equal (value, "messages");
  else if (g_str_equal (key, "directions"))
    settings->guessed_dirs = g_str_equal (value, "guessed");
  else if (g_str_equal (key, "line-ends"))
    settings->unended = g_str_equal (value, "stripped");
  else if (g_str_equal (key, "tx"))
    settings->tx_stamps = index_of (stamps_names, value);
  else if (g_str_equal (key, "link"))
    settings->remote = g_str_equal (value, "remote");
}

gboolean
rs_settings_parse (const guint8 *text, gsize len, RsSettings *settings)
{
  if (len < strlen (MAGIC) || memcmp (text, MAGIC, strlen (MAGIC)) != 0)
    return FALSE;

  g_autofree char *copy = g_strndup ((const char *) text, len);
  g_auto (GStrv) words = g_strsplit_set (copy, " \r\n", -1);

  *settings = (RsSettings){ 0 };
  for (char **word = words; *word; word++) {
    char *equals = strchr (*word, '=');

    if (equals) {
      *equals = '\0';
      parse_pair (*word, equals + 1, settings);
    }
  }
  return TRUE;
}

gboolean
rs_line_format_parse (const char *text, RsLineFormat *line)
{
  if (strlen (text) != 3 || !strchr ("5678", text[0]) || !strchr ("NEOMS", g_ascii_toupper (text[1])) ||
      !strchr ("12", text[2]))
    return FALSE;
  *line = (RsLineFormat){ text[0] - '0', g_ascii_toupper (text[1]), text[2] - '0' };
  return TRUE;
}

gboolean
rs_baud_is_near (guint actual, guint wanted)
{
  return ABS ((gint64) actual - wanted) * 100 <= (gint64) wanted * BAUD_TOLERANCE_PERCENT;
}

gint64
rs_tolerance_ns (const RsSettings *settings)
{
  return (settings->has_tolerance ? settings->tolerance_ms : RS_DEFAULT_TOLERANCE_MS) * RS_NS_PER_MS;
}

gint64
rs_settings_char_ns (const RsSettings *settings)
{
  RsLineFormat line = settings->line.data_bits ? settings->line : RS_LINE_8N1;
  int bits = 1 + line.data_bits + (line.parity != 'N') + line.stop_bits;

  return settings->baud ? bits * RS_NS_PER_S / settings->baud : 0;
}

/* A log's times say when its program saw a message, not when that crossed the wire. */
gboolean
rs_settings_show_wire (const RsSettings *settings)
{
  return settings->times == RS_TIMES_FINE && settings->medium == RS_MEDIUM_SERIAL && !settings->messages &&
         !settings->remote;
}

gint64
rs_settings_turnaround_ns (const RsSettings *settings)
{
  return rs_settings_show_wire (settings) ? 2 * rs_settings_char_ns (settings) : 0;
}

gint64
rs_settings_sending_ns (const RsSettings *settings, gsize len)
{
  gboolean is_ahead =
      settings->tx_stamps != RS_STAMPS_HEARD || settings->messages || settings->medium == RS_MEDIUM_NETWORK;

  return is_ahead ? (gint64) len * rs_settings_char_ns (settings) : 0;
}
