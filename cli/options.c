#include "cli/options.h"

#include "dissectors/suggest.h"
#include "inject/ports.h"

#include <unistd.h>

#define MS_MAX 3600000
#define DURATION_MAX_S 1e9
#define MEGABYTE 1e6

/* Options as they were typed. All are taken as file names, since GLib then leaves their bytes alone. */
typedef struct {
  char **files, **addresses;
  char *protocol, *baud, *line, *address, *filter, *format, *clock, *color, *count, *duration, *timeout,
      *tolerance;
  char *rotate_size, *rotate_time, *ring;
} Typed;

static void
typed_clear (Typed *typed)
{
  char *strings[] = { typed->protocol,    typed->baud,        typed->line,    typed->address,
                      typed->filter,      typed->format,      typed->clock,   typed->color,
                      typed->count,       typed->duration,    typed->timeout, typed->tolerance,
                      typed->rotate_size, typed->rotate_time, typed->ring };

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    g_free (strings[i]);
  g_strfreev (typed->files);
  g_strfreev (typed->addresses);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Typed, typed_clear)

#define WORD(name, letter, target, help, what)                                                               \
  {                                                                                                          \
    name, letter, 0, G_OPTION_ARG_FILENAME, target, help, what                                               \
  }
#define FLAG(name, letter, target, help)                                                                     \
  {                                                                                                          \
    name, letter, 0, G_OPTION_ARG_NONE, target, help, NULL                                                   \
  }

static void
add_entries (GOptionContext *context, guint takes, Typed *typed, CliOptions *options)
{
  /* clang-format off */
  const struct {
    guint group;
    GOptionEntry entry;
  } rows[] = {
    { CLI_TAKES_SOURCE, { "read", 'r', 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->files, "Read a capture or a log; - is standard input", "FILE" } },
    { CLI_TAKES_SOURCE, WORD ("tx", 0, &options->tx, "Tap the line from the controller, or read its file", "PORT") },
    { CLI_TAKES_SOURCE, WORD ("rx", 0, &options->rx, "Tap the line from the display, or read its file", "PORT") },
    { CLI_TAKES_PORT, WORD ("interface", 'i', &options->port,
                            takes & CLI_TAKES_SOURCE ? "Tap one line that carries both directions"
                                                     : "A serial device, tcp:HOST[:PORT], rfc2217:HOST:PORT, listen:PORT, pty:PATH or sim:PROTOCOL", "PORT") },
    { CLI_TAKES_SOURCE, WORD ("controller", 0, &options->controller, "Proxy: the controller's side", "PORT") },
    { CLI_TAKES_SOURCE, WORD ("display", 0, &options->display, "Proxy: the display's side", "PORT") },
    { CLI_TAKES_SOURCE, FLAG ("swap", 0, &options->engine.swap, "Exchange TX and RX") },
    { CLI_TAKES_SOURCE, FLAG ("no-reply", 0, &options->engine.no_reply, "For a log of the controller's side alone: the display gave no answer") },
    { CLI_TAKES_PROTOCOL, WORD ("protocol", 'p', &typed->protocol, "What the display speaks: a name from \"rsdump protocols\", or a description's file", "NAME") },
    { CLI_TAKES_LINE, WORD ("baud", 'b', &typed->baud, takes & CLI_TAKES_SOURCE ? "The line's rate, or auto on a tap" : "The line's rate", "BAUD") },
    { CLI_TAKES_LINE, WORD ("line", 0, &typed->line, "Data bits, parity and stop bits (8N1)", "FORMAT") },
    { CLI_TAKES_ADDRESS, WORD ("address", 'a', &typed->address, "The display's address (1)", "N") },
    { CLI_TAKES_ADDRESSES, { "address", 'a', 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->addresses, "One address (1), or several: 1-4 or 1,3,7", "LIST" } },
    { CLI_TAKES_WRITE, WORD ("write", 'w', &options->write_path, "Also save the capture as pcap; - is standard output", "FILE") },
    { CLI_TAKES_WRITE, FLAG ("by-frame", 0, &options->write.data_only, "Save one frame a record and nothing else, for Wireshark") },
    { CLI_TAKES_WRITE, WORD ("rotate-size", 0, &typed->rotate_size, "Start a new file at this size", "MB") },
    { CLI_TAKES_WRITE, WORD ("rotate-time", 0, &typed->rotate_time, "Start a new file at this age", "SECONDS") },
    { CLI_TAKES_WRITE, WORD ("ring", 0, &typed->ring, "Keep only the newest N files", "N") },
    { CLI_TAKES_FILTER, WORD ("filter", 'Y', &typed->filter, "Only the records that match, such as 'severity >= warning'", "EXPR") },
    { CLI_TAKES_FORMAT, WORD ("output-format", 'T', &typed->format, takes & CLI_TAKES_LISTING ? "text, json or csv" : "text or json", "FORMAT") },
    { CLI_TAKES_LISTING, FLAG ("tree", 'V', &options->print.tree, "Show each frame's fields") },
    { CLI_TAKES_LISTING, FLAG ("hex-dump", 'x', &options->print.hex_dump, "Show a hex dump of each record") },
    { CLI_TAKES_LISTING, FLAG ("quiet", 'q', &options->quiet, "Print no line for each frame") },
    { CLI_TAKES_LISTING, WORD ("time", 't', &typed->clock, "clock, date, epoch, relative or delta", "STYLE") },
    { CLI_TAKES_LIMITS, WORD ("count", 'c', &typed->count, "Stop after N records", "N") },
    { CLI_TAKES_LIMITS, WORD ("duration", 0, &typed->duration, "Stop after this long", "SECONDS") },
    { CLI_TAKES_TIMING, WORD ("timeout", 0, &typed->timeout, "How long a reply may take (500, or as the protocol says)", "MS") },
    { CLI_TAKES_TIMING, WORD ("tolerance", 0, &typed->tolerance, "Allowance for the adapters' latency (25)", "MS") },
    { CLI_TAKES_READING, WORD ("format", 0, &options->format, "The kind of file, where the guess is wrong", "NAME") },
    { CLI_TAKES_READING, WORD ("conversation", 0, &options->conversation, "Which TCP conversation or USB adapter of a capture", "WHICH") },
    { CLI_TAKES_READING, WORD ("date-order", 0, &options->date_order, "dmy or mdy, for a log whose dates read both ways", "ORDER") },
    { CLI_TAKES_FORMAT, WORD ("color", 0, &typed->color, "auto, always or never", "WHEN") },
    { G_MAXUINT, { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->arguments, NULL, NULL } },
  };
  /* clang-format on */

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    if (rows[i].group & takes || rows[i].group == G_MAXUINT)
      g_option_context_add_main_entries (context, (GOptionEntry[]){ rows[i].entry, { NULL } }, NULL);
}

