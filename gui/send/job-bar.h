/* The buttons for more than one command: a script, a repeat and a replay; or the progress of one. It emits
 * "script", "repeat" and "cancel". */
#pragma once

#include <gtk/gtk.h>

#define RS_TYPE_JOB_BAR (rs_job_bar_get_type ())
G_DECLARE_FINAL_TYPE (RsJobBar, rs_job_bar, RS, JOB_BAR, GtkBox)

double rs_job_bar_speed (RsJobBar *self);

/* 0 if what is typed is out of range. */
guint rs_job_bar_interval_ms (RsJobBar *self);

/* The text is NULL while no script or replay runs. */
void rs_job_bar_show_progress (RsJobBar *self, const char *text, double fraction);

/* The title of the command, or NULL while none is repeated. */
void rs_job_bar_show_repeat (RsJobBar *self, const char *title);
