/* Text to tree, by recursive descent. */
#include "analysis/filter/tree.h"
#include "capture/notation.h"
#include "dissectors/suggest.h"
#include "dissectors/words.h"

#include <math.h>

#define PUNCTUATION "(){},=!<>&|~\" \t\r\n"
#define WORDS_IN_ERRORS 8

G_DEFINE_QUARK (rsdump_filter_error, rs_filter_error)

typedef struct {
  const char *text;
  const char *token; /* empty at the end */
  gsize len;
  guint depth;
  char **names;
  GError **error;
  const RsProtocols *protocols;
} Parser;

static gpointer fail (Parser *parser, const char *format, ...) G_GNUC_PRINTF (2, 3);

static gpointer
fail (Parser *parser, const char *format, ...)
{
  int column = (int) g_utf8_pointer_to_offset (parser->text, parser->token) + 1;
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);
  g_set_error (parser->error, RS_FILTER_ERROR, column, "column %d: %s", column, message);
  return NULL;
}

/* The length of a quoted string, or 0 if it is not closed. */
static gsize
string_len (const char *start)
{
  for (const char *at = start + 1; *at; at += at[0] == '\\' && at[1] ? 2 : 1)
    if (*at == '"')
      return at + 1 - start;
  return 0;
}

static void
advance (Parser *parser)
{
  static const char *const pairs[] = { "==", "!=", "<=", ">=", "&&", "||" };
  const char *at = parser->token + parser->len;

  at += strspn (at, " \t\r\n");
  parser->token = at;
  parser->len = *at == '"' ? string_len (at) : strcspn (at, PUNCTUATION);
  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    if (g_str_has_prefix (at, pairs[i]))
      parser->len = 2;
  if (parser->len == 0 && *at)
    parser->len = 1;
}

static gboolean
is (const Parser *parser, const char *word)
{
  return word && parser->len == strlen (word) && g_ascii_strncasecmp (parser->token, word, parser->len) == 0;
}

static gboolean
accept (Parser *parser, const char *word, const char *other)
{
  gboolean found = is (parser, word) || is (parser, other);

  if (found)
    advance (parser);
  return found;
}

static gpointer
fail_expecting (Parser *parser, const char *what)
{
  g_autofree char *token = g_strndup (parser->token, parser->len);
  g_autofree char *shown = rs_words_quote (token);

  if (is (parser, "\""))
    return fail (parser, "this quote is never closed");
  if (is (parser, "="))
    return fail (parser, "write == to compare");
  return parser->len ? fail (parser, "expected %s, not %s", what, shown)
                     : fail (parser, "expected %s, but the filter ends", what);
}

static gboolean
at_word (const Parser *parser)
{
  return parser->len && !strchr (PUNCTUATION, parser->token[0]);
}

static RsNode *
node_new (RsOp op)
{
  RsNode *node = g_new0 (RsNode, 1);

  node->op = op;
  if (op <= RS_OP_NOT)
    node->children = g_ptr_array_new_with_free_func ((GDestroyNotify) rs_node_free);
  return node;
}

void
rs_node_free (RsNode *node)
{
  g_clear_pointer (&node->children, g_ptr_array_unref);
  g_clear_pointer (&node->bytes, g_byte_array_unref);
  g_clear_pointer (&node->regex, g_regex_unref);
  g_free (node->field);
  g_free (node->text);
  g_free (node);
}

/* The entry that the word means, or NULL with the error set. */
static const char *
choose (Parser *parser, const char *word, char **choices, const char *what)
{
  RsNearest nearest = rs_nearest_to (word);
  g_autofree char *shown = rs_words_quote (word);

  for (char **choice = choices; *choice; choice++) {
    if (rs_names_match (word, *choice))
      return *choice;
    rs_nearest_try (&nearest, *choice);
  }
  if (nearest.best)
    return fail (parser, "unknown %s %s; did you mean \"%s\"?", what, shown, nearest.best);
  if (!*choices)
    return fail (parser, "%s is a number, and %s is none", what, shown);

  g_autofree char *all = g_strv_length (choices) <= WORDS_IN_ERRORS ? g_strjoinv (", ", choices) : NULL;

  return fail (parser, "unknown %s %s; %s%s", what, shown,
               all ? "expected " : "\"rsdump commands --filter\" lists them", all ? all : "");
}

