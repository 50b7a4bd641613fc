#include <math.h>

#include "base/alloc.h"
#include "debug/sound.h"
#include "devices/speaker.h"
#include "support/rig.h"

#define PI 3.14159265358979323846

typedef struct Listener {
    Rig *rig;
    Part *speaker;
    Sound *sound;
    ARRAY(int16_t) samples;
} Listener;

static void keep(void *context, const int16_t *samples, size_t count) {
    Listener *listener = context;
    for (size_t i = 0; i < count; i++) {
        *ARRAY_PUSH(listener->samples) = samples[i];
    }
}

static int set_up(void **state) {
    Listener *listener = alloc_zeroed(1, sizeof(*listener));
    listener->rig = rig_create();
    listener->speaker = rig_add(listener->rig, &speaker_type, "speaker", "");
    rig_tap(listener->rig, "speaker.in");
    rig_drive(listener->rig, "speaker.in", 0);
    rig_power_on(listener->rig);
    listener->sound = sound_create(listener->rig->sim, SOUND_RATE, (SoundSink){keep, listener});
    *state = listener;
    return 0;
}

static int tear_down(void **state) {
    Listener *listener = *state;
    sound_destroy(listener->sound);
    rig_destroy(listener->rig);
    free(listener->samples.items);
    free(listener);
    return 0;
}

static void listen_for(Listener *listener, SimTime span) {
    rig_pass(listener->rig, span);
    sound_flush(listener->sound);
}

static void pulse(Listener *listener, SimTime high, SimTime period) {
    rig_drive(listener->rig, "speaker.in", 1);
    rig_pass(listener->rig, high);
    rig_drive(listener->rig, "speaker.in", 0);
    rig_pass(listener->rig, period - high);
}

static void bit_bang(Listener *listener, uint32_t hertz) {
    for (uint32_t i = 0; i < hertz; i++) {
        pulse(listener, TIME_S / hertz / 2, TIME_S / hertz);
    }
    sound_flush(listener->sound);
}

// The amplitude at one frequency in the last half second, under a Hann window.
static double amplitude(const Listener *listener, double hertz) {
    enum { LENGTH = SOUND_RATE / 2 };
    require(listener->samples.count >= LENGTH);
    const int16_t *samples = listener->samples.items + listener->samples.count - LENGTH;
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < LENGTH; i++) {
        double sample = samples[i] * (1 - cos(2 * PI * i / LENGTH));
        real += sample * cos(2 * PI * hertz * i / SOUND_RATE);
        imaginary += sample * sin(2 * PI * hertz * i / SOUND_RATE);
    }
    return 2 * hypot(real, imaginary) / LENGTH;
}

static int peak(const Listener *listener, size_t from) {
    int most = 0;
    for (size_t i = from; i < listener->samples.count; i++) {
        most = abs(listener->samples.items[i]) > most ? abs(listener->samples.items[i]) : most;
    }
    return most;
}

// A square wave has odd harmonics of 1/n. Those above half the rate must not fold back: 60 dB down will do.
static void check_square(const Listener *listener, double hertz) {
    double fundamental = amplitude(listener, hertz);
    assert_true(fundamental > 4000);
    assert_true(fabs(amplitude(listener, 3 * hertz) / fundamental - 1.0 / 3) < 0.03);
    for (int harmonic = 3; harmonic * hertz < SOUND_RATE; harmonic += 2) {
        if (harmonic * hertz > SOUND_RATE / 2.0) {
            assert_true(amplitude(listener, SOUND_RATE - harmonic * hertz) < fundamental / 1000);
        }
    }
}

static void a_resting_speaker_gives_zeros_at_the_rate(void **state) {
    Listener *listener = *state;
    listen_for(listener, 2 * TIME_S);
    assert_int_equal(listener->samples.count, 2 * SOUND_RATE);
    assert_int_equal(peak(listener, 0), 0);
    assert_true(sound_pitch(listener->sound, listener->speaker) == 0);
}

static void a_wave_has_its_pitch_and_no_aliases(void **state) {
    Listener *listener = *state;
    rig_drive_clock(listener->rig, "speaker.in", 2637);
    listen_for(listener, TIME_S);
    check_square(listener, 2637);
    assert_true(fabs(sound_pitch(listener->sound, listener->speaker) - 2637) < 0.01);
}

