/* Finds and ranks the serial adapters of a USB capture. */
#pragma once

#include "capture/readers/usb/device.h"
#include "capture/readers/usb/parser.h"

#define RS_USB_DEVICES_MAX 1024

/* One serial port, through all the times that its adapter was plugged in. */
typedef struct {
  RsUsbPort port;
  GArray *stays; /* RsUsbStay, oldest first */
  guint64 urbs_surveyed;
  char *name;
} RsAdapter;

typedef struct RsUsbSurvey RsUsbSurvey;

/* The input is borrowed. */
RsUsbSurvey *rs_usb_survey_new (RsInput *input);
void rs_usb_survey_free (RsUsbSurvey *survey);
gboolean rs_usb_survey_add (RsUsbSurvey *survey, const RsPacket *packet, GError **error);

/* Appends an RsCandidate for each port with data. Its `data` is an RsAdapter of the survey's. */
void rs_usb_survey_list (RsUsbSurvey *survey, GArray *candidates);
