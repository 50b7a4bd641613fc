// Panels stand in stacks, and stacks side by side on shelves. Each way to split the window is tried, with the largest
// zoom at which the shelves fit; then all is stretched to leave no holes.
#include "frontend/window/layout.h"

#include <stdlib.h>

#include "base/alloc.h"

enum { GAP = 8, GOOD_SCREEN_WIDTH = 720, SPLITS = 60, ZOOM_HALVINGS = 10, GRID_LINES = UINT8_MAX + 1 };

#define LARGEST_ZOOM 1.6
#define LARGEST_LONE_ZOOM 3.0 // without a screen
#define STRIP_SHARE 0.3       // of the height, at most

typedef struct Stack {
    size_t shelf;
    Size size;
    Point cursor; // where its next panel goes
} Stack;

typedef struct Shelf {
    Size size;
    Point cursor; // where its next stack goes
} Shelf;

// Sizes here include a gap.
typedef struct Packing {
    Slot *slots;
    size_t count;
    size_t *stack_of;
    Stack *stacks;
    size_t stack_count;
    Shelf *shelves;
    size_t shelf_count;
    Size size;
} Packing;

static Size padded(const Slot *slot) {
    return (Size){slot->least.width + GAP, slot->least.height + GAP};
}

static size_t find_shelf(Packing *packing, Size panel, double width) {
    for (size_t i = 0; i < packing->shelf_count; i++) {
        if (packing->shelves[i].size.width + panel.width <= width) {
            return i;
        }
    }
    packing->shelves[packing->shelf_count] = (Shelf){0};
    return packing->shelf_count++;
}

static size_t find_stack(Packing *packing, Size panel, double width) {
    for (size_t i = 0; i < packing->stack_count; i++) {
        const Stack *stack = &packing->stacks[i];
        Size shelf = packing->shelves[stack->shelf].size;
        if (stack->size.height + panel.height <= shelf.height &&
            shelf.width - stack->size.width + panel.width <= width) {
            return i;
        }
    }
    packing->stacks[packing->stack_count] = (Stack){.shelf = find_shelf(packing, panel, width)};
    return packing->stack_count++;
}

static bool pack(Packing *packing, Rect bench, double zoom) {
    packing->stack_count = packing->shelf_count = 0;
    packing->size = (Size){0};
    for (size_t i = 0; i < packing->count; i++) {
        Size panel = padded(&packing->slots[i]);
        packing->stack_of[i] = find_stack(packing, panel, bench.width / zoom);
        Stack *stack = &packing->stacks[packing->stack_of[i]];
        Size *shelf = &packing->shelves[stack->shelf].size;
        shelf->width += fmax(0, panel.width - stack->size.width);
        stack->size = (Size){fmax(stack->size.width, panel.width), stack->size.height + panel.height};
        packing->size.height += fmax(0, stack->size.height - shelf->height);
        shelf->height = fmax(shelf->height, stack->size.height);
        packing->size.width = fmax(packing->size.width, shelf->width);
    }
    return packing->size.width * zoom <= bench.width && packing->size.height * zoom <= bench.height;
}

static double largest_zoom(Packing *packing, Rect bench, double most) {
    if (pack(packing, bench, most)) {
        return most;
    }
    double fits = most / (1 << ZOOM_HALVINGS);
    for (int i = 0; i < ZOOM_HALVINGS; i++) {
        double middle = (fits + most) / 2;
        *(pack(packing, bench, middle) ? &fits : &most) = middle;
    }
    return fits;
}

static void place_slots(Packing *packing, Rect bench, double zoom) {
    pack(packing, bench, zoom);
    double stretch = bench.height / packing->size.height;
    double top = bench.y;
    for (size_t i = 0; i < packing->shelf_count; i++) {
        packing->shelves[i].cursor = (Point){bench.x, top};
        top += packing->shelves[i].size.height * stretch;
    }
    for (size_t i = 0; i < packing->stack_count; i++) {
        Stack *stack = &packing->stacks[i];
        Shelf *shelf = &packing->shelves[stack->shelf];
        stack->cursor = shelf->cursor;
        stack->size.width *= bench.width / shelf->size.width;
        shelf->cursor.x += stack->size.width;
    }
    for (size_t i = 0; i < packing->count; i++) {
        Stack *stack = &packing->stacks[packing->stack_of[i]];
        double share = padded(&packing->slots[i]).height / stack->size.height;
        double height = share * packing->shelves[stack->shelf].size.height * stretch;
        Rect cell = {stack->cursor.x, stack->cursor.y, stack->size.width, height};
        packing->slots[i].place = cell;
        packing->slots[i].zoom = zoom;
        stack->cursor.y += height;
    }
}

typedef struct Split {
    Rect screen;
    Rect bench;
    double zoom;
    double merit;
} Split;

static Split split_room(Rect room, bool beside, double share) {
    Split split = {.screen = room, .bench = room};
    if (beside) {
        split.screen.width *= share;
        split.bench.x += split.screen.width;
        split.bench.width -= split.screen.width;
    } else {
        split.screen.height *= share;
        split.bench.y += split.screen.height;
        split.bench.height -= split.screen.height;
    }
    return split;
}

