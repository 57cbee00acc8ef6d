/* What can be wrong with a record. The codes are part of the public interface. */
#pragma once

#include "dissectors/text.h"

typedef enum { RS_SEVERITY_NONE, RS_SEVERITY_NOTE, RS_SEVERITY_WARNING, RS_SEVERITY_ERROR } RsSeverity;

typedef enum {
  RS_FINDING_BAD_CHECKSUM,
  RS_FINDING_BAD_LENGTH,
  RS_FINDING_TRUNCATED,
  RS_FINDING_GARBAGE,
  RS_FINDING_BAD_VALUE,
  RS_FINDING_BAD_ACCESS,
  RS_FINDING_BAD_ADDRESS,
  RS_FINDING_UNKNOWN_COMMAND,
  RS_FINDING_WRONG_PROTOCOL,
  RS_FINDING_MISPRINT,
  RS_FINDING_LINE_ERROR,
  RS_FINDING_DATA_LOST,
  RS_FINDING_NO_REPLY,
  RS_FINDING_LATE_REPLY,
  RS_FINDING_REFUSED,
  RS_FINDING_WRONG_REPLY,
  RS_FINDING_UNSOLICITED,
  RS_FINDING_BROADCAST_REPLY,
  RS_FINDING_ECHO,
  RS_FINDING_RETRY,
  RS_FINDING_TOO_SOON,
  RS_FINDING_POLL_INTERVAL,
  RS_FINDING_POLL_CYCLE,
  RS_FINDING_BAD_SYNTAX,
  RS_FINDING_BYTE_GAPS,
  RS_N_FINDINGS,
} RsFindingCode;

/* Sets of codes are bit masks: RS_FOUND (GARBAGE) | RS_FOUND (TRUNCATED). */
#define RS_FOUND(name) (1U << RS_FINDING_##name)

#define RS_FINDING_TEXT_MAX 240

typedef struct {
  RsFindingCode code;
  char text[RS_FINDING_TEXT_MAX];
} RsFinding;

/* At most one finding for each code, in the order in which they were found. */
typedef struct {
  guint32 mask;
  guint count;
  RsFinding items[RS_N_FINDINGS];
} RsFindings;

static inline void
rs_findings_clear (RsFindings *findings)
{
  findings->mask = 0;
  findings->count = 0;
}

/* Adds a finding and returns its text to write to. A second one of the same code continues the first. */
RsText rs_findings_open (RsFindings *findings, RsFindingCode code);
void rs_findings_add (RsFindings *findings, RsFindingCode code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* NULL if there is none of that code. */
const char *rs_findings_text (const RsFindings *findings, RsFindingCode code);

/* The worst severity in a set of codes. */
RsSeverity rs_findings_severity (guint32 mask);

const char *rs_finding_name (RsFindingCode code);
RsSeverity rs_finding_severity (RsFindingCode code);
const char *rs_severity_name (RsSeverity severity);
