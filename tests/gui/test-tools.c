/* What leads on from a diagnosis: paste, Find the Display, the buttons of a fix, compare, learn, the manual.
 */
#include "gui/dialogs/capture-dialog.h"
#include "gui/dialogs/compare-window.h"
#include "gui/dialogs/find-dialog.h"
#include "gui/dialogs/manual-window.h"
#include "gui/dialogs/question.h"
#include "gui/dialogs/reading-dialog.h"
#include "gui/model/live/unsaved-file.h"
#include "gui/widgets/choices.h"
#include "tests/gui/driver.h"

#include <unistd.h>

static void
paste (Viewer *viewer, const char *text)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (viewer->window), text);
  press (viewer, "ctrl+v");
}

static void
the_clipboard_is_decoded_on_any_page (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *list = find (viewer->window, "frame_list"), *banner = find (viewer->window, "banner");

  paste (viewer, "0x05,0x01,0x44,0x4D,0x0D");
  AWAIT (shows (list, "set volume 77"));
  CHECK_STR (gtk_window_get_title (GTK_WINDOW (viewer->window)), "Pasted text – rsview");
  paste (viewer, "ka 01 01");
  AWAIT (shows (list, "lg\n1\nset power on") && shows (banner, "Pasted text: read as plain text"));
  paste (viewer, "12:00:01.100 TX: 04 01 19 1C\n12:00:01.140 RX: 05 01 19 02 1F\n");
  AWAIT (shows (list, "report power on\n40.0 ms"));

  paste (viewer, "Dear installer");
  AWAIT (shows (banner, "The clipboard holds no bytes"));
  CHECK_INT (rs_rows_count (viewer->rows), 2);

  /* An entry keeps its own Ctrl+V. */
  act (viewer, "view.focus-filter");
  paste (viewer, "04 01");
  AWAIT (g_str_equal (gtk_editable_get_text (find (viewer->window, "filter_bar/entry")), "04 01"));
  CHECK_INT (rs_rows_count (viewer->rows), 2);

  act (viewer, "win.close-capture");

  g_auto (GStrv) left = rs_unsaved_file_list_left ();

  CHECK (!*left && !dialog_of (RS_TYPE_QUESTION), "pasted text counts as an unsaved capture");
}

static void
pasting_over_an_unsaved_capture_asks_first (void)
{
  g_autoptr (Viewer) viewer = viewer_on_simulator ();

  send_and_await (find (viewer->window, "send"), "report power");
  AWAIT (rs_rows_count (viewer->rows));
  gdk_clipboard_set_text (gtk_widget_get_clipboard (viewer->window), "04 01 45 40");
  act (viewer, "win.paste");
  AWAIT (dialog_of (RS_TYPE_QUESTION));
  push (dialog_of (RS_TYPE_QUESTION), "Discard");
  AWAIT (shows (find (viewer->window, "frame_list"), "get volume"));
}

static void
a_file_that_is_no_capture_leaves_the_open_one_and_can_be_read_as_raw (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-healthy.pcap");
  g_autofree char *path = write_scratch ("dump.bin", "\x81\x00\xFE\x93\x00\x02\x99\xF0", 8);
  GtkWidget *banner = find (viewer->window, "banner");

  viewer_open (viewer, path);
  CHECK_CONTAINS (text_in (banner), "choose the format raw under Read As");
  CHECK_STR (rs_document_name (viewer->document), "sicp-healthy.pcap");
  CHECK_INT (rs_rows_count (viewer->rows), 20);
  push (banner, "Read As…");

  GtkWidget *dialog = dialog_of (RS_TYPE_READING_DIALOG);

  push (dialog, "Read");
  CHECK_CONTAINS (text_in (find (dialog, "problem")), "not a capture");
  rs_choice_select (find (dialog, "format"), "raw");
  fill (dialog, "baud", "2400");
  push (dialog, "Read");
  AWAIT (shows (find (viewer->window, "frame_list"), "81 00 FE 93") &&
         shows (find (viewer->window, "status_bar"), "2400 baud"));
}

/* A search waits out the timeout at each miss, so that cannot be endless. */
static Viewer *
viewer_for_searching (void)
{
  empty_home ();
  g_free (write_scratch ("config/rsdump/rsview.ini", "[capture]\nreply-timeout-ms=1500\n", -1));
  return viewer_again ();
}

