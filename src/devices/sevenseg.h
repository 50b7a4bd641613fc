// A display of seven-segment digits. Digit 0 is leftmost; segments 0 to 6 are a to g, and 7 is the point.
#ifndef DEVICES_SEVENSEG_H
#define DEVICES_SEVENSEG_H

#include "sim/part.h"

enum { SEVENSEG_DIGIT_LIMIT = 16, SEVENSEG_SEGMENTS = 8 };

extern const PartType sevenseg_type;

uint32_t sevenseg_digit_count(const Part *part);
// How bright it looks, from 0 to 1. A well scanned digit is near 1, and a ghost near 0.
double sevenseg_brightness(const Part *part, uint32_t digit, uint32_t segment);
// At this very instant.
bool sevenseg_is_on(const Part *part, uint32_t digit, uint32_t segment);

#endif
