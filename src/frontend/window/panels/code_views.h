// The source panel's two tabs.
#ifndef FRONTEND_WINDOW_PANELS_CODE_VIEWS_H
#define FRONTEND_WINDOW_PANELS_CODE_VIEWS_H

#include "debug/disassembly.h"
#include "frontend/window/panels/marks.h"

// Where the program was at the last glance. Zeroed, it is nowhere.
typedef struct Position {
    bool is_known;
    bool is_running;
    FarAddress address;
    Place place;    // zeroed if it has no line
    Text meaning;   // of its IN or OUT
    Text expansion; // the instruction, if its line is a macro's call
} Position;

typedef struct SourceRow {
    uint32_t line;
    bool is_remark; // beneath the line: then it has its own text and colour
    char *text;
    Color color;
    Color tint;
} SourceRow;

// Zeroed, it shows no file.
typedef struct SourceView {
    Text path;
    Strings lines;
    Text problem; // why there are none
    ARRAY(SourceRow) rows;
    uint64_t rows_key; // of all that they were made from
    Scroll scroll;
    uint32_t line_to_reveal;
    uint32_t picked_line; // has been asked for, and is framed
} SourceView;

// Reads it afresh: as the running program was built from it, or else from the disk.
void source_view_open(SourceView *view, const Desk *desk, const char *path);
void source_view_draw(SourceView *view, Desk *desk, const Position *position, Rect room);
void source_view_free(SourceView *view);

typedef struct DisassemblyView {
    FarAddress top;
    bool must_reveal; // the position
    double wheel;
    Glance glance;
    size_t row_count; // for which `instructions` were made
    ARRAY(Disassembled) instructions;
} DisassemblyView;

void disassembly_view_draw(DisassemblyView *view, Desk *desk, const Position *position, Rect room);

#endif
