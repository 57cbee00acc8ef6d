/* Turns what a pipeline's jobs do into RS_NEWS_PROGRESS, _FOUND and _DONE. It lives in the pipeline's thread.
 */
#pragma once

#include "gui/model/mailbox.h"
#include "inject/jobs.h"

typedef struct RsJobNews RsJobNews;

RsJobNews *rs_job_news_new (RsMailbox *mailbox);
void rs_job_news_free (RsJobNews *news);
RsJobHandlers rs_job_news_handlers (RsJobNews *news);

/* Give it the records that come while a job is under way. */
void rs_job_news_take_record (RsJobNews *news, const RsRecord *record);
