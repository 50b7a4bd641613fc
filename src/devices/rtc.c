// Motorola MC146818 on a 32.768 kHz crystal, with the 128 bytes of its successors. At power-on it holds the
// calendar's date, in BCD and 24-hour form, and the century at 32h as in an AT.
//
// Left out: daylight saving (the DSE bit is only stored), and the dividers for faster crystals, which stop the clock.
#include "devices/rtc.h"

#include "base/calendar.h"
#include "sim/net.h"

enum { PIN_IRQ, PIN_SQW };
enum { PORT_INDEX, PORT_DATA, PORT_COUNT };
enum { EVENT_INTERRUPT, EVENT_COUNT };
enum { VALUE_TIME, VALUE_INDEX };

typedef enum Location {
    SECONDS,
    SECONDS_ALARM,
    MINUTES,
    MINUTES_ALARM,
    HOURS,
    HOURS_ALARM,
    WEEKDAY,
    DAY,
    MONTH,
    YEAR,
    REGISTER_A,
    REGISTER_B,
    REGISTER_C,
    REGISTER_D,
    CENTURY = 0x32,
    RAM_SIZE = 0x80,
} Location;

enum {
    A_UPDATING = 0x80,
    A_DIVIDER = 0x70,
    A_DIVIDER_32K = 0x20,
    A_RATE = 0x0F,
    A_RATE_1024_HZ = 0x06,
    B_SET = 0x80,
    B_SQUARE_WAVE = 0x08,
    B_BINARY = 0x04,
    B_24_HOURS = 0x02,
    C_REQUEST = 0x80,
    D_BATTERY_GOOD = 0x80,
    // Flags in register C, and their enables in B.
    ON_PERIOD = 0x40,
    ON_ALARM = 0x20,
    ON_UPDATE = 0x10,
    ON_ANY = ON_PERIOD | ON_ALARM | ON_UPDATE,

    HOURS_PM = 0x80,
    ALARM_ALWAYS = 0xC0,
    CRYSTAL_HERTZ = 32768,
    UPDATE_TICKS = 73, // UIP is up for 244 us before an update and the 1984 us that it takes
};

typedef struct Rtc {
    uint8_t ram[RAM_SIZE];
    uint8_t index;
    uint64_t tick;  // of the crystal, up to which the registers are current
    uint64_t phase; // added to the crystal's tick, it gives the divider's count
} Rtc;

static Frequency crystal(void) {
    return frequency_of(CRYSTAL_HERTZ, 1);
}

static bool divider_runs(const Rtc *rtc) {
    return (rtc->ram[REGISTER_A] & A_DIVIDER) == A_DIVIDER_32K;
}

// In ticks; 0 for none.
static uint64_t periodic_ticks(const Rtc *rtc) {
    uint32_t rate = rtc->ram[REGISTER_A] & A_RATE;
    return rate == 0 ? 0 : UINT64_C(1) << (rate <= 2 ? rate + 6 : rate - 1);
}

static uint32_t decode(const Rtc *rtc, uint8_t byte) {
    return (rtc->ram[REGISTER_B] & B_BINARY) != 0 ? byte : (byte >> 4) * 10U + (byte & 0xFU);
}

static uint8_t encode(const Rtc *rtc, uint32_t number) {
    return (uint8_t)((rtc->ram[REGISTER_B] & B_BINARY) != 0 ? number : number / 10 * 16 + number % 10);
}

// True on a carry.
static bool count_up(Rtc *rtc, Location location, uint32_t first, uint32_t last) {
    uint32_t number = decode(rtc, rtc->ram[location]);
    rtc->ram[location] = encode(rtc, number >= last ? first : number + 1);
    return number >= last;
}

static uint32_t hour_of_day(const Rtc *rtc) {
    uint8_t hours = rtc->ram[HOURS];
    if ((rtc->ram[REGISTER_B] & B_24_HOURS) != 0) {
        return decode(rtc, hours);
    }
    return decode(rtc, hours & (uint8_t)~HOURS_PM) % 12 + ((hours & HOURS_PM) != 0 ? 12 : 0);
}

static bool count_hour(Rtc *rtc) {
    if ((rtc->ram[REGISTER_B] & B_24_HOURS) != 0) {
        return count_up(rtc, HOURS, 0, 23);
    }
    uint32_t hour = (hour_of_day(rtc) + 1) % 24;
    rtc->ram[HOURS] = (uint8_t)(encode(rtc, (hour + 11) % 12 + 1) | (hour >= 12 ? HOURS_PM : 0));
    return hour == 0;
}

