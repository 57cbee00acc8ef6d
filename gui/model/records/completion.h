/* What could come next in a filter that is being typed. */
#pragma once

#include "dissectors/protocols.h"

/* The words that fit at the end of `text` and begin as its last word does, at most `most`. `word_start` gets
 * the byte offset of the word that they replace. Free with g_strfreev(). */
char **rs_complete_filter (const RsProtocols *protocols, const char *text, guint most, gsize *word_start);
