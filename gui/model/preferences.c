#include "gui/model/preferences.h"

#include <errno.h>
#include <glib/gstdio.h>

#define RECENT_MAX 8
#define OLD_USUAL_TIMEOUT_MS 500

struct RsPreferences {
  GKeyFile *keys;
};

static char *
file_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "rsdump", "rsview.ini", NULL);
}

static void
set_aside (const char *path, GError **warning)
{
  g_autofree char *aside = g_strconcat (path, ".damaged", NULL);

  if (g_rename (path, aside) == 0)
    g_set_error (warning, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
                 "The settings could not be read, so the usual ones apply. The old file is now %s", aside);
  else
    g_set_error (warning, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
                 "%s: cannot be read, so the usual settings apply; check its permissions", path);
}

RsPreferences *
rs_preferences_load (GError **warning)
{
  RsPreferences *preferences = g_new (RsPreferences, 1);
  g_autofree char *path = file_path ();

  preferences->keys = g_key_file_new ();
  if (g_file_test (path, G_FILE_TEST_EXISTS) &&
      !g_key_file_load_from_file (preferences->keys, path, G_KEY_FILE_KEEP_COMMENTS, NULL)) {
    g_key_file_unref (preferences->keys);
    preferences->keys = g_key_file_new ();
    set_aside (path, warning);
  }
  if (rs_preferences_number (preferences, "rsview", "version", 0, 0, G_MAXINT) < RS_PREFERENCES_VERSION)
    rs_preferences_set_number (preferences, "rsview", "version", RS_PREFERENCES_VERSION);
  return preferences;
}

gboolean
rs_preferences_save (RsPreferences *preferences, GError **error)
{
  g_autofree char *path = file_path ();
  g_autofree char *folder = g_path_get_dirname (path);

  if (g_mkdir_with_parents (folder, 0700) != 0) {
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (errno), "%s: %s", folder, g_strerror (errno));
    return FALSE;
  }
  return g_key_file_save_to_file (preferences->keys, path, error);
}

void
rs_preferences_free (RsPreferences *preferences)
{
  g_key_file_unref (preferences->keys);
  g_free (preferences);
}

int
rs_preferences_number (RsPreferences *preferences, const char *group, const char *key, int usual, int min,
                       int max)
{
  g_autofree char *text = rs_preferences_text (preferences, group, key, "");
  gint64 number;

  return g_ascii_string_to_signed (text, 10, min, max, &number, NULL) ? (int) number : usual;
}

void
rs_preferences_set_number (RsPreferences *preferences, const char *group, const char *key, int number)
{
  g_key_file_set_integer (preferences->keys, group, key, number);
}

char *
rs_preferences_text (RsPreferences *preferences, const char *group, const char *key, const char *usual)
{
  char *text = g_key_file_get_string (preferences->keys, group, key, NULL);

  return text ? text : g_strdup (usual);
}

void
rs_preferences_set_text (RsPreferences *preferences, const char *group, const char *key, const char *text)
{
  g_key_file_set_string (preferences->keys, group, key, text);
}

/* The first release wrote its default to "timeout-ms" too, so only another value there is the user's own. */
guint
rs_preferences_timeout_ms (RsPreferences *preferences)
{
  int old_ms = rs_preferences_number (preferences, "capture", "timeout-ms", 0, 1, RS_LONGEST_TIMEOUT_MS);

  return rs_preferences_number (preferences, "capture", "reply-timeout-ms",
                                old_ms == OLD_USUAL_TIMEOUT_MS ? 0 : old_ms, 0, RS_LONGEST_TIMEOUT_MS);
}

void
rs_preferences_set_timeout_ms (RsPreferences *preferences, guint timeout_ms)
{
  rs_preferences_set_number (preferences, "capture", "reply-timeout-ms", (int) timeout_ms);
}

/* They are kept as URIs, since a key file holds only UTF-8 and a path may be any bytes. */
char **
rs_preferences_recent_files (RsPreferences *preferences)
{
  g_auto (GStrv) uris = g_key_file_get_string_list (preferences->keys, "files", "recent", NULL, NULL);
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();

  for (guint i = 0; uris && uris[i] && i < RECENT_MAX; i++) {
    g_autofree char *path = g_filename_from_uri (uris[i], NULL, NULL);

    if (path)
      g_strv_builder_add (paths, path);
  }
  return g_strv_builder_end (paths);
}

void
rs_preferences_add_recent_file (RsPreferences *preferences, const char *path)
{
  g_auto (GStrv) earlier = rs_preferences_recent_files (preferences);
  g_autoptr (GPtrArray) uris = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);

  g_ptr_array_add (uris, g_filename_to_uri (absolute, NULL, NULL));
  for (char **each = earlier; *each && uris->len < RECENT_MAX; each++)
    if (!g_str_equal (*each, absolute))
      g_ptr_array_add (uris, g_filename_to_uri (*each, NULL, NULL));
  g_key_file_set_string_list (preferences->keys, "files", "recent", (const char *const *) uris->pdata,
                              uris->len);
}

char **
rs_preferences_saved_commands (RsPreferences *preferences, const char *protocol)
{
  char **lines = g_key_file_get_string_list (preferences->keys, "saved-commands", protocol, NULL, NULL);

  return lines ? lines : g_new0 (char *, 1);
}

void
rs_preferences_toggle_saved_command (RsPreferences *preferences, const char *protocol, const char *line)
{
  g_auto (GStrv) earlier = rs_preferences_saved_commands (preferences, protocol);
  g_autofree const char **lines = g_new0 (const char *, g_strv_length (earlier) + 2);
  gsize count = 0;

  for (char **each = earlier; *each; each++)
    if (!g_str_equal (*each, line))
      lines[count++] = *each;
  if (!earlier[count])
    lines[count++] = line;
  g_key_file_set_string_list (preferences->keys, "saved-commands", protocol, lines, count);
}