static uint32_t days_in_month(const Rtc *rtc) {
    uint32_t month = decode(rtc, rtc->ram[MONTH]);
    if (month == 2) {
        return decode(rtc, rtc->ram[YEAR]) % 4 == 0 ? 29 : 28;
    }
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static bool alarm_matches(const Rtc *rtc, Location time, Location alarm) {
    return rtc->ram[alarm] >= ALARM_ALWAYS || rtc->ram[alarm] == rtc->ram[time];
}

static void count_second(Rtc *rtc) {
    if (count_up(rtc, SECONDS, 0, 59) && count_up(rtc, MINUTES, 0, 59) && count_hour(rtc)) {
        count_up(rtc, WEEKDAY, 1, 7);
        if (count_up(rtc, DAY, 1, days_in_month(rtc)) && count_up(rtc, MONTH, 1, 12)) {
            count_up(rtc, YEAR, 0, 99);
        }
    }
    rtc->ram[REGISTER_C] |= ON_UPDATE;
    if (alarm_matches(rtc, SECONDS, SECONDS_ALARM) && alarm_matches(rtc, MINUTES, MINUTES_ALARM) &&
        alarm_matches(rtc, HOURS, HOURS_ALARM)) {
        rtc->ram[REGISTER_C] |= ON_ALARM;
    }
}

static void catch_up(Rtc *rtc, SimTime now) {
    uint64_t from = rtc->tick + rtc->phase;
    rtc->tick = frequency_tick_at(crystal(), now);
    uint64_t to = rtc->tick + rtc->phase;
    if (!divider_runs(rtc)) {
        return;
    }
    uint64_t period = periodic_ticks(rtc);
    if (period != 0 && from / period != to / period) {
        rtc->ram[REGISTER_C] |= ON_PERIOD;
    }
    if ((rtc->ram[REGISTER_B] & B_SET) == 0) {
        for (uint64_t second = from / CRYSTAL_HERTZ; second < to / CRYSTAL_HERTZ; second++) {
            count_second(rtc);
        }
    }
}

static bool is_requesting(const Rtc *rtc) {
    return (rtc->ram[REGISTER_B] & rtc->ram[REGISTER_C] & ON_ANY) != 0;
}

static SimTime next_request_time(const Rtc *rtc) {
    uint8_t enabled = rtc->ram[REGISTER_B];
    uint64_t period = (enabled & ON_PERIOD) != 0 ? periodic_ticks(rtc) : 0;
    if (period == 0 && (enabled & (ON_ALARM | ON_UPDATE)) != 0) {
        period = CRYSTAL_HERTZ;
    }
    if (period == 0 || !divider_runs(rtc) || is_requesting(rtc)) {
        return TIME_NEVER;
    }
    return frequency_tick_time(crystal(), rtc->tick + period - (rtc->tick + rtc->phase) % period);
}

static void drive_pins(Part *part) {
    const Rtc *rtc = part->state;
    pin_drive(part, PIN_IRQ, is_requesting(rtc));
    part_schedule(part, EVENT_INTERRUPT, next_request_time(rtc));

    uint64_t period = periodic_ticks(rtc);
    Signal square = signal_of_level(false);
    if (period != 0 && divider_runs(rtc) && (rtc->ram[REGISTER_B] & B_SQUARE_WAVE) != 0) {
        square = signal_of_wave(
            &(Wave){.grid = crystal(), .period = period, .high = period / 2, .shift = rtc->phase % period});
    }
    pin_drive_signal(part, PIN_SQW, &square);
}

static void interrupt_due(Part *part, uint32_t event) {
    (void)event;
    catch_up(part->state, part_now(part));
    drive_pins(part);
}

static void reset(Part *part) {
    Rtc *rtc = part->state;
    Date date = date_from_seconds(sim_date(part->sim));
    rtc->ram[REGISTER_A] = A_DIVIDER_32K | A_RATE_1024_HZ;
    rtc->ram[REGISTER_B] = B_24_HOURS;
    rtc->ram[REGISTER_D] = D_BATTERY_GOOD;
    rtc->ram[SECONDS] = encode(rtc, date.second);
    rtc->ram[MINUTES] = encode(rtc, date.minute);
    rtc->ram[HOURS] = encode(rtc, date.hour);
    rtc->ram[WEEKDAY] = encode(rtc, date.weekday + 1U);
    rtc->ram[DAY] = encode(rtc, date.day);
    rtc->ram[MONTH] = encode(rtc, date.month);
    rtc->ram[YEAR] = encode(rtc, date.year % 100U);
    rtc->ram[CENTURY] = encode(rtc, date.year / 100U);
    drive_pins(part);
}

static bool is_updating(const Rtc *rtc) {
    return divider_runs(rtc) && (rtc->ram[REGISTER_B] & B_SET) == 0 &&
           (rtc->tick + rtc->phase) % CRYSTAL_HERTZ >= CRYSTAL_HERTZ - UPDATE_TICKS;
}

static uint8_t read_port(Part *part, uint32_t port) {
    Rtc *rtc = part->state;
    if (port == PORT_INDEX) {
        return 0xFF;
    }
    catch_up(rtc, part_now(part));
    uint8_t value = rtc->ram[rtc->index];
    if (rtc->index == REGISTER_A && is_updating(rtc)) {
        value |= A_UPDATING;
    } else if (rtc->index == REGISTER_C) {
        value |= is_requesting(rtc) ? C_REQUEST : 0;
        rtc->ram[REGISTER_C] = 0;
    }
    drive_pins(part);
    return value;
}

static void write_port(Part *part, uint32_t port, uint8_t value) {
    Rtc *rtc = part->state;
    if (port == PORT_INDEX) {
        rtc->index = value % RAM_SIZE; // bit 7 is an AT's NMI mask
        return;
    }
    catch_up(rtc, part_now(part));
    if (rtc->index == REGISTER_A) {
        value &= (uint8_t)~A_UPDATING;
        if (!divider_runs(rtc)) { // the first update comes half a second after the divider is let go
            rtc->phase = CRYSTAL_HERTZ + CRYSTAL_HERTZ / 2 - rtc->tick % CRYSTAL_HERTZ;
        }
    } else if (rtc->index == REGISTER_B && (value & ~rtc->ram[REGISTER_B] & B_SET) != 0) {
        value &= (uint8_t)~ON_UPDATE;
    }
    if (rtc->index != REGISTER_C && rtc->index != REGISTER_D) {
        rtc->ram[rtc->index] = value;
    }
    drive_pins(part);
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)element;
    Rtc rtc = *(const Rtc *)part->state;
    if (value == VALUE_INDEX) {
        return value_of_integer(rtc.index);
    }
    catch_up(&rtc, part_now(part));
    text_printf(scratch, "%02X%02u-%02u-%02u %02u:%02u:%02u", rtc.ram[CENTURY], decode(&rtc, rtc.ram[YEAR]),
                decode(&rtc, rtc.ram[MONTH]), decode(&rtc, rtc.ram[DAY]), hour_of_day(&rtc),
                decode(&rtc, rtc.ram[MINUTES]), decode(&rtc, rtc.ram[SECONDS]));
    return value_of_text(scratch->bytes, scratch->length);
}

