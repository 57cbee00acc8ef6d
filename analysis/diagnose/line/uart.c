#include "analysis/diagnose/line/uart.h"

#include <math.h>

#define CHARACTER_BITS 10
#define STOP_BIT (CHARACTER_BITS - 1)

#define COST_CHANGE 4
#define COST_BIT 2 /* for each that differs, up to three */
#define COST_OTHER (COST_CHANGE + 3 * COST_BIT)
#define COST_MISSING 5
#define COST_BREAK 4 /* drivers differ in whether a break reads as 00 */

/* Fills up a short reception. It is free to skip, and differs from any byte by more than that byte costs to
 * lose. */
#define PADDING 0x700
/* Fewer receptions do not pay for the work on a full row. */
#define VECTOR_FROM 4

static gboolean
level_at (const RsUart *uart, RsBytes sent, double time)
{
  guint period = CHARACTER_BITS + uart->gap_bits;
  gboolean level = TRUE;

  if (time >= 0 && time < (double) (period * sent.len)) {
    guint bit = (guint) time % period;

    level = bit >= STOP_BIT || (bit > 0 && sent.data[(guint) time / period] >> (bit - 1) & 1);
  }
  return level != uart->inverted;
}

/* The first falling edge after the time, or below 0. Times are in the sender's bits. */
static double
next_edge (const RsUart *uart, RsBytes sent, double time)
{
  for (int edge = (int) floor (time) + 1; edge <= (int) ((CHARACTER_BITS + uart->gap_bits) * sent.len);
       edge++)
    if (level_at (uart, sent, edge - 1) && !level_at (uart, sent, edge))
      return edge;
  return -1;
}

RsReception
rs_uart_receive (const RsUart *uart, RsBytes sent)
{
  RsReception reception = { 0 };
  double start = next_edge (uart, sent, -1);

  while (start >= 0 && reception.len < RS_RECEPTION_MAX) {
    guint bits = 0;

    for (guint bit = 0; bit < CHARACTER_BITS; bit++)
      bits |= (guint) level_at (uart, sent, start + (bit + uart->sample_at) * uart->speed) << bit;
    if (bits & 1) {
      start = next_edge (uart, sent, start + uart->sample_at * uart->speed);
      continue;
    }
    if (!uart->drops_errors || bits >> STOP_BIT)
      reception.bytes[reception.len++] = (guint8) (bits >> 1);
    start += STOP_BIT * uart->speed;
    if (!uart->restarts || bits >> STOP_BIT || !bits)
      start = next_edge (uart, sent, start + uart->sample_at * uart->speed);
  }
  return reception;
}

/* Each step clears one of the bits that differ. With no branch and no table, it can be vectorised. */
static inline gint16
change_cost (gint16 a, gint16 b)
{
  gint16 first = (gint16) (a ^ b), second = (gint16) (first & (first - 1)),
         third = (gint16) (second & (second - 1));

  return (gint16) ((first ? COST_CHANGE + COST_BIT : 0) + (second ? COST_BIT : 0) + (third ? COST_BIT : 0));
}

RsReception
rs_reception_of (RsBytes bytes)
{
  RsReception reception = { (guint8) MIN (bytes.len, RS_RECEPTION_MAX) };

  for (guint i = 0; i < reception.len; i++)
    reception.bytes[i] = bytes.data[i];
  return reception;
}

void
rs_receptions_set (RsReceptions *receptions, const RsReception *items, guint count)
{
  receptions->count = count;
  receptions->longest = 0;
  for (guint k = 0; k < RS_RECEPTIONS_MAX; k++) {
    guint len = k < count ? items[k].len : 0;

    receptions->longest = MAX (receptions->longest, len);
    for (guint i = 0; i < RS_RECEPTION_MAX; i++)
      receptions->bytes[i][k] = (gint16) (i < len ? items[k].bytes[i] : PADDING);
  }
}

/* The edit distance of each of the first `width` receptions from the model. With a constant width, the
 * compiler turns each loop over `k` into a few vector instructions. `head_saving` is that of the first, and
 * may be NULL. */
G_ALWAYS_INLINE static inline void
align (const RsReceptions *seen, guint width, const RsReception *model, guint *distances, int *head_saving)
{
  gint16 costs[RS_RECEPTION_MAX + 1][RS_RECEPTIONS_MAX] = { 0 }, missing[RS_RECEPTION_MAX];
  int random_cost = 0;

  for (gsize j = 0; j < model->len; j++) {
    missing[j] = model->bytes[j] ? COST_MISSING : COST_BREAK;
    for (gsize k = 0; k < width; k++)
      costs[j + 1][k] = (gint16) (costs[j][k] + missing[j]);
  }
  for (gsize i = 0; i < seen->longest; i++) {
    const gint16 *bytes = seen->bytes[i];
    gint16 extra[RS_RECEPTIONS_MAX], diagonal[RS_RECEPTIONS_MAX];

    /* Any garbage is full of these two. */
    random_cost += bytes[0] && bytes[0] != 0xFF ? 8 : COST_BREAK;
    for (gsize k = 0; k < width; k++) {
      extra[k] = (gint16) (bytes[k] == PADDING ? 0 : bytes[k] ? COST_OTHER : COST_BREAK);
      diagonal[k] = costs[0][k];
      costs[0][k] = (gint16) (diagonal[k] + extra[k]);
    }
    for (gsize j = 0; j < model->len; j++) {
      for (gsize k = 0; k < width; k++) {
        gint16 changed = (gint16) (diagonal[k] + change_cost (bytes[k], model->bytes[j]));
        gint16 lost = (gint16) (costs[j][k] + missing[j]), added = (gint16) (costs[j + 1][k] + extra[k]);
        gint16 least = (gint16) MIN (changed, lost);

        diagonal[k] = costs[j + 1][k];
        costs[j + 1][k] = (gint16) MIN (least, added);
      }
      if (head_saving)
        *head_saving = MAX (*head_saving, random_cost - costs[j + 1][0]);
    }
  }
  for (gsize k = 0; k < width; k++)
    distances[k] = costs[model->len][k];
}

void
rs_receptions_distances (const RsReceptions *seen, const RsReception *model,
                         guint distances[RS_RECEPTIONS_MAX])
{
  if (seen->count >= VECTOR_FROM)
    align (seen, RS_RECEPTIONS_MAX, model, distances, NULL);
  else
    align (seen, seen->count, model, distances, NULL);
}

static guint
align_one (const RsReception *seen, const RsReception *model, int *head_saving)
{
  RsReceptions one;
  guint distance;

  one.longest = seen->len;
  for (guint i = 0; i < seen->len; i++)
    one.bytes[i][0] = seen->bytes[i];
  align (&one, 1, model, &distance, head_saving);
  return distance;
}

guint
rs_reception_distance (const RsReception *seen, const RsReception *model)
{
  return align_one (seen, model, NULL);
}

int
rs_reception_head_saving (const RsReception *seen, const RsReception *model)
{
  int saving = 0;

  align_one (seen, model, &saving);
  return saving;
}

gboolean
rs_has_run_below (guint byte, guint least)
{
  guint run = 1;

  for (guint bit = 0; bit < 8; bit++, run++) {
    if ((byte >> bit & 1) == (byte << 1 >> bit & 1))
      continue;
    if (run < least)
      return TRUE;
    run = 0;
  }
  return FALSE;
}
