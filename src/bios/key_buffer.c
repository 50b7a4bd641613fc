#include "bios/key_buffer.h"

#include "bios/data_area.h"

enum { RING_BYTES = DATA_KEY_BUFFER_END - DATA_KEY_BUFFER };

static uint16_t pointer(const Memory *memory, uint16_t field) {
    return memory_get16(memory, DATA_SEGMENT, field);
}

static bool is_slot(uint16_t offset) {
    return offset >= DATA_KEY_BUFFER && offset < DATA_KEY_BUFFER_END && offset % 2 == 0;
}

static bool is_sound(const Memory *memory) {
    return is_slot(pointer(memory, DATA_KEY_HEAD)) && is_slot(pointer(memory, DATA_KEY_TAIL));
}

static void advance(Memory *memory, uint16_t field) {
    uint16_t next = (uint16_t)(pointer(memory, field) + 2);
    memory_put16(memory, DATA_SEGMENT, field, next == DATA_KEY_BUFFER_END ? DATA_KEY_BUFFER : next);
}

uint32_t key_buffer_count(const Memory *memory) {
    uint32_t bytes = RING_BYTES + pointer(memory, DATA_KEY_TAIL) - pointer(memory, DATA_KEY_HEAD);
    return is_sound(memory) ? bytes % RING_BYTES / 2 : 0;
}

uint16_t key_buffer_first(const Memory *memory) {
    return memory_get16(memory, DATA_SEGMENT, pointer(memory, DATA_KEY_HEAD));
}

void key_buffer_put(Memory *memory, uint16_t key) {
    if (!is_sound(memory)) {
        memory_put16(memory, DATA_SEGMENT, DATA_KEY_HEAD, DATA_KEY_BUFFER);
        memory_put16(memory, DATA_SEGMENT, DATA_KEY_TAIL, DATA_KEY_BUFFER);
    }
    if (key_buffer_count(memory) < KEY_BUFFER_CAPACITY) {
        memory_put16(memory, DATA_SEGMENT, pointer(memory, DATA_KEY_TAIL), key);
        advance(memory, DATA_KEY_TAIL);
    }
}

void key_buffer_keep(Memory *memory, uint32_t count) {
    while (key_buffer_count(memory) > count) {
        advance(memory, DATA_KEY_HEAD);
    }
}
