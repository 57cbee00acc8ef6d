#include "dissectors/parts/login.h"

#include "dissectors/ops.h"

gboolean
rs_login_is_greeting (const RsFrame *frame, char challenge[RS_CHALLENGE_LEN + 1])
{
  RsLayout layout;

  if (!frame->protocol->login || frame->role != RS_ROLE_REPLY ||
      rs_frame_layout (frame, &layout) != RS_MATCH_YES || layout.envelope->verb != RS_VERB_NOTICE)
    return FALSE;

  const RsFrameField *field = rs_layout_field (&layout, RS_CHALLENGE_FIELD);
  RsBytes bytes =
      field ? rs_bytes_slice (frame->bytes, field->slot.at, MIN (field->slot.size, RS_CHALLENGE_LEN))
            : RS_BYTES_NONE;

  memset (challenge, 0, RS_CHALLENGE_LEN + 1);
  if (bytes.len)
    memcpy (challenge, bytes.data, bytes.len);
  return TRUE;
}

char *
rs_login_digest (const char *challenge, const char *password)
{
  g_autofree char *both = g_strconcat (challenge, password, NULL);

  return g_compute_checksum_for_string (G_CHECKSUM_MD5, both, -1);
}

typedef struct {
  const char *challenge;
  gboolean is_written;
} Greeting;

static gboolean
fill_challenge (const RsField *field, RsWire *bytes, gpointer user_data)
{
  Greeting *greeting = user_data;

  if (!greeting->challenge || !g_str_equal (field->name, RS_CHALLENGE_FIELD))
    return FALSE;
  rs_wire_set (bytes, rs_bytes_of_string (greeting->challenge));
  return greeting->is_written = TRUE;
}

gboolean
rs_login_greet (const RsProtocol *protocol, const char *challenge, RsWire *greeting)
{
  RS_FOR_EACH_ENVELOPE (envelope, protocol, RS_ROLE_REPLY) {
    Greeting wanted = { challenge };
    RsContents contents = { RS_NO_ADDRESS, .field = fill_challenge, .user_data = &wanted };

    if (protocol->login && envelope->verb == RS_VERB_NOTICE &&
        rs_envelope_write (protocol, envelope, &contents, greeting) &&
        wanted.is_written == (challenge != NULL))
      return TRUE;
  }
  return FALSE;
}

gboolean
rs_login_is_right (const RsFrame *request, const char *challenge, const char *password)
{
  g_autofree char *digest = rs_login_digest (challenge, password);

  return rs_bytes_have_prefix (request->bytes, rs_bytes_of_string (digest), TRUE);
}

static void
mask_slot (RsWire *wire, RsSlot slot)
{
  for (gsize i = 0; i < slot.size; i++)
    rs_wire_put (wire, slot.at + i, 1, '0');
}

/* A digest is masked even where the request behind it is too faulty to be a frame. */
static void
mask_digests (RsWire *wire)
{
  for (gsize at = 0, run = 0; at < wire->len; at++) {
    if (wire->data[at] == '%' && run >= RS_DIGEST_LEN)
      mask_slot (wire, (RsSlot){ at - run, run });
    run = g_ascii_isxdigit (wire->data[at]) ? run + 1 : 0;
  }
}

static G_NO_INLINE gboolean
mask_copy (const RsFrame *frame, RsWire *masked)
{
  RsIdentity identity;
  RsSlot secrets[RS_SECRETS_MAX];
  gboolean was_intact;
  RsBytes bytes = rs_bytes_slice (frame->bytes, 0, masked->len);

  if (bytes.len > RS_DIGEST_LEN)
    mask_digests (masked);
  if (!frame->protocol || !frame->protocol->has_secrets || !bytes.len)
    return bytes.len > RS_DIGEST_LEN && !rs_bytes_equal (rs_wire_bytes (masked), bytes);
  frame->protocol->ops->identify (frame, &identity);
  was_intact =
      identity.match == RS_MATCH_YES && rs_layout_is_intact (frame->protocol, &identity.layout, bytes);
  for (guint i = rs_identity_secrets (&identity, secrets); i-- > 0;)
    mask_slot (masked, secrets[i]);
  if (rs_bytes_equal (rs_wire_bytes (masked), bytes))
    return FALSE;
  /* The checksum would give part of the secret away. */
  if (was_intact)
    rs_layout_seal (&identity.layout, masked);
  return TRUE;
}

gboolean
rs_mask_secrets (const RsFrame *frame, RsWire *masked)
{
  rs_wire_set (masked, frame->bytes);
  return (frame->bytes.len > RS_DIGEST_LEN || (frame->protocol && frame->protocol->has_secrets)) &&
         mask_copy (frame, masked);
}
