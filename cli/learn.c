/* rsdump learn: a draft description of a protocol that rsdump does not know. */
#include "analysis/analysers.h"
#include "analysis/learn/draft.h"
#include "cli/source.h"

static CliExit
learn_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_learn, NULL, argc, argv, &options))
    return CLI_EXIT_ERROR;

  g_auto (RsAnalysers) analysers = { .listener = rs_listener_new () };
  CliExit status;
  g_autoptr (CliRun) run =
      cli_source_run (&options, (CliRunSetup){ .func = rs_analysers_add, .user_data = &analysers }, &status);

  if (!run)
    return status;

  const RsLesson *lesson = rs_listener_finish (analysers.listener);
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