int
cli_choose (const char *option, const char *word, const char *const *choices)
{
  RsNearest nearest = rs_nearest_to (word);

  for (int i = 0; choices[i]; i++) {
    if (rs_names_match (word, choices[i]))
      return i;
    rs_nearest_try (&nearest, choices[i]);
  }

  g_autofree char *all = g_strjoinv (", ", (char **) choices);

  if (nearest.best)
    cli_say ("%s cannot be \"%s\"; did you mean \"%s\"? It takes %s", option, word, nearest.best, all);
  else
    cli_say ("%s cannot be \"%s\"; it takes %s", option, word, all);
  return -1;
}

gboolean
cli_parse_number (const char *option, const char *word, guint64 min, guint64 max, guint64 *number)
{
  gboolean hex = g_ascii_strncasecmp (word, "0x", 2) == 0;

  if (g_ascii_string_to_unsigned (hex ? word + 2 : word, hex ? 16 : 10, min, max, number, NULL))
    return TRUE;
  cli_say ("%s cannot be \"%s\"; it takes a whole number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT,
           option, word, min, max);
  return FALSE;
}

/* These leave the target alone where the option was not given. */
static gboolean
take_uint (const char *option, const char *word, guint min, guint max, guint *target)
{
  guint64 number = *target;
  gboolean valid = !word || cli_parse_number (option, word, min, max, &number);

  *target = (guint) number;
  return valid;
}

static gboolean
take_amount (const char *option, const char *word, double unit, gint64 *target)
{
  char *end;
  double amount = word ? g_ascii_strtod (word, &end) : 0;

  if (word && (*end || !(amount * unit >= 1 && amount <= DURATION_MAX_S))) {
    cli_say ("%s cannot be \"%s\"; it takes a number above 0, such as 10 or 0.5", option, word);
    return FALSE;
  }
  *target = (gint64) (amount * unit);
  return TRUE;
}

RsProtocols *
cli_load_protocols (const char *const *paths, gboolean hushed)
{
  g_autofree char *folder = rs_protocols_user_folder ();
  g_autoptr (GError) error = NULL;
  RsProtocols *protocols =
      rs_protocols_load (&(RsProtocolSources){ folder, paths, .notice = hushed ? NULL : cli_notice }, &error);

  if (!protocols)
    cli_say ("%s", error->message);
  return protocols;
}

