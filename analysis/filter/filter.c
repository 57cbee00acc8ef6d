/* Matches records against a compiled filter. */
#include "analysis/filter/tree.h"
#include "dissectors/field.h"
#include "dissectors/suggest.h"

struct RsFilter {
  RsNode *root;
  gboolean has_values; /* those of the record at hand */
  RsValues values;
};

RsFilter *
rs_filter_new (const RsProtocols *protocols, const char *text, GError **error)
{
  RsNode *root = rs_node_parse (protocols, text, error);
  RsFilter *filter = root ? g_new (RsFilter, 1) : NULL;

  if (filter)
    filter->root = root;
  return filter;
}

void
rs_filter_free (RsFilter *filter)
{
  rs_node_free (filter->root);
  g_free (filter);
}

/* The test_ functions take != for ==, since it means that the name is there and none of its values is equal.
 */
static gboolean
test_number (const RsNode *node, double number)
{
  switch (node->op) {
  case RS_OP_LESS:
    return number < node->number;
  case RS_OP_AT_MOST:
    return number <= node->number;
  case RS_OP_MORE:
    return number > node->number;
  case RS_OP_AT_LEAST:
    return number >= node->number;
  case RS_OP_BETWEEN:
    return number >= node->number && number <= node->up_to;
  default:
    return number == node->number;
  }
}

static gboolean
test_text (const RsNode *node, const char *text)
{
  if (node->op == RS_OP_MATCHES)
    return g_regex_match (node->regex, text, 0, NULL);
  if (node->op == RS_OP_CONTAINS)
    return strcasestr (text, node->text) != NULL;
  return node->text && g_ascii_strcasecmp (text, node->text) == 0;
}

static gboolean
test_bytes (const RsNode *node, RsBytes bytes)
{
  if (node->op == RS_OP_PRESENT)
    return TRUE;
  if (node->op == RS_OP_MATCHES)
    return g_regex_match_full (node->regex, (const char *) bytes.data, (gssize) bytes.len, 0, 0, NULL, NULL);
  if (node->op == RS_OP_CONTAINS)
    return !node->bytes->len || memmem (bytes.data, bytes.len, node->bytes->data, node->bytes->len) != NULL;
  return rs_bytes_equal (bytes, (RsBytes){ node->bytes->data, node->bytes->len });
}

static gboolean
test_value (const RsNode *node, const RsValue *value)
{
  gboolean orders = rs_node_orders (node);

  if (node->op == RS_OP_PRESENT)
    return TRUE;
  /* A version such as 1.03 is compared as it is written, not as its two bytes. */
  if (orders && value->field && value->field->style && strchr (node->text, '.'))
    return test_number (node, g_ascii_strtod (value->word, NULL));

  /* So is a scaled value or a float, which its word has rounded as the user sees it. */
  gboolean is_real = value->field && rs_field_is_real (value->field);

  if (node->is_number && rs_value_has_number (value) &&
      (!is_real || !rs_field_find_name (value->field, value->number)) &&
      test_number (node, is_real ? g_ascii_strtod (value->word, NULL) : (double) value->number))
    return TRUE;
  if (orders)
    return FALSE;
  if (test_text (node, value->word) || test_text (node, value->text))
    return TRUE;
  for (const RsValueName *name = value->field ? value->field->names : NULL; name && name->name; name++)
    if (name->value == value->number && !rs_node_searches (node) && rs_names_match (node->text, name->name))
      return TRUE;
  return FALSE;
}

typedef struct {
  gboolean present, holds;
} Result;

static Result
test_fields (RsFilter *filter, const RsNode *node, const RsRecord *record)
{
  Result result = { FALSE, FALSE };

  if (!filter->has_values)
    rs_record_values (record, &filter->values);
  filter->has_values = TRUE;
  for (const RsValue *value = filter->values.items; value < filter->values.items + filter->values.count;
       value++) {
    if (value->name[0] == node->field[0] && g_str_equal (value->name, node->field)) {
      result.present = TRUE;
      result.holds |= test_value (node, value);
    }
  }
  return result;
}

static Result
test_findings (const RsNode *node, const RsFindings *findings)
{
  Result result = { findings->count > 0, FALSE };

  for (guint i = 0; i < findings->count; i++)
    result.holds |= test_text (node, rs_finding_name (findings->items[i].code));
  return result;
}

static Result
of_number (const RsNode *node, gboolean present, double number)
{
  return (Result){ present, present && test_number (node, number) };
}

static Result
of_text (const RsNode *node, const char *text)
{
  return (Result){ text != NULL, text && test_text (node, text) };
}

static Result
of_ms (const RsNode *node, gint64 ns)
{
  return of_number (node, ns != RS_NO_TIME, (double) ns / RS_NS_PER_MS);
}

static Result
test_severity (const RsNode *node, RsSeverity severity)
{
  if (rs_node_searches (node) && severity != RS_SEVERITY_NONE)
    return of_text (node, rs_severity_name (severity));
  return of_number (node, severity != RS_SEVERITY_NONE, (int) severity - RS_SEVERITY_NOTE);
}

static Result
test_subject (RsFilter *filter, const RsNode *node, const RsRecord *record)
{
  RsBytes bytes = record->frame.bytes;

  switch (node->subject) {
  case RS_SUBJECT_N:
    return of_number (node, TRUE, (double) record->n);
  case RS_SUBJECT_DIR:
    return of_text (node, rs_dir_name (record->dir));
  case RS_SUBJECT_KIND:
    return of_text (node, rs_kind_name (record->kind));
  case RS_SUBJECT_PROTOCOL:
    return of_text (node, record->frame.protocol ? record->frame.protocol->name : NULL);
  case RS_SUBJECT_ADDRESS:
    return of_number (node, record->meaning.address != RS_NO_ADDRESS, record->meaning.address);
  case RS_SUBJECT_COMMAND:
    return of_text (node, record->command_len ? record->command : NULL);
  case RS_SUBJECT_BYTES:
    return (Result){ bytes.len > 0, bytes.len > 0 && test_bytes (node, bytes) };
  case RS_SUBJECT_LEN:
    return of_number (node, bytes.len > 0, (double) bytes.len);
  case RS_SUBJECT_LATENCY:
    return of_ms (node, record->latency_ns);
  case RS_SUBJECT_GAP:
    return of_ms (node, record->gap_ns);
  case RS_SUBJECT_FINDING:
    return test_findings (node, record->findings);
  case RS_SUBJECT_SEVERITY:
    return test_severity (node, rs_findings_severity (record->findings->mask));
  case RS_SUBJECT_REQUEST:
    return of_number (node, record->request != 0, (double) record->request);
  default:
    return test_fields (filter, node, record);
  }
}

static gboolean
matches (RsFilter *filter, const RsNode *node, const RsRecord *record)
{
  if (node->children) {
    gboolean decisive = node->op != RS_OP_ALL;

    for (guint i = 0; i < node->children->len; i++)
      if (matches (filter, node->children->pdata[i], record) == decisive)
        return node->op == RS_OP_ANY;
    return node->op != RS_OP_ANY;
  }

  Result result = test_subject (filter, node, record);

  return result.present && (node->op == RS_OP_PRESENT || !result.holds == (node->op == RS_OP_UNEQUAL));
}

gboolean
rs_filter_matches (RsFilter *filter, const RsRecord *record)
{
  filter->has_values = FALSE;
  return matches (filter, filter->root, record);
}
