/* A diagnosis as text and as JSON. */
#include "analysis/write/color.h"
#include "analysis/write/json-tree.h"
#include "analysis/write/prose.h"
#include "analysis/write/results.h"

#define NUMBERS_SHOWN 5

static void
append_headline (GString *out, const RsCause *cause, gboolean color)
{
  RsSeverity severity = cause->confidence == RS_CONFIDENCE_POSSIBLE ? RS_SEVERITY_WARNING : RS_SEVERITY_ERROR;

  rs_prose_append_painted (out, color, rs_color_of_severity (severity), cause->summary);
  g_string_append_printf (out, "  (%s; %s)\n", rs_confidence_name (cause->confidence), cause->basis);
}

static void
append_step (GString *out, guint number, const char *step, gboolean color)
{
  g_auto (GStrv) lines = g_strsplit (step, "\n", -1);
  g_autofree char *lead = g_strdup_printf ("    %u. ", number);

  rs_prose_append_wrapped (out, lead, lines[0]);
  for (char **command = lines + 1; *command; command++) {
    g_string_append (out, "         ");
    rs_prose_append_painted (out, color, RS_COLOR_TX, *command);
    g_string_append_c (out, '\n');
  }
}

void
rs_cause_append_text (GString *out, const RsCause *cause, gboolean color)
{
  append_headline (out, cause, color);
  for (guint i = 0; i < cause->details->len; i++)
    g_string_append_printf (out, "  %s\n", (const char *) cause->details->pdata[i]);
  g_string_append_printf (out, "  %-9s %s", "Cause", rs_cause_name (cause));
  if (cause->evidence.kept) {
    g_string_append (out, ", at ");
    rs_evidence_append_numbers (&cause->evidence, NUMBERS_SHOWN, out);
  }
  g_string_append (out, color ? "\n" RS_COLOR_BOLD : "\n");
  rs_prose_append_wrapped (out, "  Fix: ", cause->fix);
  g_string_append (out, color ? RS_COLOR_OFF : "");
  for (guint i = 0; i < cause->steps->len; i++)
    append_step (out, i + 1, ((RsFixStep *) cause->steps->pdata[i])->text, color);
  g_string_append_c (out, '\n');
}

void
rs_diagnosis_append_text (GString *out, const RsDiagnosis *diagnosis, const char *const *said, gboolean color)
{
  for (guint i = 0; i < diagnosis->causes->len; i++) {
    const RsCause *cause = diagnosis->causes->pdata[i];

    if (said && g_strv_contains (said, rs_cause_name (cause))) {
      g_string_append (out, "As above: ");
      append_headline (out, cause, color);
    } else {
      rs_cause_append_text (out, cause, color);
    }
  }
  if (!diagnosis->causes->len) {
    rs_prose_append_painted (out, color && diagnosis->is_clean, RS_COLOR_GOOD,
                             rs_diagnosis_headline (diagnosis));
    g_string_append_c (out, '\n');
  }
  rs_prose_append_wrapped (out, "", diagnosis->checked);
  for (guint i = 0; i < diagnosis->remarks->len; i++)
    rs_prose_append_wrapped (out, "Note: ", diagnosis->remarks->pdata[i]);
}

static json_t *
json_of_bytes (const RsWire *wire)
{
  char packed[2 * RS_FRAME_MAX + 1];
  RsText text = RS_TEXT_ON (packed);

  rs_text_add_packed (&text, rs_wire_bytes (wire));
  return rs_json_string (wire->len ? packed : NULL);
}

/* With its steps, for a program that shows nothing else. */
static json_t *
json_of_fix (const RsCause *cause)
{
  g_autoptr (GString) fix = g_string_new (cause->fix);

  for (guint i = 0; i < cause->steps->len; i++)
    g_string_append_printf (fix, "\n%u. %s", i + 1, ((RsFixStep *) cause->steps->pdata[i])->text);
  return rs_json_string (fix->str);
}

/* With "o*", a key whose value is NULL is left out. */
static json_t *
json_of_cause (const RsCause *cause)
{
  return json_pack ("{ss ss so so so so* sI so so so}", "code", rs_cause_name (cause), "confidence",
                    rs_confidence_name (cause->confidence), "summary", rs_json_string (cause->summary), "fix",
                    json_of_fix (cause), "records", rs_json_records (&cause->evidence), "baud",
                    cause->baud ? json_integer (cause->baud) : NULL, "count",
                    (json_int_t) cause->evidence.count, "sent", json_of_bytes (&cause->sent), "meant",
                    json_of_bytes (&cause->meant), "details", rs_json_strings (cause->details));
}

void
rs_diagnosis_append_json (GString *out, const RsDiagnosis *diagnosis)
{
  json_t *causes = json_array ();

  for (guint i = 0; i < diagnosis->causes->len; i++)
    json_array_append_new (causes, json_of_cause (diagnosis->causes->pdata[i]));
  rs_json_append_line (out, json_pack ("{ss? so so so}", "protocol",
                                       diagnosis->protocol ? diagnosis->protocol->name : NULL, "causes",
                                       causes, "checked", rs_json_string (diagnosis->checked), "remarks",
                                       rs_json_strings (diagnosis->remarks)));
}