static gboolean
take_protocols (const Typed *typed, CliOptions *options)
{
  const char *ports[] = { options->port, options->tx, options->rx, options->controller, options->display };
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (gsize i = 0; i <= G_N_ELEMENTS (ports); i++) {
    g_autofree char *word =
        i < G_N_ELEMENTS (ports) ? rs_any_port_protocol_word (ports[i]) : g_strdup (typed->protocol);

    if (word && rs_protocols_is_path (word))
      g_ptr_array_add (paths, g_steal_pointer (&word));
  }
  options->protocols = cli_load_protocols ((const char *const *) paths->pdata, options->hushed);
  options->engine.protocols = options->protocols;
  return options->protocols != NULL;
}

static gboolean
take_line (const CliCommand *command, const Typed *typed, CliOptions *options)
{
  RsEngineOptions *engine = &options->engine;
  g_autoptr (GError) error = NULL;
  guint address = 0;

  if (typed->protocol) {
    engine->protocol = rs_protocols_find (options->protocols, typed->protocol, &error);
    if (!engine->protocol)
      return !cli_fail ("%s", error->message);
  }
  for (char **list = typed->addresses; list && *list; list++)
    if (!rs_addresses_parse (&options->addresses, *list, engine->protocol, &error))
      return !cli_fail ("-a: %s", error->message);
  if (typed->line && !rs_line_format_parse (typed->line, &engine->line))
    return !cli_fail ("--line cannot be \"%s\"; it takes data bits, parity and stop bits, such as 8N1 or 7E2",
                      typed->line);
  options->auto_baud =
      command->takes & CLI_TAKES_SOURCE && typed->baud && rs_names_match (typed->baud, "auto");
  engine->has_tolerance = typed->tolerance != NULL;

  gboolean valid = (options->auto_baud || take_uint ("-b", typed->baud, 1, RS_BAUD_MAX, &engine->baud)) &&
                   take_uint ("-a", typed->address, 0, RS_ADDRESS_MAX, &address) &&
                   take_uint ("--timeout", typed->timeout, 1, MS_MAX, &engine->timeout_ms) &&
                   take_uint ("--tolerance", typed->tolerance, 0, MS_MAX, &engine->tolerance_ms);

  options->address = typed->address ? (int) address : RS_NO_ADDRESS;
  return valid;
}

static gboolean
take_write (const Typed *typed, CliOptions *options)
{
  RsWriteOptions *write = &options->write;
  gboolean rotates = typed->rotate_size || typed->rotate_time;
  gint64 rotate_bytes;

  if (!options->write_path && (write->data_only || rotates))
    return !cli_fail ("%s is about saving; add -w FILE", rotates ? "rotation" : "--by-frame");
  if (typed->ring && !rotates)
    return !cli_fail ("--ring needs --rotate-size or --rotate-time");
  if (g_strcmp0 (options->write_path, "/dev/stdout") == 0)
    g_strlcpy (options->write_path, "-", sizeof "-");
  if (g_strcmp0 (options->write_path, "-") == 0 && isatty (STDOUT_FILENO))
    return !cli_fail ("-w - would write binary data to the terminal; redirect it or name a file");
  if (!take_amount ("--rotate-size", typed->rotate_size, MEGABYTE, &rotate_bytes))
    return FALSE;
  write->rotate_bytes = rotate_bytes;
  return take_uint ("--rotate-time", typed->rotate_time, 1, G_MAXINT, &write->rotate_seconds) &&
         take_uint ("--ring", typed->ring, 1, G_MAXINT, &write->ring_files);
}

static gboolean
terminal_wants_color (void)
{
  const char *no_color = g_getenv ("NO_COLOR");

  return isatty (STDOUT_FILENO) && !(no_color && *no_color) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
}

