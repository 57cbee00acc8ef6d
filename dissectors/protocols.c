#include "dissectors/protocols.h"

#include "dissectors/description/compiler.h"
#include "dissectors/message.h"
#include "dissectors/shipped/shipped.h"
#include "dissectors/suggest.h"
#include "dissectors/words.h"

#include <errno.h>
#include <stdio.h>

#define FOLDER_FILES_MAX 200
#define EXTENDS_MAX 8

typedef struct {
  RsProtocols public;
  RsArena *arena;
} Set;

typedef enum { ORIGIN_SHIPPED, ORIGIN_FOLDER, ORIGIN_NAMED } Origin;

typedef struct {
  Origin origin;
  const char *file;
  const char *name;
  RsBytes text;
  const RsNode *root; /* a shipped one has none until another extends it */
  const RsProtocol *shipped;
  gboolean is_compiled;
} Source;

typedef struct {
  const RsProtocolSources *sources;
  Set *set;
  GArray *found; /* of Source; a later one replaces an earlier one of its name */
} Loader;

/* A mistake in the user's folder costs only that file. */
static gboolean
take_failure (const Loader *loader, Origin origin, GError *failure, GError **error)
{
  if (origin != ORIGIN_FOLDER) {
    g_propagate_error (error, failure);
    return FALSE;
  }

  g_autofree char *message = g_strconcat (failure->message, " (this description is skipped)", NULL);

  if (loader->sources->notice)
    loader->sources->notice (message, loader->sources->user_data);
  g_error_free (failure);
  return TRUE;
}

/* A file's name may hold anything too. */
G_GNUC_PRINTF (2, 3)
static GError *
file_error (RsDescriptionError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);

  g_autofree char *message = g_strdup_vprintf (format, args);
  g_autofree char *shown = rs_text_shown (message);

  va_end (args);
  return g_error_new_literal (RS_DESCRIPTION_ERROR, code, shown);
}

/* Whether two spellings, such as a.yaml and ./a.yaml, are one path. */
static gboolean
is_same_path (const char *a, const char *b)
{
  g_autofree char *first = g_canonicalize_filename (a, NULL), *second = g_canonicalize_filename (b, NULL);

  return g_str_equal (first, second);
}

static gboolean
add_source (Loader *loader, Origin origin, const char *file, RsBytes bytes, GError **error)
{
  RsArena *arena = loader->set->arena;
  GError *failure = NULL;
  char *text = rs_tree_decode (bytes, file, &failure);
  Source source = { origin, rs_arena_strdup (arena, file),
                    .text = text ? rs_bytes_of_string (text) : RS_BYTES_NONE };

  rs_arena_adopt (arena, text);
  source.root = failure ? NULL : rs_tree_parse (arena, source.text, source.file, &failure);
  source.name = source.root ? rs_read_heading (source.root, &failure) : NULL;
  if (!source.name)
    return take_failure (loader, origin, failure, error);
  g_array_append_val (loader->found, source);
  /* An installed file would say so on every run. */
  if (origin == ORIGIN_NAMED && loader->sources->notice && rs_tree_encoding_is_guess (bytes)) {
    g_autoptr (GError) guess =
        file_error (RS_DESCRIPTION_ERROR_FILE,
                    "%s is read as Windows-1252; if its letters look wrong, save it as UTF-8", file);

    loader->sources->notice (guess->message, loader->sources->user_data);
  }
  return TRUE;
}

static gboolean
add_file (Loader *loader, Origin origin, const char *path, GError **error)
{
  /* One byte more shows that it is too large, without reading it all. */
  g_autofree guint8 *bytes = g_malloc (RS_DESCRIPTION_MAX_SIZE + 1);
  FILE *file = fopen (path, "rbe");
  gsize len = file ? fread (bytes, 1, RS_DESCRIPTION_MAX_SIZE + 1, file) : 0;
  int failure = !file || ferror (file) ? errno : 0;

  if (file)
    fclose (file);
  if (!failure)
    return add_source (loader, origin, path, (RsBytes){ bytes, len }, error);
  return take_failure (loader, origin,
                       file_error (RS_DESCRIPTION_ERROR_FILE, "%s: %s", path, g_strerror (failure)), error);
}

