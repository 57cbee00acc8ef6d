/* The makers' protocols and the user's own descriptions, in the form, the dialog and the panes. */
#include "gui/dialogs/capture-dialog.h"
#include "gui/send/command-form.h"
#include "gui/widgets/choices.h"
#include "inject/session.h"
#include "tests/gui/driver.h"

#define FOLDER "config/rsdump/protocols/"
#define FOLDER_FILES_MAX 200

static const char meter[] = "rsdump: 1\n"
                            "name: acme-flow\n"
                            "title: <b>Acme_Flow</b> & sons\n"
                            "extends: modbus-rtu\n"
                            "line: { baud: 19200, format: 8E2 }\n"
                            "commands:\n"
                            "  flow: { input-register: 0, format: f32, unit: m³/h, initial: 20.0 }\n"
                            "  limit: { register: 2, format: f32, title: <b>Upper_limit</b> }\n"
                            "  total: { register: 4, format: u32 }\n"
                            "  trim: { register: 6, format: s16, scale: 0.1, range: -50..50, unit: <b>_K }\n"
                            "  label: { register: 8, format: text, length: 6 }\n"
                            "  key: { register: 12, format: bytes, length: 4 }\n"
                            "  mode: { register: 14, values: [slow (<b>_a &), fast] }\n"
                            "  pump: { coil: 0 }\n";

static const char wall[] = "rsdump: 1\n"
                           "name: acme-wall\n"
                           "title: Acme Wall\n"
                           "address: { range: 300..65534, broadcast: 65535 }\n"
                           "advice: { silent-display: <b>Wake_it</b> & wait. }\n"
                           "frames:\n"
                           "  request: \"A5 {address:u16} {code} {length} {data} {sum8}\"\n"
                           "  report: \"5A {address:u16} {code} {length} {data} {sum8}\"\n"
                           "  ack: \"06 {address:u16} {code} {sum8}\"\n"
                           "commands:\n"
                           "  power: { code: 0x10, values: [off, on], initial: on }\n"
                           "  glow: { code: 0x12, range: 0..100 }\n";

static Viewer *
viewer_with_descriptions (void)
{
  empty_home ();
  g_free (write_scratch (FOLDER "meter.yaml", meter, -1));
  g_free (write_scratch (FOLDER "wall.yaml", wall, -1));

  Viewer *viewer = viewer_again_patient ();

  CHECK_STR (text_in (find (viewer->window, "banner")), "");
  return viewer;
}

static void
check_form (GtkWidget *send, const char *protocol, const char *name)
{
  GtkWidget *hint = find (send, "hint");
  g_autofree char *words = rs_command_form_dup_words (find (send, "form"));

  CHECK (g_str_has_prefix (words, name) && *bytes_in (send) && gtk_widget_has_css_class (hint, "dim-label"),
         "%s, %s: %s", protocol, words, text_in (hint));
}

static void
every_command_has_a_form_that_makes_a_valid_frame (void)
{
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *send = connect_to (viewer, "sicp", NULL);
  GtkListBox *commands = find (send, "form/list");
  GtkDropDown *layout = find (send, "form/layout");

  RS_FOR_EACH_PROTOCOL (protocol, rs_document_protocols (viewer->document)) {
    g_autoptr (GHashTable) unlisted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
    GtkListBoxRow *row;

    RS_FOR_EACH_COMMAND (command, protocol)
      for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++)
        if (rs_command_message (command, verb))
          g_hash_table_add (unlisted, g_strjoin (" ", rs_verb_name (verb), command->name, NULL));
    choose_protocol (find (send, "protocol"), protocol->name);
    for (int i = 0; (row = gtk_list_box_get_row_at_index (commands, i)); i++) {
      g_auto (GStrv) lines = g_strsplit (text_in (row), "\n", 2);

      CHECK (g_hash_table_remove (unlisted, lines[0]), "%s lists %s twice", protocol->name, lines[0]);
      gtk_list_box_select_row (commands, row);
      for (guint j = 0; j < g_list_model_get_n_items (gtk_drop_down_get_model (layout)); j++) {
        gtk_drop_down_set_selected (layout, j);
        check_form (send, protocol->name, lines[0]);
      }
    }
    CHECK (!g_hash_table_size (unlisted), "%s has commands that are not listed", protocol->name);
  }
}

static void
a_command_with_several_layouts_offers_each (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = connect_to (viewer, "panasonic-display", NULL);

  choose_command (viewer, "set mute", "set mute");
  CHECK_STR (bytes_in (send), "\\x02AMT:0\\x03");
  CHECK (rs_choice_select (find (send, "layout"), "set mute toggle"), "there is no second layout");
  CHECK_STR (bytes_in (send), "\\x02AMT\\x03");
  choose_command (viewer, "set volume", "set volume");
  CHECK (!gtk_widget_get_visible (find (send, "layout")), "one layout is offered as a choice");
}

