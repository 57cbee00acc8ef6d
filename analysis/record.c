#include "analysis/record.h"

void
rs_record_values (const RsRecord *record, RsValues *values)
{
  RsMeaning meaning;

  if (rs_record_is_frame (record))
    rs_decode_meaning (&record->frame, &meaning, values);
  else
    values->count = 0;
}

static gboolean
starts_chunk (const RsRecord *record, gsize at)
{
  return (record->byte_times && record->byte_times[at] != record->byte_times[at - 1]) ||
         (record->byte_errors && record->byte_errors[at]);
}

void
rs_record_to_chunks (const RsRecord *record, gboolean whole, RsChunkFunc func, gpointer user_data)
{
  RsBytes bytes = record->frame.bytes;

  for (gsize start = 0, end; start < bytes.len; start = end) {
    for (end = start + 1; end < bytes.len && (whole || !starts_chunk (record, end));)
      end++;

    RsChunk chunk = {
      .kind = RS_CHUNK_DATA,
      .dir = record->dir,
      .time_ns = record->byte_times ? record->byte_times[start] : record->time_ns,
      .data = bytes.data + start,
      .len = end - start,
      .errors = record->byte_errors ? record->byte_errors[start] : 0,
    };

    func (&chunk, user_data);
  }
}

const char *
rs_kind_name (RsKind kind)
{
  static const char *const names[] = { "request", "reply", "garbage", "event" };

  return names[kind];
}

const char *
rs_dir_name (RsDir dir)
{
  return dir == RS_DIR_TX ? "tx" : dir == RS_DIR_RX ? "rx" : NULL;
}

gboolean
rs_record_may_be_echo (const RsRecord *reply)
{
  const RsSettings *settings = reply->settings;
  RsBytes bytes = reply->frame.bytes;

  return settings->tx_stamps == RS_STAMPS_WRITTEN && rs_settings_show_wire (settings) &&
         reply->latency_ns != RS_NO_TIME && rs_bytes_equal (bytes, reply->frame.request) &&
         reply->latency_ns + reply->end_ns - reply->time_ns <
             2 * rs_settings_sending_ns (settings, bytes.len);
}
