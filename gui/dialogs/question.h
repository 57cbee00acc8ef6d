/* A modal question before something that cannot be undone. */
#pragma once

#include <gtk/gtk.h>

#define RS_TYPE_QUESTION (rs_question_get_type ())
G_DECLARE_FINAL_TYPE (RsQuestion, rs_question, RS, QUESTION, GtkWindow)

/* Not called if the user cancels. */
typedef void (*RsAnswerFunc) (GtkWidget *asker, gboolean took_risk);

/* `risky` and `safe` are the labels of the buttons beside Cancel; `safe` may be NULL. */
void rs_question_ask (GtkWidget *asker, const char *heading, const char *body, const char *risky,
                      const char *safe, RsAnswerFunc func);
