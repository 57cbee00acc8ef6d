/* A capture's file and how to read it. Reading it again, with other options, is how a guess is put right. */
#pragma once

#include "analysis/feed.h"

/* Owns its strings, of which all but the path may be NULL; see RsReadOptions. To be read, it needs
 * `engine.protocols`. */
typedef struct {
  char *path;
  char *format, *conversation, *date_order;
  RsEngineOptions engine;
} RsSource;

RsSource rs_source_copy (const RsSource *source);
void rs_source_clear (RsSource *source);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RsSource, rs_source_clear)

/* Opens nothing but a regular file, since only that can be read twice. `notice` may be NULL. */
RsReader *rs_source_open (const RsSource *source, RsNoticeFunc notice, gpointer user_data, GError **error);

/* Whether it holds a capture or a log. It reads only the start. */
gboolean rs_source_check (const RsSource *source, GError **error);

/* Moves it to another set, in which the protocol that it states may be missing. */
void rs_source_use_protocols (RsSource *source, const RsProtocols *protocols);
