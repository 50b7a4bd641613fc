// What the board's speakers sound like: 16-bit mono samples, band-limited and without DC. Listening changes nothing.
#ifndef DEBUG_SOUND_H
#define DEBUG_SOUND_H

#include "sim/part.h"

enum { SOUND_RATE = 44100 };

typedef struct Sound Sound;

// Gets every sample once, in order: during sound_flush(), and also while the machine runs.
typedef struct SoundSink {
    void (*write)(void *context, const int16_t *samples, size_t count); // NULL: only the pitch is followed
    void *context;
} SoundSink;

// Listens from sim_now() to each `speaker` part of a powered Sim, at `rate` samples for each second of machine time.
Sound *sound_create(Sim *sim, double rate, SoundSink sink);
// Before the Sim is destroyed. Does not flush.
void sound_destroy(Sound *sound);

// Hands the sink all samples up to sim_now().
void sound_flush(Sound *sound);
// In hertz; 0 while the speaker gives no audible tone.
double sound_pitch(const Sound *sound, const Part *speaker);
// Appends the nearest note of the equal-tempered scale, such as "A4" or "C#5". `hertz` is audible.
void sound_note_name(double hertz, Text *out);

#endif
