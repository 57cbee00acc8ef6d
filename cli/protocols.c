/* rsdump protocols: lists the protocols, prints one's description, or checks a description. */
#include "analysis/write/json-tree.h"
#include "cli/options.h"
#include "dissectors/check.h"

static void
append_json (GString *out, const RsProtocol *protocol)
{
  rs_json_append_line (out, json_pack ("{ss so so so}", "name", protocol->name, "title",
                                       rs_json_string (protocol->title), "baud",
                                       rs_json_optional (protocol->baud != 0, protocol->baud), "file",
                                       rs_json_string (protocol->file)));
}

static void
append_line (GString *out, const RsProtocol *protocol)
{
  g_autofree char *file = protocol->file ? rs_text_shown (protocol->file) : NULL;
  g_autofree char *line = protocol->baud ? g_strdup_printf ("%u %s", protocol->baud, protocol->line_format)
                          : protocol->tcp_port ? g_strdup_printf ("TCP %u", protocol->tcp_port)
                                               : g_strdup ("TCP");

  g_string_append_printf (out, "%-20s %10s  %s", protocol->name, line, protocol->title);
  if (file)
    g_string_append_printf (out, " (%s)", file);
  g_string_append_c (out, '\n');
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const RsProtocol *const *) a)->name, (*(const RsProtocol *const *) b)->name);
}

static CliExit
list (const RsProtocols *protocols, gboolean as_json)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();

  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    g_ptr_array_add (sorted, (gpointer) protocol);
  g_ptr_array_sort (sorted, compare_names);
  for (guint i = 0; i < sorted->len; i++)
    (as_json ? append_json : append_line) (text, sorted->pdata[i]);
  return cli_print (text->str, text->len, CLI_EXIT_OK);
}

/* A description's comments may hold control characters, so all but tabs and line ends are escaped. */
static CliExit
print (const RsProtocol *protocol, gboolean as_json)
{
  g_autofree char *source = g_strndup ((const char *) protocol->source.data, protocol->source.len);
  g_autoptr (GString) text = g_string_new (NULL);

  if (as_json)
    append_json (text, protocol);
  for (const char *at = source; !as_json && *at;) {
    gsize len = strcspn (at, "\t\n"), blanks = strspn (at + len, "\t\n");
    g_autofree char *piece = g_strndup (at, len), *shown = rs_text_shown (piece);

    g_string_append_printf (text, "%s%.*s", shown, (int) blanks, at + len);
    at += len + blanks;
  }
  return cli_print (text->str, text->len, CLI_EXIT_OK);
}

static CliExit
check (const RsProtocol *protocol)
{
  g_auto (RsCheck) result = { 0 };

  rs_check_protocol (protocol, &result);
  for (guint i = 0; i < result.failures->len; i++)
    cli_say ("%s", (const char *) result.failures->pdata[i]);

  g_autofree char *verdict =
      result.failures->len ? g_strdup_printf ("%u failed", result.failures->len) : g_strdup ("all is well");
  g_autofree char *line = g_strdup_printf ("%s: checked %u command%s and %u example%s; %s\n", protocol->name,
                                           result.commands, result.commands == 1 ? "" : "s", result.examples,
                                           result.examples == 1 ? "" : "s", verdict);

  return cli_print (line, strlen (line), result.failures->len ? CLI_EXIT_FAULT : CLI_EXIT_OK);
}

static CliExit
protocols_main (int argc, char **argv)
{
  g_autofree char *checked = NULL;
  const GOptionEntry own[] = {
    { "check", 0, 0, G_OPTION_ARG_FILENAME, &checked, "Validate a description, and run its examples",
      "FILE" },
    { NULL },
  };
  g_auto (CliOptions) options = { 0 };
  g_autoptr (GError) error = NULL;

  if (!cli_options_parse (&cli_protocols, own, argc, argv, &options))
    return CLI_EXIT_ERROR;
  if (g_strv_length (options.arguments) > (checked ? 0U : 1U))
    return cli_fail ("name one protocol or one file; see \"%s --help\"", g_get_prgname ());

  const char *word = checked ? checked : options.arguments[0];
  /* --check takes an existing file for a path, even if its name looks like a protocol's. */
  gboolean is_bare_file = checked && !rs_protocols_is_path (word) && g_file_test (word, G_FILE_TEST_EXISTS);
  g_autofree char *wanted = is_bare_file ? g_strconcat ("./", word, NULL) : g_strdup (word);
  gboolean as_json = options.print.format == RS_FORMAT_JSON;

  options.protocols = cli_load_protocols (
      (const char *const[]){ wanted && rs_protocols_is_path (wanted) ? wanted : NULL, NULL }, FALSE);
  if (!options.protocols)
    return CLI_EXIT_ERROR;
  if (!wanted)
    return list (options.protocols, as_json);

  const RsProtocol *protocol = rs_protocols_find (options.protocols, wanted, &error);

  if (!protocol)
    return cli_fail ("%s", error->message);
  return checked ? check (protocol) : print (protocol, as_json);
}

const CliCommand cli_protocols = {
  .name = "protocols",
  .arguments = "[NAME]",
  .summary = "List the protocols, print one's description, or check your own",
  .examples = "  rsdump protocols\n"
              "  rsdump protocols lg > my-display.yaml       a description to start from\n"
              "  rsdump protocols --check my-display.yaml\n",
  .takes = CLI_TAKES_FORMAT,
  .main = protocols_main,
};
