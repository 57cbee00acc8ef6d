/* Seeded properties of every row of every table. */
#include "dissectors/check.h"
#include "dissectors/encode.h"
#include "dissectors/framer.h"
#include "dissectors/usage.h"
#include "tests/support/unit.h"

#define DRAWS 40

typedef struct {
  RsMeaning meaning;
  RsFindings findings;
  RsValues values;
  char summary[RS_SUMMARY_MAX];
} Decoded;

static void
decode (const RsFrame *frame, Decoded *decoded)
{
  RsText summary = RS_TEXT_ON (decoded->summary);

  rs_findings_clear (&decoded->findings);
  rs_decode (frame, &decoded->meaning, &summary, &decoded->findings, &decoded->values);
}

static gboolean
cuts_as (const RsProtocol *protocol, RsRole role, const RsWire *wire, RsFrame *frame)
{
  return rs_framer_sound (&(RsGuess){ protocol->set, protocol, .role = role }, rs_wire_bytes (wire),
                          &RS_EDGES_ALONE, frame) == RS_FRAMER_FRAME &&
         frame->protocol == protocol && frame->role == role && frame->bytes.len == wire->len;
}

/* A command with several layouts is encoded in the first that takes its words. */
static gboolean
has_layouts (const RsProtocol *protocol, const RsCommand *command)
{
  return command[1].name == command->name ||
         (command > protocol->commands && command[-1].name == command->name);
}

static void
check_words (const RsProtocol *protocol, const RsCommand *command, const char *words, int address,
             Decoded *decoded)
{
  g_autoptr (GError) error = NULL;
  RsWire wire, reply;
  RsFrame frame, answer;

  /* A read of several registers may run past the map. */
  if (!rs_encode (protocol, words, address, FALSE, &wire, &error)) {
    CHECK (strstr (words, "count=") != NULL, "%s: \"%s\": %s", protocol->name, words, error->message);
    return;
  }
  if (!CHECK (cuts_as (protocol, RS_ROLE_REQUEST, &wire, &frame), "%s: \"%s\" is not framed", protocol->name,
              words))
    return;
  decode (&frame, decoded);
  /* Some pairs of input and playlist are the BDM4065's own codes. */
  if (!g_str_has_prefix (decoded->summary, "set bdm4065-input") && !has_layouts (protocol, command))
    CHECK_STR (decoded->summary, words);
  CHECK_INT (decoded->findings.mask, 0);
  CHECK_INT (decoded->meaning.address, protocol->address.exists ? address : RS_NO_ADDRESS);

  gboolean needs_reply = decoded->meaning.need == RS_NEED_REPLY;
  RsVerb verb = decoded->meaning.verb;

  CHECK_INT (rs_respond (&frame, RS_OUTCOME_DONE, NULL, &reply), needs_reply);
  if (!needs_reply || !CHECK (cuts_as (protocol, RS_ROLE_REPLY, &reply, &answer),
                              "%s: the reply to \"%s\" is not framed", protocol->name, words))
    return;
  answer.request = frame.bytes;
  decode (&answer, decoded);
  CHECK (rs_answers (protocol, frame.bytes, answer.bytes), "\"%s\" should answer \"%s\"", decoded->summary,
         words);
  CHECK_INT (decoded->meaning.verb, verb == RS_VERB_GET ? RS_VERB_REPORT : RS_VERB_ACK);
  CHECK (!(decoded->findings.mask & ~RS_FOUND (MISPRINT)), "\"%s\": %s", decoded->summary,
         decoded->findings.items[0].text);
}

static void
decoding_undoes_encoding_for_every_row (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree Decoded *decoded = g_new (Decoded, 1);

  RS_FOR_EACH_PROTOCOL (protocol, unit_protocols ())
    RS_FOR_EACH_COMMAND (command, protocol)
      for (guint draw = 0; draw < 2 * DRAWS; draw++) {
        RsVerb verb = draw % 2 ? RS_VERB_SET : RS_VERB_GET;
        g_autofree char *words = rs_command_message (command, verb)
                                     ? rs_usage_example (command, verb, draw < DRAWS, random)
                                     : NULL;

        /* Modbus's commands that name any register have test_modbus.py; an Aquos refuses its link test by
         * design. */
        if (words && (!protocol->modbus || command->cells.table) && !g_str_equal (command->name, "link-test"))
          check_words (protocol, command, words,
                       g_rand_int_range (random, 1, CLAMP (protocol->address.max, 1, 247) + 1), decoded);
      }
}

