/* In SICP a wall's size is (rows - 1) * N + columns, where N is 5, or 15 on zero-bezel models. Nothing on the
 * wire says which model it is. */
#include "dissectors/parts/styles.h"

#define SMALL_SIDE 5
#define LARGE_SIDE 15
#define LARGE_ROWS 10

typedef struct {
  int columns, rows;
} Wall;

static Wall
unpack (gint64 value, int side)
{
  return (Wall){ (int) ((value - 1) % side + 1), (int) ((value - 1) / side + 1) };
}

static gboolean
is_small (gint64 value)
{
  return value <= SMALL_SIDE * SMALL_SIDE;
}

static gboolean
fits_small (Wall wall)
{
  return wall.columns <= SMALL_SIDE && wall.rows <= SMALL_SIDE;
}

void
rs_wall_word (gint64 value, RsText *text)
{
  Wall wall = unpack (value, is_small (value) ? SMALL_SIDE : LARGE_SIDE);

  rs_text_printf (text, "%dx%d%s", wall.columns, wall.rows,
                  !is_small (value) && fits_small (wall) ? RS_WALL_SUFFIX : "");
}

void
rs_wall_say (gint64 value, RsText *text)
{
  Wall small = unpack (value, SMALL_SIDE), large = unpack (value, LARGE_SIDE);

  if (value > SMALL_SIDE && is_small (value))
    rs_text_printf (text, "%d×%d (%d×%d on zero-bezel models)", small.columns, small.rows, large.columns,
                    large.rows);
  else
    rs_text_printf (text, "%d×%d", large.columns, large.rows);
}

gboolean
rs_wall_parse (const char *word, gint64 *value)
{
  char *rest;
  guint64 columns = g_ascii_strtoull (word, &rest, 10);

  if (g_ascii_tolower (*rest) != 'x' && !g_str_has_prefix (rest, "×"))
    return FALSE;

  guint64 rows = g_ascii_strtoull (g_utf8_next_char (rest), &rest, 10);
  gboolean large = g_ascii_strcasecmp (rest, RS_WALL_SUFFIX) == 0;

  if (columns < 1 || columns > LARGE_SIDE || rows < 1 || rows > LARGE_ROWS || (*rest && !large))
    return FALSE;

  Wall wall = { (int) columns, (int) rows };

  *value = (wall.rows - 1) * (large || !fits_small (wall) ? LARGE_SIDE : SMALL_SIDE) + wall.columns;
  return TRUE;
}
