#include "analysis/ledger.h"

#include "dissectors/field.h"
#include "dissectors/memo.h"

#define UNTRUSTED                                                                                            \
  (RS_FOUND (BAD_LENGTH) | RS_FOUND (BAD_VALUE) | RS_FOUND (BAD_ACCESS) | RS_FOUND (WRONG_REPLY) |           \
   RS_FOUND (ECHO) | RS_FOUND (WRONG_PROTOCOL))
#define MEMO_KIB 1280
#define CACHE_SIZE 256
#define REMEMBERED_MAX 4

typedef struct {
  const RsField *field;
  RsLedgerEntry *entry;
} Cached;

/* What one value of a frame does to the ledger. */
typedef struct {
  RsLedgerEntry *entry;
  const RsField *field;
  gint32 number;
  guint8 reported;
  guint8 is_action; /* such as a toggle, after which the setting is unknown */
} Change;

/* What a frame that has only a few numbers did the last time that it came. */
typedef struct {
  guint8 is_known, count, resets;
  int address;
  Change changes[REMEMBERED_MAX];
} Effect;

struct RsLedger {
  RsLedgerFunc func;
  gpointer user_data;
  GPtrArray *entries;
  GHashTable *by_name;
  Cached cache[CACHE_SIZE]; /* finds an entry without making its name */
  RsMemo *effects;
  RsValues values;
};

static void
entry_free (gpointer data)
{
  RsLedgerEntry *entry = data;

  g_free (entry->now.text);
  g_free (entry->data);
  g_free (entry);
}

RsLedger *
rs_ledger_new (RsLedgerFunc func, gpointer user_data)
{
  RsLedger *ledger = g_new0 (RsLedger, 1);

  ledger->func = func;
  ledger->effects = rs_memo_new (sizeof (Effect), MEMO_KIB);
  ledger->user_data = user_data;
  ledger->entries = g_ptr_array_new_with_free_func (entry_free);
  ledger->by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return ledger;
}

void
rs_ledger_free (RsLedger *ledger)
{
  g_hash_table_unref (ledger->by_name);
  g_ptr_array_unref (ledger->entries);
  rs_memo_free (ledger->effects);
  g_free (ledger);
}

static RsLedgerEntry *
find_entry (RsLedger *ledger, const RsRecord *record, const RsValue *value)
{
  const RsProtocol *protocol = record->frame.protocol;
  int address = record->meaning.address;
  Cached *cached =
      &ledger->cache[((guintptr) value->field / sizeof (RsField) + 37 * (guint) address) % CACHE_SIZE];

  if (cached->field == value->field && cached->entry->command->name == value->command->name &&
      cached->entry->address == address && cached->entry->protocol == protocol)
    return cached->entry;

  char name[160];

  g_snprintf (name, sizeof name, "%s %d %s %s", protocol->name, address, value->command->name, value->name);

  RsLedgerEntry *entry = g_hash_table_lookup (ledger->by_name, name);

  if (!entry) {
    entry = g_new (RsLedgerEntry, 1);
    *entry = (RsLedgerEntry){ protocol, address, value->command, { .field = value->field } };
    g_ptr_array_add (ledger->entries, entry);
    g_hash_table_insert (ledger->by_name, g_strdup (name), entry);
  }
  *cached = (Cached){ value->field, entry };
  return entry;
}

static void
forget_display (RsLedger *ledger, const RsRecord *record)
{
  for (guint i = 0; i < ledger->entries->len; i++) {
    RsLedgerEntry *entry = ledger->entries->pdata[i];

    if (entry->address == record->meaning.address || record->meaning.to_many)
      entry->now.n = 0;
  }
}

static void
apply (RsLedger *ledger, const Change *change, char *text, const RsRecord *record)
{
  RsLedgerEntry *entry = change->entry;
  guint64 n = record->meaning.verb == RS_VERB_ACK ? record->request : record->n;
  RsHeld next = { change->is_action ? 0 : n, change->field, change->number, change->reported, text };

  if (ledger->func)
    ledger->func (entry, &next, record, ledger->user_data);
  if (text || entry->now.text) {
    next.text = g_strdup (text);
    g_free (entry->now.text);
  }
  entry->now = next;
}

