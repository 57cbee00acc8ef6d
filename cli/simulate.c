/* rsdump simulate: be a display. */
#include "cli/live.h"
#include "dissectors/framer.h"
#include "inject/simulator.h"

typedef struct {
  RsSimulatorOptions wanted;
  RsLive *source;
  RsSimulator *simulator;
  guint last_baud;
} Simulate;

/* Some replies are also valid requests: Modbus acknowledges a write by repeating it, and uart47's
 * acknowledgement has the bytes of its power query. */
static gboolean
is_request_too (const RsProtocol *protocol, RsBytes reply)
{
  RsMeaning meaning;

  if (!rs_framer_fits (protocol, RS_ROLE_REQUEST, reply) || !rs_is_intact (protocol, RS_ROLE_REQUEST, reply))
    return FALSE;
  rs_decode_meaning (&(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, reply }, &meaning, NULL);
  return meaning.verb != RS_VERB_UNKNOWN;
}

static void
on_reply (const guint8 *data, gsize len, gpointer user_data)
{
  const Simulate *simulate = user_data;

  rs_live_answer (simulate->source, data, len,
                  is_request_too (simulate->wanted.protocol, (RsBytes){ data, len }));
}

static void
on_ready (CliLive *live, gpointer user_data)
{
  Simulate *simulate = user_data;

  simulate->source = rs_pipeline_source (cli_live_pipeline (live));
  simulate->simulator = rs_simulator_new (&simulate->wanted, on_reply, simulate);
  cli_say ("a simulated %s display is listening on %s", simulate->wanted.protocol->name,
           rs_port_name (rs_live_port (simulate->source, 0)));
}

static void
on_connected (gpointer user_data)
{
  const Simulate *simulate = user_data;

  if (simulate->simulator)
    rs_simulator_greet (simulate->simulator);
}

static void
on_chunk (const RsChunk *chunk, gpointer user_data)
{
  Simulate *simulate = user_data;

  if (!simulate->simulator || chunk->kind != RS_CHUNK_DATA || chunk->dir != RS_DIR_TX)
    return;

  guint own = simulate->wanted.baud, baud = own ? rs_port_baud (rs_live_port (simulate->source, 0)) : 0;

  if (baud && baud != own && baud != simulate->last_baud)
    cli_say ("the controller sends at %u baud, so this display, at %u, does not understand it", baud, own);
  simulate->last_baud = baud;
  rs_simulator_hear (simulate->simulator, chunk->data, chunk->len, baud);
}

static CliExit
on_end (gpointer user_data)
{
  Simulate *simulate = user_data;

  g_clear_pointer (&simulate->simulator, rs_simulator_free);
  return CLI_EXIT_OK;
}

static gboolean
take_own_options (RsSimulatorOptions *wanted, char **faults, const char *seed, const char *password)
{
  g_autoptr (GError) error = NULL;
  guint64 number = 0;

  for (char **fault = faults; fault && *fault; fault++)
    if (!rs_simulator_options_add_fault (wanted, *fault, &error))
      return !cli_fail ("%s", error->message);
  if (password && !rs_simulator_options_set_password (wanted, password, &error))
    return !cli_fail ("--password: %s", error->message);
  if (seed && !cli_parse_number ("--seed", seed, 0, G_MAXUINT32, &number))
    return FALSE;
  wanted->seed = number;
  return TRUE;
}

static char *
describe_faults (void)
{
  GString *text = g_string_new ("Misbehave; may be repeated. The display:");

  for (const RsFaultInfo *fault = rs_faults; fault < rs_faults + RS_N_FAULTS; fault++)
    g_string_append_printf (text, "\n        %-8s %s (%u %s)", fault->name, fault->title, fault->usual,
                            fault->most == 100 ? "%" : "ms");
  return g_string_free (text, FALSE);
}

static CliExit
simulate_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };
  g_auto (GStrv) faults = NULL;
  g_autofree char *seed = NULL, *password = NULL, *about_faults = describe_faults ();
  const GOptionEntry own[] = {
    { "fault", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &faults, about_faults, "NAME[:AMOUNT]" },
    { "seed", 0, 0, G_OPTION_ARG_FILENAME, &seed, "For the faults that come by chance (0)", "N" },
    { "password", 0, 0, G_OPTION_ARG_FILENAME, &password,
      "Ask for this at the login, where the protocol has one", "WORD" },
    { NULL },
  };

  if (!cli_options_parse (&cli_simulate, own, argc, argv, &options) ||
      !cli_options_need_no_arguments (&options) || !cli_live_need_port (&options) ||
      !cli_options_need_protocol (&options))
    return CLI_EXIT_ERROR;

  Simulate simulate = { { options.engine.protocol, options.addresses, .baud = options.engine.baud } };

  if (!take_own_options (&simulate.wanted, faults, seed, password))
    return CLI_EXIT_ERROR;
  return cli_live_talk (
      &options, &(CliTalker){ RS_LIVE_DISPLAY, TRUE, on_ready, on_chunk, on_end, &simulate, on_connected });
}

const CliCommand cli_simulate = {
  .name = "simulate",
  .arguments = "-i PORT -p PROTOCOL",
  .summary = "Be a display, for testing a controller",
  .examples = "  rsdump simulate -i pty:/tmp/display -p modbus\n"
              "  rsdump simulate -i listen:5000 -p sicp-group -a 1-4       a daisy chain of four\n"
              "  rsdump simulate -i /dev/ttyUSB0 -p sicp --fault drop:10   misses one request in ten\n",
  .takes = CLI_TAKES_TALK | CLI_TAKES_ADDRESSES | CLI_TAKES_LISTING | CLI_TAKES_FILTER | CLI_TAKES_LIMITS,
  .main = simulate_main,
};
