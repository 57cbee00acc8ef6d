#include "capture/readers/text/stamp.h"

#include "capture/chunk.h"

#include <string.h>

static gsize
count_digits (const char *text)
{
  return strspn (text, G_CSET_DIGITS);
}

/* These helpers pass a NULL on, so that a pattern reads as a sequence. */
static const char *
number (const char *text, gsize min_digits, gsize max_digits, int *value)
{
  gsize digits = text ? count_digits (text) : 0;

  if (digits < min_digits || digits > max_digits)
    return NULL;
  for (*value = 0; digits > 0; digits--)
    *value = *value * 10 + (*text++ - '0');
  return text;
}

static const char *
one_of (const char *text, const char *marks)
{
  return text && *text && strchr (marks, *text) ? text + 1 : NULL;
}

static const char *
month_name (const char *text, int *month)
{
  static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";

  for (int i = 0; text && i < 12; i++)
    if (g_ascii_strncasecmp (text, names + 3 * i, 3) == 0) {
      *month = i + 1;
      return text + strspn (text, G_CSET_a_2_z G_CSET_A_2_Z);
    }
  return NULL;
}

static const char *
fraction (const char *text, RsStamp *stamp)
{
  gint64 weight = RS_NS_PER_S;

  for (; g_ascii_isdigit (*text); text++, stamp->digits++)
    stamp->ns += (*text - '0') * (weight /= 10);
  return text;
}

static const char *
numeric_date (const char *text, RsStamp *stamp)
{
  gboolean year_first = count_digits (text) == 4;
  int first, second, third;
  const char *at = one_of (number (text, 1, year_first ? 4 : 2, &first), "-/.");

  if (!at)
    return NULL;

  const char mark[] = { at[-1], '\0' };

  at = one_of (number (at, 1, 2, &second), mark);
  if (!at || count_digits (at) == 3 || !(at = number (at, year_first ? 1 : 2, year_first ? 2 : 4, &third)))
    return NULL;

  /* Nobody writes the month first with dots. */
  gboolean day_first = !year_first && *mark == '.' && second <= 12;

  stamp->year = year_first ? first : third;
  stamp->month = year_first || day_first ? second : first;
  stamp->day = year_first ? third : day_first ? first : second;
  stamp->may_swap = !year_first && !day_first;
  return at;
}

/* 21-Dec-2026, or Dec 21, 2026 */
static const char *
named_date (const char *text, RsStamp *stamp)
{
  const char *at = month_name (one_of (number (text, 1, 2, &stamp->day), " -/"), &stamp->month);

  if (!at && (at = one_of (month_name (text, &stamp->month), " ")) && (at = number (at, 1, 2, &stamp->day)))
    at += *at == ',';
  at = number (one_of (at, " -/"), 2, 4, &stamp->year);
  return at && *at != ':' ? at : NULL;
}

const char *
rs_stamp_parse_date (const char *text, RsStamp *stamp)
{
  *stamp = (RsStamp){ RS_STAMP_DATED };

  const char *end = numeric_date (text, stamp);

  if (!end)
    end = named_date (text, stamp);
  if (stamp->year < 100)
    stamp->year += stamp->year < 70 ? 2000 : 1900;
  return end;
}

/* A comma or a colon after the seconds may as well stand before the first byte of the data. */
static gboolean
begins_fraction (const char *mark)
{
  gsize digits = *mark ? count_digits (mark + 1) : 0;
  const char *after = mark + 1 + digits;

  if (digits == 0 || *mark == '.')
    return digits > 0;
  if (g_ascii_isalpha (*after) && *after != 'Z')
    return FALSE;
  if (*mark == ',' && (one_of (after, ";]\"\t") || g_str_has_prefix (after, " [")))
    return TRUE;
  return (*mark == ',' && digits % 3 == 0) || (*mark == ':' && digits == 3);
}

