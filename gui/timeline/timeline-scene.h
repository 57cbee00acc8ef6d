/* A stretch of a capture as two lanes: where its records lie, and how they are drawn. */
#pragma once

#include "gui/model/records/rows.h"

#include <gtk/gtk.h>

/* Left of the lanes, for their names. */
#define RS_SCENE_GUTTER 34

/* Plain data. Times are places on the store's axis. */
typedef struct {
  RsRows *rows;
  guint selected;
  double start_ns, span_ns;
  int width, height;
} RsScene;

double rs_scene_time_at (const RsScene *scene, double x);

/* The record at or near a point, or 0. */
guint rs_scene_pick (const RsScene *scene, double x, double y);

/* Frame by frame or, where they are too many, as the load and the worst finding of each sliver of time. */
void rs_scene_draw (const RsScene *scene, GtkWidget *widget, cairo_t *cr);
