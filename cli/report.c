#include "cli/report.h"

#include "analysis/write/results.h"
#include "capture/replacement.h"

#include <errno.h>
#include <unistd.h>

CliReportKind
cli_report_check (const CliOptions *options, const char *path, gboolean allows_junit)
{
  if (!path)
    return CLI_REPORT_NONE;

  g_autofree char *lower = g_ascii_strdown (path, -1);
  g_autofree char *folder = g_path_get_dirname (path);
  gboolean is_html = g_str_has_suffix (lower, ".html") || g_str_has_suffix (lower, ".htm");

  if (!is_html && !(allows_junit && g_str_has_suffix (lower, ".xml")))
    cli_say ("%s: a report's name must end in .html%s", path, allows_junit ? ", or in .xml for JUnit" : "");
  else if (access (g_file_test (path, G_FILE_TEST_EXISTS) ? path : folder, W_OK) != 0)
    cli_say ("%s: cannot write the report there: %s", path, g_strerror (errno));
  else if (g_strcmp0 (path, options->write_path) == 0)
    cli_say ("%s: -w and --report need a file each", path);
  else if (!cli_source_is_overwritten (options, "--report", path))
    return is_html ? CLI_REPORT_HTML : CLI_REPORT_JUNIT;
  return CLI_REPORT_INVALID;
}

CliExit
cli_report_save (const CliOptions *options, const char *path, CliReportKind kind, RsReport report,
                 CliExit status)
{
  if (kind == CLI_REPORT_NONE)
    return status;

  g_autofree char *source = cli_source_name (options);
  g_autoptr (GString) text = g_string_new (NULL);

  report.source = source;
  report.protocols = options->protocols;
  if (kind == CLI_REPORT_HTML)
    rs_report_append_html (text, &report);
  else
    rs_verdict_append_junit (text, report.verdict, source);

  RsReplacement file = rs_replacement_begin (path, TRUE);

  rs_replacement_write (text->str, text->len, &file);

  int failure = rs_replacement_finish (&file, TRUE);

  return failure ? cli_fail ("%s: cannot write the report: %s", path, g_strerror (failure)) : status;
}
