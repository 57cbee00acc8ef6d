/* The tests that some bytes must pass to count as a frame that a sender meant. */
#pragma once

#include "dissectors/frame.h"

/* Whether the bytes have the form of exactly one request, whatever its size field and its checksum say. */
gboolean rs_request_layout (const RsProtocol *protocol, RsBytes bytes, RsLayout *layout);

/* Whether they are exactly one known command, with a right checksum. */
gboolean rs_is_sound (const RsProtocol *protocol, RsRole role, RsBytes bytes);

/* Whether they are sound, and have no error or warning of their own. */
gboolean rs_is_valid (const RsProtocol *protocol, RsRole role, RsBytes bytes);
