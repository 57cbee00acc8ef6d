/* Counts, latencies, line load and each display's last known state, in bounded memory. */
#pragma once

#include "analysis/record.h"

typedef struct {
  guint64 requests, replies, refused, unanswered;
} RsCounts;

typedef struct {
  char *name; /* "set volume" */
  RsCounts counts;
} RsCommandCounts;

typedef struct {
  char *name;        /* "volume", "video brightness" */
  char *text;        /* "30", "28 °C" */
  guint64 n;         /* the record that told */
  gboolean reported; /* by the display; otherwise it was set and not refused */
  const RsCommand *command;
  const RsField *field;
  char *word; /* as a command spells it; NULL for what is no number */
} RsSetting;

typedef struct {
  const RsProtocol *protocol;
  int address; /* or RS_NO_ADDRESS */
  RsCounts counts;
  GArray *state; /* RsSetting, in the order of the protocol's table */
} RsDisplayStats;

typedef struct {
  double from_ms, to_ms;
  guint64 count;
} RsLatencyBin;

typedef struct {
  guint64 kinds[RS_KIND_EVENT + 1];
  guint64 findings[RS_N_FINDINGS];
  guint64 bytes[RS_DIR_UNKNOWN + 1];
  double duration_s;
  double load[RS_DIR_UNKNOWN + 1]; /* the share of the time that the line was busy; below 0 where unknown */
  GArray *commands;                /* RsCommandCounts, commonest first */
  GArray *displays;                /* RsDisplayStats, by protocol and address */

  guint64 latencies;                        /* with none, the rest is zero and empty */
  double min_ms, median_ms, p95_ms, max_ms; /* the middle two to three significant digits */
  GArray *histogram;                        /* RsLatencyBin, of equal width */
} RsStats;

typedef struct RsTally RsTally;

RsTally *rs_tally_new (void);
void rs_tally_free (RsTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsTally, rs_tally_free)

void rs_tally_add (RsTally *tally, const RsRecord *record);

/* The statistics so far; more records may follow. */
RsStats *rs_tally_conclude (const RsTally *tally);

void rs_stats_free (RsStats *stats);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsStats, rs_stats_free)

/* For a histogram or an axis: the next number that is 1, 2 or 5 times a power of ten. */
double rs_round_step (double at_least);
