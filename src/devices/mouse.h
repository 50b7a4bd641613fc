// A three-button pointer, as the INT 33h driver and the window share it.
#ifndef DEVICES_MOUSE_H
#define DEVICES_MOUSE_H

#include "sim/part.h"

// The key numbers of `left`, `right` and `middle`, and their bits in the value `buttons`.
typedef enum MouseButton { MOUSE_LEFT, MOUSE_RIGHT, MOUSE_MIDDLE, MOUSE_BUTTON_COUNT } MouseButton;

extern const PartType mouse_type;

#endif
