// Text in columns, where a Chinese character takes two.
#ifndef FRONTEND_WINDOW_PANELS_GRID_H
#define FRONTEND_WINDOW_PANELS_GRID_H

#include "base/alloc.h"
#include "frontend/window/widgets.h"

enum { GRID_SMALL_SIZE = 12 };

typedef struct Grid {
    Ui *ui;
    double size;
    double pitch;  // a column's width
    double height; // of a line of digits, in pixels
} Grid;

Grid grid_of(Ui *ui, double size);
// How many fit.
size_t grid_columns(const Grid *grid, Rect row);
Rect grid_cells(const Grid *grid, Rect row, size_t column, size_t count);
// Draws from `column` on, and ends in an ellipsis where the row does. Gives the column after the whole text.
size_t grid_piece(const Grid *grid, Rect row, size_t column, Color color, const char *text, size_t length);
size_t grid_text(const Grid *grid, Rect row, size_t column, Color color, const char *text);

size_t columns_of(const char *text, size_t length);

typedef ARRAY(char *) Strings;

// Appends each line of `text`, with its tabs expanded and nothing unprintable, as rows of at most `columns`. Rows are
// broken at spaces where they can be, and those that continue a line are indented.
void strings_wrap(Strings *rows, const char *text, size_t columns);
// Leaves it empty.
void strings_free(Strings *strings);

#endif