static void a_bit_banged_tone_has_its_pitch_and_no_aliases(void **state) {
    Listener *listener = *state;
    bit_bang(listener, 2637);
    check_square(listener, 2637);
    assert_true(fabs(sound_pitch(listener->sound, listener->speaker) - 2637) < 0.1);
    listen_for(listener, 100 * TIME_MS);
    assert_true(sound_pitch(listener->sound, listener->speaker) == 0);
}

static void pulse_widths_carry_a_sound(void **state) {
    Listener *listener = *state;
    enum { CARRIER = 25000 };
    for (int i = 0; i < CARRIER; i++) {
        double duty = 0.5 + 0.4 * sin(2 * PI * 500 * i / CARRIER);
        pulse(listener, (SimTime)(duty * (double)TIME_S / CARRIER), TIME_S / CARRIER);
    }
    sound_flush(listener->sound);
    assert_true(amplitude(listener, 500) > 4000);
    assert_true(amplitude(listener, SOUND_RATE - CARRIER) < 10);
}

static void a_sine_has_no_harmonics(void **state) {
    Listener *listener = *state;
    Wave wave = wave_square(frequency_of(1000, 1), 0);
    Signal sine = signal_of_wave(&wave);
    sine.shape = SHAPE_SINE;
    rig_drive_signal(listener->rig, "speaker.in", sine);
    listen_for(listener, TIME_S);
    assert_true(amplitude(listener, 1000) > 4000);
    assert_true(amplitude(listener, 3000) < 5);
}

static void an_ultrasonic_wave_is_silent(void **state) {
    Listener *listener = *state;
    rig_drive_clock(listener->rig, "speaker.in", 100000000);
    listen_for(listener, 10 * TIME_S);
    assert_true(sound_pitch(listener->sound, listener->speaker) == 0);
    rig_drive(listener->rig, "speaker.in", 0);
    listen_for(listener, TIME_S);
    assert_int_equal(peak(listener, 0), 0);
}

static void a_steady_level_dies_away(void **state) {
    Listener *listener = *state;
    rig_drive(listener->rig, "speaker.in", 1);
    listen_for(listener, 200 * TIME_MS);
    assert_true(peak(listener, 0) > 4000);
    assert_int_equal(peak(listener, SOUND_RATE / 10), 0);
}

static void tones_start_change_and_stop_without_a_thump(void **state) {
    Listener *listener = *state;
    rig_drive_clock(listener->rig, "speaker.in", 880);
    listen_for(listener, 100 * TIME_MS);
    int steady = peak(listener, SOUND_RATE / 20);
    rig_drive_clock(listener->rig, "speaker.in", 1320);
    listen_for(listener, 100 * TIME_MS);
    rig_drive(listener->rig, "speaker.in", 1);
    listen_for(listener, 10 * TIME_US);
    rig_drive(listener->rig, "speaker.in", 0);
    size_t stop = listener->samples.count;
    listen_for(listener, 100 * TIME_MS);
    assert_true(peak(listener, 0) < steady * 1.1);
    assert_true(peak(listener, stop + SOUND_RATE / 1000) < steady / 100);
}

static void notes_are_named(void **state) {
    (void)state;
    Text names = {0};
    const double pitches[] = {440, 261.63, 246.94, 554.37, 27.5, 896};
    for (size_t i = 0; i < COUNT_OF(pitches); i++) {
        sound_note_name(pitches[i], &names);
        text_append_char(&names, ' ');
    }
    assert_string_equal(text_string(&names), "A4 C4 B3 C#5 A0 A5 ");
    text_free(&names);
}

#define LISTENING(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        LISTENING(a_resting_speaker_gives_zeros_at_the_rate),
        LISTENING(a_wave_has_its_pitch_and_no_aliases),
        LISTENING(a_bit_banged_tone_has_its_pitch_and_no_aliases),
        LISTENING(pulse_widths_carry_a_sound),
        LISTENING(a_sine_has_no_harmonics),
        LISTENING(an_ultrasonic_wave_is_silent),
        LISTENING(a_steady_level_dies_away),
        LISTENING(tones_start_change_and_stop_without_a_thump),
        cmocka_unit_test(notes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