/* The bytes are Modbus's: the function, the register, and for function 10 the counts, before the value. */
static void
the_form_takes_every_kind_of_value (void)
{
  static const char *const cases[][3] = {
    { "set trim", "-2.5", "01 06 00 06 FF E7 " },
    { "set limit", "-1.5e3", "01 10 00 02 00 02 04 C4 BB 80 00 " },
    { "set total", "4294967295", "01 10 00 04 00 02 04 FF FF FF FF " },
    { "set label", " a=\"\\b", "01 10 00 08 00 03 06 20 61 3D 22 5C 62 " },
    { "set key", "0a 0B 0c0d", "01 10 00 0C 00 02 04 0A 0B 0C 0D " },
  };
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *send = connect_to (viewer, "acme-flow", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    choose_command (viewer, cases[i][0], cases[i][0]);
    gtk_editable_set_text (first_control (send), cases[i][1]);
    CHECK_CONTAINS (bytes_in (send), cases[i][2]);
  }
  choose_command (viewer, "set trim", "set trim 0.0");
  gtk_spin_button_spin (first_control (send), GTK_SPIN_STEP_BACKWARD, 0);
  CHECK_CONTAINS (text_in (find (send, "hint")), "set trim -0.1");
}

static void
the_address_follows_the_protocol (void)
{
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *send = connect_to (viewer, "lg", NULL);
  GtkSpinButton *address = find (send, "address");

  CHECK_STR (bytes_in (send), "ka 01 ff\\r");
  gtk_spin_button_spin (address, GTK_SPIN_END, 0);
  CHECK_STR (bytes_in (send), "ka 3e8 ff\\r");

  choose_protocol (find (send, "protocol"), "panasonic-projector");
  CHECK_STR (gtk_editable_get_text (GTK_EDITABLE (address)), "none");
  CHECK_STR (bytes_in (send), "\\x02QPW\\x03");
  gtk_spin_button_spin (address, GTK_SPIN_END, 0);
  CHECK_STR (bytes_in (send), "\\x02ADZZ;QPW\\x03");
  fill (send, "address", "65");
  CHECK_CONTAINS (text_in (find (send, "hint")), "0 to 64, or 255 to broadcast");
  CHECK (!gtk_widget_is_sensitive (find (send, "send")), "it can be sent to no display");

  choose_protocol (find (send, "protocol"), "acme-wall");
  CHECK_STR (bytes_in (send), "A5 01 2C 10 00 E2");
  gtk_spin_button_spin (address, GTK_SPIN_END, 0);
  CHECK_STR (bytes_in (send), "A5 FF FF 10 00 B3");

  choose_protocol (find (send, "protocol"), "samsung-mdc");
  CHECK_STR (bytes_in (send), "AA 11 01 00 12");
  choose_protocol (find (send, "protocol"), "pjlink");
  CHECK (!gtk_widget_get_visible (GTK_WIDGET (address)) && !gtk_widget_get_visible (find (send, "baud")),
         "PJLink has an address or a rate");
}

static void
a_command_can_be_typed_as_text (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();
  GtkWidget *send = connect_to (viewer, "lg", NULL);

  fill (send, "bytes", "ka 01 01\\r");
  send_and_await (send, "set power on\nack");
}

static void
the_form_logs_in_and_typed_bytes_do_not (void)
{
  g_autoptr (Viewer) viewer = viewer_new_patient ();

  g_unsetenv (RS_PASSWORD_VARIABLE);

  GtkWidget *send = connect_to (viewer, "pjlink", "sim:pjlink,password=lobby");

  send_and_await (send, "get power\nthe display asks for a password");
  rs_document_discard (viewer->document);

  g_setenv (RS_PASSWORD_VARIABLE, "lobby", TRUE);
  connect_to (viewer, "pjlink", "sim:pjlink,password=lobby");
  send_and_await (send, "get power\nreport power on");
  rs_document_discard (viewer->document);

  /* Beside a file. */
  g_autofree char *sample = sample_path ("sicp-healthy.pcap");

  viewer_open (viewer, sample);
  act (viewer, "view.panel(3)");
  choose_protocol (find (send, "protocol"), "pjlink");
  fill (send, "port/entry", "sim:pjlink,password=lobby");
  choose_command (viewer, "get mute", "get mute");
  send_and_await (send, "get mute\nreport mute off");
  g_signal_emit_by_name (find (send, "disconnect"), "clicked");
  fill (send, "bytes", "%1POWR ?\\r");
  send_and_await (send, "ERRA");
  g_unsetenv (RS_PASSWORD_VARIABLE);
}

