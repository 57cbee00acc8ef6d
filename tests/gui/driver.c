#include "tests/gui/driver.h"

#include "capture/notation.h"
#include "gui/dialogs/capture-dialog.h"
#include "gui/frames/frame-cell.h"
#include "gui/model/library.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define PATIENCE_US (180 * G_TIME_SPAN_SECOND)
#define LOOK_EVERY_MS 20
#define FRAMES_TO_SETTLE 4
#define EXIT_SKIPPED 77

static gboolean
keep_waking (gpointer user_data)
{
  return G_SOURCE_CONTINUE;
}

gboolean
turn_unless (gboolean holds, gint64 since_us, const char *awaited)
{
  if (holds)
    return FALSE;

  /* Some conditions are on files and other processes, which wake nobody. */
  guint waker = g_timeout_add (LOOK_EVERY_MS, keep_waking, NULL);

  if (g_get_monotonic_time () - since_us > PATIENCE_US)
    g_error ("%s never came true", awaited);
  g_main_context_iteration (NULL, TRUE);
  g_source_remove (waker);
  return TRUE;
}

char *
scratch_path (const char *name)
{
  const char *scratch = g_getenv ("RS_SCRATCH");

  if (!scratch)
    g_error ("run this through tests/gui/headless");
  return g_build_filename (scratch, "home", name, NULL);
}

char *
sample_path (const char *name)
{
  return g_build_filename (g_getenv ("RS_SOURCE_DIR"), "samples", name, NULL);
}

static int
remove_entry (const char *path, const struct stat *info, int type, struct FTW *place)
{
  return g_remove (path);
}

void
empty_home (void)
{
  g_autofree char *home = scratch_path (NULL), *tool = g_find_program_in_path ("xdotool");

  if (!tool) {
    g_printerr ("xdotool is missing; install it\n");
    exit (EXIT_SKIPPED);
  }

  nftw (home, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  g_mkdir_with_parents (home, 0700);
}

Viewer *
viewer_new (void)
{
  empty_home ();
  return viewer_again ();
}

Viewer *
viewer_new_patient (void)
{
  empty_home ();
  return viewer_again_patient ();
}

Viewer *
viewer_again_patient (void)
{
  g_autoptr (RsPreferences) preferences = rs_preferences_load (NULL);

  rs_preferences_set_timeout_ms (preferences, PATIENCE_US / G_TIME_SPAN_MILLISECOND);
  rs_preferences_save (preferences, NULL);
  return viewer_again ();
}

Viewer *
viewer_again (void)
{
  g_autoptr (GString) skipped = g_string_new (NULL);
  g_autoptr (RsLibrary) library = rs_library_new (NULL, skipped, NULL);
  Viewer *viewer = g_new (Viewer, 1);

  g_set_prgname ("rsview");
  viewer->application = rs_application_new (library, skipped->str);
  g_application_register (G_APPLICATION (viewer->application), NULL, NULL);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  viewer->window = g_object_ref (GTK_WIDGET (rs_application_open_window (viewer->application)));
  viewer->document = rs_window_document (RS_WINDOW (viewer->window));
  viewer->rows = rs_document_rows (viewer->document);
  settle (viewer->window);
  return viewer;
}

void
viewer_free (Viewer *viewer)
{
  if (rs_document_is_unsaved (viewer->document))
    rs_document_discard (viewer->document);
  gtk_window_close (GTK_WINDOW (viewer->window));
  CHECK (!gtk_widget_get_visible (viewer->window), "the window stays open");
  g_object_unref (viewer->window);
  g_object_unref (viewer->application);
  g_free (viewer);
}

void
viewer_open (Viewer *viewer, const char *path)
{
  gtk_widget_activate_action (viewer->window, "win.open-path", "^ay", path);
  AWAIT (rs_document_state (viewer->document) != RS_DOCUMENT_LOADING);
  settle (viewer->window);
}

Viewer *
viewer_on_sample (const char *name)
{
  Viewer *viewer = viewer_new ();
  g_autofree char *path = sample_path (name);

  viewer_open (viewer, path);
  return viewer;
}

void
act (Viewer *viewer, const char *detailed_action)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) parameter = NULL;

  CHECK (g_action_parse_detailed_name (detailed_action, &name, &parameter, NULL) &&
             gtk_widget_activate_action_variant (viewer->window, name, parameter),
         "there is no action %s", detailed_action);
}

