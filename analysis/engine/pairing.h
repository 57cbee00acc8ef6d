/* The part of a conversation that keeps its open requests: timeouts, retries, and replies. Private to it. */
#pragma once

#include "analysis/engine/conversation.h"

/* Before a request is numbered: without times, a new request is what shows that the last went unanswered. */
void rs_pairing_make_room (RsConversation *conversation, gint64 time_ns);

/* Makes the open record the last request, which waits for its reply. */
void rs_pairing_await (RsConversation *conversation, const RsRecord *record);

/* These add their findings to the record that is open. */
void rs_pairing_add_request (RsConversation *conversation, RsRecord *record);
void rs_pairing_add_echo (RsConversation *conversation, RsRequest *original);
void rs_pairing_add_reply (RsConversation *conversation, RsRecord *record, const RsReading *reading);

/* After the reply is out, since that points into the request. */
void rs_pairing_close_request (RsConversation *conversation, const RsRecord *record, RsRequest *request);
