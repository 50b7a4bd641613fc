// Plays samples on the host's sound device, a little behind the machine.
#ifndef FRONTEND_WINDOW_PLAYBACK_H
#define FRONTEND_WINDOW_PLAYBACK_H

#include "debug/sound.h"
#include "frontend/window/meter.h"

typedef struct Playback Playback;

// NULL if there is no sound device.
Playback *playback_open(WindowMeter *meter);
void playback_close(Playback *playback);

uint32_t playback_rate(const Playback *playback);
SoundSink playback_sink(Playback *playback);
// What comes next does not continue what came before.
void playback_rest(Playback *playback);
// Whether the device must be fed often.
bool playback_is_busy(const Playback *playback);
// The device's clock is not the host's. Running the machine faster by this factor, near 1, keeps the two together.
double playback_pace(const Playback *playback);

#endif
