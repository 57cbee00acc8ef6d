/* What a controller owes a new connection before its first command: the protocol's opening command, or a
 * digest of the password for the challenge in the display's greeting. */
#pragma once

#include "analysis/record.h"
#include "capture/live.h"
#include "dissectors/parts/login.h"

/* Where the user may leave the password. */
#define RS_PASSWORD_VARIABLE "RSDUMP_PASSWORD"

typedef enum {
  RS_SESSION_OPEN,
  RS_SESSION_OWES_HELLO,
  RS_SESSION_AWAITS_GREETING,
  RS_SESSION_OWES_DIGEST,
} RsSessionState;

typedef struct {
  RsSessionState state, at_start;
  const RsPort *port;
  guint connection; /* that the state is for */
  char challenge[RS_CHALLENGE_LEN + 1];
} RsSession;

/* `protocol` may be NULL. */
RsSession rs_session_start (const RsLive *live, const RsProtocol *protocol);

/* Starts again if the port has a new connection. */
void rs_session_follow (RsSession *session);

/* Returns whether the record was a greeting. */
gboolean rs_session_take_record (RsSession *session, const RsRecord *record);
