#include "analysis/learn/draft.h"

#include "analysis/learn/commands.h"
#include "dissectors/check.h"

/* A longer example is no help to a reader, and a key in YAML has a limit. */
#define EXAMPLE_MAX 80
/* With less than this, a capture is too thin to say that it has no framing. */
#define PAIRS_MIN 8
#define BYTES_MIN 256
/* More line errors than one in so many bytes are not noise, but wrong settings. */
#define MISREAD_ONE_IN 10
/* Up to one reply in so many may lack its code through damage. */
#define BARE_ONE_IN 16

#define WHAT_TO_CAPTURE                                                                                      \
  "capture both directions while the controller sends several commands, each with several values"

typedef struct {
  const RsLesson *lesson;
  RsOutline outline;
  GString *frames;             /* the lines under "frames" */
  GArray *commands, *examples; /* of RsDraftEntry */
  const char *name;
} Draft;

static RsDraftEntry *
entries_of (const GArray *entries)
{
  return (RsDraftEntry *) (gpointer) entries->data;
}

static void
add_section (const char *heading, const GArray *entries, GString *yaml)
{
  for (guint i = 0; i < entries->len; i++)
    if (entries_of (entries)[i].is_in && entries_of (entries)[i].yaml->len) {
      g_string_append_printf (yaml, "%s%s", heading, entries_of (entries)[i].yaml->str);
      heading = "";
    }
}

static void
add_evidence (const Draft *draft, RsRole role, GString *yaml)
{
  const RsDirection *side = &draft->outline.sides[role];
  guint64 total = 0, sound = 0;
  char rule[160];
  RsText text = RS_TEXT_ON (rule);

  if (!side->is_framed)
    return;
  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    total += piece->count;
    sound += piece->is_sound ? piece->count : 0;
  }
  g_string_append_printf (yaml, "# %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " %s keep this framing.\n",
                          sound, total, draft->lesson->is_one_line ? "messages" : rs_direction_name (role));
  rs_framing_add_checksum_rule (&side->framing, &text);
  if (side->framing.checksum)
    g_string_append_printf (yaml, "#   Their checksum is %s.\n", rule);
}

static void
add_line (const RsSettings *settings, GString *yaml)
{
  if (settings->baud || settings->line.data_bits)
    g_string_append (yaml, "line:\n");
  if (settings->baud)
    g_string_append_printf (yaml, "  baud: %u\n", settings->baud);
  if (settings->line.data_bits)
    g_string_append_printf (yaml, "  format: %s\n", rs_line_name (settings->line).text);
}

static char *
assemble (const Draft *draft)
{
  const RsOutline *outline = &draft->outline;
  GString *yaml =
      g_string_new ("# A draft by \"rsdump learn\". Rename the commands and describe their values, then run\n"
                    "# \"rsdump protocols --check\" on this file.\n#\n");

  add_evidence (draft, RS_ROLE_REQUEST, yaml);
  add_evidence (draft, RS_ROLE_REPLY, yaml);
  g_string_append_printf (yaml, "#\n# Unsure:\n%s\nrsdump: 1\nname: %s\ntitle: Learnt from a capture\n%s",
                          outline->doubts->str, draft->name, outline->is_text ? "encoding: text\n" : "");
  add_line (&draft->lesson->settings, yaml);
  if (outline->addresses.different)
    g_string_append_printf (yaml, "address: { usual: %u }\n", outline->addresses.winner);
  if (outline->fields->len)
    g_string_append_printf (yaml, "\nfields:\n%s", outline->fields->str);
  g_string_append_printf (yaml, "\nframes:\n%s", draft->frames->str);
  add_section ("\ncommands:\n", draft->commands, yaml);
  add_section ("\nexamples:\n", draft->examples, yaml);
  return g_string_free (yaml, FALSE);
}

/* NULL unless the draft loads and passes its check. */
static RsProtocols *
load (const Draft *draft)
{
  g_autofree char *yaml = assemble (draft);
  g_autoptr (RsProtocols) protocols =
      rs_protocols_load (&(RsProtocolSources){ .text = rs_bytes_of_string (yaml) }, NULL);
  g_auto (RsCheck) check = { 0 };

  if (!protocols)
    return NULL;
  rs_check_protocol (rs_protocols_find (protocols, draft->name, NULL), &check);
  return check.failures->len ? NULL : g_steal_pointer (&protocols);
}

