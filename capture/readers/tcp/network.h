/* One TCP conversation of a network capture, as if it were the two lines of a serial cable. */
#pragma once

#include "capture/readers/file-reader.h"
#include "capture/readers/tcp/conversation.h"

RsFileReader *rs_network_open (RsInput *input, const RsConversation *conversation, GError **error);
