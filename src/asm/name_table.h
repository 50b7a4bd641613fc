// A hash table from names, in any letter case, to pointers. Empty when zeroed.
#ifndef ASM_NAME_TABLE_H
#define ASM_NAME_TABLE_H

#include <stddef.h>
#include <stdint.h>

typedef struct NameSlot {
    char *name; // NULL: free
    size_t length;
    uint32_t hash;
    void *value;
} NameSlot;

typedef struct NameTable {
    NameSlot *slots;
    size_t capacity;
    size_t count;
} NameTable;

// NULL if there is none.
void *name_table_get(const NameTable *table, const char *name, size_t length);
void name_table_set(NameTable *table, const char *name, size_t length, void *value);
// Leaves the values alone.
void name_table_free(NameTable *table);

#endif
