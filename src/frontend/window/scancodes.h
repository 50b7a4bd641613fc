// The host's keys as those of a PC keyboard, by their place and not by their legend.
#ifndef FRONTEND_WINDOW_SCANCODES_H
#define FRONTEND_WINDOW_SCANCODES_H

#include <SDL.h>

// The `keyboard` part's key: the make code of set 1, plus 100h if E0h comes before it. 0 if a PC has no such key.
uint32_t scancode_to_pc_key(SDL_Scancode scancode);

#endif
