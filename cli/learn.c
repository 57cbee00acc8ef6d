/* rsdump learn: a draft description of a protocol that rsdump does not know. */
#include "analysis/learn/draft.h"
#include "cli/source.h"

static void
take_record (const RsRecord *record, gpointer listener)
{
  rs_listener_add (listener, record);
}

static CliExit
learn_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_learn, NULL, argc, argv, &options))
    return CLI_EXIT_ERROR;

  g_autoptr (RsListener) listener = rs_listener_new ();
  CliExit status;
  g_autoptr (CliRun) run =
      cli_source_run (&options, (CliRunSetup){ .func = take_record, .user_data = listener }, &status);

  if (!run)
    return status;

  const RsLesson *lesson = rs_listener_finish (listener);
  const char *reason;
  g_autofree char *draft = rs_draft_write (lesson, RS_DRAFT_NAME, &reason);

  if (lesson->known)
    cli_say ("this traffic reads as %s, which rsdump knows; \"rsdump protocols %s\" prints its description",
             lesson->known->name, lesson->known->name);
  if (draft)
    return cli_print (draft, strlen (draft), status);
  cli_say ("no draft: %s", reason);
  return MAX (status, CLI_EXIT_FAULT);
}

const CliCommand cli_learn = {
  .name = "learn",
  .arguments = "[FILE...]",
  .summary = "Work out an unknown protocol from a capture, and print a draft description",
  .examples = "  rsdump learn lobby.pcap > draft.yaml\n"
              "  rsdump learn --tx /dev/ttyUSB0 --rx /dev/ttyUSB1 -b 19200 --duration 60 > draft.yaml\n",
  .takes = CLI_TAKES_ANY_SOURCE & ~CLI_TAKES_FORMAT,
  .main = learn_main,
};
