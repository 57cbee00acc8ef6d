/* What the engine asks about every frame, answered from a memo where the frame has come before. Each function
 * gives just what its namesake in framer.h or frame.h gives. */
#pragma once

#include "dissectors/framer.h"
#include "dissectors/memo.h"

/* A memo for these functions, with one set of protocols. */
RsMemo *rs_recall_new (gsize kib);

RsFramerResult rs_recall_sound (RsMemo *memo, const RsGuess *guess, RsBytes bytes, const RsEdges *edges,
                                RsFrame *frame);
int rs_recall_reply_source (RsMemo *memo, const RsFrame *reply, RsVerb *verb);
gboolean rs_recall_answers (RsMemo *memo, const RsProtocol *protocol, RsBytes request, RsBytes reply);

/* `findings` must be empty. Returns the length of the summary. */
gsize rs_recall_decode (RsMemo *memo, const RsFrame *frame, RsMeaning *meaning, char summary[RS_SUMMARY_MAX],
                        RsFindings *findings);
