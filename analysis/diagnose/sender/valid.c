#include "analysis/diagnose/sender/valid.h"

#include "dissectors/framer.h"

#define FAULTS                                                                                               \
  (RS_FOUND (BAD_LENGTH) | RS_FOUND (BAD_VALUE) | RS_FOUND (BAD_ADDRESS) | RS_FOUND (BAD_SYNTAX) |           \
   RS_FOUND (UNKNOWN_COMMAND) | RS_FOUND (BAD_ACCESS))

gboolean
rs_request_layout (const RsProtocol *protocol, RsBytes bytes, RsLayout *layout)
{
  return rs_frame_layout (&(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, bytes }, layout) ==
             RS_MATCH_YES &&
         layout->len == bytes.len;
}

gboolean
rs_is_sound (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  return rs_framer_fits (protocol, role, bytes) && rs_is_intact (protocol, role, bytes);
}

gboolean
rs_is_valid (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsMeaning meaning;

  return rs_is_sound (protocol, role, bytes) &&
         !(rs_decode_meaning (&(RsFrame){ protocol, role, RS_STATE_INTACT, bytes }, &meaning, NULL) & FAULTS);
}