static void
find_the_display_ends_connected (void)
{
  g_autoptr (Viewer) viewer = viewer_for_searching ();
  GtkWidget *send = find (viewer->window, "send");

  push (viewer->window, "Find the display");

  GtkWidget *dialog = dialog_of (RS_TYPE_FIND_DIALOG);

  push (dialog, "Find");
  CHECK_CONTAINS (text_in (dialog), "Choose a port.");
  fill (dialog, "port/entry", "sim:sicp,id=3,baud=19200");
  choose_protocol (find (dialog, "protocol"), "sicp");
  fill (dialog, "addresses", "3");
  push (dialog, "Find");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_RUNNING);
  CHECK_CONTAINS (text_in (find (viewer->window, "banner")), "Found sicp at 19200 baud, address 3.");
  CHECK_STR (bytes_in (send), "04 03 19 1E");
  send_and_await (send, "report power on");
  AWAIT (rs_rows_count (viewer->rows) >= 2);
  CHECK_INT (rs_rows_count (viewer->rows), 2);
}

static void
a_search_can_be_stopped_and_says_why_it_found_nothing (void)
{
  g_autoptr (Viewer) viewer = viewer_for_searching ();

  act (viewer, "win.find");

  GtkWidget *dialog = dialog_of (RS_TYPE_FIND_DIALOG);

  fill (dialog, "port/entry", "sim:pjlink,fault=silent");
  push (dialog, "Find");
  AWAIT (shows (find (dialog, "progress"), " baud"));
  push (dialog, "Stop");
  AWAIT (shows (dialog, "with no display found"));
  fill (dialog, "port/entry", "sim:sicp,fault=silent");
  choose_protocol (find (dialog, "protocol"), "modbus-tcp");
  push (dialog, "Find");
  AWAIT (shows (dialog, "or enter the addresses 1-16"));
  push (dialog, "Find");
  push (dialog, "Cancel");
  CHECK_INT (rs_document_state (viewer->document), RS_DOCUMENT_EMPTY);
}

static void
the_other_dialects_are_a_button (void)
{
  g_autoptr (Viewer) viewer = viewer_for_searching ();
  GtkWidget *send = connect_to (viewer, "sicp", "sim:sicp-group");

  send_and_await (send, "no answer came");
  act (viewer, "view.panel(0)");
  push (find (viewer->window, "diagnosis"), "Try the Other Dialects…");
  push (dialog_of (RS_TYPE_QUESTION), "Discard");

  /* The port, the protocol and the address are filled in. */
  push (dialog_of (RS_TYPE_FIND_DIALOG), "Find");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_RUNNING);
  CHECK_STR (text_of_protocol (find (send, "protocol")), "sicp-group");
  send_and_await (send, "report power on");
}

static void
other_fixes_are_buttons (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-baud.pcap");
  GtkWidget *diagnosis = find (viewer->window, "diagnosis"), *dialog;
  g_autofree char *silent = sample_path ("sicp-wrong-address.pcap");
  g_autofree char *one_side = write_scratch ("tx.log", "TX: 04 01 19 1C\nTX: 04 01 45 40\n", -1);

  push (diagnosis, "Capture at 19200 Baud");
  dialog = dialog_of (RS_TYPE_CAPTURE_DIALOG);
  CHECK_STR (rs_choice_text (find (dialog, "baud")), "19200");
  push (dialog, "Cancel");

  viewer_open (viewer, silent);
  push (diagnosis, "Try Addresses 1 to 32…");
  dialog = dialog_of (RS_TYPE_FIND_DIALOG);
  CHECK_STR (gtk_editable_get_text (find (dialog, "addresses")), "1-32");
  CHECK_STR (text_of_protocol (find (dialog, "protocol")), "sicp");
  push (dialog, "Cancel");

  viewer_open (viewer, one_side);
  push (diagnosis, "The Display Gave No Answer");
  AWAIT (shows (diagnosis, "silent-display"));
  CHECK (!shows (diagnosis, "rsdump "), "a step is a command line: %s", text_in (diagnosis));
}

static void
the_window_can_be_the_display_for_a_silent_controller (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *dialog = open_dialog (viewer, TAP);
  int tx = plug_into (dialog, "port/entry", "tx");

  start (viewer, dialog);
  act (viewer, "win.stop");
  push (find (viewer->window, "diagnosis"), "Be the Display…");
  dialog = dialog_of (RS_TYPE_CAPTURE_DIALOG);

  int controller = plug_into (dialog, "port/entry", "controller");

  start (viewer, dialog);
  put_hex (controller, "04 01 19 1C");
  AWAIT (shows (find (viewer->window, "frame_list"), "report power on"));
  close (controller);
  close (tx);
}

