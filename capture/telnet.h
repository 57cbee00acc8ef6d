/* Telnet's commands among a stream's bytes (RFC 854), as serial servers and some displays send them. */
#pragma once

#include "capture/chunk.h"

enum {
  RS_TELNET_SE = 240,
  RS_TELNET_SB = 250,
  RS_TELNET_WILL,
  RS_TELNET_WONT,
  RS_TELNET_DO,
  RS_TELNET_DONT,
  RS_TELNET_IAC,
};

/* Options. */
enum { RS_TELNET_BINARY = 0, RS_TELNET_NO_GO_AHEAD = 3, RS_TELNET_COM_PORT = 44 };

/* The commands of RFC 2217's option. A server's are RS_COM_ANSWER higher. */
enum {
  RS_COM_BAUD = 1,
  RS_COM_DATA_BITS,
  RS_COM_PARITY,
  RS_COM_STOP_BITS,
  RS_COM_CONTROL,
  RS_COM_LINE_STATE,
  RS_COM_MODEM_STATE,
  RS_COM_LINE_STATE_MASK = 10,
  RS_COM_MODEM_STATE_MASK,
  RS_COM_ANSWER = 100,
};

typedef struct {
  guint8 verb; /* from RS_TELNET_SB to RS_TELNET_DONT; 0 for no command */
  guint8 option;
  guint8 code;   /* the first byte of a subnegotiation */
  guint32 value; /* the rest of it, as a number */
} RsTelnetCommand;

/* One direction of a connection. All zero is its start. */
typedef struct {
  RsTelnetCommand command; /* that is being read */
  guint8 state;
  guint8 count; /* of a subnegotiation's bytes */
} RsTelnet;

/* Takes data from the front of `input` into `run`, up to the end of the next command, which may straddle two
 * calls. `run` needs room for `*len` bytes, and may be the input itself. Returns the length of the data. */
gsize rs_telnet_next (RsTelnet *telnet, const guint8 **input, gsize *len, guint8 *run,
                      RsTelnetCommand *command);

/* Appends data, with each FF doubled. */
void rs_telnet_escape (const guint8 *data, gsize len, GByteArray *out);

/* For a connection that may or may not be Telnet. All zero is its start. */
typedef struct {
  RsTelnet streams[2];
  guint8 has_begun[2], after_cr[2];
  guint8 is_telnet, is_binary;
  guint baud; /* the last that RFC 2217 set, or 0 */
} RsTelnetFilter;

/* Copies the data of one read or segment to `out`, which may be `data` itself, and returns its length. That
 * is all of it until the connection has shown itself to be Telnet. `dir` is TX or RX. */
gsize rs_telnet_strip (RsTelnetFilter *filter, RsDir dir, const guint8 *data, gsize len, guint8 *out);