/* Applies the frame's values. Returns whether `effect` could hold them all. */
static gboolean
decode_values (RsLedger *ledger, const RsRecord *record, const RsFrame *frame, Effect *effect)
{
  gboolean reported = frame->role == RS_ROLE_REPLY, resets = FALSE, fits = TRUE;
  RsMeaning meaning = { 0 };

  effect->count = 0;
  rs_decode_numbers (frame, &ledger->values);
  for (RsValue *value = ledger->values.items; value < ledger->values.items + ledger->values.count; value++) {
    resets |= value->command->resets;
    if (value->command->resets || value->field->flags & (RS_FIELD_OPTIONAL | RS_FIELD_SECRET) ||
        value->faulty)
      continue;

    const RsValueName *name =
        value->is_number && !reported ? rs_field_find_name (value->field, value->number) : NULL;

    if (name && g_str_equal (name->name, RS_KEEP))
      continue;

    Change change = { find_entry (ledger, record, value), value->field, (gint32) value->number, reported,
                      name && rs_value_is_action (name->name) };

    apply (ledger, &change, value->is_number ? NULL : value->text, record);
    fits &= value->is_number && effect->count < REMEMBERED_MAX;
    if (fits)
      effect->changes[effect->count++] = change;
  }
  if (!reported && (resets || !ledger->values.count))
    rs_decode_meaning (frame, &meaning, NULL);
  effect->resets = meaning.resets != FALSE;
  return fits;
}

static void
take_values (RsLedger *ledger, const RsRecord *record, const RsFrame *frame)
{
  Effect unkept, *kept = rs_memo_note (ledger->effects, frame), *effect = kept ? kept : &unkept;

  if (kept && effect->is_known && effect->address == record->meaning.address) {
    for (guint i = 0; i < effect->count; i++)
      apply (ledger, &effect->changes[i], NULL, record);
  } else {
    effect->is_known = decode_values (ledger, record, frame, effect);
    effect->address = record->meaning.address;
  }
  if (effect->resets)
    forget_display (ledger, record);
}

void
rs_ledger_add (RsLedger *ledger, const RsRecord *record)
{
  const RsMeaning *meaning = &record->meaning;

  if (!rs_record_is_frame (record) || record->frame.state != RS_STATE_INTACT ||
      rs_record_has (record, UNTRUSTED))
    return;
  if ((meaning->verb == RS_VERB_REPORT && !meaning->tentative) ||
      (meaning->verb == RS_VERB_SET && meaning->need != RS_NEED_REPLY))
    take_values (ledger, record, &record->frame);
  else if (meaning->verb == RS_VERB_ACK && record->frame.request.len)
    take_values (
        ledger, record,
        &(RsFrame){ record->frame.protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, record->frame.request });
}

const GPtrArray *
rs_ledger_entries (const RsLedger *ledger)
{
  return ledger->entries;
}

gboolean
rs_held_equal (const RsHeld *a, const RsHeld *b)
{
  if (a->text || b->text)
    return g_strcmp0 (a->text, b->text) == 0;

  const RsValueName *a_name = rs_field_find_name (a->field, a->number),
                    *b_name = rs_field_find_name (b->field, b->number);

  return a_name && b_name ? g_str_equal (a_name->name, b_name->name) : a->number == b->number;
}

void
rs_held_add_reading (const RsHeld *held, RsText *text)
{
  if (held->text)
    rs_text_add (text, held->text);
  else
    rs_field_add_reading (held->field, held->number, text);
}

char *
rs_ledger_entry_name (const RsLedgerEntry *entry)
{
  const RsField *field = entry->now.field;

  return rs_field_is_main (field, entry->command) || g_str_has_prefix (field->name, entry->command->name)
             ? g_strdup (field->name)
             : g_strconcat (entry->command->name, " ", field->name, NULL);
}
