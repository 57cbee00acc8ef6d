/* A verdict as text, JSON and JUnit XML. */
#include "analysis/write/color.h"
#include "analysis/write/json-tree.h"
#include "analysis/write/prose.h"
#include "analysis/write/results.h"

#define NUMBERS_SHOWN 4

static void
append_rule (GString *out, const RsRule *rule, gboolean color)
{
  const char *paints[] = { RS_COLOR_DIM, RS_COLOR_GOOD, rs_color_of_severity (RS_SEVERITY_WARNING),
                           rs_color_of_severity (RS_SEVERITY_ERROR) };
  g_autofree char *status = g_strdup_printf ("%-8s", rs_rule_status_name (rule->status));

  g_string_append (out, "  ");
  rs_prose_append_painted (out, color, paints[rule->status], status);
  g_string_append_printf (out, "  %-15s  %-35s  %7" G_GUINT64_FORMAT "  %6" G_GUINT64_FORMAT,
                          rs_finding_name (rule->code), rule->title, rule->checked, rule->failures.count);
  if (rule->failures.count) {
    g_autofree char *lead =
        g_strdup_printf ("            #%" G_GUINT64_FORMAT ": ", rule->failures.exhibits[0].n);

    g_string_append (out, "  ");
    rs_evidence_append_numbers (&rule->failures, NUMBERS_SHOWN, out);
    g_string_append_c (out, '\n');
    rs_prose_append_wrapped (out, lead, rule->failures.exhibits[0].note);
  } else {
    g_string_append_c (out, '\n');
  }
}

static void
append_commands (GString *out, const RsVerdict *verdict)
{
  g_autoptr (GString) names = g_string_new (NULL);
  guint used = 0;

  for (guint i = 0; i < verdict->commands->len; i++) {
    const RsCommandUse *use = &g_array_index (verdict->commands, RsCommandUse, i);

    if (use->gets || use->sets)
      g_string_append_printf (names, "%s%s (%s)", used++ ? ", " : "", use->command->name,
                              !use->sets  ? "get"
                              : use->gets ? "get, set"
                                          : "set");
  }
  if (!used)
    return;
  g_string_append_printf (out, "\nThe controller used %u of the %u commands of %s:\n", used,
                          verdict->commands->len, verdict->protocol->name);
  rs_prose_append_wrapped (out, "  ", names->str);
}

void
rs_verdict_append_text (GString *out, const RsVerdict *verdict, gboolean color)
{
  RsSide side = 0;

  rs_prose_append_painted (out, color,
                           verdict->passed ? RS_COLOR_GOOD : rs_color_of_severity (RS_SEVERITY_ERROR),
                           verdict->passed ? "PASS" : "FAIL");
  g_string_append_printf (out, "  %s\n", verdict->summary);
  for (guint i = 0; i < verdict->rules->len; i++) {
    const RsRule *rule = &g_array_index (verdict->rules, RsRule, i);

    if (rule->side != side)
      g_string_append_printf (out, "\n%-64s  checked  failed\n",
                              rule->side == RS_SIDE_CONTROLLER ? "Controller" : "Display");
    side = rule->side;
    append_rule (out, rule, color);
  }
  append_commands (out, verdict);
}

void
rs_verdict_append_json (GString *out, const RsVerdict *verdict)
{
  json_t *rules = json_array (), *commands = json_array ();

  for (guint i = 0; i < verdict->rules->len; i++) {
    const RsRule *rule = &g_array_index (verdict->rules, RsRule, i);

    json_array_append_new (
        rules, json_pack ("{ss ss ss sI sI so}", "code", rs_finding_name (rule->code), "side",
                          rs_side_name (rule->side), "status", rs_rule_status_name (rule->status), "checked",
                          (json_int_t) rule->checked, "failed", (json_int_t) rule->failures.count, "records",
                          rs_json_records (&rule->failures)));
  }
  for (guint i = 0; i < verdict->commands->len; i++) {
    const RsCommandUse *use = &g_array_index (verdict->commands, RsCommandUse, i);

    json_array_append_new (commands, json_pack ("{ss sI sI}", "name", use->command->name, "gets",
                                                (json_int_t) use->gets, "sets", (json_int_t) use->sets));
  }
  rs_json_append_line (out, json_pack ("{ss so ss? sI so so}", "verdict", verdict->passed ? "pass" : "fail",
                                       "rules", rules, "protocol",
                                       verdict->protocol ? verdict->protocol->name : NULL, "frames",
                                       (json_int_t) verdict->frames, "summary",
                                       rs_json_string (verdict->summary), "commands", commands));
}

static void
append_test_case (GString *out, const RsRule *rule)
{
  const char *element = rule->status == RS_RULE_FAIL ? "failure" : "system-out";

  g_string_append_printf (out, "    <testcase classname=\"%s\" name=\"%s\">\n", rs_side_name (rule->side),
                          rs_finding_name (rule->code));
  if (rule->status == RS_RULE_UNTESTED)
    g_string_append (out, "      <skipped message=\"the traffic never exercised this rule\"/>\n");
  if (rule->failures.count) {
    g_string_append_printf (out, "      <%s", element);
    if (rule->status == RS_RULE_FAIL)
      g_string_append_printf (out, " message=\"%s: failed %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT "\"",
                              rule->title, rule->failures.count, rule->checked);
    g_string_append_c (out, '>');
    for (guint i = 0; i < rule->failures.kept; i++) {
      g_string_append_printf (out, "%s#%" G_GUINT64_FORMAT ": ", i ? "\n" : "", rule->failures.exhibits[i].n);
      rs_prose_append_markup (out, rule->failures.exhibits[i].note);
    }
    g_string_append_printf (out, "</%s>\n", element);
  }
  g_string_append (out, "    </testcase>\n");
}

void
rs_verdict_append_junit (GString *out, const RsVerdict *verdict, const char *source)
{
  guint failures = !verdict->frames, skipped = 0;

  for (guint i = 0; i < verdict->rules->len; i++) {
    failures += g_array_index (verdict->rules, RsRule, i).status == RS_RULE_FAIL;
    skipped += g_array_index (verdict->rules, RsRule, i).status == RS_RULE_UNTESTED;
  }
  g_string_append (
      out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"rsdump verify ");
  rs_prose_append_markup (out, source);
  g_string_append_printf (out, "\" tests=\"%u\" failures=\"%u\" errors=\"0\" skipped=\"%u\">\n",
                          verdict->rules->len + 1, failures, skipped);
  g_string_append_printf (out, "    <testcase classname=\"capture\" name=\"has-frames\">%s</testcase>\n",
                          verdict->frames ? "" : "<failure message=\"there is no frame to judge\"/>");
  for (guint i = 0; i < verdict->rules->len; i++)
    append_test_case (out, &g_array_index (verdict->rules, RsRule, i));
  g_string_append (out, "  </testsuite>\n</testsuites>\n");
}
