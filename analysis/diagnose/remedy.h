/* The part of a fix that rsdump can carry out, for a front end that offers it as a button. */
#pragma once

#include "dissectors/protocol.h"

typedef enum {
  RS_REMEDY_NONE,
  RS_REMEDY_QUERY,     /* ask the display at `address` something harmless in `protocol` */
  RS_REMEDY_DIALECTS,  /* the same, in each related protocol */
  RS_REMEDY_ADDRESSES, /* look for it at other addresses */
  RS_REMEDY_SEARCH,    /* look for it at every rate and in every protocol */
  RS_REMEDY_COMPARE,   /* compare with a capture that works */
  RS_REMEDY_PORTS,     /* capture again, with other ports or another line format */
  RS_REMEDY_BAUD,      /* capture at `baud` */
  RS_REMEDY_FIND_BAUD, /* capture, stepping through the rates */
  RS_REMEDY_SIMULATE,  /* be a display of `protocol` */
  RS_REMEDY_SWAP,      /* read the capture with TX and RX exchanged */
  RS_REMEDY_NO_REPLY,  /* read it as one in which the display gave no answer */
  RS_REMEDY_LEARN,     /* draft a description */
  RS_N_REMEDIES,
} RsRemedyKind;

typedef struct {
  RsRemedyKind kind;
  const RsProtocol *protocol;
  int address;
  guint baud;
} RsRemedy;
