/* Each checksum that a description can name, against its check value: that of the characters 123456789. The
 * values of the CRCs are those of the Catalogue of parametrised CRC algorithms. */
#include "dissectors/checksum.h"
#include "tests/support/unit.h"

/* The characters add up to 0x1DD, and their XOR is 0x31. */
static const struct {
  const char *name;
  guint check, size;
  gboolean low_byte_first;
} published[] = {
  { "xor8", 0x31, 1 },
  { "inverted-xor8", 0xCE, 1 },
  { "sum8", 0xDD, 1 },
  { "negated-sum8", 0x23, 1 },
  { "inverted-sum8", 0x22, 1 },
  { "carried-sum8", 0xDE, 1 },
  { "sum16", 0x01DD, 2 },
  { "crc8", 0xF4, 1 },       /* CRC-8/SMBUS */
  { "crc8-maxim", 0xA1, 1 }, /* CRC-8/MAXIM-DOW */
  { "crc16-modbus", 0x4B37, 2, TRUE },
  { "crc16-arc", 0xBB3D, 2, TRUE },
  { "crc16-ccitt", 0x29B1, 2 }, /* CRC-16/IBM-3740 */
  { "crc16-xmodem", 0x31C3, 2 },
  { "crc16-kermit", 0x2189, 2, TRUE },
};

static void
each_checksum_gives_its_check_value (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (published); i++) {
    const RsChecksum *checksum = rs_checksum_find (published[i].name);
    guint found = checksum ? checksum->compute (rs_bytes_of_string ("123456789")) : 0;

    CHECK (found == published[i].check, "%s gives %X, not %X", published[i].name, found, published[i].check);
    CHECK (checksum && checksum->size == published[i].size &&
               checksum->low_byte_first == published[i].low_byte_first,
           "%s has another size or byte order", published[i].name);
  }
}

static void
no_checksum_is_left_out_here (void)
{
  guint count = 0;

  while (rs_checksums[count].name)
    count++;
  CHECK_INT (count, G_N_ELEMENTS (published));
}

/* The check value uses only nine of the table's entries. */
static void
the_crc_table_follows_its_polynomial (void)
{
  for (guint byte = 0; byte <= G_MAXUINT8; byte++) {
    guint crc = byte;

    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    CHECK_INT (rs_checksum_find ("crc16-arc")->compute ((RsBytes){ &(guint8){ byte }, 1 }), crc);
  }
}

UNIT_MAIN (TEST (each_checksum_gives_its_check_value), TEST (no_checksum_is_left_out_here),
           TEST (the_crc_table_follows_its_polynomial))
