/* Looking at a capture: the list, the tree, the bytes, the filter, the timeline and the side panels. */
#include "gui/widgets/choices.h"
#include "tests/gui/driver.h"

static char *
marked_bytes (Viewer *viewer)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (find (viewer->window, "byte_view/view"));
  GtkTextTag *tag = gtk_text_tag_table_lookup (gtk_text_buffer_get_tag_table (buffer), "marked");
  GtkTextIter start, end;

  gtk_text_buffer_get_start_iter (buffer, &start);
  gtk_text_iter_forward_to_tag_toggle (&start, tag);
  end = start;
  gtk_text_iter_forward_to_tag_toggle (&end, tag);
  return gtk_text_iter_get_text (&start, &end);
}

static gboolean
marks (Viewer *viewer, const char *hex)
{
  g_autofree char *marked = marked_bytes (viewer);

  return g_str_equal (marked, hex);
}

static gboolean
is_in_selected_row (GtkWidget *widget)
{
  while (widget && !g_str_equal (gtk_widget_get_css_name (widget), "row"))
    widget = gtk_widget_get_parent (widget);
  return widget && gtk_widget_get_state_flags (widget) & GTK_STATE_FLAG_SELECTED;
}

static void
await_filter (Viewer *viewer, const char *text)
{
  AWAIT (g_str_equal (rs_rows_filter (viewer->rows), text) && !rs_rows_is_busy (viewer->rows));
}

static void
a_sample_opens_from_the_start_page (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();

  click (find_text (viewer->window, "modbus-healthy.pcap"), 1);
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_STR (gtk_window_get_title (GTK_WINDOW (viewer->window)), "modbus-healthy.pcap – rsview");
  CHECK_CONTAINS (text_in (find (viewer->window, "diagnosis")), "Nothing wrong on this line.");
  CHECK_CONTAINS (text_in (find (viewer->window, "status_bar")), "4800 baud 8N1");
}

static void
a_row_shows_every_column (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");
  const char *list = text_in (find (viewer->window, "frame_list"));

  CHECK_CONTAINS (list, "4\n09:15:00.838\n38.9 ms\nRX\nmodbus\n1\nack\n38.9 ms\n\n01 06 00 06 00 3C 69 DA\n");
  CHECK_CONTAINS (list, "7\n09:15:01.700\n139 ms\nTX\nmodbus\n1\nset brightness 60\n\ntoo-soon\n");
  CHECK_INT (rs_document_selected (viewer->document), 7);
  act (viewer, "view.time::relative");
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "7\n1.600\n139 ms\nTX\n");
}

static void
a_field_marks_its_bytes_and_a_byte_selects_its_field (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");
  GtkWidget *tree = find (viewer->window, "field_tree");
  GtkTextView *bytes = find (viewer->window, "byte_view/view");
  GtkTextIter last_byte;
  GdkRectangle place;

  click (find_text (find (viewer->window, "frame_list"), "set brightness 60"), 1);
  AWAIT (rs_document_selected (viewer->document) == 3);
  click (find_text (tree, "brightness"), 1);
  AWAIT (marks (viewer, "00 3C"));

  gtk_text_buffer_get_iter_at_offset (gtk_text_view_get_buffer (bytes), &last_byte,
                                      strlen ("0000  01 06 00 06 00 3C 69 D"));
  gtk_text_view_get_iter_location (bytes, &last_byte, &place);
  gtk_text_view_buffer_to_window_coords (bytes, GTK_TEXT_WINDOW_WIDGET, place.x, place.y, &place.x, &place.y);
  /* Anywhere on the byte, and again where the cursor already is. */
  for (int y = 1; y < place.height; y += 4) {
    click (find_text (tree, y % 8 == 1 ? "address" : "brightness"), 1);
    AWAIT (marks (viewer, y % 8 == 1 ? "01" : "00 3C"));
    click_at (bytes, place.x, place.y + y, 1);
    AWAIT (marks (viewer, "69 DA"));
    CHECK (is_in_selected_row (find_text (tree, "checksum")), "the checksum is not selected");
  }
}

