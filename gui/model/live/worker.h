/* A thread with a main context of its own. */
#pragma once

#include <glib.h>

typedef struct RsWorker RsWorker;
typedef void (*RsWorkFunc) (gpointer data);

RsWorker *rs_worker_new (const char *name);

/* Runs the function in the thread, and waits for it. */
void rs_worker_call (RsWorker *worker, RsWorkFunc func, gpointer data);

/* Waits for the thread to end. */
void rs_worker_free (RsWorker *worker);
