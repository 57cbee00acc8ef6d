/* What the engine asks about every frame, answered from a memo where the frame has come before. Each function
 * gives just what its namesake in frame.h gives. */
#pragma once

#include "dissectors/memo.h"

/* A memo for these functions, and for the framer. */
RsMemo *rs_recall_new (void);

int rs_recall_reply_source (RsMemo *memo, const RsFrame *reply, RsVerb *verb);
gboolean rs_recall_answers (RsMemo *memo, const RsProtocol *protocol, RsBytes request, RsBytes reply);

/* `findings` must be empty. Returns the length of the summary. */
gsize rs_recall_decode (RsMemo *memo, const RsFrame *frame, RsMeaning *meaning, char summary[RS_SUMMARY_MAX],
                        RsFindings *findings);