static void explain(const Part *part, RegisterAccess access, Text *out) {
    static const char *const names[] = {"seconds",     "alarm seconds", "minutes",    "alarm minutes", "hours",
                                        "alarm hours", "weekday",       "day",        "month",         "year",
                                        "register A",  "register B",    "register C", "register D"};
    const Rtc *rtc = part->state;
    if (access.reg == PORT_INDEX && !access.is_write) {
        text_append_string(out, "the index cannot be read");
        return;
    }
    const uint32_t index = access.reg == PORT_INDEX ? access.value % RAM_SIZE : rtc->index;
    const char *use = access.is_write ? "write" : "read";
    text_printf(out, "%s byte %02Xh, %s", access.reg == PORT_INDEX ? "select" : use, index,
                index <= REGISTER_D ? names[index] : "RAM");
}

static const SettingSpec settings[] = {SETTING_PORT(true), SETTING_STRIDE, {0}};

static const PinSpec pins[] = {
    {.name = "irq", .first = PIN_IRQ, .role = PIN_OUTPUT, .help = "high until register C is read"},
    {.name = "sqw", .first = PIN_SQW, .role = PIN_OUTPUT, .help = "a square wave at the periodic rate"},
    {0},
};

static const ValueSpec values[] = {
    [VALUE_TIME] = {.name = "time", .kind = VALUE_TEXT, .help = "as YYYY-MM-DD hh:mm:ss"},
    [VALUE_INDEX] = {.name = "index", .help = "the location that the data port reaches"},
    {0},
};

const PartType rtc_type = {
    .name = "rtc",
    .summary = "MC146818 real-time clock and CMOS RAM",
    .settings = settings,
    .pins = pins,
    .values = values,
    .state_size = sizeof(Rtc),
    .event_count = EVENT_COUNT,
    .register_count = PORT_COUNT,
    .reset = reset,
    .read = read_port,
    .write = write_port,
    .explain = explain,
    .event = interrupt_due,
    .get = get,
};
