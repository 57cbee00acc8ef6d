/* Messages from below the front ends name the options and commands of rsdump. This puts the window's own
 * controls in their place. */
#pragma once

#include <glib.h>

/* The result is valid UTF-8, whatever the message. Free with g_free(). */
char *rs_window_wording (const char *message);