static void
a_request_and_its_reply_link_to_each_other (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");

  act (viewer, "view.go-to(uint32 3)");
  push (find (viewer->window, "field_tree"), "#4  ack, 38.9 ms later");
  CHECK_INT (rs_document_selected (viewer->document), 4);
  push (find (viewer->window, "field_tree"), "#3  set brightness 60, 38.9 ms earlier");
  CHECK_INT (rs_document_selected (viewer->document), 3);
  CHECK (is_in_selected_row (find_text (find (viewer->window, "frame_list"), "3")), "row 3 is not selected");
}

static void
a_filter_is_completed_checked_and_applied (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");
  GtkWidget *bar = find (viewer->window, "filter_bar"), *entry = find (bar, "entry");

  act (viewer, "view.first");
  press (viewer, "ctrl+slash");
  type_text ("findi\t== too\t");
  press (viewer, "Return");
  await_filter (viewer, "finding == too-soon");
  CHECK_INT (rs_rows_count (viewer->rows), 4);
  CHECK (gtk_widget_has_css_class (entry, "valid"), "the filter is not shown as valid");
  CHECK_INT (rs_document_selected (viewer->document), 7);
  CHECK_CONTAINS (text_in (find (viewer->window, "status_bar")), "4 shown of 16 rows");

  type_text ("and volme > 3");
  press (viewer, "Return");
  AWAIT (g_str_has_suffix (gtk_editable_get_text (GTK_EDITABLE (entry)), "> 3"));
  CHECK (gtk_widget_has_css_class (entry, "invalid"), "the mistake is not shown");
  CHECK_CONTAINS (text_in (bar), "column 25");
  CHECK_CONTAINS (text_in (bar), "volume");
  CHECK_INT (rs_rows_count (viewer->rows), 4);

  act (viewer, "view.filter('address == 9')");
  await_filter (viewer, "address == 9");
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "No frame matches the filter.");
}

static void
plain_words_filter_and_the_delta_spans_hidden_rows (void)
{
  static const struct {
    const char *words;
    guint rows;
  } cases[] = { { "ack", 4 },         { "set brightness", 4 }, { "Brightness  60", 4 }, { "brightness 6", 0 },
                { "01 03 00 04", 3 }, { "0x01,0x06", 8 },      { "too-soon", 4 },       { "rx", 8 },
                { "put", 0 },         { "get input", 3 } };
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    gtk_widget_activate_action (viewer->window, "view.filter", "s", cases[i].words);
    AWAIT (!rs_rows_is_busy (viewer->rows));
    CHECK (rs_rows_count (viewer->rows) == cases[i].rows, "%s shows %u rows", cases[i].words,
           rs_rows_count (viewer->rows));
  }
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "9\n09:15:01.900\n400 ms\nTX\n");
}

static void
a_cell_and_a_field_become_filters (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");
  GtkWidget *list = find (viewer->window, "frame_list"), *tree = find (viewer->window, "field_tree");

  click (find_text (list, "get input"), 3);
  AWAIT (find_text (list, "Filter on This"));
  click (find_text (list, "Filter on This"), 1);
  await_filter (viewer, "command == \"get input\"");
  CHECK_INT (rs_rows_count (viewer->rows), 3);

  /* Going to a hidden frame clears the filter. */
  act (viewer, "view.go-to(uint32 3)");
  CHECK_INT (rs_rows_count (viewer->rows), 16);
  click (find_text (tree, "brightness"), 3);
  AWAIT (find_text (tree, "Filter on This"));
  click (find_text (tree, "Filter on This"), 1);
  await_filter (viewer, "brightness == 60");
  CHECK_INT (rs_rows_record (viewer->rows, 0), 3);
}

