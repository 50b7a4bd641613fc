#include "devices/scope.h"

enum { MODE_XY };

bool scope_is_xy(const Part *part) {
    return part->settings[MODE_XY].integer != 0;
}

static const SettingSpec settings[] = {
    [MODE_XY] = {.name = "mode", .kind = SETTING_CHOICE, .choices = "time|xy", .help = "xy plots in1 against in0"},
    {0},
};

static const PinSpec pins[] = {
    {.name = "in", .first = SCOPE_IN, .count = SCOPE_CHANNELS, .analog = true, .help = "volts or logic levels"},
    {0},
};

const PartType scope_type = {.name = "scope", .summary = "an oscilloscope", .settings = settings, .pins = pins};
