#include "inject/effect.h"

#include "dissectors/framer.h"

static RsEffect
effect_at_start (const RsProtocol *protocol, RsBytes bytes)
{
  RsFrame frame = { protocol,
                    RS_ROLE_REQUEST,
                    RS_STATE_INTACT,
                    { bytes.data, rs_framer_length (protocol, RS_ROLE_REQUEST, bytes) } };
  RsMeaning meaning;

  /* An empty line only brings a prompt. */
  if (!frame.bytes.len || (frame.bytes.len == 1 && bytes.data[0] == '\r'))
    return RS_EFFECT_NONE;
  rs_decode_meaning (&frame, &meaning, NULL);
  return meaning.resets ? RS_EFFECT_RESETS : meaning.verb == RS_VERB_SET ? RS_EFFECT_SETS : RS_EFFECT_NONE;
}

RsEffect
rs_effect_of (const RsProtocols *protocols, const RsProtocol *stated, RsBytes bytes)
{
  RsEffect gravest = RS_EFFECT_NONE;

  RS_FOR_EACH_PROTOCOL (protocol, protocols) {
    if (stated && protocol != stated && rs_protocols_differ_by_map (protocol, stated))
      continue;
    for (RsBytes rest = bytes; rest.len; rest = rs_bytes_from (rest, 1)) {
      RsEffect effect = effect_at_start (protocol, rest);

      gravest = MAX (gravest, effect);
    }
  }
  return gravest;
}
