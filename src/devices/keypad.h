// A matrix of keys. A key's number is row * columns + column.
#ifndef DEVICES_KEYPAD_H
#define DEVICES_KEYPAD_H

#include "sim/part.h"

extern const PartType keypad_type;

uint32_t keypad_rows(const Part *part);
uint32_t keypad_columns(const Part *part);
// Appends its name.
void keypad_key_name(const Part *part, uint32_t key, Text *out);
// Whether a finger is on it, whatever its contact does meanwhile.
bool keypad_is_down(const Part *part, uint32_t key);

#endif
