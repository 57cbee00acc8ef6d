#include "analysis/write/json-tree.h"

/* The most digits that any decimal number keeps in a double, so that 0.1 is written as 0.1. */
#define REAL_DIGITS 15

json_t *
rs_json_string (const char *string)
{
  g_autofree char *valid = string ? g_utf8_make_valid (string, -1) : NULL;

  return valid ? json_string (valid) : json_null ();
}

json_t *
rs_json_optional (gboolean present, gint64 number)
{
  return present ? json_integer (number) : json_null ();
}

json_t *
rs_json_strings (const GPtrArray *strings)
{
  json_t *array = json_array ();

  for (guint i = 0; i < strings->len; i++)
    json_array_append_new (array, rs_json_string (strings->pdata[i]));
  return array;
}

json_t *
rs_json_records (const RsEvidence *evidence)
{
  json_t *array = json_array ();

  for (guint i = 0; i < evidence->kept; i++)
    json_array_append_new (array, json_integer ((json_int_t) evidence->exhibits[i].n));
  return array;
}

void
rs_json_append_line (GString *out, json_t *tree)
{
  char *line = json_dumps (tree, JSON_COMPACT | JSON_REAL_PRECISION (REAL_DIGITS));

  /* Jansson leaves DEL and the C1 controls as they are, and a terminal would act on those. */
  for (const char *at = line; *at; at = g_utf8_next_char (at)) {
    gunichar c = g_utf8_get_char (at);

    if (g_unichar_iscntrl (c))
      g_string_append_printf (out, "\\u%04x", c);
    else
      g_string_append_unichar (out, c);
  }
  g_string_append_c (out, '\n');
  free (line);
  json_decref (tree);
}
