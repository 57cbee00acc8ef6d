/* Opens a conversation's next record, and gives it out when it is finished. Private to the engine. */
#pragma once

#include "analysis/engine/conversation.h"

/* Numbers a record that has no content yet. */
static inline void
rs_conversation_open_record (RsConversation *conversation, RsKind kind, gint64 time_ns, RsRecord *record)
{
  rs_findings_clear (&conversation->findings);
  record->n = ++conversation->count;
  record->kind = kind;
  record->dir = RS_DIR_UNKNOWN;
  record->time_ns = record->end_ns = time_ns;
  record->frame = (RsFrame){ NULL };
  record->meaning = (RsMeaning){ RS_VERB_UNKNOWN, .address = RS_NO_ADDRESS };
  record->command = "";
  record->command_len = 0;
  record->findings = &conversation->findings;
  record->request = 0;
  record->latency_ns = record->gap_ns = RS_NO_TIME;
  record->settings = conversation->settings;
  record->after_pause = record->cut_by_end = FALSE;
  record->byte_times = NULL;
  record->byte_errors = NULL;
}

static inline void
rs_conversation_emit (RsConversation *conversation, RsRecord *record)
{
  record->spoken = conversation->current ? conversation->current : conversation->expected;
  record->meaning.checked |= conversation->findings.mask;
  conversation->func (record, conversation->user_data);
}
