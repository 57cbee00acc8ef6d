#include "capture/readers/tcp/conversation.h"

#include "capture/readers/choice.h"
#include "capture/telnet.h"

#include <string.h>

#define FIRST_FREE_PORT 1024

typedef struct {
  RsConversation conversation; /* first, as it is the key */
  RsSample sample;
  RsTelnetFilter telnet;
  gboolean saw_connect, is_web;
  char *name;
} Entry;

struct RsTcpSurvey {
  RsInput *input;
  const RsReadOptions *options;
  GHashTable *by_ends;
  GPtrArray *entries; /* in the order of their first packets */
};

static gboolean
is_between (const RsConversation *conversation, const RsEndpoint *client, const RsEndpoint *server)
{
  return server->port == conversation->server.port &&
         memcmp (server->address, conversation->server.address, sizeof server->address) == 0 &&
         memcmp (client->address, conversation->client.address, sizeof client->address) == 0;
}

RsDir
rs_conversation_dir (const RsConversation *conversation, const RsSegment *segment)
{
  return is_between (conversation, &segment->from, &segment->to)   ? RS_DIR_TX
         : is_between (conversation, &segment->to, &segment->from) ? RS_DIR_RX
                                                                   : RS_DIR_UNKNOWN;
}

static guint
hash_ends (gconstpointer key)
{
  const RsConversation *conversation = key;
  guint hash = conversation->server.port;

  for (gsize i = 0; i < sizeof conversation->server.address; i++)
    hash = (hash * 33 + conversation->server.address[i]) * 33 + conversation->client.address[i];
  return hash;
}

static gboolean
equal_ends (gconstpointer a, gconstpointer b)
{
  return is_between (a, &((const RsConversation *) b)->client, &((const RsConversation *) b)->server);
}

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  rs_sample_clear (&entry->sample);
  g_free (entry->name);
  g_free (entry);
}

static char *
describe_server (const RsConversation *conversation)
{
  g_autofree char *host = rs_endpoint_host (&conversation->server);

  return g_strdup_printf (strchr (host, ':') ? "[%s]:%u" : "%s:%u", host, conversation->server.port);
}

/* By HOST:PORT or PORT of the server, or by either HOST. */
static gboolean
is_named (const RsConversation *conversation, const char *wanted)
{
  g_autofree char *server = describe_server (conversation);
  g_autofree char *server_host = rs_endpoint_host (&conversation->server);
  g_autofree char *client_host = rs_endpoint_host (&conversation->client);
  const char *port = strrchr (server, ':');
  const char *const names[] = { server, server_host, client_host, port, port + 1, NULL };

  return g_strv_contains (names, wanted);
}

static gboolean
is_usual (const RsTcpSurvey *survey, guint port)
{
  const RsRecogniser *recogniser = &survey->options->recogniser;

  return recogniser->is_usual_port && recogniser->is_usual_port (port, recogniser->knowledge);
}

/* Where the capture began in the middle of a connection, the ports must tell. */
static gboolean
comes_from_client (const RsTcpSurvey *survey, const RsSegment *segment)
{
  if (segment->flags & RS_TCP_SYN)
    return !(segment->flags & RS_TCP_ACK);
  if (is_usual (survey, segment->to.port) != is_usual (survey, segment->from.port))
    return is_usual (survey, segment->to.port);
  return segment->to.port <= segment->from.port;
}

static Entry *
find_entry (const RsTcpSurvey *survey, const RsSegment *segment)
{
  Entry *entry = g_hash_table_lookup (survey->by_ends, &(RsConversation){ segment->from, segment->to });

  return entry ? entry
               : g_hash_table_lookup (survey->by_ends, &(RsConversation){ segment->to, segment->from });
}

static void
note_first_data (Entry *entry, RsDir dir, const guint8 *data, gsize len)
{
  static const char *const web_starts[] = { "GET /", "POST /", "HTTP/", "\x16\x03", "\x17\x03" };

  /* A serial server may be the one that connects, and then it is the server that speaks first. */
  entry->conversation.is_sure = entry->saw_connect && dir == RS_DIR_TX;
  for (gsize i = 0; i < G_N_ELEMENTS (web_starts); i++)
    entry->is_web |=
        len >= strlen (web_starts[i]) && memcmp (data, web_starts[i], strlen (web_starts[i])) == 0;
}

