/* Finds the replies that carry no code and no value: acknowledgements and refusals. */
#include "analysis/learn/commands.h"

#define FIXED_MAX 8
#define FIXED_SIZE_MAX 24

typedef enum { MEANS_UNKNOWN, MEANS_ACK, MEANS_REFUSAL } Meaning;

typedef struct {
  const RsFragment *first;
  guint64 count;
} Reply;

static Meaning
meaning_of (const RsFragment *piece)
{
  static const char *const acks[] = { "ok", "ack", "done", NULL };
  static const char *const refusals[] = { "err", "error", "nak", "nack", "ng", "fail", NULL };
  char word[FIXED_SIZE_MAX + 1] = "";
  RsBytes said = piece->is_read ? piece->data : piece->bytes;

  if (said.len == 1 && (said.data[0] == RS_ACK || said.data[0] == RS_NAK))
    return said.data[0] == RS_ACK ? MEANS_ACK : MEANS_REFUSAL;
  for (gsize i = 0, len = 0; i < said.len; i++)
    if (g_ascii_isalpha (said.data[i]))
      word[len++] = g_ascii_tolower ((char) said.data[i]);
  return g_strv_contains (acks, word)       ? MEANS_ACK
         : g_strv_contains (refusals, word) ? MEANS_REFUSAL
                                            : MEANS_UNKNOWN;
}

static gboolean
may_be_fixed (const RsOutline *outline, const RsFragment *piece)
{
  const RsDirection *side = &outline->sides[RS_ROLE_REPLY];

  return piece->bytes.len <= FIXED_SIZE_MAX && (!piece->is_read || (outline->is_text && !piece->code.len)) &&
         (!side->is_framed || rs_framing_check (&side->framing, piece->bytes, NULL) != RS_BREAKS_CHECKSUM);
}

static guint
hash_piece (gconstpointer piece)
{
  return rs_bytes_hash (((const RsFragment *) piece)->bytes);
}

static gboolean
pieces_equal (gconstpointer a, gconstpointer b)
{
  return rs_bytes_equal (((const RsFragment *) a)->bytes, ((const RsFragment *) b)->bytes);
}

static gboolean
is_fixed (const Reply *reply, guint64 replies)
{
  if (meaning_of (reply->first) != MEANS_UNKNOWN)
    return TRUE;
  /* Text such as "ON" or "1" is a value, whatever it answers. */
  for (gsize i = 0; reply->first->is_read && i < reply->first->data.len; i++)
    if (g_ascii_isalnum (reply->first->data.data[i]))
      return FALSE;
  return reply->count > 1 && reply->count * RS_STRAY_ONE_IN >= replies;
}

static int
compare_counts (gconstpointer a, gconstpointer b)
{
  const Reply *first = a, *second = b;

  if (first->count != second->count)
    return first->count > second->count ? -1 : 1;
  return first->first < second->first ? -1 : 1;
}

static void
add_reply (RsOutline *outline, const RsFragment *piece, guint counts[2], GString *yaml)
{
  const RsDirection *side = &outline->sides[RS_ROLE_REPLY];
  Meaning meaning = meaning_of (piece);
  gboolean is_refusal = meaning == MEANS_REFUSAL;
  guint number = ++counts[is_refusal];

  g_string_append_printf (yaml, "  %s", is_refusal ? "nack" : "ack");
  if (number > 1)
    g_string_append_printf (yaml, " %u", number);
  g_string_append (yaml, number > 1 && !is_refusal ? ": { is: ack, frame: \"" : ": \"");
  rs_outline_add_bytes (outline, piece->bytes, yaml);
  g_string_append (yaml, number > 1 && !is_refusal ? "\" }\n" : "\"\n");
  if (meaning == MEANS_UNKNOWN)
    rs_outline_doubt (outline,
                      "A reply that is always the same is taken for an \"ack\". It may be a refusal.");
  for (RsFragment *other = rs_direction_first (side); other < rs_direction_end (side); other++)
    other->is_read &= !pieces_equal (other, piece);
}

void
rs_draft_fixed_replies (RsOutline *outline, GString *yaml)
{
  const RsDirection *side = &outline->sides[RS_ROLE_REPLY];
  g_autoptr (GHashTable) replies = g_hash_table_new_full (hash_piece, pieces_equal, NULL, g_free);
  guint64 total = 0;
  guint counts[2] = { 0 }; /* of acknowledgements and of refusals */

  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    total += piece->count;
    if (!may_be_fixed (outline, piece))
      continue;

    Reply *reply = g_hash_table_lookup (replies, piece);

    if (!reply) {
      reply = g_memdup2 (&(Reply){ piece }, sizeof (Reply));
      g_hash_table_insert (replies, piece, reply);
    }
    reply->count += piece->count;
  }

  g_autoptr (GList) sorted = g_list_sort (g_hash_table_get_values (replies), compare_counts);

  for (const GList *link = sorted; link && counts[0] + counts[1] < FIXED_MAX; link = link->next)
    if (is_fixed (link->data, total))
      add_reply (outline, ((const Reply *) link->data)->first, counts, yaml);
}
