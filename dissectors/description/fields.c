/* Compiles a field: its format on the wire, its range, and its named values. */
#include "dissectors/description/compiler.h"
#include "dissectors/field.h"
#include "dissectors/ops.h"
#include "dissectors/parts/styles.h"
#include "dissectors/suggest.h"

#include <math.h>

#define STRING_MAX 250
#define STRING_USUAL_MAX 128
#define UNIT_MAX 24
#define DECIMALS_MAX 9
#define VALUES_MAX 1000
#define DECIMAL_MAX G_GINT64_CONSTANT (999999999)

const char *const rs_field_keys[] = { "range",  "values",  "format",   "length",   "unit",
                                      "scale",  "offset",  "mask",     "words",    "style",
                                      "open",   "default", "initial",  "optional", "reserved",
                                      "secret", "likely",  "misprint", NULL };

static const char *const formats[] = { "u8",    "s8",        "u16",      "s16",   "u24",   "u32",
                                       "s32",   "f32",       "u16le",    "s16le", "u32le", "s32le",
                                       "f32le", "s16-or-s8", "dec",      "dec3",  "hex2",  "HEX2",
                                       "text",  "bytes",     "hex-text", NULL };

static gboolean
parse_coding (const char *format, RsCoding *coding)
{
  gboolean is_hex = g_ascii_strncasecmp (format, "hex", 3) == 0;
  char *rest;

  if (is_hex || g_str_has_prefix (format, "dec")) {
    *coding = (RsCoding){ format[3] ? format[3] - '0' : 1, is_hex ? 16 : 10,
                          format[0] == 'H' ? RS_CODING_UPPER : 0 };
    return coding->size >= 1 && coding->size <= 8 && strlen (format) <= 4;
  }
  if (!format[0] || !strchr ("usf", format[0]) || !g_ascii_isdigit (format[1]))
    return FALSE;

  guint64 bits = g_ascii_strtoull (format + 1, &rest, 10);

  *coding = (RsCoding){ (guint8) (bits / 8), 0,
                        format[0] == 's'   ? RS_CODING_SIGNED
                        : format[0] == 'f' ? RS_CODING_FLOAT
                                           : 0 };
  coding->flags |= g_str_equal (rest, "le") ? RS_CODING_LOW_BYTE_FIRST : 0;
  coding->flags |= g_str_equal (format, "s16-or-s8") ? RS_CODING_SHORT_SIGN : 0;
  return bits && bits % 8 == 0 && bits <= 32 && (format[0] != 'f' || bits == 32) &&
         (!*rest || coding->flags & (RS_CODING_LOW_BYTE_FIRST | RS_CODING_SHORT_SIGN));
}

gboolean
rs_read_coding (RsCompiler *compiler, const RsNode *node, gsize offset, const char *format, RsCoding *coding)
{
  if (parse_coding (format, coding))
    return TRUE;
  *coding = (RsCoding){ 1 };
  return rs_compiler_unknown (compiler, node, offset, "format", format, formats);
}

/* A key of the field, or else of the description's defaults. */
static const RsNode *
get_or_default (const RsCompiler *compiler, const RsNode *spec, const char *key)
{
  const RsNode *node = rs_node_get (spec, key);

  return node ? node : rs_node_get (rs_node_get (compiler->root, "defaults"), key);
}

static gboolean
is_range (const RsNode *spec)
{
  return spec && spec->kind == RS_NODE_TEXT && (g_ascii_isdigit (spec->text[0]) || spec->text[0] == '-');
}

