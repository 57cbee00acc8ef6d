/* The file that a live capture or pasted text goes to until it is saved. It is locked while a viewer has it,
 * so one that is not locked was left by a crash. */
#pragma once

#include "dissectors/protocols.h"

typedef struct RsUnsavedFile RsUnsavedFile;

/* A new, empty file in the user's state folder. */
RsUnsavedFile *rs_unsaved_file_new (GError **error);

/* One that holds the text. It fails unless that is a frame or a log. */
RsUnsavedFile *rs_pasted_file_new (const RsProtocols *protocols, const char *text, GError **error);

/* Takes over one that was left; NULL if another viewer has it, or it is gone. */
RsUnsavedFile *rs_unsaved_file_adopt (const char *path);

const char *rs_unsaved_file_path (const RsUnsavedFile *unsaved);

/* Both free it. The first leaves the file, to be offered again, and the second deletes it. */
void rs_unsaved_file_release (RsUnsavedFile *unsaved);
void rs_unsaved_file_discard (RsUnsavedFile *unsaved);

/* The paths of those that were left, the latest first. Free with g_strfreev(). */
char **rs_unsaved_file_list_left (void);
