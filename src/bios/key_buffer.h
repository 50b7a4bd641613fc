// The ring of 15 keys at 40:1Eh. Pointers that a program has overwritten count as an empty ring.
#ifndef BIOS_KEY_BUFFER_H
#define BIOS_KEY_BUFFER_H

#include "sim/memory.h"

enum { KEY_BUFFER_CAPACITY = 15 };

uint32_t key_buffer_count(const Memory *memory);
// Only while it is not empty.
uint16_t key_buffer_first(const Memory *memory);
// A full ring loses the key.
void key_buffer_put(Memory *memory, uint16_t key);
// Drops the oldest keys until at most `count` are left.
void key_buffer_keep(Memory *memory, uint32_t count);

#endif
