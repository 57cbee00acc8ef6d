/* The set of protocols that a run knows: those that are built in, and the user's own descriptions. A set
 * never changes, so any thread may use it. It owns its protocols. */
#pragma once

#include "dissectors/protocol.h"

#define RS_DESCRIPTION_ERROR (rs_description_error_quark ())

typedef enum { RS_DESCRIPTION_ERROR_FILE, RS_DESCRIPTION_ERROR_INVALID } RsDescriptionError;

struct RsProtocols {
  guint count;
  const RsProtocol *const *items; /* the user's first, then the likeliest; ends with NULL */
  /* By role and first byte, those of them whose frame could prove itself; each list ends with NULL. */
  const RsProtocol *const *starting[2][256];
};

/* All zero loads the built-in ones alone. */
typedef struct {
  const char *folder;       /* of further descriptions. One that is broken is named and skipped */
  const char *const *paths; /* likewise, ending with NULL, but these must load */
  RsBytes text;             /* one more that must, from memory */
  void (*notice) (const char *message, gpointer user_data);
  gpointer user_data;
} RsProtocolSources;

GQuark rs_description_error_quark (void);

/* A description replaces an earlier one of its name. A mistake is reported as FILE:LINE:COLUMN: what. */
RsProtocols *rs_protocols_load (const RsProtocolSources *sources, GError **error);
void rs_protocols_free (RsProtocols *protocols);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsProtocols, rs_protocols_free)

#define RS_FOR_EACH_PROTOCOL(protocol, protocols)                                                            \
  for (const RsProtocol *const *protocol##_at = (protocols)->items, *protocol; (protocol = *protocol##_at);  \
       protocol##_at++)

/* Where the user keeps descriptions. Free with g_free(). */
char *rs_protocols_user_folder (void);

/* Whether a word that stands for a protocol is the path of a description, and not a name. */
gboolean rs_protocols_is_path (const char *word);

/* By its name, or by a path that the set was loaded with. The error suggests the nearest name. */
const RsProtocol *rs_protocols_find (const RsProtocols *protocols, const char *word, GError **error);