/* Text, which has many spellings, need only say the same. */
static void
check_encodes_again (const RsFrame *frame, Decoded *decoded)
{
  const RsProtocol *protocol = frame->protocol;
  const RsCommand *command = decoded->meaning.command;
  g_autofree char *words = g_strdup (decoded->summary);
  gboolean is_exact = !protocol->is_text && !(command && has_layouts (protocol, command));
  RsWire again;

  if (!CHECK (rs_encode (protocol, words, decoded->meaning.address, FALSE, &again, NULL),
              "%s: \"%s\" does not encode", protocol->name, words))
    return;
  decode (&(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_wire_bytes (&again) }, decoded);
  CHECK (is_exact ? rs_bytes_equal (rs_wire_bytes (&again), frame->bytes)
                  : g_str_equal (decoded->summary, words),
         "%s: \"%s\" does not give its bytes again", protocol->name, words);
}

/* Whatever the decoder finds no fault with, in any bits, must come back from its words. */
static void
encoding_undoes_decoding_for_any_valid_request (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autofree Decoded *decoded = g_new (Decoded, 1);

  RS_FOR_EACH_PROTOCOL (each, unit_protocols ()) {
    guint valid = 0;

    RS_FOR_EACH_COMMAND (command, each)
      for (guint draw = 0; draw < 10 * DRAWS; draw++) {
        RsVerb verb = rs_command_message (command, RS_VERB_SET) && draw % 4 ? RS_VERB_SET : RS_VERB_GET;
        g_autofree char *words =
            rs_command_message (command, verb) ? rs_usage_example (command, verb, TRUE, random) : NULL;
        RsWire wire;
        RsFrame frame;

        if (!words || !rs_encode (each, words, 1, FALSE, &wire, NULL))
          continue;
        int at = g_rand_int_range (random, 0, (gint32) wire.len), shift = g_rand_int_range (random, 24, 32);

        wire.data[at] ^= g_rand_int (random) >> shift;
        rs_seal (each, RS_ROLE_REQUEST, &wire);
        if (!cuts_as (each, RS_ROLE_REQUEST, &wire, &frame))
          continue;
        decode (&frame, decoded);
        if (rs_findings_severity (decoded->findings.mask) > RS_SEVERITY_NOTE)
          continue;
        valid++;
        check_encodes_again (&frame, decoded);
      }
    CHECK (valid > 300, "%s: only %u valid requests were drawn", each->name, valid);
  }
}

static gboolean
is_name (const char *name)
{
  return name[0] && name[strspn (name, G_CSET_a_2_z G_CSET_DIGITS "-:.")] == '\0';
}

static void
check_message (const RsProtocol *protocol, const RsCommand *command, RsVerb verb)
{
  const RsMessage *message = rs_command_message (command, verb);

  CHECK (verb == RS_VERB_REPORT ||
             rs_protocol_find_command (protocol, command->name, verb)->name == command->name,
         "%s has two commands that read as %s", protocol->name, command->name);
  CHECK (verb != RS_VERB_GET || rs_command_message (command, RS_VERB_REPORT), "%s has no report",
         command->name);
  RS_FOR_EACH_FIELD (field, message) {
    CHECK (is_name (field->name) && field - message->fields < RS_MESSAGE_FIELDS_MAX, "the field %s of %s",
           field->name, command->name);
    for (const RsValueName *name = field->names; name && name->name; name++)
      CHECK (name->alias || is_name (name->name), "the value %s of %s", name->name, command->name);
  }
}

static void
names_are_unique_and_safe_in_a_shell (void)
{
  RS_FOR_EACH_PROTOCOL (protocol, unit_protocols ())
    RS_FOR_EACH_COMMAND (command, protocol)
      for (RsVerb verb = RS_VERB_GET; verb < RS_N_MESSAGES; verb++)
        if (CHECK (is_name (command->name), "the command %s", command->name) &&
            rs_command_message (command, verb))
          check_message (protocol, command, verb);
}

static void
every_description_passes_its_own_check (void)
{
  RS_FOR_EACH_PROTOCOL (protocol, unit_protocols ()) {
    g_auto (RsCheck) check = { 0 };

    rs_check_protocol (protocol, &check);
    CHECK (check.examples > 0, "%s has no example", protocol->name);
    for (guint i = 0; i < check.failures->len; i++)
      CHECK_STR (check.failures->pdata[i], "");
  }
}

UNIT_MAIN (TEST (every_description_passes_its_own_check), TEST (decoding_undoes_encoding_for_every_row),
           TEST (encoding_undoes_decoding_for_any_valid_request), TEST (names_are_unique_and_safe_in_a_shell))