static gboolean
holds (const Draft *draft)
{
  g_autoptr (RsProtocols) protocols = load (draft);

  return protocols != NULL;
}

/* Takes in as many of these entries as the check allows, by halves, and returns how many it does not. */
static guint
sift (const Draft *draft, RsDraftEntry *entries, guint count)
{
  for (guint i = 0; i < count; i++)
    entries[i].is_in = TRUE;
  if (!count || holds (draft))
    return 0;
  for (guint i = 0; i < count; i++)
    entries[i].is_in = FALSE;
  if (count == 1)
    return 1;

  guint failed = sift (draft, entries, count / 2);

  return failed + sift (draft, entries + count / 2, count - count / 2);
}

/* Adds the frame with the words that the draft reads it as, unless it finds fault with it. */
static gboolean
add_example (const Draft *draft, const RsProtocol *protocol, RsRole role, const RsFragment *piece,
             GString *yaml)
{
  if (!piece || piece->bytes.len > EXAMPLE_MAX)
    return FALSE;

  RsFrame frame = { protocol, role, RS_STATE_INTACT, piece->bytes,
                    piece->request ? piece->request->bytes : RS_BYTES_NONE };
  char words[RS_SUMMARY_MAX], quoted[RS_SUMMARY_MAX];
  RsText text = RS_TEXT_ON (words), escaped = RS_TEXT_ON (quoted);
  RsMeaning meaning;
  RsFindings findings;

  rs_findings_clear (&findings);
  rs_decode (&frame, &meaning, &text, &findings, NULL);
  if (findings.count || (frame.request.len && !rs_answers (protocol, frame.request, frame.bytes)))
    return FALSE;
  rs_text_add_escaped (&escaped, rs_bytes_of_string (words));
  g_string_append (yaml, "  - \"");
  rs_outline_add_bytes (&draft->outline, piece->bytes, yaml);
  g_string_append_printf (yaml, "\": \"%s\"\n", quoted);
  return TRUE;
}

static void
add_examples (Draft *draft, const RsProtocol *protocol)
{
  for (guint i = 0; i < draft->commands->len; i++) {
    const RsDraftEntry *command = entries_of (draft->commands) + i;
    RsDraftEntry entry = { g_string_new (NULL) };

    for (guint j = 0; j < RS_DRAFT_EXAMPLES && command->is_in; j += 2)
      if (add_example (draft, protocol, RS_ROLE_REQUEST, command->examples[j], entry.yaml) ||
          !draft->outline.knows_requests)
        add_example (draft, protocol, RS_ROLE_REPLY, command->examples[j + 1], entry.yaml);
    g_array_append_val (draft->examples, entry);
  }
}

static gboolean
has_bare_replies (const RsDirection *side)
{
  guint count = 0;

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    count += piece->is_read && !piece->code.len;
  return count > side->pieces->len / BARE_ONE_IN;
}

static void
write_frames (Draft *draft)
{
  RsOutline *outline = &draft->outline;
  const RsDirection *replies = &outline->sides[RS_ROLE_REPLY];
  const char *request = outline->templates[RS_ROLE_REQUEST]->str,
             *reply = outline->templates[RS_ROLE_REPLY]->str;
  g_autoptr (GString) fixed = g_string_new (NULL);

  rs_draft_fixed_replies (outline, fixed);
  if (!outline->knows_requests) {
    request = reply;
    rs_outline_doubt (outline, "No framed request was seen. \"request\" is a copy of \"reply\", and each "
                               "\"get\" is made up: do not send them.");
  } else if (draft->lesson->is_one_line) {
    reply = request;
    rs_outline_doubt (outline, "The capture tells no directions, so replies are listed as commands too.");
  } else if (!replies->is_framed && !fixed->len) {
    rs_outline_doubt (outline, replies->pieces->len ? "The replies show no framing, and are left out."
                                                    : "No reply was seen.");
  }

  const char *bare = has_bare_replies (replies) ? outline->bare_reply->str : "";

  if (outline->query->len)
    g_string_append_printf (draft->frames, "  get: \"%s\"\n  set: \"%s\"\n", outline->query->str, request);
  else
    g_string_append_printf (draft->frames, "  request: \"%s\"\n", request);
  if (*reply && *bare)
    g_string_append_printf (draft->frames, "  reply: [\"%s\", \"%s\"]\n", reply, bare);
  else if (*reply || *bare)
    g_string_append_printf (draft->frames, "  reply: \"%s%s\"\n", reply, bare);
  g_string_append (draft->frames, fixed->str);
}

