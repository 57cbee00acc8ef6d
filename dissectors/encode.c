/* Words to a request. */
#include "dissectors/field.h"
#include "dissectors/ops.h"
#include "dissectors/protocols.h"
#include "dissectors/suggest.h"
#include "dissectors/usage.h"

static gboolean
read_packed (const RsField *field, const char *word, RsWire *bytes, GError **error)
{
  gsize len = strlen (word);

  if (len % 2 || len / 2 > (gsize) field->max || word[strspn (word, "0123456789abcdefABCDEF")]) {
    g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN,
                 "%s takes up to %" G_GINT64_FORMAT " bytes in hex, such as 0a0b", field->name, field->max);
    return FALSE;
  }
  for (gsize i = 0; i < len; i += 2)
    rs_wire_add (bytes, 1, g_ascii_xdigit_value (word[i]) * 16 + g_ascii_xdigit_value (word[i + 1]));
  return TRUE;
}

static gboolean
put_string (const RsField *field, const char *word, RsWire *wire, GError **error)
{
  RsWire bytes = { 0 };

  if (field->type != RS_FIELD_BYTES)
    rs_words_unescape (word, &bytes);
  else if (!read_packed (field, word, &bytes, error))
    return FALSE;
  if (bytes.len > (gsize) field->max) {
    g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN,
                 "%s takes up to %" G_GINT64_FORMAT " characters", field->name, field->max);
    return FALSE;
  }
  for (gsize i = 0; i < bytes.len; i++)
    rs_coding_write (field->flags & RS_FIELD_IN_HEX ? field->coding : (RsCoding){ 1 }, bytes.data[i], wire);
  return TRUE;
}

/* Whether the list is open, and the word is none of it. */
static gboolean
is_makers_word (const RsField *field, const char *word)
{
  gint64 number;

  return field->flags & RS_FIELD_WORDS && field->flags & RS_FIELD_OPEN && field->coding.base && word[0] &&
         !rs_field_parse (field, word, &number, NULL);
}

gboolean
rs_encode_word (const RsField *field, const char *word, RsWire *wire, GError **error)
{
  gint64 number;

  if (field->type != RS_FIELD_NUMBER)
    return put_string (field, word, wire, error);
  /* A slip in one of our own words, which are in lower case, must not go out as the maker's. */
  if (is_makers_word (field, word) && !strpbrk (word, G_CSET_a_2_z))
    rs_words_unescape (word, wire);
  else if (!rs_field_parse (field, word, &number, error))
    return FALSE;
  else if (field->flags & RS_FIELD_IN_CODE && rs_field_find_name (field, number))
    rs_wire_set (wire, rs_field_find_name (field, number)->spelling);
  else
    rs_field_write (field, number, wire);
  return TRUE;
}

/* Sets the error if an argument is left that nothing took. `message` may be NULL. */
static gboolean
all_taken (const RsCommand *command, const RsMessage *message, const RsWords *words, GError **error)
{
  for (guint i = 0; i < words->n_arguments; i++) {
    const RsArgument *argument = &words->arguments[i];

    if (argument->taken)
      continue;

    g_autofree char *shown = rs_words_quote (argument->key ? argument->key : argument->value);
    g_autofree char *usage = command ? rs_usage_line (command, words->verb) : NULL;
    g_autoptr (GString) text = g_string_new (NULL);
    RsNearest nearest = rs_nearest_to (argument->key ? argument->key : "");

    if (message)
      RS_FOR_EACH_FIELD (field, message)
        rs_nearest_try (&nearest, field->name);
    if (argument->key && nearest.best && nearest.distance == 0)
      g_string_printf (text, "%s is given twice", shown);
    else if (argument->key && nearest.best)
      g_string_printf (text, "unknown field %s; did you mean \"%s\"?", shown, nearest.best);
    else
      g_string_printf (text, argument->key ? "unknown field %s" : "%s is one value too many", shown);
    if (usage && !(argument->key && nearest.best))
      g_string_append_printf (text, "; write: %s", usage);
    g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN, text->str);
    return FALSE;
  }
  return TRUE;
}

/* Text at the end of a command takes all the words that are left, since a shell may have eaten its quotes. */
static gboolean
put_word (const RsField *field, const char *word, RsWords *words, RsBody *body, GError **error)
{
  g_autoptr (GString) whole = g_string_new (word);
  gboolean is_verbatim =
      rs_words_is_quoted (words, word) && is_makers_word (field, word) && !(field->flags & RS_FIELD_IN_CODE);

  while (field->type == RS_FIELD_TEXT && !field[1].name && (word = rs_words_take (words, NULL)))
    g_string_append_printf (whole, " %s", word);
  rs_wire_append (&body->data, field->before);
  if (is_verbatim)
    rs_words_unescape (whole->str, &body->data);
  return is_verbatim || rs_encode_word (field, whole->str,
                                        field->flags & RS_FIELD_IN_CODE ? &body->code : &body->data, error);
}

