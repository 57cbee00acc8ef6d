/* A step of the build: "precompile OUTPUT.c DESCRIPTION..." loads descriptions as rsdump loads a user's, and
 * writes their tables as C. Loading them at every start would take five times as long as all the rest of it.
 *
 * Structures are written member by member, in order and without names. The output makes a missing
 * initialiser an error, so a new member cannot be forgotten here. */
#include "dissectors/parts/modbus/modbus.h"
#include "dissectors/parts/styles.h"
#include "dissectors/protocols.h"
#include "dissectors/shipped/shipped.h"

const RsProtocol *const rs_shipped[] = { NULL };

typedef struct {
  GString *file;
  GString *row;      /* the initialiser that is being written */
  GHashTable *names; /* from an address here to the C for it, so that what is shared stays shared */
  guint n_tables;
} Output;

typedef void (*RowFunc) (Output *out, gconstpointer item);

static void
add_numbers (Output *out, const gint64 *numbers, gsize count)
{
  for (gsize i = 0; i < count; i++)
    g_string_append_printf (out->row, "%" G_GINT64_FORMAT ",", numbers[i]);
}

#define NUMBERS(out, ...)                                                                                    \
  add_numbers ((out), (const gint64[]){ __VA_ARGS__ }, G_N_ELEMENTS (((const gint64[]){ __VA_ARGS__ })))

/* Writes its arguments, which are calls, between braces. */
#define BRACED(out, ...)                                                                                     \
  (g_string_append_c ((out)->row, '{'), __VA_ARGS__, g_string_append ((out)->row, "},"))

static void
add_octets (Output *out, const guint8 *octets, gsize count)
{
  for (gsize i = 0; i < count; i++)
    NUMBERS (out, octets[i]);
}

static void
append_literal (GString *to, RsBytes bytes)
{
  g_string_append_c (to, '"');
  /* Two question marks would start a trigraph. */
  for (gsize i = 0; i < bytes.len; i++)
    g_string_append_printf (
        to, g_ascii_isprint (bytes.data[i]) && !strchr ("\"\\?", bytes.data[i]) ? "%c" : "\\%03o",
        bytes.data[i]);
  g_string_append_c (to, '"');
}

static void
add_bytes (Output *out, RsBytes bytes)
{
  g_string_append (out->row, bytes.data ? "{(const guint8 *) " : "{NULL");
  if (bytes.data)
    append_literal (out->row, bytes);
  g_string_append_printf (out->row, ",%zu},", bytes.len);
}

/* For a pointer into a table that has been begun. */
static void
add_reference (Output *out, gconstpointer address)
{
  const char *name = address ? g_hash_table_lookup (out->names, address) : "NULL";

  g_assert (name);
  g_string_append_printf (out->row, "%s,", name);
}

static void
add_string (Output *out, const char *string)
{
  if (string && !g_hash_table_contains (out->names, string)) {
    g_hash_table_insert (out->names, (gpointer) string, g_strdup_printf ("t%u", ++out->n_tables));
    g_string_append_printf (out->file, "static const char t%u[] = ", out->n_tables);
    append_literal (out->file, rs_bytes_of_string (string));
    g_string_append (out->file, ";\n");
  }
  add_reference (out, string);
}

/* Writes a table, unless that has been done, and adds a pointer to it. A zeroed item follows its last. */
static void
add_table (Output *out, const char *type, gconstpointer items, gsize size, gsize count, RowFunc add_row)
{
  if (items && !g_hash_table_contains (out->names, items)) {
    g_autoptr (GString) rows = g_string_new (NULL);
    GString *outer = out->row;
    guint table = ++out->n_tables;

    for (gsize i = 0; i < MAX (count, 1); i++)
      g_hash_table_insert (out->names, (char *) items + i * size, g_strdup_printf ("&t%u[%zu]", table, i));
    out->row = rows;
    for (gsize i = 0; i < count; i++) {
      add_row (out, (const char *) items + i * size);
      g_string_append_c (rows, '\n');
    }
    out->row = outer;
    g_string_append_printf (out->file, "static %s const t%u[%zu] = {\n%s};\n", type, table, count + 1,
                            count ? rows->str : "0");
  }
  add_reference (out, items);
}

