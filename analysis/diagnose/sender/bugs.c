#include "analysis/diagnose/sender/bugs.h"

#define AS_BYTES                                                                                             \
  "Send a byte array, not a string (Python: bytes; C#: Write with a byte[]; JavaScript: a Buffer)."
#define AS_HEX "Switch the sender to hex or binary mode."
#define THEN_BYTES .fix_takes_bytes = TRUE
#define ANY RS_HOLDS_ANYTHING
#define HIGH RS_HOLDS_HIGH_BYTE

/* clang-format off */
const RsBugKind rs_bugs[RS_N_BUGS] = {
  [RS_BUG_HEX_TEXT] = { RS_CAUSE_HEX_AS_TEXT, ANY, FALSE,
    "The controller sends hex digits as text, not as bytes.", AS_HEX },
  [RS_BUG_TYPED_END] = { RS_CAUSE_LINE_ENDING, ANY, FALSE,
    "The controller sends the name of its line end as text, not the byte.",
    "This sender does not know that notation. Use its own, or its setting for the line end, so that it sends", THEN_BYTES },
  [RS_BUG_TYPED_MARKERS] = { RS_CAUSE_BAD_SYNTAX, ANY, FALSE,
    "The controller sends the letters STX and ETX, not the bytes 02 and 03.", "Send", THEN_BYTES },
  [RS_BUG_TYPED_ESCAPES] = { RS_CAUSE_HEX_AS_TEXT, ANY, FALSE,
    "The controller sends its escapes as text, not as the bytes that they stand for.",
    "This sender does not know that notation. Use its own, or its hex mode, so that it sends", THEN_BYTES },
  [RS_BUG_DECIMAL_TEXT] = { RS_CAUSE_HEX_AS_TEXT, ANY, FALSE,
    "The controller prints each byte as a decimal number.",
    "Write the bytes, and do not print them (Arduino: Serial.write, not Serial.print)." },
  [RS_BUG_BYTE_AS_DIGIT] = { RS_CAUSE_HEX_AS_TEXT, ANY, FALSE,
    "The controller prints each byte as a digit.",
    "Write the bytes, and do not print them (Arduino: Serial.write, not Serial.print)." },
  [RS_BUG_DIGIT_AS_BYTE] = { RS_CAUSE_HEX_AS_TEXT, ANY, FALSE,
    "The controller sends each hex digit as a byte of its own.", "Two hex digits make one byte: send", THEN_BYTES },
  [RS_BUG_UTF8] = { RS_CAUSE_TEXT_ENCODING, HIGH, FALSE,
    "The controller sends its bytes as UTF-8 text, so each from 80 up becomes several.", AS_BYTES },
  [RS_BUG_UTF16] = { RS_CAUSE_TEXT_ENCODING, ANY, FALSE,
    "The controller sends its bytes as UTF-16 text, with 00 after each.", AS_BYTES },
  [RS_BUG_PARITY] = { RS_CAUSE_WRONG_LINE_FORMAT, ANY, FALSE,
    "The controller sends 7 data bits and a parity bit, which an 8-bit port takes for the top bit.",
    "Set the controller's port to 8N1. If the display does use 7 bits, capture again with --line 7E1 or 7O1." },
  [RS_BUG_ADDED_END] = { RS_CAUSE_LINE_ENDING, ANY, FALSE,
    "The controller adds a line ending to its commands.",
    "Change the sender's terminator or line ending, so that it sends just", THEN_BYTES },
  [RS_BUG_COOKED] = { RS_CAUSE_COOKED_TTY, RS_HOLDS_BARE_LF, TRUE,
    "The controller's port is not in raw mode, and turns every 0A into 0D 0A.",
    "Make the port raw before sending: stty -F DEVICE raw, or cfmakeraw() in a program. On Windows, open it in binary mode." },
  [RS_BUG_STRAY] = { RS_CAUSE_STRAY_BYTES, ANY, FALSE,
    "A stray 00 or FF goes out with the controller's commands.",
    "See that the sender does not count a string's closing 00. On RS-485, add bias resistors. It should send just", THEN_BYTES },
  [RS_BUG_MISPRINT] = { RS_CAUSE_MANUAL_MISPRINT, 0, FALSE,
    "The controller sends an example that the vendor's manual prints wrongly.", "Send", THEN_BYTES },
  [RS_BUG_NO_END] = { RS_CAUSE_LINE_ENDING, ANY, FALSE, "The controller does not end its commands.", "Send", THEN_BYTES },
  [RS_BUG_WRONG_END] = { RS_CAUSE_LINE_ENDING, ANY, FALSE, "The controller ends its commands wrongly.", "Send", THEN_BYTES },
  [RS_BUG_RAW_NUMBER] = { RS_CAUSE_BAD_SYNTAX, ANY, FALSE,
    "The controller sends a number as a raw byte, where the protocol has digits.", "Send", THEN_BYTES },
  [RS_BUG_MISTYPED] = { RS_CAUSE_BAD_SYNTAX, ANY, FALSE, "The controller's commands are mistyped.", "Send", THEN_BYTES },
  [RS_BUG_QUESTION_MARK] = { RS_CAUSE_TEXT_ENCODING, HIGH, FALSE,
    "The controller sends its bytes as ASCII text, so each from 80 up becomes 3F, a question mark.", AS_BYTES },
  [RS_BUG_FD] = { RS_CAUSE_TEXT_ENCODING, HIGH, FALSE,
    "The controller sends its bytes as text, so each from 80 up becomes FD, from the replacement character.", AS_BYTES },
  [RS_BUG_XON_XOFF] = { RS_CAUSE_FLOW_CONTROL, RS_HOLDS_XON_XOFF, TRUE,
    "The bytes 11 and 13 vanish from the commands: something on the way takes them for XON and XOFF.",
    "Set flow control to none in the controller, and in any serial server or extender (Linux: stty -F DEVICE -ixon -ixoff)." },
  [RS_BUG_NO_CHECKSUM] = { RS_CAUSE_WRONG_CHECKSUM, ANY, FALSE,
    "The controller leaves out the checksum.", "Add the checksum: send", THEN_BYTES },
  [RS_BUG_CUT_AT_ZERO] = { RS_CAUSE_CUT_AT_ZERO, RS_HOLDS_ZERO, FALSE,
    "The controller's commands stop at their first 00, as a C string does.",
    "Send a buffer with its length, as write() does, not a string: print, strlen and puts stop at 00." },
  [RS_BUG_NO_ZEROS] = { RS_CAUSE_CUT_AT_ZERO, RS_HOLDS_ZERO, FALSE,
    "The controller's commands lose their 00 bytes, as when they are put together as a string.", AS_BYTES },
  [RS_BUG_SEVEN_BITS] = { RS_CAUSE_TEXT_ENCODING, HIGH, TRUE,
    "The controller drops the top bit of every byte.",
    "Set its port to 8 data bits and no parity, and send a byte array, not ASCII text." },
  [RS_BUG_SIZE] = { RS_CAUSE_WRONG_LENGTH, ANY, FALSE,
    "The controller counts the size field wrongly.", "Correct the size, and the checksum with it: send", THEN_BYTES },
  [RS_BUG_PAYLOAD] = { RS_CAUSE_WRONG_LENGTH, ANY, FALSE,
    "The controller sends a command whose length does not fit it.",
    "Send all of the command's fields and no more; \"rsdump commands\" lists them." },
  [RS_BUG_CHECKSUM] = { RS_CAUSE_WRONG_CHECKSUM, ANY, FALSE,
    "The controller's checksum is wrong.", "Correct the checksum: send", THEN_BYTES },
};
/* clang-format on */

