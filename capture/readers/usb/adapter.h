/* One serial port of a USB capture: what the host wrote is TX, and what it read is RX. */
#pragma once

#include "capture/readers/file-reader.h"
#include "capture/readers/usb/survey.h"

RsFileReader *rs_adapter_open (RsInput *input, const RsAdapter *adapter, GError **error);