static void
read_format (RsCompiler *compiler, const RsNode *spec, const RsToken *slot, gboolean is_cell, RsField *field)
{
  const RsNode *usual = get_or_default (compiler, NULL, "format");
  const RsNode *node = spec && spec->kind == RS_NODE_TEXT && !is_range (spec)
                           ? spec
                           : get_or_default (compiler, spec, "format");
  gboolean is_text = compiler->protocol->is_text, in_slot = slot && slot->format;
  const char *format = in_slot ? slot->format : rs_read_text (compiler, node);
  static const char *const orders[] = { "high-first", "low-first", NULL };

  format = format ? format : is_text ? "dec" : is_cell ? "u16" : "u8";
  if (g_strv_contains ((const char *const[]){ "text", "bytes", "hex-text", NULL }, format)) {
    field->type = format[0] == 'b' ? RS_FIELD_BYTES : RS_FIELD_TEXT;
    field->flags |= format[0] == 'h' || (format[0] == 'b' && is_text) ? RS_FIELD_IN_HEX : 0;
    field->coding = (RsCoding){ 2, 16, usual && usual->text[0] == 'h' ? 0 : RS_CODING_UPPER };
    return;
  }
  rs_read_coding (compiler, in_slot ? slot->node : node, in_slot ? slot->offset : 0, format, &field->coding);
  if (rs_read_choice (compiler, get_or_default (compiler, spec, "words"), orders, 0))
    field->coding.flags |= RS_CODING_LOW_WORD_FIRST;
}

static void
read_scale (RsCompiler *compiler, const RsNode *node, RsField *field)
{
  char *end;

  if (!rs_read_text (compiler, node))
    return;
  field->scale = g_ascii_strtod (node->text, &end);
  if (*end || !(field->scale >= 1e-9 && field->scale <= 1e6)) {
    field->scale = 0;
    rs_compiler_fail (compiler, node, "expected what one step is worth, such as 0.1 or 100");
  }
  for (double step = field->scale; field->decimals < DECIMALS_MAX && fabs (step - round (step)) > 1e-9 * step;
       step *= 10)
    field->decimals++;
}

static gboolean
fits (const RsField *field, gint64 value)
{
  return rs_field_extract (field, rs_field_insert (field, value)) == value;
}

static void
read_range (RsCompiler *compiler, const RsNode *node, RsField *field)
{
  if (!rs_read_text (compiler, node))
    return;

  const char *dots = strstr (node->text, "..");
  g_autofree char *first = dots ? g_strndup (node->text, dots - node->text) : g_strdup (node->text);

  field->flags |= RS_FIELD_RANGED;
  if (!rs_field_parse_amount (field, first, &field->min) ||
      !rs_field_parse_amount (field, dots ? dots + 2 : first, &field->max) ||
      rs_field_real (field, field->min) > rs_field_real (field, field->max)) {
    rs_compiler_fail (compiler, node, "expected a range such as 0..100, not \"%.40s\"", node->text);
    return;
  }
  if (field->min + field->offset < 0 && !(field->coding.flags & RS_CODING_FLOAT))
    field->coding.flags |= RS_CODING_SIGNED;
  if (!fits (field, field->min) || !fits (field, field->max))
    rs_compiler_fail (compiler, node,
                      "the range %.40s does not fit the format; give a wider one, such as u16", node->text);
}

/* A number with no range and no list may be any that its format holds. */
static void
take_full_range (RsField *field)
{
  guint bits = rs_coding_bits (field->coding);
  gboolean is_signed = field->coding.flags & RS_CODING_SIGNED && !field->mask;

  if (!bits || field->coding.flags & RS_CODING_FLOAT) {
    field->flags |= RS_FIELD_OPEN;
    return;
  }
  field->flags |= RS_FIELD_RANGED;
  field->min = (is_signed ? -(G_GINT64_CONSTANT (1) << (bits - 1)) : 0) - field->offset;
  field->max = field->min + (field->mask ? field->mask >> __builtin_ctz (field->mask)
                                         : (G_GINT64_CONSTANT (1) << bits) - 1);
}

/* A number, or else what stands on the wire. */
static void
read_key (RsCompiler *compiler, const RsNode *key, const RsField *field, guint index, RsValueName *name)
{
  const char *text = key->text;
  gboolean is_hex_digits = key->len > 1 && strspn (text, G_CSET_DIGITS "abcdefABCDEF") == key->len;
  gboolean is_number = rs_parse_number (text, &name->value);

  /* Whoever copies 0A from a manual copies 10 too, and means sixteen by it. */
  if (field->coding.base != 10 && is_hex_digits && key->len % 2 == 0 && (!is_number || text[0] == '0') &&
      (!compiler->protocol->is_text || key->len == field->coding.size)) {
    rs_compiler_fail (compiler, key,
                      "write hex numbers with 0x here, as in 0x%.16s; a bare number is decimal", text);
  } else if (is_number) {
    name->value -= field->offset;
  } else {
    name->value = RS_FIRST_SPELT + index;
    name->spelling = rs_read_bytes (compiler, key);
  }
}

