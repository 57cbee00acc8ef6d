/* Which records of a store are shown: all, or an index of those that match a filter, which is made in another
 * thread. The old rows stay until the new ones are ready.
 *
 * Signals: "replaced" when all rows may be others, and "changed" when rows were added at the end or the
 * filtering began or ended. */
#pragma once

#include "gui/model/records/store.h"

#include <gio/gio.h>

#define RS_TYPE_ROWS (rs_rows_get_type ())
G_DECLARE_FINAL_TYPE (RsRows, rs_rows, RS, ROWS, GObject)

RsRows *rs_rows_new (const RsProtocols *protocols);

/* Never NULL. */
RsStore *rs_rows_store (RsRows *self);

/* Starts again, with the same filter. */
void rs_rows_set_store (RsRows *self, RsStore *store);

/* A filter whose names they lack is dropped. Follow it with a new store. */
void rs_rows_set_protocols (RsRows *self, const RsProtocols *protocols);

/* Takes in the records that the store has gained. */
void rs_rows_update (RsRows *self);

/* The empty filter shows all, at once. A filter with a mistake changes nothing. */
gboolean rs_rows_set_filter (RsRows *self, const char *text, GError **error);
const char *rs_rows_filter (RsRows *self);
gboolean rs_rows_is_busy (RsRows *self);

guint rs_rows_count (RsRows *self);

/* How many records have been taken in, shown or not. */
guint rs_rows_total (RsRows *self);

/* The number of the record in a row. */
guint rs_rows_record (RsRows *self, guint position);

/* Whether the record is shown. `position`, which may be NULL, is its row or else that of the next shown. */
gboolean rs_rows_find (RsRows *self, guint n, guint *position);

/* The nearest shown warning or error after (`step` 1) or before (-1) record `n`, going round at the ends; 0
 * if there is none. */
guint rs_rows_next_problem (RsRows *self, guint n, int step);
