// The host's clocks. The machine never reads them: a front end uses them to pace it and to set its date.
#ifndef HOST_CLOCK_H
#define HOST_CLOCK_H

#include <stdint.h>

// Seconds since some fixed moment. It never goes back.
double host_seconds(void);
// A signal cuts it short.
void host_sleep(double seconds);

// The local date and time, as base/calendar.h counts it.
int64_t host_local_date(void);
int64_t host_date_from_unix(int64_t unix_seconds);
int64_t host_date_to_unix(int64_t local_date);

#endif
