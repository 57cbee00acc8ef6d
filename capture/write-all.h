/* Writes to a descriptor that may take only part at a time. */
#pragma once

#include <glib.h>

/* However long that takes. Returns 0 or an errno. */
int rs_write_all (int fd, const char *text, gsize len);
