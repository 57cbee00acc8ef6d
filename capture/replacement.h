/* Writes a file under another name beside its place, and moves it there only when it is whole. A failure
 * leaves an older file as it was. */
#pragma once

#include <glib.h>

typedef struct {
  char *target; /* the path, with its links followed */
  char *draft;  /* where to write */
  int fd;       /* of the draft */
  int failure;  /* the first errno, or 0 */
} RsReplacement;

/* A pipe, a device or a file in a closed folder cannot be replaced. With `or_in_place` it is its own draft.
 * Must be followed by rs_replacement_finish(), also where it fails. */
RsReplacement rs_replacement_begin (const char *path, gboolean or_in_place);

/* An RsWriteFunc. It does nothing after a failure. */
void rs_replacement_write (const char *text, gsize len, gpointer replacement);

/* Puts the draft in its place if it `is_whole` and nothing has failed, and otherwise deletes it. Returns the
 * errno of a failure, or 0. */
int rs_replacement_finish (RsReplacement *replacement, gboolean is_whole);
