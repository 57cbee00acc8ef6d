/* Compiles a whole description: all but its frames and commands is read here. */
#include "dissectors/description/compiler.h"
#include "dissectors/ops.h"

#define PROTOCOL_NAME_MAX 31 /* what a capture's settings hold */
#define BAUD_MAX 12000000
#define USUAL_BAUD 9600
#define LONGEST_FRAME 260

static const char *const top_keys[] = {
  "rsdump",     "name",        "title",    "maker",          "extends",  "encoding", "line",
  "address",    "timing",      "frames",   "fields",         "defaults", "commands", "modbus",
  "max-length", "ignore-case", "tolerate", "misprints",      "probe",    "login",    "hello",
  "advice",     "examples",    "define",   "unlisted-items", NULL,
};

#define KEYS(...) ((const char *const[]){ __VA_ARGS__, NULL })

const char *
rs_read_heading (const RsNode *root, GError **error)
{
  RsCompiler compiler = { NULL };
  const RsNode *version = rs_node_get (root, "rsdump"), *name = rs_node_get (root, "name");

  if (!version)
    rs_compiler_fail (&compiler, root, "a description starts with \"rsdump: %d\"", RS_LANGUAGE_VERSION);
  else if (rs_read_number (&compiler, version, 1, G_MAXINT, 0) > RS_LANGUAGE_VERSION)
    rs_compiler_fail (&compiler, version,
                      "this is version %s of the language, and this rsdump reads up to %d; update it",
                      version->text, RS_LANGUAGE_VERSION);
  rs_read_map (&compiler, root, top_keys, NULL);
  rs_read_text (&compiler, rs_node_get (root, "extends"));
  if (!name)
    rs_compiler_fail (&compiler, root, "\"name\" is missing");
  else if (rs_read_text (&compiler, name) && rs_check_name (&compiler, name, name->text, "") &&
           name->len > PROTOCOL_NAME_MAX)
    rs_compiler_fail (&compiler, name, "a protocol's name may have at most %d characters", PROTOCOL_NAME_MAX);
  if (compiler.error)
    g_propagate_error (error, compiler.error);
  return compiler.error || !name ? NULL : name->text;
}

const RsNode *
rs_extend (RsArena *arena, const RsNode *parent, const RsNode *own)
{
  RsNode *merged = (RsNode *) rs_node_merge (arena, parent, own);
  guint count = merged->count;

  merged->count = 0;
  for (guint i = 0; i < count; i += 2) {
    const RsNode *key = merged->items[i], *mine = rs_node_get (own, key->text);

    /* These are about the parent alone. */
    if (!mine && g_strv_contains (KEYS ("title", "maker", "examples", "misprints", "probe"), key->text))
      continue;
    merged->items[merged->count++] = key;
    merged->items[merged->count++] = rs_node_merge (arena, rs_node_get (parent, key->text), mine);
  }
  return merged;
}

static void
read_line (RsCompiler *compiler, const RsNode *line)
{
  RsProtocol *protocol = compiler->protocol;
  const RsNode *baud = rs_node_get (line, "baud"), *format = rs_node_get (line, "format");
  guint count = rs_node_is (baud, "none") ? 0 : rs_node_count (baud);
  guint *bauds = RS_ARENA_NEW (compiler->arena, guint, count + 2);

  rs_read_map (compiler, line, KEYS ("baud", "format", "cable", "tcp"), NULL);
  protocol->tcp_port = (guint) rs_read_number (compiler, rs_node_get (line, "tcp"), 1, G_MAXUINT16, 0);
  for (guint i = 0; i < count; i++)
    bauds[i] = (guint) rs_read_number (compiler, rs_node_item (baud, i), 1, BAUD_MAX, USUAL_BAUD);
  if (!baud && !protocol->tcp_port)
    bauds[0] = USUAL_BAUD;
  protocol->bauds = bauds;
  protocol->baud = bauds[0];
  protocol->cable = rs_read_prose (compiler, rs_node_get (line, "cable"), RS_TITLE_MAX,
                                   "a cable that its manual must tell you");
  protocol->line_format = rs_read_prose (compiler, format, RS_NAME_MAX, "8N1");
  if (strlen (protocol->line_format) != 3 || !strchr ("5678", protocol->line_format[0]) ||
      !strchr ("NEOMS", protocol->line_format[1]) || !strchr ("12", protocol->line_format[2]))
    rs_compiler_fail (compiler, format, "expected data bits, parity and stop bits, such as 8N1 or 7E2");
}

