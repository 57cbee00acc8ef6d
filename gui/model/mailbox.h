/* Carries news from any thread to the main loop, in order. */
#pragma once

#include "inject/candidates.h"

typedef enum {
  RS_NEWS_NOTICE,    /* text: worth telling, and no failure */
  RS_NEWS_FAILED,    /* text: why the work has ended */
  RS_NEWS_GREW,      /* the store has more records; `part` of `whole` is read */
  RS_NEWS_CONCLUDED, /* there are new conclusions */
  RS_NEWS_FINISHED,  /* the last record is in the store */
  RS_NEWS_READY,     /* the ports are open and connected */
  RS_NEWS_TUNED,     /* `part` is their rate, or 0 where they have none */
  RS_NEWS_PROGRESS,  /* text: how far `job` is, at `part` of `whole` */
  RS_NEWS_FOUND,     /* a probe has found `display` */
  RS_NEWS_DONE,      /* text: the outcome of `job`; `well` if it was what it should be */
} RsNewsKind;

typedef struct {
  RsNewsKind kind;
  const char *text;
  guint part, whole;
  guint job;
  gboolean well;
  RsCandidate display;
} RsNews;

typedef struct RsMailbox RsMailbox;
typedef void (*RsNewsFunc) (const RsNews *news, gpointer user_data);

RsMailbox *rs_mailbox_new (RsNewsFunc func, gpointer user_data);
RsMailbox *rs_mailbox_ref (RsMailbox *mailbox);
void rs_mailbox_unref (RsMailbox *mailbox);

/* For the receiver: nothing more is delivered, and its reference is dropped. */
void rs_mailbox_close (RsMailbox *mailbox);

/* The text is copied, and arrives as valid UTF-8. */
void rs_mailbox_post (RsMailbox *mailbox, RsNews news);
