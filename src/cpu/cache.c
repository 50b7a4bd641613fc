#include "cpu/cache.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "sim/service.h"

enum {
    OP_CAPACITY = 1 << 16,
    BLOCK_LIMIT = 64,
    // An adapter may take over or give up these pages at any time.
    VIDEO_START = 0xA0000,
    VIDEO_END = 0xC0000,
};

bool memory_has_gate(const Memory *memory, uint32_t address) {
    const uint32_t offset = address - linear_address(SERVICE_SEGMENT, SERVICE_GATES);
    return offset < GATE_COUNT * SERVICE_GATE_SIZE && offset % SERVICE_GATE_SIZE == 0 &&
           (memory->traps[address >> MEMORY_PAGE_BITS] & MEMORY_TRAP_ROM) != 0;
}

static CodePage *page_at(CodeCache *cache, uint32_t address) {
    CodePage **page = &cache->pages[address >> MEMORY_PAGE_BITS];
    if (*page == NULL) {
        *page = alloc_zeroed(1, sizeof **page);
        memory_set_trap(cache->memory, address, 1, MEMORY_TRAP_CODE, true);
    }
    return *page;
}

static Op *op_at(const CodeCache *cache, uint32_t address) {
    const CodePage *page = cache->pages[address >> MEMORY_PAGE_BITS];
    return page != NULL ? page->ops[address & PAGE_OFFSET_MASK] : NULL;
}

static void set_current(CodeCache *cache, Op *op, bool is_current) {
    const uint32_t start = linear_address(op->cs, op->ip);
    for (uint32_t address = start; address < start + op->instruction.length; address++) {
        uint8_t *coverage = &page_at(cache, address)->coverage[address & PAGE_OFFSET_MASK];
        *coverage = (uint8_t)(*coverage + (is_current ? 1 : -1));
    }
    op->is_current = is_current;
    op->destination = NULL;
    op->run = is_current ? threaded_function(op) : threaded_lead_on;
}

bool cache_covers(const CodeCache *cache, uint32_t address, uint32_t size) {
    const uint8_t *coverage = &cache->pages[address >> MEMORY_PAGE_BITS]->coverage[address & PAGE_OFFSET_MASK];
    uint8_t any = 0;
    for (uint32_t i = 0; i < size; i++) {
        any |= coverage[i];
    }
    return any != 0;
}

static void code_written(void *context, uint32_t address) {
    CodeCache *cache = context;
    for (uint32_t back = 0; back < INSTRUCTION_LENGTH_LIMIT && back <= address && cache_covers(cache, address, 1);
         back++) {
        Op *op = op_at(cache, address - back);
        if (op != NULL && op->is_current && op->instruction.length > back) {
            set_current(cache, op, false);
        }
    }
}

CodeCache *cache_create(Memory *memory, CpuModel model) {
    CodeCache *cache = alloc_zeroed(1, sizeof *cache);
    cache->ops = alloc_resize(NULL, OP_CAPACITY, sizeof *cache->ops);
    cache->stops = alloc_zeroed(MEMORY_SIZE, sizeof *cache->stops);
    cache->memory = memory;
    cache->model = model;
    memory->code_written = code_written;
    memory->code_context = cache;
    return cache;
}

void cache_clear(CodeCache *cache) {
    for (uint32_t page = 0; page < MEMORY_PAGE_COUNT; page++) {
        if (cache->pages[page] != NULL) {
            free(cache->pages[page]);
            cache->pages[page] = NULL;
            memory_set_trap(cache->memory, page << MEMORY_PAGE_BITS, 1, MEMORY_TRAP_CODE, false);
        }
    }
    cache->op_count = 0;
}

void cache_destroy(CodeCache *cache) {
    cache_clear(cache);
    cache->memory->code_written = NULL;
    cache->memory->code_context = NULL;
    free(cache->ops);
    free(cache->stops);
    free(cache);
}

void cache_set_stop(CodeCache *cache, uint32_t address, CpuStopReason reason, bool on) {
    cache->stops[address] = (uint8_t)(on ? cache->stops[address] | reason : cache->stops[address] & ~reason);
    if (on && op_at(cache, address) != NULL) {
        cache_clear(cache);
    }
}

static bool is_steady(const Memory *memory, uint32_t address) {
    return address < MEMORY_SIZE && (address < VIDEO_START || address >= VIDEO_END) &&
           (memory->traps[address >> MEMORY_PAGE_BITS] & MEMORY_TRAP_DEVICE) == 0;
}

// False if the instruction cannot be kept: it is a gate or a stop, wraps around, or lies in a device's memory.
static bool decode(const CodeCache *cache, uint16_t cs, uint16_t ip, Instruction *out) {
    const uint32_t address = linear_address(cs, ip);
    if (!is_steady(cache->memory, address) || memory_has_gate(cache->memory, address) || cache->stops[address] != 0) {
        return false;
    }
    *out = instruction_decode(cache->memory, cache->model, cs, ip, NULL);
    return ip + out->length - 1 <= UINT16_MAX && is_steady(cache->memory, address + out->length - 1);
}

// Whether what follows may well be data.
static bool ends_block(const Instruction *instruction) {
    switch (instruction->kind) {
    case DO_JUMP:
    case DO_RETURN:
    case DO_JUMP_FAR:
    case DO_RETURN_FAR:
    case DO_INT:
    case DO_IRET:
    case DO_PREFIXES:
    case DO_LATER:
        return true;
    default:
        return false;
    }
}

static void append(CodeCache *cache, uint16_t cs, uint16_t ip, const Instruction *instruction) {
    const uint32_t address = linear_address(cs, ip);
    Op **slot = &page_at(cache, address)->ops[address & PAGE_OFFSET_MASK];
    if (*slot != NULL && (*slot)->is_current) { // the same bytes under another CS
        set_current(cache, *slot, false);
    }
    *slot = &cache->ops[cache->op_count++];
    **slot = (Op){.cs = cs, .ip = ip, .instruction = *instruction};
    set_current(cache, *slot, true);
}

// A block always ends with an Op that leads on, so every instruction has a next Op.
static Op *build_block(CodeCache *cache, uint16_t cs, uint16_t ip, Instruction instruction) {
    if (cache->op_count + BLOCK_LIMIT + 1 > OP_CAPACITY) {
        cache_clear(cache);
    }
    Op *first = &cache->ops[cache->op_count];
    uint32_t count = 0;
    do {
        append(cache, cs, ip, &instruction);
        ip += instruction.length;
    } while (++count < BLOCK_LIMIT && !ends_block(&instruction) && cache_find(cache, cs, ip) == NULL &&
             decode(cache, cs, ip, &instruction));
    cache->ops[cache->op_count++] = (Op){.run = threaded_lead_on, .cs = cs, .ip = ip};
    return first;
}

Op *cache_fetch(CodeCache *cache, uint16_t cs, uint16_t ip) {
    Op *op = cache_find(cache, cs, ip);
    if (op != NULL && op->is_current) {
        return op;
    }
    Instruction instruction;
    if (!decode(cache, cs, ip, &instruction)) {
        return NULL;
    }
    if (op == NULL || op->instruction.length != instruction.length) {
        return build_block(cache, cs, ip, instruction);
    }
    op->instruction = instruction;
    set_current(cache, op, true);
    return op;
}
