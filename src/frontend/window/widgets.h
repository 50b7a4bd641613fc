// Buttons, tabs, scrolling lists and lines of input, built on ui.h.
#ifndef FRONTEND_WINDOW_WIDGETS_H
#define FRONTEND_WINDOW_WIDGETS_H

#include "base/text.h"
#include "frontend/window/ui.h"

enum { UI_CODE_SIZE = 13, UI_ROW_HEIGHT = 19 };

static inline TextStyle ui_code_style(Color color) {
    return (TextStyle){FACE_MONO, UI_CODE_SIZE, color, ALIGN_LEFT};
}

typedef enum ButtonLook { BUTTON_PLAIN, BUTTON_CHOSEN, BUTTON_DISABLED } ButtonLook;

// True when it is clicked.
bool ui_button(Ui *ui, Rect rect, const char *label, ButtonLook look);
// At the right of a panel's heading. `panel` is what ui_panel() was given.
void ui_tabs(Ui *ui, Rect panel, const char *const *names, uint32_t count, uint32_t *chosen);

// Zeroed, it is at the top.
typedef struct Scroll {
    size_t first;
    size_t shown; // how many rows fitted when it was last drawn
    double wheel; // what is left of a row
} Scroll;

// Follows the wheel and the bar, which it draws just right of `room` if the rows do not fit. Then draw the rows from
// `first`, at ui_row(), until `shown` are drawn or they end.
void ui_scroll(Ui *ui, Rect room, Scroll *scroll, size_t rows);
Rect ui_row(Rect room, size_t index);
// Moves it no further than needed to bring a row, and a few around it, into view.
void scroll_reveal(Scroll *scroll, size_t row);

// Zeroed, it is empty. Free its text.
typedef struct Field {
    Text text;
    size_t cursor; // in bytes
} Field;

typedef enum FieldEvent { FIELD_NONE, FIELD_ENTER, FIELD_ESCAPE, FIELD_TAB, FIELD_UP, FIELD_DOWN } FieldEvent;

// A click gives it the keyboard: then `ui->focus` is the field. `hint` shows while it is empty.
FieldEvent ui_field(Ui *ui, Rect rect, Field *field, const char *hint);
void field_set(Field *field, const char *text);

#endif
