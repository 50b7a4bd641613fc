// Times the window for bench/window.sh. It is off, and NULL, unless LAB86_METER is set; every call takes NULL.
#ifndef FRONTEND_WINDOW_METER_H
#define FRONTEND_WINDOW_METER_H

#include <SDL.h>

typedef struct WindowMeter WindowMeter;

WindowMeter *window_meter_create(void);
// Prints the figures to stderr, a line `meter NAME VALUE` for each, and frees it.
void window_meter_finish(WindowMeter *meter);

// A frame that was begun at this time of runner_seconds() is on the display.
void window_meter_frame(WindowMeter *meter, double begun);
// A wait for events has ended.
void window_meter_woke(WindowMeter *meter);
void window_meter_event(WindowMeter *meter, const SDL_Event *event);
// No event is left.
void window_meter_drained(WindowMeter *meter);

// Something other than silence was queued, and will be heard in so many seconds.
void window_meter_sound(WindowMeter *meter, double delay);
// The sound device ran dry.
void window_meter_underrun(WindowMeter *meter);

#endif
