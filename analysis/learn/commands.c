#include "analysis/learn/commands.h"

/* More than this is a sign that the code was not found, and no help to whoever edits the draft. */
#define COMMANDS_MAX 128
/* A word that is one letter away from another, and so much rarer, is taken for damage. */
#define MISSPELT_ONE_IN 16
/* So many frames are tried as the model of the others; one of them is surely undamaged. */
#define MODELS_MAX 4
#define DIGITS_MAX 8
#define TEXT_MAX 250

typedef enum { GET, REPORT, SET, ACK, N_VERBS } Verb;

G_STATIC_ASSERT (N_VERBS == RS_DRAFT_EXAMPLES);

typedef struct {
  const RsFragment *first;
  GPtrArray *pieces[N_VERBS];
  guint64 count;
  gboolean has_values, has_reports;
} Group;

/* What the data of some frames have in common. */
typedef struct {
  RsBytes lead; /* fixed text before the value */
  gsize min, max;
  gboolean is_decimal, is_padded;
} Value;

static void
free_group (gpointer data)
{
  Group *group = data;

  for (Verb verb = GET; verb < N_VERBS; verb++)
    g_ptr_array_unref (group->pieces[verb]);
  g_free (group);
}

static int
compare_codes (gconstpointer a, gconstpointer b, gpointer unused)
{
  RsBytes first = ((const RsFragment *) a)->code, second = ((const RsFragment *) b)->code;
  int order = first.len && second.len ? memcmp (first.data, second.data, MIN (first.len, second.len)) : 0;

  return order ? order : (int) first.len - (int) second.len;
}

static Group *
group_of (GTree *groups, const RsFragment *piece)
{
  Group *group = g_tree_lookup (groups, piece);

  if (group)
    return group;
  group = g_new0 (Group, 1);
  group->first = piece;
  for (Verb verb = GET; verb < N_VERBS; verb++)
    group->pieces[verb] = g_ptr_array_new ();
  g_tree_insert (groups, (gpointer) piece, group);
  return group;
}

/* The fixed text at the start of the data: the rest of a long word, and signs such as "=" or "?". */
static RsBytes
lead_of (const RsOutline *outline, const RsFragment *piece)
{
  gsize len = piece->code_in_data;

  while (outline->is_text && len < piece->data.len && !g_ascii_isalnum (piece->data.data[len]) &&
         piece->data.data[len] != '-')
    len++;
  return rs_bytes_slice (piece->data, 0, len);
}

static gboolean
has_value (const RsOutline *outline, const RsFragment *piece)
{
  return piece->data.len > lead_of (outline, piece).len;
}

/* A request with no value is a query if it asks, or if its command has values in other frames. */
static Verb
verb_of (const RsOutline *outline, const Group *group, const RsFragment *request)
{
  gboolean asks = outline->is_text && request->data.len && request->data.data[request->data.len - 1] == '?';

  return !has_value (outline, request) && (asks || group->has_values || group->has_reports) ? GET : SET;
}

static const RsFragment *
request_of (const RsFragment *reply)
{
  return reply->request && reply->request->is_read ? reply->request : NULL;
}

/* The frame whose code says which command a reply belongs to, or NULL. */
static const RsFragment *
namer_of (const RsOutline *outline, const RsFragment *reply)
{
  return outline->knows_requests ? request_of (reply) : reply;
}

static void
group_frames (const RsOutline *outline, GTree *groups)
{
  const RsDirection *requests = &outline->sides[RS_ROLE_REQUEST], *replies = &outline->sides[RS_ROLE_REPLY];

  for (const RsFragment *piece = rs_direction_first (requests); piece < rs_direction_end (requests); piece++)
    if (piece->is_read)
      group_of (groups, piece)->has_values |= has_value (outline, piece);
  for (const RsFragment *piece = rs_direction_first (replies); piece < rs_direction_end (replies); piece++)
    if (piece->is_read && namer_of (outline, piece))
      group_of (groups, namer_of (outline, piece))->has_reports |= has_value (outline, piece);

  for (RsFragment *piece = rs_direction_first (requests); piece < rs_direction_end (requests); piece++) {
    Group *group = piece->is_read ? group_of (groups, piece) : NULL;

    if (group) {
      group->count += piece->count;
      g_ptr_array_add (group->pieces[verb_of (outline, group, piece)], piece);
    }
  }
  for (RsFragment *piece = rs_direction_first (replies); piece < rs_direction_end (replies); piece++) {
    const RsFragment *named = namer_of (outline, piece);
    Group *group = piece->is_read && named ? group_of (groups, named) : NULL;

    if (group) {
      gboolean is_report = named == piece ? group->has_reports : verb_of (outline, group, named) == GET;

      group->count += named == piece ? piece->count : 0;
      if (!is_report || has_value (outline, piece))
        g_ptr_array_add (group->pieces[is_report ? REPORT : ACK], piece);
    }
  }
}