static gboolean
count_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  int *frames = user_data;

  return ++*frames < FRAMES_TO_SETTLE;
}

void
settle (gpointer widget)
{
  int frames = 0;

  AWAIT (gtk_widget_get_mapped (widget));
  gtk_widget_add_tick_callback (widget, count_frame, &frames, NULL);
  AWAIT (frames == FRAMES_TO_SETTLE);
}

/* The nearest, so that a template's own child wins over a namesake further in. */
static GtkWidget *
find_id (GtkWidget *root, const char *id)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new ();

  g_ptr_array_add (queue, root);
  for (guint i = 0; i < queue->len; i++) {
    for (GtkWidget *child = gtk_widget_get_first_child (queue->pdata[i]); child;
         child = gtk_widget_get_next_sibling (child)) {
      if (g_strcmp0 (gtk_buildable_get_buildable_id (GTK_BUILDABLE (child)), id) == 0)
        return child;
      g_ptr_array_add (queue, child);
    }
  }
  g_error ("there is no widget \"%s\"", id);
}

gpointer
find (gpointer root, const char *ids)
{
  g_auto (GStrv) path = g_strsplit (ids, "/", -1);

  for (char **id = path; *id; id++)
    root = find_id (root, *id);
  return root;
}

static const char *
own_text (GtkWidget *widget)
{
  return GTK_IS_LABEL (widget)       ? gtk_label_get_text (GTK_LABEL (widget))
         : RS_IS_FRAME_CELL (widget) ? rs_frame_cell_text (RS_FRAME_CELL (widget))
                                     : NULL;
}

static void
list_texts (GtkWidget *widget, GPtrArray *widgets)
{
  if (own_text (widget))
    g_ptr_array_add (widgets, widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_visible (child) && gtk_widget_get_child_visible (child))
      list_texts (child, widgets);
}

GtkWidget *
find_text (gpointer root, const char *text)
{
  g_autoptr (GPtrArray) widgets = g_ptr_array_new ();

  list_texts (root, widgets);
  for (guint i = 0; i < widgets->len; i++)
    if (g_str_equal (own_text (widgets->pdata[i]), text))
      return widgets->pdata[i];
  return NULL;
}

const char *
text_in (gpointer root)
{
  g_autoptr (GPtrArray) widgets = g_ptr_array_new ();
  GString *text = g_string_new (NULL);

  if (gtk_widget_get_visible (root))
    list_texts (root, widgets);
  for (guint i = 0; i < widgets->len; i++)
    g_string_append_printf (text, "%s\n", own_text (widgets->pdata[i]));
  g_object_set_data_full (root, "text-in", g_string_free (text, FALSE), g_free);
  return g_object_get_data (root, "text-in");
}

gboolean
shows (gpointer root, const char *part)
{
  return strstr (text_in (root), part) != NULL;
}

gpointer
dialog_of (GType type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *window = windows; window; window = window->next)
    if (G_TYPE_CHECK_INSTANCE_TYPE (window->data, type) && gtk_widget_get_visible (window->data))
      return window->data;
  return NULL;
}

void
push (gpointer root, const char *label)
{
  AWAIT (find_text (root, label));

  GtkWidget *button = gtk_widget_get_ancestor (find_text (root, label), GTK_TYPE_BUTTON);

  if (CHECK (button && gtk_widget_is_sensitive (button), "\"%s\" cannot be pushed", label))
    g_signal_emit_by_name (button, "clicked");
}

void
fill (gpointer root, const char *ids, const char *text)
{
  gtk_editable_set_text (find (root, ids), text);
}

