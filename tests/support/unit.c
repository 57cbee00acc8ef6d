#include "tests/support/unit.h"

#include <CUnit/Basic.h>
#include <string.h>

int
unit_run (const char *program, const UnitTest *tests, gsize count)
{
  g_autofree char *name = g_path_get_basename (program);

  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  if (CU_initialize_registry () != CUE_SUCCESS)
    return 2;

  CU_pSuite suite = CU_add_suite (name, NULL, NULL);

  /* RS_TEST_ONLY picks the tests whose names hold that text. */
  for (gsize i = 0; i < count; i++)
    if (!g_getenv ("RS_TEST_ONLY") || strstr (tests[i].name, g_getenv ("RS_TEST_ONLY")))
      CU_add_test (suite, tests[i].name, tests[i].run);
  CU_basic_set_mode (CU_BRM_VERBOSE);
  CU_basic_run_tests ();

  unsigned failures = CU_get_number_of_failures ();

  CU_cleanup_registry ();
  return failures > 0;
}

gboolean
unit_check (gboolean holds, const char *file, int line, const char *format, ...)
{
  g_autofree char *message = NULL;

  if (!holds) {
    va_list args;

    va_start (args, format);
    message = g_strdup_vprintf (format, args);
    va_end (args);
  }
  CU_assertImplementation (holds != FALSE, line, message ? message : "", file, "", CU_FALSE);
  return holds;
}

gboolean
unit_check_int (gint64 actual, gint64 expected, const char *what, const char *file, int line)
{
  return unit_check (actual == expected, file, line,
                     "%s is %" G_GINT64_FORMAT ", should be %" G_GINT64_FORMAT, what, actual, expected);
}

gboolean
unit_check_str (const char *actual, const char *expected, gboolean part, const char *file, int line)
{
  gboolean holds = part ? actual && strstr (actual, expected) : g_strcmp0 (actual, expected) == 0;

  return unit_check (holds, file, line, "\"%s\" should %s \"%s\"", actual ? actual : "(null)",
                     part ? "contain" : "be", expected ? expected : "(null)");
}