/* "hdmi1", or "av (CVBS)". */
static void
read_value_name (RsCompiler *compiler, const RsNode *node, RsValueName *name)
{
  char *text = (char *) rs_read_prose (compiler, node, RS_TITLE_MAX, NULL);
  char *remark = text && g_str_has_suffix (text, ")") ? strstr (text, " (") : NULL;

  if (remark) {
    *strrchr (remark, ')') = '\0';
    *remark = '\0';
    name->remark = remark + 2;
  }
  name->name = text ? text : "";
  rs_check_name (compiler, node, name->name, ":.+");
}

/* A list names the values from 0 up. A value may have a list of names, of which the first is printed. */
static const RsValueName *
read_names (RsCompiler *compiler, const RsNode *values, const RsField *field)
{
  g_autoptr (GArray) names = g_array_new (TRUE, TRUE, sizeof (RsValueName));
  guint step = values->kind == RS_NODE_MAP ? 2 : 1;

  if (values->kind == RS_NODE_TEXT || !values->count)
    rs_compiler_fail (compiler, values, "expected values and their names, such as { 0: off, 1: on }");
  for (guint i = 0; i < values->count && rs_compiler_ok (compiler); i += step) {
    const RsNode *given = values->items[i + step - 1];
    RsValueName name = { i };

    if (step == 2)
      read_key (compiler, values->items[i], field, i / 2, &name);
    if (!rs_node_count (given))
      rs_compiler_fail (compiler, given, "expected a name here");
    for (guint j = 0; j < rs_node_count (given); j++) {
      name.alias = j > 0;
      read_value_name (compiler, rs_node_item (given, j), &name);
      g_array_append_val (names, name);
    }
    if (names->len > VALUES_MAX)
      rs_compiler_fail (compiler, given, "a list of values may have at most %d names", VALUES_MAX);
  }
  return (const RsValueName *) rs_arena_copy (
             compiler->arena,
             (RsBytes){ (const guint8 *) names->data, (names->len + 1) * sizeof (RsValueName) })
      .data;
}

static void
read_values (RsCompiler *compiler, const RsNode *values, RsField *field)
{
  gboolean has_numbers = field->flags & RS_FIELD_RANGED;

  if (!values || !rs_compiler_ok (compiler))
    return;
  field->names = field->offset ? NULL : g_hash_table_lookup (compiler->lists, values);
  if (!field->names)
    field->names = read_names (compiler, values, field);
  if (!field->offset)
    g_hash_table_insert (compiler->lists, (gpointer) values, (gpointer) field->names);
  for (const RsValueName *name = field->names; name->name; name++) {
    field->flags |= name->spelling.len ? RS_FIELD_SPELT : 0;
    has_numbers |= !name->spelling.len;
    if (!name->spelling.len && !fits (field, name->value))
      rs_compiler_fail (compiler, values,
                        "the value of \"%s\" does not fit the format; give a wider one, such as u16",
                        name->name);
  }
  if (field->flags & RS_FIELD_SPELT && field->mask)
    rs_compiler_fail (compiler, values, "the values of a field with a mask must be numbers");
  field->flags |= has_numbers ? 0 : RS_FIELD_WORDS;
}

static void
read_style (RsCompiler *compiler, const RsNode *node, RsField *field)
{
  const char *known[8] = { NULL };
  guint count = 0;

  for (; node && rs_value_styles[count].name; count++)
    known[count] = rs_value_styles[count].name;

  int choice = rs_read_choice (compiler, node, known, -1);

  field->style = choice < 0 ? NULL : &rs_value_styles[choice];
}

/* A value by its name or its number, which need not be allowed. */
static gint64
read_value (RsCompiler *compiler, const RsNode *node, const RsField *field)
{
  g_autoptr (GError) error = NULL;
  const char *text = rs_read_text (compiler, node);
  gint64 value = 0;

  if (text && !rs_field_parse (field, text, &value, &error) &&
      !(rs_parse_number (text, &value) && fits (field, value) && !(field->flags & RS_FIELD_WORDS)))
    rs_compiler_fail (compiler, node, "%s", error->message);
  return value;
}