/* With nothing between two numbers, a digit too many in the first would be read as part of the second. */
static gboolean
keeps_its_place (const RsField *field, gsize written, GError **error)
{
  if (field->type != RS_FIELD_NUMBER || field->flags & RS_FIELD_WORDS || !field->coding.base ||
      field->coding.size < 2 || written <= field->coding.size || !field[1].name || field[1].before.len)
    return TRUE;
  g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN, "%s has room for %u digits", field->name,
               field->coding.size);
  return FALSE;
}

gboolean
rs_encode_fields (const RsCommand *command, const RsMessage *message, RsWords *words, RsBody *body,
                  GError **error)
{
  const RsField *missing = NULL, *absent = NULL;

  RS_FOR_EACH_FIELD (field, message) {
    const char *word = rs_words_take (words, field->name);

    if (!word && (!(field->flags & RS_FIELD_OPTIONAL) || rs_field_is_main (field, command)))
      word = rs_words_take (words, NULL);

    gsize at = body->data.len + field->before.len;

    if (word &&
        !(put_word (field, word, words, body, error) && keeps_its_place (field, body->data.len - at, error)))
      return FALSE;
    if (word) {
      missing = missing ? missing : absent;
    } else if (field->flags & RS_FIELD_OPTIONAL) {
      rs_wire_append (&body->data, field->before);
      rs_field_write (field, field->usual, &body->data);
    } else if (field->flags & RS_FIELD_TRAILING || (field->type != RS_FIELD_NUMBER && field->min == 0)) {
      absent = absent ? absent : field;
    } else {
      missing = missing ? missing : field;
    }
  }
  rs_wire_append (&body->data, message->suffix);
  if (!missing)
    return TRUE;
  /* A misspelt field explains a missing one. */
  if (all_taken (command, message, words, error)) {
    g_autofree char *usage = rs_usage_line (command, words->verb);

    g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_SYNTAX, "a value for %s is missing; write: %s",
                 missing->name, usage);
  }
  return FALSE;
}

static const RsCommand *
find_with_field (const RsProtocol *protocol, const RsWords *words)
{
  RS_FOR_EACH_COMMAND (command, protocol)
    if (rs_command_message (command, words->verb))
      RS_FOR_EACH_FIELD (field, words->verb == RS_VERB_SET ? &command->set : &command->report)
        if (rs_names_match (words->name, field->name))
          return command;
  return NULL;
}

static const RsProtocol *
find_dialect (const RsProtocol *protocol, const RsWords *words)
{
  RS_FOR_EACH_PROTOCOL (other, protocol->set)
    if (rs_protocols_related (other, protocol) && !other->is_device_map &&
        rs_protocol_find_command (other, words->name, words->verb))
      return other;
  return NULL;
}

/* Sets the error for words that name no command of the protocol, and returns FALSE. */
static gboolean
fail_unknown (const RsProtocol *protocol, const RsWords *words, GError **error)
{
  const char *verb = rs_verb_name (words->verb);
  RsVerb other_verb = words->verb == RS_VERB_GET ? RS_VERB_SET : RS_VERB_GET;
  const RsCommand *holder = find_with_field (protocol, words);
  const RsProtocol *dialect = find_dialect (protocol, words);
  g_autofree char *shown = rs_words_quote (words->name);
  g_autofree char *usage = holder ? rs_usage_line (holder, words->verb) : NULL;
  g_autoptr (GString) text = g_string_new (NULL);
  RsNearest nearest = rs_nearest_to (words->name);

  RS_FOR_EACH_COMMAND (command, protocol)
    if (rs_command_message (command, words->verb))
      rs_nearest_try (&nearest, command->name);

  g_string_printf (text, "%s cannot %s %s", protocol->name, verb, shown);
  if (holder)
    g_string_append_printf (text, " on its own; write: %s", usage);
  else if (rs_protocol_find_command (protocol, words->name, other_verb))
    g_string_append_printf (text, "; it can only %s it", rs_verb_name (other_verb));
  else if (dialect)
    g_string_append_printf (text, "; the dialect %s can", dialect->name);
  else if (nearest.best)
    g_string_append_printf (text, "; did you mean \"%s %s\"?", verb, nearest.best);
  else
    g_string_append_printf (text, "; \"rsdump commands -p %s\" lists what it can", protocol->name);
  g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN, text->str);
  return FALSE;
}

gboolean
rs_general_encode (const RsProtocol *protocol, const RsCommand *row, RsWords *words, RsBody *body,
                   GError **error)
{
  if (!row)
    return fail_unknown (protocol, words, error);

  const RsMessage *message = rs_command_message (row, words->verb);

  rs_wire_set (&body->code, message->code);
  rs_wire_set (&body->data, message->prefix);
  return rs_encode_fields (row, message, words, body, error);
}

/* The frame's own fields that the words give, such as group=3. */
typedef struct {
  guint count;
  struct {
    const char *name;
    RsWire bytes;
  } items[RS_ENVELOPE_FIELDS_MAX];
} Given;

