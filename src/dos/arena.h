// Conventional memory, as a chain of memory control blocks in guest memory. A block is named by its first segment
// after the header.
#ifndef DOS_ARENA_H
#define DOS_ARENA_H

#include "dos/names.h"

enum { ARENA_START = 0x0800, ARENA_END = 0xA000, PARAGRAPH = 16, OWNER_DOS = 8 };

static inline uint32_t paragraphs_for(size_t bytes) {
    return (uint32_t)((bytes + PARAGRAPH - 1) / PARAGRAPH);
}

void arena_reset(Dos *dos);
// Frees all that resident programs do not own. Where the chain is wrecked, the rest becomes one free block.
void arena_reclaim(Dos *dos);
// On DOS_NO_MEMORY, `*paragraphs` becomes the most that there is.
DosResult arena_allocate(Dos *dos, uint16_t owner, uint16_t *paragraphs, uint16_t *segment);
DosResult arena_resize(Dos *dos, uint16_t segment, uint16_t *paragraphs);
DosResult arena_free(Dos *dos, uint16_t segment);
void arena_free_owned(Dos *dos, uint16_t owner);
void arena_assign(Dos *dos, uint16_t segment, uint16_t owner, const ShortName *name);
// 0 if it is no block.
uint16_t arena_block_size(const Dos *dos, uint16_t segment);

#endif
