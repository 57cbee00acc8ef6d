#include "analysis/diagnose/line/uart.h"

#include <math.h>

#define CHARACTER_BITS 10
#define STOP_BIT (CHARACTER_BITS - 1)

#define COST_CHANGE 4 /* and two for each bit that differs */
#define COST_OTHER 10
#define COST_MISSING 5
#define COST_BREAK 4 /* drivers differ in whether a break reads as 00 */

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

static guint
change_cost (guint a, guint b)
{
  return a == b ? 0 : MIN (COST_OTHER, COST_CHANGE + 2 * (guint) __builtin_popcount (a ^ b));
}

RsReception
rs_reception_of (RsBytes bytes)
{
  RsReception reception = { (guint8) MIN (bytes.len, RS_RECEPTION_MAX) };

  for (guint i = 0; i < reception.len; i++)
    reception.bytes[i] = bytes.data[i];
  return reception;
}

static guint
align (const RsReception *seen, const RsReception *model, int *head_saving)
{
  int random_cost = 0;
  guint costs[RS_RECEPTION_MAX + 1] = { 0 };

  for (guint j = 0; j < model->len; j++)
    costs[j + 1] = costs[j] + (model->bytes[j] ? COST_MISSING : COST_BREAK);
  for (guint i = 0; i < seen->len; i++) {
    guint extra = seen->bytes[i] ? COST_OTHER : COST_BREAK;
    guint diagonal = costs[0];

    /* Any garbage is full of these two. */
    random_cost += seen->bytes[i] && seen->bytes[i] != 0xFF ? 8 : COST_BREAK;
    costs[0] += extra;
    for (guint j = 0; j < model->len; j++) {
      guint changed = diagonal + change_cost (seen->bytes[i], model->bytes[j]);
      guint missing = costs[j] + (model->bytes[j] ? COST_MISSING : COST_BREAK);

      diagonal = costs[j + 1];
      costs[j + 1] = MIN (MIN (changed, missing), diagonal + extra);
      *head_saving = MAX (*head_saving, random_cost - (int) costs[j + 1]);
    }
  }
  return costs[model->len];
}

guint
rs_reception_distance (const RsReception *seen, const RsReception *model)
{
  int saving = 0;

  return align (seen, model, &saving);
}

int
rs_reception_head_saving (const RsReception *seen, const RsReception *model)
{
  int saving = 0;

  align (seen, model, &saving);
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
