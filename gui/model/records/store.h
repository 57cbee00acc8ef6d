/* Every record of a capture, kept compactly. One thread adds; any thread may read the records that
 * rs_store_count() has told it of, with no lock, since nothing that was added ever moves. */
#pragma once

#include "analysis/record.h"

#define RS_STORE_MAX 20000000

typedef struct RsStore RsStore;

/* A record made whole again, but for the times and errors of single bytes. It points into itself and into the
 * store, so it must not be copied. */
typedef struct {
  RsRecord record;
  RsFindings findings;
} RsStored;

typedef struct {
  guint frames[RS_DIR_UNKNOWN + 1]; /* garbage too */
  guint severities[RS_SEVERITY_ERROR + 1];
} RsStoreSum;

RsStore *rs_store_new (void);
RsStore *rs_store_ref (RsStore *store);
void rs_store_unref (RsStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsStore, rs_store_unref)

/* Records come in order, from 1. Returns FALSE if the store is full. */
gboolean rs_store_add (RsStore *store, const RsRecord *record);
guint rs_store_count (const RsStore *store);

/* In all of these, `n` runs from 1 to the count. */
const RsRecord *rs_store_get (const RsStore *store, guint n, RsStored *stored);
RsSeverity rs_store_severity (const RsStore *store, guint n);

/* A request's reply or timeout, or the request of one of those; 0 if there is none. */
guint rs_store_partner (const RsStore *store, guint n);

/* Where the record stands on a time axis that starts at 0 and never runs backwards. A capture without times
 * is spread evenly. */
gint64 rs_store_place_ns (const RsStore *store, guint n);

/* The first of the first `count` records that stands at or after a place; count + 1 if none does. */
guint rs_store_find_place (const RsStore *store, guint count, gint64 place_ns);

/* Adds the records from `first` up to, and without, `end`. */
void rs_store_sum (const RsStore *store, guint first, guint end, RsStoreSum *sum);
