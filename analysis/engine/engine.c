#include "analysis/engine/engine.h"

#include "analysis/engine/sequencer.h"
#include "analysis/engine/survey.h"

/* USB adapters deliver up to 32 characters at a time, tens of milliseconds apart. */
#define SILENCE_NS (100 * RS_NS_PER_MS)
/* With no length to go by, a message ends once an adapter can no longer be holding more of it. */
#define PAUSE_NS (20 * RS_NS_PER_MS)
#define SILENCE_CHARS 32
#define ASSUMED_BAUD 9600

struct RsEngine {
  RsEngineOptions options;
  gpointer user_data;
  RsSettings settings;
  gboolean started, said_missing, said_replies;
  gboolean awaits_reply; /* with no_reply: there has been data since the last verdict */
  RsSurvey *survey;
  RsEngine *trial;    /* reads ahead for the survey */
  gboolean backwards; /* the source's guess of the directions was wrong */
  RsSequencer sequencer;
};

/* A capture may have been taken with a description that is not here. */
static const RsProtocol *
find_expected (RsEngine *engine)
{
  const char *name = engine->settings.protocol;
  const RsProtocol *protocol = name[0] ? rs_protocols_find (engine->options.protocols, name, NULL) : NULL;

  if (!name[0] || protocol || !engine->options.notice || engine->said_missing)
    return protocol;

  g_autofree char *message = g_strdup_printf (
      "this capture was taken with the protocol \"%s\", whose description is not here, so its bytes are "
      "shown without it; name the file with -p, or put it into rsdump/protocols in your configuration folder",
      name);

  engine->said_missing = TRUE;
  engine->options.notice (message, engine->user_data);
  return NULL;
}

static void
use_settings (RsEngine *engine, const RsSettings *given)
{
  const RsEngineOptions *options = &engine->options;
  RsSettings *settings = &engine->settings;
  RsConversation *conversation = &engine->sequencer.conversation;

  *settings = *given;
  if (options->protocol)
    g_strlcpy (settings->protocol, options->protocol->name, sizeof settings->protocol);
  if (options->baud)
    settings->baud = options->baud;
  if (options->line.data_bits)
    settings->line = options->line;
  if (options->timeout_ms)
    settings->timeout_ms = options->timeout_ms;
  if (options->has_tolerance) {
    settings->has_tolerance = TRUE;
    settings->tolerance_ms = options->tolerance_ms;
  }
  if (options->swap && (settings->sides == RS_SIDES_TX || settings->sides == RS_SIDES_RX))
    settings->sides = settings->sides == RS_SIDES_TX ? RS_SIDES_RX : RS_SIDES_TX;
  if (options->no_reply)
    settings->sides = RS_SIDES_BOTH;

  RsSettings assumed = *settings;

  assumed.baud = settings->baud ? settings->baud : ASSUMED_BAUD;
  engine->sequencer.silence_ns = SILENCE_NS + SILENCE_CHARS * rs_settings_char_ns (&assumed);
  for (RsDir dir = RS_DIR_TX; dir < RS_N_LANES; dir++)
    engine->sequencer.lanes[dir].pause_ns = PAUSE_NS + SILENCE_CHARS * rs_settings_char_ns (&assumed);
  conversation->expected = find_expected (engine);
  conversation->timeout_ns = rs_timeout_ns (settings, conversation->current);
  conversation->tolerance_ns = rs_tolerance_ns (settings);
}

RsEngine *
rs_engine_new (const RsEngineOptions *options, RsRecordFunc func, gpointer user_data)
{
  RsEngine *engine = g_new0 (RsEngine, 1);
  RsConversation *conversation = &engine->sequencer.conversation;

  engine->options = *options;
  if (!options->protocols)
    engine->options.protocols = options->protocol->set;
  engine->user_data = user_data;
  rs_sequencer_init (&engine->sequencer);
  conversation->settings = &engine->settings;
  conversation->protocols = engine->options.protocols;
  conversation->roles_fixed = options->roles_fixed;
  conversation->frames_only = options->frames_only;
  conversation->func = func;
  conversation->user_data = user_data;
  use_settings (engine, &(RsSettings){ 0 });
  return engine;
}

static void
discard (const RsChunk *chunk, gpointer user_data)
{
}

void
rs_engine_free (RsEngine *engine)
{
  if (engine->survey) {
    rs_survey_finish (engine->survey, discard, NULL);
    rs_engine_free (engine->trial);
  }
  rs_sequencer_clear (&engine->sequencer);
  g_free (engine);
}

static void
save (const RsEngine *engine, const RsChunk *chunk)
{
  if (engine->options.save)
    engine->options.save (chunk, engine->user_data);
}

static void
save_settings (const RsEngine *engine, gint64 time_ns)
{
  save (engine, &(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, time_ns, .settings = &engine->settings });
}

static void
change_settings (RsEngine *engine, const RsChunk *chunk)
{
  const RsSettings *before = &engine->settings, *given = chunk->settings;
  gboolean new_baud = !engine->options.baud && given->baud != before->baud;

  /* The files of a ring repeat their settings, and a frame may well straddle two of them. */
  if (new_baud || given->times != before->times)
    rs_sequencer_drain (&engine->sequencer, RS_BREAK_END);
  if (given->times != before->times)
    rs_conversation_forget (&engine->sequencer.conversation);
  use_settings (engine, given);
  save_settings (engine, chunk->time_ns);
}

