/* rsdump decode: explains bytes. */
#include "analysis/feed.h"
#include "capture/notation.h"
#include "cli/run.h"
#include "dissectors/framer.h"

static void
note_error (const RsRecord *record, gpointer user_data)
{
  CliExit *status = user_data;

  if (rs_findings_severity (record->findings->mask) == RS_SEVERITY_ERROR)
    *status = CLI_EXIT_FAULT;
}

static CliExit
explain (CliOptions *options, RsDir dir, const GByteArray *bytes)
{
  CliExit status = CLI_EXIT_OK;
  g_autoptr (GError) error = NULL;

  options->print.tree = TRUE;
  options->engine.frames_only = TRUE;
  options->engine.roles_fixed = dir != RS_DIR_UNKNOWN;

  g_autoptr (CliRun) run = cli_run_new (options, &(CliRunSetup){ TRUE, FALSE, note_error, &status }, NULL);

  rs_feed_bytes (cli_run_engine (run), dir, (RsBytes){ bytes->data, bytes->len });
  return cli_run_finish (run, &error) ? status : cli_fail ("%s", error->message);
}

static gboolean
starts_with_frame (const CliOptions *options, const GByteArray *array)
{
  RsBytes bytes = { array->data, array->len };
  RsGuess guess = { options->protocols, options->engine.protocol, .role_is_guess = TRUE };
  RsFrame frame;

  for (guess.role = RS_ROLE_REQUEST; bytes.len && guess.role <= RS_ROLE_REPLY; guess.role++)
    if (rs_framer_sound (&guess, bytes, &RS_EDGES_ALONE, &frame) == RS_FRAMER_FRAME ||
        rs_framer_salvage (&guess, bytes, &RS_EDGES_ALONE, &frame) == RS_FRAMER_FRAME)
      return TRUE;
  return FALSE;
}

/* Text with no line end may be mistyped hex. So it is read as text only if that gives a frame, and reading it
 * as hex does not. */
static GByteArray *
read_bytes (const CliOptions *options, const char *text, GError **error)
{
  g_autoptr (GByteArray) spelt = g_byte_array_new (), plain = g_byte_array_new ();
  g_autoptr (GError) failure = NULL;

  rs_notation_parse_typed (text, spelt, &failure);
  if (!starts_with_frame (options, spelt) && rs_notation_parse_text (text, plain, NULL) &&
      starts_with_frame (options, plain))
    return g_steal_pointer (&plain);
  if (!failure)
    return g_steal_pointer (&spelt);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

static CliExit
decode_main (int argc, char **argv)
{
  g_autofree char *dir_name = NULL;
  const GOptionEntry own[] = {
    { "dir", 0, 0, G_OPTION_ARG_FILENAME, &dir_name, "tx for requests, rx for replies; otherwise inferred",
      "DIR" },
    { NULL },
  };
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_decode, own, argc, argv, &options))
    return CLI_EXIT_ERROR;

  int dir =
      dir_name ? cli_choose ("--dir", dir_name, (const char *const[]){ "tx", "rx", NULL }) : RS_DIR_UNKNOWN;
  g_autofree char *text = g_strjoinv (" ", options.arguments);
  g_autoptr (GError) error = NULL;
  g_autoptr (GByteArray) bytes = read_bytes (&options, text, &error);

  if (dir < 0)
    return CLI_EXIT_ERROR;
  if (!bytes)
    return cli_fail ("these are not bytes, nor text with a line end such as \\r: %s", error->message);
  if (!bytes->len)
    return cli_fail ("give the bytes to decode, such as: rsdump decode 04 01 19 1C");
  return explain (&options, dir, bytes);
}

const CliCommand cli_decode = {
  .name = "decode",
  .arguments = "BYTES...",
  .summary = "Explain bytes, in any common notation or as text",
  .examples =
      "  rsdump decode 05 01 44 4D 0D\n"
      "  rsdump decode 'ka 01 01\\r'\n"
      "  rsdump decode --dir rx 0x05,0x01,0x19,0x02,0x1F\n"
      "  rsdump decode -p sicp '\\x04\\x01\\x19\\x1C'     also 0401191C, '$04,$01', %04%01 and 04h 01h\n",
  .takes = CLI_TAKES_PROTOCOL | CLI_TAKES_FORMAT | CLI_TAKES_LISTING,
  .main = decode_main,
};