static gboolean
parse_number (const char *text, double *number)
{
  char *end;

  *number = g_ascii_strtod (text, &end);
  return end > text && !*end && isfinite (*number);
}

static gboolean
prepare_bytes (Parser *parser, RsNode *node)
{
  node->bytes = g_byte_array_new ();
  if (parser->token[0] == '"' && !strstr (node->text, "\\x"))
    g_byte_array_append (node->bytes, (const guint8 *) node->text, strlen (node->text));
  else if (!rs_notation_parse (node->text, -1, node->bytes, NULL))
    return fail_expecting (parser, "bytes such as 19:02, or text in quotes") != NULL;
  return TRUE;
}

static gboolean
prepare_regex (Parser *parser, RsNode *node)
{
  g_autoptr (GError) error = NULL;

  node->regex = g_regex_new (node->text, G_REGEX_CASELESS | G_REGEX_RAW, 0, &error);
  return node->regex || fail (parser, "this is no valid regular expression");
}

static gboolean
prepare_word (Parser *parser, RsNode *node, const char *name)
{
  g_auto (GStrv) words = rs_filter_words (parser->protocols, name);
  const char *word = choose (parser, node->text, words, name);

  if (!word)
    return FALSE;
  for (node->number = 0; words[(int) node->number] != word;)
    node->number++;
  g_free (node->text);
  node->text = g_strdup (word);
  return TRUE;
}

/* Checks the operand against the name's type, and turns it into the form that matching needs. */
static gboolean
prepare (Parser *parser, RsNode *node, const char *name)
{
  RsType type = rs_subject_type (node->subject);
  gboolean searches = rs_node_searches (node), orders = rs_node_orders (node);

  if (searches && type == RS_TYPE_NUMBER)
    return fail (parser, "%s is a number; compare it with == < or >", name) != NULL;
  if (orders && (type == RS_TYPE_WORD || type == RS_TYPE_TEXT || type == RS_TYPE_BYTES))
    return fail (parser, "%s has no order; use == or contains", name) != NULL;
  if (node->op == RS_OP_MATCHES)
    return prepare_regex (parser, node);
  if (type == RS_TYPE_BYTES)
    return prepare_bytes (parser, node);
  if (searches || type == RS_TYPE_TEXT)
    return TRUE;
  if (type == RS_TYPE_WORD || type == RS_TYPE_RANK)
    return prepare_word (parser, node, name);

  node->is_number = parse_number (node->text, &node->number);
  if (node->is_number)
    return TRUE;
  if (orders || type == RS_TYPE_NUMBER)
    return fail_expecting (parser, "a number") != NULL;
  return rs_field_takes_any_text (parser->protocols, name) || prepare_word (parser, node, name);
}

/* Backslashes stay, as in the text of fields and in regular expressions, except before a quote in a command.
 */
static char *
operand_text (const Parser *parser, RsSubject subject)
{
  if (parser->token[0] != '"')
    return g_strndup (parser->token, parser->len);

  GString *text = g_string_new_len (parser->token + 1, (gssize) parser->len - 2);

  if (subject != RS_SUBJECT_FIELD)
    g_string_replace (text, "\\\"", "\"", 0);
  return g_string_free (text, FALSE);
}

static RsNode *
test_new (RsOp op, const char *name)
{
  RsNode *node = node_new (op);

  node->subject = rs_subject_of (name);
  node->field = g_strdup (name);
  return node;
}

static RsNode *
parse_operand (Parser *parser, RsOp op, const char *name, gboolean in_set)
{
  if (!at_word (parser) && !(parser->token[0] == '"' && parser->len > 1))
    return fail_expecting (parser, "a value");

  g_autoptr (RsNode) node = test_new (op, name);

  node->text = operand_text (parser, node->subject);

  char *dots = in_set && at_word (parser) ? strstr (node->text, "..") : NULL;

  if (dots) {
    *dots = '\0';
    node->op = RS_OP_BETWEEN;
    if (rs_subject_type (node->subject) == RS_TYPE_RANK || !parse_number (dots + 2, &node->up_to))
      return fail_expecting (parser, "a range of numbers such as 10..20");
  }
  if (!prepare (parser, node, name))
    return NULL;
  advance (parser);
  return g_steal_pointer (&node);
}