static void
the_keyboard_moves_between_frames_and_problems (void)
{
  static const struct {
    const char *keys;
    guint n;
  } steps[] = { { "ctrl+n", 9 },       { "ctrl+b", 7 },    { "ctrl+b", 13 },
                { "ctrl+period", 14 }, { "ctrl+Up", 13 },  { "ctrl+Home", 1 },
                { "ctrl+Down", 2 },    { "ctrl+End", 16 }, { "ctrl+g 1 2 Return", 12 } };
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    press (viewer, steps[i].keys);
    AWAIT (rs_document_selected (viewer->document) == steps[i].n);
  }
  press (viewer, "ctrl+g 9 9 Return");
  AWAIT (shows (find (viewer->window, "banner"), "from 1 to 16"));
  CHECK_INT (rs_document_selected (viewer->document), 12);
}

static void
the_timeline_selects_zooms_and_follows_the_list (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-line-noise.pcap");
  GtkWidget *area = find (viewer->window, "timeline/area");
  double middle = (gtk_widget_get_width (area) + 34) / 2.0;

  /* A frame out of view comes to the middle, and zooming keeps it there. */
  act (viewer, "view.go-to(uint32 61)");
  click_at (area, middle, 18, 4);
  act (viewer, "view.go-to(uint32 62)");
  click_at (area, middle, 18, 1);
  AWAIT (rs_document_selected (viewer->document) == 61);
  CHECK (is_in_selected_row (find_text (find (viewer->window, "frame_list"), "61")),
         "row 61 is not selected");

  /* The whole capture begins with its first frame. */
  press (viewer, "0");
  click_at (area, 34 + 0.03 * (gtk_widget_get_width (area) - 34) - 4, 18, 1);
  AWAIT (rs_document_selected (viewer->document) == 1);
}

static gboolean
is_row_in_view (Viewer *viewer, const char *number)
{
  GtkWidget *list = find (viewer->window, "frame_list"), *cell = find_text (list, number);
  graphene_rect_t bounds;

  return cell && gtk_widget_compute_bounds (cell, list, &bounds) && bounds.origin.y >= bounds.size.height &&
         bounds.origin.y + bounds.size.height <= (float) gtk_widget_get_height (list);
}

static void
a_frame_that_is_gone_to_shows_with_its_reply (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-line-noise.pcap");

  act (viewer, "view.go-to(uint32 71)");
  settle (viewer->window);
  CHECK (is_row_in_view (viewer, "71") && is_row_in_view (viewer, "72"), "#71 and #72 are not both in view");
  act (viewer, "view.go-to(uint32 21)");
  settle (viewer->window);
  CHECK (is_row_in_view (viewer, "21") && is_row_in_view (viewer, "22"), "#21 and #22 are not both in view");
}

static void
a_diagnosis_leads_to_its_frame (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-checksum.pcap");
  GtkWidget *diagnosis = find (viewer->window, "diagnosis");

  CHECK_CONTAINS (text_in (diagnosis), "wrong-checksum · certain");
  click (find_text (diagnosis, "#3"), 1);
  AWAIT (rs_document_selected (viewer->document) == 3);
  /* 05 ^ 01 ^ 44 ^ 4D */
  CHECK_CONTAINS (text_in (find (viewer->window, "field_tree")), "97, should be 0D");
  push (diagnosis, "Try the Corrected Command");
  CHECK_STR (gtk_editable_get_text (find (viewer->window, "send/bytes")), "04 01 19 1C");
}

static void
conformance_and_statistics_lead_to_frames (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-hasty.pcap");
  GtkWidget *conformance = find (viewer->window, "conformance"), *stats = find (viewer->window, "stats");

  act (viewer, "view.first");
  act (viewer, "view.panel(1)");
  push (conformance, "4 of 7 wrong");
  CHECK_INT (rs_document_selected (viewer->document), 7);
  rs_choice_select (find (conformance, "side"), "Judge the display");
  CHECK (!shows (conformance, "wrong\n"), "the display is blamed");

  act (viewer, "view.panel(2)");
  CHECK_CONTAINS (text_in (stats), "8 requests and 8 replies");
  CHECK_CONTAINS (text_in (stats), "minimum\n38.9 ms\n");
  push (stats, "hdmi1");
  CHECK_INT (rs_document_selected (viewer->document), 14);
  push (stats, "too-soon");
  await_filter (viewer, "finding == too-soon");
}