#define TABLE(out, type, items, count, add_row)                                                              \
  add_table ((out), #type, (items), sizeof (type), (count), (add_row))

/* Of a list whose items start with a pointer, which is NULL in the one that ends it. */
static gsize
count_items (gconstpointer items, gsize size)
{
  gsize count = 0;

  while (items && *(const gconstpointer *) ((const char *) items + count * size))
    count++;
  return count;
}

#define LIST(out, type, items, add_row)                                                                      \
  TABLE (out, type, items, count_items ((items), sizeof (type)), add_row)

static void
add_word (Output *out, gconstpointer item)
{
  add_string (out, *(const char *const *) item);
}

static void
add_int (Output *out, gconstpointer item)
{
  NUMBERS (out, *(const int *) item);
}

static void
add_value_name (Output *out, gconstpointer item)
{
  const RsValueName *name = item;

  BRACED (out, NUMBERS (out, name->value), add_string (out, name->name), add_string (out, name->remark),
          NUMBERS (out, name->alias), add_bytes (out, name->spelling));
}

static void
add_value_misprint (Output *out, gconstpointer item)
{
  const RsValueMisprint *misprint = item;

  BRACED (out, NUMBERS (out, misprint->printed, misprint->right), add_string (out, misprint->text));
}

static void
add_coding (Output *out, RsCoding coding)
{
  BRACED (out, NUMBERS (out, coding.size, coding.base, coding.flags));
}

static void
add_field (Output *out, gconstpointer item)
{
  const RsField *field = item;
  gsize n_names = 0;

  while (field->names && field->names[n_names].name)
    n_names++;
  BRACED (out, add_string (out, field->name), NUMBERS (out, field->type, field->flags),
          add_coding (out, field->coding), NUMBERS (out, field->mask, field->min, field->max, field->offset),
          g_string_append_printf (out->row, "%a,", field->scale), NUMBERS (out, field->decimals),
          add_string (out, field->unit), TABLE (out, RsValueName, field->names, n_names, add_value_name),
          add_reference (out, field->style),
          TABLE (out, RsValueMisprint, field->misprint, 1, add_value_misprint),
          NUMBERS (out, field->usual, field->initial), add_string (out, field->initial_text),
          NUMBERS (out, field->likely_max), add_bytes (out, field->before));
}

static void
add_message (Output *out, const RsCommand *command, const RsMessage *message, const char *member)
{
  const char *row = g_hash_table_lookup (out->names, command);

  g_hash_table_insert (out->names, (gpointer) message, g_strdup_printf ("%s.%s", row, member));
  BRACED (out, NUMBERS (out, message->exists), add_bytes (out, message->code),
          add_bytes (out, message->prefix), LIST (out, RsField, message->fields, add_field),
          add_bytes (out, message->suffix));
}

static void
add_command (Output *out, gconstpointer item)
{
  const RsCommand *command = item;

  BRACED (out, add_string (out, command->name), add_string (out, command->title),
          add_message (out, command, &command->get, "get"), add_message (out, command, &command->set, "set"),
          add_message (out, command, &command->report, "report"),
          add_message (out, command, &command->ack, "ack"),
          NUMBERS (out, command->resets, command->works_in_standby),
          LIST (out, const char *, command->ordered, add_word),
          BRACED (out, NUMBERS (out, command->cells.table, command->cells.start, command->cells.count)));
}

static void
add_part (Output *out, gconstpointer item)
{
  const RsPart *part = item;

  BRACED (out, NUMBERS (out, part->kind), add_bytes (out, part->literal), add_string (out, part->label),
          add_coding (out, part->coding), NUMBERS (out, part->min, part->max, part->offset, part->span),
          TABLE (out, RsField, part->field, 1, add_field),
          NUMBERS (out, part->rest, part->bits, part->is_packed, part->is_tail));
}

static void
add_envelope (Output *out, gconstpointer item)
{
  const RsEnvelope *envelope = item;

  BRACED (out, add_string (out, envelope->name),
          NUMBERS (out, envelope->verb, envelope->verbs, envelope->is_variant),
          add_string (out, envelope->meaning), NUMBERS (out, envelope->outcomes),
          LIST (out, const char *, envelope->before, add_word), add_reference (out, envelope->command),
          TABLE (out, RsPart, envelope->parts, envelope->n_parts, add_part), NUMBERS (out, envelope->n_parts),
          add_reference (out, envelope->length), add_reference (out, envelope->code),
          add_reference (out, envelope->data), add_reference (out, envelope->sum),
          NUMBERS (out, envelope->has_address, envelope->length_extra),
          add_reference (out, envelope->checksum),
          NUMBERS (out, envelope->sum_part, envelope->sum_skip, envelope->ignore_case,
                   envelope->ignore_data_case, envelope->overhead, envelope->is_marked, envelope->is_vague),
          BRACED (out, add_octets (out, envelope->first_bytes, sizeof envelope->first_bytes)));
}

static void
add_entry (Output *out, gconstpointer item)
{
  const RsEntry *entry = item;

  BRACED (out, add_reference (out, entry->command), add_reference (out, entry->message),
          NUMBERS (out, entry->verb), add_bytes (out, entry->code),
          NUMBERS (out, entry->code_value, entry->min_data, entry->max_data, entry->bits));
}

static void
add_starts (Output *out, const RsIndex *index, RsRole role)
{
  for (gsize i = 0; i < G_N_ELEMENTS (index->starts[role]); i++)
    NUMBERS (out, index->starts[role][i]);
}

static void
add_index (Output *out, gconstpointer item)
{
  const RsIndex *index = item;
  gsize size = sizeof index->first_bytes[0];

  BRACED (out, LIST (out, RsEntry, index->entries, add_entry),
          BRACED (out, BRACED (out, add_starts (out, index, RS_ROLE_REQUEST)),
                  BRACED (out, add_starts (out, index, RS_ROLE_REPLY))),
          BRACED (out, BRACED (out, add_octets (out, index->first_bytes[RS_ROLE_REQUEST], size)),
                  BRACED (out, add_octets (out, index->first_bytes[RS_ROLE_REPLY], size))));
}

static void
add_modbus (Output *out, gconstpointer item)
{
  const RsModbus *modbus = item;

  BRACED (out, NUMBERS (out, modbus->n_mapped, modbus->has_all_functions),
          BRACED (out, add_octets (out, modbus->functions, sizeof modbus->functions)),
          NUMBERS (out, modbus->last_register), add_string (out, modbus->write_as_read),
          TABLE (out, RsField, modbus->exception, 1, add_field));
}

static void
add_misprint (Output *out, gconstpointer item)
{
  const RsMisprint *misprint = item;

  BRACED (out, add_bytes (out, misprint->printed), add_bytes (out, misprint->right));
}

static void
add_checksum_misprint (Output *out, gconstpointer item)
{
  const RsChecksumMisprint *misprint = item;

  BRACED (out, add_bytes (out, misprint->start), NUMBERS (out, misprint->summed_as),
          add_string (out, misprint->text));
}

static void
add_advice (Output *out, gconstpointer item)
{
  const RsAdvice *advice = item;

  BRACED (out, add_string (out, advice->cause), add_string (out, advice->text));
}

static void
add_example (Output *out, gconstpointer item)
{
  const RsExampleFrame *example = item;
  const char *slash = strrchr (example->file, '/');

  BRACED (out, add_bytes (out, example->bytes), add_string (out, example->words),
          add_string (out, slash ? slash + 1 : example->file), NUMBERS (out, example->line, example->column));
}

static void
add_line (Output *out, const RsProtocol *protocol)
{
  const RsAddressing *address = &protocol->address;
  const RsTiming *timing = &protocol->timing;
  gsize n_bauds = 0;

  while (protocol->bauds[n_bauds])
    n_bauds++;
  add_string (out, protocol->cable);
  NUMBERS (out, protocol->baud);
  TABLE (out, guint, protocol->bauds, n_bauds, add_int);
  add_string (out, protocol->line_format);
  NUMBERS (out, protocol->tcp_port);
  BRACED (out,
          NUMBERS (out, address->exists, address->is_optional, address->min, address->max, address->broadcast,
                   address->broadcast_need, address->offset),
          add_bytes (out, address->broadcast_spelling));
  BRACED (out, NUMBERS (out, timing->timeout_ms, timing->pause_ms, timing->wait_for_answer,
                        timing->poll_interval_ms, timing->poll_cycle_ms, timing->command_after_poll_ms,
                        timing->after_command_ms, timing->no_gaps));
}

static void
add_protocol (Output *out, gconstpointer item)
{
  const RsProtocol *protocol = item;
  gsize n_addresses = 2;

  while (protocol->usual_addresses[n_addresses - 1] != RS_NO_ADDRESS)
    n_addresses++;
  BRACED (
      out, add_reference (out, NULL), NUMBERS (out, 0), add_string (out, protocol->name),
      add_string (out, protocol->title), add_string (out, protocol->maker),
      add_string (out, protocol->family), add_string (out, NULL), add_bytes (out, protocol->source),
      add_line (out, protocol), NUMBERS (out, protocol->is_text, (gint64) protocol->max_len),
      LIST (out, RsCommand, protocol->commands, add_command),
      BRACED (out, LIST (out, RsEnvelope, protocol->envelopes[RS_ROLE_REQUEST], add_envelope),
              LIST (out, RsEnvelope, protocol->envelopes[RS_ROLE_REPLY], add_envelope)),
      NUMBERS (out, protocol->sets_need_no_reply, protocol->items_are_listed, protocol->ack_before_report),
      LIST (out, RsMisprint, protocol->misprints, add_misprint),
      TABLE (out, RsChecksumMisprint, protocol->checksum_misprint, 1, add_checksum_misprint),
      LIST (out, const char *, protocol->queries, add_word),
      TABLE (out, int, protocol->usual_addresses, n_addresses, add_int),
      NUMBERS (out, protocol->login, protocol->has_secrets), add_string (out, protocol->hello),
      LIST (out, RsAdvice, protocol->advice, add_advice),
      LIST (out, RsExampleFrame, protocol->examples, add_example), NUMBERS (out, protocol->is_device_map),
      TABLE (out, RsModbus, protocol->modbus, 1, add_modbus),
      TABLE (out, RsIndex, protocol->index_of_codes, 1, add_index), add_reference (out, protocol->ops));
}

/* The parts in C that a description can name. */
static void
name_parts (GHashTable *names)
{
  g_hash_table_insert (names, (gpointer) &rs_general_ops, g_strdup ("&rs_general_ops"));
  g_hash_table_insert (names, (gpointer) &rs_modbus_ops, g_strdup ("&rs_modbus_ops"));
  for (guint i = 0; rs_checksums[i].name; i++)
    g_hash_table_insert (names, (gpointer) &rs_checksums[i], g_strdup_printf ("&rs_checksums[%u]", i));
  for (guint i = 0; rs_value_styles[i].name; i++)
    g_hash_table_insert (names, (gpointer) &rs_value_styles[i], g_strdup_printf ("&rs_value_styles[%u]", i));
}

int
main (int argc, char **argv)
{
  g_return_val_if_fail (argc > 2, 2);

  g_autoptr (GError) error = NULL;
  g_autoptr (RsProtocols) protocols =
      rs_protocols_load (&(RsProtocolSources){ .paths = (const char *const *) argv + 2 }, &error);
  g_autoptr (GHashTable) names = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GString) list = g_string_new (NULL);
  g_autoptr (GString) file = g_string_new ("#include \"dissectors/parts/modbus/modbus.h\"\n"
                                           "#include \"dissectors/parts/styles.h\"\n"
                                           "#include \"dissectors/shipped/shipped.h\"\n"
                                           "#pragma GCC diagnostic error \"-Wmissing-field-initializers\"\n");
  Output out = { file, list, names };

  name_parts (names);
  for (int i = 2; protocols && i < argc; i++)
    TABLE (&out, RsProtocol, rs_protocols_find (protocols, argv[i], NULL), 1, add_protocol);
  g_string_append_printf (file, "const RsProtocol *const rs_shipped[] = { %s NULL };\n", list->str);
  if (protocols && g_file_set_contents (argv[1], file->str, (gssize) file->len, &error))
    return 0;
  g_printerr ("%s\n", error->message);
  return 1;
}
