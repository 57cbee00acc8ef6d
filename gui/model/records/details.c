#include "gui/model/records/details.h"

#include "analysis/filter/filter.h"
#include "gui/model/records/cells.h"

G_DEFINE_FINAL_TYPE (RsDetail, rs_detail, G_TYPE_OBJECT)

static void
rs_detail_finalize (GObject *object)
{
  RsDetail *self = RS_DETAIL (object);

  g_free (self->name);
  g_free (self->text);
  g_free (self->filter);
  g_clear_object (&self->children);
  G_OBJECT_CLASS (rs_detail_parent_class)->finalize (object);
}

static void
rs_detail_class_init (RsDetailClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_detail_finalize;
}

static void
rs_detail_init (RsDetail *self)
{
}

/* The list keeps the detail. */
static RsDetail *
add (GListStore *list, const char *name, const char *text)
{
  g_autoptr (RsDetail) detail = g_object_new (RS_TYPE_DETAIL, NULL);

  detail->name = g_strdup (name);
  detail->text = g_utf8_make_valid (text, -1);
  g_list_store_append (list, detail);
  return detail;
}

static void
add_duration (GListStore *list, const char *name, gint64 duration_ns)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (duration_ns != RS_NO_TIME) {
    rs_add_duration (&text, duration_ns);
    add (list, name, buffer);
  }
}

static void
add_time (GListStore *list, const RsRecord *record)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (record->time_ns / RS_NS_PER_S);
  g_autofree char *date = time ? g_date_time_format (time, "%F ") : NULL;
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (!date || record->settings->times == RS_TIMES_NONE)
    return;
  rs_text_add (&text, date);
  rs_cell_add_text (record, RS_COLUMN_TIME, RS_NO_TIME, &text);
  add (list, "time", buffer);
}

static void
add_frame (GListStore *list, const RsRecord *record)
{
  static const char *const ways[] = { "from the controller (TX)", "from the display (RX)",
                                      "of unknown direction" };
  g_autofree char *name = g_strdup_printf ("#%" G_GUINT64_FORMAT, record->n);
  gint64 wire_ns = rs_settings_char_ns (record->settings) * (gint64) record->frame.bytes.len;
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (record->kind == RS_KIND_EVENT) {
    rs_text_add (&text, "an event, with no bytes");
  } else {
    rs_add_count (&text, record->frame.bytes.len, "byte");
    rs_text_printf (&text, " %s", ways[record->dir]);
  }

  RsDetail *frame = add (list, name, buffer);

  frame->length = record->frame.bytes.len;
  frame->filter = rs_cell_filter (record, RS_COLUMN_DIR);
  frame->children = g_list_store_new (RS_TYPE_DETAIL);
  frame->folded = TRUE;
  add (frame->children, "kind", rs_kind_name (record->kind))->filter =
      g_strconcat ("kind == ", rs_kind_name (record->kind), NULL);
  add_time (frame->children, record);
  add_duration (frame->children, "gap before", record->gap_ns);
  add_duration (frame->children, "on the wire", wire_ns ? wire_ns : RS_NO_TIME);
}

static void
add_partner (GListStore *list, const RsStore *store, const RsRecord *record)
{
  guint n = rs_store_partner (store, record->n);
  RsStored stored;
  const RsRecord *partner = n ? rs_store_get (store, n, &stored) : NULL;
  char buffer[2 * RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer), words = rs_text_on (buffer + RS_CELL_MAX, RS_CELL_MAX / 2);

  if (!partner)
    return;

  gint64 latency_ns = record->request ? record->latency_ns : partner->latency_ns;

  rs_cell_add_text (partner, RS_COLUMN_COMMAND, RS_NO_TIME, &words);
  rs_text_printf (&text, "#%u  %s", n, partner->kind == RS_KIND_EVENT ? "none in time" : words.start);
  if (latency_ns != RS_NO_TIME) {
    rs_text_add (&text, ", ");
    rs_add_duration (&text, latency_ns);
    rs_text_add (&text, record->request ? " earlier" : " later");
  }
  add (list, record->request ? "Request" : "Reply", buffer)->link = n;
}

static void
add_fields (GListStore *list, const RsRecord *record)
{
  g_autofree RsValues *values = g_new (RsValues, 1);
  RsDetail *message = add (list, record->frame.protocol->name, record->command);

  message->length = record->frame.bytes.len;
  message->filter = rs_cell_filter (record, RS_COLUMN_COMMAND);
  message->children = g_list_store_new (RS_TYPE_DETAIL);
  rs_record_values (record, values);
  for (const RsValue *value = values->items; value < values->items + values->count; value++) {
    RsDetail *field = add (message->children, value->name, value->text);

    field->offset = value->offset;
    field->length = value->length;
    field->is_minor = value->envelope;
    field->severity = value->faulty ? RS_SEVERITY_ERROR : RS_SEVERITY_NONE;
    field->filter = rs_filter_for_value (value);
  }
}

GListModel *
rs_details_new (const RsStore *store, guint n)
{
  GListStore *list = g_list_store_new (RS_TYPE_DETAIL);
  RsStored stored;
  const RsRecord *record = rs_store_get (store, n, &stored);

  add_frame (list, record);
  add_partner (list, store, record);
  for (guint i = 0; i < record->findings->count; i++) {
    const RsFinding *finding = &record->findings->items[i];
    RsDetail *detail = add (list, rs_finding_name (finding->code), finding->text);

    detail->is_message = TRUE;
    detail->severity = rs_finding_severity (finding->code);
    detail->filter = g_strconcat ("finding == ", detail->name, NULL);
  }
  if (rs_record_is_frame (record))
    add_fields (list, record);
  return G_LIST_MODEL (list);
}
