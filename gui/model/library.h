/* The viewer's protocols, loaded again whenever one of the user's descriptions is saved. Its signals:
 *
 *   changed           there is a new set
 *   skipped (text)    descriptions are broken: a line for each
 *
 * No set is ever freed, since threads and results may still point into it. */
#pragma once

#include "dissectors/protocols.h"

#include <gio/gio.h>

#define RS_TYPE_LIBRARY (rs_library_get_type ())
G_DECLARE_FINAL_TYPE (RsLibrary, rs_library, RS, LIBRARY, GObject)

/* The shipped ones, the user's folder and, if `word` is a path, that file. `word` may be NULL. `skipped` gets
 * a line for each broken file in the folder. */
RsLibrary *rs_library_new (const char *word, GString *skipped, GError **error);
const RsProtocols *rs_library_protocols (RsLibrary *self);

/* While a description that is in use has a mistake, the set stays as it is. */
void rs_library_reload (RsLibrary *self);

/* The one to offer before the user has chosen: the likeliest that is shipped. */
const RsProtocol *rs_usual_protocol (const RsProtocols *protocols);
