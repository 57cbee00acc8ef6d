#include "capture/readers/text/json-objects.h"

#include <math.h>
#include <string.h>

const char *
rs_json_after_key (const char *line, const char *key)
{
  while ((line = strstr (line, key))) {
    line += strlen (key);
    line += strspn (line, RS_BLANKS);
    if (*line == ':')
      return line + 1;
  }
  return NULL;
}

const char *
rs_json_member_text (const json_t *object, const char *key)
{
  const char *text = json_string_value (json_object_get (object, key));

  return text ? text : "";
}

double
rs_json_member_number (const json_t *object, const char *key)
{
  const json_t *value = json_object_get (object, key);

  if (json_is_number (value))
    return json_number_value (value);

  const char *text = rs_json_member_text (object, key);
  char *end;
  double number = g_ascii_strtod (text, &end);

  return end > text ? number : NAN;
}

/* The first brace that a key or the end of the line follows, or NULL. */
static const char *
find_start (const char *text)
{
  while ((text = strchr (text, '{')) && !strchr ("\"", text[1 + strspn (text + 1, RS_BLANKS)]))
    text++;
  return text;
}

/* Follows the braces, and returns the end of the object or of the line; NULL if that ends inside a string. */
static const char *
find_end (const char *at, guint *depth)
{
  while (*(at += strcspn (at, "{}\""))) {
    if (*at == '"') {
      for (at++; *at != '"'; at += *at == '\\' && at[1] ? 2 : 1)
        if (!*at)
          return NULL;
    } else if (*at == '{') {
      ++*depth;
    } else if (--*depth == 0) {
      return at + 1;
    }
    at++;
  }
  return at;
}

static void
parse (const GString *text, const RsJsonHandlers *handlers, RsLog *log, gpointer state)
{
  json_error_t error;
  json_t *object = json_loadb (text->str, text->len, JSON_ALLOW_NUL, &error);

  /* JSON allows integers beyond Jansson's 64 bits. */
  if (!object && json_error_code (&error) == json_error_numeric_overflow)
    object = json_loadb (text->str, text->len, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, &error);
  if (object) {
    handlers->take (log, state, object);
    json_decref (object);
  } else {
    g_autofree char *fault = g_strdup_printf ("is not valid JSON (%s)", error.text);

    handlers->lose (log, state, fault);
  }
}

void
rs_json_objects_read (RsJsonObjects *objects, const char *line, const RsJsonHandlers *handlers, RsLog *log,
                      gpointer state)
{
  const char *start = find_start (line);

  if (objects->depth > 0 && start && rs_json_after_key (start, handlers->key))
    rs_json_objects_end (objects, handlers, log, state);
  if (objects->depth > 0)
    start = line;
  else if (!start && line[strspn (line, "[]}," RS_BLANKS)])
    rs_log_skip (log);
  while (start) {
    if (objects->depth == 0)
      objects->text = objects->text ? g_string_truncate (objects->text, 0) : g_string_new (NULL);

    const char *end = find_end (start, &objects->depth);

    if (!end || (objects->depth > 0 && objects->text->len > RS_LINE_MAX)) {
      rs_json_objects_end (objects, handlers, log, state);
      return;
    }
    g_string_append_c (g_string_append_len (objects->text, start, end - start), '\n');
    if (objects->depth == 0)
      parse (objects->text, handlers, log, state);
    start = find_start (end);
  }
}

void
rs_json_objects_end (RsJsonObjects *objects, const RsJsonHandlers *handlers, RsLog *log, gpointer state)
{
  if (objects->depth > 0)
    handlers->lose (log, state, "is cut short");
  objects->depth = 0;
}

void
rs_json_objects_clear (RsJsonObjects *objects)
{
  if (objects->text)
    g_string_free (objects->text, TRUE);
  *objects = (RsJsonObjects){ 0 };
}
