/* Plain words in the filter bar: `ack`, `set volume`, `no-reply` or `05 01 44`. */
#pragma once

#include "dissectors/protocols.h"

/* The filter that the words stand for. Text that is a filter, or a mistaken one, comes back as it is. Free
 * with g_free(). */
char *rs_filter_from_plain_words (const RsProtocols *protocols, const char *text);
