#include "gui/model/wording.h"

#include <string.h>

/* Applied in this order. tests/gui/test-model.c fails if a library's message still names an option or a
 * command after them. */
static const struct {
  const char *pattern, *replacement;
} phrases[] = {
  { "save them with -w FILE for \"rsdump diagnose\"", "connect and send a command, to have them diagnosed" },
  { "\"rsdump (ports|protocols)\" lists them", "choose one from the list" },
  { "\"rsdump ports\"", "the list of ports" },
  { "\"rsdump commands --filter\" lists them", "type the first letters to see those that fit" },
  { "what \"rsdump encode[^\"]*\" prints", "what the Send panel shows" },
  { "\\. \"rsdump (commands|encode)[^\"]*\"", ". The Send panel" },
  { "\"rsdump (commands|encode)[^\"]*\"", "the Send panel" },
  { "\"rsdump diagnose\" on the bad capture", "Its Diagnosis panel" },
  { "\"rsdump diagnose\"", "the Diagnosis panel" },
  { "\"rsdump verify\"", "the Conformance panel" },
  { "\"rsdump probe[^\"]*\"", "Find the Display" },
  { "\"rsdump learn\"", "Learn the Protocol" },
  { ": rsdump diagnose --no-reply FILE", "." },
  { "--no-reply was given", "Read As says that no answer came" },
  { "name one with -p", "choose one" },
  { "name the file with -p, or put it", "put it" },
  { "sweep addresses with -a ", "enter the addresses " },
  { "exchange --tx and --rx", "exchange its two ports" },
  { "with --swap", "with Swap TX/RX" },
  { "with -b (\\d+)", "at \\1 baud" },
  { "with --line ", "with the line format " },
  { "with --conversation N", "its number under Read As" },
  { "with (-b|--conversation HOST:PORT)\\b", "under Read As" },
  { "try without --format", "let Read As guess the format" },
  { "use --format raw", "choose the format raw under Read As" },
  { "see --(format|date-order|conversation)", "see Read As" },
  { "\\| rsdump -$", "> trace.json, and open that" },
};

char *
rs_window_wording (const char *message)
{
  /* A message that was too long for its buffer may end within a character. */
  char *text = g_utf8_make_valid (message, -1);

  for (gsize i = 0; i < G_N_ELEMENTS (phrases); i++) {
    if (!strstr (text, "rsdump ") && !strstr (text, " -") && *text != '-')
      break;

    g_autoptr (GRegex) phrase = g_regex_new (phrases[i].pattern, 0, 0, NULL);
    g_autofree char *before = text;

    text = g_regex_replace (phrase, before, -1, 0, phrases[i].replacement, 0, NULL);
  }
  return text;
}
