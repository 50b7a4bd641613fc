// The teletype's beep. A service cannot wait, so the tone sounds on while the program continues.
#ifndef BIOS_VIDEO_BELL_H
#define BIOS_VIDEO_BELL_H

#include "bios/bios.h"

typedef struct Bell {
    Sim *sim;
    const BiosWiring *wiring;
    EventId silence;
} Bell;

// `bell` must not move afterwards.
void bell_init(Bell *bell, Sim *sim, const BiosWiring *wiring);
// Silent on a board without the PC's timer and 8255.
void bell_ring(Bell *bell);

#endif
