/* Which device a port's name meant when it was opened, so that the same one is taken again after it was
 * unplugged. The kernel gives names out anew, and the old name may by then be another adapter or somebody's
 * terminal. */
#pragma once

#include <glib.h>

typedef struct RsIdentity RsIdentity;

/* Of what `name` leads to now. `root` is as for rs_devices_list(). */
RsIdentity *rs_identity_new (const char *root, const char *name);
void rs_identity_free (RsIdentity *identity);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsIdentity, rs_identity_free)

/* The path to open after a loss, or NULL while the device is away. `*is_taken` says whether the name leads to
 * another device meanwhile. Free with g_free(). */
char *rs_identity_find (const RsIdentity *identity, gboolean *is_taken);

/* The device has been opened again. */
void rs_identity_renew (RsIdentity *identity);
