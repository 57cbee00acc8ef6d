/* The Send panel sends what it shows: the form, words, bytes, saved commands, repeats and scripts. */
#include "gui/dialogs/question.h"
#include "gui/send/command-form.h"
#include "gui/widgets/choices.h"
#include "tests/gui/driver.h"

#include <unistd.h>

static void
check_form (GtkWidget *send, const char *words, const char *bytes)
{
  g_autofree char *shown = rs_command_form_dup_words (find (send, "form"));

  CHECK_STR (shown ? shown : "none", words);
  CHECK_STR (bytes_in (send), bytes);
}

static void
the_form_follows_a_click_in_the_history (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  fill (send, "search", "power off");
  send_and_await (send, "set power off\nack");
  fill (send, "search", "set volume");
  click (find_text (history, "set power off"), 1);
  AWAIT (g_str_equal (bytes_in (send), "05 01 18 01 1D"));
  check_form (send, "set power power=off", "05 01 18 01 1D");
  click (find_text (find (send, "form"), "set volume"), 1);
  AWAIT (g_str_has_prefix (bytes_in (send), "05 01 44 "));
  CHECK_CONTAINS (text_in (find (send, "hint")), "set volume");
}

static void
the_form_follows_typed_bytes_or_shows_nothing (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send");

  fill (send, "bytes", "05 02 44 4D 0E");
  check_form (send, "set volume volume=77", "05 02 44 4D 0E");
  CHECK_STR (gtk_editable_get_text (find (send, "address")), "2");

  /* A wrong checksum, two frames, and no frame: the form could make none of them. */
  for (const char *const *hex =
           (const char *const[]){ "05 02 44 4D 0F", "04 01 19 1C 04 01 19 1C", "12", NULL };
       *hex; hex++) {
    fill (send, "bytes", *hex);
    check_form (send, "none", *hex);
    CHECK (!gtk_widget_is_sensitive (find (send, "address")), "the address seems to count for %s", *hex);
  }
}

static void
check_round_trip (GtkWidget *send, const RsProtocol *protocol)
{
  GtkListBox *commands = find (send, "form/list");
  GtkListBoxRow *row;

  choose_protocol (find (send, "protocol"), protocol->name);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (commands, i)); i++) {
    gtk_list_box_select_row (commands, row);

    g_autofree char *bytes = g_strdup (bytes_in (send));

    fill (send, "bytes", "");
    fill (send, "bytes", bytes);
    /* Some of Modbus's plain functions are decoded under another name. */
    if (!gtk_list_box_get_selected_row (commands)) {
      CHECK (protocol->modbus != NULL, "%s: the form does not follow %s", protocol->name, bytes);
      continue;
    }
    /* This makes the bytes from the form again. */
    g_signal_emit_by_name (find (send, "form"), "changed");
    CHECK_STR (bytes_in (send), bytes);
  }
}

static void
the_form_takes_back_the_bytes_of_every_command (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-healthy.pcap");

  act (viewer, "view.panel(3)");
  RS_FOR_EACH_PROTOCOL (protocol, rs_document_protocols (viewer->document))
    check_round_trip (find (viewer->window, "send"), protocol);
}

static void
plain_words_make_a_command_and_enter_sends_it (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  /* The simulator starts with the focus in the search. */
  press (viewer, "v");
  type_text ("olume 30");
  press (viewer, "Return");
  AWAIT (shows (history, "set volume 30\nack"));
  check_form (send, "set volume volume=30", "05 01 44 1E 5E");

  /* A search alone says nothing of the value, so Enter leads to it. */
  fill (send, "search", "set volume");
  press (viewer, "Return 4 1 Return");
  AWAIT (shows (history, "set volume 41\nack"));
  CHECK (!shows (history, "set volume 20"), "the first value was sent");

  /* Enter on words that are no longer the command brings them back, and sends nothing. */
  fill (send, "search", "volume 7");
  fill (send, "bytes", "05 01 18 01 1D");
  gtk_widget_grab_focus (find (send, "search"));
  press (viewer, "Return");
  AWAIT (g_str_equal (bytes_in (send), "05 01 44 07 47"));
  CHECK (!shows (history, "power") && !shows (history, "volume 7"), "something unseen was sent");

  fill (send, "search", "set power sideways");
  check_form (send, "none", "");
  CHECK_CONTAINS (text_in (find (send, "hint")), "sideways");
}

