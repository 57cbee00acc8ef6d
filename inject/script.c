#include "inject/script.h"

#include "capture/notation.h"
#include "dissectors/encode.h"
#include "dissectors/suggest.h"
#include "dissectors/words.h"
#include "inject/amend.h"
#include "inject/effect.h"

#define WAIT_MAX_MS 86400000
#define NO_REPLY "no-reply"
#define BLANKS " \t\r\n"

G_GNUC_PRINTF (2, 3) static gboolean fail (GError **error, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (error, g_error_new_valist (RS_WORDS_ERROR, RS_WORDS_ERROR_SYNTAX, format, args));
  va_end (args);
  return FALSE;
}

gboolean
rs_script_add_bytes (RsScript *script, RsBytes bytes, GError **error)
{
  if (bytes.len == 0 || bytes.len > RS_SCRIPT_BYTES_MAX)
    return fail (error, "%zu bytes to send; expected 1 to %d", bytes.len, RS_SCRIPT_BYTES_MAX);
  if (!script->force && rs_effect_of (script->protocols, script->protocol, bytes) == RS_EFFECT_RESETS) {
    g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN, "this resets the display");
    return FALSE;
  }

  RsStep step = { script->lines, g_bytes_new (bytes.data, bytes.len) };

  g_array_append_val (script->steps, step);
  return TRUE;
}

static gboolean
add_change (RsScript *script, const RsWire *get, const char *change, GError **error)
{
  RsWire set;

  if (!rs_amend_rehearse (script->protocol, get, change, script->address, script->force, &set, error))
    return FALSE;

  RsStep step = { script->lines, g_bytes_new (get->data, get->len), .change = g_strdup (change),
                  .address = script->address };

  g_array_append_val (script->steps, step);
  return rs_script_add_bytes (script, rs_wire_bytes (&set), error);
}

gboolean
rs_script_add_words (RsScript *script, const char *words, GError **error)
{
  RsWire wire;

  if (!script->protocol)
    return fail (error,
                 "a command in words needs a protocol; name one with -p, or let \"rsdump probe\" find it");

  g_autofree char *change = rs_amend_plan (script->protocol, words, script->address, &wire);

  if (change)
    return add_change (script, &wire, change, error);
  return rs_encode (script->protocol, words, script->address, script->force, &wire, error) &&
         rs_script_add_bytes (script, rs_wire_bytes (&wire), error);
}

gboolean
rs_script_add_hex (RsScript *script, const char *text, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (!rs_notation_parse_typed (text, bytes, error) ||
      !rs_script_add_bytes (script, (RsBytes){ bytes->data, bytes->len }, error))
    return FALSE;
  g_array_index (script->steps, RsStep, script->steps->len - 1).is_verbatim = TRUE;
  return TRUE;
}

static gboolean
add_wait (RsScript *script, const char *text, GError **error)
{
  guint64 wait_ms;

  if (!g_ascii_string_to_unsigned (text, 10, 0, WAIT_MAX_MS, &wait_ms, NULL))
    return fail (error, "wait takes milliseconds from 0 to %d: wait 500", WAIT_MAX_MS);

  RsStep step = { script->lines, .wait_ms = wait_ms };

  g_array_append_val (script->steps, step);
  return TRUE;
}

static gboolean
set_address (RsScript *script, const char *text, GError **error)
{
  const RsProtocol *protocol = script->protocol && script->protocol->address.exists ? script->protocol : NULL;
  char choices[64];
  RsText range = RS_TEXT_ON (choices);
  guint64 address;

  if (g_ascii_string_to_unsigned (text, 10, 0, RS_ADDRESS_MAX, &address, NULL) &&
      (!protocol || rs_protocol_allows_address (protocol, (int) address))) {
    script->address = (int) address;
    return TRUE;
  }
  if (protocol)
    rs_protocol_add_addresses (protocol, &range);
  return fail (error, "address takes a number from %s",
               protocol ? choices : "0 to " G_STRINGIFY (RS_ADDRESS_MAX));
}

static char **
split (const char *text, const char *separators)
{
  g_auto (GStrv) parts = g_strsplit_set (text, separators, -1);
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();

  for (char **part = parts; *part; part++)
    if (**part)
      g_strv_builder_add (words, *part);
  return g_strv_builder_end (words);
}

