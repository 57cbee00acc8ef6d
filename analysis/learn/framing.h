/* Works out how the messages of one direction are framed, from the messages alone. */
#pragma once

#include "dissectors/checksum.h"
#include "dissectors/text.h"

/* A bounded selection of different messages, each with the number of times that it came. */
typedef struct RsCorpus RsCorpus;

RsCorpus *rs_corpus_new (void);
void rs_corpus_free (RsCorpus *corpus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsCorpus, rs_corpus_free)

/* Copies the message. It is cheap enough to call for each one in a long capture. */
void rs_corpus_add (RsCorpus *corpus, RsBytes message, guint times);

#define RS_MARKER_MAX 3

typedef struct {
  guint8 len;
  guint8 data[RS_MARKER_MAX];
} RsMarker;

typedef enum { RS_SUM_HIGH_FIRST, RS_SUM_LOW_FIRST, RS_SUM_UPPER_HEX, RS_SUM_LOWER_HEX } RsSumFormat;

/* How a checksum is applied. It stands just before the end marker. */
typedef struct {
  RsSumFormat format;
  guint8 skip; /* bytes at the start that it leaves out */
  guint8 gap;  /* and just before itself, as NMEA leaves out its "*" */
} RsSumRule;

typedef struct {
  RsSlot slot; /* of size 0 where there is no length field */
  gboolean low_byte_first;
  int uncounted; /* the size of a frame less the number in this field */
} RsLengthRule;

/* Plain data. */
typedef struct {
  gboolean is_text;
  const RsChecksum *checksum; /* NULL unless one is proved */
  guint bits;                 /* how unlikely it is that the messages keep this framing by chance */
  RsMarker start, end;
  RsSumRule sum;
  const RsChecksum *rival; /* another rule that fits as well, or NULL */
  guint8 rival_skip;
  RsLengthRule length;
  guint size; /* of every frame, or 0 */
} RsFraming;

typedef enum {
  RS_KEEPS_FRAMING,
  RS_BREAKS_CHECKSUM, /* and nothing else */
  RS_BREAKS_FRAMING,
} RsFramingFit;

/* The framing that most of the messages keep. FALSE, and all zero, if they are too few or keep none. */
gboolean rs_framing_infer (const RsCorpus *corpus, RsFraming *framing);

/* The same, for the other direction of a line on which `known` is proved. Its rules need only fit here. */
gboolean rs_framing_infer_beside (const RsCorpus *corpus, const RsFraming *known, RsFraming *framing);

/* With RS_BREAKS_CHECKSUM, `right` becomes the message with the checksum that the rule gives. It may be NULL.
 */
RsFramingFit rs_framing_check (const RsFraming *framing, RsBytes message, RsWire *right);

/* "the sum of the bytes before it, without the first 2" */
void rs_framing_add_checksum_rule (const RsFraming *framing, RsText *text);

static inline RsBytes
rs_marker_bytes (const RsMarker *marker)
{
  return (RsBytes){ marker->data, marker->len };
}
