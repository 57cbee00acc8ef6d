/* Writes a capture to a file, in another thread. The file takes its place only when it is whole, so a failure
 * leaves an older one of that name as it was. */
#pragma once

#include "gui/model/conclusions.h"
#include "gui/model/records/store.h"
#include "gui/model/source.h"

#include <gio/gio.h>

typedef enum {
  RS_EXPORT_CAPTURE, /* every chunk, whatever the filter */
  RS_EXPORT_FRAMES,  /* pcap with one frame a record, for Wireshark */
  RS_EXPORT_TEXT,
  RS_EXPORT_CSV,
  RS_EXPORT_JSON,
  RS_EXPORT_REPORT, /* of the whole capture too */
  RS_N_EXPORTS,
} RsExportFormat;

typedef struct {
  const char *name;
  const char *suffix;
} RsExportInfo;

extern const RsExportInfo rs_exports[RS_N_EXPORTS];

/* All of it is copied or referenced. */
typedef struct {
  RsExportFormat format;
  const char *path;
  const char *title;
  const RsSource *source;
  gboolean may_be_cut; /* the source's file is known to end in damage, or is still growing */
  RsStore *store;
  const char *filter;
  RsConclusions *conclusions;
} RsExport;

void rs_export_async (const RsExport *export, gpointer object, GAsyncReadyCallback callback,
                      gpointer user_data);
gboolean rs_export_finish (GAsyncResult *result, GError **error);