static void
a_users_protocol_works_in_every_pane (void)
{
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *send = connect_to (viewer, "acme-flow", NULL);
  g_autofree char *csv = scratch_path ("rows.csv"), *report = scratch_path ("report.html");

  choose_command (viewer, "get flow", "get flow");
  send_and_await (send, "report flow 20.0 m³/h");
  choose_command (viewer, "get mode", "get mode");
  send_and_await (send, "report mode slow");
  choose_command (viewer, "set trim", "set trim");
  CHECK_CONTAINS (text_in (send), "trim (<b>_K)");
  send_and_await (send, "set trim 0.0\nack");
  rs_document_stop (viewer->document);
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "RX\nacme-flow\n1\nreport flow 20.0 m³/h\n");
  CHECK_CONTAINS (text_in (find (viewer->window, "status_bar")),
                  "<b>Acme_Flow</b> & sons  ·  19200 baud 8E2");
  for (int panel = 0; panel < 4; panel++) {
    gtk_widget_activate_action (viewer->window, "view.panel", "i", panel);
    rs_document_select (viewer->document, 2 + panel);
    settle (viewer->window);
    check_plain (viewer->window);
  }
  act (viewer, "view.panel(1)");
  CHECK_CONTAINS (text_in (find (viewer->window, "conformance")), "Commands used: 3 of 8");

  fill (viewer->window, "filter_bar/entry", "protocol == acme-f");
  CHECK_STR (text_in (find (viewer->window, "filter_bar/words")), "acme-flow\n");
  act (viewer, "view.filter('flow > 19')");
  export_to (viewer, "win.export::csv", csv);
  export_to (viewer, "win.export::report", report);

  g_autofree char *rows = contents_of (csv), *page = contents_of (report);

  CHECK_CONTAINS (rows, "report flow 20.0");
  CHECK (!strstr (rows, "trim"), "the filter hides nothing");
  CHECK_CONTAINS (page, "kept the rules of acme-flow");
}

static void
a_capture_opens_without_its_description (void)
{
  g_autoptr (Viewer) first = viewer_with_descriptions ();
  GtkWidget *send = connect_to (first, "acme-wall", "sim:acme-wall,id=300");
  g_autofree char *path = scratch_path ("wall.pcap");

  send_and_await (send, "report power on");
  AWAIT (rs_rows_count (first->rows) == 2);
  export_to (first, "win.export::pcap", path);
  g_clear_pointer (&first, viewer_free);
  g_free (write_scratch (FOLDER "wall.yaml", "rsdump: 1\nname: acme-wall\ntitel: Acme Wall\n", -1));

  g_autoptr (Viewer) viewer = viewer_again ();
  GtkWidget *banner = find (viewer->window, "banner");

  CHECK_CONTAINS (text_in (banner), "wall.yaml:3:1: ");
  CHECK (choose_protocol (find (viewer->window, "send/protocol"), "acme-flow"), "the sound file is lost too");

  /* As from the command line, where nothing has cleared the banner. */
  rs_document_open (viewer->document, &(RsSource){ path });
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_CONTAINS (text_in (banner), "wall.yaml:3:1: ");
  CHECK_CONTAINS (text_in (banner), "the protocol \"acme-wall\", whose description is not here");
  CHECK_INT (rs_rows_count (viewer->rows), 2);

  int at_any_width, when_wide;

  gtk_widget_measure (banner, GTK_ORIENTATION_VERTICAL, -1, &at_any_width, NULL, NULL, NULL);
  gtk_widget_measure (banner, GTK_ORIENTATION_VERTICAL, G_MAXINT16, &when_wide, NULL, NULL, NULL);
  CHECK_INT (when_wide, at_any_width);
}

static void
a_full_folder_leaves_the_shipped_protocols_whole (void)
{
  empty_home ();
  for (int i = 0; i < FOLDER_FILES_MAX; i++) {
    g_autofree char *name = g_strdup_printf (FOLDER "%d.yaml", i);
    g_autofree char *text = g_strdup_printf ("rsdump: 1\nname: meter-%d\nextends: modbus-tcp\n", i);

    g_free (write_scratch (name, text, -1));
  }

  g_autoptr (Viewer) viewer = viewer_again_patient ();

  CHECK_INT (rs_document_protocols (viewer->document)->count, FOLDER_FILES_MAX + unit_protocols ()->count);
  send_and_await (connect_to (viewer, "uart47", NULL), "report power");
  AWAIT (shows (find (viewer->window, "frame_list"), "RX\nuart47\n"));
}

