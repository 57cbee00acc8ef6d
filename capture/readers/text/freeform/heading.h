/* What stands before the bytes on a line: a time, a logger's tags, a label, a caption. It is read a piece at
 * a time, since only the caller can tell where the bytes begin. */
#pragma once

#include "capture/readers/text/label.h"
#include "capture/readers/text/lines.h"
#include "capture/readers/text/stamp.h"

#define RS_LETTERS G_CSET_a_2_z G_CSET_A_2_Z

/* What speaks for a piece of a line being bytes from the wire, from the least to the most. */
typedef enum {
  RS_CLUE_NONE,
  RS_CLUE_FAINT,    /* nothing does, so only sound frames could show it */
  RS_CLUE_LABELLED, /* it follows a label among other words: "Modbus write: 05" */
  RS_CLUE_ALONE,    /* it has the line to itself, or follows a plain label: "RX: 06" */
  RS_CLUE_EVIDENT,  /* its shape is enough: 04 01 19 1C */
} RsClue;

/* Plain data; begin with rs_heading_start(). */
typedef struct {
  gboolean has_stamp;
  RsStamp stamp;
  RsDir dir;
  RsLabel label;      /* that gave `dir` */
  RsDir role;         /* what the bytes are called, which in "Got request" is not their direction */
  RsDir hint;         /* of a mark that is a direction only in a log that has its opposite too */
  const char *body;   /* where text would begin */
  guint32 kind;       /* a hash of the words before `body` */
  gboolean is_closed; /* a colon or an arrow has followed the label */
  gboolean has_count, counts_zero; /* "7 bytes" */
  gboolean is_retry;
  guint words;   /* all but labels and their like */
  guint caption; /* those in the label's own clause */
  guint pending; /* those since the label or the last colon */

  /* Private. */
  guint32 hash;
  guint clause, depth;
  gboolean is_void, after_preposition, in_parentheses, is_tentative;
  RsDir party;
} RsHeading;

RsHeading rs_heading_start (const char *text);

/* Reads what cannot be bytes, though it has digits: a time, an address, a count or a duration. Returns its
 * end, or NULL. */
const char *rs_heading_read_figure (RsHeading *heading, const char *at);

/* Reads a word or a mark, and returns its end. `line` is where the line begins. */
const char *rs_heading_read_word (RsHeading *heading, const char *line, const char *at);

/* For bytes that begin where the heading has got to. */
RsClue rs_heading_clue (const RsHeading *heading);

/* Bytes begin here, so the words so far are all that tell this line's kind. */
void rs_heading_end (RsHeading *heading);

/* The length of "7 bytes" or "12.5 ms", or 0. */
gsize rs_heading_quantity_length (const char *at);
