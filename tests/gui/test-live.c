/* Capturing from ptys, talking to the simulator, replaying, and keeping what was captured. */
#include "gui/dialogs/capture-dialog.h"
#include "gui/dialogs/question.h"
#include "gui/model/live/unsaved-file.h"
#include "gui/widgets/choices.h"
#include "gui/widgets/port-chooser.h"
#include "tests/gui/driver.h"

#include <glib/gstdio.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

/* From the SICP manual. */
#define GET_POWER "04 01 19 1C"
#define POWER_IS_ON "05 01 19 02 1F"

static int
tap_tx (Viewer *viewer)
{
  GtkWidget *dialog = open_dialog (viewer, TAP);
  int fd = plug_into (dialog, "port/entry", "tx");

  start (viewer, dialog);
  return fd;
}

static gboolean
has_input (int fd)
{
  return poll (&(struct pollfd){ fd, POLLIN }, 1, 0) > 0;
}

static void
expect_bytes (int fd, const char *bytes)
{
  g_autofree char *taken = take (fd, strlen (bytes));

  CHECK_STR (taken, bytes);
}

static guint
count_left_over (void)
{
  g_auto (GStrv) paths = rs_unsaved_file_list_left ();

  return g_strv_length (paths);
}

static void
a_tap_is_shown_saved_and_opened_again (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *dialog = open_dialog (viewer, TAP), *list = find (viewer->window, "frame_list");
  int tx = plug_into (dialog, "port/entry", "tx"), rx = plug_into (dialog, "second_port/entry", "rx");
  g_autofree char *path = scratch_path ("lobby.pcap");

  start (viewer, dialog);
  put_hex (tx, GET_POWER);
  AWAIT (shows (list, "get power"));
  put_hex (rx, POWER_IS_ON);
  AWAIT (shows (list, "RX\nsicp\n1\nreport power on\n"));
  CHECK (!has_input (tx) && !has_input (rx), "the tap has sent something");

  push (viewer->window, "Stop");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK (gtk_window_get_title (GTK_WINDOW (viewer->window))[0] == '*', "the title does not say unsaved");

  g_autofree char *before = g_strdup (text_in (list));

  push (viewer->window, "Save");
  choose_path (path);
  AWAIT (!rs_document_is_unsaved (viewer->document));
  CHECK_STR (gtk_window_get_title (GTK_WINDOW (viewer->window)), "lobby.pcap – rsview");
  act (viewer, "win.close-capture");
  CHECK_INT (count_left_over (), 0);
  click (find_text (viewer->window, "lobby.pcap"), 1);
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_STR (text_in (list), before);

  /* The ports are remembered. */
  dialog = open_dialog (viewer, TAP);
  CHECK (g_str_has_suffix (gtk_editable_get_text (find (dialog, "second_port/entry")), "/rx"),
         "RX is forgotten");
  push (dialog, "Cancel");
  close (tx);
  close (rx);
}

static void
a_proxy_forwards_and_is_diagnosed_as_it_runs (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *dialog = open_dialog (viewer, PROXY);
  int controller = plug_into (dialog, "port/entry", "controller");

  fill (dialog, "second_port/entry", "sim:sicp");
  start (viewer, dialog);
  put_hex (controller, GET_POWER);
  expect_bytes (controller, "\x05\x01\x19\x02\x1F");
  for (guint rows = 2; rows < 6; rows = rs_rows_count (viewer->rows)) {
    put (controller, "05 01 44 4D 0D");
    AWAIT (rs_rows_count (viewer->rows) > rows);
  }
  AWAIT (shows (find (viewer->window, "diagnosis"), "hex-as-text"));

  /* Swapping reads again all that was captured, and the capture goes on. */
  act (viewer, "view.swap");
  AWAIT (shows (find (viewer->window, "frame_list"), "RX\nsicp\n1\nget power\n"));
  put_hex (controller, "04 01 45 40");
  AWAIT (shows (find (viewer->window, "frame_list"), "RX\nsicp\n1\nget volume\n"));
  close (controller);
}

