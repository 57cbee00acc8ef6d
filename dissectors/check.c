#include "dissectors/check.h"

#include "dissectors/encode.h"
#include "dissectors/framer.h"
#include "dissectors/ops.h"
#include "dissectors/protocols.h"
#include "dissectors/usage.h"

#define DRAWS 4
#define FAULT_MAX 1024
/* One mistake in a template fails every command. */
#define FAILURES_MAX 50

typedef struct {
  RsFrame frame;
  RsMeaning meaning;
  char words[RS_SUMMARY_MAX];
} Read;

static void
add_bytes (RsText *text, const RsProtocol *protocol, RsBytes bytes)
{
  rs_add_wire_bytes (protocol, rs_bytes_slice (bytes, 0, 64), text);
}

/* Takes `message`, in which a file's name may hold anything. */
static void
add_failure (RsCheck *check, char *message)
{
  g_ptr_array_add (check->failures, rs_text_shown (message));
  g_free (message);
}

/* Frames and decodes bytes that should be one faultless frame. If they are not, `fault` says why. */
static gboolean
read_frame (const RsProtocol *protocol, RsRole role, RsBytes bytes, RsBytes request, Read *read,
            RsText *fault)
{
  const RsProtocol *const alone[] = { protocol, NULL };
  RsGuess guess = { &(RsProtocols){ 1, alone }, protocol, protocol, role, .role_is_fixed = TRUE };
  RsText words = RS_TEXT_ON (read->words);
  RsFindings findings;

  if ((rs_framer_sound (&guess, bytes, &RS_EDGES_ALONE, &read->frame) != RS_FRAMER_FRAME &&
       rs_framer_salvage (&guess, bytes, &RS_EDGES_ALONE, &read->frame) != RS_FRAMER_FRAME) ||
      read->frame.bytes.len != bytes.len) {
    add_bytes (fault, protocol, bytes);
    rs_text_printf (fault, " fits no template of a %s; check its fixed bytes and its length",
                    role == RS_ROLE_REQUEST ? "request" : "reply");
    return FALSE;
  }
  read->frame.request = request;
  rs_findings_clear (&findings);
  rs_decode (&read->frame, &read->meaning, &words, &findings, NULL);
  for (const RsFinding *finding = findings.items; finding < findings.items + findings.count; finding++) {
    if (finding->code != RS_FINDING_REFUSED && rs_finding_severity (finding->code) > RS_SEVERITY_NOTE) {
      add_bytes (fault, protocol, bytes);
      rs_text_printf (fault, " has %s: %s", rs_finding_name (finding->code), finding->text);
      return FALSE;
    }
  }
  if (!request.len || read->meaning.verb == RS_VERB_NOTICE || rs_answers (protocol, request, bytes))
    return TRUE;
  rs_text_printf (fault, "\"%.200s\" does not answer the request before it", read->words);
  return FALSE;
}

/* What a request says must encode as its bytes or, where it is not written as rsdump would, say the same. */
static gboolean
encodes_again (const Read *read, RsText *fault)
{
  const RsProtocol *protocol = read->frame.protocol;
  g_autoptr (GError) error = NULL;
  g_autofree Read *again = g_new (Read, 1);
  RsWire wire;

  if (!rs_encode (protocol, read->words, read->meaning.address, FALSE, &wire, &error)) {
    rs_text_printf (fault, "\"%.200s\" does not encode: %.400s", read->words, error->message);
    return FALSE;
  }
  if (!read_frame (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&wire), RS_BYTES_NONE, again, fault))
    return FALSE;
  if (g_str_equal (again->words, read->words) &&
      (protocol->is_text || !rs_framer_is_plain (protocol, RS_ROLE_REQUEST, read->frame.bytes) ||
       rs_bytes_equal (rs_wire_bytes (&wire), read->frame.bytes)))
    return TRUE;
  rs_text_printf (fault, "\"%.200s\" encodes as ", read->words);
  add_bytes (fault, protocol, rs_wire_bytes (&wire));
  return FALSE;
}