static void
read_misprint (RsCompiler *compiler, const RsNode *node, RsField *field)
{
  if (!rs_read_map (compiler, node, (const char *const[]){ "printed", "right", "note", NULL }, NULL))
    return;

  RsValueMisprint *misprint = RS_ARENA_NEW (compiler->arena, RsValueMisprint, 1);

  misprint->printed = rs_read_number (compiler, rs_node_get (node, "printed"), 0, G_MAXUINT32, 0);
  misprint->right = rs_read_number (compiler, rs_node_get (node, "right"), 0, G_MAXUINT32, -1);
  misprint->text = rs_read_prose (compiler, rs_node_get (node, "note"), RS_TITLE_MAX,
                                  "the vendor's manual has this value wrong");
  field->misprint = misprint;
}

static void
compile_number (RsCompiler *compiler, const RsNode *spec, RsField *field)
{
  const RsNode *usual = rs_node_get (spec, "default"), *initial = rs_node_get (spec, "initial");
  const RsNode *mask = rs_node_get (spec, "mask");
  guint bits = rs_coding_bits (field->coding);

  if (mask && (!bits || field->coding.size * (field->coding.base ? 4U : 8U) != bits))
    rs_compiler_fail (compiler, mask, "a mask needs a format of a fixed size, such as u8 or hex2");
  field->mask = (guint32) rs_read_number (compiler, mask, 1, (G_GINT64_CONSTANT (1) << bits) - 1, 0);
  if ((field->mask + (field->mask & -field->mask)) & field->mask && !rs_node_get (spec, "reserved"))
    rs_compiler_fail (compiler, mask,
                      "the bits of a mask must be next to each other; give each group of bits a field");
  field->offset = rs_read_number (compiler, rs_node_get (spec, "offset"), -DECIMAL_MAX, DECIMAL_MAX, 0);
  field->unit = rs_read_prose (compiler, rs_node_get (spec, "unit"), UNIT_MAX, NULL);
  field->likely_max = rs_read_number (compiler, rs_node_get (spec, "likely"), 1, G_MAXUINT32, 0);
  read_scale (compiler, rs_node_get (spec, "scale"), field);
  read_range (compiler, is_range (spec) ? spec : rs_node_get (spec, "range"), field);
  read_values (compiler, rs_node_get (spec, "values"), field);
  read_style (compiler, rs_node_get (spec, "style"), field);
  if (!field->names && !(field->flags & (RS_FIELD_RANGED | RS_FIELD_OPEN)))
    take_full_range (field);
  if (!rs_compiler_ok (compiler))
    return;
  field->flags |= usual || field->flags & RS_FIELD_RESERVED ? RS_FIELD_OPTIONAL : 0;
  field->usual = read_value (compiler, usual, field);
  field->initial = initial ? read_value (compiler, initial, field) : field->usual;
  if (!initial && !usual && (!rs_field_allows (field, 0) || field->flags & RS_FIELD_WORDS))
    field->initial = field->flags & RS_FIELD_RANGED || !field->names ? field->min : field->names->value;
  read_misprint (compiler, rs_node_get (spec, "misprint"), field);
}

static void
compile_string (RsCompiler *compiler, const RsNode *spec, RsField *field)
{
  const RsNode *length = rs_node_get (spec, "length"), *initial = rs_node_get (spec, "initial");
  g_autoptr (GError) error = NULL;
  RsWire unused = { 0 };

  for (const char *const *key = (const char *const[]){ "range", "values", "scale", "mask", "default", NULL };
       *key; key++)
    if (rs_node_get (spec, *key))
      rs_compiler_fail (compiler, rs_node_get (spec, *key),
                        "text and bytes have no %s; their size is \"length\"", *key);
  field->max = STRING_USUAL_MAX;
  if (rs_read_text (compiler, length) &&
      (!rs_parse_range (length->text, &field->min, &field->max) || field->min < 0 || field->max > STRING_MAX))
    rs_compiler_fail (compiler, length, "expected a length such as 4 or 1..32, of at most %d", STRING_MAX);
  field->initial_text = rs_read_prose (compiler, initial, STRING_MAX, NULL);
  if (field->initial_text && rs_compiler_ok (compiler) &&
      !rs_encode_word (field, field->initial_text, &unused, &error))
    rs_compiler_fail (compiler, initial, "%s", error->message);
}

