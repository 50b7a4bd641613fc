// The guest's date and time. Setting them changes nothing on the host.
#ifndef DOS_CLOCK_H
#define DOS_CLOCK_H

#include "base/calendar.h"
#include "dos/kernel.h"

// A file's date and time, as a directory holds them.
typedef struct Stamp {
    uint16_t time;
    uint16_t date;
} Stamp;

int64_t clock_now(const Dos *dos);
// Times outside 1980 to 2107 become the nearest that fits.
Stamp stamp_of(int64_t seconds);
int64_t stamp_seconds(Stamp stamp);

#endif