static Split best_split(Packing *packing, Rect room, double scale) {
    Split best = {.merit = -1};
    for (int i = 0; i < 2 * SPLITS; i++) {
        Split split = split_room(room, i < SPLITS, 0.9 - 0.6 * (i % SPLITS) / SPLITS);
        split.zoom = largest_zoom(packing, split.bench, scale * LARGEST_ZOOM);
        double screen = rect_fitted(split.screen, (Size){4, 3}).width / GOOD_SCREEN_WIDTH;
        // Whichever of the two is harder to read counts most.
        split.merit = 2 * fmin(screen, split.zoom) + screen + split.zoom / 4;
        if (split.merit > best.merit) {
            best = split;
        }
    }
    return best;
}

static Packing packing_create(size_t most) {
    return (Packing){
        .slots = alloc_zeroed(most, sizeof(Slot)),
        .stack_of = alloc_zeroed(most, sizeof(size_t)),
        .stacks = alloc_zeroed(most, sizeof(Stack)),
        .shelves = alloc_zeroed(most, sizeof(Shelf)),
    };
}

static void packing_free(Packing *packing) {
    free(packing->slots);
    free(packing->stack_of);
    free(packing->stacks);
    free(packing->shelves);
}

// Gives the screen's place.
static Rect place_major(Packing *packing, Rect room, double scale, bool has_screen) {
    if (packing->count == 0) {
        return room;
    }
    Split split = has_screen ? best_split(packing, room, scale)
                             : (Split){.bench = room, .zoom = largest_zoom(packing, room, scale * LARGEST_LONE_ZOOM)};
    place_slots(packing, split.bench, split.zoom);
    return split.screen;
}

// Gives what is left of the room.
static Rect place_minor(Packing *packing, Rect room, double scale) {
    if (packing->count == 0) {
        return room;
    }
    Rect strip = {room.x, room.y, room.width, room.height * STRIP_SHARE};
    double zoom = largest_zoom(packing, strip, scale);
    pack(packing, strip, zoom);
    strip.height = packing->size.height * zoom;
    room.height -= strip.height;
    strip.y += room.height;
    place_slots(packing, strip, zoom);
    return room;
}

// The slots that a board places. They are packed among the others as one. Empty rows and columns take no room.
typedef struct Grid {
    double lefts[GRID_LINES + 1];
    double tops[GRID_LINES + 1];
} Grid;

static bool is_in_grid(const Slot *slots, size_t index) {
    const Slot *slot = &slots[index];
    for (const Slot *other = slots; slot->is_placed && other < slot; other++) {
        if (other->is_placed && !other->is_hidden && other->column == slot->column && other->row == slot->row) {
            return false;
        }
    }
    return slot->is_placed && !slot->is_hidden;
}

static void measure_grid(Grid *grid, const Slot *slots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_in_grid(slots, i)) {
            grid->lefts[slots[i].column + 1] = fmax(grid->lefts[slots[i].column + 1], padded(&slots[i]).width);
            grid->tops[slots[i].row + 1] = fmax(grid->tops[slots[i].row + 1], padded(&slots[i]).height);
        }
    }
    for (size_t line = 0; line < GRID_LINES; line++) {
        grid->lefts[line + 1] += grid->lefts[line];
        grid->tops[line + 1] += grid->tops[line];
    }
}

static Rect grid_cell(const Grid *grid, Rect whole, const Slot *slot) {
    const double *left = &grid->lefts[slot->column];
    const double *top = &grid->tops[slot->row];
    double across = whole.width / grid->lefts[GRID_LINES];
    double down = whole.height / grid->tops[GRID_LINES];
    return (Rect){whole.x + left[0] * across, whole.y + top[0] * down, (left[1] - left[0]) * across,
                  (top[1] - top[0]) * down};
}

static Rect without_gap(Rect cell, double zoom, double scale) {
    return rect_rounded(rect_inset(cell, GAP * fmin(zoom, scale) / 2));
}

Rect layout_arrange(Rect room, double scale, bool has_screen, Slot *slots, size_t count) {
    Grid grid = {0};
    measure_grid(&grid, slots, count);
    Packing major = packing_create(count + 1);
    Packing minor = packing_create(count + 1);
    if (grid.lefts[GRID_LINES] > 0) {
        major.slots[major.count++].least = (Size){grid.lefts[GRID_LINES] - GAP, grid.tops[GRID_LINES] - GAP};
    }
    const Slot **packed = alloc_zeroed(count + 1, sizeof(const Slot *)); // NULL: hidden, or in the grid
    for (size_t i = 0; i < count; i++) {
        if (!slots[i].is_hidden && !is_in_grid(slots, i)) {
            Packing *packing = slots[i].is_minor ? &minor : &major;
            packing->slots[packing->count] = slots[i];
            packed[i] = &packing->slots[packing->count++];
        }
    }
    room = place_minor(&minor, rect_inset(room, GAP * scale * 0.75), scale);
    Rect screen = place_major(&major, room, scale, has_screen);
    for (size_t i = 0; i < count; i++) {
        if (!slots[i].is_hidden) {
            slots[i].zoom = (packed[i] != NULL ? packed[i] : major.slots)->zoom;
            Rect cell = packed[i] != NULL ? packed[i]->place : grid_cell(&grid, major.slots->place, &slots[i]);
            slots[i].place = without_gap(cell, slots[i].zoom, scale);
        }
    }
    free((void *)packed);
    packing_free(&major);
    packing_free(&minor);
    return has_screen ? without_gap(screen, scale, scale) : (Rect){0};
}