static gboolean
is_at_end (GtkAdjustment *offset)
{
  return gtk_adjustment_get_value (offset) > 0 &&
         gtk_adjustment_get_value (offset) + gtk_adjustment_get_page_size (offset) >=
             gtk_adjustment_get_upper (offset) - 1;
}

static void
add_rows (Viewer *viewer, int fd, guint count)
{
  guint total = rs_rows_count (viewer->rows) + count;

  for (guint i = 0; i < count; i++)
    put_hex (fd, GET_POWER);
  AWAIT (rs_rows_count (viewer->rows) == total);
  settle (viewer->window);
}

static void
the_list_follows_the_end_until_the_user_scrolls_up (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkAdjustment *offset = gtk_scrolled_window_get_vadjustment (find (viewer->window, "frame_list/scroller"));
  int tx = tap_tx (viewer);

  add_rows (viewer, tx, 300);
  AWAIT (is_at_end (offset));
  gtk_adjustment_set_value (offset, 420);
  add_rows (viewer, tx, 50);
  CHECK_INT ((int) gtk_adjustment_get_value (offset), 420);
  act (viewer, "view.last");
  AWAIT (is_at_end (offset));
  add_rows (viewer, tx, 50);
  AWAIT (is_at_end (offset));
  close (tx);
}

static void
an_unplugged_port_is_told_and_taken_again (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path = scratch_path ("tx");
  GtkWidget *banner = find (viewer->window, "banner");

  close (tap_tx (viewer));
  AWAIT (shows (find (viewer->window, "frame_list"), "data-lost") && shows (banner, path));

  g_autofree char *loss = g_strdup (text_in (banner));

  g_unlink (path);

  int tx = plug_in (path);

  AWAIT (!shows (banner, loss));
  add_rows (viewer, tx, 1);
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "get power");
  close (tx);
}

static void
the_simulator_takes_a_fault_and_a_timeout (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *dialog = open_dialog (viewer, SIMULATOR);

  choose_protocol (find (dialog, "protocol"), "modbus");
  CHECK_STR (rs_choice_text (find (dialog, "baud")), "4800");
  rs_choice_select (find (dialog, "fault"), "silent");
  gtk_spin_button_set_value (find (dialog, "timeout"), 70);
  start (viewer, dialog);
  AWAIT (
      g_str_equal (gtk_editable_get_text (find (viewer->window, "send/bytes")), "01 03 00 01 00 01 D5 CA"));
  push (find (viewer->window, "send"), "Send");
  AWAIT (rs_rows_count (viewer->rows) == 2);
  act (viewer, "view.last");
  CHECK_CONTAINS (text_in (find (viewer->window, "field_tree")), "#1 was not answered within 70 ms");
}

static void
a_port_that_cannot_be_opened_is_explained (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-healthy.pcap");
  GtkWidget *dialog = open_dialog (viewer, ONE_LINE);
  g_autofree char *path = scratch_path ("absent");

  push (dialog, "Start");
  CHECK_STR (text_in (find (dialog, "problem")), "Choose a port.\n");
  fill (dialog, "port/entry", path);
  push (dialog, "Start");
  CHECK_CONTAINS (text_in (find (dialog, "problem")), path);
  push (dialog, "Cancel");
  CHECK_STR (rs_document_name (viewer->document), "sicp-healthy.pcap");
  CHECK_INT (count_left_over (), 0);
}

static void
a_refused_connection_is_explained (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *dialog = open_dialog (viewer, DIRECT);
  g_autoptr (GSocket) deaf = g_socket_new (G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
  g_autoptr (GSocketAddress) any = g_inet_socket_address_new_from_string ("127.0.0.1", 0);

  /* Bound and not listening: the port is this test's, and refuses. */
  g_socket_bind (deaf, any, FALSE, NULL);

  g_autoptr (GSocketAddress) address = g_socket_get_local_address (deaf, NULL);
  g_autofree char *port =
      g_strdup_printf ("tcp:127.0.0.1:%u", g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (address)));

  fill (dialog, "port/entry", port);
  push (dialog, "Start");
  AWAIT (shows (find (viewer->window, "banner"), "refused"));
  CHECK_INT (rs_document_state (viewer->document), RS_DOCUMENT_EMPTY);
  CHECK_INT (count_left_over (), 0);
}

