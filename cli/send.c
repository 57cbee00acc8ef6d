/* rsdump send: a command, bytes or a script to a display, or a prompt. */
#include "cli/live.h"
#include "cli/password.h"
#include "cli/source.h"
#include "dissectors/words.h"
#include "inject/ports.h"
#include "inject/script-file.h"

#include <glib-unix.h>
#include <stdio.h>

#define RETRIES_MAX 1000

typedef struct {
  CliOptions *options;
  gboolean force;
  const char *script_name; /* NULL for a single command */
  RsScript *script;        /* until the sender takes it; NULL for the prompt */
  CliLive *live;
  gboolean prompts;
  int address;
  guint input_watch;
  CliPassword *asking;
  gboolean is_done, all_well;
} Send;

static void prompt (Send *send);

static RsJobs *
jobs_of (const Send *send)
{
  return rs_pipeline_jobs (cli_live_pipeline (send->live));
}

static void
complain (const GError *mistake, gpointer user_data)
{
  cli_say ("%s%s", mistake->message,
           g_error_matches (mistake, RS_WORDS_ERROR, RS_WORDS_ERROR_FORBIDDEN) ? " (--force sends it anyway)"
                                                                               : "");
}

/* A terminal gives one line a read. */
static gboolean
on_input (int fd, GIOCondition condition, gpointer user_data)
{
  Send *send = user_data;
  g_autoptr (RsScript) script =
      rs_script_new (send->options->protocols, send->options->engine.protocol, send->address, send->force);
  g_autoptr (GError) error = NULL;
  char line[RS_SCRIPT_LINE_MAX + 1] = "";
  gssize count = read (fd, line, sizeof line - 1);

  send->input_watch = 0;
  g_strstrip (line);
  if (count <= 0 || g_str_equal (line, "quit") || g_str_equal (line, "exit")) {
    fputs (count <= 0 ? "\n" : "", stderr);
    cli_live_quit (send->live, NULL);
  } else if (g_str_equal (line, "help") || g_str_equal (line, "?")) {
    cli_say (
        "type get NAME, set NAME VALUE, hex BYTES, address N or quit; \"rsdump commands\" lists the names");
    prompt (send);
  } else if (!rs_script_add_line (script, line, &error)) {
    complain (error, NULL);
    prompt (send);
  } else {
    send->address = script->address;
    rs_jobs_add (jobs_of (send), (RsJob){ .script = g_steal_pointer (&script) });
  }
  return G_SOURCE_REMOVE;
}

static void
prompt (Send *send)
{
  const RsProtocol *protocol = send->options->engine.protocol;

  if (protocol && protocol->address.exists &&
      (send->address != RS_NO_ADDRESS || !protocol->address.is_optional))
    fprintf (stderr, "%s %d> ", protocol->name,
             send->address == RS_NO_ADDRESS ? rs_protocol_default_address (protocol) : send->address);
  else
    fprintf (stderr, "%s> ", protocol ? protocol->name : "rsdump");
  send->input_watch = g_unix_fd_add (STDIN_FILENO, G_IO_IN | G_IO_HUP, on_input, send);
}

static void
on_problem (guint line, const char *message, gpointer user_data)
{
  const Send *send = user_data;

  if (send->script_name)
    cli_say ("%s:%u: %s", send->script_name, line, message);
  else if (!send->prompts)
    cli_say ("%s", message);
}

static void
on_done (RsJobResult *given, gpointer user_data)
{
  g_autoptr (RsJobResult) result = given;
  Send *send = user_data;

  if (result->was_cancelled)
    return;
  if (send->prompts && !result->error) {
    prompt (send);
    return;
  }
  send->is_done = TRUE;
  send->all_well = result->all_well;
  cli_live_quit (send->live, result->error);
}

static void
on_password (const char *password, gpointer user_data)
{
  Send *send = user_data;

  if (password)
    rs_sender_set_password (rs_jobs_sender (jobs_of (send)), password);
  else
    cli_live_quit (send->live, NULL);
  g_clear_pointer (&send->asking, cli_password_free);
}

static gboolean
ask_password (gpointer user_data)
{
  Send *send = user_data;

  if (!send->asking)
    send->asking = cli_password_ask (on_password, send);
  return send->asking != NULL;
}

static void
on_ready (CliLive *live, gpointer user_data)
{
  Send *send = user_data;

  send->live = live;

  if (send->prompts) {
    cli_say ("type a command such as \"get power\", \"help\", or \"quit\"");
    prompt (send);
  } else {
    rs_jobs_add (jobs_of (send), (RsJob){ .script = g_steal_pointer (&send->script) });
  }
}

