/* Files in and out: damaged ones, exports, the settings, and text that looks like markup. */
#include "tests/gui/driver.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

/* What the command prints. */
static char *
rsdump (const char *path, const char *format, const char *filter)
{
  const char *argv[] = { g_getenv ("RSDUMP"), path, "-T", format, "-Y", filter, NULL };
  char *output = NULL;

  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &output, NULL, NULL,
                NULL);
  CHECK (output && *output, "rsdump prints nothing for %s", path);
  return output;
}

static void
the_shown_rows_are_exported_as_the_command_prints_them (void)
{
  static const char *const formats[] = { "text", "csv", "json" };
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-line-noise.pcap");
  g_autofree char *sample = sample_path ("sicp-line-noise.pcap");

  act (viewer, "view.filter('dir == rx or severity')");
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autofree char *action = g_strconcat ("win.export::", formats[i], NULL);
    g_autofree char *path = scratch_path (formats[i]);

    export_to (viewer, action, path);

    g_autofree char *exported = contents_of (path),
                    *printed = rsdump (sample, formats[i], "dir == rx or severity");

    CHECK_STR (exported, printed);
  }
}

static void
a_saved_capture_holds_everything_and_the_swap (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-swapped-lines.pcap");
  g_autofree char *sample = sample_path ("modbus-swapped-lines.pcap"), *path = scratch_path ("right.pcap");
  g_autofree char *frames = scratch_path ("frames.pcap");

  act (viewer, "view.swap");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  act (viewer, "view.filter('n == 1')");
  export_to (viewer, "win.export::frames", frames);
  export_to (viewer, "win.export::pcap", path);

  g_autofree char *saved = rsdump (path, "text", "dir == tx"), *one = rsdump (frames, "text", "n");
  g_autofree char *original = rsdump (sample, "text", "dir == rx");
  g_autoptr (GString) expected = g_string_new (original);

  g_string_replace (expected, "  RX  ", "  TX  ", 0);
  CHECK_STR (saved, expected->str);
  CHECK (g_str_has_prefix (saved, one) && strchr (one, '\n')[1] == '\0', "not just the first frame: %s", one);
  CHECK (!gtk_toggle_button_get_active (find (viewer->window, "swap")),
         "the saved file would be swapped twice");
}

static void
the_report_names_the_cause (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-hex-as-text.pcap");
  g_autofree char *path = scratch_path ("report.html");

  export_to (viewer, "win.export::report", path);

  g_autofree char *page = contents_of (path);

  CHECK_CONTAINS (page, "hex digits as text");
  CHECK_CONTAINS (page, "sicp-hex-as-text.pcap");
}

static void
on_refused (GObject *document, GAsyncResult *result, gpointer user_data)
{
  CHECK (!rs_export_finish (result, user_data), "the export went ahead");
}

static void
an_export_never_replaces_the_open_file (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path = write_scratch ("line.log", "TX: 04 01 19 1C\n", -1);
  g_autoptr (GError) error = NULL;

  viewer_open (viewer, path);
  rs_document_export (viewer->document, RS_EXPORT_CSV, path, on_refused, &error);
  AWAIT (error);
  CHECK_CONTAINS (error->message, "it is the capture that is open");

  g_autofree char *contents = contents_of (path);

  CHECK_STR (contents, "TX: 04 01 19 1C\n");
}

static void
a_file_that_cannot_be_read_is_explained (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-healthy.pcap");
  GtkWidget *banner = find (viewer->window, "banner");
  g_autofree char *absent = scratch_path ("absent.pcap"), *folder = scratch_path (NULL);
  g_autofree char *sample = sample_path ("sicp-healthy.pcap"), *whole = contents_of (sample);
  g_autofree char *cut = write_scratch ("cut.pcap", whole, 333);

  viewer_open (viewer, absent);
  CHECK_CONTAINS (text_in (banner), "absent.pcap: ");
  CHECK_STR (rs_document_name (viewer->document), "sicp-healthy.pcap");
  act (viewer, "win.close-capture");
  CHECK (!find_text (viewer->window, "absent.pcap"), "it is among the recent files");
  viewer_open (viewer, folder);
  CHECK_CONTAINS (text_in (banner), "not a file");

  /* One that is cut off is shown as far as it goes. */
  viewer_open (viewer, cut);
  CHECK_CONTAINS (text_in (banner), "cut.pcap: ");
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "get power");
  viewer_open (viewer, sample);
  CHECK_STR (text_in (banner), "");
}