static char *
write_draft (Draft *draft)
{
  RsOutline *outline = &draft->outline;

  outline->knows_requests = outline->sides[RS_ROLE_REQUEST].is_framed;
  outline->is_text =
      outline->sides[outline->knows_requests ? RS_ROLE_REQUEST : RS_ROLE_REPLY].framing.is_text;
  (outline->is_text ? rs_outline_text : rs_outline_binary) (outline);
  write_frames (draft);
  rs_draft_commands (outline, draft->commands);
  rs_outline_doubt (outline, "A request with a value is taken for a \"set\", though it may be a query.");
  if (!draft->lesson->settings.baud)
    rs_outline_doubt (outline, "The capture does not state its baud rate. Add it under \"line\".");
  if (draft->lesson->is_partial)
    rs_outline_doubt (outline, "The capture is long, so only a part was studied and counted.");

  guint failed = sift (draft, entries_of (draft->commands), draft->commands->len);

  if (failed)
    rs_outline_doubt (outline, "Commands that do not fit these frames are left out: %u of %u.", failed,
                      draft->commands->len);

  g_autoptr (RsProtocols) protocols = load (draft);

  if (!protocols)
    return NULL;
  add_examples (draft, rs_protocols_find (protocols, draft->name, NULL));
  /* A set of protocols takes megabytes, and each step of the sifting loads another. */
  g_clear_pointer (&protocols, rs_protocols_free);
  sift (draft, entries_of (draft->examples), draft->examples->len);
  return assemble (draft);
}

/* NULL if there is none. */
static const char *
reason_to_decline (const RsLesson *lesson, const RsDirection sides[2])
{
  const RsDirection *requests = &sides[RS_ROLE_REQUEST], *replies = &sides[RS_ROLE_REPLY];

  if (!lesson->bytes)
    return "the capture holds no bytes; " WHAT_TO_CAPTURE;
  if (lesson->misread_bytes * MISREAD_ONE_IN > lesson->bytes && !requests->framing.checksum &&
      !replies->framing.checksum)
    return "many bytes have framing or parity errors, so the baud rate or the line format is wrong; try "
           "\"rsdump diagnose\", and capture again with the right ones";
  if (requests->is_framed || replies->is_framed)
    return NULL;
  if (lesson->pairs->len < PAIRS_MIN && lesson->kept_bytes < BYTES_MIN)
    return "the capture has too few different messages to show a framing; " WHAT_TO_CAPTURE;
  return "the messages show no common markers, length field, checksum or terminator; check the baud rate "
         "with \"rsdump diagnose\", and " WHAT_TO_CAPTURE;
}

static void
clear_entry (gpointer entry)
{
  g_string_free (((RsDraftEntry *) entry)->yaml, TRUE);
}

static GArray *
new_entries (void)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (RsDraftEntry));

  g_array_set_clear_func (entries, clear_entry);
  return entries;
}

char *
rs_draft_write (const RsLesson *lesson, const char *name, const char **reason)
{
  g_autoptr (GArray) commands = new_entries (), examples = new_entries ();
  Draft draft = { lesson, .name = name, .commands = commands, .examples = examples };
  RsOutline *outline = &draft.outline;
  GString **strings[] = { &outline->templates[0], &outline->templates[1], &outline->query,
                          &outline->bare_reply,   &outline->fields,       &outline->doubts,
                          &draft.frames };

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    *strings[i] = g_string_new (NULL);
  rs_split_lesson (lesson, outline->sides);
  *reason = reason_to_decline (lesson, outline->sides);

  char *yaml = *reason ? NULL : write_draft (&draft);

  if (!yaml && !*reason)
    *reason = "the messages have a framing that learn cannot put into a description; if they are "
              "few, " WHAT_TO_CAPTURE;
  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    g_string_free (*strings[i], TRUE);

  rs_direction_clear (&outline->sides[RS_ROLE_REQUEST]);
  rs_direction_clear (&outline->sides[RS_ROLE_REPLY]);
  return yaml;
}