static CliExit
on_end (gpointer user_data)
{
  Send *send = user_data;

  g_clear_handle_id (&send->input_watch, g_source_remove);
  g_clear_pointer (&send->asking, cli_password_free);
  if (!send->is_done && !send->prompts)
    cli_say ("stopped before all was sent and answered");
  return send->prompts || send->all_well ? CLI_EXIT_OK : CLI_EXIT_FAULT;
}

/* With --hex, the arguments are more bytes, so that `--hex 04 01 19 1C` needs no quotes. */
static gboolean
add_command (RsScript *script, const char *hex, char **arguments)
{
  g_autofree char *words = g_strjoinv (" ", arguments);
  g_autofree char *text = hex ? g_strjoin (" ", hex, words, NULL) : NULL;
  g_autoptr (GError) error = NULL;

  if (!hex)
    rs_script_add_words (script, words, &error);
  else
    rs_script_add_hex (script, text, &error);
  if (error)
    complain (error, NULL);
  return !error;
}

static gboolean
prepare (Send *send, const char *hex, const char *script_path)
{
  CliOptions *options = send->options;
  gboolean has_command = hex || options->arguments[0];
  g_autoptr (GError) error = NULL;

  if (!options->engine.protocol)
    options->engine.protocol = rs_any_port_protocol (options->protocols, options->port, &error);
  if (error)
    return !cli_fail ("%s", error->message);

  send->address = options->address;
  send->prompts = !has_command && !script_path;
  if (has_command && script_path)
    return !cli_fail ("give a command or --script, not both");
  if (send->prompts)
    return isatty (STDIN_FILENO) ||
           !cli_fail ("say what to send: a command such as \"get power\", --hex BYTES, or --script FILE");
  send->script = rs_script_new (options->protocols, options->engine.protocol, options->address, send->force);
  if (has_command)
    return add_command (send->script, hex, options->arguments);
  send->script_name = g_str_equal (script_path, "-") ? "standard input" : script_path;
  if (cli_source_is_overwritten (&(CliOptions){ .arguments = (char *[]){ (char *) script_path, NULL } }, "-w",
                                 options->write_path))
    return FALSE;
  return rs_script_read (send->script, script_path, send->script_name, complain, NULL, &error) ||
         !cli_fail ("%s", error->message);
}

static CliExit
send_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };
  g_autofree char *hex = NULL, *script_path = NULL, *retries = NULL;
  Send send = { &options };
  const GOptionEntry own[] = {
    { "hex", 0, 0, G_OPTION_ARG_FILENAME, &hex, "Send these bytes as they are", "BYTES" },
    { "script", 0, 0, G_OPTION_ARG_FILENAME, &script_path, "Run a file of commands; - is standard input",
      "FILE" },
    { "retries", 0, 0, G_OPTION_ARG_FILENAME, &retries, "Send again up to N times while a command fails (0)",
      "N" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &send.force, "Send even a forbidden value or a reset", NULL },
    { NULL },
  };
  guint64 number = 0;
  CliExit status = CLI_EXIT_ERROR;

  if (cli_options_parse (&cli_send, own, argc, argv, &options) && cli_live_need_port (&options) &&
      (!retries || cli_parse_number ("--retries", retries, 0, RETRIES_MAX, &number)) &&
      prepare (&send, hex, script_path)) {
    status = cli_live_talk (&options,
                            &(CliTalker){ RS_LIVE_CONTROLLER, TRUE, on_ready, NULL, on_end, &send,
                                          .jobs = { on_done, NULL, NULL, on_problem, ask_password, &send },
                                          .retries = number });
  }
  g_clear_pointer (&send.script, rs_script_free);
  return status;
}

const CliCommand cli_send = {
  .name = "send",
  .arguments = "-i PORT -p PROTOCOL [COMMAND]",
  .summary = "Send a command to a display, and show its answer",
  .examples = "  rsdump send -i /dev/ttyUSB0 -p sicp set volume 30\n"
              "  rsdump send -i /dev/ttyUSB0 --hex '04 01 19 1C'\n"
              "  rsdump send -i tcp:192.0.2.7:5000 -p sicp-group --script morning.txt\n"
              "  rsdump send -i sim:modbus                    a prompt, with a simulated display\n",
  .takes = CLI_TAKES_TALK | CLI_TAKES_ADDRESS | CLI_TAKES_LISTING | CLI_TAKES_FILTER,
  .main = send_main,
};
