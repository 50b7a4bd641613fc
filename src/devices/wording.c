#include "devices/wording.h"

void wording_hertz(double hertz, Text *out) {
    if (hertz >= 1e6) {
        text_printf(out, "%.4g MHz", hertz / 1e6);
    } else if (hertz >= 1e4) {
        text_printf(out, "%.4g kHz", hertz / 1e3);
    } else {
        text_printf(out, hertz >= 100 ? "%.0f Hz" : "%.3g Hz", hertz);
    }
}

void wording_seconds(double seconds, Text *out) {
    if (seconds >= 1) {
        text_printf(out, "%.4g s", seconds);
    } else if (seconds >= 1e-3) {
        text_printf(out, "%.4g ms", seconds * 1e3);
    } else {
        text_printf(out, "%.4g us", seconds * 1e6);
    }
}

void wording_bits(uint8_t bits, const char *const names[8], const char *none, Text *out) {
    const size_t start = out->length;
    for (uint32_t bit = 0; bit < 8; bit++) {
        if (((bits >> bit) & 1) && names[bit] != NULL) {
            text_printf(out, "%s%s", out->length > start ? ", " : "", names[bit]);
        }
    }
    text_append_string(out, out->length > start ? "" : none);
}

void wording_ranges(const char *prefix, uint8_t bits, Text *out) {
    const size_t start = out->length;
    for (uint32_t bit = 0; bit < 8; bit++) {
        if (!((bits >> bit) & 1)) {
            continue;
        }
        const uint32_t first = bit;
        while ((bits >> (bit + 1)) & 1) {
            bit++;
        }
        text_printf(out, "%s%s%u", out->length > start ? ", " : "", prefix, first);
        if (bit > first) {
            text_printf(out, "-%u", bit);
        }
    }
    text_append_string(out, bits != 0 ? "" : "none");
}

void wording_character(uint8_t byte, Text *out) {
    text_printf(out, "%02Xh", byte);
    if (byte >= ' ' && byte <= '~') {
        text_printf(out, " '%c'", byte);
    }
}

void wording_format(const SerialFormat *format, Text *out) {
    static const char *const parities[] = {"no", "odd", "even", "mark", "space"};
    text_printf(out, "%u data bits, %s parity", format->data_bits, parities[format->parity]);
    if (format->stop_halves > 0) {
        text_printf(out, ", %g stop bit%s", format->stop_halves / 2.0, format->stop_halves > 2 ? "s" : "");
    }
}
