// The part named `cpu`, through which a board's wires reach the processor.
#ifndef MACHINE_CPU_PINS_H
#define MACHINE_CPU_PINS_H

#include "sim/net.h"

enum { CPU_PIN_INTR, CPU_PIN_NMI };

extern const PartType cpu_pins_type;

#endif
