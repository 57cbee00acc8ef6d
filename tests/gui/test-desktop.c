/* Under a window manager, on a screen of 1024 by 600: the keyboard, and what fits. */
#include "gui/dialogs/capture-dialog.h"
#include "gui/dialogs/find-dialog.h"
#include "tests/gui/driver.h"

static Viewer *
active_viewer_on (const char *sample)
{
  Viewer *viewer = viewer_on_sample (sample);

  AWAIT (gtk_window_is_active (GTK_WINDOW (viewer->window)));
  return viewer;
}

static gboolean
has_focus_in (Viewer *viewer, const char *id)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (viewer->window));

  return focus && gtk_widget_get_mapped (focus) &&
         gtk_widget_get_native (focus) == GTK_NATIVE (viewer->window) &&
         gtk_widget_is_ancestor (focus, find (viewer->window, id));
}

static void
choose_in_submenu (Viewer *viewer, const char *submenu, const char *item)
{
  AWAIT (find_text (viewer->window, submenu));
  settle (gtk_widget_get_native (find_text (viewer->window, submenu)));
  gtk_widget_activate (gtk_widget_get_parent (find_text (viewer->window, submenu)));
  AWAIT (find_text (viewer->window, item) && gtk_widget_get_mapped (find_text (viewer->window, item)));
  gtk_widget_grab_focus (gtk_widget_get_parent (find_text (viewer->window, item)));
  press (viewer, "Return");
  AWAIT (!find_text (viewer->window, item));
}

static void
the_keyboard_works_after_a_choice_in_a_submenu (void)
{
  g_autoptr (Viewer) viewer = active_viewer_on ("modbus-hasty.pcap");

  AWAIT (has_focus_in (viewer, "frame_list"));
  press (viewer, "shift+F10");
  choose_in_submenu (viewer, "Copy As", "AMX String");
  press (viewer, "Down");
  AWAIT (rs_document_selected (viewer->document) == 8);

  press (viewer, "F10");
  choose_in_submenu (viewer, "View", "Light Theme");
  press (viewer, "ctrl+End");
  AWAIT (rs_document_selected (viewer->document) == 16);
}

static void
down_goes_on_from_the_frame_that_was_gone_to (void)
{
  g_autoptr (Viewer) viewer = active_viewer_on ("sicp-line-noise.pcap");

  act (viewer, "view.go-to(uint32 3)");
  AWAIT (has_focus_in (viewer, "frame_list"));
  press (viewer, "ctrl+g 7 1 Return");
  AWAIT (rs_document_selected (viewer->document) == 71 && has_focus_in (viewer, "frame_list"));
  press (viewer, "Down");
  AWAIT (rs_document_selected (viewer->document) != 71);
  CHECK_INT (rs_document_selected (viewer->document), 72);
}

static void
check_within (GtkWidget *widget, GtkWidget *outer, const char *what)
{
  graphene_rect_t bounds;

  CHECK (widget && gtk_widget_compute_bounds (widget, outer, &bounds) &&
             bounds.origin.x + bounds.size.width <= (float) gtk_widget_get_width (outer) &&
             bounds.origin.y + bounds.size.height <= (float) gtk_widget_get_height (outer),
         "%s is out of sight", what);
}

static void
check_fits (GtkWidget *window)
{
  settle (window);
  CHECK (gtk_widget_get_width (window) <= 1024 && gtk_widget_get_height (window) <= 600, "%s takes %d×%d",
         G_OBJECT_TYPE_NAME (window), gtk_widget_get_width (window), gtk_widget_get_height (window));
}

static void
findings_bytes_and_the_dialogs_fit_the_screen (void)
{
  g_autoptr (Viewer) viewer = active_viewer_on ("sicp-wrong-checksum.pcap");
  GtkWidget *list = find (viewer->window, "frame_list");

  AWAIT (!find_text (list, "Protocol"));
  check_fits (viewer->window);
  check_within (find_text (list, "bad-checksum"), list, "a finding");
  check_within (find_text (list, "04 01 19 1E"), list, "a frame");

  /* With room again, the columns come back. */
  act (viewer, "view.side-panel");
  AWAIT (find_text (list, "Protocol") && find_text (list, "sicp"));

  for (int mode = TAP; mode <= SIMULATOR; mode++) {
    GtkWidget *dialog = open_dialog (viewer, mode);

    check_fits (dialog);
    push (dialog, "Cancel");
  }
}

static void
the_simulator_is_ready_for_typing (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send");

  AWAIT (gtk_window_is_active (GTK_WINDOW (viewer->window)) && has_focus_in (viewer, "send"));
  type_text ("power off");
  press (viewer, "Return");
  AWAIT (shows (find (send, "history"), "set power off\nack"));
  check_fits (viewer->window);
  check_within (find_text (send, "set power off"), viewer->window, "the command");
}

UNIT_MAIN (TEST (the_keyboard_works_after_a_choice_in_a_submenu),
           TEST (down_goes_on_from_the_frame_that_was_gone_to),
           TEST (findings_bytes_and_the_dialogs_fit_the_screen), TEST (the_simulator_is_ready_for_typing))
