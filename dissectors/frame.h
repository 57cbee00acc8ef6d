/* Bytes to meaning: what one frame says, and what is wrong with it. Nothing here allocates. */
#pragma once

#include "dissectors/envelope.h"
#include "dissectors/finding.h"

#define RS_SUMMARY_MAX 4096
#define RS_VALUES_MAX 160

/* How a frame came out of the stream. */
typedef enum {
  RS_STATE_INTACT,    /* its checksum is right */
  RS_STATE_DAMAGED,   /* whole, and not intact */
  RS_STATE_TRUNCATED, /* only its beginning */
} RsState;

typedef struct {
  const RsProtocol *protocol;
  RsRole role;
  RsState state;
  RsBytes bytes;
  RsBytes request; /* for a reply, the request that it answers, if known: it can name the fields */
} RsFrame;

typedef struct {
  RsVerb verb;
  const RsCommand *command; /* the row; the first of several registers; NULL if there is none */
  guint n_commands;         /* where a request names several rows, how many from that one on; otherwise 0 */
  int address;              /* or RS_NO_ADDRESS */
  gboolean to_many;         /* a request to all displays, or to a group */
  RsNeed need;              /* of a request */
  gboolean resets;          /* a request that wipes the display's settings */
  gboolean tentative;       /* a reply that may not be the last to its request */
  gboolean has_no_secret;   /* it was decoded, and none of its fields is marked secret */
  guint reasons;            /* of a refusal: a bit for each RsOutcome that it can stand for */
  guint32 checked;          /* the findings that were looked for */
} RsMeaning;

typedef struct {
  const char *name;
  const RsCommand *command; /* these two are NULL where no table describes the value */
  const RsField *field;
  guint16 offset, length; /* in the frame */
  gboolean envelope;      /* size, address, code, checksum: not what the command is about */
  gboolean is_number;
  gint64 number;
  gboolean faulty;
  char word[160]; /* as a command spells it */
  char text[160]; /* as a person reads it */
} RsValue;

/* FALSE also for a listed word, whose number only tells it from the others in its list. */
static inline gboolean
rs_value_has_number (const RsValue *value)
{
  return value->is_number && value->number < RS_FIRST_SPELT;
}

/* In the order of their bytes. It is large: keep one and use it again. */
typedef struct {
  guint count;
  RsValue items[RS_VALUES_MAX];
} RsValues;

/* The names of the values that no table describes; ends with NULL. */
extern const char *const rs_untabled_value_names[];

/* Appends to `summary` and `findings`. `values` is replaced; pass NULL, which is much faster, unless
 * something will look at them. */
void rs_decode (const RsFrame *frame, RsMeaning *meaning, RsText *summary, RsFindings *findings,
                RsValues *values);

/* The same, where the findings are not wanted. */
RsMeaning rs_summarise_frame (const RsFrame *frame, RsText *summary, RsValues *values);

/* Only the values that a table describes, and of numbers only the number, with no word or text. Much faster.
 */
void rs_decode_numbers (const RsFrame *frame, RsValues *values);

/* The same as rs_decode(), where the summary and the findings are not wanted. Returns the set of findings. */
guint32 rs_decode_meaning (const RsFrame *frame, RsMeaning *meaning, RsValues *values);

/* Whether the reply is of the kind that the request asks for. Addresses are not compared. */
gboolean rs_answers (const RsProtocol *protocol, RsBytes request, RsBytes reply);

/* Who sends a reply, or RS_NO_ADDRESS. Of `verb`, only an interim reply and a notice are sure without the
 * request. */
int rs_reply_source (const RsFrame *reply, RsVerb *verb);

/* The registers or coils that a whole request names. FALSE if its protocol has none. */
gboolean rs_request_cells (const RsFrame *request, RsCells *cells);

/* Where the frame's parts stand. */
RsMatch rs_frame_layout (const RsFrame *frame, RsLayout *layout);

/* Whether the bytes are a whole frame with a right checksum, whatever its length field says. */
gboolean rs_is_intact (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Puts the length, the checksum and the end marker right. FALSE if the bytes are no whole frame. */
gboolean rs_seal (const RsProtocol *protocol, RsRole role, RsWire *frame);

/* The frame as it was meant: length, checksum, syntax and known misprints put right. FALSE if that changes
 * nothing, or does not make it valid. */
gboolean rs_repair (const RsFrame *frame, RsWire *repaired);

/* The first value of that name outside the envelope, or NULL. */
const RsValue *rs_values_find (const RsValues *values, const char *name);
