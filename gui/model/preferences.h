/* What the viewer remembers between runs: one key file with a format version. Keys that this version does not
 * know are kept. */
#pragma once

#include <glib.h>

#define RS_PREFERENCES_VERSION 1
#define RS_LONGEST_TIMEOUT_MS 3600000

typedef struct RsPreferences RsPreferences;

/* Always succeeds. A file that cannot be read is set aside under another name, and `warning` says so. */
RsPreferences *rs_preferences_load (GError **warning);
gboolean rs_preferences_save (RsPreferences *preferences, GError **error);
void rs_preferences_free (RsPreferences *preferences);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsPreferences, rs_preferences_free)

/* A value that is missing, or outside `min` to `max`, reads as `usual`. */
int rs_preferences_number (RsPreferences *preferences, const char *group, const char *key, int usual, int min,
                           int max);
void rs_preferences_set_number (RsPreferences *preferences, const char *group, const char *key, int number);

/* Free with g_free(). */
char *rs_preferences_text (RsPreferences *preferences, const char *group, const char *key, const char *usual);
void rs_preferences_set_text (RsPreferences *preferences, const char *group, const char *key,
                              const char *text);

/* How long a reply may take on any port that the viewer opens; 0 for as long as its protocol says. */
guint rs_preferences_timeout_ms (RsPreferences *preferences);
void rs_preferences_set_timeout_ms (RsPreferences *preferences, guint timeout_ms);

/* Paths, the latest first. Free with g_strfreev(). */
char **rs_preferences_recent_files (RsPreferences *preferences);
void rs_preferences_add_recent_file (RsPreferences *preferences, const char *path);

/* The user's commands in a protocol, as lines of a script. Free with g_strfreev(). */
char **rs_preferences_saved_commands (RsPreferences *preferences, const char *protocol);

/* Adds the line, or takes it away if it is there. */
void rs_preferences_toggle_saved_command (RsPreferences *preferences, const char *protocol, const char *line);
