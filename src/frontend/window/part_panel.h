// One part's place on the bench: its heading, its picture and whether it shows.
#ifndef FRONTEND_WINDOW_PART_PANEL_H
#define FRONTEND_WINDOW_PART_PANEL_H

#include "frontend/window/layout.h"
#include "frontend/window/picture.h"
#include "frontend/window/usage.h"
#include "machine/origin.h"

typedef struct PartPanel {
    const Part *part;
    const Picture *picture;
    void *state;
    PartOrigin origin;
    Text title;
    Text wiring;
    Size inside;    // the picture's least
    bool is_minor;  // it belongs in the compact strip
    bool is_wanted; // once it is, it stays so
    Slot slot;
} PartPanel;

void part_panel_init(PartPanel *panel, const Machine *machine, const Part *part, const Picture *picture);
// Moves it to the compact strip, if it is the PC's and its picture has such a form.
void part_panel_make_compact(PartPanel *panel);
void part_panel_free(PartPanel *panel);

// Whether the program has made use of the part.
bool part_panel_is_used(const PartPanel *panel, const Scene *scene, const Usage *usage);
// At its slot. `scale` is the pixels for a unit that suit the window.
void part_panel_draw(const PartPanel *panel, const Scene *scene, double scale);

#endif