static void
the_list_of_ports_follows_plugging (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *dialog = open_dialog (viewer, TAP), *chooser = find (dialog, "port");
  g_autofree char *root = scratch_path (NULL), *dev = scratch_path ("dev"),
                  *node = scratch_path ("dev/ttyUSB7");
  g_autofree char *device = scratch_path ("sys/class/tty/ttyUSB7/device");

  g_mkdir (dev, 0700);
  rs_port_chooser_set_root (RS_PORT_CHOOSER (chooser), root);
  settle (dialog);
  gtk_menu_button_popup (find (chooser, "button"));
  CHECK_CONTAINS (text_in (chooser), "No serial port found");
  g_mkdir_with_parents (device, 0700);
  g_file_set_contents (node, "", 0, NULL);
  AWAIT (find_text (chooser, "/dev/ttyUSB7"));
  g_signal_emit_by_name (find (chooser, "list"), "row-activated",
                         gtk_list_box_get_row_at_index (find (chooser, "list"), 0));
  CHECK_STR (gtk_editable_get_text (find (chooser, "entry")), "/dev/ttyUSB7");
  push (dialog, "Cancel");
}

static void
closing_an_unsaved_capture_asks_first (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path = scratch_path ("kept.pcap"), *nowhere = scratch_path ("gone/kept.pcap");
  int tx = tap_tx (viewer);

  add_rows (viewer, tx, 3);
  gtk_window_close (GTK_WINDOW (viewer->window));
  push (dialog_of (RS_TYPE_QUESTION), "Cancel");
  CHECK_INT (rs_document_state (viewer->document), RS_DOCUMENT_RUNNING);

  act (viewer, "win.close-capture");
  push (dialog_of (RS_TYPE_QUESTION), "Save…");
  choose_path (path);
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_EMPTY);
  viewer_open (viewer, path);
  CHECK_INT (rs_rows_count (viewer->rows), 3);
  close (tx);

  tx = tap_tx (viewer);
  add_rows (viewer, tx, 1);
  rs_document_stop (viewer->document);
  rs_document_export (viewer->document, RS_EXPORT_CAPTURE, nowhere, NULL, NULL);
  AWAIT (!rs_document_is_writing (viewer->document));
  act (viewer, "win.close-capture");
  push (dialog_of (RS_TYPE_QUESTION), "Discard");
  CHECK_INT (rs_document_state (viewer->document), RS_DOCUMENT_EMPTY);
  CHECK_INT (count_left_over (), 0);
  close (tx);
}

static void
a_capture_left_by_a_crash_is_offered (void)
{
  g_autoptr (Viewer) first = viewer_new ();
  int tx = tap_tx (first);

  add_rows (first, tx, 5);
  CHECK_INT (count_left_over (), 0);

  /* What a kill would leave: the file as it is on disk now, with no lock. */
  g_autoptr (GFile) spool = g_file_new_for_path (rs_document_source (first->document)->path);
  g_autofree char *path = scratch_path ("state/rsdump/unsaved/left.pcap");
  g_autoptr (GFile) left = g_file_new_for_path (path);

  g_file_copy (spool, left, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL);
  g_clear_pointer (&first, viewer_free);
  close (tx);

  g_autoptr (Viewer) viewer = viewer_again ();

  CHECK_CONTAINS (text_in (viewer->window), "was never saved");
  push (viewer->window, "Recover");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_INT (rs_rows_count (viewer->rows), 5);
  CHECK (rs_document_is_unsaved (viewer->document), "it counts as saved");

  rs_document_close (viewer->document);
  push (viewer->window, "Delete");
  push (dialog_of (RS_TYPE_QUESTION), "Delete");
  CHECK_INT (count_left_over (), 0);
}

