#include "analysis/diagnose/unmapped.h"

#define MEMO_KIB 1536

/* Findings that come of a frame's place in the conversation, whatever the map. */
#define OF_THE_CONVERSATION                                                                                  \
  (RS_FOUND (LINE_ERROR) | RS_FOUND (DATA_LOST) | RS_FOUND (NO_REPLY) | RS_FOUND (LATE_REPLY) |              \
   RS_FOUND (WRONG_REPLY) | RS_FOUND (UNSOLICITED) | RS_FOUND (BROADCAST_REPLY) | RS_FOUND (ECHO) |          \
   RS_FOUND (RETRY) | RS_FOUND (GARBAGE))

static const RsProtocol *
find_plain (const RsProtocol *mapped)
{
  RS_FOR_EACH_PROTOCOL (plain, mapped->set)
    if (!plain->is_device_map && rs_protocols_differ_by_map (plain, mapped))
      return plain;
  return mapped;
}

/* A map is trusted where the user named the protocol or wrote its description, or where the rate is known. */
static inline const RsProtocol *
without_map (const RsProtocol *protocol, const RsSettings *settings, RsUnmapped *room)
{
  if (G_LIKELY (!protocol || !protocol->is_device_map || protocol->file || settings->protocol[0] ||
                settings->baud))
    return protocol;
  if (protocol != room->mapped)
    room->plain = find_plain (protocol);
  room->mapped = protocol;
  return room->plain;
}

const RsRecord *
rs_record_unmapped (const RsRecord *record, RsUnmapped *room)
{
  const RsProtocol *protocol = without_map (record->frame.protocol, record->settings, room),
                   *spoken = without_map (record->spoken, record->settings, room);

  /* Only that device's manual has its misprints. */
  if ((protocol == record->frame.protocol && spoken == record->spoken) ||
      rs_record_has (record, RS_FOUND (MISPRINT)))
    return record;

  RsRecord *copy = &room->record;

  *copy = *record;
  copy->frame.protocol = protocol;
  copy->spoken = spoken;
  copy->findings = &room->findings;
  rs_findings_clear (&room->findings);
  if (!room->memo)
    room->memo = rs_recall_new (MEMO_KIB);
  copy->command = "";
  copy->command_len = 0;
  if (rs_record_is_frame (copy)) {
    copy->command = room->summary;
    copy->command_len =
        rs_recall_decode (room->memo, &copy->frame, &copy->meaning, room->summary, &room->findings);
  }
  for (const RsFinding *finding = record->findings->items;
       finding < record->findings->items + record->findings->count; finding++)
    if (OF_THE_CONVERSATION & 1U << finding->code)
      rs_findings_add (&room->findings, finding->code, "%s", finding->text);
  return copy;
}