static gboolean
has_yaml_suffix (const char *name)
{
  const char *dot = strrchr (name, '.');

  return dot && (g_ascii_strcasecmp (dot, ".yaml") == 0 || g_ascii_strcasecmp (dot, ".yml") == 0);
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static void
add_folder (Loader *loader, const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (const char *name; dir && (name = g_dir_read_name (dir));)
    if (name[0] != '.' && has_yaml_suffix (name))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_paths);
  for (guint i = 0; i < paths->len; i++) {
    const char *path = paths->pdata[i];

    /* Opening a pipe would wait for ever. */
    if (i < FOLDER_FILES_MAX && g_file_test (path, G_FILE_TEST_IS_REGULAR))
      add_file (loader, ORIGIN_FOLDER, path, NULL);
    else
      take_failure (loader, ORIGIN_FOLDER,
                    file_error (RS_DESCRIPTION_ERROR_FILE, "%s: %s", path,
                                i < FOLDER_FILES_MAX
                                    ? "this is no plain file"
                                    : "the folder may hold " G_STRINGIFY (FOLDER_FILES_MAX) " descriptions"),
                    NULL);
  }
}

/* A description may extend the one that it replaces. A shipped one only ever extends a shipped one. */
static Source *
find_parent (const Loader *loader, const Source *child, const RsNode *wanted, GError **error)
{
  Source *first = (Source *) loader->found->data;
  g_autoptr (GPtrArray) known = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  RsCompiler compiler = { NULL };

  for (Source *source = first + loader->found->len; source-- > first;) {
    if (source->origin > child->origin || (source >= child && g_str_equal (source->name, child->name)))
      continue;
    if (g_str_equal (source->name, wanted->text))
      return source;
    g_ptr_array_add (known, (gpointer) source->name);
  }
  rs_compiler_unknown (&compiler, wanted, 0, "protocol", wanted->text, (const char *const *) known->pdata);
  g_propagate_error (error, compiler.error);
  return NULL;
}

static const RsNode *
resolve (const Loader *loader, Source *source, guint depth, const char **family, GError **error)
{
  if (!source->root) {
    source->file = g_strconcat (source->name, ".yaml", NULL);
    rs_arena_adopt (loader->set->arena, source->file);
    source->root = rs_tree_parse (loader->set->arena, source->text, source->file, error);
  }

  const RsNode *extends = rs_node_get (source->root, "extends");
  RsCompiler compiler = { NULL };

  *family = source->name;
  if (!extends)
    return source->root;
  if (depth == EXTENDS_MAX) {
    rs_compiler_fail (&compiler, extends, "descriptions extend each other in a circle, or more than %d deep",
                      EXTENDS_MAX);
    g_propagate_error (error, compiler.error);
    return NULL;
  }

  Source *parent = find_parent (loader, source, extends, error);
  const RsNode *base = parent ? resolve (loader, parent, depth + 1, family, error) : NULL;

  return base ? rs_extend (loader->set->arena, base, source->root) : NULL;
}

/* The description of that name that has been compiled already, or NULL. */
static const Source *
find_compiled (const Loader *loader, const char *name)
{
  for (guint i = 0; i < loader->found->len; i++) {
    const Source *source = &g_array_index (loader->found, Source, i);

    if (source->is_compiled && g_str_equal (source->name, name))
      return source;
  }
  return NULL;
}

