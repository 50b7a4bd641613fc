#include "dos/arena.h"

#include "dos/process.h"

enum {
    MCB_KIND = 0,
    MCB_OWNER = 1,
    MCB_SIZE = 3,
    MCB_NAME = 8,
    KIND_MIDDLE = 'M',
    KIND_LAST = 'Z',
    BLOCK_CLOCKS = 40,

    STRATEGY_FIT = 0x3F, // the other bits ask for upper memory, of which there is none
    FIRST_FIT = 0,
    BEST_FIT = 1,
    LAST_FIT = 2,
};

typedef struct Block {
    uint16_t header;
    uint16_t owner; // 0: free
    uint16_t size;
    bool last;
} Block;

static uint32_t block_end(const Block *block) {
    return block->header + 1U + block->size;
}

// A good block ends inside the arena and after its own header, so every walk ends.
static bool block_read(const Dos *dos, uint32_t header, Block *block) {
    uint8_t kind = memory_get8(dos->memory, (uint16_t)header, MCB_KIND);
    *block = (Block){(uint16_t)header, memory_get16(dos->memory, (uint16_t)header, MCB_OWNER),
                     memory_get16(dos->memory, (uint16_t)header, MCB_SIZE), kind == KIND_LAST};
    return header >= ARENA_START && (kind == KIND_MIDDLE || kind == KIND_LAST) &&
           block_end(block) + !block->last <= ARENA_END;
}

static void block_write(Dos *dos, const Block *block) {
    memory_put8(dos->memory, block->header, MCB_KIND, block->last ? KIND_LAST : KIND_MIDDLE);
    memory_put16(dos->memory, block->header, MCB_OWNER, block->owner);
    memory_put16(dos->memory, block->header, MCB_SIZE, block->size);
}

// Joins the free blocks that follow. False if it meets a wrecked one.
static bool absorb_free(Dos *dos, Block *block) {
    while (!block->last) {
        Block next;
        if (!block_read(dos, block_end(block), &next)) {
            return false;
        }
        if (next.owner != 0) {
            break;
        }
        block->size = (uint16_t)(block->size + 1 + next.size);
        block->last = next.last;
        block_write(dos, block);
    }
    return true;
}

// Cuts a block down to `size`, and gives the free one made of the rest.
static Block split(Dos *dos, Block *block, uint16_t size) {
    Block rest = {(uint16_t)(block->header + 1 + size), 0, (uint16_t)(block->size - size - 1), block->last};
    block->size = size;
    block->last = false;
    block_write(dos, block);
    block_write(dos, &rest);
    return rest;
}

static void free_from(Dos *dos, uint16_t header) {
    block_write(dos, &(Block){header, 0, (uint16_t)(ARENA_END - header - 1), true});
}

void arena_reset(Dos *dos) {
    free_from(dos, ARENA_START);
}

void arena_reclaim(Dos *dos) {
    uint32_t kept_end = ARENA_START;
    Block kept = {0};
    Block block = {0};
    for (uint32_t header = ARENA_START; !block.last && block_read(dos, header, &block); header = block_end(&block)) {
        if (process_is_resident(dos, block.owner)) {
            kept = block;
            kept_end = block_end(&block);
        } else {
            block.owner = 0;
            block_write(dos, &block);
        }
    }
    if (kept_end < ARENA_END) {
        if (kept.last) {
            kept.last = false;
            block_write(dos, &kept);
        }
        free_from(dos, (uint16_t)kept_end);
    }
}

static DosResult choose_block(Dos *dos, uint16_t *paragraphs, Block *chosen) {
    uint8_t fit = dos->state->strategy & STRATEGY_FIT;
    uint16_t largest = 0;
    bool any = false;
    Block block = {0};
    for (uint32_t header = ARENA_START; !block.last; header = block_end(&block)) {
        dos->clocks += BLOCK_CLOCKS;
        if (!block_read(dos, header, &block) || (block.owner == 0 && !absorb_free(dos, &block))) {
            return DOS_ARENA_WRECKED;
        }
        if (block.owner != 0) {
            continue;
        }
        largest = block.size > largest ? block.size : largest;
        if (block.size >= *paragraphs && (!any || fit == LAST_FIT || (fit == BEST_FIT && block.size < chosen->size))) {
            *chosen = block;
            any = true;
        }
    }
    if (!any) {
        *paragraphs = largest;
    }
    return any ? DOS_OK : DOS_NO_MEMORY;
}