static gboolean
check_example (const RsProtocol *protocol, const RsExampleFrame *example, RsBytes *request, Read *read,
               RsText *fault)
{
  gboolean is_request =
      g_str_has_prefix (example->words, "get ") || g_str_has_prefix (example->words, "set ");

  if (is_request)
    *request = example->bytes;
  if (!read_frame (protocol, is_request ? RS_ROLE_REQUEST : RS_ROLE_REPLY, example->bytes,
                   is_request ? RS_BYTES_NONE : *request, read, fault))
    return FALSE;
  if (g_str_equal (read->words, example->words))
    return !is_request || encodes_again (read, fault);
  rs_text_printf (fault, "this reads as \"%.400s\", not as \"%.400s\"", read->words, example->words);
  return FALSE;
}

/* A command's words must come back from its bytes, and the simulated display's answer must be understood. */
static gboolean
check_command (const RsProtocol *protocol, const RsCommand *row, const char *words, Read *read, RsText *fault)
{
  g_autoptr (GError) error = NULL;
  RsWire request, reply;

  if (!rs_encode (protocol, words, protocol->usual_addresses[0], FALSE, &request, &error)) {
    /* The general Modbus commands can name cells that a device's map forbids. */
    rs_text_printf (fault, "%.600s", error->message);
    return protocol->modbus && !row->cells.table;
  }
  if (!read_frame (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&request), RS_BYTES_NONE, read, fault) ||
      !encodes_again (read, fault))
    return FALSE;
  if (!protocol->modbus && read->meaning.command && read->meaning.command->name != row->name) {
    rs_text_printf (fault, "its bytes read as \"%.200s\"", read->words);
    return FALSE;
  }

  RsFrame frame = read->frame;

  if (rs_respond (&frame, RS_OUTCOME_DONE, NULL, &reply))
    return read_frame (protocol, RS_ROLE_REPLY, rs_wire_bytes (&reply), frame.bytes, read, fault);
  rs_text_add (
      fault,
      "no reply template has room for its answer, or a field that only replies have lacks an \"initial\"");
  return read->meaning.need != RS_NEED_REPLY;
}

static void
check_commands (const RsProtocol *protocol, Read *read, RsCheck *check)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  RS_FOR_EACH_COMMAND (row, protocol) {
    for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++) {
      check->commands += rs_command_message (row, verb) != NULL;
      for (guint draw = 0;
           rs_command_message (row, verb) && draw < DRAWS && check->failures->len < FAILURES_MAX; draw++) {
        g_autofree char *words = rs_usage_example (row, verb, TRUE, random);
        char why[FAULT_MAX];
        RsText fault = RS_TEXT_ON (why);

        if (check_command (protocol, row, words, read, &fault))
          continue;
        add_failure (check, g_strdup_printf ("%s: \"%.200s\": %s",
                                             protocol->file ? protocol->file : protocol->name, words, why));
        break;
      }
    }
  }
}

void
rs_check_protocol (const RsProtocol *protocol, RsCheck *check)
{
  g_autofree Read *read = g_new (Read, 1);
  RsBytes request = RS_BYTES_NONE;

  *check = (RsCheck){ .failures = g_ptr_array_new_with_free_func (g_free) };
  for (const RsExampleFrame *example = protocol->examples; example->bytes.len; example++) {
    char why[FAULT_MAX];
    RsText fault = RS_TEXT_ON (why);

    check->examples++;
    if (check->failures->len < FAILURES_MAX && !check_example (protocol, example, &request, read, &fault))
      add_failure (check,
                   g_strdup_printf ("%s:%u:%u: %s", example->file, example->line, example->column, why));
  }
  check_commands (protocol, read, check);
  if (check->failures->len == FAILURES_MAX)
    add_failure (check, g_strdup_printf ("%s: the check stops after %d failures",
                                         protocol->file ? protocol->file : protocol->name, FAILURES_MAX));
}

void
rs_check_clear (RsCheck *check)
{
  g_clear_pointer (&check->failures, g_ptr_array_unref);
}
