/* Shared by the window and its actions. */
#pragma once

#include "gui/window/banner.h"
#include "gui/window/start-page.h"
#include "gui/window/window.h"
#include "gui/workspace/workspace.h"

struct _RsWindow {
  GtkApplicationWindow parent;
  GtkWidget *capture_button, *stop_button, *export_button;
  RsBanner *banner;
  GtkStack *pages;
  RsStartPage *start_page;
  RsWorkspace *workspace;

  RsDocument *document;
  RsPreferences *preferences;
  char *last_listed; /* the path that was last put among the recent files */

  /* The action that waits for a question, or for a file to be written. */
  const char *waiting_action;
  GVariant *waiting_parameter;

  RsExportFormat export_format;
  char *export_path; /* fit to show */
};

void rs_window_add_actions (RsWindow *self);
void rs_window_update_actions (RsWindow *self);

/* Whether the document may go now. If not, the user is asked, and the action (a static string) is activated
 * again once the capture is saved or discarded. */
gboolean rs_window_may_leave (RsWindow *self, const char *action, GVariant *parameter);
