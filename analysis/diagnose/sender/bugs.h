/* The ways in which senders spoil a command, and what to say about each. */
#pragma once

#include "dissectors/protocol.h"

typedef enum {
  /* These wrap a command, which may have one of the bugs below as well. They can be undone with no protocol.
   */
  RS_BUG_HEX_TEXT,
  RS_BUG_TYPED_END,
  RS_BUG_TYPED_MARKERS,
  RS_BUG_TYPED_ESCAPES,
  RS_BUG_DECIMAL_TEXT,
  RS_BUG_BYTE_AS_DIGIT,
  RS_BUG_DIGIT_AS_BYTE,
  RS_BUG_UTF8,
  RS_BUG_UTF16,
  RS_BUG_PARITY,
  RS_BUG_ADDED_END,
  RS_BUG_COOKED,
  RS_BUG_STRAY,
  /* These compete, since several can explain the same bytes. Of two that explain as many, the first wins. */
  RS_BUG_MISPRINT,
  RS_BUG_NO_END,
  RS_BUG_WRONG_END,
  RS_BUG_RAW_NUMBER,
  RS_BUG_MISTYPED,
  RS_BUG_QUESTION_MARK,
  RS_BUG_FD,
  RS_BUG_XON_XOFF,
  RS_BUG_NO_CHECKSUM,
  RS_BUG_CUT_AT_ZERO,
  RS_BUG_NO_ZEROS,
  RS_BUG_SEVEN_BITS,
  RS_BUG_SIZE,
  RS_BUG_PAYLOAD,
  RS_BUG_CHECKSUM,
  RS_N_BUGS,
} RsBug;

#define RS_FIRST_RIVAL RS_BUG_MISPRINT

/* Sets of bugs are bit masks. */
#define RS_BUGGED(name) (1U << RS_BUG_##name)

#define RS_XON 0x11
#define RS_XOFF 0x13

/* What a command must hold for a bug to change it. */
typedef enum {
  RS_HOLDS_ANYTHING = 1 << 0,
  RS_HOLDS_HIGH_BYTE = 1 << 1,
  RS_HOLDS_ZERO = 1 << 2,
  RS_HOLDS_BARE_LF = 1 << 3,
  RS_HOLDS_XON_XOFF = 1 << 4,
} RsHolds;

typedef struct {
  RsCauseCode cause;
  RsHolds spoils;
  gboolean is_of_port; /* it lies in the port's settings, so no command escapes it */
  const char *summary;
  const char *fix;
  gboolean fix_takes_bytes; /* the right bytes complete its sentence */
} RsBugKind;

extern const RsBugKind rs_bugs[RS_N_BUGS];

/* A set of RsHolds. */
guint rs_holds_of (RsBytes bytes);

/* Does a bug that loses bytes or bits, and so cannot simply be undone. FALSE for any other bug. */
gboolean rs_bug_do (RsBug bug, RsBytes meant, RsWire *sent);