static gboolean
find_given (const RsField *field, RsWire *bytes, gpointer user_data)
{
  const Given *given = user_data;

  for (guint i = 0; i < given->count; i++) {
    if (g_str_equal (given->items[i].name, field->name)) {
      *bytes = given->items[i].bytes;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
take_given (const RsProtocol *protocol, RsWords *words, Given *given, GError **error)
{
  given->count = 0;
  RS_FOR_EACH_ENVELOPE (envelope, protocol, RS_ROLE_REQUEST) {
    for (const RsPart *part = envelope->parts; part < envelope->parts + envelope->n_parts; part++) {
      const char *word = part->field && given->count < RS_ENVELOPE_FIELDS_MAX
                             ? rs_words_take (words, part->field->name)
                             : NULL;

      if (!word)
        continue;
      given->items[given->count].name = part->field->name;
      given->items[given->count].bytes.len = 0;
      if (!rs_encode_word (part->field, word, &given->items[given->count++].bytes, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
can_carry (const RsEnvelope *envelope, const RsCommand *row, RsVerb verb, const RsContents *contents)
{
  Given *given = contents->user_data;
  guint carried = 0;
  RsWire unused;

  for (const RsPart *part = envelope->parts; part < envelope->parts + envelope->n_parts; part++)
    carried += part->field && find_given (part->field, &unused, given);
  if (envelope->command || !contents->code.len != !envelope->code)
    return envelope->command == row && row;
  return envelope->verbs & 1U << verb && carried == given->count && (envelope->data || !contents->data.len) &&
         (!envelope->code || contents->code.len <= envelope->code->max) &&
         (envelope->has_address || contents->address == RS_NO_ADDRESS || given->count);
}

/* What is forbidden is what the decoder finds fault with, so the two cannot disagree. */
static gboolean
is_allowed (const RsProtocol *protocol, RsVerb verb, const RsWire *wire, GError **error)
{
  RsFrame frame = { protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_wire_bytes (wire) };
  char nothing[1];
  RsText summary = RS_TEXT_ON (nothing);
  RsMeaning meaning;
  RsFindings findings;
  RsShape shape =
      protocol->ops->measure (protocol, frame.bytes, frame.role, RS_MEASURE_CLOSED | RS_MEASURE_SPOKEN);

  rs_findings_clear (&findings);
  rs_decode (&frame, &meaning, &summary, &findings, NULL);
  for (guint i = 0; i < findings.count; i++) {
    if (rs_finding_severity (findings.items[i].code) > RS_SEVERITY_NOTE) {
      g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN, findings.items[i].text);
      return FALSE;
    }
  }
  if (!shape.intact || shape.length != wire->len)
    g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN,
                         "a value holds a byte that would end or break the frame");
  else if (verb == RS_VERB_SET && meaning.verb == RS_VERB_GET)
    g_set_error_literal (error, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN,
                         "with this value the command is a get");
  else
    return TRUE;
  return FALSE;
}

static gboolean
encode_row (const RsProtocol *protocol, const RsCommand *row, RsWords *words, int address, RsWire *wire,
            GError **error)
{
  RsBody body = { 0 };
  Given given;

  rs_words_rewind (words);
  if (!take_given (protocol, words, &given, error) ||
      !protocol->ops->encode (protocol, row, words, &body, error) ||
      !all_taken (row, row ? rs_command_message (row, words->verb) : NULL, words, error))
    return FALSE;

  RsContents contents = { address, rs_wire_bytes (&body.code), rs_wire_bytes (&body.data), find_given,
                          &given };

  RS_FOR_EACH_ENVELOPE (envelope, protocol, RS_ROLE_REQUEST)
    if (can_carry (envelope, row, words->verb, &contents) &&
        rs_envelope_write (protocol, envelope, &contents, wire))
      return TRUE;
  g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_UNKNOWN, "no %s frame has room for these values%s",
               protocol->name, address == RS_NO_ADDRESS ? "" : " and this address");
  return FALSE;
}

static gboolean
check_address (const RsProtocol *protocol, int address, gboolean force, GError **error)
{
  char choices[64];
  RsText text = RS_TEXT_ON (choices);

  if (address == RS_NO_ADDRESS || force || rs_protocol_allows_address (protocol, address))
    return TRUE;
  rs_protocol_add_addresses (protocol, &text);
  g_set_error (error, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN, "address %d; expected %s", address, choices);
  return FALSE;
}

gboolean
rs_encode (const RsProtocol *protocol, const char *text, int address, gboolean force, RsWire *wire,
           GError **error)
{
  g_autoptr (RsWords) words = rs_words_parse (text, error);
  g_autoptr (GError) first_error = NULL;

  address = protocol->address.exists ? address : RS_NO_ADDRESS;
  if (!words || !check_address (protocol, address, force, error))
    return FALSE;

  const RsCommand *first = rs_protocol_find_command (protocol, words->name, words->verb), *row = first;

  /* The first of the command's layouts that takes the words. */
  do {
    GError **row_error = row == first ? &first_error : NULL;

    if ((!row || rs_command_message (row, words->verb)) &&
        encode_row (protocol, row, words, address, wire, row_error) &&
        (force || is_allowed (protocol, words->verb, wire, row_error)))
      return TRUE;
  } while (row && (++row)->name == first->name);
  g_propagate_error (error, g_steal_pointer (&first_error));
  return FALSE;
}
