/* The operations behind a protocol, and the helpers that they share. Private to dissectors/.
 *
 * The general ones serve every description that has a table of commands. Modbus brings its own, since its
 * lengths follow from the function and its requests name ranges of registers. */
#pragma once

#include "dissectors/encode.h"
#include "dissectors/frame.h"
#include "dissectors/message.h"
#include "dissectors/words.h"

typedef enum {
  RS_FIT_NONE,     /* no frame of this protocol starts here */
  RS_FIT_LOOSE,    /* one could, but a right checksum alone would not prove it */
  RS_FIT_ENVELOPE, /* an unknown command or an unfitting length, in an envelope that cannot be mistaken */
  RS_FIT_COMMAND,  /* a known command of a fitting length */
} RsFit;

/* What the first bytes promise. Until they settle it, the fit is the best that is still possible. */
typedef struct {
  RsFit fit;
  guint16 length;  /* beyond the bytes at hand while more are needed; 0 if the head gives none */
  guint16 alt_min; /* the lengths that the command itself could have, should the head be wrong */
  guint16 alt_max;
  guint16 bits;      /* of evidence */
  guint8 intact;     /* it is all there, and its checksum is right */
  guint8 known;      /* the command is in the table */
  guint8 telling;    /* the head alone is good evidence of a frame */
  guint8 weak;       /* nothing marks its start, and its checksum is one byte */
  guint8 unlikely;   /* only believe it where this protocol is being spoken */
  guint8 vague;      /* any traffic may have such bytes */
  guint8 nameless;   /* and they are a report, which only its turn can tell from a faulty request */
  guint8 needs_edge; /* its start cannot be told from the end of other bytes */
  guint8 off_map;    /* sound in the protocol's family, but not for this device */
  guint8 is_variant; /* rsdump would have written it otherwise */
  guint8 bad_value;  /* text whose value is not one that the command takes */
} RsShape;

typedef enum {
  RS_MEASURE_CLOSED = 1 << 0,  /* no more bytes will come */
  RS_MEASURE_SPOKEN = 1 << 1,  /* vague frames count too */
  RS_MEASURE_UNENDED = 1 << 2, /* closed text may lack its line end */
} RsMeasureFlags;

typedef struct {
  const RsFrame *frame;
  const RsIdentity *identity;
  RsMeaning *meaning;
  RsText *summary;
  RsFindings *findings; /* on a frame that is not intact these are thrown away, since any byte may be wrong */
  RsValues *values;
  gboolean numbers_only; /* as for rs_decode_numbers() */
  RsWire *repair;        /* misprints are put right in here, if it is not NULL */
} RsDecoder;

/* The code and the data of a frame that is being made. */
typedef struct {
  RsWire code, data;
} RsBody;

struct RsProtocolOps {
  RsShape (*measure) (const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags);
  void (*identify) (const RsFrame *frame, RsIdentity *identity);
  void (*decode) (RsDecoder *decoder);
  /* `row` is the first or a later row of the command that the words name, or NULL if there is none. */
  gboolean (*encode) (const RsProtocol *protocol, const RsCommand *row, RsWords *words, RsBody *body,
                      GError **error);
  gboolean (*respond) (const RsFrame *request, RsOutcome outcome, const RsMemory *memory, RsWire *reply);
};

extern const RsProtocolOps rs_general_ops;

RsShape rs_general_measure (const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags);
void rs_general_identify (const RsFrame *frame, RsIdentity *identity);
void rs_general_decode (RsDecoder *decoder);
gboolean rs_general_encode (const RsProtocol *protocol, const RsCommand *row, RsWords *words, RsBody *body,
                            GError **error);
gboolean rs_general_respond (const RsFrame *request, RsOutcome outcome, const RsMemory *memory,
                             RsWire *reply);

/* A text request against its grammar, whose command can still be made out: how long it is, and the evidence
 * for it. The length is 0 where there is none, and beyond the bytes while more are needed. */
RsShape rs_measure_sloppy (const RsProtocol *protocol, RsBytes bytes, gboolean closed);

/* Validates and prints the fields that were read. With `named`, the main field too is printed with its name.
 */
void rs_decoder_add_fields (RsDecoder *decoder, const RsCommand *command, const RsMessage *message,
                            const RsContent *content, gboolean named);

/* The same for the frame's own fields, such as a group. */
void rs_decoder_add_frame_fields (RsDecoder *decoder);

/* These add a value that no table describes, if values are wanted and the frame has those bytes. `text` may
 * be NULL for the number. */
RsValue *rs_decoder_add_number (RsDecoder *decoder, const char *name, RsSlot slot, gint64 number,
                                const char *text);
RsValue *rs_decoder_add_bytes (RsDecoder *decoder, const char *name, RsSlot slot);

/* Shows data that no field has taken, if there are any, as ` data=0a0b`. */
void rs_decoder_add_rest (RsDecoder *decoder, RsSlot rest);

/* Bytes as the protocol's manual would print them: in hex, or as text in quotes. */
void rs_add_wire_bytes (const RsProtocol *protocol, RsBytes bytes, RsText *text);

/* Append a message's fields: from the words, which they consume, or from a display's memory. */
gboolean rs_encode_fields (const RsCommand *command, const RsMessage *message, RsWords *words, RsBody *body,
                           GError **error);
void rs_encode_remembered (const RsCommand *command, const RsMessage *message, const RsMemory *memory,
                           RsBody *body);

/* Appends one field from its word. */
gboolean rs_encode_word (const RsField *field, const char *word, RsWire *wire, GError **error);

/* Puts a body into the first reply envelope that carries the verb, in answer to the request. */
gboolean rs_wrap_reply (const RsFrame *request, const RsLayout *asked, RsVerb verb, const RsBody *body,
                        RsWire *reply);
