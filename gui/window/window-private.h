/* Shared by the window and its actions. */
#pragma once

#include "gui/window/banner.h"
#include "gui/window/start-page.h"
#include "gui/window/window.h"
#include "gui/workspace/workspace.h"

struct _RsWindow {
  GtkApplicationWindow parent;
  GtkWidget *capture_button, *stop_button, *export_button;
  GtkDropDown *live_baud;
  RsBanner *banner;
  GtkStack *pages;
  RsStartPage *start_page;
  RsWorkspace *workspace;

  RsLibrary *library;
  RsDocument *document;
  RsPreferences *preferences;
  char *last_listed;   /* the path that was last put among the recent files */
  RsSource next;       /* the file that is about to be opened, or that could not be */
  char *display_port;  /* of the last direct connection; may be NULL */
  char *learning;      /* the path of the capture that a draft is being made of, or NULL */
  gboolean is_syncing; /* the rate is being shown, and not chosen */

  /* The action that waits for a question, or for a file to be written. */
  const char *waiting_action;
  GVariant *waiting_parameter;

  RsExportFormat export_format;
  char *export_path; /* fit to show */
};

void rs_window_add_actions (RsWindow *self);
void rs_window_add_opening (RsWindow *self);
void rs_window_add_tools (RsWindow *self);
void rs_window_update_actions (RsWindow *self);

/* Whether the document may go now. If not, the user is asked, and the action (a static string) is activated
 * again once the capture is saved or discarded. */
gboolean rs_window_may_leave (RsWindow *self, const char *action, GVariant *parameter);
