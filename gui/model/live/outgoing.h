/* A command that is about to be sent: its bytes, and what a display would make of them. */
#pragma once

#include "dissectors/frame.h"
#include "inject/script.h"

/* Never changed once made. Read it freely. */
typedef struct {
  const RsProtocols *protocols;
  const RsProtocol *protocol; /* may be NULL for bytes */
  int address;
  GBytes *bytes;      /* of a change, the get that goes first */
  char *words;        /* that it was made from; NULL for bytes, which go as they are, with no login */
  gboolean is_change; /* of one field among several: see inject/amend.h */
  char *title;        /* "set volume 30", with what is wrong with it, if anything is */
  RsSeverity severity;
} RsOutgoing;

RsOutgoing *rs_outgoing_from_bytes (const RsProtocols *protocols, const RsProtocol *protocol, RsBytes bytes);

/* A value that the protocol forbids is encoded all the same, and shows in the title and the severity. */
RsOutgoing *rs_outgoing_from_words (const RsProtocol *protocol, const char *words, int address,
                                    GError **error);

RsOutgoing *rs_outgoing_ref (RsOutgoing *outgoing);
void rs_outgoing_unref (RsOutgoing *outgoing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsOutgoing, rs_outgoing_unref)

RsBytes rs_outgoing_bytes (const RsOutgoing *outgoing);

/* FALSE unless it is one sound request for a command of its protocol. */
gboolean rs_outgoing_decode (const RsOutgoing *outgoing, RsMeaning *meaning, RsValues *values);

/* As a line of a script: "set volume 30" or "hex 04 01 19 1C". Free with g_free(). */
char *rs_outgoing_line (const RsOutgoing *outgoing);

/* It is the caller who asks before a reset or a forbidden value. */
RsScript *rs_outgoing_script (const RsOutgoing *outgoing, GError **error);

/* The bytes as a user would type them: as text where the protocol, which may be NULL, is text. Free with
 * g_free(). */
char *rs_format_for_typing (const RsProtocol *protocol, RsBytes bytes);
