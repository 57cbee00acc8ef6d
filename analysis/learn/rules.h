/* The two rules that can prove a framing, its checksum and its length: how each is found and applied. */
#pragma once

#include "analysis/learn/corpus.h"

/* Tries every checksum, before each part of framing->end. If one is proved, or is that of `known` and fits,
 * it is set and the end marker becomes what follows it. Returns the evidence in bits. `known` may be NULL. */
guint rs_find_checksum (const RsSelection *messages, const RsFraming *known, RsFraming *framing);

/* The number of bytes that the checksum takes on the wire; 0 where there is none. */
gsize rs_checksum_width (const RsFraming *framing);

/* As rs_framing_check(), for the checksum alone. */
RsFramingFit rs_check_checksum (const RsFraming *framing, RsBytes message, RsWire *right);

/* Sets framing->length if the messages have one. Otherwise as rs_find_checksum(). */
guint rs_find_length (const RsSelection *messages, const RsFraming *known, RsFraming *framing);

/* The size of the frame that the bytes start with, by its length field. It can be negative. */
gssize rs_declared_size (const RsLengthRule *rule, RsBytes bytes);

/* Whether the size of a message follows from its byte at this place, as it does from a code. */
gboolean rs_byte_tells_size (const RsSelection *messages, gsize at);