static void
a_notice_stands_above_the_first_file_that_is_opened (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path =
      write_scratch ("notes.log", "Lobby, on Monday\nTX: 04 01 19 1C\nRX: 05 01 19 02 1F\n", -1);

  viewer_open (viewer, path);
  CHECK_CONTAINS (text_in (find (viewer->window, "banner")), "skipped 1 line");
  CHECK_INT (rs_rows_count (viewer->rows), 2);
}

static void
a_dropped_file_is_opened (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path = sample_path ("uart47-healthy.pcap");
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (viewer->window);
  g_auto (GValue) file = G_VALUE_INIT;
  gboolean taken = FALSE;

  g_value_take_object (g_value_init (&file, G_TYPE_FILE), g_file_new_for_path (path));
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_DROP_TARGET (controller))
      g_signal_emit_by_name (controller, "drop", &file, 0.0, 0.0, &taken);
  }
  CHECK (taken, "the drop was refused");
  CHECK_STR (rs_document_name (viewer->document), "uart47-healthy.pcap");
}

static void
append_sicp (GString *log, const char *dir, const char *payload)
{
  guint size = strlen (payload) + 3, checksum = size ^ 1;

  g_string_append_printf (log, "%s: %02X 01", dir, size);
  for (const char *byte = payload; *byte; byte++) {
    g_string_append_printf (log, " %02X", (guchar) *byte);
    checksum ^= (guchar) *byte;
  }
  g_string_append_printf (log, " %02X\n", checksum);
}

static void
text_from_the_wire_or_a_name_is_never_markup (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autoptr (GString) log = g_string_new (NULL);

  /* A version label, and then garbage. */
  append_sicp (log, "TX", "\xA2\x01");
  append_sicp (log, "RX", "\xA2<b>_a&amp;</i>");
  g_string_append (log, "TX: 3C 62 3E 26 FF 1B\n");

  g_autofree char *path = write_scratch ("<b>_x&\xFF.log", log->str, -1),
                  *absent = scratch_path ("<b>&.pcap");

  viewer_open (viewer, path);
  CHECK_STR (gtk_window_get_title (GTK_WINDOW (viewer->window)), "<b>_x&\\xFF.log – rsview");
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "<b>_a&amp;</i>");
  for (guint n = 1; n <= rs_rows_count (viewer->rows); n++) {
    rs_document_select (viewer->document, n);
    gtk_widget_activate_action (viewer->window, "view.panel", "i", n % 3);
    settle (viewer->window);
    check_plain (viewer->window);
  }
  act (viewer, "view.panel(2)");
  CHECK_CONTAINS (text_in (find (viewer->window, "stats")), "<b>_a&amp;</i>");
  act (viewer, "view.filter('<b> == &')");
  check_plain (viewer->window);

  viewer_open (viewer, absent);
  CHECK_CONTAINS (text_in (find (viewer->window, "banner")), "<b>&.pcap");
  check_plain (viewer->window);
  act (viewer, "win.close-capture");
  check_plain (viewer->window);
  click (find_text (viewer->window, "<b>_x&\\xFF.log"), 1);
  AWAIT (rs_rows_count (viewer->rows) > 0);
}

static void
the_layout_and_the_theme_are_remembered (void)
{
  g_autoptr (Viewer) first = viewer_on_sample ("sicp-healthy.pcap");
  g_autofree char *sample = sample_path ("sicp-healthy.pcap");
  gboolean dark = FALSE;

  gtk_paned_set_position (find (first->window, "side_split"), 800);
  act (first, "view.timeline");
  act (first, "app.theme::dark");
  settle (first->window);
  g_clear_pointer (&first, viewer_free);
  gtk_settings_reset_property (gtk_settings_get_default (), "gtk-application-prefer-dark-theme");

  g_autoptr (Viewer) viewer = viewer_again ();

  CHECK (find_text (find (viewer->window, "recent"), "sicp-healthy.pcap") != NULL,
         "the recent file is forgotten");
  viewer_open (viewer, sample);
  g_object_get (gtk_settings_get_default (), "gtk-application-prefer-dark-theme", &dark, NULL);
  CHECK (dark, "the theme is forgotten");
  CHECK_INT (gtk_paned_get_position (find (viewer->window, "side_split")), 800);
  CHECK (!gtk_widget_get_visible (find (viewer->window, "timeline")), "the timeline is back");
  act (viewer, "app.theme::system");
}

