/* The options that subcommands share, parsed and checked. */
#pragma once

#include "analysis/engine/engine.h"
#include "analysis/filter/filter.h"
#include "analysis/write/printer.h"
#include "capture/writer.h"
#include "cli/cli.h"
#include "inject/addresses.h"

/* Owns what it points to. */
typedef struct {
  char **arguments; /* the plain arguments, and the files of -r; never NULL */
  char *tx, *rx, *port, *controller, *display;
  char *format, *conversation, *date_order;

  RsProtocols *protocols; /* the built-in ones, those in the user's folder, and any that -p or sim: names by
                             its path */
  RsEngineOptions engine; /* -p -b --line --timeout --tolerance --swap */
  gboolean auto_baud;
  int address;           /* RS_NO_ADDRESS without -a */
  RsAddresses addresses; /* with CLI_TAKES_ADDRESSES */

  char *write_path;
  RsWriteOptions write; /* --by-frame is data_only */

  RsFilter *filter;
  RsPrintOptions print; /* `color` is resolved for standard output */
  gboolean quiet;
  gboolean hushed;    /* say nothing on standard error but failures */
  guint64 count;      /* 0 for no limit */
  gint64 duration_ns; /* likewise */
} CliOptions;

/* `own` are the subcommand's own options, or NULL. Says what is wrong and returns FALSE; exits after --help.
 */
gboolean cli_options_parse (const CliCommand *command, const GOptionEntry *own, int argc, char **argv,
                            CliOptions *options);

void cli_options_clear (CliOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CliOptions, cli_options_clear)

/* The built-in protocols, the user's, and those at `paths`, which ends with NULL. Says what is wrong, unless
 * `hushed`, and returns NULL if one of `paths` is. */
RsProtocols *cli_load_protocols (const char *const *paths, gboolean hushed);

/* Says so and returns FALSE if there is no -p. */
gboolean cli_options_need_protocol (const CliOptions *options);

/* Says so and returns FALSE if -w has taken it. */
gboolean cli_options_need_standard_output (const CliOptions *options);

/* Says so and returns FALSE if there is a plain argument. */
gboolean cli_options_need_no_arguments (const CliOptions *options);

/* The index of `word` among NULL-terminated choices. Otherwise says what the option takes, and returns -1. */
int cli_choose (const char *option, const char *word, const char *const *choices);

/* Reads a whole number from min to max. Otherwise says what the option takes, and returns FALSE. */
gboolean cli_parse_number (const char *option, const char *word, guint64 min, guint64 max, guint64 *number);
