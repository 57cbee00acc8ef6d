/* What the Send panel gives its connection to do: a command, a repeat, a script or a replay. */
#include "gui/send/send-panel-private.h"

#include "dissectors/words.h"
#include "gui/dialogs/question.h"
#include "gui/model/live/tape-maker.h"
#include "gui/widgets/compat.h"
#include "inject/effect.h"
#include "inject/script-file.h"

static void
complain (RsSendPanel *self, const char *text)
{
  rs_composer_tell (self->composer, text, RS_SEVERITY_ERROR);
}

/* Returns the number of its job, or 0. */
static guint
send_now (RsSendPanel *self, RsConnection *connection, RsOutgoing *outgoing)
{
  g_autoptr (GError) error = NULL;
  RsJob job = { .script = rs_outgoing_script (outgoing, &error) };

  if (!job.script) {
    complain (self, error->message);
    return 0;
  }
  job.number = rs_send_history_add (self->history, outgoing->title, outgoing);
  rs_connection_add_job (connection, job);
  return job.number;
}

/* Bytes with a fault were typed or picked on purpose, but a value out of range may be a slip. */
static void
confirm (RsSendPanel *self, RsOutgoing *outgoing, RsAnswerFunc func)
{
  GtkWidget *asker = GTK_WIDGET (self);

  if (!outgoing || !rs_send_panel_connect (self))
    return;
  rs_outgoing_ref (outgoing);
  g_clear_pointer (&self->unconfirmed, rs_outgoing_unref);
  self->unconfirmed = outgoing;
  if (rs_effect_of (outgoing->protocols, outgoing->protocol, rs_outgoing_bytes (outgoing)) ==
      RS_EFFECT_RESETS)
    rs_question_ask (asker, "Reset the display?",
                     "This command wipes the display's settings, and that cannot be undone.", "_Reset", NULL,
                     func);
  else if (outgoing->words && outgoing->severity > RS_SEVERITY_NOTE)
    rs_question_ask (asker, "Send what the protocol forbids?", outgoing->title, "_Send Anyway", NULL, func);
  else
    func (asker, FALSE);
}

static void
send_confirmed (GtkWidget *asker, gboolean took_risk)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);
  g_autoptr (RsOutgoing) outgoing = g_steal_pointer (&self->unconfirmed);

  if (outgoing && rs_send_panel_connection (self))
    send_now (self, rs_send_panel_connection (self), outgoing);
}

void
rs_send_panel_send (RsSendPanel *self, RsOutgoing *outgoing)
{
  confirm (self, outgoing, send_confirmed);
}

static void
stop_repeat (RsSendPanel *self)
{
  g_clear_handle_id (&self->repeat_timer, g_source_remove);
  g_clear_pointer (&self->repeated, rs_outgoing_unref);
  self->repeat_number = 0;
}

/* A turn is left out while the last is unanswered, so that commands do not pile up. */
static gboolean
on_repeat (gpointer user_data)
{
  RsSendPanel *self = user_data;

  if (!self->repeat_number && rs_send_panel_connection (self))
    self->repeat_number = send_now (self, rs_send_panel_connection (self), self->repeated);
  return G_SOURCE_CONTINUE;
}

static void
repeat_confirmed (GtkWidget *asker, gboolean took_risk)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);

  self->repeated = g_steal_pointer (&self->unconfirmed);
  if (!self->repeated)
    return;
  self->repeat_timer = g_timeout_add (rs_job_bar_interval_ms (self->jobs), on_repeat, self);
  rs_job_bar_show_repeat (self->jobs, self->repeated->title);
  on_repeat (self);
}

void
rs_send_panel_toggle_repeat (RsSendPanel *self)
{
  if (self->repeated) {
    stop_repeat (self);
    rs_job_bar_show_repeat (self->jobs, NULL);
  } else if (!rs_job_bar_interval_ms (self->jobs)) {
    complain (self, "Enter the time between repeats: 0.1 to 3600 seconds.");
  } else if (!rs_composer_outgoing (self->composer)) {
    complain (self, "Choose the command to repeat first.");
  } else {
    confirm (self, rs_composer_outgoing (self->composer), repeat_confirmed);
  }
}

static void
drop_long_job (RsSendPanel *self)
{
  g_cancellable_cancel (self->preparing);
  g_clear_object (&self->preparing);
  g_clear_pointer (&self->long_job.script, rs_script_free);
  g_clear_pointer (&self->long_job.tape, rs_tape_free);
  g_clear_pointer (&self->long_title, g_free);
  self->long_job.number = 0;
}

static void
start_long_job (GtkWidget *asker, gboolean took_risk)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);
  RsConnection *connection = rs_send_panel_connection (self);

  if (!connection || !self->long_title)
    return;
  self->is_script = self->long_job.script != NULL;
  self->long_job.number = rs_send_history_add (self->history, self->long_title, NULL);
  self->long_job.speed = rs_job_bar_speed (self->jobs);
  rs_job_bar_show_progress (self->jobs, "Starting…", 0);
  rs_connection_add_job (connection, self->long_job);
  self->long_job = (RsJob){ self->long_job.number };
}