static gboolean
take_output (const CliCommand *command, const Typed *typed, CliOptions *options)
{
  const char *const formats[] = { "text", "json", command->takes & CLI_TAKES_LISTING ? "csv" : NULL, NULL };
  static const char *const clocks[] = { "clock", "date", "epoch", "relative", "delta", NULL };
  static const char *const colors[] = { "auto", "always", "never", NULL };
  int format = typed->format ? cli_choose ("-T", typed->format, formats) : 0;
  int clock = typed->clock ? cli_choose ("-t", typed->clock, clocks) : 0;
  int color = typed->color ? cli_choose ("--color", typed->color, colors) : 0;
  g_autoptr (GError) error = NULL;

  if (format < 0 || clock < 0 || color < 0)
    return FALSE;
  options->print.format = format;
  options->print.clock = clock;
  options->print.color = color == 1 || (color == 0 && terminal_wants_color ());
  if (typed->filter) {
    options->filter = rs_filter_new (options->protocols, typed->filter, &error);
    if (!options->filter)
      return !cli_fail ("-Y: %s\n  %.200s\n  %*s", error->message, typed->filter, MIN (error->code, 201),
                        "^");
  }
  return (!typed->count || cli_parse_number ("-c", typed->count, 1, G_MAXINT64, &options->count)) &&
         take_amount ("--duration", typed->duration, RS_NS_PER_S, &options->duration_ns);
}

static char *
describe (const CliCommand *command)
{
  GString *text = g_string_new (NULL);

  if (command->subcommands) {
    g_string_append (text, "Commands (each has its own --help):\n");
    for (const CliCommand *const *other = command->subcommands; *other; other++)
      g_string_append_printf (text, "  %-10s %s\n", (*other)->name, (*other)->summary);
    g_string_append_c (text, '\n');
  }
  g_string_append_printf (text, "Examples:\n%s", command->examples);
  return g_string_free (text, FALSE);
}

/* GLib would take the -5 of "set offset -5" for an option. A leading space prevents that, and the command's
 * parser skips it.
 */
static void
shield_negative_values (char **argv, GStringChunk *strings)
{
  for (char **word = argv + 1; *word && word[1]; word++) {
    if (**word != '-' && word[1][0] == '-' && g_ascii_isdigit (word[1][1])) {
      g_autofree char *shielded = g_strconcat (" ", word[1], NULL);

      word[1] = g_string_chunk_insert (strings, shielded);
    }
  }
}

gboolean
cli_options_parse (const CliCommand *command, const GOptionEntry *own, int argc, char **argv,
                   CliOptions *options)
{
  g_autoptr (GOptionContext) context = g_option_context_new (command->arguments);
  g_autoptr (GStrvBuilder) arguments = g_strv_builder_new ();
  g_autofree char *description = describe (command);
  g_autoptr (GError) error = NULL;
  g_auto (Typed) typed = { 0 };
  g_autoptr (GStringChunk) strings = g_string_chunk_new (64);

  if (command->takes & CLI_TAKES_ADDRESS)
    shield_negative_values (argv, strings);
  g_option_context_set_summary (context, command->summary);
  g_option_context_set_description (context, description);
  if (own)
    g_option_context_add_main_entries (context, own, NULL);
  add_entries (context, command->takes, &typed, options);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    return !cli_fail ("%s; see \"%s --help\"", error->message, g_get_prgname ());

  if (typed.files)
    g_strv_builder_addv (arguments, (const char **) typed.files);
  if (options->arguments)
    g_strv_builder_addv (arguments, (const char **) options->arguments);
  g_strfreev (options->arguments);
  options->arguments = g_strv_builder_end (arguments);
  return (!(command->takes & CLI_TAKES_PROTOCOL) || take_protocols (&typed, options)) &&
         take_line (command, &typed, options) && take_write (&typed, options) &&
         take_output (command, &typed, options);
}

void
cli_options_clear (CliOptions *options)
{
  char *strings[] = { options->tx,           options->rx,         options->port,
                      options->controller,   options->display,    options->format,
                      options->conversation, options->date_order, options->write_path };

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    g_free (strings[i]);
  g_strfreev (options->arguments);
  g_clear_pointer (&options->filter, rs_filter_free);
  g_clear_pointer (&options->protocols, rs_protocols_free);
}

gboolean
cli_options_need_protocol (const CliOptions *options)
{
  g_autoptr (GString) names = g_string_new (NULL);

  if (options->engine.protocol)
    return TRUE;
  RS_FOR_EACH_PROTOCOL (protocol, options->protocols)
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", protocol->name);
  cli_say ("say which protocol with -p: %s", names->str);
  return FALSE;
}

gboolean
cli_options_need_standard_output (const CliOptions *options)
{
  return g_strcmp0 (options->write_path, "-") != 0 ||
         !cli_fail ("-w - would mix the capture into the result on standard output; name a file");
}

gboolean
cli_options_need_no_arguments (const CliOptions *options)
{
  if (options->arguments[0])
    cli_say ("unexpected \"%s\"; see \"%s --help\"", options->arguments[0], g_get_prgname ());
  return !options->arguments[0];
}
