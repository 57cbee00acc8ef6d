/* Judges a controller or a display against the specification, rule by rule, in bounded memory. */
#pragma once

#include "analysis/evidence.h"

typedef enum {
  RS_SIDE_CONTROLLER = 1 << 0,
  RS_SIDE_DISPLAY = 1 << 1,
  RS_SIDE_BOTH = RS_SIDE_CONTROLLER | RS_SIDE_DISPLAY,
} RsSide;

typedef enum { RS_RULE_UNTESTED, RS_RULE_PASS, RS_RULE_WARN, RS_RULE_FAIL } RsRuleStatus;

typedef struct {
  RsFindingCode code;
  RsSide side;
  const char *title; /* what conforming means: "Checksums are right" */
  RsRuleStatus status;
  guint64 checked;
  RsEvidence failures;
} RsRule;

typedef struct {
  const RsCommand *command;
  guint64 gets, sets;
} RsCommandUse;

typedef struct {
  gboolean passed;
  RsSide sides;
  const RsProtocol *protocol; /* NULL where none is known */
  guint64 frames;             /* that were judged; with none, it has not passed */
  char *summary;              /* one sentence */
  GArray *rules;              /* RsRule: those that apply to the protocol and the sides */
  GArray *commands;           /* RsCommandUse for each of the protocol's commands, used or not */
} RsVerdict;

typedef struct RsVerifier RsVerifier;

RsVerifier *rs_verifier_new (void);
void rs_verifier_free (RsVerifier *verifier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsVerifier, rs_verifier_free)

void rs_verifier_add (RsVerifier *verifier, const RsRecord *record);

/* The verdict so far; more records may follow. With `strict`, the rules of polling fail where they would
 * warn. */
RsVerdict *rs_verifier_conclude (const RsVerifier *verifier, RsSide sides, gboolean strict);

void rs_verdict_free (RsVerdict *verdict);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsVerdict, rs_verdict_free)

const char *rs_side_name (RsSide side);
const char *rs_rule_status_name (RsRuleStatus status);