static void
read_timing (RsCompiler *compiler, const RsNode *node)
{
  rs_read_map (compiler, node,
               KEYS ("timeout", "pause", "wait-for-answer", "poll-interval", "poll-cycle", "set-after-get",
                     "after-set", "no-gaps"),
               NULL);
  compiler->protocol->timing = (RsTiming){
    rs_read_ms (compiler, rs_node_get (node, "timeout")),
    rs_read_ms (compiler, rs_node_get (node, "pause")),
    rs_read_flag (compiler, rs_node_get (node, "wait-for-answer")),
    rs_read_ms (compiler, rs_node_get (node, "poll-interval")),
    rs_read_ms (compiler, rs_node_get (node, "poll-cycle")),
    rs_read_ms (compiler, rs_node_get (node, "set-after-get")),
    rs_read_ms (compiler, rs_node_get (node, "after-set")),
    rs_read_flag (compiler, rs_node_get (node, "no-gaps")),
  };
}

/* The highest address that the first request with one can hold; below 0 if none has one. */
static gint64
find_address (RsCompiler *compiler)
{
  const GArray *requests = compiler->envelopes[RS_ROLE_REQUEST];

  for (const RsEnvelope *envelope = (const RsEnvelope *) requests->data; envelope->name; envelope++) {
    const RsPart *option_end = envelope->parts;

    for (const RsPart *part = envelope->parts; part < envelope->parts + envelope->n_parts; part++) {
      option_end = part->kind == RS_PART_OPTION ? part + 1 + part->span : option_end;
      if (part->kind != RS_PART_ADDRESS)
        continue;
      compiler->protocol->address.is_optional = part < option_end || envelope->is_variant;
      return part->coding.base || part->coding.size > 1 ? RS_ADDRESS_MAX : G_MAXUINT8;
    }
  }
  return -1;
}

static void
read_address (RsCompiler *compiler, const RsNode *node)
{
  static const char *const needs[] = { "always", "sometimes", "never", NULL };
  RsAddressing *address = &compiler->protocol->address;
  const RsNode *range = rs_node_get (node, "range"), *usual = rs_node_get (node, "usual");
  gint64 limit = find_address (compiler), min = 0, max = MAX (limit, 0);
  int *places = RS_ARENA_NEW (compiler->arena, int, rs_node_count (usual) + 2);

  if (rs_read_map (compiler, node,
                   KEYS ("range", "broadcast", "broadcast-as", "broadcast-reply", "offset", "usual"), NULL) &&
      limit < 0)
    rs_compiler_fail (compiler, node, "no request has an {address}");
  if (rs_read_text (compiler, range) && (!rs_parse_range (range->text, &min, &max) || min < 0 || max > limit))
    rs_compiler_fail (compiler, range, "expected a range such as 1..99, within 0..%" G_GINT64_FORMAT, limit);
  address->exists = limit >= 0;
  address->min = (int) min;
  address->max = (int) max;
  address->broadcast =
      (int) rs_read_number (compiler, rs_node_get (node, "broadcast"), 0, limit, RS_NO_ADDRESS);
  address->broadcast_need =
      rs_read_choice (compiler, rs_node_get (node, "broadcast-reply"), needs, RS_NEED_NONE);
  address->offset = (int) rs_read_number (compiler, rs_node_get (node, "offset"), 0, limit, 0);
  address->broadcast_spelling = rs_read_bytes (compiler, rs_node_get (node, "broadcast-as"));
  if (address->broadcast_spelling.len && address->broadcast == RS_NO_ADDRESS)
    rs_compiler_fail (compiler, node,
                      "\"broadcast-as\" needs the number that stands for it, as in \"broadcast: 0\"");
  places[0] = !address->exists || address->is_optional ? RS_NO_ADDRESS
                                                       : rs_protocol_default_address (compiler->protocol);
  for (guint i = 0; i < rs_node_count (usual); i++)
    places[i] = (int) rs_read_number (compiler, rs_node_item (usual, i), 0, limit, 0);
  places[MAX (rs_node_count (usual), 1)] = RS_NO_ADDRESS;
  compiler->protocol->usual_addresses = places;
}

