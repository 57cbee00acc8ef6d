#include "inject/script-file.h"

#include "capture/readers/text/lines.h"

#include <gio/gio.h>
#include <string.h>

#define LINES_MAX 1000000
#define COMPLAINTS_MAX 20
#define HEAD_SIZE 1024 /* enough to tell the encoding */

static gboolean
check_line (const RsScript *script, const char *line, const char *name, GError **error)
{
  if (strchr (line, RS_LINES_OTHER))
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                 "%s:%u: this is not plain text; save the script as UTF-8", name, script->lines + 1);
  else if (strlen (line) > RS_SCRIPT_LINE_MAX || script->lines == LINES_MAX)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                 "%s:%u: a script may have %d lines of %d characters at most", name, script->lines + 1,
                 LINES_MAX, RS_SCRIPT_LINE_MAX);
  else
    return TRUE;
  return FALSE;
}

gboolean
rs_script_read (RsScript *script, const char *path, const char *name, RsComplaintFunc complain,
                gpointer user_data, GError **error)
{
  RsReadOptions options = { 0 };
  g_autoptr (RsInput) input = rs_input_open (path, &options, error);
  guint8 head[HEAD_SIZE];
  gssize len = input ? rs_input_peek (input, head, sizeof head, sizeof head, error) : -1;

  if (len < 0) {
    g_prefix_error (error, "cannot read the script ");
    return FALSE;
  }
  rs_input_end_survey (input);

  g_autoptr (RsLines) lines = rs_lines_new (input, rs_encoding_guess (head, len));
  GError *failure = NULL;
  guint complaints = 0;

  rs_lines_keep_all (lines);
  for (const char *line; complaints < COMPLAINTS_MAX && (line = rs_lines_next (lines, &failure)) &&
                         check_line (script, line, name, &failure);) {
    g_autoptr (GError) mistake = NULL;

    if (!rs_script_add_line (script, line, &mistake)) {
      g_prefix_error (&mistake, "%s:%u: ", name, script->lines);
      complain (mistake, user_data);
      complaints++;
    }
  }
  if (failure)
    g_propagate_error (error, failure);
  else if (complaints || !script->steps->len)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, "%s: %s", name,
                 complaints ? "nothing was sent" : "the script has no command");
  else
    return TRUE;
  return FALSE;
}
