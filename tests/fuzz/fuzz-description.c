/* Any description is either refused with a safe message, or checks itself, decodes and answers without harm.
 * A zero byte ends the description, and what follows it is traffic. */
#include "dissectors/check.h"
#include "dissectors/encode.h"
#include "dissectors/framer.h"
#include "dissectors/parts/login.h"
#include "dissectors/protocols.h"
#include "tests/fuzz/fuzz.h"

#define EXAMPLES_MAX 8
#define TRAFFIC_MAX 300

static const char *const rare_words[] = {
  "",
  "none",
  "[]",
  "{}",
  "0",
  "-1",
  "65535",
  "0xFFFFFFFF",
  "9999999999",
  "1e-9",
  "0..0",
  "-5..5",
  "250",
  "f32le",
  "s24",
  "dec8",
  "hex",
  "HEX8",
  "hex-text",
  "bytes",
  "mask:",
  "offset:",
  "scale:",
  "default:",
  "optional:",
  "secret:",
  "frame:",
  "ack-frame:",
  "coil:",
  "[{data}]",
  "{data:260}",
  "{code:24}",
  "{length:u32}",
  "{address:dec8}",
  "{crc16-arc:dec5}",
  "{a:f32}",
  "{a=00}",
  "[00]",
  "\\0",
  "\\e",
};

static void
check_text (const char *text)
{
  if (text && text[0])
    fuzz_check_message (text, -1);
}

static void
decode (const RsFrame *frame)
{
  static RsValues values;
  char summary[RS_SUMMARY_MAX];
  RsText text = RS_TEXT_ON (summary);
  RsFindings findings = { 0 };
  RsMeaning meaning;
  RsWire wire;

  rs_decode (frame, &meaning, &text, &findings, &values);
  check_text (summary);
  for (guint i = 0; i < findings.count; i++)
    check_text (findings.items[i].text);
  for (const RsValue *value = values.items; value < values.items + values.count; value++) {
    g_assert (value->offset + value->length <= frame->bytes.len);
    check_text (value->name);
    check_text (value->word);
  }
  rs_repair (frame, &wire);
  rs_mask_secrets (frame, &wire);
  if (frame->role == RS_ROLE_REQUEST) {
    rs_respond_ahead (frame, rs_outcome_of (findings.mask), &wire);
    rs_respond (frame, rs_outcome_of (findings.mask), NULL, &wire);
  }
}

/* `request` keeps the last one, for the replies that follow. */
static void
decode_traffic (const RsProtocol *protocol, RsBytes bytes, RsBytes *request)
{
  const RsProtocol *const alone[] = { protocol, NULL };
  RsGuess guess = { &(RsProtocols){ 1, alone }, protocol, .role_is_guess = TRUE };
  RsEdges edges = RS_EDGES_ALONE;
  RsFrame frame;

  for (gsize len; bytes.len; bytes = rs_bytes_from (bytes, len)) {
    guess.role = request->len ? RS_ROLE_REPLY : RS_ROLE_REQUEST;
    edges.after_frame = rs_framer_sound (&guess, bytes, &edges, &frame) == RS_FRAMER_FRAME ||
                        rs_framer_salvage (&guess, bytes, &edges, &frame) == RS_FRAMER_FRAME;
    len = edges.after_frame ? frame.bytes.len : 1;
    g_assert (len >= 1 && len <= bytes.len);
    if (!edges.after_frame)
      continue;
    frame.request = frame.role == RS_ROLE_REPLY ? *request : RS_BYTES_NONE;
    *request = frame.role == RS_ROLE_REQUEST ? frame.bytes : RS_BYTES_NONE;
    decode (&frame);
  }
}

static void
try_protocol (const RsProtocol *protocol, RsBytes traffic)
{
  g_auto (RsCheck) check = { 0 };
  RsBytes request = RS_BYTES_NONE;

  check_text (protocol->title);
  check_text (protocol->hello);
  for (const RsAdvice *advice = protocol->advice; advice->cause; advice++)
    check_text (advice->text);
  rs_check_protocol (protocol, &check);
  for (guint i = 0; i < check.failures->len; i++)
    fuzz_check_message (check.failures->pdata[i], -1);
  for (guint i = 0; i < MIN (check.examples, EXAMPLES_MAX); i++)
    decode_traffic (protocol, protocol->examples[i].bytes, &request);
  decode_traffic (protocol, traffic, &request);
}

size_t LLVMFuzzerMutate (guint8 *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator (guint8 *data, size_t size, size_t max_size, unsigned seed);

/* The word, or the slot, around a place. */
static RsSlot
word_at (const guint8 *data, gsize size, gsize at)
{
  gsize end = at;

  while (at > 0 && !strchr (" \n,\"", data[at - 1]))
    at--;
  while (end < size && !strchr (" \n,\"", data[end]))
    end++;
  return (RsSlot){ at, end - at };
}

/* A changed byte is nearly always an unknown word, so most mutations put one whole word in the place of
 * another. */
size_t
LLVMFuzzerCustomMutator (guint8 *data, size_t size, size_t max_size, unsigned seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  if (!size || size > G_MAXUINT16 || seed % 4 == 0)
    return LLVMFuzzerMutate (data, size, max_size);

  RsSlot old = word_at (data, size, g_rand_int (random) % size),
         other = word_at (data, size, g_rand_int (random) % size);
  g_autofree char *word = seed % 4 == 1
                              ? g_strdup (rare_words[g_rand_int (random) % G_N_ELEMENTS (rare_words)])
                              : g_strndup ((const char *) data + other.at, other.size);
  gsize len = strlen (word);

  if (size - old.size + len > max_size)
    return LLVMFuzzerMutate (data, size, max_size);
  memmove (data + old.at + len, data + old.at + old.size, size - old.at - old.size);
  for (gsize i = 0; i < len; i++)
    data[old.at + i] = word[i];
  return size - old.size + len;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  RsBytes input = { data, size }, text = { data, size ? strnlen ((const char *) data, size) : 0 };
  g_autoptr (GError) error = NULL;

  /* UTF-16 is full of zeros. */
  if (text.len < 4)
    text = input;

  g_autoptr (RsProtocols) protocols = rs_protocols_load (&(RsProtocolSources){ .text = text }, &error);

  g_assert (!protocols != !error);
  if (protocols)
    try_protocol (protocols->items[0], rs_bytes_slice (input, text.len + 1, TRAFFIC_MAX));
  else
    fuzz_check_message (error->message, -1);
  return 0;
}
