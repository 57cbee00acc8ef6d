#include "gui/model/samples.h"

#define GROUP "samples"

static char *
find_folder (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *beside = g_path_get_dirname (program ? program : ".");
  g_autofree char *pointer = g_build_filename (beside, "samples-folder", NULL);
  g_autofree char *moved = g_canonicalize_filename ("../share/rsdump/samples", program ? beside : "/");
  char *folder;

  /* The build leaves this file beside its programs. */
  if (g_file_get_contents (pointer, &folder, NULL, NULL))
    return g_strchomp (folder);
  return g_file_test (moved, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&moved)
                                                 : g_build_filename (RS_DATADIR, "rsdump", "samples", NULL);
}

static void
sample_free (gpointer data)
{
  RsSample *sample = data;

  g_free (sample->path);
  g_free (sample->description);
  g_free (sample);
}

GPtrArray *
rs_samples_list (void)
{
  GPtrArray *samples = g_ptr_array_new_with_free_func (sample_free);
  g_autofree char *folder = find_folder ();
  g_autofree char *index = g_build_filename (folder, "index.ini", NULL);
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_auto (GStrv) names = g_key_file_load_from_file (keys, index, G_KEY_FILE_NONE, NULL)
                             ? g_key_file_get_keys (keys, GROUP, NULL, NULL)
                             : NULL;

  for (char **name = names; name && *name; name++) {
    RsSample sample = { g_build_filename (folder, *name, NULL),
                        g_key_file_get_string (keys, GROUP, *name, NULL) };

    g_ptr_array_add (samples, g_memdup2 (&sample, sizeof sample));
  }
  return samples;
}
