// Panels stand in stacks, and stacks side by side on shelves. Each way to split the window is tried, with the largest
// zoom at which the shelves fit; then all is stretched to leave no holes.
#include "frontend/window/layout.h"

#include <stdlib.h>

#include "base/alloc.h"

enum { GAP = 8, GOOD_SCREEN_WIDTH = 860, SPLITS = 60, ZOOM_HALVINGS = 10 };

#define LARGEST_ZOOM 1.15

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

static void place_slots(Packing *packing, Rect bench, double gap) {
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
        packing->slots[i].place = rect_rounded(rect_inset(cell, fmin(gap / 2, fmin(cell.width, height) / 8)));
        stack->cursor.y += height;
    }
}

typedef struct Split {
    Rect screens;
    Rect bench;
    double zoom;
    double merit;
} Split;

static Split split_room(Rect room, bool beside, double share) {
    Split split = {.screens = room, .bench = room};
    if (beside) {
        split.screens.width *= share;
        split.bench.x += split.screens.width;
        split.bench.width -= split.screens.width;
    } else {
        split.screens.height *= share;
        split.bench.y += split.screens.height;
        split.bench.height -= split.screens.height;
    }
    return split;
}

static Split best_split(Packing *packing, Rect room, double scale, uint32_t screen_count) {
    Split best = {.merit = -1};
    for (int i = 0; i < 2 * SPLITS; i++) {
        Split split = split_room(room, i < SPLITS, 0.9 - 0.6 * (i % SPLITS) / SPLITS);
        split.zoom = largest_zoom(packing, split.bench, scale * LARGEST_ZOOM);
        double screen =
            rect_fitted(split.screens, (Size){4.0 * screen_count, 3}).width / screen_count / GOOD_SCREEN_WIDTH;
        // Whichever of the two is harder to read counts most.
        split.merit = 2 * fmin(screen, split.zoom) + screen + split.zoom / 4;
        if (split.merit > best.merit) {
            best = split;
        }
    }
    return best;
}

Layout layout_arrange(Rect room, double scale, uint32_t screen_count, Slot *slots, size_t count) {
    double gap = GAP * scale;
    room = rect_inset(room, gap * 0.75);
    Split split = {.screens = room, .zoom = scale};
    if (count > 0) {
        Packing packing = {
            .slots = slots,
            .count = count,
            .stack_of = alloc_zeroed(count, sizeof(size_t)),
            .stacks = alloc_zeroed(count, sizeof(Stack)),
            .shelves = alloc_zeroed(count, sizeof(Shelf)),
        };
        split = best_split(&packing, room, scale, screen_count);
        pack(&packing, split.bench, split.zoom);
        // A few small panels keep their shape, rather than fill a whole side.
        split.bench.width = fmin(split.bench.width, 2 * packing.size.width * split.zoom);
        split.bench.height = fmin(split.bench.height, 1.5 * packing.size.height * split.zoom);
        place_slots(&packing, split.bench, gap);
        free(packing.stack_of);
        free(packing.stacks);
        free(packing.shelves);
    }
    return (Layout){rect_rounded(rect_inset(split.screens, gap / 2)), split.zoom};
}
