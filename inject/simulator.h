/* A simulated display in time: bytes in, and replies out after a delay, with the faults that were asked for.
 * It runs on the thread-default main context. */
#pragma once

#include "dissectors/protocols.h"
#include "inject/addresses.h"

#define RS_PASSWORD_MAX 64

typedef enum {
  RS_FAULT_SILENT,
  RS_FAULT_SLOW,
  RS_FAULT_DROP,
  RS_FAULT_CORRUPT,
  RS_FAULT_REFUSE,
  RS_FAULT_BOOTING,
  RS_N_FAULTS,
} RsFault;

typedef struct {
  const char *name;
  const char *title;
  guint usual; /* the amount where none is given */
  guint most;  /* 100 for a percentage of the requests; otherwise the amount is in milliseconds */
} RsFaultInfo;

extern const RsFaultInfo rs_faults[RS_N_FAULTS];

/* Plain data. Only the protocol is needed. */
typedef struct {
  const RsProtocol *protocol;
  RsAddresses addresses;     /* none for the default */
  guint faults[RS_N_FAULTS]; /* the amount of each, or 0 */
  guint32 seed;
  guint baud;                         /* the only rate that it understands, or 0 for any */
  char password[RS_PASSWORD_MAX + 1]; /* empty for none */
} RsSimulatorOptions;

/* Reads PROTOCOL[,id=N][,fault=NAME][,seed=N][,baud=N][,password=WORD]... */
gboolean rs_simulator_options_parse (RsSimulatorOptions *options, const RsProtocols *protocols,
                                     const char *text, GError **error);

/* Reads NAME or NAME:AMOUNT. */
gboolean rs_simulator_options_add_fault (RsSimulatorOptions *options, const char *text, GError **error);

/* It fails where the protocol has no login. */
gboolean rs_simulator_options_set_password (RsSimulatorOptions *options, const char *password,
                                            GError **error);

typedef struct RsSimulator RsSimulator;

/* Called from the main loop, never from rs_simulator_hear(). */
typedef void (*RsReplyFunc) (const guint8 *data, gsize len, gpointer user_data);

RsSimulator *rs_simulator_new (const RsSimulatorOptions *options, RsReplyFunc reply, gpointer user_data);
void rs_simulator_free (RsSimulator *simulator);

/* A controller has connected. In a protocol with a login, the display then speaks first. */
void rs_simulator_greet (RsSimulator *simulator);

/* Bytes from the controller, sent at `baud`, or at 0 where the line has no rate. */
void rs_simulator_hear (RsSimulator *simulator, const guint8 *data, gsize len, guint baud);