static const char *
meridiem (const char *text, int *hour, RsStamp *stamp)
{
  static const char *const names[] = { "am", "pm", "a.m.", "p.m." };
  const char *at = text + (*text == ' ');

  for (gsize i = 0; i < G_N_ELEMENTS (names) && *hour <= 12; i++) {
    gsize len = strlen (names[i]);

    if (g_ascii_strncasecmp (at, names[i], len) == 0 && !g_ascii_isalpha (at[len])) {
      *hour = *hour % 12 + (i % 2 ? 12 : 0);
      stamp->has_meridiem = TRUE;
      return at + len;
    }
  }
  return text;
}

static const char *
zone (const char *text, RsStamp *stamp)
{
  int hours = 0, minutes = 0;
  const char *end = one_of (text, "Z");

  if (!end && (end = number (one_of (text, "+-"), 4, 4, &minutes))) {
    hours = minutes / 100;
    minutes %= 100;
  } else if (!end) {
    end = number (one_of (number (one_of (text, "+-"), 2, 2, &hours), ":"), 2, 2, &minutes);
  }
  if (!end)
    return text;
  stamp->has_zone = TRUE;
  stamp->zone_s = (*text == '-' ? -60 : 60) * (hours * 60 + minutes);
  return end;
}

static const char *
time_of_day (const char *text, RsStamp *stamp)
{
  const char *marks = stamp->kind == RS_STAMP_DATED ? ":." : ":";
  int hour = 0, minute = 0, second = 0;
  const char *at = one_of (number (text, 1, 2, &hour), marks);

  at = number (one_of (number (at, 2, 2, &minute), marks), 2, 2, &second);
  if (!at || hour > 23 || minute > 59 || second > 60)
    return NULL;
  if (begins_fraction (at))
    at = fraction (at + 1, stamp);
  else if (*at == ':' && g_ascii_isxdigit (at[1]) && stamp->kind != RS_STAMP_DATED)
    return NULL; /* 05:01:19:02:1F */
  at = meridiem (at, &hour, stamp);
  stamp->ns += ((hour * 60 + minute) * 60 + second) * RS_NS_PER_S;
  return stamp->kind == RS_STAMP_DATED ? zone (at, stamp) : at;
}

const char *
rs_stamp_parse (const char *text, RsStamp *stamp)
{
  const char *at = rs_stamp_parse_date (text, stamp);
  gsize gap = at ? strspn (at, "T_-,;: \t") : 0;

  if (gap > 0 && (at = time_of_day (at + gap, stamp)))
    return at;
  *stamp = (RsStamp){ RS_STAMP_CLOCK };
  return time_of_day (text, stamp);
}

/* Digit by digit, since a double cannot hold an epoch time to the microsecond. */
const char *
rs_stamp_parse_seconds (const char *text, RsStamp *stamp)
{
  const char *digit = text + (*text == '-' || *text == '+');
  gsize whole = count_digits (digit);
  gsize decimals = one_of (digit + whole, ".,") ? count_digits (digit + whole + 1) : 0;
  const char *last = digit + whole + (decimals ? decimals + 1 : 0);
  int exponent = 0;
  const char *end = number (one_of (one_of (last, "eE"), "+-"), 1, 2, &exponent);

  if (whole == 0 || whole + decimals > 40)
    return NULL;
  exponent = end && last[1] == '-' ? -exponent : exponent;
  *stamp = (RsStamp){ RS_STAMP_SECONDS, .digits = MAX ((int) decimals - exponent, 0) };
  for (int places = (int) whole + exponent + 9; places > 0; places--) {
    digit += digit < last && !g_ascii_isdigit (*digit);
    if (stamp->ns >= RS_TIME_MAX / 10)
      return NULL;
    stamp->ns = stamp->ns * 10 + (digit < last ? *digit++ - '0' : 0);
  }
  if (*text == '-')
    stamp->ns = -stamp->ns;
  return end ? end : last;
}

const char *
rs_stamp_parse_any (const char *text, RsStamp *stamp)
{
  const char *end = rs_stamp_parse (text, stamp);

  return end ? end : rs_stamp_parse_seconds (text, stamp);
}