static void
a_value_out_of_range_stays_and_asks (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send");

  fill (send, "search", "set volume");
  gtk_editable_set_text (first_control (send), "200");
  /* As when the focus leaves. */
  gtk_spin_button_update (first_control (send));
  check_form (send, "set volume volume=200", "05 01 44 C8 88");
  CHECK_CONTAINS (text_in (find (send, "hint")), "bad-value");
  push (send, "Send");
  push (dialog_of (RS_TYPE_QUESTION), "Cancel");
  CHECK (!shows (find (send, "history"), "volume"), "it was sent all the same");
  push (send, "Send");
  push (dialog_of (RS_TYPE_QUESTION), "Send Anyway");
  AWAIT (shows (find (viewer->window, "frame_list"), "05 01 44 C8 88"));

  gtk_editable_set_text (first_control (send), "300");
  gtk_spin_button_update (first_control (send));
  check_form (send, "set volume volume=300", "");
  CHECK_CONTAINS (text_in (find (send, "hint")), "0 to 100");

  fill (send, "search", "get power");
  fill (send, "address", "999");
  gtk_spin_button_update (find (send, "address"));
  CHECK_STR (gtk_editable_get_text (find (send, "address")), "999");
  CHECK (!gtk_widget_is_sensitive (find (send, "send")), "it would go to another display");
}

#define VIDEO "brightness=11 color=22 contrast=33 sharpness=44 tint=55 black-level=66 gamma=native"

static void
several_values_start_from_the_displays_own (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send");

  fill (send, "search", "set video");
  CHECK (gtk_widget_get_visible (find (send, "unread")), "nothing says that the values are guessed");
  gtk_editable_set_text (first_control (send), "9");
  push (send, "Read Them");
  AWAIT (!gtk_widget_get_visible (find (send, "unread")));
  CHECK_CONTAINS (text_in (find (send, "history")), "get video\nreport video");
  CHECK_CONTAINS (text_in (find (send, "hint")), "set video brightness=9 ");

  fill (send, "search", "set video " VIDEO);
  send_and_await (send, "set video " VIDEO "\nack");
  fill (send, "search", "get video");
  send_and_await (send, "report video " VIDEO);
  fill (send, "search", "set video");
  CHECK_STR (text_in (find (send, "hint")), "set video " VIDEO "\n");

  /* Another display's are not known. */
  fill (send, "address", "2");
  CHECK (gtk_widget_get_visible (find (send, "unread")) && !shows (find (send, "hint"), "=22"),
         "they are carried over");
}

static void
one_value_of_several_is_read_before_it_is_written (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send");

  fill (send, "search", "set video " VIDEO);
  send_and_await (send, "ack");
  fill (send, "search", "contrast 60");
  CHECK_CONTAINS (text_in (find (send, "hint")), "get video, then set it with contrast=60");
  send_and_await (send, "report video " VIDEO);
  AWAIT (shows (
      find (viewer->window, "frame_list"),
      "set video brightness=11 color=22 contrast=60 sharpness=44 tint=55 black-level=66 gamma=native"));
}

static void
a_new_connection_starts_empty (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = connect_to (viewer, "modbus", NULL);

  fill (send, "search", "power off");
  send_and_await (send, "ack");
  rs_document_discard (viewer->document);

  GtkWidget *dialog = open_dialog (viewer, DIRECT);
  int display = plug_into (dialog, "port/entry", "display");

  CHECK_STR (text_of_protocol (find (dialog, "protocol")), "Detect");
  start (viewer, dialog);
  CHECK_STR (text_of_protocol (find (send, "protocol")), "No protocol");
  CHECK_STR (rs_choice_text (find (viewer->window, "live_baud")), "9600");
  check_form (send, "none", "");
  CHECK (!shows (find (send, "history"), "power"), "the history is the last connection's");
  close (display);
}

