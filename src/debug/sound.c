// Each step of a speaker's voltage adds a band-limited impulse to a buffer, at its exact place between two samples.
// A leaky sum of that buffer is the sound: the sum turns impulses back into steps, and the leak removes DC.
#include "debug/sound.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "devices/speaker.h"
#include "sim/net.h"

enum { TAPS = 32, PHASES = 64, BLOCK = 1024 };

#define PI 3.14159265358979323846
#define CUTOFF 0.41        // of the sample rate: the impulse's spectrum has died out by one half
#define LEAK_SECONDS 0.008 // a high-pass at 20 Hz
#define FULL_VOLTS 5.0
#define LOUDNESS 12000.0  // the sample for a step of FULL_VOLTS
#define PITCH_MARGIN 0.02 // how far the cone must swing to count as a period
#define LOWEST_HERTZ 16.0
#define HIGHEST_HERTZ 20000.0
#define PITCH_WINDOW (30 * TIME_MS)
#define STOP_TIME TIME_MS        // a program needs a few writes to turn a tone off
#define REST_TIME (25 * TIME_MS) // an ultrasonic wave that is switched more often than this carries a sound

// A speaker's periods, where its net has no wave to read them from.
typedef struct PitchMeter {
    bool above;
    SimTime first_rise;
    SimTime last_rise;
    uint32_t rises;
    double hertz;
} PitchMeter;

typedef struct Voice {
    Sound *sound;
    const Part *part;
    Signal signal;
    SimTime since;       // of the signal
    SimTime next;        // the wave's next step
    double level;        // in units of FULL_VOLTS
    double cone;         // what the leak has left of all steps...
    SimTime cone_time;   // ...at this time
    SimTime quiet_until; // a tone has just stopped
    SimTime carrier_until;
    PitchMeter meter;
} Voice;

struct Sound {
    Sim *sim;
    SoundSink sink;
    double rate;
    double leak;
    Voice *voices;
    size_t voice_count;
    SimTime origin;
    SimTime reached;
    uint64_t written; // samples since `origin`; impulses[0] is the next
    double sum;
    float impulses[BLOCK + TAPS + 1];
    float kernel[PHASES + 1][TAPS];
};

// A sinc under a Blackman window, for each fraction of a sample.
static void make_kernel(Sound *sound) {
    for (int phase = 0; phase <= PHASES; phase++) {
        double taps[TAPS];
        double total = 0;
        for (int tap = 0; tap < TAPS; tap++) {
            double x = tap + 1 - TAPS / 2.0 - (double)phase / PHASES;
            double angle = 2 * PI * CUTOFF * x;
            double window = 0.42 + 0.5 * cos(2 * PI * x / TAPS) + 0.08 * cos(4 * PI * x / TAPS);
            taps[tap] = window * (fabs(angle) < 1e-9 ? 1 : sin(angle) / angle);
            total += taps[tap];
        }
        for (int tap = 0; tap < TAPS; tap++) {
            sound->kernel[phase][tap] = (float)(taps[tap] / total);
        }
    }
}

// In samples after impulses[0].
static double position_of(const Sound *sound, SimTime time) {
    return time_seconds(time - sound->origin) * sound->rate - (double)sound->written;
}

static void add_impulse(Sound *sound, SimTime time, double height) {
    double position = fmin(fmax(position_of(sound, time), 0), BLOCK);
    size_t first = (size_t)position;
    double fine = (position - (double)first) * PHASES;
    size_t phase = (size_t)fine;
    float late = (float)(height * (fine - (double)phase));
    float early = (float)height - late;
    for (size_t tap = 0; tap < TAPS; tap++) {
        sound->impulses[first + tap] += early * sound->kernel[phase][tap] + late * sound->kernel[phase + 1][tap];
    }
}

static void write_samples(Sound *sound, size_t count) {
    int16_t samples[BLOCK];
    for (size_t i = 0; i < count; i++) {
        sound->sum = sound->sum * sound->leak + sound->impulses[i];
        double sample = sound->sum * LOUDNESS;
        samples[i] = (int16_t)(sample > INT16_MAX ? INT16_MAX : sample < INT16_MIN ? INT16_MIN : sample);
    }
    if (fabs(sound->sum) < 1e-9) {
        sound->sum = 0; // denormal numbers are slow
    }
    size_t kept = COUNT_OF(sound->impulses) - count;
    memmove(sound->impulses, sound->impulses + count, kept * sizeof(float));
    memset(sound->impulses + kept, 0, count * sizeof(float));
    sound->written += count;
    sound->sink.write(sound->sink.context, samples, count);
}