static RsNode *
parse_set (Parser *parser, const char *name)
{
  g_autoptr (RsNode) any = node_new (RS_OP_ANY);

  if (!accept (parser, "{", NULL))
    return fail_expecting (parser, "{");
  do {
    RsNode *member = parse_operand (parser, RS_OP_EQUAL, name, TRUE);

    if (!member)
      return NULL;
    g_ptr_array_add (any->children, member);
    accept (parser, ",", NULL);
    if (!parser->len)
      return fail_expecting (parser, "}");
  } while (!accept (parser, "}", NULL));
  return g_steal_pointer (&any);
}

static RsNode *
negate (RsNode *child)
{
  RsNode *node = child ? node_new (RS_OP_NOT) : NULL;

  if (node)
    g_ptr_array_add (node->children, child);
  return node;
}

static RsNode *
parse_test (Parser *parser)
{
  static const struct {
    const char *word, *other;
    RsOp op;
  } operators[] = {
    { "==", "eq", RS_OP_EQUAL },          { "!=", "ne", RS_OP_UNEQUAL },     { "<", "lt", RS_OP_LESS },
    { "<=", "le", RS_OP_AT_MOST },        { ">", "gt", RS_OP_MORE },         { ">=", "ge", RS_OP_AT_LEAST },
    { "contains", NULL, RS_OP_CONTAINS }, { "matches", "~", RS_OP_MATCHES },
  };

  if (!at_word (parser))
    return fail_expecting (parser, "a name");

  g_autofree char *word = g_strndup (parser->token, parser->len);
  const char *name = choose (parser, word, parser->names, "name");

  if (!name)
    return NULL;
  advance (parser);
  for (gsize i = 0; i < G_N_ELEMENTS (operators); i++)
    if (accept (parser, operators[i].word, operators[i].other))
      return parse_operand (parser, operators[i].op, name, FALSE);
  if (accept (parser, "in", NULL))
    return parse_set (parser, name);
  if (accept (parser, "not", NULL))
    return accept (parser, "in", NULL) ? negate (parse_set (parser, name)) : fail_expecting (parser, "in");
  return test_new (RS_OP_PRESENT, name);
}

static RsNode *parse_list (Parser *parser, RsOp op);

static RsNode *
parse_term (Parser *parser)
{
  RsNode *node;

  if (parser->depth > RS_FILTER_MAX_DEPTH)
    return fail (parser, "a filter may be nested at most %d deep", RS_FILTER_MAX_DEPTH);
  parser->depth++;
  if (accept (parser, "not", "!")) {
    node = negate (parse_term (parser));
  } else if (accept (parser, "(", NULL)) {
    node = parse_list (parser, RS_OP_ANY);
    if (node && !accept (parser, ")", NULL)) {
      rs_node_free (node);
      node = fail_expecting (parser, "\")\"");
    }
  } else {
    node = parse_test (parser);
  }
  parser->depth--;
  return node;
}

/* `or` joins lists that `and` joins. */
static RsNode *
parse_list (Parser *parser, RsOp op)
{
  g_autoptr (RsNode) list = node_new (op);

  do {
    RsNode *child = op == RS_OP_ANY ? parse_list (parser, RS_OP_ALL) : parse_term (parser);

    if (!child)
      return NULL;
    g_ptr_array_add (list->children, child);
  } while (op == RS_OP_ANY ? accept (parser, "or", "||") : accept (parser, "and", "&&"));
  return list->children->len == 1 ? g_ptr_array_steal_index (list->children, 0) : g_steal_pointer (&list);
}

RsNode *
rs_node_parse (const RsProtocols *protocols, const char *text, GError **error)
{
  g_auto (GStrv) names = rs_filter_names (protocols);
  Parser parser = { text, text, 0, 0, names, error, protocols };

  if (!g_utf8_validate (text, -1, &parser.token))
    return fail (&parser, "this is not UTF-8");
  parser.token = text;
  if (strlen (text) > RS_FILTER_MAX_LEN)
    return fail (&parser, "a filter may have at most %d characters", RS_FILTER_MAX_LEN);
  advance (&parser);
  if (!parser.len)
    return node_new (RS_OP_ALL);

  g_autoptr (RsNode) node = parse_list (&parser, RS_OP_ANY);

  if (node && parser.len)
    return fail_expecting (&parser, "an operator such as ==, and, or");
  return g_steal_pointer (&node);
}