static gboolean
is_decimal (RsBytes bytes)
{
  for (gsize at = 0; at < bytes.len; at++)
    if (!g_ascii_isdigit (bytes.data[at]))
      return FALSE;
  return bytes.len && bytes.len <= DIGITS_MAX;
}

static gboolean
look_alike (const RsOutline *outline, const RsFragment *a, const RsFragment *b)
{
  RsBytes lead = lead_of (outline, a);

  return rs_bytes_equal (lead, lead_of (outline, b)) &&
         is_decimal (rs_bytes_from (a->data, lead.len)) == is_decimal (rs_bytes_from (b->data, lead.len));
}

/* Where nearly all text frames look alike, the others are probably damaged, and must not shape the message.
 */
static void
drop_odd_ones (const RsOutline *outline, GPtrArray *pieces)
{
  for (guint tried = 0; tried < MIN (pieces->len, MODELS_MAX); tried++) {
    const RsFragment *model = pieces->pdata[tried];
    guint64 alike = 0, total = 0;

    for (guint i = 0; i < pieces->len; i++) {
      const RsFragment *piece = pieces->pdata[i];

      total += piece->count;
      alike += look_alike (outline, model, piece) ? piece->count : 0;
    }
    if (!rs_is_nearly_all (alike, total))
      continue;
    for (guint i = pieces->len; i-- > 0;)
      if (!look_alike (outline, model, pieces->pdata[i]))
        g_ptr_array_remove_index (pieces, i);
    return;
  }
}

static Value
study_value (const RsOutline *outline, const GPtrArray *pieces)
{
  Value value = { lead_of (outline, pieces->pdata[0]), G_MAXSIZE, 0, TRUE };

  for (guint i = 1; i < pieces->len; i++)
    while (!rs_bytes_have_prefix (((const RsFragment *) pieces->pdata[i])->data, value.lead, FALSE))
      value.lead.len--;
  for (guint i = 0; i < pieces->len; i++) {
    RsBytes bytes = rs_bytes_from (((const RsFragment *) pieces->pdata[i])->data, value.lead.len);

    value.min = MIN (value.min, bytes.len);
    value.max = MAX (value.max, bytes.len);
    value.is_padded |= bytes.len > 1 && bytes.data[0] == '0';
    value.is_decimal &= is_decimal (bytes);
  }
  return value;
}

static void
add_format (const RsOutline *outline, const Value *value, GString *yaml)
{
  if (outline->is_text && value->is_decimal && value->is_padded && value->min == value->max)
    g_string_append_printf (yaml, "format: dec%zu", value->max);
  else if (outline->is_text && value->is_decimal)
    g_string_append (yaml, "format: dec");
  else if (outline->is_text)
    g_string_append_printf (yaml, "format: text, length: %d..%d", value->min > 0, TEXT_MAX);
  else if (value->min == 1 && value->max == 1)
    g_string_append (yaml, "format: u8");
  else if (value->min == value->max)
    g_string_append_printf (yaml, "format: bytes, length: %zu", value->max);
  else
    g_string_append_printf (yaml, "format: bytes, length: %zu..%zu", MIN (value->min, TEXT_MAX),
                            MIN (value->max, TEXT_MAX));
}

static void
add_message (const RsOutline *outline, const Group *group, Verb verb, Value value, GString *yaml)
{
  static const char *const names[] = { "get", "report", "set", "ack" };
  gboolean has_code = group->first->code.len > 0;

  g_string_append_printf (yaml, "    %s: %s\"%s", names[verb], value.max ? "{ message: " : "",
                          has_code ? "{code}" : "");
  if (has_code && (value.max || value.lead.len))
    g_string_append_c (yaml, ' ');
  rs_outline_add_bytes (outline, value.lead, yaml);
  g_string_append (yaml, value.max ? "{value}\", " : "\"\n");
  if (value.max) {
    add_format (outline, &value, yaml);
    g_string_append (yaml, " }\n");
  }
}

