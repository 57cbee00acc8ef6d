/* The replay's buttons and pace, or its progress. It emits "cancelled". */
#pragma once

#include <gtk/gtk.h>

#define RS_TYPE_JOB_BAR (rs_job_bar_get_type ())
G_DECLARE_FINAL_TYPE (RsJobBar, rs_job_bar, RS, JOB_BAR, GtkBox)

double rs_job_bar_speed (RsJobBar *self);

/* A total of 0 stands for a replay that is being prepared. */
void rs_job_bar_show_progress (RsJobBar *self, guint sent, guint total);
void rs_job_bar_show_idle (RsJobBar *self);
