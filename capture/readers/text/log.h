/* What all logs share. A format reads one line at a time and reports what it finds here; this module keeps
 * the time, counts what was skipped, works out the settings and hands out the chunks.
 *
 * A log is read twice: a survey of its beginning, which delivers and prints nothing, and then in earnest. */
#pragma once

#include "capture/readers/file-reader.h"
#include "capture/readers/text/lines.h"
#include "capture/readers/text/stamp.h"

typedef struct RsLog RsLog;

typedef struct {
  const char *name;
  /* Whether this line is typical of the format. */
  gboolean (*probe) (const char *line);
  /* Is not called for blank lines. `state` begins each pass as zeros. */
  void (*read_line) (RsLog *log, gpointer state, char *line);
  void (*finish) (RsLog *log, gpointer state); /* optional: the file has ended */
  void (*clear) (gpointer state);              /* optional */
  gsize state_size;
  /* Where `sides` is UNSURE, the directions that turn up decide it. `times` always follows the stamps. */
  RsSettings settings;
  /* Optional: reads the first lines before the survey does, and returns what rs_log_studied() gives. */
  gpointer (*study) (RsInput *input, RsLines *lines);
  GDestroyNotify free_study;
  /* Optional: whether the line stops in mid-record, so that the next one is to be joined to it. */
  gboolean (*goes_on) (gconstpointer state, const char *line);
  gboolean is_json; /* see rs_lines_keep_strings() */
} RsLogFormat;

/* How well a format suited the lines of the survey. */
typedef struct {
  guint64 bytes;
  guint64 used, skipped, damaged; /* lines */
  guint64 verbatim;               /* of the used lines, those whose characters are the bytes themselves */
  gboolean objected;              /* it recognised a line, but could not read it */
} RsLogFit;

/* Surveys the input, which is borrowed. */
RsLog *rs_log_new (RsInput *input, RsEncoding encoding, const RsLogFormat *format);
void rs_log_free (RsLog *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsLog, rs_log_free)

RsLogFit rs_log_fit (const RsLog *log);

/* "lines 3 and 7 may hold bytes, but were not understood", or NULL if there are none. Free with g_free(). */
char *rs_log_describe_unread (const RsLog *log);

/* Takes `log`. Fails if the survey met a fault of the whole file, or nothing but faults. */
RsFileReader *rs_log_start (RsLog *log, GError **error);

/* For formats */

RsInput *rs_log_input (const RsLog *log);
guint64 rs_log_line_number (const RsLog *log);

/* The state that the survey ended with; NULL during the survey. */
gpointer rs_log_surveyed (const RsLog *log);

/* What the format's `study` returned. */
gpointer rs_log_studied (const RsLog *log);

/* The blanks that were taken off the end of this line. */
guint rs_log_trailing_blanks (const RsLog *log);

/* A format may change these at any line. */
RsSettings *rs_log_settings (RsLog *log);

/* An emptied array for the bytes of one line. */
GByteArray *rs_log_scratch (RsLog *log);

/* Sets the time of the data that follows. */
void rs_log_set_time (RsLog *log, const RsStamp *stamp);

/* The time that rs_log_set_time() last set. */
gint64 rs_log_time (const RsLog *log);

/* The data that follows has no time of its own, so that the log's times cannot be judged. */
void rs_log_lacks_time (RsLog *log);

/* The direction of one of the log's two named ends. A third name is a fault of the file. */
RsDir rs_log_end (RsLog *log, const char *name);

/* `errors` are RsLineErrors, and apply to the first byte. */
void rs_log_data (RsLog *log, RsDir dir, const guint8 *data, gsize len, guint8 errors);
void rs_log_repeat (RsLog *log, RsDir dir, const guint8 *data, gsize len, guint count);

/* The log tells that the capture went on until now. */
void rs_log_capture_ended (RsLog *log);

/* The log tells that nothing came back. */
void rs_log_no_reply (RsLog *log);

/* The line is not in this format. */
void rs_log_skip (RsLog *log);

/* The same, for a line that looks as if it held bytes. The user is told its number. */
void rs_log_skip_unread (RsLog *log, guint64 number);

/* The line is nothing but the characters of a message, as in a raw capture of a text protocol. */
void rs_log_note_verbatim (RsLog *log);

/* The log itself tells of lost data. */
void rs_log_lost (RsLog *log, RsDir dir, const char *text);

/* Bytes are missing or unreadable at this line: says so, and marks the place in the stream. */
void rs_log_damage (RsLog *log, RsDir dir, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The file cannot be read on from this line. */
void rs_log_fail (RsLog *log, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The same, for an error that is complete as it is. Takes `error`. */
void rs_log_fail_with (RsLog *log, GError *error);
