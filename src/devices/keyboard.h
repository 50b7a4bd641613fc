// A 101-key keyboard that speaks scan code set 1.
#ifndef DEVICES_KEYBOARD_H
#define DEVICES_KEYBOARD_H

#include "sim/part.h"

// A key's number is its make code, plus this for the keys that send E0h first.
enum { KEYBOARD_EXTENDED = 0x100 };

// It is on no port. For a BIOS, register 0 gives the next code when read and queues one when written, as if a key had
// sent it; register 1 has bit 0 set while a code waits, and bit 1 while a held key repeats.
extern const PartType keyboard_type;

// For the part at the other end of `link`, which is high while a code waits.
bool keyboard_take_code(Part *keyboard, uint8_t *code);
void keyboard_command(Part *keyboard, uint8_t byte);

#endif
