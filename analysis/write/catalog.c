#include "analysis/write/catalog.h"

#include "analysis/write/json-tree.h"
#include "dissectors/field.h"
#include "dissectors/suggest.h"
#include "dissectors/usage.h"

#define TEXT_WIDTH 100
#define CHOICES_INDENT 26

gboolean
rs_catalog_matches (const RsCommand *command, const char *search)
{
  if (!search || strcasestr (command->name, search) || strcasestr (command->title, search))
    return TRUE;
  RS_FOR_EACH_FIELD (field, command->set.fields ? &command->set : &command->report)
    if (strcasestr (field->name, search))
      return TRUE;
  return FALSE;
}

static char *
choices_of (const RsField *field)
{
  char choices[2048];
  RsText text = RS_TEXT_ON (choices);

  rs_field_add_choices (field, G_MAXINT, &text);
  return g_strdup (choices);
}

static void
add_code (RsText *text, const RsProtocol *protocol, RsBytes code)
{
  if (code.len && rs_text_len (text) && text->at[-1] != '/')
    rs_text_add_char (text, ' ');
  (protocol->is_text ? rs_text_add_escaped : rs_text_add_bytes) (text, code);
}

/* The code and the fixed start of the data; or, where a value chooses the code, each of those. */
static char *
code_of (const RsProtocol *protocol, const RsMessage *message)
{
  char code[256];
  RsText text = RS_TEXT_ON (code);

  if (!message->fields || !(message->fields->flags & RS_FIELD_IN_CODE)) {
    add_code (&text, protocol, message->code);
    add_code (&text, protocol, message->prefix);
    return g_strdup (code);
  }
  for (const RsValueName *name = message->fields->names; name->name; name++) {
    if (name->alias)
      continue;
    rs_text_add (&text, rs_text_len (&text) ? "/" : "");
    add_code (&text, protocol, name->spelling);
  }
  return g_strdup (code);
}

/* A name and its choices for each field; a report's only where a set does not say the same. */
static GPtrArray *
describe_fields (const RsCommand *command)
{
  static const RsVerb verbs[] = { RS_VERB_SET, RS_VERB_GET, RS_VERB_REPORT };
  GPtrArray *pairs = g_ptr_array_new_with_free_func (g_free);

  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++) {
    const RsMessage *message = rs_command_message (command, verbs[i]);

    if (!message)
      continue;
    RS_FOR_EACH_FIELD (field, message) {
      g_autofree char *choices = choices_of (field);
      gboolean named = FALSE, same = FALSE;

      for (guint j = 0; j < pairs->len; j += 2) {
        named |= g_str_equal (pairs->pdata[j], field->name);
        same |= g_str_equal (pairs->pdata[j], field->name) && g_str_equal (pairs->pdata[j + 1], choices);
      }
      if (same || field->flags & RS_FIELD_RESERVED ||
          (verbs[i] == RS_VERB_GET && field->flags & RS_FIELD_OPTIONAL))
        continue;
      g_ptr_array_add (pairs, g_strconcat (field->name, named ? " (report)" : "", NULL));
      g_ptr_array_add (pairs, g_steal_pointer (&choices));
    }
  }
  return pairs;
}

static void
append_wrapped (GString *out, const char *list)
{
  g_auto (GStrv) items = g_strsplit (list, ", ", -1);
  gsize column = CHOICES_INDENT;

  for (char **item = items; *item; item++) {
    if (item > items && column + strlen (*item) + 2 > TEXT_WIDTH) {
      g_string_append_printf (out, ",\n%*s", CHOICES_INDENT, "");
      column = CHOICES_INDENT;
    } else if (item > items) {
      g_string_append (out, ", ");
    }
    g_string_append (out, *item);
    column += strlen (*item) + 2;
  }
  g_string_append_c (out, '\n');
}

static void
append_text (GString *out, const RsCommand *command)
{
  g_autoptr (GPtrArray) pairs = describe_fields (command);

  g_string_append_printf (out, "\n  %s%s\n", command->title, command->resets ? " (send needs --force)" : "");
  for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++) {
    g_autofree char *usage = rs_command_message (command, verb) ? rs_usage_line (command, verb) : NULL;

    if (usage)
      g_string_append_printf (out, "    %s\n", usage);
  }
  for (guint i = 0; i < pairs->len; i += 2) {
    g_string_append_printf (out, "      %-*s ", CHOICES_INDENT - 7, (const char *) pairs->pdata[i]);
    append_wrapped (out, pairs->pdata[i + 1]);
  }
}

