/* What is about to be sent: bytes put in words, and the tape for a replay. */
#pragma once

#include "gui/model/records/store.h"
#include "inject/tape.h"

#include <gio/gio.h>

/* What a display of that protocol would make of the bytes: "set volume 30", with what is wrong with them, if
 * anything is. `worst` gets the severity of that. Free with g_free(). */
char *rs_describe_request (const RsProtocol *protocol, RsBytes bytes, RsSeverity *worst);

/* Makes a tape, in another thread, of the records with these numbers (guint32, in order), or of all for NULL.
 * It fails if there is nothing to send, or too much. */
void rs_make_tape_async (RsStore *store, GArray *numbers, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer user_data);
RsTape *rs_make_tape_finish (GAsyncResult *result, GError **error);
