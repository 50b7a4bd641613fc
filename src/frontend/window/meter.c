#include "frontend/window/meter.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/alloc.h"
#include "frontend/window/runner.h"

// In seconds.
#define WARM_UP 1.0          // frames and CPU time count from here
#define SHORTEST_SLEEP 0.001 // a shorter wait may have found an event that was there already

typedef ARRAY(double) Durations;

struct WindowMeter {
    double created;
    double start; // 0 during the warm-up
    clock_t start_clock;
    double busy_until;
    // SDL stamps an event when it is fetched. It arrived after this, so delays count from here.
    double queue_was_empty;
    double unanswered; // when the oldest input that no frame has shown arrived; 0: none
    double unheard;    // likewise, the latest key that has made no sound
    Durations frames;
    Durations answers;
    Durations sounds;
    uint32_t underruns;
};

WindowMeter *window_meter_create(void) {
    if (SDL_getenv("LAB86_METER") == NULL) {
        return NULL;
    }
    WindowMeter *meter = alloc_zeroed(1, sizeof(*meter));
    meter->created = meter->queue_was_empty = runner_seconds();
    return meter;
}

static int compare_durations(const void *left, const void *right) {
    const double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static void print_durations(const char *name, Durations *durations) {
    fprintf(stderr, "meter %s_count %zu\n", name, durations->count);
    if (durations->count > 0) {
        qsort(durations->items, durations->count, sizeof(double), compare_durations);
        fprintf(stderr, "meter %s_median_ms %.1f\n", name, 1000 * durations->items[durations->count / 2]);
        fprintf(stderr, "meter %s_worst_ms %.1f\n", name, 1000 * durations->items[durations->count - 1]);
    }
}

void window_meter_finish(WindowMeter *meter) {
    if (meter == NULL) {
        return;
    }
    if (meter->start > 0) {
        const double seconds = runner_seconds() - meter->start;
        const double cpu_seconds = (double)(clock() - meter->start_clock) / CLOCKS_PER_SEC;
        fprintf(stderr, "meter frames_a_second %.1f\n", (double)meter->frames.count / seconds);
        fprintf(stderr, "meter cpu_percent %.1f\n", 100 * cpu_seconds / seconds);
    }
    print_durations("frame", &meter->frames);
    print_durations("answer", &meter->answers);
    print_durations("sound", &meter->sounds);
    fprintf(stderr, "meter underruns %u\n", meter->underruns);
    free(meter->frames.items);
    free(meter->answers.items);
    free(meter->sounds.items);
    free(meter);
}

void window_meter_frame(WindowMeter *meter, double begun) {
    if (meter == NULL) {
        return;
    }
    const double now = meter->busy_until = runner_seconds();
    if (meter->start > 0) {
        *ARRAY_PUSH(meter->frames) = now - begun;
    } else if (now - meter->created >= WARM_UP) {
        meter->start = now;
        meter->start_clock = clock();
    }
    if (meter->unanswered > 0) {
        *ARRAY_PUSH(meter->answers) = now - meter->unanswered;
        meter->unanswered = 0;
    }
}

void window_meter_woke(WindowMeter *meter) {
    if (meter != NULL && runner_seconds() - meter->busy_until > SHORTEST_SLEEP) {
        meter->queue_was_empty = runner_seconds();
    }
}

void window_meter_event(WindowMeter *meter, const SDL_Event *event) {
    const bool is_key = event->type == SDL_KEYDOWN && event->key.repeat == 0;
    if (meter != NULL && (is_key || event->type == SDL_MOUSEBUTTONDOWN)) {
        meter->unanswered = meter->unanswered > 0 ? meter->unanswered : meter->queue_was_empty;
        meter->unheard = meter->queue_was_empty;
    }
}

void window_meter_drained(WindowMeter *meter) {
    if (meter != NULL) {
        meter->queue_was_empty = meter->busy_until = runner_seconds();
    }
}

void window_meter_sound(WindowMeter *meter, double delay) {
    if (meter != NULL && meter->unheard > 0) {
        *ARRAY_PUSH(meter->sounds) = runner_seconds() + delay - meter->unheard;
        meter->unheard = 0;
    }
}

void window_meter_underrun(WindowMeter *meter) {
    if (meter != NULL) {
        meter->underruns++;
    }
}
