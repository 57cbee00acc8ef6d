/* The sample captures that come with the program. */
#pragma once

#include <glib.h>

typedef struct {
  char *path;
  char *description;
} RsSample;

/* The RsSamples in the order of their index.ini, from the source tree of a program that is not
 * installed, or else from the data folder. Unref the array. */
GPtrArray *rs_samples_list (void);