static void
a_description_is_loaded_from_the_command_line (void)
{
  empty_home ();

  g_autofree char *description = write_scratch ("wall.yaml", wall, -1);
  g_autofree char *log = write_scratch ("wall.log", "TX: A5 01 2C 10 00 E2\n", -1);
  g_autofree char *settings = scratch_path ("config/rsdump/rsview.ini");
  /* Only the description makes this filter valid. */
  g_autoptr (GSubprocess) program =
      g_subprocess_new (0, NULL, g_getenv ("RSVIEW"), "-p", description, "-Y", "glow > 5", log, NULL);

  AWAIT (g_file_test (settings, G_FILE_TEST_EXISTS) || !g_subprocess_get_identifier (program));
  g_subprocess_send_signal (program, SIGTERM);
  CHECK (g_subprocess_wait_check (program, NULL, NULL), "it does not start, or does not end cleanly");
}

static void
the_dialog_takes_the_line_from_the_protocol (void)
{
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *dialog = open_dialog (viewer, DIRECT);

  choose_protocol (find (dialog, "protocol"), "modbus-tcp");
  CHECK (!gtk_widget_get_visible (find (dialog, "baud")), "Modbus/TCP has a rate");
  choose_protocol (find (dialog, "protocol"), "acme-flow");
  CHECK (gtk_widget_get_visible (find (dialog, "baud")), "the rate is not back");
  CHECK_STR (rs_choice_text (find (dialog, "baud")), "19200");
  CHECK_STR (rs_choice_text (find (dialog, "line")), "8E2");
  push (dialog, "Cancel");
}

/* Starts a capture as the first release's settings left it, and returns the timeout that it runs with. */
static gint64
timeout_ms_with_old_settings (int saved_ms)
{
  g_autofree char *settings =
      g_strdup_printf ("[rsview]\nversion=1\n[capture]\nmode=direct\nprotocol=lg\nline=8E1\n"
                       "baud=19200\ndirect-port-1=sim:lg\ntimeout-ms=%d\n",
                       saved_ms);

  empty_home ();
  g_free (write_scratch ("config/rsdump/rsview.ini", settings, -1));

  g_autoptr (Viewer) viewer = viewer_again ();

  act (viewer, "win.capture");
  start (viewer, dialog_of (RS_TYPE_CAPTURE_DIALOG));
  AWAIT (rs_document_conclusions (viewer->document));
  CHECK_STR (rs_document_name (viewer->document), "sim:lg");
  CHECK_CONTAINS (text_in (find (viewer->window, "status_bar")), "19200 baud 8E1");
  return rs_timeout_ns (&rs_document_conclusions (viewer->document)->settings, unit_protocol ("lg")) /
         RS_NS_PER_MS;
}

static void
the_timeout_is_the_protocols_unless_the_user_set_one (void)
{
  CHECK_INT (timeout_ms_with_old_settings (500), unit_protocol ("lg")->timing.timeout_ms);
  CHECK_INT (timeout_ms_with_old_settings (800), 800);

  /* From now on 500 is a choice too, and so is none. */
  static const char *const cases[][2] = { { "500", "500" }, { "", "as the protocol says" } };
  g_autoptr (Viewer) viewer = viewer_again ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    GtkWidget *dialog = open_dialog (viewer, SIMULATOR);

    fill (dialog, "timeout", cases[i][0]);
    start (viewer, dialog);
    rs_document_discard (viewer->document);
    dialog = open_dialog (viewer, SIMULATOR);
    CHECK_STR (gtk_editable_get_text (find (dialog, "timeout")), cases[i][1]);
    push (dialog, "Cancel");
  }
}

static void
a_makers_advice_is_shown_as_text (void)
{
  g_autoptr (Viewer) viewer = viewer_with_descriptions ();
  GtkWidget *dialog = open_dialog (viewer, SIMULATOR), *send = find (viewer->window, "send");

  choose_protocol (find (dialog, "protocol"), "acme-wall");
  rs_choice_select (find (dialog, "fault"), "silent");
  fill (dialog, "timeout", "20");
  start (viewer, dialog);
  AWAIT (g_str_equal (text_of_protocol (find (send, "protocol")), "acme-wall"));
  for (int i = 0; i < 3; i++)
    send_and_await (send, "no answer came");
  rs_document_stop (viewer->document);
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_CONTAINS (text_in (find (viewer->window, "diagnosis")), "<b>Wake_it</b> & wait.");
}

UNIT_MAIN (TEST (every_command_has_a_form_that_makes_a_valid_frame),
           TEST (a_command_with_several_layouts_offers_each), TEST (the_form_takes_every_kind_of_value),
           TEST (the_address_follows_the_protocol), TEST (a_command_can_be_typed_as_text),
           TEST (the_form_logs_in_and_typed_bytes_do_not), TEST (a_users_protocol_works_in_every_pane),
           TEST (a_capture_opens_without_its_description),
           TEST (a_full_folder_leaves_the_shipped_protocols_whole),
           TEST (a_description_is_loaded_from_the_command_line),
           TEST (the_dialog_takes_the_line_from_the_protocol),
           TEST (the_timeout_is_the_protocols_unless_the_user_set_one),
           TEST (a_makers_advice_is_shown_as_text))
