// How each type of part is drawn and worked. A new one is a file in pictures/ and a line in picture.c.
#ifndef FRONTEND_WINDOW_PICTURE_H
#define FRONTEND_WINDOW_PICTURE_H

#include "debug/sound.h"
#include "frontend/window/hands.h"
#include "frontend/window/ui.h"

// All that a picture may use. It only looks at its part; `hands` change it.
typedef struct Scene {
    Ui *ui;
    Hands *hands;
    const Sound *sound;
    void *state; // of the picture that is being drawn
} Scene;

typedef struct Picture {
    const PartType *type;
    // The least room that it needs inside its panel, in units.
    Size (*measure)(const Part *part);
    void (*draw)(const Scene *scene, const Part *part, Rect room);
    // Optional: each panel gets this many zeroed bytes, as `scene->state`. Both functions run while the machine lives.
    size_t state_size;
    void (*attach)(void *state, const Part *part);
    void (*detach)(void *state, const Part *part);
} Picture;

// In the order of the panels. NULL after the last.
const Picture *picture_at(size_t index);

// A lamp's brightness in a few steps, so that a steady one is not painted again for every flicker.
double picture_light(double brightness);
// LEDs and switches stand in rows of eight, with bit 0 at the bottom right.
Size picture_bits_size(uint32_t count, Size each);
Rect picture_bit_place(Rect room, uint32_t bit, uint32_t count);

#endif
