// Local dates and times, as seconds since 1970-01-01 00:00:00 with no time zone.
#ifndef BASE_CALENDAR_H
#define BASE_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

enum { SECONDS_PER_DAY = 86400 };

typedef struct Date {
    uint16_t year;
    uint8_t month; // 1 to 12
    uint8_t day;   // 1 to 31
    uint8_t hour;
    uint8_t minute;
    uint8_t second;
    uint8_t weekday; // 0 is Sunday; set by date_from_seconds and otherwise ignored
} Date;

bool date_is_valid(const Date *date);
int64_t date_to_seconds(const Date *date);
Date date_from_seconds(int64_t seconds);

#endif
