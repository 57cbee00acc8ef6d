#include "gui/model/live/job-news.h"

#include "gui/model/records/cells.h"

#define DIFFERENCES_MAX 20
#define TEXT_MAX 1024
#define PROGRESS_STEPS 200

struct RsJobNews {
  RsMailbox *mailbox;
  GString *heard;    /* what came back during the job */
  GString *problems; /* on the lines of a script */
  guint done;        /* as last told */
};

static void
add_line (GString *text, const char *line)
{
  if (text->len >= TEXT_MAX)
    return;
  g_string_append_printf (text, "%s%s", text->len ? "\n" : "", line);
  g_string_append (text, text->len >= TEXT_MAX ? "\nand perhaps more" : "");
}

void
rs_job_news_take_record (RsJobNews *news, const RsRecord *record)
{
  gboolean is_garbage = record->kind == RS_KIND_GARBAGE;
  char buffer[3 * RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (record->dir != RS_DIR_RX || record->kind == RS_KIND_EVENT || rs_record_is_aside (record))
    return;
  rs_text_add (&text, is_garbage ? "garbage " : "");
  rs_cell_add_text (record, is_garbage ? RS_COLUMN_BYTES : RS_COLUMN_COMMAND, RS_NO_TIME, &text);
  if (record->latency_ns != RS_NO_TIME) {
    rs_text_add (&text, ", after ");
    rs_add_duration (&text, record->latency_ns);
  }
  if (!is_garbage && record->findings->count)
    rs_text_printf (&text, " (%s: %s)", rs_finding_name (record->findings->items[0].code),
                    record->findings->items[0].text);
  add_line (news->heard, buffer);
}

static void
on_problem (guint line, const char *message, gpointer user_data)
{
  RsJobNews *news = user_data;
  g_autofree char *placed = g_strdup_printf ("line %u: %s", line, message);

  if (line)
    add_line (news->problems, placed);
  else if (!news->heard->len)
    add_line (news->heard, message);
}

static void
on_progress (guint number, guint done, guint total, const char *text, gpointer user_data)
{
  RsJobNews *news = user_data;
  guint step = total / PROGRESS_STEPS + 1;

  if (done / step != news->done / step || !news->done)
    rs_mailbox_post (news->mailbox, (RsNews){ RS_NEWS_PROGRESS, text, done, total, number });
  news->done = done;
}

static void
on_found (const RsCandidate *display, gpointer user_data)
{
  const RsJobNews *news = user_data;

  rs_mailbox_post (news->mailbox, (RsNews){ RS_NEWS_FOUND, .display = *display });
}

static void
add_differences (GString *text, char **differences)
{
  guint count = differences ? g_strv_length (differences) : 0;

  for (guint i = 0; i < MIN (count, DIFFERENCES_MAX); i++)
    g_string_append_printf (text, "\n\n%s", differences[i]);
  if (count > DIFFERENCES_MAX)
    g_string_append_printf (text, "\n\nand %u more", count - DIFFERENCES_MAX);
}

static const char *
outcome_of (const RsJobNews *news, const RsJobResult *result)
{
  if (result->summary || result->error)
    return result->summary ? result->summary : "";
  if (!result->has_begun)
    return "not sent";
  if (news->problems->len)
    return news->problems->str;
  if (result->was_cancelled)
    return "stopped before all was sent and answered";
  return news->heard->len ? news->heard->str : "sent; it needs no answer";
}

static void
on_done (RsJobResult *given, gpointer user_data)
{
  g_autoptr (RsJobResult) result = given;
  RsJobNews *news = user_data;
  g_autoptr (GString) text = g_string_new (result->error ? result->error->message : NULL);
  const char *outcome = outcome_of (news, result);

  g_string_append_printf (text, "%s%s", text->len && *outcome ? "\n" : "", outcome);
  add_differences (text, result->differences);
  rs_mailbox_post (news->mailbox,
                   (RsNews){ RS_NEWS_DONE, text->str, .job = result->number, .well = result->all_well });
  if (!result->has_begun)
    return;
  g_string_truncate (news->heard, 0);
  g_string_truncate (news->problems, 0);
  news->done = 0;
}

RsJobHandlers
rs_job_news_handlers (RsJobNews *news)
{
  return (RsJobHandlers){ on_done, on_progress, on_found, on_problem, .user_data = news };
}

RsJobNews *
rs_job_news_new (RsMailbox *mailbox)
{
  RsJobNews news = { rs_mailbox_ref (mailbox), g_string_new (NULL), g_string_new (NULL) };

  return g_memdup2 (&news, sizeof news);
}

void
rs_job_news_free (RsJobNews *news)
{
  rs_mailbox_unref (news->mailbox);
  g_string_free (news->heard, TRUE);
  g_string_free (news->problems, TRUE);
  g_free (news);
}
