#include "sim/quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "sim/wide.h"

#define LARGEST_DIGITS UINT64_C(100000000000000000)

// digits / scale, exactly. strtod would depend on the locale, and round.
typedef struct Decimal {
    bool negative;
    uint64_t digits;
    uint64_t scale;
} Decimal;

typedef struct Unit {
    const char *name;
    uint64_t factor;
} Unit;

// Gives the rest of the text, or NULL if it does not start with a number that fits.
static const char *scan_decimal(const char *text, Decimal *out) {
    *out = (Decimal){.negative = *text == '-', .scale = 1};
    text += *text == '-' || *text == '+';
    bool in_fraction = false;
    bool has_digit = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !in_fraction); text++) {
        if (*text == '.') {
            in_fraction = true;
        } else if (out->digits < LARGEST_DIGITS && out->scale < TIME_S) {
            out->digits = out->digits * 10 + (uint64_t)(*text - '0');
            out->scale *= in_fraction ? 10 : 1;
            has_digit = true;
        } else if (!in_fraction) {
            return NULL;
        }
    }
    return has_digit ? text : NULL;
}

// Gives the unit's factor, or 0 after saying what `kind` of quantity was wanted.
static uint64_t scan_unit(const char *text, const char *rest, const Decimal *number, const Unit *units,
                          const char *kind, Text *problem) {
    if (rest != NULL) {
        rest += strspn(rest, " ");
        if (*rest == '\0' && number->digits == 0) {
            return 1;
        }
        for (const Unit *unit = units; unit->name != NULL; unit++) {
            if (name_equals(rest, unit->name)) {
                return unit->factor;
            }
        }
    }
    text_printf(problem, "`%s` is not a %s: ", text, kind);
    if (rest != NULL && *rest == ',') {
        text_append_string(problem, "write a decimal point, not a comma");
        return 0;
    }
    text_append_string(problem, rest == NULL    ? "write a number and a unit ("
                                : *rest == '\0' ? "it needs a unit ("
                                                : "its unit is unknown (use ");
    for (const Unit *unit = units; unit->name != NULL; unit++) {
        text_printf(problem, "%s%s", unit == units ? "" : unit[1].name == NULL ? " or " : ", ", unit->name);
    }
    text_append_char(problem, ')');
    return 0;
}

static bool digits_in_base(const char *digits, size_t count, uint8_t base, Wide *out) {
    *out = 0;
    for (size_t i = 0; i < count; i++) {
        const int character = tolower((unsigned char)digits[i]);
        const int digit = isdigit(character) ? character - '0' : character - 'a' + 10;
        if (!isxdigit(character) || digit >= base) {
            return false;
        }
        *out = *out > INT64_MAX ? *out : *out * base + (uint32_t)digit;
    }
    return count > 0;
}

bool quantity_parse_integer(const char *text, int64_t *out, Text *problem) {
    const char *digits = text + (*text == '-' || *text == '+');
    const size_t length = strlen(digits);
    Wide magnitude = 0;
    const bool valid = name_starts_with(digits, "0x") ? digits_in_base(digits + 2, length - 2, 16, &magnitude)
                       : name_ends_with(digits, "h")  ? digits_in_base(digits, length - 1, 16, &magnitude)
                       : name_ends_with(digits, "b")  ? digits_in_base(digits, length - 1, 2, &magnitude)
                                                      : digits_in_base(digits, length, 10, &magnitude);
    if (!valid) {
        text_printf(problem, "`%s` is not a whole number", text);
        if (digits_in_base(digits, length, 16, &magnitude)) {
            text_printf(problem, ": if it is hexadecimal, write `%sh`", text);
        } else if (*digits == 'O' || *digits == 'o') {
            text_append_string(problem, ": it starts with the letter O, not the digit 0");
        }
        return false;
    }
    if (magnitude > INT64_MAX) {
        text_printf(problem, "`%s` is too large", text);
        return false;
    }
    *out = *text == '-' ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

static double decimal_value(const Decimal *number) {
    return (number->negative ? -1 : 1) * (double)number->digits / (double)number->scale;
}

bool quantity_parse_real(const char *text, double *out, Text *problem) {
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    if (rest == NULL || *rest != '\0') {
        text_printf(problem, "`%s` is not a number", text);
        return false;
    }
    *out = decimal_value(&number);
    return true;
}

bool quantity_parse_time(const char *text, SimTime *out, Text *problem) {
    static const Unit units[] = {{"ns", TIME_NS}, {"us", TIME_US}, {"ms", TIME_MS}, {"s", TIME_S}, {NULL, 0}};
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    const uint64_t factor = scan_unit(text, rest, &number, units, "time", problem);
    if (factor == 0) {
        return false;
    }
    const Wide time = (Wide)number.digits * factor / number.scale;
    if (number.negative || time > TIME_LIMIT) {
        text_printf(problem, number.negative ? "`%s` is negative" : "`%s` is past the limit of 30 days", text);
        return false;
    }
    *out = (SimTime)time;
    return true;
}

bool quantity_parse_frequency(const char *text, uint64_t limit_hertz, Frequency *out, Text *problem) {
    static const Unit units[] = {{"Hz", 1}, {"kHz", 1000}, {"MHz", 1000000}, {"GHz", 1000000000}, {NULL, 0}};
    Decimal number;
    Decimal divisor = {.digits = 1, .scale = 1};
    const char *rest = scan_decimal(text, &number);
    if (rest != NULL && *rest == '/') {
        rest = scan_decimal(rest + 1, &divisor);
    }
    const uint64_t factor = scan_unit(text, rest, &number, units, "frequency", problem);
    if (factor == 0) {
        return false;
    }
    if (number.negative || divisor.negative || divisor.digits == 0) {
        text_printf(problem, "`%s` is negative or divides by 0", text);
        return false;
    }
    if (decimal_value(&number) * (double)factor / decimal_value(&divisor) > (double)limit_hertz) {
        const bool in_gigahertz = limit_hertz % 1000000000 == 0;
        text_printf(problem, "`%s` is past the limit of %" PRIu64 " %s", text,
                    limit_hertz / (in_gigahertz ? 1000000000 : 1000000), in_gigahertz ? "GHz" : "MHz");
        return false;
    }
    const Frequency whole = frequency_scaled(frequency_of(factor, 1), number.digits, number.scale);
    *out = frequency_scaled(whole, divisor.scale, divisor.digits);
    return true;
}

bool quantity_parse_volts(const char *text, double *out, Text *problem) {
    static const Unit millivolts[] = {{"mV", 1}, {"V", 1000}, {NULL, 0}};
    Decimal number;
    const char *rest = scan_decimal(text, &number);
    const uint64_t factor = scan_unit(text, rest, &number, millivolts, "voltage", problem);
    if (factor == 0) {
        return false;
    }
    *out = factor == 1 ? decimal_value(&number) / 1000 : decimal_value(&number);
    return true;
}
