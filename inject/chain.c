#include "inject/chain.h"

#include "dissectors/encode.h"
#include "dissectors/field.h"

#define POWER "power"
#define ADDRESS "monitor-id"
#define GROUP "group-id"
#define UNNUMBERED 0
#define STEP_SUFFIX "-step"

typedef struct {
  int address;
  GHashTable *words; /* what has been set, by key_of() */
  GHashTable *cells; /* what has been set and has no name */
} Display;

struct RsChain {
  const RsProtocol *protocol;
  Display *displays;
  guint count;
  Display *current; /* these two describe the request at hand */
  RsValues values;
};

/* A field by which a get chooses what it reads, such as the page of a schedule. */
static const RsValue *
find_selector (const RsChain *chain, const RsCommand *command)
{
  const RsField *field = command->get.fields;

  return field && !(field->flags & RS_FIELD_OPTIONAL) ? rs_values_find (&chain->values, field->name) : NULL;
}

static char *
key_of (const RsChain *chain, const RsCommand *command, const char *field)
{
  const RsValue *selector = find_selector (chain, command);

  return g_strjoin (" ", command->name, field, selector ? selector->word : NULL, NULL);
}

static const char *
recall (const RsCommand *command, const RsField *field, gpointer user_data)
{
  const RsChain *chain = user_data;
  const RsValue *selector = find_selector (chain, command);
  g_autofree char *key = key_of (chain, command, field->name);

  if (selector && g_str_equal (selector->name, field->name))
    return selector->word;

  /* A read-only report of several settings takes each value from the command that sets it alone. */
  g_autofree char *own_key = g_strjoin (" ", field->name, field->name, NULL);
  const char *word = g_hash_table_lookup (chain->current->words, key);

  return word || command->set.exists ? word : g_hash_table_lookup (chain->current->words, own_key);
}

static void
remember (RsChain *chain, const RsCommand *command, const char *field, const char *word)
{
  g_hash_table_insert (chain->current->words, key_of (chain, command, field), g_strdup (word));
}

/* The field of its report that is named as the command, or NULL. */
static const RsField *
main_field (const RsCommand *command)
{
  RS_FOR_EACH_FIELD (field, &command->report)
    if (rs_field_is_main (field, command))
      return field;
  return NULL;
}

/* The row of a setting that can be read back and has a field of its own name, or NULL. */
static const RsCommand *
find_setting (const RsChain *chain, const char *name)
{
  const RsCommand *command = rs_protocol_find_command (chain->protocol, name, RS_VERB_GET);

  return command && main_field (command) ? command : NULL;
}

static gint64
recall_number (RsChain *chain, const RsCommand *setting)
{
  const RsField *field = main_field (setting);
  const char *word = recall (setting, field, chain);
  gint64 number = field->initial;

  if (word)
    rs_field_parse (field, word, &number, NULL);
  return number;
}

static void
step (RsChain *chain, const char *name, gsize name_len, const char *direction)
{
  g_autofree char *setting_name = g_strndup (name, name_len);
  const RsCommand *setting = find_setting (chain, setting_name);
  int by = g_str_equal (direction, "up") - g_str_equal (direction, "down");

  if (setting && by && rs_field_allows (main_field (setting), recall_number (chain, setting) + by)) {
    g_autofree char *word = g_strdup_printf ("%" G_GINT64_FORMAT, recall_number (chain, setting) + by);

    remember (chain, setting, setting->name, word);
  }
}

/* A command that cannot be read back may change one that can: `volume-step up`, `key volume-up`, `ids
 * group-id=2`. */
static void
apply_to_others (RsChain *chain, const RsValue *value)
{
  const RsCommand *namesake = find_setting (chain, value->name);
  const char *dash = strrchr (value->word, '-');

  if (namesake)
    remember (chain, namesake, value->name, value->word);
  else if (g_str_has_suffix (value->name, STEP_SUFFIX))
    step (chain, value->name, strlen (value->name) - strlen (STEP_SUFFIX), value->word);
  else if (dash)
    step (chain, value->word, dash - value->word, dash + 1);
}

