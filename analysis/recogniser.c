#include "analysis/recogniser.h"

#include "dissectors/framer.h"

static gsize
count_sound (const guint8 *data, gsize len, gconstpointer protocols)
{
  return rs_framer_count_sound (protocols, (RsBytes){ data, len });
}

static gsize
count_message (const RsLoggedMessage *message, gconstpointer protocols)
{
  RsGuess guess = { protocols, .role = message->dir == RS_DIR_RX ? RS_ROLE_REPLY : RS_ROLE_REQUEST,
                    .role_is_guess = message->dir == RS_DIR_UNKNOWN,
                    .role_is_fixed = message->dir != RS_DIR_UNKNOWN, .unended = message->unended };
  RsGuess asking = { protocols, .role = RS_ROLE_REQUEST, .role_is_fixed = TRUE, .unended = TRUE };
  RsBytes request = { message->request, message->request_len };
  RsFrame frame;

  /* Many replies prove nothing by themselves. */
  if (request.len && rs_framer_sound (&asking, request, &RS_EDGES_ALONE, &frame) == RS_FRAMER_FRAME)
    guess.current = frame.protocol;
  return rs_framer_count_sound_as (&guess, (RsBytes){ message->data, message->len });
}

static gboolean
is_usual_port (guint port, gconstpointer protocols)
{
  RS_FOR_EACH_PROTOCOL (protocol, (const RsProtocols *) protocols)
    if (port && protocol->tcp_port == port)
      return TRUE;
  return FALSE;
}

RsRecogniser
rs_recogniser_for (const RsProtocols *protocols)
{
  return (RsRecogniser){ count_sound, is_usual_port, protocols, count_message };
}