static void
a_full_disk_is_reported_and_what_was_written_can_be_saved (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *path = scratch_path ("part.pcap");
  int tx = tap_tx (viewer);
  struct rlimit usual;
  GStatBuf spool;

  add_rows (viewer, tx, 2);
  g_stat (rs_document_source (viewer->document)->path, &spool);
  getrlimit (RLIMIT_FSIZE, &usual);
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ spool.st_size + 10, usual.rlim_max });
  put_hex (tx, GET_POWER);

  /* Not by the main loop, whose drawing needs files too. */
  for (off_t before = spool.st_size; spool.st_size == before; g_thread_yield ())
    g_stat (rs_document_source (viewer->document)->path, &spool);
  rs_document_stop (viewer->document);
  setrlimit (RLIMIT_FSIZE, &usual);

  AWAIT (shows (find (viewer->window, "banner"), "cannot save the capture"));
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  act (viewer, "win.export::pcap");
  choose_path (path);
  AWAIT (!rs_document_is_unsaved (viewer->document));
  viewer_open (viewer, path);
  CHECK_INT (rs_rows_count (viewer->rows), 2);
  close (tx);
}

static void
the_simulator_answers_a_command_from_the_form (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  choose_command (viewer, "get temp", "get temperature");
  choose_command (viewer, "set video", "sharpness=");
  settle (viewer->window);
  choose_command (viewer, "set volume", "set volume");
  gtk_spin_button_set_value (GTK_SPIN_BUTTON (gtk_grid_get_child_at (find (send, "fields"), 1, 0)), 30);
  CHECK_STR (gtk_editable_get_text (find (send, "bytes")), "05 01 44 1E 5E");

  /* Typed, and not yet confirmed. */
  gtk_editable_set_text (GTK_EDITABLE (gtk_grid_get_child_at (find (send, "fields"), 1, 0)), "77");
  fill (send, "address", "2");
  CHECK_STR (gtk_editable_get_text (find (send, "bytes")), "05 02 44 4D 0E");
  fill (send, "address", "1");
  CHECK_STR (gtk_editable_get_text (find (send, "bytes")), "05 01 44 4D 0D");
  click (find_text (find (send, "send"), "Send"), 1);
  AWAIT (shows (history, "set volume 77\nack, after"));

  fill (send, "bytes", "\\x04\\x01\\x45\\x40");
  push (send, "Send");
  AWAIT (shows (history, "get volume\nreport volume 77"));
  AWAIT (shows (find (viewer->window, "frame_list"), "RX\nsicp\n1\nreport volume 77\n"));

  fill (send, "bytes", "04 0x");
  CHECK_CONTAINS (text_in (find (send, "hint")), "column");
  CHECK (!gtk_widget_is_sensitive (find (send, "send")), "what is no bytes can be sent");
}

static void
a_reset_asks_first (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  choose_command (viewer, "factory", "set factory-reset");
  push (send, "Send");
  push (dialog_of (RS_TYPE_QUESTION), "Cancel");
  CHECK (!shows (history, "reset"), "it was sent all the same");
  push (send, "Send");
  push (dialog_of (RS_TYPE_QUESTION), "Reset");
  AWAIT (shows (history, "set factory-reset\nack"));

  AWAIT (rs_rows_count (viewer->rows) >= 2);
  push (send, "Replay All");
  AWAIT (dialog_of (RS_TYPE_QUESTION));
  CHECK_CONTAINS (text_in (dialog_of (RS_TYPE_QUESTION)), "Frame #1 wipes");
  push (dialog_of (RS_TYPE_QUESTION), "Cancel");
  CHECK (!shows (history, "Replay"), "it was replayed all the same");
}

