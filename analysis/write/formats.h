/* One record in each format of the listing. Private to the printer. */
#pragma once

#include "analysis/write/printer.h"
#include "dissectors/memo.h"

/* What a format keeps from one record to the next. */
typedef struct {
  RsPrintOptions options;
  gint64 first_ns, previous_ns;
  gint64 minute; /* the one that `minute_text` spells; calendar arithmetic is slow */
  char minute_text[32];
  gsize minute_len;
  RsMemo *memo;
  gsize recalled_max; /* the longest text that it keeps for a frame */
  RsValues values;    /* scratch space */
} RsFormatter;

typedef struct {
  guint32 len;
  char text[];
} RsRecalledText;

typedef void (*RsFormatFunc) (RsText *out, const RsRecord *record, RsFormatter *formatter);

/* Adds what `format` writes, which must follow from the frame alone. It is called once for a frame that
 * comes again and again. */
static inline void
rs_format_recalled (RsText *out, const RsRecord *record, RsFormatter *formatter, RsFormatFunc format)
{
  RsRecalledText *note = rs_record_is_frame (record) ? rs_memo_note (formatter->memo, &record->frame) : NULL;

  if (G_LIKELY (note && note->len)) {
    rs_text_add_len (out, note->text, note->len);
    return;
  }

  RsText part = { out->at, out->at, out->end };

  format (&part, record, formatter);
  out->at = part.at;
  if (note && rs_text_len (&part) <= formatter->recalled_max) {
    note->len = rs_text_len (&part);
    memcpy (note->text, part.start, note->len);
  }
}

void rs_format_text (RsText *out, const RsRecord *record, RsFormatter *formatter);
void rs_format_json (RsText *out, const RsRecord *record, RsFormatter *formatter);
void rs_format_csv (RsText *out, const RsRecord *record, RsFormatter *formatter);

/* Milliseconds to the microsecond, with at least one decimal. */
static inline void
rs_format_ms (RsText *out, gint64 ns)
{
  gint64 us = (ns + (ns < 0 ? -500 : 500)) / 1000;

  if (us % 100 == 0)
    rs_text_add_fixed (out, us / 100, 1);
  else
    rs_text_add_fixed (out, us, 3);
}

#define RS_CSV_HEADER                                                                                        \
  "n,time,dir,kind,protocol,address,command,bytes,request,latency_ms,gap_ms,findings,details\n"
