#include "cli/output.h"

#include "capture/write-all.h"

#include <errno.h>
#include <unistd.h>

void
cli_output_write (const char *text, gsize len, gpointer user_data)
{
  CliOutput *output = user_data;

  if (!output->failure)
    output->failure = rs_write_all (STDOUT_FILENO, text, len);
}

gboolean
cli_output_check (const CliOutput *output, GError **error)
{
  if (!output->failure || output->failure == EPIPE)
    return TRUE;
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (output->failure),
               "cannot write to standard output: %s", g_strerror (output->failure));
  return FALSE;
}
