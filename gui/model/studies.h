/* Work that reads whole captures once more, in another thread: comparing two, and learning from one. The
 * sources are copied. One that ends in damage counts as far as it goes. */
#pragma once

#include "analysis/compare/compare.h"
#include "gui/model/source.h"

#include <gio/gio.h>

typedef struct {
  RsTranscript *good, *bad;
  RsComparison *comparison;
} RsCompared;

void rs_compared_free (RsCompared *compared);

void rs_compare_async (const RsSource *good, const RsSource *bad, gpointer object,
                       GAsyncReadyCallback callback);
RsCompared *rs_compare_finish (GAsyncResult *result, GError **error);

/* Writes a draft description into the user's folder, under a name that is still free. The result is that
 * name. */
void rs_learn_async (const RsSource *source, gpointer object, GAsyncReadyCallback callback);
char *rs_learn_finish (GAsyncResult *result, GError **error);

/* Where the draft of that name is. Free with g_free(). */
char *rs_draft_path (const char *name);