/* A frame as the manual prints it, that and the right one, or a rule for a checksum. */
static void
read_misprints (RsCompiler *compiler, const RsNode *list)
{
  RsMisprint *misprints = RS_ARENA_NEW (compiler->arena, RsMisprint, rs_node_count (list) + 1);

  compiler->protocol->misprints = misprints;
  for (guint i = 0; i < rs_node_count (list); i++) {
    const RsNode *item = rs_node_item (list, i), *summed_as = rs_node_get (item, "summed-as");

    if (item->kind != RS_NODE_MAP) {
      misprints++->printed = rs_read_bytes (compiler, item);
    } else if (!rs_read_map (compiler, item, KEYS ("printed", "right", "summed-as", "note"), NULL) ||
               !rs_node_get (item, "printed")) {
      rs_compiler_fail (compiler, item, "\"printed\" is missing");
    } else if (!summed_as) {
      *misprints++ = (RsMisprint){ rs_read_bytes (compiler, rs_node_get (item, "printed")),
                                   rs_read_bytes (compiler, rs_node_get (item, "right")) };
    } else {
      RsChecksumMisprint *rule = RS_ARENA_NEW (compiler->arena, RsChecksumMisprint, 1);

      rule->start = rs_read_bytes (compiler, rs_node_get (item, "printed"));
      rule->summed_as = rs_bytes_u8 (rs_read_bytes (compiler, summed_as), 0);
      rule->text = rs_read_prose (compiler, rs_node_get (item, "note"), RS_TITLE_MAX,
                                  "the checksum follows the manual's example");
      compiler->protocol->checksum_misprint = rule;
    }
  }
}

static void
read_advice (RsCompiler *compiler, const RsNode *node)
{
  guint count = rs_read_map (compiler, node, rs_cause_names, NULL) ? node->count / 2 : 0;
  RsAdvice *advice = RS_ARENA_NEW (compiler->arena, RsAdvice, count + 1);

  for (guint i = 0; i < count; i++)
    advice[i] = (RsAdvice){ node->items[2 * i]->text,
                            rs_read_prose (compiler, node->items[2 * i + 1], RS_PROSE_MAX, "") };
  compiler->protocol->advice = advice;
}

static void
read_examples (RsCompiler *compiler, const RsNode *list)
{
  RsExampleFrame *examples = RS_ARENA_NEW (compiler->arena, RsExampleFrame, rs_node_count (list) + 1);

  compiler->protocol->examples = examples;
  for (guint i = 0; i < rs_node_count (list) && rs_compiler_ok (compiler); i++) {
    const RsNode *item = rs_node_item (list, i);

    if (item->kind != RS_NODE_MAP || item->count != 2)
      rs_compiler_fail (compiler, item, "an example is a line of the form \"- BYTES: what they say\"");
    else
      examples[i] = (RsExampleFrame){ rs_read_bytes (compiler, item->items[0]),
                                      rs_read_prose (compiler, item->items[1], RS_PROSE_MAX, ""), item->file,
                                      item->line, item->column };
  }
}

static void
check_words (RsCompiler *compiler, const RsNode *node, const char *verb)
{
  g_autoptr (GError) error = NULL;
  RsWire wire;

  if (!rs_read_text (compiler, node))
    return;
  if (!g_str_has_prefix (node->text, verb))
    rs_compiler_fail (compiler, node, "this must be a command that starts with \"%s\"", verb);
  else if (!rs_encode (compiler->protocol, node->text, compiler->protocol->usual_addresses[0], FALSE, &wire,
                       &error))
    rs_compiler_fail (compiler, node, "%s", error->message);
}

/* Power comes first, since a display in standby answers nothing else. */
static void
read_queries (RsCompiler *compiler, const RsNode *node)
{
  static const char *const everyday[] = { "get power", "get volume", "get brightness", "get input" };
  RsProtocol *protocol = compiler->protocol;
  const char **queries = RS_ARENA_NEW (compiler->arena, const char *, G_N_ELEMENTS (everyday) + 1);
  guint count = 0;

  for (guint i = 0; i < rs_node_count (node); i++)
    check_words (compiler, rs_node_item (node, i), "get ");
  for (gsize i = 0; i < G_N_ELEMENTS (everyday); i++)
    if (rs_protocol_find_command (protocol, everyday[i] + strlen ("get "), RS_VERB_GET))
      queries[count++] = everyday[i];
  RS_FOR_EACH_COMMAND (command, protocol) {
    if (!count && command->get.exists && (!command->get.fields || command->cells.table)) {
      queries[count++] = g_strconcat ("get ", command->name, NULL);
      rs_arena_adopt (compiler->arena, queries[0]);
    }
  }
  protocol->queries = node ? rs_read_words (compiler, node) : queries;
}

