/* The descriptions in protocols/, which the build compiles into tables in the program. */
#pragma once

#include "dissectors/protocol.h"

/* Likeliest first. Ends with NULL. They belong to no set; a set takes copies. */
extern const RsProtocol *const rs_shipped[];