static gboolean
compile (Loader *loader, Source *source, GError **error)
{
  RsProtocols *protocols = &loader->set->public;
  const Source *namesake = find_compiled (loader, source->name);
  GError *failure = NULL;

  if (namesake && namesake->origin == source->origin && !is_same_path (namesake->file, source->file))
    return take_failure (loader, source->origin,
                         file_error (RS_DESCRIPTION_ERROR_INVALID, "%s: %s has the name %s too", source->file,
                                     namesake->file, source->name),
                         error);
  if (namesake)
    return TRUE;

  RsProtocol *protocol = RS_ARENA_NEW (loader->set->arena, RsProtocol, 1);

  *protocol = source->shipped
                  ? *source->shipped
                  : (RsProtocol){ .name = source->name, .file = source->file, .source = source->text };
  protocol->set = protocols;
  protocol->index = protocols->count;

  const RsNode *root = source->shipped ? NULL : resolve (loader, source, 0, &protocol->family, &failure);

  if (failure || (root && !rs_compile (loader->set->arena, root, protocol, &failure)))
    return take_failure (loader, source->origin, failure, error);
  ((const RsProtocol **) protocols->items)[protocols->count++] = protocol;
  source->is_compiled = TRUE;
  return TRUE;
}

static void
list_by_first_byte (Set *set)
{
  g_autoptr (GPtrArray) list = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    for (guint byte = 0; byte <= G_MAXUINT8; byte++) {
      g_ptr_array_set_size (list, 0);
      RS_FOR_EACH_PROTOCOL (protocol, &set->public)
        if (rs_index_may_start (protocol->index_of_codes, role, byte))
          g_ptr_array_add (list, (gpointer) protocol);
      set->public.starting[role][byte] =
          (const RsProtocol *const *) rs_arena_copy (
              set->arena, (RsBytes){ (const guint8 *) list->pdata, (list->len + 1) * sizeof (gpointer) })
              .data;
    }
  }
}

RsProtocols *
rs_protocols_load (const RsProtocolSources *sources, GError **error)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Source));
  Loader loader = { sources, g_new0 (Set, 1), found };
  g_autoptr (RsProtocols) protocols = &loader.set->public;
  gboolean ok = TRUE;

  loader.set->arena = rs_arena_new ();
  for (const RsProtocol *const *shipped = rs_shipped; *shipped; shipped++)
    g_array_append_vals (
        found, &(Source){ ORIGIN_SHIPPED, NULL, (*shipped)->name, (*shipped)->source, .shipped = *shipped },
        1);

  guint n_shipped = found->len;

  if (sources->folder)
    add_folder (&loader, sources->folder);
  for (const char *const *path = sources->paths; ok && path && *path; path++)
    ok = add_file (&loader, ORIGIN_NAMED, *path, error);
  if (ok && sources->text.len)
    ok = add_source (&loader, ORIGIN_NAMED, "description", sources->text, error);
  protocols->items = RS_ARENA_NEW (loader.set->arena, const RsProtocol *, found->len + 1);
  for (guint i = found->len; ok && i-- > n_shipped;)
    ok = compile (&loader, &g_array_index (found, Source, i), error);
  for (guint i = 0; ok && i < n_shipped; i++)
    ok = compile (&loader, &g_array_index (found, Source, i), error);
  list_by_first_byte (loader.set);
  return ok ? g_steal_pointer (&protocols) : NULL;
}

void
rs_protocols_free (RsProtocols *protocols)
{
  rs_arena_free (((Set *) protocols)->arena);
  g_free (protocols);
}

char *
rs_protocols_user_folder (void)
{
  return g_build_filename (g_get_user_config_dir (), "rsdump", "protocols", NULL);
}

gboolean
rs_protocols_is_path (const char *word)
{
  return strchr (word, '/') || has_yaml_suffix (word);
}

const RsProtocol *
rs_protocols_find (const RsProtocols *protocols, const char *word, GError **error)
{
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    if (rs_protocols_is_path (word) ? protocol->file && is_same_path (word, protocol->file)
                                    : rs_names_match (word, protocol->name))
      return protocol;

  RsNearest nearest = rs_nearest_to (word);
  g_autofree char *shown = rs_words_quote (word);

  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    rs_nearest_try (&nearest, protocol->name);
  if (nearest.best)
    g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN, "unknown protocol %s; did you mean \"%s\"?",
                 shown, nearest.best);
  else
    g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN,
                 "unknown protocol %s; \"rsdump protocols\" lists them", shown);
  return NULL;
}