guint
rs_holds_of (RsBytes bytes)
{
  guint holds = RS_HOLDS_ANYTHING;

  for (gsize i = 0; i < bytes.len; i++) {
    guint byte = bytes.data[i];

    holds |= (byte >= 0x80) * RS_HOLDS_HIGH_BYTE | (byte == 0) * RS_HOLDS_ZERO |
             (byte == RS_XON || byte == RS_XOFF) * RS_HOLDS_XON_XOFF;
    if (byte == '\n' && !(i && bytes.data[i - 1] == '\r'))
      holds |= RS_HOLDS_BARE_LF;
  }
  return holds;
}

gboolean
rs_bug_do (RsBug bug, RsBytes meant, RsWire *sent)
{
  sent->len = 0;
  for (gsize i = 0; i < meant.len; i++) {
    guint byte = meant.data[i];

    switch (bug) {
    case RS_BUG_QUESTION_MARK:
    case RS_BUG_FD:
      rs_wire_add (sent, 1, byte < 0x80 ? byte : bug == RS_BUG_FD ? 0xFD : '?');
      break;
    case RS_BUG_SEVEN_BITS:
      rs_wire_add (sent, 1, byte & 0x7F);
      break;
    case RS_BUG_XON_XOFF:
      rs_wire_add (sent, byte != RS_XON && byte != RS_XOFF, byte);
      break;
    case RS_BUG_CUT_AT_ZERO:
    case RS_BUG_NO_ZEROS:
      if (!byte && bug == RS_BUG_CUT_AT_ZERO)
        return TRUE;
      rs_wire_add (sent, byte != 0, byte);
      break;
    default:
      return FALSE;
    }
  }
  return TRUE;
}
