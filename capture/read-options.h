/* How files are to be read, and what the readers may ask of their caller. */
#pragma once

#include "capture/chunk.h"

/* One message of a log, as it might be read. */
typedef struct {
  const guint8 *data;
  gsize len;
  RsDir dir;             /* only requests count for TX, and only replies for RX */
  gboolean unended;      /* text may lack its line end */
  const guint8 *request; /* what a reply follows, or NULL */
  gsize request_len;
} RsLoggedMessage;

/* What the caller knows of protocols. All zero knows none. */
typedef struct {
  /* How many of these bytes lie in sound frames. */
  gsize (*count_sound) (const guint8 *data, gsize len, gconstpointer knowledge);
  /* Whether displays take commands on this TCP port. */
  gboolean (*is_usual_port) (guint port, gconstpointer knowledge);
  gconstpointer knowledge;
  /* As count_sound, with what a log tells beside the bytes. */
  gsize (*count_message) (const RsLoggedMessage *message, gconstpointer knowledge);
} RsRecogniser;

static inline gsize
rs_recognise (const RsRecogniser *recogniser, const guint8 *data, gsize len)
{
  return recogniser && recogniser->count_sound ? recogniser->count_sound (data, len, recogniser->knowledge)
                                               : 0;
}

static inline gsize
rs_recognise_message (const RsRecogniser *recogniser, const RsLoggedMessage *message)
{
  return recogniser && recogniser->count_message ? recogniser->count_message (message, recogniser->knowledge)
                                                 : 0;
}

/* All zero is valid. The strings are copied. */
typedef struct {
  const char *format;       /* overrides the guess */
  const char *conversation; /* which TCP conversation, where a network capture holds several */
  const char *date_order;   /* "dmy" or "mdy", for a log whose dates read both ways */
  RsRecogniser recogniser;
  RsNoticeFunc notice;
  void (*before_wait) (gpointer user_data); /* called before a read from a pipe that would block */
  gpointer user_data;
  gboolean trusts_labels; /* a log's TX stays TX, even where it holds the replies */
  gboolean takes_text;    /* paths that name no file may be the bytes themselves: "04 01 19 1C" */
} RsReadOptions;
