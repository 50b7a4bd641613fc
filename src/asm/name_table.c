#include "asm/name_table.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/alloc.h"

static uint8_t folded(char character) {
    return (uint8_t)(character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
}

// FNV-1a.
static uint32_t hash_of(const char *name, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ folded(name[i])) * 16777619U;
    }
    return hash ^ hash >> 15;
}

static bool holds(const NameSlot *slot, const char *name, size_t length, uint32_t hash) {
    if (slot->hash != hash || slot->length != length) {
        return false;
    }
    size_t same = 0;
    while (same < length && folded(slot->name[same]) == folded(name[same])) {
        same++;
    }
    return same == length;
}

static NameSlot *find_slot(const NameTable *table, const char *name, size_t length, uint32_t hash) {
    size_t at = hash & (table->capacity - 1);
    while (table->slots[at].name != NULL && !holds(&table->slots[at], name, length, hash)) {
        at = (at + 1) & (table->capacity - 1);
    }
    return &table->slots[at];
}

static void grow(NameTable *table) {
    const NameTable old = *table;
    table->capacity = old.capacity > 0 ? old.capacity * 2 : 8;
    table->slots = alloc_zeroed(table->capacity, sizeof(NameSlot));
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].name != NULL) {
            *find_slot(table, old.slots[i].name, old.slots[i].length, old.slots[i].hash) = old.slots[i];
        }
    }
    free(old.slots);
}

void *name_table_get(const NameTable *table, const char *name, size_t length) {
    return table->count > 0 ? find_slot(table, name, length, hash_of(name, length))->value : NULL;
}

void name_table_set(NameTable *table, const char *name, size_t length, void *value) {
    if (2 * table->count >= table->capacity) {
        grow(table);
    }
    const uint32_t hash = hash_of(name, length);
    NameSlot *slot = find_slot(table, name, length, hash);
    if (slot->name == NULL) {
        *slot = (NameSlot){.name = alloc_substring(name, length), .length = length, .hash = hash};
        table->count++;
    }
    slot->value = value;
}

void name_table_free(NameTable *table) {
    for (size_t i = 0; i < table->capacity; i++) {
        free(table->slots[i].name);
    }
    free(table->slots);
    *table = (NameTable){0};
}