static gboolean
note_mark (PangoAttribute *attribute, gpointer marks)
{
  if (attribute->klass->type == PANGO_ATTR_UNDERLINE)
    g_string_append_printf (marks, "%u ", attribute->start_index / 3);
  return FALSE;
}

static void
two_captures_are_compared_side_by_side (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-checksum.pcap");
  g_autofree char *good = write_scratch ("<b>tool.log", "TX: 05 01 44 4D 0D\nRX: 05 01 00 06 02\n", -1);
  g_autoptr (GString) marks = g_string_new (NULL);

  gtk_widget_activate_action (viewer->window, "win.compare", NULL);
  choose_existing_path (good);
  AWAIT (dialog_of (RS_TYPE_COMPARE_WINDOW));

  GtkWidget *window = dialog_of (RS_TYPE_COMPARE_WINDOW);

  AWAIT (shows (window,
                "Works: <b>tool.log\nFails: sicp-wrong-checksum.pcap\n#1  set volume 77\n05 01 44 4D 0D\n"));
  CHECK_CONTAINS (text_in (find (window, "differences")), "checksum");
  pango_attr_list_filter (gtk_label_get_attributes (GTK_LABEL (find_text (window, "05 01 44 4D 97"))),
                          note_mark, marks);
  CHECK_STR (marks->str, "4 ");
  check_plain (window);
  push (window, "Exchange Sides");
  AWAIT (shows (window, "Works: sicp-wrong-checksum.pcap"));
  gtk_window_close (GTK_WINDOW (window));
}

static gboolean
is_editor_known (void)
{
  g_autoptr (GAppInfo) editor = g_app_info_get_default_for_type ("text/plain", FALSE);

  return editor && g_str_equal (g_app_info_get_id (editor), "editor.desktop");
}

/* An editor that only notes which file it was given. */
static void
install_editor (const char *note)
{
  g_autofree char *entry =
      g_strdup_printf ("[Desktop Entry]\nType=Application\nName=Editor\nExec=ln -s %%f %s\n", note);

  g_free (write_scratch ("../data/applications/editor.desktop", entry, -1));
  g_free (write_scratch ("../data/applications/mimeapps.list",
                         "[Default Applications]\ntext/plain=editor.desktop\n", -1));
  AWAIT (is_editor_known ());
}

static char *
write_unknown_traffic (void)
{
  g_autoptr (GString) log = g_string_new (NULL);

  for (guint i = 0; i < 40; i++) {
    guint code = 0x10 + i % 4, value = i * 7 % 100;

    g_string_append_printf (log, "12:00:%02u.000 TX: E7 %02X %02X %02X\n", i, code, value,
                            (0xE7 + code + value) & 0xFF);
    g_string_append_printf (log, "12:00:%02u.030 RX: D3 %02X %02X %02X\n", i, code, value,
                            (0xD3 + code + value) & 0xFF);
  }
  return write_scratch ("unknown.log", log->str, -1);
}

static void
edit (const char *path, const char *old, const char *new)
{
  g_autofree char *before = contents_of (path);
  g_autoptr (GString) text = g_string_new (before);

  CHECK (g_string_replace (text, old, new, 0), "there is no %s in %s", old, before);
  g_file_set_contents (path, text->str, -1, NULL);
}

static void
a_protocol_is_learnt_edited_and_decoded_again (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-healthy.pcap");
  GtkWidget *list = find (viewer->window, "frame_list"), *banner = find (viewer->window, "banner");
  g_autofree char *log = write_unknown_traffic (), *note = scratch_path ("edited");
  g_autofree char *draft = scratch_path ("config/rsdump/protocols/draft-1.yaml");

  act (viewer, "win.learn");
  AWAIT (shows (banner, "There is nothing to learn: this traffic is in sicp"));

  install_editor (note);
  viewer_open (viewer, log);
  push (find (viewer->window, "diagnosis"), "Learn the Protocol");
  AWAIT (shows (list, "draft-1") && shows (banner, draft) && g_file_test (note, G_FILE_TEST_EXISTS));

  g_autofree char *edited = g_file_read_link (note, NULL);

  CHECK_STR (edited, draft);
  edit (draft, "cmd-11", "glow");
  AWAIT (shows (list, " glow "));

  /* A mistake is told, and the last sound description stays. */
  edit (draft, "title:", "titel:");
  AWAIT (shows (banner, "unknown key \"titel\""));
  CHECK_CONTAINS (text_in (list), " glow ");
  edit (draft, "titel:", "title:");
  AWAIT (!shows (banner, "titel"));
  edit (draft, "name: draft-1", "name: acme");
  AWAIT (shows (list, "acme") &&
         g_str_equal (text_of_protocol (find (viewer->window, "send/protocol")), "acme"));
}

