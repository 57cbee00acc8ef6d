/* What a replay needs of a capture: the controller's bytes with their times, and the replies that they got.
 */
#pragma once

#include "analysis/record.h"

#define RS_TAPE_MAX_MIB 256

/* Bytes that arrived at once. */
typedef struct {
  gint64 time_ns; /* since the first */
  guint offset, len;
} RsTapePiece;

/* A record of the controller's: a request, or garbage. */
typedef struct {
  guint64 n;
  guint offset;
  const char *command;
  gboolean is_known;   /* the capture shows whether a reply came */
  const char *replied; /* the commands of the replies, and their bytes in hex; NULL where there was none */
  const char *replied_hex;
} RsTapeEntry;

/* Owns all that it points to. Read it freely. */
typedef struct {
  GByteArray *bytes;
  GArray *pieces;   /* of RsTapePiece */
  GArray *entries;  /* of RsTapeEntry */
  gint64 length_ns; /* up to the last piece or reply */
  RsSettings settings;
  const RsProtocol *protocol; /* NULL if the capture shows none */
  guint64 reset_n;            /* the first record that resets the display, or 0 */
  guint64 undirected;         /* bytes left out, since nothing tells who sent them */
  gboolean is_full;           /* records were left out, beyond RS_TAPE_MAX_MIB */

  GStringChunk *strings;
  gint64 start_ns;
} RsTape;

RsTape *rs_tape_new (void);
void rs_tape_free (RsTape *tape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsTape, rs_tape_free)

/* Give it the records of a capture in order, replies and events too. `selected` says whether one of the
 * controller's is to be sent. */
void rs_tape_add (RsTape *tape, const RsRecord *record, gboolean selected);

/* Notes a reply in an entry, of this tape or of another that is compared with it. */
void rs_tape_note_reply (RsTape *tape, RsTapeEntry *entry, const RsRecord *reply);

/* From its first piece to its last. */
double rs_tape_seconds (const RsTape *tape);

/* What to tell the user of the bytes that were left out; NULL if there are none. Free with g_free(). */
char *rs_tape_describe_left_out (const RsTape *tape);