/* Catches a misspelt reply before anything is sent. */
static gboolean
check_expected (const RsProtocol *protocol, const char *text, GError **error)
{
  static const char *const openings[] = { "report", "ack", NO_REPLY, "exception", "unknown" };
  g_auto (GStrv) words = split (text, BLANKS);
  RsNearest nearest = rs_nearest_to (words[0] ? words[0] : "");
  const char *word = words[0];
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  if (!word)
    return fail (error, "expect takes a reply: expect ack, expect report power on, expect " NO_REPLY);
  if (!protocol)
    return TRUE;
  if (rs_names_match (word, "report") && words[1]) {
    word = words[1];
    nearest = rs_nearest_to (word);
    rs_nearest_try (&nearest, "registers");
    rs_nearest_try (&nearest, "register");
    RS_FOR_EACH_COMMAND (command, protocol)
      rs_nearest_try (&nearest, command->name);
  } else {
    for (gsize i = 0; i < G_N_ELEMENTS (openings); i++)
      rs_nearest_try (&nearest, openings[i]);
    RS_FOR_EACH_ENVELOPE (envelope, protocol, RS_ROLE_REPLY) {
      g_ptr_array_add (names, g_strndup (envelope->name, strcspn (envelope->name, BLANKS)));
      rs_nearest_try (&nearest, names->pdata[names->len - 1]);
    }
  }
  if (strchr (word, '=') || (nearest.best && rs_names_match (word, nearest.best)))
    return TRUE;

  g_autofree char *shown = rs_words_quote (word);

  if (nearest.best)
    return fail (error, "no %s reply reads %s; did you mean \"%s\"?", protocol->name, shown, nearest.best);
  return fail (error, "no %s reply reads %s; write it as rsdump prints it: expect report power on",
               protocol->name, shown);
}

static gboolean
add_expectation (RsScript *script, const char *text, GError **error)
{
  for (guint i = script->steps->len; i-- > 0;) {
    RsStep *step = &g_array_index (script->steps, RsStep, i);

    if (!step->bytes)
      continue;
    if (step->expected)
      return fail (error, "the command on line %u has an expect already; put all its words on one line",
                   step->line);
    if (!check_expected (script->protocol, text, error))
      return FALSE;
    step->expected = g_strdup (text);
    step->expected_line = script->lines;
    return TRUE;
  }
  return fail (error, "expect must follow the command whose reply it checks");
}

/* A comment starts at a # that begins a word. */
static char *
without_comment (const char *line)
{
  const char *hash = strchr (line, '#');

  while (hash && hash > line && !g_ascii_isspace (hash[-1]))
    hash = strchr (hash + 1, '#');
  return g_strstrip (hash ? g_strndup (line, hash - line) : g_strdup (line));
}

gboolean
rs_script_add_line (RsScript *script, const char *line, GError **error)
{
  static const struct {
    const char *name;
    gboolean (*add) (RsScript *script, const char *rest, GError **error);
  } keywords[] = { { "hex", rs_script_add_hex },
                   { "wait", add_wait },
                   { "expect", add_expectation },
                   { "address", set_address } };
  g_autofree char *text = without_comment (line);
  gsize len = strcspn (text, BLANKS);
  g_autofree char *first = g_strndup (text, len);

  script->lines++;
  for (gsize i = 0; i < G_N_ELEMENTS (keywords); i++)
    if (rs_names_match (first, keywords[i].name))
      return keywords[i].add (script, g_strchug (text + len), error);
  return !text[0] || rs_script_add_words (script, text, error);
}

gboolean
rs_script_expects (const char *expected, const char *reply)
{
  g_auto (GStrv) wanted = split (expected, BLANKS "\"");
  g_auto (GStrv) words = split (reply[0] ? reply : NO_REPLY, BLANKS "\"");
  char **next = wanted;

  for (char **word = words; *word && *next; word++)
    if (g_ascii_strcasecmp (*word, *next) == 0)
      next++;
  return !*next;
}

static void
clear_step (gpointer data)
{
  RsStep *step = data;

  g_clear_pointer (&step->bytes, g_bytes_unref);
  g_free (step->expected);
  g_free (step->change);
}

RsScript *
rs_script_new (const RsProtocols *protocols, const RsProtocol *protocol, int address, gboolean force)
{
  RsScript script = { protocols, protocol, address, force,
                      .steps = g_array_new (FALSE, FALSE, sizeof (RsStep)) };

  g_array_set_clear_func (script.steps, clear_step);
  return g_memdup2 (&script, sizeof script);
}

void
rs_script_free (RsScript *script)
{
  g_array_unref (script->steps);
  g_free (script);
}
