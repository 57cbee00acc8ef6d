/* Writes a draft description of the protocol in a lesson. */
#pragma once

#include "analysis/learn/lesson.h"

#define RS_DRAFT_NAME "draft"

/* A description of that name, which loads and passes its own check; free it with g_free(). Or NULL, and then
 * `reason` becomes a static sentence that says why, and what to capture. */
char *rs_draft_write (const RsLesson *lesson, const char *name, const char **reason);
