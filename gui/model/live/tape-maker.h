/* The tape for a replay of what the window shows. */
#pragma once

#include "gui/model/records/store.h"
#include "inject/tape.h"

#include <gio/gio.h>

/* Makes a tape, in another thread, of the records with these numbers (guint32, in order), or of all for NULL.
 * It fails if there is nothing to send, or too much. */
void rs_make_tape_async (RsStore *store, GArray *numbers, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer user_data);
RsTape *rs_make_tape_finish (GAsyncResult *result, GError **error);