static void
append_markdown (GString *out, const RsProtocol *protocol, const RsCommand *command)
{
  g_autoptr (GPtrArray) pairs = describe_fields (command);

  g_string_append_printf (out, "| `%s` | %s |", command->name, command->title);
  for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++) {
    const RsMessage *message = rs_command_message (command, verb);
    g_autofree char *code = message ? code_of (protocol, message) : NULL;

    g_string_append_printf (out, " %s |", code ? code : "");
  }
  for (guint i = 0; i < pairs->len; i += 2) {
    g_string_append (out, i ? "; " : " ");
    if (!g_str_equal (pairs->pdata[i], command->name))
      g_string_append_printf (out, "`%s`: ", (const char *) pairs->pdata[i]);
    g_string_append (out, pairs->pdata[i + 1]);
  }
  g_string_append (out, " |\n");
}

/* An integer where it is whole. Null for a number that has no range. */
static json_t *
json_of_limit (const RsField *field, gint64 limit)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (field->type != RS_FIELD_NUMBER)
    return json_integer (limit);
  if (!(field->flags & RS_FIELD_RANGED))
    return json_null ();
  g_ascii_formatd (digits, sizeof digits, "%.10g", rs_field_real (field, limit));
  return json_loads (digits, JSON_DECODE_ANY, NULL);
}

static json_t *
json_of_field (const RsField *field)
{
  static const char *const types[] = { "number", "text", "bytes" };
  json_t *values = json_object ();

  for (const RsValueName *name = field->names; name && name->name; name++) {
    char spelling[256];
    RsText text = RS_TEXT_ON (spelling);

    rs_text_add_escaped (&text, name->spelling);
    if (rs_field_is_first_name (field, name))
      json_object_set_new (values, name->name,
                           name->value < RS_FIRST_SPELT ? json_integer (name->value)
                                                        : json_string (spelling));
  }
  return json_pack ("{ss ss sb so? so? so so}", "name", field->name, "type", types[field->type], "optional",
                    (field->flags & (RS_FIELD_OPTIONAL | RS_FIELD_TRAILING)) != 0, "min",
                    json_of_limit (field, field->min), "max", json_of_limit (field, field->max), "unit",
                    rs_json_string (field->unit), "values", values);
}

static json_t *
json_of_message (const RsProtocol *protocol, const RsMessage *message)
{
  g_autofree char *code = code_of (protocol, message);
  json_t *fields = json_array ();

  RS_FOR_EACH_FIELD (field, message)
    if (!(field->flags & RS_FIELD_RESERVED))
      json_array_append_new (fields, json_of_field (field));
  return json_pack ("{ss so}", "code", code, "fields", fields);
}

static void
append_json (GString *out, const RsProtocol *protocol, const RsCommand *command)
{
  json_t *tree = json_pack ("{ss ss so sb}", "protocol", protocol->name, "name", command->name, "title",
                            rs_json_string (command->title), "resets", command->resets);

  for (RsVerb verb = RS_VERB_GET; verb < RS_N_MESSAGES; verb++) {
    const RsMessage *message = rs_command_message (command, verb);

    json_object_set_new (tree, rs_verb_name (verb),
                         message ? json_of_message (protocol, message) : json_null ());
  }
  rs_json_append_line (out, tree);
}

static void
append_heading (GString *out, const RsProtocol *protocol, RsCatalogStyle style)
{
  const char *gap = out->len ? "\n" : "";

  if (style == RS_CATALOG_TEXT && protocol->baud)
    g_string_append_printf (out, "%s%s: %s (%u baud)\n", gap, protocol->name, protocol->title,
                            protocol->baud);
  else if (style == RS_CATALOG_TEXT)
    g_string_append_printf (out, "%s%s: %s (TCP port %u)\n", gap, protocol->name, protocol->title,
                            protocol->tcp_port);
  else if (style == RS_CATALOG_MARKDOWN)
    g_string_append_printf (out, "%s| Name | Meaning | Get | Set | Values |\n|---|---|---|---|---|\n", gap);
}

