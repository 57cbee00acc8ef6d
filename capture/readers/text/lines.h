/* A text file as lines of plain ASCII, however it was saved.
 *
 * Encodings, line endings, colour codes and typographic spaces, dashes and quotes end here. Any other
 * character outside ASCII, unless the caller keeps those, and any control character but the tab, becomes one
 * RS_LINES_OTHER. */
#pragma once

#include "capture/readers/input.h"

#define RS_LINE_MAX (1 << 20)
#define RS_LINES_OTHER '\x7F'
#define RS_BLANKS " \t"
#define RS_HEX_DIGITS G_CSET_DIGITS "abcdefABCDEF"

typedef struct RsLines RsLines;

typedef struct {
  guint8 unit; /* bytes a code unit: 1 for UTF-8 and the code pages, 2 or 4 */
  gboolean big_endian;
} RsEncoding;

RsEncoding rs_encoding_guess (const guint8 *head, gsize len);
gboolean rs_encoding_is_text (RsEncoding encoding, const guint8 *head, gsize len);

/* Reads on from where the input stands. The input is borrowed. */
RsLines *rs_lines_new (RsInput *input, RsEncoding encoding);
void rs_lines_free (RsLines *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsLines, rs_lines_free)

/* For text that is to be sent: the lines are UTF-8, and keep colour codes and all other characters but NUL.
 */
void rs_lines_keep_all (RsLines *lines);

/* For JSON: between straight double quotes, characters outside ASCII stay, as UTF-8. A typographic quote
 * would otherwise end its string. */
void rs_lines_keep_strings (RsLines *lines);

/* The next line without its trailing space, which the caller may change until the next call. NULL at the end,
 * or with `error` set. */
char *rs_lines_next (RsLines *lines, GError **error);

/* Appends a space and the next line to the last one, and points `line` at the whole. FALSE if there is none.
 */
gboolean rs_lines_join_next (RsLines *lines, char **line, GError **error);

/* How many spaces were taken off the end of the last line. */
guint rs_lines_trailing_blanks (const RsLines *lines);

/* Of the last line, from 1. */
guint64 rs_lines_number (const RsLines *lines);
