/* What the field tree shows of a record. */
#pragma once

#include "gui/model/records/store.h"

#include <gio/gio.h>

#define RS_TYPE_DETAIL (rs_detail_get_type ())
G_DECLARE_FINAL_TYPE (RsDetail, rs_detail, RS, DETAIL, GObject)

/* One line. Read it freely. */
struct _RsDetail {
  GObject parent;
  char *name, *text;
  RsSeverity severity;
  gboolean is_minor;
  gboolean is_message;  /* a finding's text, and no value */
  guint offset, length; /* of its bytes */
  guint link;           /* the record that it leads to, or 0 */
  char *filter;         /* for the records that have the same; may be NULL */
  GListStore *children; /* may be NULL */
  gboolean folded;      /* at first */
};

/* A list of RsDetail. */
GListModel *rs_details_new (const RsStore *store, guint n);
