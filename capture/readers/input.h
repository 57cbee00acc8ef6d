/* The bytes of one file or pipe, gunzipped where need be, and the messages that name it.
 *
 * An input begins in a survey: its reader may look ahead and rewind as often as it likes, to learn what the
 * file is. A pipe's bytes are kept meanwhile, so its survey ends early: at RS_SURVEY_MAX, or when the reader
 * has seen enough and the writer pauses. */
#pragma once

#include "capture/read-options.h"

#define RS_SURVEY_MAX (4 << 20)

typedef struct RsInput RsInput;

/* "-" is standard input. `options` must outlive the input. */
RsInput *rs_input_open (const char *path, const RsReadOptions *options, GError **error);

/* Reads a copy of the text. `name` is for messages. */
RsInput *rs_input_new_text (const char *name, const char *text, const RsReadOptions *options);

void rs_input_free (RsInput *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsInput, rs_input_free)

/* Fails as rs_input_open() would, without opening anything. */
gboolean rs_input_check (const char *path, GError **error);

/* Returns what is at hand, at least one byte; 0 at the end; -1 with `error` set. */
gssize rs_input_read (RsInput *input, guint8 *buffer, gsize size, GError **error);

/* Copies the first bytes, and rewinds. A pipe that pauses after `enough` of them is not waited for. */
gssize rs_input_peek (RsInput *input, guint8 *buffer, gsize size, gsize enough, GError **error);

/* From now until the next rewind, a pause of the pipe reads as its end. */
void rs_input_seen_enough (RsInput *input);
void rs_input_rewind (RsInput *input);

/* Whether the survey of a pipe has reached RS_SURVEY_MAX. */
gboolean rs_input_survey_is_full (const RsInput *input);

/* Rewinds for the last time. */
void rs_input_end_survey (RsInput *input);

/* NULL unless it is a file with a name. */
const char *rs_input_path (const RsInput *input);

const RsReadOptions *rs_input_options (const RsInput *input);
double rs_input_progress (const RsInput *input);

/* Both put the file's name first, and make the message safe for a terminal. The first returns FALSE. */
gboolean rs_input_fail (const RsInput *input, GError **error, const char *format, ...) G_GNUC_PRINTF (3, 4);
void rs_input_notice (const RsInput *input, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The text as valid UTF-8 with no control characters. Free with g_free(). */
char *rs_input_printable (const char *text, gssize len);
