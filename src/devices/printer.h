// A Centronics printer. What it prints goes to its outbox.
#ifndef DEVICES_PRINTER_H
#define DEVICES_PRINTER_H

#include "sim/part.h"

extern const PartType printer_type;

#endif
