#include "debug/png.h"

#include <stb_image_write.h>
#include <stdlib.h>

#include "base/alloc.h"

// stb counts a picture's bytes in an int.
enum { CHANNELS = 3, LONGEST_SIDE = 8192 };

static void append_bytes(void *png, void *bytes, int count) {
    text_append(png, bytes, (size_t)count);
}

bool png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, Text *png) {
    if (width == 0 || height == 0 || width > LONGEST_SIDE || height > LONGEST_SIDE) {
        return false;
    }
    const size_t count = (size_t)width * height;
    uint8_t *rgb = alloc_zeroed(count, CHANNELS);
    for (size_t i = 0; i < count; i++) {
        rgb[CHANNELS * i] = (uint8_t)(pixels[i] >> 16);
        rgb[CHANNELS * i + 1] = (uint8_t)(pixels[i] >> 8);
        rgb[CHANNELS * i + 2] = (uint8_t)pixels[i];
    }
    const int written = stbi_write_png_to_func(append_bytes, png, (int)width, (int)height, CHANNELS, rgb, 0);
    free(rgb);
    return written != 0;
}
