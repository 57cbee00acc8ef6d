/* Runs scripts as a good controller would: it waits for each answer, keeps the protocol's pauses, also from
 * one script to the next, and retries. inject/exchange.h says what it needs from the caller. */
#pragma once

#include "inject/exchange.h"
#include "inject/script.h"

typedef struct RsSender RsSender;

typedef struct {
  /* A step went wrong, in the words of `message`. The script goes on, unless that was an `expect`. */
  void (*problem) (guint line, const char *message, gpointer user_data);
  /* `error` is set if the port was lost, or a password is missing. It may run the next script, or free the
   * sender. */
  void (*done) (gboolean all_well, const GError *error, gpointer user_data);
  gpointer user_data;
  /* The display wants a password, and the environment has none. The script waits for
   * rs_sender_set_password(), unless this returns FALSE. */
  gboolean (*ask_password) (gpointer user_data);
  void (*progress) (guint done, guint total, gpointer user_data); /* after each step */
} RsSenderHandlers;

/* A command whose answer is missing or faulty is sent again, up to `retries` times; so is one that is
 * refused, or whose connection breaks. `protocol` may be NULL; it says how to open a connection. */
RsSender *rs_sender_new (RsLive *live, const RsProtocol *protocol, guint retries,
                         const RsSenderHandlers *handlers);
void rs_sender_free (RsSender *sender);

/* Takes the script over, and cancels any that is still running. Wait until the source is ready. */
void rs_sender_run (RsSender *sender, RsScript *script);
void rs_sender_stop (RsSender *sender);
void rs_sender_set_protocol (RsSender *sender, const RsProtocol *protocol);
void rs_sender_set_password (RsSender *sender, const char *password);
void rs_sender_take_record (RsSender *sender, const RsRecord *record);
