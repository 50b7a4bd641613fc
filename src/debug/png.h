// A picture of the screen as a PNG file.
#ifndef DEBUG_PNG_H
#define DEBUG_PNG_H

#include <stdint.h>

#include "base/text.h"

// Appends the file's bytes. `pixels` are FFRRGGBBh, in rows of `width`. False if the picture is empty or too large.
bool png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, Text *png);

#endif
