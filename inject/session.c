#include "inject/session.h"

#include "inject/ports.h"

RsSession
rs_session_start (const RsLive *live, const RsProtocol *protocol)
{
  RsSessionState state = RS_SESSION_OPEN;

  if (protocol && protocol->login)
    state = RS_SESSION_AWAITS_GREETING;
  else if (protocol && protocol->hello && rs_any_port_is_native (rs_live_port (live, 0), protocol))
    state = RS_SESSION_OWES_HELLO;
  return (RsSession){ state, state };
}

gboolean
rs_session_take_record (RsSession *session, const RsRecord *record)
{
  if (record->kind == RS_KIND_EVENT && rs_record_has (record, RS_FOUND (DATA_LOST)))
    session->state = session->at_start;
  if (!rs_record_is_frame (record) || record->kind != RS_KIND_REPLY ||
      !rs_login_is_greeting (&record->frame, session->challenge))
    return FALSE;
  session->state = session->challenge[0] ? RS_SESSION_OWES_DIGEST : RS_SESSION_OPEN;
  return TRUE;
}