static void
give_up (RsEngine *engine)
{
  rs_sequencer_drain (&engine->sequencer, RS_BREAK_SILENCE);
  rs_conversation_give_up (&engine->sequencer.conversation, engine->sequencer.now_ns);
}

/* What --no-reply states is saved with the capture, so that it reads back alike. */
static void
end_unanswered (RsEngine *engine)
{
  if (!engine->options.no_reply || !engine->awaits_reply)
    return;
  engine->awaits_reply = FALSE;
  save (engine, &(RsChunk){ RS_CHUNK_NO_REPLY, RS_DIR_UNKNOWN, engine->sequencer.now_ns });
  give_up (engine);
}

static void
apply_no_reply (RsEngine *engine, RsChunk *chunk)
{
  if (chunk->kind == RS_CHUNK_END)
    end_unanswered (engine);
  if (chunk->kind != RS_CHUNK_DATA)
    return;
  if (chunk->dir == RS_DIR_UNKNOWN)
    chunk->dir = RS_DIR_TX;
  engine->awaits_reply = TRUE;
  if (chunk->dir == RS_DIR_RX && !engine->said_replies && engine->options.notice)
    engine->options.notice ("--no-reply was given, but there are bytes from the display; they count as they "
                            "stand",
                            engine->user_data);
  engine->said_replies |= chunk->dir == RS_DIR_RX;
}

static void
take (const RsChunk *given, gpointer user_data)
{
  RsEngine *engine = user_data;
  RsSequencer *sequencer = &engine->sequencer;
  RsChunk chunk = *given;

  if (G_UNLIKELY (!engine->started)) {
    engine->started = TRUE;
    sequencer->now_ns = chunk.time_ns;
    if (chunk.kind != RS_CHUNK_SETTINGS)
      save_settings (engine, chunk.time_ns);
  }
  if (engine->options.swap != engine->backwards)
    chunk.dir = rs_dir_opposite (chunk.dir);
  if (G_UNLIKELY (engine->options.no_reply))
    apply_no_reply (engine, &chunk);
  if (chunk.kind != RS_CHUNK_SETTINGS && chunk.kind != RS_CHUNK_TICK)
    save (engine, &chunk);

  if (G_LIKELY (chunk.kind == RS_CHUNK_DATA)) {
    rs_sequencer_add (sequencer, &chunk);
    return;
  }
  rs_sequencer_advance (sequencer, chunk.time_ns);
  if (chunk.kind == RS_CHUNK_SETTINGS) {
    change_settings (engine, &chunk);
  } else if (chunk.kind == RS_CHUNK_LOST) {
    rs_sequencer_end_turn (sequencer, rs_dir_opposite (chunk.dir));
    rs_lane_break (&sequencer->lanes[chunk.dir], RS_BREAK_END);
    rs_sequencer_advance (sequencer, chunk.time_ns);
    rs_conversation_lose (&sequencer->conversation, &chunk);
  } else if (chunk.kind == RS_CHUNK_NO_REPLY) {
    give_up (engine);
  } else if (chunk.kind == RS_CHUNK_END) {
    /* Whatever follows is another capture, and nobody was listening in between. */
    rs_sequencer_drain (sequencer, RS_BREAK_END);
    rs_conversation_forget (&sequencer->conversation);
  }
}

static void
start_survey (RsEngine *engine, const RsChunk *settings)
{
  RsSettings certain = *settings->settings;

  certain.guessed_dirs = FALSE;
  certain.sides = RS_SIDES_BOTH;
  engine->survey = rs_survey_new (settings);
  engine->trial = rs_engine_new (&(RsEngineOptions){ engine->options.protocol, engine->options.protocols },
                                 rs_survey_watch, engine->survey);
  take (&(RsChunk){ RS_CHUNK_SETTINGS, .time_ns = settings->time_ns, .settings = &certain }, engine->trial);
}

static void
end_survey (RsEngine *engine)
{
  if (!engine->survey)
    return;
  rs_engine_finish (engine->trial);
  rs_engine_free (engine->trial);
  engine->backwards = rs_survey_finish (g_steal_pointer (&engine->survey), take, engine);
}

void
rs_engine_feed (RsEngine *engine, const RsChunk *chunk)
{
  if (G_UNLIKELY (engine->survey)) {
    if (chunk->kind == RS_CHUNK_DATA)
      take (chunk, engine->trial);
    if (chunk->kind != RS_CHUNK_DATA || rs_survey_add (engine->survey, chunk))
      end_survey (engine);
    if (chunk->kind == RS_CHUNK_DATA)
      return;
  }
  if (chunk->kind == RS_CHUNK_SETTINGS) {
    engine->backwards = FALSE;
    if (rs_survey_is_needed (chunk->settings)) {
      start_survey (engine, chunk);
      return;
    }
  }
  take (chunk, engine);
}

void
rs_engine_end_turn (RsEngine *engine, RsDir dir)
{
  rs_sequencer_end_turn (&engine->sequencer, dir);
}

void
rs_engine_finish (RsEngine *engine)
{
  end_survey (engine);
  end_unanswered (engine);
  rs_sequencer_drain (&engine->sequencer,
                      rs_conversation_is_timed (&engine->sequencer.conversation) && !engine->settings.messages
                          ? RS_BREAK_END
                          : RS_BREAK_SILENCE);
}

gint64
rs_engine_deadline (const RsEngine *engine)
{
  return rs_sequencer_deadline (&engine->sequencer);
}

const RsSettings *
rs_engine_settings (const RsEngine *engine)
{
  return &engine->settings;
}
