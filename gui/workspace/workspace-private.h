/* Shared by the workspace's layout and its actions. */
#pragma once

#include "gui/frames/byte-view.h"
#include "gui/frames/field-tree.h"
#include "gui/frames/frame-list.h"
#include "gui/panels/conformance-panel.h"
#include "gui/panels/diagnosis-panel.h"
#include "gui/panels/stats-panel.h"
#include "gui/send/send-panel.h"
#include "gui/timeline/timeline.h"
#include "gui/widgets/protocol-chooser.h"
#include "gui/workspace/filter-bar.h"
#include "gui/workspace/status-bar.h"
#include "gui/workspace/workspace.h"

struct _RsWorkspace {
  GtkBox parent;
  GtkPaned *side_split, *list_split, *detail_split;
  RsFilterBar *filter_bar;
  GtkWidget *go_to;
  RsProtocolChooser *protocol;
  GtkToggleButton *swap;
  RsTimeline *timeline;
  RsFrameList *frame_list;
  RsFieldTree *field_tree;
  RsByteView *byte_view;
  GtkNotebook *panels;
  RsDiagnosisPanel *diagnosis;
  RsConformancePanel *conformance;
  RsStatsPanel *stats;
  RsSendPanel *send;
  RsStatusBar *status_bar;

  RsDocument *document;
  GSimpleActionGroup *actions;
  RsDocumentState state;  /* as last seen */
  gboolean is_syncing;    /* the controls are being set, and not by the user */
  gboolean selects_first; /* of the rows to come */
};

void rs_workspace_add_actions (RsWorkspace *self);
void rs_workspace_update_actions (RsWorkspace *self);
void rs_workspace_show_panel (RsWorkspace *self, gpointer panel);

/* Makes it the current record, gives it the keyboard, and clears a filter that hides it. */
void rs_workspace_go_to (RsWorkspace *self, guint n);
