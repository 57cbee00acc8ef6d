/* Works out how the messages of one direction are framed, from the messages alone. */
#pragma once

#include "dissectors/checksum.h"
#include "dissectors/text.h"

/* A bounded selection of different messages, each with the number of times that it came. */
typedef struct RsSample RsSample;

RsSample *rs_sample_new (void);
void rs_sample_free (RsSample *sample);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsSample, rs_sample_free)

/* Copies the message. It is cheap enough to call for each one in a long capture. */
void rs_sample_add (RsSample *sample, RsBytes message);

/* Plain data. */
typedef struct {
  gboolean is_text;
  const RsChecksum *checksum; /* NULL unless one is proved */
  guint bits;                 /* how unlikely it is that the messages keep this framing by chance */
} RsFraming;

typedef enum {
  RS_KEEPS_FRAMING,
  RS_BREAKS_CHECKSUM, /* and nothing else */
  RS_BREAKS_FRAMING,
} RsFramingFit;

/* The framing that most of the messages keep. FALSE if they are too few, or keep none. */
gboolean rs_framing_infer (const RsSample *sample, RsFraming *framing);

/* With RS_BREAKS_CHECKSUM, `right` becomes the message with the checksum that the rule gives. */
RsFramingFit rs_framing_check (const RsFraming *framing, RsBytes message, RsWire *right);

/* "the sum of the bytes before it, without the first 2" */
void rs_framing_add_checksum_rule (const RsFraming *framing, RsText *text);