static void
a_running_connection_takes_a_description_that_is_saved (void)
{
  empty_home ();

  g_autofree char *path =
      write_scratch ("config/rsdump/protocols/meter.yaml",
                     "rsdump: 1\nname: meter\nextends: modbus-rtu\ncommands:\n  flow: { register: 2 }\n", -1);
  g_autoptr (Viewer) viewer = viewer_again_patient ();
  GtkWidget *send = connect_to (viewer, "meter", NULL);

  fill (send, "search", "flow 7");
  send_and_await (send, "ack");
  edit (path, "flow", "level");
  AWAIT (shows (find (viewer->window, "frame_list"), "set level 7"));
  fill (send, "search", "get level");
  send_and_await (send, "report level 7");
}

static void
the_protocols_are_grouped_by_maker_and_searched (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  GtkWidget *dialog = open_dialog (viewer, DIRECT), *chooser = find (dialog, "protocol");

  settle (dialog);
  gtk_menu_button_popup (find (chooser, "button"));
  CHECK (find_text (chooser, "Philips") && find_text (chooser, "Other makers"), "there are no groups");
  fill (chooser, "query", "iiyama");
  CHECK (shows (find (chooser, "choices"), "sicp-a6") && !shows (find (chooser, "choices"), "sicp-group"),
         "the search is wrong");
  fill (chooser, "query", "sams tv");
  g_signal_emit_by_name (find (chooser, "query"), "activate");
  CHECK_STR (text_of_protocol (chooser), "samsung-exlink");
  push (dialog, "Cancel");
}

static void
a_number_in_a_note_leads_to_its_frame (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-silent-display.pcap");
  gboolean is_handled;

  act (viewer, "view.go-to(uint32 4)");
  AWAIT (shows (find (viewer->window, "field_tree"), "#3 was not answered"));

  GtkWidget *note = find_text (find (viewer->window, "field_tree"), "#3 was not answered within 500 ms");

  CHECK_CONTAINS (gtk_label_get_label (GTK_LABEL (note)), "<a href=\"3\">#3</a>");
  g_signal_emit_by_name (note, "activate-link", "3", &is_handled);
  AWAIT (rs_document_selected (viewer->document) == 3);
}

static void
f1_shows_the_manual_and_every_page_is_sound (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  gboolean is_handled;

  press (viewer, "F1");
  AWAIT (dialog_of (RS_TYPE_MANUAL_WINDOW));

  GtkWidget *manual = dialog_of (RS_TYPE_MANUAL_WINDOW);
  GtkLabel *text = find (manual, "text");
  GtkListBoxRow *row;

  CHECK (g_str_has_prefix (gtk_label_get_text (text), "The viewer\n"), "it starts elsewhere");
  CHECK_CONTAINS (gtk_label_get_label (text), "<a href=\"wiring.md\">");
  g_signal_emit_by_name (text, "activate-link", "wiring.md", &is_handled);
  AWAIT (g_str_has_prefix (gtk_label_get_text (text), "Wiring"));
  for (int i = 0; (row = gtk_list_box_get_row_at_index (find (manual, "pages"), i)); i++) {
    gtk_list_box_select_row (find (manual, "pages"), row);

    const char *title = text_in (row);

    CHECK (g_str_has_prefix (gtk_label_get_text (text), title) && !strstr (gtk_label_get_text (text), "](") &&
               !strstr (gtk_label_get_text (text), "\n|---"),
           "Markdown is left on %s", title);
  }
  gtk_window_close (GTK_WINDOW (manual));
}

UNIT_MAIN (TEST (the_clipboard_is_decoded_on_any_page), TEST (pasting_over_an_unsaved_capture_asks_first),
           TEST (a_file_that_is_no_capture_leaves_the_open_one_and_can_be_read_as_raw),
           TEST (find_the_display_ends_connected),
           TEST (a_search_can_be_stopped_and_says_why_it_found_nothing),
           TEST (the_other_dialects_are_a_button), TEST (other_fixes_are_buttons),
           TEST (the_window_can_be_the_display_for_a_silent_controller),
           TEST (two_captures_are_compared_side_by_side),
           TEST (a_protocol_is_learnt_edited_and_decoded_again),
           TEST (a_running_connection_takes_a_description_that_is_saved),
           TEST (the_protocols_are_grouped_by_maker_and_searched),
           TEST (a_number_in_a_note_leads_to_its_frame), TEST (f1_shows_the_manual_and_every_page_is_sound))