static gboolean
add_segment (RsTcpSurvey *survey, const RsSegment *segment, GError **error)
{
  const char *wanted = survey->options->conversation;
  Entry *entry = find_entry (survey, segment);

  if (!entry && (segment->len + segment->missing > 0 || segment->flags & RS_TCP_SYN)) {
    RsConversation ends = comes_from_client (survey, segment)
                              ? (RsConversation){ segment->from, segment->to }
                              : (RsConversation){ segment->to, segment->from };

    if (survey->entries->len >= RS_CONVERSATIONS_MAX && wanted && !is_named (&ends, wanted))
      return TRUE;
    if (survey->entries->len >= RS_CONVERSATIONS_MAX * (wanted ? 2U : 1U))
      return rs_input_fail (
          survey->input, error,
          "more than the limit of %d TCP conversations; name one with --conversation HOST:PORT",
          RS_CONVERSATIONS_MAX);
    entry = g_new0 (Entry, 1);
    entry->conversation = ends;
    entry->conversation.client.port = 0;
    g_ptr_array_add (survey->entries, entry);
    g_hash_table_add (survey->by_ends, entry);
  }
  if (!entry)
    return TRUE;
  entry->saw_connect |= segment->flags & RS_TCP_SYN;
  if (segment->flags & RS_TCP_SYN)
    entry->telnet = (RsTelnetFilter){ 0 };

  RsDir dir = rs_conversation_dir (&entry->conversation, segment);
  gboolean is_young = entry->sample.bytes < 64;
  g_autofree guint8 *data = g_malloc (segment->len + 1);
  gsize len = segment->len ? rs_telnet_strip (&entry->telnet, dir, segment->data, segment->len, data) : 0;

  if (entry->sample.bytes == 0 && len > 0)
    note_first_data (entry, dir, data, len);
  rs_sample_add (&entry->sample, survey->options, dir, data, len);
  entry->sample.bytes += segment->missing;
  if (len > 0 &&
      (is_usual (survey, entry->conversation.server.port) ||
       (is_young ? rs_sample_rank (&entry->sample, survey->options) : entry->sample.rank) == RS_RANK_KNOWN))
    rs_input_seen_enough (survey->input);
  return TRUE;
}

static RsRank
rank (const RsTcpSurvey *survey, const Entry *entry)
{
  RsRank by_content = rs_sample_rank (&entry->sample, survey->options);
  guint port = entry->conversation.server.port;

  if (entry->is_web)
    return RS_RANK_NONE;
  return MAX (by_content, is_usual (survey, port)   ? RS_RANK_LIKELY
                          : port >= FIRST_FREE_PORT ? RS_RANK_POSSIBLE
                                                    : RS_RANK_NONE);
}

void
rs_tcp_survey_list (RsTcpSurvey *survey, GArray *candidates)
{
  const char *wanted = survey->options->conversation;

  for (guint i = 0; i < survey->entries->len; i++) {
    Entry *entry = survey->entries->pdata[i];

    if (entry->sample.bytes == 0)
      continue;

    g_autofree char *client = rs_endpoint_host (&entry->conversation.client);
    g_autofree char *server = describe_server (&entry->conversation);

    entry->name = g_strdup_printf ("%s to %s", client, server);

    RsCandidate candidate = { entry->name, rank (survey, entry),
                              wanted && is_named (&entry->conversation, wanted), entry };

    g_array_append_val (candidates, candidate);
  }
}

gboolean
rs_tcp_survey_add (RsTcpSurvey *survey, const RsPacket *packet, GError **error)
{
  RsSegment segment;

  return !rs_segment_parse (packet, &segment) || add_segment (survey, &segment, error);
}

RsTcpSurvey *
rs_tcp_survey_new (RsInput *input)
{
  RsTcpSurvey *survey = g_new (RsTcpSurvey, 1);

  *survey = (RsTcpSurvey){ input, rs_input_options (input), g_hash_table_new (hash_ends, equal_ends),
                           g_ptr_array_new_with_free_func (entry_free) };
  return survey;
}

void
rs_tcp_survey_free (RsTcpSurvey *survey)
{
  g_hash_table_unref (survey->by_ends);
  g_ptr_array_unref (survey->entries);
  g_free (survey);
}
