/* Framing by content: says what frame, if any, starts at the first of some bytes.
 *
 * It works in two tiers. Sound frames are found first, wherever they start, so that the very next good frame
 * after damage decodes. Only the bytes between them are salvaged: as unknown, damaged or truncated frames.
 *
 * A protocol that is not being spoken on the line must prove itself, and the more bytes have been searched in
 * vain, the more evidence that takes. Otherwise chance alone would find frames in any long capture.
 *
 * An answer other than RS_FRAMER_MORE never changes when more bytes arrive, so framing does not depend on how
 * a stream was cut into chunks. */
#pragma once

#include "dissectors/frame.h"

/* What the line has carried so far. The less of it is known, the more proof a frame takes. */
typedef enum {
  RS_COMPANY_KNOWN,    /* frames, or the user has named the protocol */
  RS_COMPANY_NONE,     /* nothing yet */
  RS_COMPANY_UNKNOWN,  /* messages of an unknown protocol */
  RS_COMPANY_DIALOGUE, /* and they get answers, so they are not faulty frames */
} RsCompany;

/* What the conversation suggests. A new member, here or in RsEdges, belongs in recall.c's context too. */
typedef struct {
  const RsProtocols *protocols;
  const RsProtocol *expected; /* what the user named, or NULL */
  const RsProtocol *current;  /* that of the last sound frame, or NULL */
  RsRole role;                /* the likelier */
  gboolean role_is_guess;     /* both directions share the line */
  gboolean role_is_fixed;     /* the user stated it */
  guint baud;                 /* 0 where it is unknown */
  gboolean unended;           /* the source leaves out the line end of text */
  RsCompany company;
} RsGuess;

/* What surrounds the bytes. */
typedef struct {
  gboolean after_frame; /* they follow a frame or a silence, not garbage */
  gboolean after_silence;
  gboolean after_text; /* the garbage that they follow ends in a printable character */
  gboolean closed;     /* no more will come: a sound frame or a silence follows */
  gboolean before_silence;
  const guint8 *pauses; /* for each byte, whether a pause follows it; may be NULL */
  gsize missed;         /* bytes searched in vain since the last sound frame */
} RsEdges;

/* For bytes that stand alone. */
#define RS_EDGES_ALONE ((RsEdges){ TRUE, TRUE, FALSE, TRUE, TRUE })

typedef enum {
  RS_FRAMER_NONE, /* the first byte starts no frame */
  RS_FRAMER_MORE, /* ask again with more bytes, or closed */
  RS_FRAMER_FRAME,
} RsFramerResult;

/* A sound frame: a known command of a fitting length, or an unmistakable envelope, with a right checksum. */
RsFramerResult rs_framer_sound (const RsGuess *given, RsBytes bytes, const RsEdges *edges, RsFrame *frame);

/* Any other frame, in bytes where no sound one starts. */
RsFramerResult rs_framer_salvage (const RsGuess *given, RsBytes bytes, const RsEdges *edges, RsFrame *frame);

/* The bits of evidence that the bytes are a sound frame of this protocol, and no more; 0 if they are not. */
guint rs_framer_evidence (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* The same for a text request that is mistyped, and whose command can still be made out. */
guint rs_framer_mistyped_evidence (const RsProtocol *protocol, RsBytes bytes);

/* The length of the sound frame of this protocol that the bytes start with, or 0. */
gsize rs_framer_length (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Whether the bytes have the head and the length of a known command, whatever their checksum. */
gboolean rs_framer_fits (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Whether they are a sound frame, written just as rsdump would write it. */
gboolean rs_framer_is_plain (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Whether the bytes carry a code that the protocol knows in that role, whatever their length. */
gboolean rs_framer_knows (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Whether the bytes could be the beginning of a known command, and are not yet all of it. */
gboolean rs_framer_begins (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* How many of the bytes lie in sound frames of any of the protocols. */
gsize rs_framer_count_sound (const RsProtocols *protocols, RsBytes bytes);

/* The same, beginning with a guess. Where that fixes the role, only frames of that role count. */
gsize rs_framer_count_sound_as (const RsGuess *first, RsBytes bytes);
