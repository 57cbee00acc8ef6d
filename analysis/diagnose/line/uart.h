/* What a UART makes of bytes that were sent at another rate, or inverted, and how alike two such results are.
 */
#pragma once

#include "dissectors/bytes.h"

/* Enough to tell rates apart; the rest of a longer reception is left out. */
#define RS_RECEPTION_MAX 32

typedef struct {
  guint8 len;
  guint8 bytes[RS_RECEPTION_MAX];
} RsReception;

typedef struct {
  double speed; /* the sender's rate over the receiver's */
  gboolean inverted;
  double sample_at;      /* where in a bit the receiver looks, from 0 to 1 */
  gboolean restarts;     /* it takes a low stop bit for the next start bit, and does not wait for an edge */
  gboolean drops_errors; /* it delivers nothing for a character with a low stop bit */
  guint gap_bits;        /* that the sender leaves after each stop bit */
} RsUart;

/* The usual kinds of sender and receiver; 0 is the ideal pair. */
#define RS_UART_HABITS 12

static inline RsUart
rs_uart_with_habit (double speed, gboolean inverted, guint habit)
{
  return (RsUart){ speed, inverted, 0.5, habit & 1, habit >> 1 & 1, habit >> 2 };
}

/* What it costs to assume one of those habits, in bits. */
#define RS_QUIRK_COST 4

RsReception rs_reception_of (RsBytes bytes);

/* Both ends use 8 data bits and no parity. */
RsReception rs_uart_receive (const RsUart *uart, RsBytes sent);

/* About how many bits it takes to describe `seen`, given `model`. With no model it takes eight for each byte.
 */
guint rs_reception_distance (const RsReception *seen, const RsReception *model);

#define RS_RECEPTIONS_MAX 16

/* Several receptions side by side, whose distances are found together in a fraction of the time. */
typedef struct {
  guint count, longest;
  gint16 bytes[RS_RECEPTION_MAX][RS_RECEPTIONS_MAX];
} RsReceptions;

void rs_receptions_set (RsReceptions *receptions, const RsReception *items, guint count);
void rs_receptions_distances (const RsReceptions *seen, const RsReception *model,
                              guint distances[RS_RECEPTIONS_MAX]);

/* The most bits that the model saves on some beginning of `seen`, for a model whose later bytes are unsure.
 */
int rs_reception_head_saving (const RsReception *seen, const RsReception *model);

/* Whether a run of equal bits, the start bit included, ends within the byte before it is this long. */
gboolean rs_has_run_below (guint byte, guint least);
