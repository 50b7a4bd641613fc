// INT 33h, over the `mouse` part. The window draws the pointer, so it never touches video memory.
#ifndef BIOS_MOUSE_DRIVER_H
#define BIOS_MOUSE_DRIVER_H

#include "bios/bios.h"

typedef struct MouseDriver MouseDriver;

// `wiring` outlives the result.
MouseDriver *mouse_driver_create(Sim *sim, const BiosWiring *wiring);
void mouse_driver_destroy(MouseDriver *driver);

void mouse_driver_service(MouseDriver *driver, ServiceCall *call);
// The user has worked the mouse.
void mouse_driver_follow(MouseDriver *driver);
// After a mode set: hides the pointer, and lets it range over the new screen.
void mouse_driver_fit_screen(MouseDriver *driver);
// GATE_MOUSE_EVENT.
void mouse_driver_next_event(MouseDriver *driver, ServiceCall *call);

#endif
