// Lines of text in the built-in fonts, rendered once and kept while they are in use.
#ifndef FRONTEND_WINDOW_LETTERING_H
#define FRONTEND_WINDOW_LETTERING_H

#include <SDL.h>

// FACE_CJK is the host's, and stands in for the others in a line that they cannot set.
typedef enum Face { FACE_PLAIN, FACE_BOLD, FACE_MONO, FACE_CJK } Face;

typedef struct Lettering Lettering;

typedef struct Lettered {
    SDL_Surface *mask; // NULL: there is nothing to see
    uint64_t key;
} Lettered;

// NULL if SDL_ttf fails to start.
Lettering *lettering_create(void);
void lettering_destroy(Lettering *lettering);

// `size` and `room` are in pixels; UTF-8 text that is wider than `room` is cut and ends in an ellipsis. The mask lasts
// until lettering_sweep().
Lettered lettering_render(Lettering *lettering, Face face, int size, int room, const char *text);
// Between frames: forgets what the last one did not use.
void lettering_sweep(Lettering *lettering);

#endif