static gboolean
may_start_long_job (RsSendPanel *self)
{
  if (self->preparing || self->long_job.number) {
    complain (self, "A replay or a script is under way. Wait for it, or cancel it.");
    return FALSE;
  }
  drop_long_job (self);
  return rs_send_panel_connect (self) != NULL;
}

static void
offer_tape (RsSendPanel *self, RsTape *tape)
{
  g_autofree char *left_out = rs_tape_describe_left_out (tape);
  g_autofree char *risk = g_strdup_printf (
      "Frame #%" G_GUINT64_FORMAT " wipes the display's settings, and that cannot be undone.", tape->reset_n);
  guint count = tape->entries->len;

  self->long_job.tape = tape;
  self->long_title = g_strdup_printf ("Replay of %u frame%s%s%s", count, count == 1 ? "" : "s",
                                      left_out ? "; " : "", left_out ? left_out : "");
  if (tape->reset_n)
    rs_question_ask (GTK_WIDGET (self), "Replay a reset?", risk, "_Replay", NULL, start_long_job);
  else
    start_long_job (GTK_WIDGET (self), FALSE);
}

static void
on_tape_made (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  RsTape *tape = rs_make_tape_finish (result, &error);

  /* Then the panel may be gone. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  RsSendPanel *self = user_data;

  g_clear_object (&self->preparing);
  rs_job_bar_show_progress (self->jobs, NULL, 0);
  if (tape)
    offer_tape (self, tape);
  else
    complain (self, error->message);
}

void
rs_send_panel_replay (RsSendPanel *self, GArray *numbers)
{
  if (!may_start_long_job (self))
    return;
  self->preparing = g_cancellable_new ();
  rs_job_bar_show_progress (self->jobs, "Preparing…", 0);
  rs_make_tape_async (rs_rows_store (rs_document_rows (self->document)), numbers, self->preparing,
                      on_tape_made, self);
}

static void
add_mistake (const GError *mistake, gpointer lines)
{
  g_string_append_printf (lines, "%s\n", mistake->message);
}

/* NULL if it has mistakes, which `lines` then tells. */
static RsScript *
read_script (RsSendPanel *self, const char *path, const char *name, gboolean force, GString *lines)
{
  g_autoptr (RsScript) script = rs_script_new (rs_document_protocols (self->document),
                                               rs_composer_protocol (self->composer), RS_NO_ADDRESS, force);
  g_autoptr (GError) error = NULL;

  if (rs_composer_address (self->composer, &script->address, &error) &&
      rs_script_read (script, path, name, add_mistake, lines, &error))
    return g_steal_pointer (&script);
  if (force)
    g_string_append (lines, error->message);
  return NULL;
}

static void
on_script_chosen (GtkWidget *asker, const char *path)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);

  if (!path || !may_start_long_job (self))
    return;

  g_autofree char *base = g_path_get_basename (path), *name = rs_text_shown (base);
  g_autoptr (GString) risks = g_string_new (NULL), mistakes = g_string_new (NULL);
  RsScript *safe = read_script (self, path, name, FALSE, risks);

  self->long_job.script = safe ? safe : read_script (self, path, name, TRUE, mistakes);
  self->long_title = g_strconcat ("Script ", name, NULL);
  if (safe)
    start_long_job (asker, FALSE);
  else if (self->long_job.script)
    rs_question_ask (asker, "Run this script?", g_strchomp (risks->str), "_Run Anyway", NULL, start_long_job);
  else
    rs_send_history_answer (self->history, rs_send_history_add (self->history, self->long_title, NULL),
                            mistakes->str, FALSE, FALSE);
}

void
rs_send_panel_choose_script (RsSendPanel *self)
{
  if (may_start_long_job (self))
    rs_choose_file (GTK_WIDGET (self), "Run a Script", NULL, on_script_chosen);
}

void
rs_send_panel_cancel (RsSendPanel *self)
{
  if (self->long_job.number && rs_send_panel_connection (self)) {
    rs_connection_cancel_job (rs_send_panel_connection (self), self->long_job.number);
    return;
  }
  drop_long_job (self);
  rs_job_bar_show_progress (self->jobs, NULL, 0);
}

void
rs_send_panel_take_job_news (RsSendPanel *self, const RsNews *news, gboolean is_captured)
{
  gboolean is_long = news->job == self->long_job.number;

  if (news->kind == RS_NEWS_PROGRESS && is_long)
    rs_job_bar_show_progress (self->jobs, news->text, (double) news->part / news->whole);
  if (news->kind != RS_NEWS_DONE)
    return;
  /* A replay names the frames that it was made from. Other jobs name those of their connection. */
  rs_send_history_answer (self->history, news->job,
                          is_long && self->is_script && news->well ? "every step went well" : news->text,
                          news->well, is_captured || (is_long && !self->is_script));
  if (news->job == self->repeat_number)
    self->repeat_number = 0;
  if (is_long) {
    drop_long_job (self);
    rs_job_bar_show_progress (self->jobs, NULL, 0);
  }
}

void
rs_send_panel_forget_jobs (RsSendPanel *self)
{
  stop_repeat (self);
  drop_long_job (self);
  g_clear_pointer (&self->unconfirmed, rs_outgoing_unref);
}
