/* One protocol, as compiled from its description. It belongs to its set, and never changes. */
#pragma once

#include "dissectors/causes.h"
#include "dissectors/table.h"

typedef struct RsProtocol RsProtocol;
typedef struct RsProtocols RsProtocols;
typedef struct RsProtocolOps RsProtocolOps;
typedef struct RsEnvelope RsEnvelope;
typedef struct RsIndex RsIndex;
typedef struct RsModbus RsModbus;

#define RS_NO_ADDRESS (-1)
#define RS_ADDRESS_MAX 65535

/* What a display makes of a request. */
typedef enum {
  RS_OUTCOME_DONE,
  RS_OUTCOME_BAD_CHECKSUM,
  RS_OUTCOME_BAD_LENGTH,
  RS_OUTCOME_UNKNOWN,
  RS_OUTCOME_BAD_VALUE,
  RS_OUTCOME_BAD_ACCESS,
  RS_OUTCOME_UNAVAILABLE, /* right, but not now or not on this model */
  RS_OUTCOME_BAD_LOGIN,
} RsOutcome;

typedef enum { RS_NEED_REPLY, RS_NEED_OPTIONAL, RS_NEED_NONE } RsNeed;

typedef struct {
  gboolean exists;
  gboolean is_optional; /* a request may leave it out */
  int min, max;
  int broadcast; /* or RS_NO_ADDRESS */
  RsNeed broadcast_need;
  int offset;                 /* added on the wire */
  RsBytes broadcast_spelling; /* where the broadcast is no number on the wire */
} RsAddressing;

/* A whole frame that the vendor's manual prints wrongly. A list ends with no bytes. */
typedef struct {
  RsBytes printed;
  RsBytes right; /* none where only the checksum is wrong */
} RsMisprint;

/* Replies whose checksum is also accepted when it is worked out with another first byte of the code. */
typedef struct {
  RsBytes start; /* of the code and the data */
  guint8 summed_as;
  const char *text;
} RsChecksumMisprint;

/* 0 means no such rule. A poll is a get, and a command a set. T1 to T4 run from start to start. */
typedef struct {
  guint timeout_ms;
  guint pause_ms; /* that rsdump leaves after an answer; controllers are not held to it */
  gboolean wait_for_answer;
  guint poll_interval_ms;      /* T1 */
  guint poll_cycle_ms;         /* T2 */
  guint command_after_poll_ms; /* T3 */
  guint after_command_ms;      /* T4 */
  gboolean no_gaps;            /* a pause of 1.5 characters breaks a frame */
} RsTiming;

/* The maker's own remedy for a cause. A list ends with a NULL cause. */
typedef struct {
  const char *cause;
  const char *text;
} RsAdvice;

/* A list ends with no bytes. */
typedef struct {
  RsBytes bytes;
  const char *words;
  const char *file;
  guint line, column;
} RsExampleFrame;

typedef enum { RS_LOGIN_NONE, RS_LOGIN_PJLINK } RsLogin;

struct RsProtocol {
  const RsProtocols *set;
  guint index; /* in the set */

  const char *name;
  const char *title;
  const char *maker;  /* may be NULL */
  const char *family; /* the name of the description that it extends in the end, or its own */
  const char *file;   /* NULL for a shipped one */
  RsBytes source;     /* the description, in UTF-8 */

  const char *cable;       /* from a PC's serial port to the display */
  guint baud;              /* the default; 0 where it has no serial form */
  const guint *bauds;      /* all that are allowed, likeliest first; ends with 0 */
  const char *line_format; /* such as "8N1" */
  guint tcp_port;          /* or 0 */
  RsAddressing address;
  RsTiming timing;

  gboolean is_text;
  gsize max_len;
  const RsCommand *commands;      /* ends with a NULL name */
  const RsEnvelope *envelopes[2]; /* by RsRole; each list ends with a NULL name */
  gboolean sets_need_no_reply;
  gboolean items_are_listed;  /* after a known code, data that no row has are wrong, and not merely unknown */
  gboolean ack_before_report; /* a get may be acknowledged, and then answered */
  const RsMisprint *misprints;
  const RsChecksumMisprint *checksum_misprint;

  const char *const *queries; /* what the probe asks; ends with NULL */
  const int *usual_addresses; /* where it asks: any first one, then others up to RS_NO_ADDRESS */
  RsLogin login;
  gboolean has_secrets;
  const char *hello; /* the command that opens a TCP connection, or NULL */
  const RsAdvice *advice;
  const RsExampleFrame *examples;

  /* It is its family's protocol with one device's map, so it is only detected at its own rates. */
  gboolean is_device_map;
  const RsModbus *modbus; /* or NULL */
  const RsIndex *index_of_codes;
  const RsProtocolOps *ops;
};

/* Whether they are dialects of one protocol. */
static inline gboolean
rs_protocols_related (const RsProtocol *a, const RsProtocol *b)
{
  return a == b || g_str_equal (a->family, b->family);
}

/* Whether their frames are alike, and they differ only in what one of them knows of a device's registers. */
gboolean rs_protocols_differ_by_map (const RsProtocol *a, const RsProtocol *b);

gboolean rs_protocol_allows_baud (const RsProtocol *protocol, guint baud);

/* Where none is given: 1, or the nearest that the protocol has. */
static inline int
rs_protocol_default_address (const RsProtocol *protocol)
{
  return protocol->address.exists ? CLAMP (1, protocol->address.min, protocol->address.max) : 1;
}

/* Whether a frame may carry it: a display's own, or the broadcast. */
gboolean rs_protocol_allows_address (const RsProtocol *protocol, int address);

/* "1 to 247, or 0 to broadcast" */
void rs_protocol_add_addresses (const RsProtocol *protocol, RsText *text);

#define RS_FOR_EACH_COMMAND(command, protocol)                                                               \
  for (const RsCommand *command = (protocol)->commands; command->name; command++)

/* The first row of that name that has a message for the verb, or NULL. */
const RsCommand *rs_protocol_find_command (const RsProtocol *protocol, const char *name, RsVerb verb);

/* NULL if the description has none for that cause. */
const char *rs_protocol_advice (const RsProtocol *protocol, RsCauseCode cause);
