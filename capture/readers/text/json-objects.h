/* Finds the JSON objects among a log's lines, and has Jansson parse each. An object may fill several lines or
 * share one. Text between objects, such as a system log's prefix or an array's brackets, is passed over. */
#pragma once

#include "capture/readers/text/log.h"

#include <jansson.h>

typedef struct {
  const char *key; /* in its quotes: one that each object has, and none of its members' objects */
  void (*take) (RsLog *log, gpointer state, const json_t *object);
  /* `fault` follows a subject: "is cut short". */
  void (*lose) (RsLog *log, gpointer state, const char *fault);
} RsJsonHandlers;

/* All zero stands between two objects. */
typedef struct {
  GString *text; /* of the object that is open */
  guint depth;
} RsJsonObjects;

void rs_json_objects_read (RsJsonObjects *objects, const char *line, const RsJsonHandlers *handlers,
                           RsLog *log, gpointer state);

/* An object that is still open is cut short. */
void rs_json_objects_end (RsJsonObjects *objects, const RsJsonHandlers *handlers, RsLog *log, gpointer state);

/* Forgets an object that is still open. */
void rs_json_objects_clear (RsJsonObjects *objects);

/* What follows `key`, which is in its quotes, and a colon; or NULL. For telling what a line is. */
const char *rs_json_after_key (const char *line, const char *key);

/* Empty unless the object has a string under this key. */
const char *rs_json_member_text (const json_t *object, const char *key);

/* NAN unless the object has a number under this key, bare or in quotes. */
double rs_json_member_number (const json_t *object, const char *key);
