/* rsview [OPTION...] [FILE...]: a window for each file, or one with the start page. */
#include "analysis/filter/filter.h"
#include "gui/model/library.h"
#include "gui/model/live/unsaved-file.h"
#include "gui/window/application.h"

#include <glib-unix.h>
#include <locale.h>

#define EXIT_ERROR 2

typedef struct {
  char **files;
  char *protocol, *filter;
  int baud, timeout_ms;
  gboolean version;
  RsSource source;
} Options;

static void
options_clear (Options *options)
{
  g_strfreev (options->files);
  g_free (options->protocol);
  g_free (options->filter);
  rs_source_clear (&options->source);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Options, options_clear)

static gboolean
check_range (const char *option, int value, int most, GError **error)
{
  if (value < 0 || value > most)
    g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, "%s takes a number from 1 to %d", option,
                 most);
  return value >= 0 && value <= most;
}

static gboolean
check_options (Options *options, const RsProtocols *protocols, GError **error)
{
  RsEngineOptions *engine = &options->source.engine;
  g_autoptr (RsFilter) filter = rs_filter_new (protocols, options->filter ? options->filter : "", error);

  if (!filter) {
    g_prefix_error (error, "-Y: ");
    return FALSE;
  }
  engine->baud = options->baud;
  engine->timeout_ms = options->timeout_ms;
  return check_range ("-b", options->baud, RS_BAUD_MAX, error) &&
         check_range ("--timeout", options->timeout_ms, RS_LONGEST_TIMEOUT_MS, error) &&
         (!options->protocol || (engine->protocol = rs_protocols_find (protocols, options->protocol, error)));
}

static gboolean
parse_options (Options *options, int argc, char **argv, GError **error)
{
  RsSource *source = &options->source;
  const GOptionEntry entries[] = {
    { "protocol", 'p', 0, G_OPTION_ARG_FILENAME, &options->protocol,
      "What the display speaks: a name, or a description's file", "NAME" },
    { "baud", 'b', 0, G_OPTION_ARG_INT, &options->baud, "The rate that the file was taken at", "BAUD" },
    { "filter", 'Y', 0, G_OPTION_ARG_STRING, &options->filter, "Start with this display filter", "EXPR" },
    { "swap", 0, 0, G_OPTION_ARG_NONE, &source->engine.swap, "Exchange TX and RX", NULL },
    { "timeout", 0, 0, G_OPTION_ARG_INT, &options->timeout_ms, "How long a reply may take", "MS" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &source->format, "The file's format, if the guess is wrong",
      "NAME" },
    { "conversation", 0, 0, G_OPTION_ARG_STRING, &source->conversation,
      "Which TCP conversation or USB adapter to read", "WHICH" },
    { "date-order", 0, 0, G_OPTION_ARG_STRING, &source->date_order, "How a log writes its dates", "dmy|mdy" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Print the version", NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->files, NULL, "[FILE...]" },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);

  g_option_context_set_summary (context, "View the RS-232 line between a controller and a display.");
  g_option_context_add_main_entries (context, entries, NULL);
  return g_option_context_parse (context, &argc, &argv, error);
}

static void
on_activate (RsApplication *application, Options *options)
{
  g_auto (GStrv) left_over = rs_unsaved_file_list_left ();

  if (!options->files)
    rs_application_open_window (application);
  for (char **file = options->files; file && *file; file++) {
    RsWindow *window = rs_application_open_window (application);

    g_free (options->source.path);
    options->source.path = g_str_equal (*file, "-") ? g_strdup ("/dev/stdin") : g_strdup (*file);
    if (!rs_window_can_read (window, &options->source))
      continue;
    rs_document_open (rs_window_document (window), &options->source);
    if (options->filter)
      gtk_widget_activate_action (GTK_WIDGET (window), "view.filter", "s", options->filter);
    if (*left_over)
      rs_document_tell (
          rs_window_document (window), RS_SEVERITY_WARNING,
          "An earlier capture was never saved. Close this file (Ctrl+W) to recover or delete it.");
  }
}

/* Nobody can be asked, so ports are put back as they were and an unsaved capture is left to be recovered. */
static gboolean
on_signal (gpointer application)
{
  for (GList *window = gtk_application_get_windows (application); window; window = window->next)
    if (RS_IS_WINDOW (window->data))
      rs_document_close (rs_window_document (window->data));
  g_application_quit (application);
  return G_SOURCE_CONTINUE;
}

int
main (int argc, char **argv)
{
  g_autoptr (RsLibrary) library = NULL;
  g_auto (Options) options = { NULL };
  g_autoptr (GString) skipped = g_string_new (NULL);
  g_autoptr (GError) error = NULL;

  setlocale (LC_ALL, "");
  g_set_prgname ("rsview");
  if (parse_options (&options, argc, argv, &error))
    library = rs_library_new (options.protocol, skipped, &error);
  if (skipped->len)
    g_printerr ("rsview: %s\n", skipped->str);
  if (!library || !check_options (&options, rs_library_protocols (library), &error)) {
    g_printerr ("rsview: %s\n", error->message);
    return EXIT_ERROR;
  }
  if (options.version) {
    g_print ("rsview " RS_VERSION "\n");
    return 0;
  }
  gtk_disable_setlocale ();
  /* Exported numbers must read the same everywhere. */
  setlocale (LC_NUMERIC, "C");
  if (!gtk_init_check ()) {
    g_printerr ("rsview: there is no display to open a window on; in a terminal, use rsdump\n");
    return EXIT_ERROR;
  }

  g_autoptr (RsApplication) application = rs_application_new (library, skipped->str);

  g_signal_connect (application, "activate", G_CALLBACK (on_activate), &options);
  g_unix_signal_add (SIGINT, on_signal, application);
  g_unix_signal_add (SIGTERM, on_signal, application);
  return g_application_run (G_APPLICATION (application), 0, NULL);
}
