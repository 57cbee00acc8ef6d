/* rsdump: chooses the subcommand. */
#include "cli/cli.h"

#include <locale.h>
#include <signal.h>
#include <string.h>

static gboolean
is_called_by_wireshark (char **argv)
{
  for (char **argument = argv + 1; *argument; argument++)
    if (g_str_has_prefix (*argument, "--extcap-"))
      return TRUE;
  return FALSE;
}

int
main (int argc, char **argv)
{
  /* Only the character set: numbers and dates in the output are the same everywhere. */
  setlocale (LC_CTYPE, "");
  /* A closed pipe shows as EPIPE, so that a capture file is still closed properly. Likewise a size limit. */
  signal (SIGPIPE, SIG_IGN);
  signal (SIGXFSZ, SIG_IGN);

  for (const CliCommand *const *command = cli_list.subcommands; argc > 1 && *command; command++) {
    if (g_str_equal (argv[1], (*command)->name)) {
      g_autofree char *name = g_strconcat ("rsdump ", argv[1], NULL);

      g_set_prgname (name);
      return (*command)->main (argc - 1, argv + 1);
    }
  }
  g_set_prgname ("rsdump");
  return argc > 1 && is_called_by_wireshark (argv) ? cli_extcap_main (argc, argv)
                                                   : cli_list.main (argc, argv);
}