static void
on_tool_done (GObject *process, GAsyncResult *result, gpointer user_data)
{
  gboolean *done = user_data;

  CHECK (g_subprocess_wait_check_finish (G_SUBPROCESS (process), result, NULL), "xdotool failed");
  *done = TRUE;
}

G_GNUC_PRINTF (1, 2) static void xdotool (const char *format, ...)
{
  va_list args;

  va_start (args, format);

  g_autofree char *arguments = g_strdup_vprintf (format, args);
  g_autofree char *line = g_strconcat ("xdotool ", arguments, NULL);
  g_auto (GStrv) argv = NULL;
  gboolean done = FALSE;

  va_end (args);
  g_shell_parse_argv (line, NULL, &argv, NULL);

  g_autoptr (GSubprocess) process = g_subprocess_newv ((const char *const *) argv, 0, NULL);

  g_subprocess_wait_check_async (process, NULL, on_tool_done, &done);
  AWAIT (done);
  gdk_display_sync (gdk_display_get_default ());
}

/* With no window manager, a window lies in the corner of the screen, and the pointer gives it the keyboard.
 */
void
point_at (gpointer widget, double x, double y)
{
  GtkNative *native = gtk_widget_get_native (widget);
  GdkSurface *surface = gtk_native_get_surface (native);
  graphene_point_t point;
  double left, top;

  settle (native);
  gtk_native_get_surface_transform (native, &left, &top);
  if (GDK_IS_POPUP (surface)) {
    left += gdk_popup_get_position_x (GDK_POPUP (surface));
    top += gdk_popup_get_position_y (GDK_POPUP (surface));
  }
  if (gtk_widget_compute_point (widget, GTK_WIDGET (native), &GRAPHENE_POINT_INIT ((float) x, (float) y),
                                &point))
    xdotool ("mousemove %d %d", (int) (point.x + left), (int) (point.y + top));
}

void
click_at (gpointer widget, double x, double y, int button)
{
  point_at (widget, x, y);
  xdotool ("click %d", button);
}

void
click (gpointer widget, int button)
{
  settle (gtk_widget_get_native (widget));
  click_at (widget, 6, gtk_widget_get_height (widget) / 2.0, button);
}

void
press (Viewer *viewer, const char *keys)
{
  point_at (find (viewer->window, "pages"), 300, gtk_widget_get_height (find (viewer->window, "pages")) - 8);
  xdotool ("key %s", keys);
}

void
type_text (const char *text)
{
  g_autofree char *quoted = g_shell_quote (text);

  xdotool ("type %s", quoted);
}

void
choose_path (const char *path)
{
  GtkWindow *chooser = NULL;

  AWAIT (g_type_from_name ("GtkFileChooserDialog") &&
         (chooser = dialog_of (g_type_from_name ("GtkFileChooserDialog"))));
  AWAIT (GTK_IS_TEXT (gtk_window_get_focus (chooser)));
  settle (chooser);

  GtkWidget *name = gtk_window_get_focus (chooser);

  gtk_editable_set_text (GTK_EDITABLE (name), path);
  AWAIT (gtk_widget_is_sensitive (gtk_window_get_default_widget (chooser)));
  g_signal_emit_by_name (gtk_window_get_default_widget (chooser), "clicked");
  AWAIT (!dialog_of (g_type_from_name ("GtkFileChooserDialog")));
}

void
choose_existing_path (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  GtkWindow *chooser = NULL;

  AWAIT (g_type_from_name ("GtkFileChooserDialog") &&
         (chooser = dialog_of (g_type_from_name ("GtkFileChooserDialog"))));
  settle (chooser);
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS
  gtk_file_chooser_set_file (GTK_FILE_CHOOSER (chooser), file, NULL);
  for (gboolean is_chosen = FALSE; !is_chosen; settle (chooser)) {
    g_autoptr (GFile) chosen = gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser));

    is_chosen = chosen && g_file_equal (chosen, file);
  }
  G_GNUC_END_IGNORE_DEPRECATIONS
  g_signal_emit_by_name (gtk_window_get_default_widget (chooser), "clicked");
  AWAIT (!dialog_of (g_type_from_name ("GtkFileChooserDialog")));
}

