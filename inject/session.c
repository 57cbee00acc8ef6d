#include "inject/session.h"

#include "inject/ports.h"

RsSession
rs_session_start (const RsLive *live, const RsProtocol *protocol)
{
  const RsPort *port = rs_live_port (live, 0);
  RsSessionState state = RS_SESSION_OPEN;

  if (protocol && protocol->login)
    state = RS_SESSION_AWAITS_GREETING;
  else if (protocol && protocol->hello && rs_any_port_is_native (port, protocol))
    state = RS_SESSION_OWES_HELLO;
  return (RsSession){ state, state, port, rs_port_connections (port) };
}

void
rs_session_follow (RsSession *session)
{
  if (session->connection != rs_port_connections (session->port))
    session->state = session->at_start;
  session->connection = rs_port_connections (session->port);
}

gboolean
rs_session_take_record (RsSession *session, const RsRecord *record)
{
  rs_session_follow (session);
  if (!rs_record_is_frame (record) || record->kind != RS_KIND_REPLY ||
      !rs_login_is_greeting (&record->frame, session->challenge))
    return FALSE;
  session->state = session->challenge[0] ? RS_SESSION_OWES_DIGEST : RS_SESSION_OPEN;
  return TRUE;
}