void
rs_catalog_append (GString *out, const RsProtocol *protocol, const char *search, RsCatalogStyle style)
{
  gboolean first = TRUE;

  RS_FOR_EACH_COMMAND (command, protocol) {
    gboolean can_be_sent =
        rs_command_message (command, RS_VERB_GET) || rs_command_message (command, RS_VERB_SET);

    if (!can_be_sent || !rs_catalog_matches (command, search))
      continue;
    if (first)
      append_heading (out, protocol, style);
    first = FALSE;
    if (style == RS_CATALOG_TEXT)
      append_text (out, command);
    else if (style == RS_CATALOG_MARKDOWN)
      append_markdown (out, protocol, command);
    else
      append_json (out, protocol, command);
  }
}

/* Those that nearly every display has. */
static gboolean
is_everyday (const RsCommand *command)
{
  return g_strv_contains (
      (const char *const[]){ "power", "input", "volume", "mute", "brightness", "contrast", NULL },
      command->name);
}

void
rs_catalog_append_overview (GString *out, const RsProtocols *protocols)
{
  RS_FOR_EACH_PROTOCOL (protocol, protocols) {
    g_autoptr (GString) names = g_string_new (NULL);
    const char *last = NULL;
    guint others = 0;

    RS_FOR_EACH_COMMAND (command, protocol) {
      if (command->name == last || !(command->get.exists || command->set.exists))
        continue;
      last = command->name;
      if (is_everyday (command))
        g_string_append_printf (names, "%s%s", names->len ? ", " : "", command->name);
      else
        others++;
    }
    if (others)
      g_string_append_printf (names, names->len ? " and %u more" : "%u in all", others);
    if (names->len) {
      g_string_append_printf (out, "%-*s ", CHOICES_INDENT - 1, protocol->name);
      append_wrapped (out, names->str);
    }
  }
  g_string_append (
      out, "\n\"rsdump commands -p NAME\" gives a protocol's commands with their fields and values.\n");
}

static gboolean
is_given (const RsField *field, const RsCommand *command, const char *const *arguments)
{
  for (; *arguments; arguments++) {
    gsize key_len = strcspn (*arguments, "=");

    if ((*arguments)[key_len] ? key_len == strlen (field->name) && g_str_has_prefix (*arguments, field->name)
                              : rs_field_is_main (field, command))
      return TRUE;
  }
  return FALSE;
}

static void
complete_fields (GStrvBuilder *next, const RsCommand *command, RsVerb verb, const char *const *arguments)
{
  RS_FOR_EACH_FIELD (field, rs_command_message (command, verb)) {
    g_autofree char *key =
        rs_field_is_main (field, command) ? g_strdup ("") : g_strconcat (field->name, "=", NULL);

    if (field->flags & RS_FIELD_RESERVED || is_given (field, command, arguments))
      continue;
    if (*key && (!field->names || field->flags & RS_FIELD_RANGED))
      g_strv_builder_add (next, key);
    for (const RsValueName *name = field->names; name && name->name; name++) {
      g_autofree char *word = g_strconcat (key, name->name, NULL);

      if (rs_field_is_first_name (field, name))
        g_strv_builder_add (next, word);
    }
  }
}

char **
rs_catalog_complete (const RsProtocols *protocols, const RsProtocol *protocol, const char *const *words)
{
  g_autoptr (GStrvBuilder) next = g_strv_builder_new ();
  RsVerb verb = words[0] && rs_names_match (words[0], "set") ? RS_VERB_SET : RS_VERB_GET;

  if (!protocol) {
    RS_FOR_EACH_PROTOCOL (each, protocols)
      g_strv_builder_add (next, each->name);
  } else if (!words[0]) {
    g_strv_builder_add_many (next, rs_verb_name (RS_VERB_GET), rs_verb_name (RS_VERB_SET), NULL);
  } else if (!words[1]) {
    RS_FOR_EACH_COMMAND (command, protocol)
      if (rs_protocol_find_command (protocol, command->name, verb) == command)
        g_strv_builder_add (next, command->name);
  } else {
    RS_FOR_EACH_COMMAND (command, protocol)
      if (rs_command_message (command, verb) && rs_names_match (words[1], command->name))
        complete_fields (next, command, verb, words + 2);
  }
  return g_strv_builder_end (next);
}
