#include "dissectors/finding.h"

static const struct {
  const char *name;
  RsSeverity severity;
} kinds[RS_N_FINDINGS] = {
  [RS_FINDING_BAD_CHECKSUM] = { "bad-checksum", RS_SEVERITY_ERROR },
  [RS_FINDING_BAD_LENGTH] = { "bad-length", RS_SEVERITY_ERROR },
  [RS_FINDING_TRUNCATED] = { "truncated", RS_SEVERITY_ERROR },
  [RS_FINDING_GARBAGE] = { "garbage", RS_SEVERITY_ERROR },
  [RS_FINDING_BAD_VALUE] = { "bad-value", RS_SEVERITY_ERROR },
  [RS_FINDING_BAD_ACCESS] = { "bad-access", RS_SEVERITY_ERROR },
  [RS_FINDING_BAD_ADDRESS] = { "bad-address", RS_SEVERITY_ERROR },
  [RS_FINDING_UNKNOWN_COMMAND] = { "unknown-command", RS_SEVERITY_WARNING },
  [RS_FINDING_WRONG_PROTOCOL] = { "wrong-protocol", RS_SEVERITY_ERROR },
  [RS_FINDING_MISPRINT] = { "misprint", RS_SEVERITY_NOTE },
  [RS_FINDING_LINE_ERROR] = { "line-error", RS_SEVERITY_ERROR },
  [RS_FINDING_DATA_LOST] = { "data-lost", RS_SEVERITY_ERROR },
  [RS_FINDING_NO_REPLY] = { "no-reply", RS_SEVERITY_ERROR },
  [RS_FINDING_LATE_REPLY] = { "late-reply", RS_SEVERITY_WARNING },
  [RS_FINDING_REFUSED] = { "refused", RS_SEVERITY_ERROR },
  [RS_FINDING_WRONG_REPLY] = { "wrong-reply", RS_SEVERITY_ERROR },
  [RS_FINDING_UNSOLICITED] = { "unsolicited", RS_SEVERITY_NOTE },
  [RS_FINDING_BROADCAST_REPLY] = { "broadcast-reply", RS_SEVERITY_WARNING },
  [RS_FINDING_ECHO] = { "echo", RS_SEVERITY_WARNING },
  [RS_FINDING_RETRY] = { "retry", RS_SEVERITY_NOTE },
  [RS_FINDING_TOO_SOON] = { "too-soon", RS_SEVERITY_WARNING },
  [RS_FINDING_POLL_INTERVAL] = { "poll-interval", RS_SEVERITY_NOTE },
  [RS_FINDING_POLL_CYCLE] = { "poll-cycle", RS_SEVERITY_NOTE },
  [RS_FINDING_BAD_SYNTAX] = { "bad-syntax", RS_SEVERITY_ERROR },
  [RS_FINDING_BYTE_GAPS] = { "byte-gaps", RS_SEVERITY_WARNING },
};

RsText
rs_findings_open (RsFindings *findings, RsFindingCode code)
{
  RsFinding *finding = findings->items;

  if (!(findings->mask & 1U << code)) {
    finding += findings->count++;
    finding->code = code;
    findings->mask |= 1U << code;
    return RS_TEXT_ON (finding->text);
  }

  while (finding->code != code)
    finding++;

  RsText text = { finding->text, strchr (finding->text, '\0'), finding->text + RS_FINDING_TEXT_MAX - 1 };

  /* Where less than half is left, say nothing rather than half a sentence. */
  if (rs_text_len (&text) > RS_FINDING_TEXT_MAX / 2)
    text.end = text.at;
  rs_text_add (&text, "; ");
  return text;
}

void
rs_findings_add (RsFindings *findings, RsFindingCode code, const char *format, ...)
{
  RsText text = rs_findings_open (findings, code);
  va_list args;

  va_start (args, format);
  rs_text_vprintf (&text, format, args);
  va_end (args);
}

const char *
rs_findings_text (const RsFindings *findings, RsFindingCode code)
{
  for (guint i = 0; i < findings->count; i++)
    if (findings->items[i].code == code)
      return findings->items[i].text;
  return NULL;
}

RsSeverity
rs_findings_severity (guint32 mask)
{
  RsSeverity worst = RS_SEVERITY_NONE;

  for (; mask; mask &= mask - 1)
    worst = MAX (worst, kinds[__builtin_ctz (mask)].severity);
  return worst;
}

const char *
rs_finding_name (RsFindingCode code)
{
  return kinds[code].name;
}

RsSeverity
rs_finding_severity (RsFindingCode code)
{
  return kinds[code].severity;
}

const char *
rs_severity_name (RsSeverity severity)
{
  static const char *const names[] = { "none", "note", "warning", "error" };

  return names[severity];
}