static void meter_follow(PitchMeter *meter, SimTime time, double cone) {
    bool was_above = meter->above;
    meter->above = cone > (was_above ? -PITCH_MARGIN : PITCH_MARGIN);
    if (was_above || !meter->above) {
        return;
    }
    if (meter->rises == 0 || time_seconds(time - meter->last_rise) > 1 / LOWEST_HERTZ) {
        *meter = (PitchMeter){.above = true, .first_rise = time};
    } else if (time - meter->first_rise >= PITCH_WINDOW) {
        meter->hertz = meter->rises / time_seconds(time - meter->first_rise);
        meter->first_rise = time;
        meter->rises = 0;
    }
    meter->rises++;
    meter->last_rise = time;
}

static double cone_at(const Voice *voice, SimTime time) {
    return voice->cone * exp(-time_seconds(time - voice->cone_time) / LEAK_SECONDS);
}

static void step(Voice *voice, SimTime time, double height) {
    voice->cone = cone_at(voice, time) + height;
    voice->cone_time = time;
    meter_follow(&voice->meter, time, voice->cone);
    if (voice->sound->sink.write != NULL) {
        add_impulse(voice->sound, time, height);
    }
}

static bool is_ultrasonic(const Signal *signal) {
    return signal->kind == SIGNAL_WAVE && wave_hertz(&signal->wave) > HIGHEST_HERTZ;
}

static bool is_tone(const Signal *signal) {
    return signal->kind == SIGNAL_WAVE && !is_ultrasonic(signal) && wave_hertz(&signal->wave) >= LOWEST_HERTZ;
}

static double mean_level(const Signal *wave) {
    double duty = wave->shape == SHAPE_SQUARE ? (double)wave->wave.high / (double)wave->wave.period : 0.5;
    return (wave->low_volts + duty * (wave->high_volts - wave->low_volts)) / FULL_VOLTS;
}

// The cone is too heavy to follow an ultrasonic wave, and takes its mean.
static double level_of(const Signal *signal, SimTime time) {
    return is_ultrasonic(signal) ? mean_level(signal) : signal_volts(signal, time) / FULL_VOLTS;
}

static SimTime next_step(const Voice *voice, SimTime time) {
    const Signal *signal = &voice->signal;
    const Sound *sound = voice->sound;
    if (signal->kind != SIGNAL_WAVE || sound->sink.write == NULL || is_ultrasonic(signal) ||
        wave_hertz(&signal->wave) > sound->rate / 2) {
        return TIME_NEVER;
    }
    if (signal->shape == SHAPE_SQUARE) {
        return wave_next_edge(&signal->wave, time);
    }
    return time_add(time, (SimTime)((double)TIME_S / sound->rate / 2) + 1);
}

static void follow_wave(Voice *voice, SimTime until) {
    while (voice->next <= until) {
        double level = signal_volts(&voice->signal, voice->next) / FULL_VOLTS;
        step(voice, voice->next, level - voice->level);
        voice->level = level;
        voice->next = next_step(voice, voice->next);
    }
}

// A tone swings about the cone's rest from its first edge and leaves it at rest, so that it starts and stops without
// the thump of a change in its mean.
static void take_signal(Voice *voice, const Signal *signal, SimTime now) {
    double level = level_of(signal, now);
    bool stops = is_tone(&voice->signal) || (is_ultrasonic(&voice->signal) && now - voice->since >= REST_TIME);
    if (stops) {
        voice->quiet_until = now + STOP_TIME;
    }
    if (is_tone(signal)) {
        step(voice, now, level - mean_level(signal) - cone_at(voice, now));
    } else if (now < voice->quiet_until || (is_ultrasonic(signal) && now >= voice->carrier_until)) {
        step(voice, now, -cone_at(voice, now));
        voice->meter = (PitchMeter){0};
    } else {
        step(voice, now, level - voice->level);
    }
    if (is_ultrasonic(signal)) {
        voice->carrier_until = now + REST_TIME;
    }
    voice->signal = *signal;
    voice->since = now;
    voice->level = level;
    voice->next = next_step(voice, now);
}

