/* Prints the viewer's figures for one capture, as a Markdown table:
 *
 *   tests/gui/headless build/tests/gui/bench-viewer CAPTURE
 */
#include "gui/window/application.h"

#include <sys/resource.h>

#define EXIT_ERROR 2

static const char *const filters[] = {
  "dir == rx",
  "command contains \"power\" or bytes contains 00:06",
  "volume > 50 or latency_ms > 60",
};

typedef struct {
  GtkWidget *window;
  RsDocument *document;
  RsRows *rows;
  gboolean painted;
  gint64 stall_us;
} Bench;

/* One turn of the main loop, of which only the work counts as a stall, and not the wait for it. */
static void
turn (Bench *bench)
{
  gint64 start_us = g_get_monotonic_time ();

  if (g_main_context_iteration (NULL, FALSE))
    bench->stall_us = MAX (bench->stall_us, g_get_monotonic_time () - start_us);
  else
    g_usleep (G_TIME_SPAN_MILLISECOND / 2);
}

static void
on_painted (Bench *bench)
{
  bench->painted = TRUE;
}

static void
await_paint (Bench *bench)
{
  bench->painted = FALSE;
  gtk_widget_queue_draw (bench->window);
  while (!bench->painted)
    turn (bench);
}

static void
print_time (const char *what, const char *detail, gint64 since_us)
{
  g_print ("| %s%s%s%s | %.2f s |\n", what, *detail ? " `" : "", detail, *detail ? "`" : "",
           (double) (g_get_monotonic_time () - since_us) / G_TIME_SPAN_SECOND);
}

static void
print_stall (Bench *bench, const char *when)
{
  g_print ("| Longest stall of the window %s | %d ms |\n", when,
           (int) (bench->stall_us / G_TIME_SPAN_MILLISECOND));
  bench->stall_us = 0;
}

static gboolean
time_loading (Bench *bench, const char *path)
{
  gint64 start_us = g_get_monotonic_time ();

  bench->stall_us = 0;
  gtk_widget_activate_action (bench->window, "win.open-path", "^ay", path);
  while (!rs_rows_count (bench->rows) && rs_document_state (bench->document) == RS_DOCUMENT_LOADING)
    turn (bench);
  if (!rs_rows_count (bench->rows))
    return FALSE;
  await_paint (bench);
  print_time ("First rows drawn, from opening the file", "", start_us);
  while (rs_document_state (bench->document) == RS_DOCUMENT_LOADING)
    turn (bench);
  await_paint (bench);

  g_autofree char *what = g_strdup_printf ("All %u rows loaded and diagnosed", rs_rows_count (bench->rows));

  print_time (what, "", start_us);
  print_stall (bench, "while loading");
  return TRUE;
}

static void
time_action (Bench *bench, const char *what, const char *action, const char *filter)
{
  gint64 start_us = g_get_monotonic_time ();

  gtk_widget_activate_action (bench->window, action, filter ? "s" : NULL, filter);
  bench->stall_us = MAX (bench->stall_us, g_get_monotonic_time () - start_us);
  while (rs_rows_is_busy (bench->rows))
    turn (bench);
  await_paint (bench);
  print_time (what, filter ? filter : "", start_us);
}

int
main (int argc, char **argv)
{
  gint64 start_us = g_get_monotonic_time ();
  g_autoptr (GString) skipped = g_string_new (NULL);
  g_autoptr (RsLibrary) library = rs_library_new (NULL, skipped, NULL);
  g_autoptr (RsApplication) application = rs_application_new (library, "");
  struct rusage usage;

  if (argc != 2 || !g_application_register (G_APPLICATION (application), NULL, NULL)) {
    g_printerr ("usage: bench-viewer CAPTURE\n");
    return EXIT_ERROR;
  }

  RsWindow *window = rs_application_open_window (application);
  Bench bench = { GTK_WIDGET (window), rs_window_document (window),
                  rs_document_rows (rs_window_document (window)) };

  g_signal_connect_swapped (gtk_widget_get_frame_clock (bench.window), "after-paint", G_CALLBACK (on_painted),
                            &bench);
  await_paint (&bench);
  g_print ("| Viewer | Measured |\n|---|---|\n");
  print_time ("Start page drawn, from starting the program", "", start_us);
  if (!time_loading (&bench, argv[1])) {
    g_printerr ("bench-viewer: %s has no rows to show; see what rsdump says of it\n", argv[1]);
    return EXIT_ERROR;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (filters); i++)
    time_action (&bench, "Filter", "view.filter", filters[i]);
  time_action (&bench, "Filter cleared", "view.filter", "");
  print_stall (&bench, "while filtering");
  time_action (&bench, "Jump to the last row", "view.last", NULL);
  getrusage (RUSAGE_SELF, &usage);
  g_print ("| Peak memory | %ld MiB |\n", usage.ru_maxrss / 1024);
  gtk_window_close (GTK_WINDOW (window));
  return 0;
}