static void
add_name (const RsOutline *outline, const Group *group, GString *yaml)
{
  RsBytes code = group->first->code;

  g_string_append (yaml, code.len ? "  cmd-" : "  cmd");
  for (gsize i = 0; i < code.len; i++)
    if (outline->is_text)
      g_string_append_c (yaml, code.data[i] == '_' ? '-' : g_ascii_tolower ((char) code.data[i]));
    else
      g_string_append_printf (yaml, "%02x", code.data[i]);
  g_string_append_printf (yaml, ": # seen %" G_GUINT64_FORMAT " time%s\n", group->count,
                          group->count == 1 ? "" : "s");
  if (!code.len)
    return;
  g_string_append (yaml, outline->is_text ? "    code: \"" : "    code: 0x");
  if (outline->is_text)
    rs_outline_add_bytes (outline, rs_bytes_slice (code, 0, code.len - group->first->code_in_data), yaml);
  g_string_append_printf (yaml, outline->is_text ? "\"\n" : "%02X\n", code.data[0]);
}

static RsDraftEntry
write_command (const RsOutline *outline, const Group *group)
{
  RsDraftEntry command = { g_string_new (NULL) };
  gboolean has_get = group->pieces[GET]->len || group->pieces[REPORT]->len;
  gboolean has_set = group->pieces[SET]->len || group->pieces[ACK]->len;
  Value unseen = { rs_bytes_slice (group->first->data, 0, group->first->code_in_data) };

  add_name (outline, group, command.yaml);
  g_string_append_printf (command.yaml, "    access: %s\n", !has_set ? "get" : has_get ? "both" : "set");
  for (Verb verb = GET; verb < N_VERBS; verb++) {
    const GPtrArray *pieces = group->pieces[verb];
    Value value = pieces->len ? study_value (outline, pieces) : unseen;

    /* A query must have an answer, though none was seen. */
    if (verb == REPORT && !pieces->len && outline->sides[RS_ROLE_REPLY].is_framed)
      value = (Value){ unseen.lead, 1, TEXT_MAX };
    /* A text acknowledgement needs no message: it ends at its terminator, whatever it holds. */
    if (verb == ACK   ? value.max && !outline->is_text
        : verb == SET ? has_set
                      : has_get && (verb == GET || value.max))
      add_message (outline, group, verb, value, command.yaml);
    if (!pieces->len)
      continue;
    command.examples[verb] = pieces->pdata[0];
    if (verb == REPORT || verb == ACK)
      command.examples[verb - 1] = request_of (pieces->pdata[0]);
  }
  return command;
}

/* Whether they differ by one letter, or one is a part of the other, as where a letter became a sign. */
static gboolean
are_near (RsBytes a, RsBytes b)
{
  guint differences = 0;

  if (a.len != b.len)
    return rs_bytes_have_prefix (a, b, FALSE) || rs_bytes_have_prefix (b, a, FALSE);
  for (gsize i = 0; i < a.len; i++)
    differences += a.data[i] != b.data[i];
  return differences == 1;
}

static gboolean
is_misspelt (GTree *groups, const Group *group)
{
  for (GTreeNode *node = g_tree_node_first (groups); node; node = g_tree_node_next (node)) {
    const Group *other = g_tree_node_value (node);

    if (other->count >= group->count * MISSPELT_ONE_IN && are_near (other->first->code, group->first->code))
      return TRUE;
  }
  return FALSE;
}

void
rs_draft_commands (RsOutline *outline, GArray *commands)
{
  g_autoptr (GTree) groups = g_tree_new_full (compare_codes, NULL, NULL, free_group);

  group_frames (outline, groups);

  gboolean is_crowded = g_tree_nnodes (groups) > COMMANDS_MAX;
  const RsDirection *side = &outline->sides[outline->knows_requests ? RS_ROLE_REQUEST : RS_ROLE_REPLY];
  gboolean may_be_damaged = FALSE;

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    may_be_damaged |= !piece->is_read && !side->framing.checksum;
  if (may_be_damaged)
    rs_outline_doubt (outline, "Some frames are damaged, and no checksum tells which. A rare command may be "
                               "damage too, or be missing because it looked so.");

  for (GTreeNode *node = g_tree_node_first (groups); node && commands->len < COMMANDS_MAX;
       node = g_tree_node_next (node)) {
    const Group *group = g_tree_node_value (node);

    for (Verb verb = GET; verb < N_VERBS && may_be_damaged && outline->is_text; verb++)
      drop_odd_ones (outline, group->pieces[verb]);
    if ((group->count > 1 || !is_crowded) &&
        !(may_be_damaged && outline->is_text && is_misspelt (groups, group)))
      g_array_append_vals (commands, (RsDraftEntry[]){ write_command (outline, group) }, 1);
  }
  if (is_crowded)
    rs_outline_doubt (outline,
                      "There were %d different codes, and only %u are listed. {code} may be misplaced.",
                      g_tree_nnodes (groups), commands->len);
}
