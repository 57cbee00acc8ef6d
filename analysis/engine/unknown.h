/* The part of a conversation for traffic that no description fits. Private to it. */
#pragma once

#include "analysis/engine/conversation.h"

/* Whether a piece that is no frame is a message of an unknown protocol, and not garbage. */
gboolean rs_unknown_is_message (const RsConversation *conversation, const RsPiece *piece);

/* Counts a record for or against the line having a known protocol. */
void rs_unknown_weigh (RsConversation *conversation, const RsPiece *piece, const RsRecord *record);

/* Words and pairs the open record of a message. */
void rs_unknown_add (RsConversation *conversation, RsRecord *record);
