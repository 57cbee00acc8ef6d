/* What the subcommands of rsdump share: how they are declared, and how they speak to the user. */
#pragma once

#include <glib.h>

typedef enum {
  CLI_EXIT_OK,
  CLI_EXIT_FAULT, /* the traffic is at fault */
  CLI_EXIT_ERROR, /* usage or I/O */
} CliExit;

/* The groups of shared options that a subcommand takes. */
typedef enum {
  CLI_TAKES_SOURCE = 1 << 0,     /* -r --tx --rx --controller --display --swap, and files as arguments */
  CLI_TAKES_READING = 1 << 1,    /* --format --conversation --date-order */
  CLI_TAKES_PORT = 1 << 2,       /* -i */
  CLI_TAKES_PROTOCOL = 1 << 3,   /* -p */
  CLI_TAKES_LINE = 1 << 4,       /* -b --line */
  CLI_TAKES_ADDRESS = 1 << 5,    /* -a */
  CLI_TAKES_WRITE = 1 << 6,      /* -w --by-frame, and rotation */
  CLI_TAKES_FILTER = 1 << 7,     /* -Y */
  CLI_TAKES_FORMAT = 1 << 8,     /* -T --color */
  CLI_TAKES_LISTING = 1 << 9,    /* -V -x -q -t */
  CLI_TAKES_LIMITS = 1 << 10,    /* -c --duration */
  CLI_TAKES_TIMING = 1 << 11,    /* --timeout --tolerance */
  CLI_TAKES_ADDRESSES = 1 << 12, /* -a as a list */
} CliTakes;

/* All that a command takes which analyses a SOURCE. */
#define CLI_TAKES_ANY_SOURCE                                                                                 \
  (CLI_TAKES_SOURCE | CLI_TAKES_READING | CLI_TAKES_PORT | CLI_TAKES_PROTOCOL | CLI_TAKES_LINE |             \
   CLI_TAKES_WRITE | CLI_TAKES_FILTER | CLI_TAKES_FORMAT | CLI_TAKES_LIMITS | CLI_TAKES_TIMING)

/* All that a command takes which talks on a port. */
#define CLI_TAKES_TALK                                                                                       \
  (CLI_TAKES_PORT | CLI_TAKES_PROTOCOL | CLI_TAKES_LINE | CLI_TAKES_WRITE | CLI_TAKES_FORMAT |               \
   CLI_TAKES_TIMING)

typedef struct CliCommand {
  const char *name;      /* NULL for the listing, which needs none */
  const char *arguments; /* for the usage line */
  const char *summary;
  const char *examples; /* lines that each start with two spaces */
  guint takes;
  CliExit (*main) (int argc, char **argv);     /* argv[0] is the subcommand */
  const struct CliCommand *const *subcommands; /* only the listing has any; ends with NULL */
} CliCommand;

extern const CliCommand cli_list, cli_diagnose, cli_verify, cli_stats, cli_decode, cli_encode, cli_commands,
    cli_protocols, cli_learn, cli_compare, cli_ports, cli_send, cli_replay, cli_probe, cli_simulate;

/* Answers Wireshark, which calls with --extcap-... options and no subcommand. */
CliExit cli_extcap_main (int argc, char **argv);

/* "rsdump: ..." on standard error. Control characters other than the newline are shown, not sent. */
void cli_say (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Says it, and returns CLI_EXIT_ERROR. */
CliExit cli_fail (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* An RsNoticeFunc. */
void cli_notice (const char *message, gpointer user_data);

/* Writes a finished result to standard output. Returns `status`, or CLI_EXIT_ERROR if that fails. */
CliExit cli_print (const char *text, gsize len, CliExit status);