/* Runs the viewer once on these settings, and returns what it leaves. */
static char *
settings_after_run (const char *settings, const char *message)
{
  viewer_free (viewer_new ());

  g_autofree char *path = write_scratch ("config/rsdump/rsview.ini", settings, -1);
  g_autofree char *sample = sample_path ("sicp-healthy.pcap");
  Viewer *viewer = viewer_again ();

  CHECK_CONTAINS (text_in (find (viewer->window, "banner")), message);
  viewer_open (viewer, sample);
  CHECK (gtk_widget_get_width (viewer->window) <= 1366 && gtk_widget_get_height (viewer->window) <= 768,
         "the window is larger than the screen");
  viewer_free (viewer);
  return contents_of (path);
}

static void
settings_that_are_newer_odd_or_damaged_do_no_harm (void)
{
  g_autofree char *newer = settings_after_run ("[rsview]\nversion=7\n[window]\nwidth=-3\ntheme=plaid\n["
                                               "layout]\nside-width=30000\ndetails-height=30000\n"
                                               "bytes-width=30000\n[later]\nkey=value\n",
                                               "");
  g_autofree char *fresh = settings_after_run ("not a key file\n", "rsview.ini.damaged");
  g_autofree char *aside_path = scratch_path ("config/rsdump/rsview.ini.damaged"),
                  *aside = contents_of (aside_path);

  CHECK_CONTAINS (newer, "version=7\n");
  CHECK_CONTAINS (newer, "[later]\nkey=value\n");
  CHECK_CONTAINS (fresh, "[rsview]\nversion=1\n");
  CHECK_STR (aside, "not a key file\n");
}

static void
check_refusal (const char *option, const char *value, const char *message)
{
  const char *argv[] = { g_getenv ("RSVIEW"), option, value, NULL };
  g_auto (GStrv) no_display = g_environ_unsetenv (g_get_environ (), "DISPLAY");
  g_autofree char *said = NULL;
  int status = 0;

  g_spawn_sync (NULL, (char **) argv, no_display, G_SPAWN_DEFAULT, NULL, NULL, NULL, &said, &status, NULL);
  CHECK_CONTAINS (said, message);
  CHECK_INT (WEXITSTATUS (status), 2);
}

static void
the_program_says_why_it_cannot_start (void)
{
  check_refusal ("-p", "modbsu", "modbus");
  check_refusal ("-p", "absent.yaml", "absent.yaml: ");
  check_refusal ("-Y", "dir ==", "-Y: column");
  check_refusal ("-b", "-5", "-b takes a number");
  check_refusal (NULL, NULL, "no display");
}

static void
the_program_opens_its_argument_and_ends_on_a_signal (void)
{
  viewer_free (viewer_new ());

  g_autofree char *sample = sample_path ("aabbcc-healthy.pcap"),
                  *settings = scratch_path ("config/rsdump/rsview.ini");

  g_unlink (settings);

  g_autoptr (GSubprocess) program =
      g_subprocess_new (0, NULL, g_getenv ("RSVIEW"), "-Y", "dir == tx", sample, NULL);

  /* A file joins the recent ones once it has been read. */
  AWAIT (g_file_test (settings, G_FILE_TEST_EXISTS));
  g_subprocess_send_signal (program, SIGTERM);
  CHECK (g_subprocess_wait_check (program, NULL, NULL), "it does not end cleanly");

  g_autofree char *contents = contents_of (settings);

  CHECK_CONTAINS (contents, "/aabbcc-healthy.pcap");
}

UNIT_MAIN (TEST (the_shown_rows_are_exported_as_the_command_prints_them),
           TEST (a_saved_capture_holds_everything_and_the_swap), TEST (the_report_names_the_cause),
           TEST (an_export_never_replaces_the_open_file), TEST (a_file_that_cannot_be_read_is_explained),
           TEST (a_notice_stands_above_the_first_file_that_is_opened), TEST (a_dropped_file_is_opened),
           TEST (text_from_the_wire_or_a_name_is_never_markup),
           TEST (the_layout_and_the_theme_are_remembered),
           TEST (settings_that_are_newer_odd_or_damaged_do_no_harm),
           TEST (the_program_says_why_it_cannot_start),
           TEST (the_program_opens_its_argument_and_ends_on_a_signal))