gboolean
rs_compile_field (RsCompiler *compiler, const RsNode *spec, const char *name, const RsToken *slot,
                  gboolean is_cell, RsField *field)
{
  static const struct {
    const char *key;
    guint flags;
  } switches[] = { { "open", RS_FIELD_OPEN },
                   { "optional", RS_FIELD_TRAILING },
                   { "reserved", RS_FIELD_RESERVED | RS_FIELD_IDLE },
                   { "secret", RS_FIELD_SECRET } };

  *field = (RsField){ name };
  if (!rs_compiler_use (compiler, spec))
    return FALSE;
  if (spec && spec->kind == RS_NODE_LIST)
    return rs_compiler_fail (compiler, spec, "expected a range, a format, or keys such as \"values\" here");
  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++)
    field->flags |= rs_read_flag (compiler, rs_node_get (spec, switches[i].key)) ? switches[i].flags : 0;
  field->flags |= rs_node_get (spec, "initial") ? RS_FIELD_PRESET : 0;
  compiler->protocol->has_secrets |= (field->flags & RS_FIELD_SECRET) != 0;
  read_format (compiler, spec, slot, is_cell, field);
  if (rs_compiler_ok (compiler))
    (field->type == RS_FIELD_NUMBER ? compile_number : compile_string) (compiler, spec, field);
  if (field->type == RS_FIELD_NUMBER && rs_node_get (spec, "length"))
    rs_compiler_fail (compiler, rs_node_get (spec, "length"),
                      "only text and bytes have a length; a number's size is its format");
  return rs_compiler_ok (compiler);
}

static void
list_keys (GPtrArray *known, const RsNode *map)
{
  for (guint i = 0; map && map->kind == RS_NODE_MAP && i < map->count; i += 2)
    g_ptr_array_add (known, (gpointer) map->items[i]->text);
}

/* A format is enough to make a field, so {adress:u8} would pass for one. Code and data are left out, since
 * mode and date are as near to them. */
static gboolean
is_misspelt_slot (const char *name)
{
  RsNearest nearest = rs_nearest_to (name);

  rs_nearest_try (&nearest, "address");
  rs_nearest_try (&nearest, "length");
  for (const RsChecksum *checksum = rs_checksums; checksum->name; checksum++)
    rs_nearest_try (&nearest, checksum->name);
  return nearest.best && nearest.distance <= 1;
}

gboolean
rs_compile_slot (RsCompiler *compiler, const RsToken *slot, const RsNode *own, RsField *field)
{
  const RsNode *shared = rs_node_get (compiler->root, "fields");
  const RsNode *spec =
      rs_node_get (own, slot->name) ? rs_node_get (own, slot->name) : rs_node_get (shared, slot->name);

  if ((spec || own) && (slot->options || slot->bytes.len))
    return rs_compiler_fail_in (compiler, slot->node, slot->offset,
                                "a field's slot is {%.40s} or {%.40s:FORMAT}", slot->name, slot->name);
  if (spec || (slot->format && !slot->options && (own || !is_misspelt_slot (slot->name))))
    return rs_check_name (compiler, slot->node, slot->name, "") &&
           (!spec || spec->kind != RS_NODE_MAP || rs_read_map (compiler, spec, rs_field_keys, NULL)) &&
           rs_compile_field (compiler, spec, slot->name, slot, FALSE, field);

  g_autoptr (GPtrArray) known = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  list_keys (known, own);
  list_keys (known, shared);
  for (const char *const *name = (const char *const[]){ "address", "length", "code", "data", NULL };
       !own && *name; name++)
    g_ptr_array_add (known, (gpointer) *name);
  for (const RsChecksum *checksum = rs_checksums; !own && checksum->name; checksum++)
    g_ptr_array_add (known, (gpointer) checksum->name);
  return rs_compiler_unknown (compiler, slot->node, slot->offset + 1, own ? "field" : "slot", slot->name,
                              (const char *const *) known->pdata);
}