static void
rate_protocol_and_address_change_on_a_running_connection (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = connect_to (viewer, "modbus", "sim:lg,id=3,baud=19200");
  GtkDropDown *baud = find (viewer->window, "live_baud");

  CHECK_STR (rs_choice_text (baud), "4800");
  choose_protocol (find (send, "protocol"), "lg");
  AWAIT (g_str_equal (rs_choice_text (baud), "9600"));
  rs_choice_select (baud, "19200");
  fill (send, "address", "3");
  send_and_await (send, "get power\nreport power on");
  AWAIT (shows (find (viewer->window, "status_bar"), "LG televisions and signage  ·  19200 baud"));
  CHECK_STR (text_of_protocol (find (send, "protocol")), "lg");
}

static void
a_saved_command_is_a_button_in_the_next_run (void)
{
  g_autoptr (Viewer) first = viewer_on_simulator ();
  GtkWidget *send = find (first->window, "send");

  fill (send, "search", "volume 30");
  g_signal_emit_by_name (find (send, "save"), "clicked");
  fill (send, "bytes", "04 01 45 40");
  g_signal_emit_by_name (find (send, "save"), "clicked");
  g_clear_pointer (&first, viewer_free);

  g_autoptr (Viewer) viewer = viewer_again ();

  send = connect_to (viewer, "sicp", NULL);

  GtkWidget *saved = find (send, "saved");

  push (saved, "set volume 30");
  push (saved, "hex 04 01 45 40");
  AWAIT (shows (find (send, "history"), "get volume\nreport volume 30"));
  click (find_text (saved, "set volume 30"), 3);
  AWAIT (!shows (saved, "set volume"));
  g_signal_emit_by_name (find (send, "save"), "clicked");
  CHECK_STR (text_in (saved), "");
}

static void
a_command_is_repeated_until_it_is_stopped (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  fill (send, "interval", "0");
  push (send, "Repeat Every");
  CHECK_CONTAINS (text_in (find (send, "hint")), "0.1 to 3600");
  fill (send, "interval", "0.1");
  push (send, "Repeat Every");

  /* Other commands go between, and are not the ones repeated. */
  fill (send, "search", "power off");
  push (send, "Send");
  AWAIT (shows (history, "get power\nreport power off") && rs_rows_count (viewer->rows) >= 8);
  act (viewer, "view.filter('command == \"set power off\"')");
  AWAIT (!rs_rows_is_busy (viewer->rows));
  CHECK_INT (rs_rows_count (viewer->rows), 1);
  push (send, "Stop Repeat");
  push (send, "Repeat Every");
  act (viewer, "win.stop");
  CHECK (find_text (send, "Repeat Every") != NULL, "it outlasts its connection");
}

static void
run_script (GtkWidget *send, const char *name, const char *text)
{
  g_autofree char *path = write_scratch (name, text, -1);

  push (send, "Run Script…");
  choose_existing_path (path);
}

static void
a_script_is_checked_run_and_cancelled (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();
  GtkWidget *send = find (viewer->window, "send"), *history = find (send, "history");

  run_script (send, "slip.txt", "set volume 5\nset volme 6\n");
  AWAIT (shows (history, "slip.txt:2: sicp cannot set \"volme\""));
  run_script (send, "reset.txt", "set factory-reset\n");
  AWAIT (dialog_of (RS_TYPE_QUESTION));
  CHECK_CONTAINS (text_in (dialog_of (RS_TYPE_QUESTION)), "reset.txt:1: this resets the display");
  push (dialog_of (RS_TYPE_QUESTION), "Cancel");

  run_script (send, "good.txt", "set volume 30\nget volume\nexpect report volume 30\n");
  AWAIT (shows (history, "Script good.txt\nevery step went well") && rs_rows_count (viewer->rows) >= 4);
  CHECK_INT (rs_rows_count (viewer->rows), 4);
  run_script (send, "bad.txt", "get volume\nexpect report volume 31\n");
  AWAIT (shows (history, "line 2: expected \"report volume 31\""));

  run_script (send, "long.txt", "get power\nwait 3600000\nset power off\n");
  AWAIT (shows (find (send, "jobs"), "of 3 steps"));
  push (send, "Cancel");
  AWAIT (shows (history, "Script long.txt\nstopped before"));
  send_and_await (send, "get power\nreport power on");
}