static void
the_directions_and_the_protocol_can_be_changed (void)
{
  g_autoptr (Viewer) viewer = viewer_on_sample ("modbus-swapped-lines.pcap");
  GtkWidget *diagnosis = find (viewer->window, "diagnosis");

  push (diagnosis, "Swap TX and RX");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_CONTAINS (text_in (diagnosis), "Nothing wrong on this line.");
  CHECK (gtk_toggle_button_get_active (find (viewer->window, "swap")), "the button does not show the swap");

  choose_protocol (find (gtk_widget_get_parent (find (viewer->window, "swap")), "protocol"), "sicp");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_READY);
  CHECK_CONTAINS (text_in (find (viewer->window, "frame_list")), "wrong-protocol");
}

static void
a_frame_is_copied_in_each_notation (void)
{
  static const char *const cases[][2] = {
    { "view.copy::hex", "04 01 19 1E" },
    { "view.copy::crestron", "\\x04\\x01\\x19\\x1E" },
    { "view.copy::amx", "\"$04,$01,$19,$1E\"" },
    { "view.copy::extron", "%04%01%19%1E" },
  };
  g_autoptr (Viewer) viewer = viewer_on_sample ("sicp-wrong-checksum.pcap");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (GValue) text = G_VALUE_INIT;

    act (viewer, cases[i][0]);
    gdk_content_provider_get_value (gdk_clipboard_get_content (gtk_widget_get_clipboard (viewer->window)),
                                    g_value_init (&text, G_TYPE_STRING), NULL);
    CHECK_STR (g_value_get_string (&text), cases[i][1]);
  }
}

static void
check_labelled (GtkWidget *widget)
{
  gboolean needs_label =
      GTK_IS_ENTRY (widget) || (GTK_IS_BUTTON (widget) && gtk_button_get_icon_name (GTK_BUTTON (widget)));

  if (needs_label && gtk_widget_get_mapped (widget))
    CHECK (gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL),
           "a %s has no accessible label", G_OBJECT_TYPE_NAME (widget));
  /* The two buttons of a number are GTK's own. */
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child && !GTK_IS_SPIN_BUTTON (widget);
       child = gtk_widget_get_next_sibling (child))
    check_labelled (child);
}

static void
every_sample_fits_a_small_screen_in_every_panel (void)
{
  g_autoptr (Viewer) viewer = viewer_new ();
  g_autofree char *folder = sample_path (NULL);
  g_autoptr (GDir) samples = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (samples));) {
    g_autofree char *path = sample_path (name);

    if (!g_str_has_suffix (name, ".pcap"))
      continue;
    viewer_open (viewer, path);
    CHECK (rs_rows_count (viewer->rows) > 0, "%s shows no rows", name);
    for (int panel = 0; panel < 4; panel++) {
      GtkRequisition least;

      gtk_widget_activate_action (viewer->window, "view.panel", "i", panel);
      gtk_widget_get_preferred_size (viewer->window, &least, NULL);
      CHECK (least.width <= 1024 && least.height <= 600, "%s needs %d×%d", name, least.width, least.height);
    }
  }
  check_labelled (viewer->window);
}

UNIT_MAIN (TEST (a_sample_opens_from_the_start_page), TEST (a_row_shows_every_column),
           TEST (a_field_marks_its_bytes_and_a_byte_selects_its_field),
           TEST (a_request_and_its_reply_link_to_each_other),
           TEST (a_filter_is_completed_checked_and_applied),
           TEST (plain_words_filter_and_the_delta_spans_hidden_rows),
           TEST (a_cell_and_a_field_become_filters), TEST (the_keyboard_moves_between_frames_and_problems),
           TEST (the_timeline_selects_zooms_and_follows_the_list),
           TEST (a_frame_that_is_gone_to_shows_with_its_reply), TEST (a_diagnosis_leads_to_its_frame),
           TEST (conformance_and_statistics_lead_to_frames),
           TEST (the_directions_and_the_protocol_can_be_changed), TEST (a_frame_is_copied_in_each_notation),
           TEST (every_sample_fits_a_small_screen_in_every_panel))
