/* The settings that a released viewer stored must keep their meaning. */
#include "gui/dialogs/capture-dialog.h"
#include "tests/gui/driver.h"

static Viewer *
viewer_with_settings (const char *name)
{
  g_autofree char *path = g_build_filename (g_getenv ("RS_SOURCE_DIR"), "tests", "compat", name, NULL);
  g_autofree char *settings = contents_of (path);

  empty_home ();
  g_free (write_scratch ("config/rsdump/rsview.ini", settings, -1));
  return viewer_again ();
}

static void
settings_of_version_1_still_apply (void)
{
  g_autoptr (Viewer) viewer = viewer_with_settings ("rsview-1.ini");
  gboolean dark = FALSE;
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (viewer->window), &width, &height);
  CHECK_INT (width, 1200);
  CHECK_INT (height, 700);
  g_object_get (gtk_settings_get_default (), "gtk-application-prefer-dark-theme", &dark, NULL);
  CHECK (dark, "the theme is forgotten");
  CHECK_CONTAINS (text_in (find (viewer->window, "recent")), "lobby wall.pcap");
  CHECK_CONTAINS (text_in (find (viewer->window, "recent")), "foyer.log");

  act (viewer, "win.capture");
  start (viewer, dialog_of (RS_TYPE_CAPTURE_DIALOG));
  AWAIT (rs_document_conclusions (viewer->document));
  CHECK_STR (rs_document_name (viewer->document), "sim:lg");
  CHECK_CONTAINS (text_in (find (viewer->window, "status_bar")), "19200 baud 8E1");
  CHECK_INT (rs_document_conclusions (viewer->document)->settings.timeout_ms, 1500);
  CHECK (!gtk_widget_get_visible (find (viewer->window, "timeline")), "the timeline is back");
  AWAIT (shows (find (viewer->window, "send/saved"), "set volume 30\nhex 6B 61 20 30 31 20 66 66 0D"));
}

UNIT_MAIN (TEST (settings_of_version_1_still_apply))