static void
read_manners (RsCompiler *compiler, const RsNode *root)
{
  RsProtocol *protocol = compiler->protocol;
  const RsNode *tolerate = rs_node_get (root, "tolerate");
  int ignore_case =
      rs_read_choice (compiler, rs_node_get (root, "ignore-case"), KEYS ("data", "replies", "all"), -1);

  protocol->is_text = rs_read_choice (compiler, rs_node_get (root, "encoding"), KEYS ("binary", "text"), 0);
  protocol->max_len =
      rs_read_number (compiler, rs_node_get (root, "max-length"), 1, LONGEST_FRAME, LONGEST_FRAME);
  protocol->items_are_listed =
      rs_read_choice (compiler, rs_node_get (root, "unlisted-items"), KEYS ("unknown", "wrong"), 0);
  protocol->login = 1 + rs_read_choice (compiler, rs_node_get (root, "login"), KEYS ("pjlink"), -1);
  for (guint i = 0; i < rs_node_count (tolerate); i++)
    protocol->ack_before_report =
        rs_read_choice (compiler, rs_node_item (tolerate, i), KEYS ("ack-before-report"), -1) == 0;
  compiler->ignore_data_case = ignore_case == 0;
  compiler->ignore_case[RS_ROLE_REPLY] = ignore_case >= 1;
  compiler->ignore_case[RS_ROLE_REQUEST] = ignore_case == 2;
}

static void
finish_tables (RsCompiler *compiler)
{
  RsProtocol *protocol = compiler->protocol;
  RsIndex *index = RS_ARENA_NEW (compiler->arena, RsIndex, 1);

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    const GArray *envelopes = compiler->envelopes[role];

    protocol->envelopes[role] = (const RsEnvelope *) rs_arena_copy (
                                    compiler->arena, (RsBytes){ (const guint8 *) envelopes->data,
                                                                (envelopes->len + 1) * sizeof (RsEnvelope) })
                                    .data;
  }
  protocol->sets_need_no_reply = !protocol->modbus;
  RS_FOR_EACH_ENVELOPE (envelope, protocol, RS_ROLE_REPLY)
    protocol->sets_need_no_reply &= envelope->verb != RS_VERB_ACK || envelope->command;
  RS_FOR_EACH_COMMAND (command, protocol)
    protocol->sets_need_no_reply &= !command->ack.exists;
  rs_index_build (protocol, index);
  rs_arena_adopt (compiler->arena, index->entries);
  protocol->index_of_codes = index;
}

gboolean
rs_compile (RsArena *arena, const RsNode *root, RsProtocol *protocol, GError **error)
{
  g_autoptr (GArray) requests = g_array_sized_new (TRUE, TRUE, sizeof (RsEnvelope), 1);
  g_autoptr (GArray) replies = g_array_sized_new (TRUE, TRUE, sizeof (RsEnvelope), 1);
  g_autoptr (GHashTable) lists = g_hash_table_new (NULL, NULL);
  RsCompiler compiler = { arena, protocol, root, .envelopes = { requests, replies }, .lists = lists };

  protocol->ops = &rs_general_ops;
  protocol->title = rs_read_prose (&compiler, rs_node_get (root, "title"), RS_TITLE_MAX, protocol->name);
  protocol->maker = rs_read_prose (&compiler, rs_node_get (root, "maker"), RS_NAME_MAX, NULL);
  rs_read_map (&compiler, rs_node_get (root, "fields"), NULL, NULL);
  rs_read_map (&compiler, rs_node_get (root, "defaults"),
               KEYS ("get", "set", "report", "ack", "format", "words"), NULL);
  read_manners (&compiler, root);
  read_line (&compiler, rs_node_get (root, "line"));
  read_timing (&compiler, rs_node_get (root, "timing"));
  read_misprints (&compiler, rs_node_get (root, "misprints"));
  read_advice (&compiler, rs_node_get (root, "advice"));
  read_examples (&compiler, rs_node_get (root, "examples"));
  rs_compile_frames (&compiler, rs_node_get (root, "frames"));
  read_address (&compiler, rs_node_get (root, "address"));
  rs_compile_commands (&compiler, rs_node_get (root, "commands"),
                       rs_compile_modbus (&compiler, rs_node_get (root, "modbus")));
  if (rs_compiler_ok (&compiler)) {
    finish_tables (&compiler);
    read_queries (&compiler, rs_node_get (root, "probe"));
    check_words (&compiler, rs_node_get (root, "hello"), "set ");
    protocol->hello = rs_read_prose (&compiler, rs_node_get (root, "hello"), RS_TITLE_MAX, NULL);
  }
  if (compiler.error)
    g_propagate_error (error, compiler.error);
  return !compiler.error;
}