/* Of the values that are actions, only a toggle and a return to the default have a result that follows from
 * the table. */
static void
act (RsChain *chain, const RsValue *value)
{
  const RsCommand *setting = g_str_equal (value->word, RS_TOGGLE) ? find_setting (chain, value->name) : NULL;
  const RsValueName *now =
      setting ? rs_field_find_name (main_field (setting), recall_number (chain, setting)) : NULL;

  if (now)
    remember (chain, setting, setting->name, g_str_equal (now->name, "on") ? "off" : "on");
  else if (g_str_equal (value->word, "default"))
    remember (chain, value->command, value->name, value->word);
}

static void
set_address (RsChain *chain, int address)
{
  const RsCommand *setting = find_setting (chain, ADDRESS);
  g_autofree char *word = g_strdup_printf ("%d", address);

  chain->current->address = address;
  if (setting)
    remember (chain, setting, ADDRESS, word);
}

static void
apply (RsChain *chain, const RsMeaning *meaning)
{
  for (const RsValue *value = chain->values.items; value < chain->values.items + chain->values.count;
       value++) {
    if (!value->field || !value->command || value->envelope || g_str_equal (value->word, RS_KEEP))
      continue;
    if (rs_value_is_action (value->word))
      act (chain, value);
    else if (g_str_equal (value->name, ADDRESS))
      set_address (chain, (int) value->number);
    else if (rs_protocol_find_command (chain->protocol, value->command->name, RS_VERB_GET))
      remember (chain, value->command, value->name, value->word);
    else
      apply_to_others (chain, value);
  }
  if (meaning->resets) {
    g_hash_table_remove_all (chain->current->words);
    set_address (chain, chain->current->address);
  }
}

static gboolean
is_in_standby (RsChain *chain)
{
  return g_strcmp0 (g_hash_table_lookup (chain->current->words, POWER " " POWER), "off") == 0;
}

static gboolean
switches_on (const RsChain *chain, const RsMeaning *meaning)
{
  const RsValue *power = rs_values_find (&chain->values, POWER);

  return meaning->verb == RS_VERB_SET && power && g_str_equal (power->word, "on");
}

static const char *
note_power (const RsCommand *command, const RsField *field, gpointer reads_power)
{
  *(gboolean *) reads_power |= g_str_equal (command->name, POWER);
  return NULL;
}

/* Whether it switches on, or reads the power. It may do that as one of several registers. */
static gboolean
wakes_or_asks (const RsChain *chain, const RsFrame *request, const RsMeaning *meaning)
{
  const RsValue *power = rs_values_find (&chain->values, POWER);
  gboolean reads = FALSE;
  RsWire unused;

  if (meaning->verb == RS_VERB_SET)
    return power && !g_str_equal (power->word, "off");
  rs_respond (request, RS_OUTCOME_DONE, &(RsMemory){ note_power, &reads }, &unused);
  return reads;
}

/* Where 0 is an address that a display can be set to, it means "not numbered yet": only such a display takes
 * a new number, and it passes nothing down the chain until then. */
static gboolean
numbers_in_turn (const RsChain *chain)
{
  const RsCommand *setting = find_setting (chain, ADDRESS);

  return setting && rs_field_allows (main_field (setting), UNNUMBERED);
}

static gboolean
is_available (RsChain *chain, const RsFrame *request, const RsMeaning *meaning)
{
  const RsValue *address = rs_values_find (&chain->values, ADDRESS);
  int own = chain->current->address;

  if (address && numbers_in_turn (chain) && address->number != UNNUMBERED && own != UNNUMBERED &&
      address->number != own)
    return FALSE;
  return !is_in_standby (chain) || (meaning->command && meaning->command->works_in_standby) ||
         wakes_or_asks (chain, request, meaning);
}

