/* Correct commands that failed, sorted by display and by circumstance. */
#pragma once

#include "analysis/diagnose/detector.h"

#define RS_DISPLAYS_MAX 256 /* those that are met later are not followed */
#define RS_SUSPECTS_MAX 32

typedef enum { RS_POWER_UNKNOWN, RS_POWER_ON, RS_POWER_OFF } RsPower;

typedef struct {
  int address;
  guint64 answers;     /* of any kind, refusals too */
  guint64 successes;   /* of commands other than those about power */
  RsEvidence failed;   /* every failure */
  RsEvidence trailing; /* unanswered since the last answer */

  RsPower power;
  guint64 off_n;    /* the record that showed it off */
  gboolean was_off; /* when it was last told to switch on */
  guint64 on_n;     /* the power on whose effect is awaited, or 0 */
  gint64 on_ns;
  RsEvidence waking;               /* failures since then */
  const RsCommand *waking_command; /* the one command that all of those were refusals of, or NULL */
} RsDisplay;

/* A request that has failed, and may never have worked. */
typedef struct {
  guint32 key, command_key;
  gboolean refused;
  gboolean is_unknown, is_not_now; /* what its refusals said, where they said so much */
  gboolean failed_apart;           /* at least once where haste cannot be the reason */
  RsEvidence evidence;
} RsSuspect;

/* How requests fared that came close after other traffic, or well apart from it. */
typedef struct {
  guint64 count, failed;
} RsPace;

typedef struct {
  RsDisplay *displays[RS_DISPLAYS_MAX + 1]; /* by rising address; ends with NULL */
  RsEvidence standby, booting;
  guint64 standby_n, booting_n;
  gint64 booting_ns; /* the longest wait from power on to an answer */
  RsEvidence hurried, close, scattered;
  RsPace paces[2]; /* by whether they were close */
  gint64 longest_failing_pause_ns;
  RsSuspect suspects[RS_SUSPECTS_MAX];
  guint n_suspects;
  guint8 worked[8192]; /* a bit for the key of each request, and of each command, that has succeeded */
} RsFailures;

#define RS_FOR_EACH_DISPLAY(display, failures)                                                               \
  for (RsDisplay *const *display##_at = (failures)->displays, *display; (display = *display##_at);           \
       display##_at++)

static inline gboolean
rs_failures_worked (const RsFailures *failures, guint32 key)
{
  return failures->worked[key / 8 % sizeof failures->worked] >> key % 8 & 1;
}

void rs_failures_conclude (gpointer data, RsInquiry *inquiry);