static void
a_replay_says_what_it_leaves_out (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  g_autofree char *log = write_scratch (
      "one-line.log", "04 01 19 1C\n05 01 19 02 1F\n04 01 19 1C\n05 01 19 02 1F\nDE AD BE EF\n", -1);
  GtkWidget *send = find (viewer->window, "send");

  viewer_open (viewer, log);
  fill (send, "port/entry", "sim:sicp");
  act (viewer, "view.replay-all");
  AWAIT (shows (find (send, "history"), "left out 4 bytes, since nothing tells which side sent them"));
}

/* A file in which the volume is 30, with the Send panel in view. */
static GtkWidget *
send_beside_a_file (Viewer *viewer)
{
  g_autofree char *log = write_scratch ("volume.log", "TX 04 01 45 40\nRX 05 01 45 1E 5F\n", -1);

  viewer_open (viewer, log);
  act (viewer, "view.panel(3)");
  settle (viewer->window);
  return find (viewer->window, "send");
}

static void
another_port_starts_with_no_known_values (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = send_beside_a_file (viewer);

  fill (send, "port/entry", "sim:sicp");
  fill (send, "search", "set video " VIDEO);
  send_and_await (send, "ack");
  fill (send, "search", "set video");
  CHECK_CONTAINS (text_in (find (send, "hint")), VIDEO);
  fill (send, "port/entry", "sim:sicp,seed=2");
  CHECK (gtk_widget_get_visible (find (send, "unread")) && !shows (find (send, "hint"), "=22"),
         "they are carried over");
  fill (send, "port/entry", "sim:sicp");
  CHECK_CONTAINS (text_in (find (send, "hint")), VIDEO);
}

static gboolean
has_link (GtkWidget *widget)
{
  gboolean found = GTK_IS_LABEL (widget) && strstr (gtk_label_get_label (GTK_LABEL (widget)), "<a href");

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    found |= has_link (child);
  return found;
}

static void
the_history_links_only_to_frames_of_the_open_file (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = send_beside_a_file (viewer), *history = find (send, "history");
  int display = plug_into (send, "port/entry", "display");

  fill (send, "search", "get power");
  push (send, "Send");
  g_free (take (display, 4));
  put_hex (display, "05 01 45 1E 5F");
  AWAIT (shows (history, "does not answer #1"));
  CHECK (!has_link (history), "a frame of the send port leads into the file");

  fill (send, "port/entry", "sim:sicp");
  act (viewer, "view.replay-all");
  AWAIT (shows (history, "#1 get volume: recorded"));
  CHECK (has_link (history), "a replayed frame does not lead into the file");
  close (display);
}

UNIT_MAIN (TEST (the_form_follows_a_click_in_the_history),
           TEST (the_form_follows_typed_bytes_or_shows_nothing),
           TEST (the_form_takes_back_the_bytes_of_every_command),
           TEST (plain_words_make_a_command_and_enter_sends_it), TEST (a_value_out_of_range_stays_and_asks),
           TEST (several_values_start_from_the_displays_own),
           TEST (one_value_of_several_is_read_before_it_is_written), TEST (a_new_connection_starts_empty),
           TEST (rate_protocol_and_address_change_on_a_running_connection),
           TEST (a_saved_command_is_a_button_in_the_next_run),
           TEST (a_command_is_repeated_until_it_is_stopped), TEST (a_script_is_checked_run_and_cancelled),
           TEST (a_replay_says_what_it_leaves_out), TEST (another_port_starts_with_no_known_values),
           TEST (the_history_links_only_to_frames_of_the_open_file))