static gboolean
is_addressed (RsChain *chain, const RsFrame *request, int address)
{
  if (address != RS_NO_ADDRESS && address != chain->protocol->address.broadcast)
    return address == chain->current->address;

  const RsCommand *setting = find_setting (chain, GROUP);
  RsLayout layout;
  const RsFrameField *group =
      rs_frame_layout (request, &layout) == RS_MATCH_YES ? rs_layout_field (&layout, RS_GROUP_FIELD) : NULL;

  return !group || !group->number || !setting || group->number == recall_number (chain, setting);
}

/* Where only some models answer a broadcast, this one answers a question and not a command. */
static gboolean
keeps_silent (const RsMeaning *meaning)
{
  return meaning->need == RS_NEED_NONE ||
         (meaning->to_many && meaning->need == RS_NEED_OPTIONAL && meaning->verb != RS_VERB_GET);
}

/* A display waits for the end of a text command for ever. */
static gboolean
is_unfinished (const RsFrame *request)
{
  return request->state == RS_STATE_TRUNCATED ||
         (request->state == RS_STATE_DAMAGED && request->protocol->is_text &&
          g_ascii_isprint (request->bytes.data[request->bytes.len - 1]));
}

void
rs_chain_react (RsChain *chain, const RsFrame *request, RsOutcome at_best, RsReaction *reaction)
{
  *reaction = (RsReaction){ 0 };
  if (request->protocol != chain->protocol || request->role != RS_ROLE_REQUEST || is_unfinished (request))
    return;

  RsMeaning meaning;
  RsOutcome judged = rs_outcome_of (rs_decode_meaning (request, &meaning, &chain->values));
  gboolean cut_off = FALSE;

  if (request->state == RS_STATE_DAMAGED && judged == RS_OUTCOME_DONE)
    judged = RS_OUTCOME_BAD_CHECKSUM;
  if (judged == RS_OUTCOME_DONE || at_best == RS_OUTCOME_BAD_LOGIN)
    judged = at_best;
  for (chain->current = chain->displays; !cut_off && chain->current < chain->displays + chain->count;
       chain->current++) {
    RsOutcome outcome = judged;

    cut_off = chain->current->address == UNNUMBERED && numbers_in_turn (chain);
    if (!is_addressed (chain, request, meaning.address))
      continue;
    if (outcome == RS_OUTCOME_DONE && !is_available (chain, request, &meaning))
      outcome = RS_OUTCOME_UNAVAILABLE;
    if (outcome == RS_OUTCOME_DONE && meaning.verb == RS_VERB_SET) {
      apply (chain, &meaning);
      reaction->switched_on |= switches_on (chain, &meaning);
    }
    /* rs_respond() also stores the values that have no name, so it is called even when no reply goes out. */
    RsMemory memory = { recall, chain, chain->current->cells, chain->current->address };

    if (!rs_respond (request, outcome, &memory, &reaction->reply) || keeps_silent (&meaning))
      reaction->reply.len = 0;
    if (!rs_respond_ahead (request, outcome, &reaction->ahead) || keeps_silent (&meaning))
      reaction->ahead.len = 0;
  }
}

RsChain *
rs_chain_new (const RsProtocol *protocol, const guint16 *addresses, guint count)
{
  RsChain *chain = g_new0 (RsChain, 1);

  chain->protocol = protocol;
  chain->displays = g_new0 (Display, count);
  chain->count = count;
  for (guint i = 0; i < count; i++) {
    chain->current = &chain->displays[i];
    chain->current->words = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
    chain->current->cells = g_hash_table_new (NULL, NULL);
    set_address (chain, addresses[i]);
  }
  return chain;
}

void
rs_chain_free (RsChain *chain)
{
  for (guint i = 0; i < chain->count; i++) {
    g_hash_table_unref (chain->displays[i].words);
    g_hash_table_unref (chain->displays[i].cells);
  }
  g_free (chain->displays);
  g_free (chain);
}