DosResult arena_allocate(Dos *dos, uint16_t owner, uint16_t *paragraphs, uint16_t *segment) {
    Block block = {0};
    DosResult result = choose_block(dos, paragraphs, &block);
    if (result != DOS_OK) {
        return result;
    }
    if (block.size > *paragraphs && (dos->state->strategy & STRATEGY_FIT) == LAST_FIT) {
        block = split(dos, &block, (uint16_t)(block.size - *paragraphs - 1));
    } else if (block.size > *paragraphs) {
        split(dos, &block, *paragraphs);
    }
    block.owner = owner;
    block_write(dos, &block);
    *segment = (uint16_t)(block.header + 1);
    return DOS_OK;
}

DosResult arena_resize(Dos *dos, uint16_t segment, uint16_t *paragraphs) {
    Block block;
    if (!block_read(dos, (uint16_t)(segment - 1), &block)) {
        return DOS_BAD_BLOCK;
    }
    if (!absorb_free(dos, &block)) {
        return DOS_ARENA_WRECKED;
    }
    // As in MS-DOS, a block that cannot grow enough is left as large as it can be.
    if (*paragraphs > block.size) {
        *paragraphs = block.size;
        return DOS_NO_MEMORY;
    }
    if (*paragraphs < block.size) {
        split(dos, &block, *paragraphs);
    }
    return DOS_OK;
}

DosResult arena_free(Dos *dos, uint16_t segment) {
    Block block;
    if (!block_read(dos, (uint16_t)(segment - 1), &block)) {
        return DOS_BAD_BLOCK;
    }
    block.owner = 0;
    block_write(dos, &block);
    process_forget_resident(dos, segment);
    return DOS_OK;
}

void arena_free_owned(Dos *dos, uint16_t owner) {
    Block block = {0};
    for (uint32_t header = ARENA_START; !block.last && block_read(dos, header, &block); header = block_end(&block)) {
        if (block.owner == owner) {
            block.owner = 0;
            block_write(dos, &block);
        }
    }
}

void arena_assign(Dos *dos, uint16_t segment, uint16_t owner, const ShortName *name) {
    uint16_t header = (uint16_t)(segment - 1);
    memory_put16(dos->memory, header, MCB_OWNER, owner);
    for (size_t i = 0; i < STEM_LENGTH; i++) {
        bool blank = name == NULL || name->bytes[i] == ' ';
        memory_put8(dos->memory, header, (uint16_t)(MCB_NAME + i), blank ? 0 : (uint8_t)name->bytes[i]);
    }
}

uint16_t arena_block_size(const Dos *dos, uint16_t segment) {
    Block block;
    return block_read(dos, (uint16_t)(segment - 1), &block) ? block.size : 0;
}

static DosResult allocate(Dos *dos, Registers *regs) {
    return arena_allocate(dos, dos->state->psp, &regs->bx, &regs->ax);
}

static DosResult release(Dos *dos, Registers *regs) {
    return arena_free(dos, regs->es);
}

static DosResult resize(Dos *dos, Registers *regs) {
    DosResult result = arena_resize(dos, regs->es, &regs->bx);
    if (result == DOS_OK) {
        memory_put16(dos->memory, (uint16_t)(regs->es - 1), MCB_OWNER, dos->state->psp);
        regs->ax = regs->es;
    }
    return result;
}

static DosResult strategy(Dos *dos, Registers *regs) {
    enum { GET_STRATEGY, SET_STRATEGY, GET_UPPER_LINK };
    if (regs->al == GET_STRATEGY) {
        regs->ax = dos->state->strategy;
    } else if (regs->al == SET_STRATEGY && (regs->bl & STRATEGY_FIT) <= LAST_FIT) {
        dos->state->strategy = regs->bl;
    } else if (regs->al == GET_UPPER_LINK) {
        regs->al = 0;
    } else {
        return DOS_BAD_FUNCTION;
    }
    return DOS_OK;
}

const DosFunction ARENA_FUNCTIONS[] = {
    {0x48, true, allocate}, {0x49, true, release}, {0x4A, true, resize}, {0x58, true, strategy}, {0},
};
