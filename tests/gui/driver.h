/* Drives the real window from within its process: by its widgets, and through the X server with xdotool. */
#pragma once

#include "gui/window/application.h"
#include "tests/capture/rig.h"

/* Runs the main loop until the condition holds. After a wait that no load explains, it names the condition
 * and aborts. */
#define AWAIT(condition)                                                                                     \
  for (gint64 since_us = g_get_monotonic_time ();                                                            \
       turn_unless (!!(condition), since_us, G_STRLOC ": " #condition);)                                     \
  continue

gboolean turn_unless (gboolean holds, gint64 since_us, const char *awaited);

typedef struct {
  RsApplication *application;
  GtkWidget *window;
  RsDocument *document;
  RsRows *rows;
} Viewer;

/* Starts the program with no settings and no unsaved captures or, the second, with those of the last run. */
Viewer *viewer_new (void);
Viewer *viewer_again (void);

/* The same, with a timeout so long that no reply is late on a loaded machine. */
Viewer *viewer_new_patient (void);
Viewer *viewer_again_patient (void);

/* A patient one that talks to the usual simulator. */
Viewer *viewer_on_simulator (void);

/* Discards any capture, and closes the window as a user would. */
void viewer_free (Viewer *viewer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Viewer, viewer_free)

/* These wait until the file is read and drawn. */
void viewer_open (Viewer *viewer, const char *path);
Viewer *viewer_on_sample (const char *name);

/* Free these with g_free(). The scratch folder is emptied by viewer_new(). */
char *sample_path (const char *name);
char *scratch_path (const char *name);
char *write_scratch (const char *name, const char *contents, gssize len);
char *contents_of (const char *path);
void empty_home (void);

/* Activates "win.open-path('x')", "view.next" and their like. */
void act (Viewer *viewer, const char *detailed_action);

/* Waits until what is pending has been laid out and drawn. */
void settle (gpointer widget);

/* By the ids of the templates, each within the one before: "send/bytes". It aborts if there is none. */
gpointer find (gpointer root, const char *ids);

/* The shown label or cell with just this text, or NULL. */
GtkWidget *find_text (gpointer root, const char *text);

/* All the text that is shown within a widget, a line for each label or cell. It lasts until the next call. */
const char *text_in (gpointer root);
gboolean shows (gpointer root, const char *part);

/* The open dialog of that type, or NULL. */
gpointer dialog_of (GType type);

/* Clicks, by its signal, the button that holds this label. */
void push (gpointer root, const char *label);
void fill (gpointer root, const char *ids, const char *text);

/* Answers the file chooser that is opening, for a file to write or for one to read. */
void choose_path (const char *path);
void choose_existing_path (const char *path);

/* Runs an export action, and waits for its outcome in the banner. */
void export_to (Viewer *viewer, const char *action, const char *path);

enum { TAP, ONE_LINE, PROXY, DIRECT, SIMULATOR };

/* Opens the capture dialog on one of those; start() waits until its capture runs. */
GtkWidget *open_dialog (Viewer *viewer, int mode);
void start (Viewer *viewer, GtkWidget *dialog);

/* Makes a pty, enters it in a port chooser, and returns its far end. */
int plug_into (gpointer root, const char *entry, const char *name);

/* Searches a protocol chooser for that name, and presses Enter. Returns whether it then shows the name. */
gboolean choose_protocol (gpointer chooser, const char *name);
const char *text_of_protocol (gpointer chooser);

/* Connects to the port or, for NULL, to the protocol's simulator. Returns the Send panel. */
GtkWidget *connect_to (Viewer *viewer, const char *protocol, const char *port);
const char *bytes_in (GtkWidget *send);
gpointer first_control (GtkWidget *send);
void send_and_await (GtkWidget *send, const char *answer);

/* Searches the Send panel's commands, and waits until its hint has the words. */
void choose_command (Viewer *viewer, const char *search, const char *words);

/* Checks that no label or tooltip within the widget takes "<b>" for markup. */
void check_plain (GtkWidget *widget);

/* Real input. The keys and the buttons are xdotool's. */
void point_at (gpointer widget, double x, double y);
void click_at (gpointer widget, double x, double y, int button);
void click (gpointer widget, int button);
void press (Viewer *viewer, const char *keys);
void type_text (const char *text);

void put_hex (int fd, const char *hex);
