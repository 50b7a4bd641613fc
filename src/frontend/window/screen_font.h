// A computer's picture with its text in the guest's code page. It needs no display.
#ifndef FRONTEND_WINDOW_SCREEN_FONT_H
#define FRONTEND_WINDOW_SCREEN_FONT_H

#include "devices/video.h"

typedef struct ScreenFont ScreenFont;

ScreenFont *screen_font_create(const Part *video);
void screen_font_destroy(ScreenFont *font);
// As video_render(). A character that no font has is a box, and the first gets a note.
void screen_font_render(ScreenFont *font, Frame *frame);

#endif
