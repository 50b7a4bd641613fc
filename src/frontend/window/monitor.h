// One computer's screen, and its mouse.
#ifndef FRONTEND_WINDOW_MONITOR_H
#define FRONTEND_WINDOW_MONITOR_H

#include "frontend/window/picture.h"

typedef struct Monitor Monitor;

Monitor *monitor_create(const Machine *machine, uint8_t computer);
void monitor_destroy(Monitor *monitor);

// Takes the video part's present picture. `seconds` is the host's time: a still picture is looked at less often.
void monitor_look(Monitor *monitor, double seconds);
// Whether the program has put anything on the screen.
bool monitor_is_used(const Monitor *monitor);

typedef struct MonitorLook {
    const char *caption; // NULL: none
    bool is_marked;
} MonitorLook;

// `place` is in pixels. True if it has just been clicked.
bool monitor_draw(Monitor *monitor, const Scene *scene, Rect place, double scale, MonitorLook look);

#endif