void
put_hex (int fd, const char *hex)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  rs_notation_parse (hex, -1, bytes, NULL);
  CHECK_INT (write (fd, bytes->data, bytes->len), bytes->len);
}

GtkWidget *
open_dialog (Viewer *viewer, int mode)
{
  act (viewer, "win.capture");

  GtkWidget *dialog = dialog_of (RS_TYPE_CAPTURE_DIALOG);
  GtkListBox *modes = find (dialog, "modes");

  gtk_list_box_select_row (modes, gtk_list_box_get_row_at_index (modes, mode));
  return dialog;
}

int
plug_into (gpointer root, const char *entry, const char *name)
{
  g_autofree char *path = scratch_path (name);

  fill (root, entry, path);
  return plug_in (path);
}

void
start (Viewer *viewer, GtkWidget *dialog)
{
  push (dialog, "Start");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_RUNNING);
  settle (viewer->window);
}

Viewer *
viewer_on_simulator (void)
{
  Viewer *viewer = viewer_new_patient ();

  push (viewer->window, "Try the simulator");
  AWAIT (rs_document_state (viewer->document) == RS_DOCUMENT_RUNNING);
  settle (viewer->window);
  return viewer;
}

const char *
text_of_protocol (gpointer chooser)
{
  return gtk_label_get_text (find (chooser, "name"));
}

gboolean
choose_protocol (gpointer chooser, const char *name)
{
  fill (chooser, "query", "");
  fill (chooser, "query", name);
  g_signal_emit_by_name (find (chooser, "query"), "activate");
  return g_str_equal (text_of_protocol (chooser), name);
}

void
choose_command (Viewer *viewer, const char *search, const char *words)
{
  fill (viewer->window, "send/search", search);
  AWAIT (shows (find (viewer->window, "send/hint"), words));
}

char *
contents_of (const char *path)
{
  char *contents = NULL;

  CHECK (g_file_get_contents (path, &contents, NULL, NULL), "%s cannot be read", path);
  return contents;
}

char *
write_scratch (const char *name, const char *contents, gssize len)
{
  char *path = scratch_path (name);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  g_file_set_contents (path, contents, len, NULL);
  return path;
}

void
export_to (Viewer *viewer, const char *action, const char *path)
{
  GtkWidget *banner = find (viewer->window, "banner");

  gtk_widget_set_visible (banner, FALSE);
  act (viewer, action);
  choose_path (path);
  AWAIT (gtk_widget_get_visible (banner));
}

void
check_plain (GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget) && strstr (gtk_label_get_label (GTK_LABEL (widget)), "<b>"))
    CHECK_STR (gtk_label_get_text (GTK_LABEL (widget)), gtk_label_get_label (GTK_LABEL (widget)));
  if (gtk_widget_get_tooltip_markup (widget))
    CHECK (!strstr (gtk_widget_get_tooltip_markup (widget), "<b>"), "markup in a tooltip");
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    check_plain (child);
}

GtkWidget *
connect_to (Viewer *viewer, const char *protocol, const char *port)
{
  GtkWidget *dialog = open_dialog (viewer, port ? DIRECT : SIMULATOR), *send = find (viewer->window, "send");

  CHECK (choose_protocol (find (dialog, "protocol"), protocol), "%s is not offered", protocol);
  if (port)
    fill (dialog, "port/entry", port);
  start (viewer, dialog);
  AWAIT (g_str_equal (text_of_protocol (find (send, "protocol")), protocol));
  return send;
}

const char *
bytes_in (GtkWidget *send)
{
  return gtk_editable_get_text (find (send, "bytes"));
}

gpointer
first_control (GtkWidget *send)
{
  return gtk_grid_get_child_at (find (send, "fields"), 1, 0);
}

void
send_and_await (GtkWidget *send, const char *answer)
{
  push (send, "Send");
  AWAIT (!shows (find (send, "history"), "waiting…"));
  CHECK_CONTAINS (text_in (find (send, "history")), answer);
}
