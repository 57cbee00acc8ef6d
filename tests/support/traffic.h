/* Feeds an engine from a short script, and keeps its records. */
#pragma once

#include "analysis/engine/engine.h"

typedef struct {
  RsKind kind;
  RsDir dir;
  RsState state;
  GBytes *bytes;
  char *line; /* "2 rx report power on #1 +40 late-reply"; "#1" is the request, and "+40" the latency */
} Kept;

/* Kept items; pass it as the user data of traffic_keep(). */
GPtrArray *traffic_list_new (void);
void traffic_keep (const RsRecord *record, gpointer list);

/* The lines, joined by " | ". */
char *traffic_join (const GPtrArray *list);

/* Words such as "100>0401191c" (TX at 100 ms), "140<..." (RX), "140?..." (unknown), "900." (a clean end) and
 * "200!" (RX is lost). With `ticks`, each deadline gets a tick, as on a live line. It finishes the engine. */
void traffic_play (RsEngine *engine, const char *script, gboolean ticks);

/* From packed or spaced hex. */
RsWire traffic_wire (const char *hex);
