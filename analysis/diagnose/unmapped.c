#include "analysis/diagnose/unmapped.h"

/* Findings that come of a frame's place in the conversation, whatever the map. */
#define OF_THE_CONVERSATION                                                                                  \
  (RS_FOUND (LINE_ERROR) | RS_FOUND (DATA_LOST) | RS_FOUND (NO_REPLY) | RS_FOUND (LATE_REPLY) |              \
   RS_FOUND (WRONG_REPLY) | RS_FOUND (UNSOLICITED) | RS_FOUND (BROADCAST_REPLY) | RS_FOUND (ECHO) |          \
   RS_FOUND (RETRY) | RS_FOUND (GARBAGE))

/* The user's word, the user's own description or the line's rate bears a map out. */
static const RsProtocol *
without_map (const RsProtocol *protocol, const RsSettings *settings)
{
  if (G_LIKELY (!protocol || !protocol->is_device_map || protocol->file || settings->protocol[0] ||
                settings->baud))
    return protocol;
  RS_FOR_EACH_PROTOCOL (plain, protocol->set)
    if (!plain->is_device_map && rs_protocols_differ_by_map (plain, protocol))
      return plain;
  return protocol;
}

const RsRecord *
rs_record_unmapped (const RsRecord *record, RsUnmapped *room)
{
  const RsProtocol *protocol = without_map (record->frame.protocol, record->settings),
                   *spoken = without_map (record->spoken, record->settings);

  /* Only that device's manual has its misprints. */
  if ((protocol == record->frame.protocol && spoken == record->spoken) ||
      rs_record_has (record, RS_FOUND (MISPRINT)))
    return record;

  RsRecord *copy = &room->record;
  RsText summary = RS_TEXT_ON (room->summary);

  *copy = *record;
  copy->frame.protocol = protocol;
  copy->spoken = spoken;
  copy->findings = &room->findings;
  copy->command = room->summary;
  rs_findings_clear (&room->findings);
  if (rs_record_is_frame (copy))
    rs_decode (&copy->frame, &copy->meaning, &summary, &room->findings, NULL);
  copy->command_len = rs_text_len (&summary);
  for (const RsFinding *finding = record->findings->items;
       finding < record->findings->items + record->findings->count; finding++)
    if (OF_THE_CONVERSATION & 1U << finding->code)
      rs_findings_add (&room->findings, finding->code, "%s", finding->text);
  return copy;
}
