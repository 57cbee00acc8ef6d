/* Dates and times as logs write them. Each parser returns the end of what it read, or NULL. */
#pragma once

#include <glib.h>

typedef enum {
  RS_STAMP_SECONDS, /* a plain count, from the epoch or from the start of the capture */
  RS_STAMP_CLOCK,   /* a time of day */
  RS_STAMP_DATED,
} RsStampKind;

typedef struct {
  RsStampKind kind;
  gint64 ns;    /* the count, or the time since midnight */
  guint digits; /* after the decimal mark */
  gboolean has_meridiem;
  int year, month, day;
  gboolean may_swap; /* written as 03/04/2026: `month` is the first number and `day` the second */
  gboolean has_zone;
  int zone_s; /* east of Greenwich */
} RsStamp;

/* A time of day, with or without a date before it. */
const char *rs_stamp_parse (const char *text, RsStamp *stamp);

/* The same, or else a count of seconds. */
const char *rs_stamp_parse_any (const char *text, RsStamp *stamp);

/* A date alone. */
const char *rs_stamp_parse_date (const char *text, RsStamp *stamp);

/* A number with a sign, a decimal point or comma and an exponent, all optional. */
const char *rs_stamp_parse_seconds (const char *text, RsStamp *stamp);