// At the start, and when a snapshot has moved time back.
static void start_listening(Sound *sound) {
    SimTime now = sim_now(sound->sim);
    sound->origin = sound->reached = now;
    sound->written = 0;
    for (size_t i = 0; i < sound->voice_count; i++) {
        Voice *voice = &sound->voices[i];
        const Signal *signal = pin_signal(voice->part, SPEAKER_IN);
        *voice = (Voice){.sound = sound, .part = voice->part, .level = level_of(signal, now), .cone_time = now};
        take_signal(voice, signal, now);
    }
}

static void catch_up(Sound *sound) {
    SimTime now = sim_now(sound->sim);
    if (now < sound->reached) {
        start_listening(sound);
    }
    while (sound->sink.write != NULL && position_of(sound, now) >= BLOCK) {
        double seconds = (double)(sound->written + BLOCK) / sound->rate;
        SimTime block_end = time_min(now, sound->origin + (SimTime)(seconds * (double)TIME_S));
        for (size_t i = 0; i < sound->voice_count; i++) {
            follow_wave(&sound->voices[i], block_end);
        }
        write_samples(sound, BLOCK);
    }
    for (size_t i = 0; i < sound->voice_count; i++) {
        follow_wave(&sound->voices[i], now);
    }
    sound->reached = now;
}

static void signal_changed(void *context, const Signal *signal) {
    Voice *voice = context;
    if (sim_is_replaying(voice->sound->sim)) {
        return;
    }
    catch_up(voice->sound);
    take_signal(voice, signal, voice->sound->reached);
}

Sound *sound_create(Sim *sim, double rate, SoundSink sink) {
    Sound *sound = alloc_zeroed(1, sizeof(*sound));
    sound->sim = sim;
    sound->sink = sink;
    sound->rate = rate;
    sound->leak = exp(-1 / (rate * LEAK_SECONDS));
    make_kernel(sound);
    sound->voices = alloc_zeroed(sim_part_count(sim) + 1, sizeof(Voice));
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        const Part *part = sim_part(sim, i);
        if (part->type == &speaker_type) {
            sound->voices[sound->voice_count++].part = part;
        }
    }
    start_listening(sound);
    for (size_t i = 0; i < sound->voice_count; i++) {
        pin_add_probe(sound->voices[i].part, SPEAKER_IN, signal_changed, &sound->voices[i]);
    }
    return sound;
}

void sound_destroy(Sound *sound) {
    if (sound == NULL) {
        return;
    }
    for (size_t i = 0; i < sound->voice_count; i++) {
        sim_remove_probes(sound->sim, &sound->voices[i]);
    }
    free(sound->voices);
    free(sound);
}

void sound_flush(Sound *sound) {
    catch_up(sound);
    double ready = position_of(sound, sound->reached);
    if (sound->sink.write != NULL && ready >= 1) {
        write_samples(sound, (size_t)ready);
    }
}

static double voice_pitch(const Voice *voice, SimTime now) {
    if (is_tone(&voice->signal)) {
        return wave_hertz(&voice->signal.wave);
    }
    const PitchMeter *meter = &voice->meter;
    bool fresh = time_seconds(now - meter->last_rise) <= 1 / LOWEST_HERTZ;
    return fresh && meter->hertz <= HIGHEST_HERTZ ? meter->hertz : 0;
}

double sound_pitch(const Sound *sound, const Part *speaker) {
    for (size_t i = 0; i < sound->voice_count; i++) {
        if (sound->voices[i].part == speaker) {
            return voice_pitch(&sound->voices[i], sim_now(sound->sim));
        }
    }
    return 0;
}

void sound_note_name(double hertz, Text *out) {
    static const char *const names[] = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    enum { A4_ABOVE_C0 = 57 };
    long note = lround(fmax(0, A4_ABOVE_C0 + 12 * log2(hertz / 440)));
    text_printf(out, "%s%ld", names[note % 12], note / 12);
}
