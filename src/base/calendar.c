#include "base/calendar.h"

enum { DAYS_PER_400_YEARS = 146097, THURSDAY = 4 };

static bool is_leap(int64_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int64_t days_in_month(int64_t year, uint8_t month) {
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[(month + 11) % 12] + (month == 2 && is_leap(year));
}

static int64_t days_before_year(int64_t year) {
    const int64_t before = year - 1;
    const int64_t leap_days_before_1970 = 477;
    return (year - 1970) * 365 + before / 4 - before / 100 + before / 400 - leap_days_before_1970;
}

bool date_is_valid(const Date *date) {
    return date->year >= 1 && date->month >= 1 && date->month <= 12 && date->day >= 1 &&
           date->day <= days_in_month(date->year, date->month) && date->hour < 24 && date->minute < 60 &&
           date->second < 60;
}

int64_t date_to_seconds(const Date *date) {
    int64_t days = days_before_year(date->year) + date->day - 1;
    for (uint8_t month = 1; month < date->month; month++) {
        days += days_in_month(date->year, month);
    }
    return days * SECONDS_PER_DAY + date->hour * 3600 + date->minute * 60 + date->second;
}

Date date_from_seconds(int64_t seconds) {
    const int64_t in_day = (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    int64_t days = (seconds - in_day) / SECONDS_PER_DAY;
    Date date = {.month = 1,
                 .hour = (uint8_t)(in_day / 3600),
                 .minute = (uint8_t)(in_day / 60 % 60),
                 .second = (uint8_t)(in_day % 60),
                 .weekday = (uint8_t)((days % 7 + 7 + THURSDAY) % 7)};
    int64_t year = 1971 + days * 400 / DAYS_PER_400_YEARS;
    while (days_before_year(year) > days) {
        year--;
    }
    days -= days_before_year(year);
    for (; days >= days_in_month(year, date.month); date.month++) {
        days -= days_in_month(year, date.month);
    }
    date.year = (uint16_t)year;
    date.day = (uint8_t)(days + 1);
    return date;
}
