// Looks and listens for the window's test script.
//
//   inspect find SCREEN.xwd RRGGBB   prints how many pixels have the colour, and their left, top, width and height
//   inspect pitch SOUND.wav          prints the pitch of each tenth of a second that has one, in whole hertz
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// An XWD header is a row of big-endian 32-bit fields.
enum { XWD_SIZE = 0, XWD_WIDTH = 4, XWD_HEIGHT = 5, XWD_ROW_BYTES = 12, XWD_COLORS = 19, XWD_FIELDS = 25 };
enum { XWD_COLOR_SIZE = 12, WAV_HEADER_SIZE = 44, WAV_RATE_AT = 24, LOUD = 1000 };

static uint32_t read_number(FILE *file, int size, int big_endian) {
    uint32_t number = 0;
    for (int i = 0; i < size; i++) {
        number |= (uint32_t)(uint8_t)getc(file) << 8 * (big_endian ? size - 1 - i : i);
    }
    return number;
}

static void find_color(FILE *file, uint32_t color) {
    uint32_t header[XWD_FIELDS];
    for (int i = 0; i < XWD_FIELDS; i++) {
        header[i] = read_number(file, 4, 1);
    }
    uint32_t count = 0;
    uint32_t left = UINT32_MAX;
    uint32_t right = 0;
    uint32_t top = 0;
    uint32_t bottom = 0;
    for (uint32_t y = 0; y < header[XWD_HEIGHT]; y++) {
        fseek(file, header[XWD_SIZE] + header[XWD_COLORS] * XWD_COLOR_SIZE + y * header[XWD_ROW_BYTES], SEEK_SET);
        for (uint32_t x = 0; x < header[XWD_WIDTH]; x++) {
            if ((read_number(file, 4, 0) & 0xFFFFFF) == color) {
                top = count++ == 0 ? y : top;
                bottom = y;
                left = x < left ? x : left;
                right = x > right ? x : right;
            }
        }
    }
    left = count == 0 ? 0 : left;
    printf("%u %u %u %u %u\n", count, left, top, right - left + 1, bottom - top + 1);
}

static void print_pitches(FILE *file) {
    fseek(file, WAV_RATE_AT, SEEK_SET);
    uint32_t rate = read_number(file, 4, 0);
    fseek(file, WAV_HEADER_SIZE, SEEK_SET);
    int high = 1;
    while (!feof(file)) {
        uint32_t rises = 0;
        uint32_t first = 0;
        uint32_t last = 0;
        for (uint32_t i = 0; i < rate / 10; i++) {
            int16_t sample = (int16_t)read_number(file, 2, 0);
            if (!high && sample > LOUD) {
                first = rises++ == 0 ? i : first;
                last = i;
            }
            high = sample > (high ? -LOUD : LOUD);
        }
        if (rises > 8) {
            printf("%.0f\n", (double)(rises - 1) * rate / (last - first));
        }
    }
}

int main(int argc, char **argv) {
    FILE *file = argc >= 3 ? fopen(argv[2], "rb") : NULL;
    if (file == NULL) {
        return EXIT_FAILURE;
    }
    if (argc == 4 && strcmp(argv[1], "find") == 0) {
        find_color(file, (uint32_t)strtoul(argv[3], NULL, 16));
    } else {
        print_pitches(file);
    }
    fclose(file);
    return EXIT_SUCCESS;
}