static void
a_row_is_sent_again_or_corrected (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-checksum.pcap");
  GtkWidget *send = find (viewer->window, "send");

  act (viewer, "view.send-again");
  CHECK_CONTAINS (text_in (find (send, "hint")), "Choose the port");

  int display = plug_into (send, "port/entry", "display");

  act (viewer, "view.send-again");
  expect_bytes (display, "\x04\x01\x19\x1E");
  AWAIT (shows (find (send, "history"), "no answer came"));
  act (viewer, "view.send-corrected");
  expect_bytes (display, "\x04\x01\x19\x1C");
  close (display);
}

static void
a_tap_sends_only_on_a_port_that_the_user_picks (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = find (viewer->window, "send");

  fill (send, "port/entry", "sim:sicp");

  int tx = tap_tx (viewer);

  add_rows (viewer, tx, 1);
  act (viewer, "view.first");
  act (viewer, "view.send-again");
  CHECK_CONTAINS (text_in (find (send, "hint")), "only listens");
  fill (send, "port/entry", "sim:sicp");
  push (send, "Send");
  AWAIT (shows (find (send, "history"), "report power on"));
  CHECK (!has_input (tx), "the tap has sent something");
  close (tx);
}

static void
a_selection_is_replayed_and_a_replay_is_cancelled (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-checksum.pcap");
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");
  GtkSelectionModel *rows = gtk_column_view_get_model (find (viewer->window, "frame_list/view"));
  int display = plug_into (send, "port/entry", "display");
  g_autofree char *long_capture = sample_path ("sicp-line-noise.pcap");

  CHECK_STR (rs_choice_text (find (send, "speed")), "1×");
  rs_choice_select (find (send, "speed"), "10×");
  gtk_selection_model_select_range (rows, 2, 3, TRUE);
  act (viewer, "view.replay-selection");
  expect_bytes (display, "\x05\x01\x44\x4D\x97\x04\x01\x45\x4A");
  AWAIT (shows (history, "sent 2 of 2; compared the replies to 2, and 0 differ"));

  viewer_open (viewer, long_capture);
  rs_choice_select (find (send, "speed"), "0.5×");
  act (viewer, "view.replay-all");
  AWAIT (has_input (display) && shows (find (send, "jobs"), "sent "));
  push (send, "Cancel");
  AWAIT (shows (history, "stopped after "));
  CHECK (find_text (send, "Replay All") != NULL, "the buttons are not back");
  close (display);
}

static void
a_replay_lists_the_replies_that_differ (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = find (viewer->window, "send");
  g_autofree char *sample = sample_path ("sicp-silent-display.pcap");

  viewer_open (viewer, sample);
  fill (send, "port/entry", "sim:sicp");
  act (viewer, "view.go-to(uint32 2)");
  act (viewer, "view.replay-selection");
  AWAIT (shows (find (send, "hint"), "select one or more TX frames"));
  act (viewer, "view.first");
  act (viewer, "view.replay-selection");
  AWAIT (shows (find (send, "history"), "sent 1 of 1"));
  CHECK_CONTAINS (text_in (find (send, "history")), "#1 get power: recorded no reply, now report power on");
}

UNIT_MAIN (TEST (a_tap_is_shown_saved_and_opened_again), TEST (a_proxy_forwards_and_is_diagnosed_as_it_runs),
           TEST (the_list_follows_the_end_until_the_user_scrolls_up),
           TEST (an_unplugged_port_is_told_and_taken_again), TEST (the_simulator_takes_a_fault_and_a_timeout),
           TEST (a_port_that_cannot_be_opened_is_explained), TEST (a_refused_connection_is_explained),
           TEST (the_list_of_ports_follows_plugging), TEST (closing_an_unsaved_capture_asks_first),
           TEST (a_capture_left_by_a_crash_is_offered),
           TEST (a_full_disk_is_reported_and_what_was_written_can_be_saved),
           TEST (the_simulator_answers_a_command_from_the_form), TEST (a_reset_asks_first),
           TEST (a_row_is_sent_again_or_corrected), TEST (a_tap_sends_only_on_a_port_that_the_user_picks),
           TEST (a_selection_is_replayed_and_a_replay_is_cancelled),
           TEST (a_replay_lists_the_replies_that_differ))
