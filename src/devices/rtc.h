// The MC146818 real-time clock with its CMOS RAM, behind an index port and a data port.
#ifndef DEVICES_RTC_H
#define DEVICES_RTC_H

#include "sim/part.h"

extern const PartType rtc_type;

#endif
