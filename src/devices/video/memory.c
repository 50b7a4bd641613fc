// The CPU's way into the planes: the window, the latches, and the read and write modes.
#include "devices/video/vga.h"

enum { AREA_BASE = 0xA0000, AREA_SIZE = 0x20000, PAGE_SIZE = 1 << MEMORY_PAGE_BITS, EVEN_PLANES = 0x05 };

typedef enum WriteMode { WRITE_DATA, WRITE_LATCHES, WRITE_COLOR, WRITE_MASKED_SET_RESET } WriteMode;
typedef enum Operation { OPERATION_REPLACE, OPERATION_AND, OPERATION_OR, OPERATION_XOR } Operation;

typedef struct Window {
    uint32_t base;
    uint32_t size;
} Window;

static Window cpu_window(const Vga *vga) {
    static const Window windows[] = {{0xA0000, 0x20000}, {0xA0000, 0x10000}, {0xB0000, 0x8000}, {0xB8000, 0x8000}};
    return (vga->misc & MISC_RAM_ENABLE) != 0 ? windows[(vga->gc[GC_MISC] >> 2) & 3] : (Window){0};
}

static bool is_chained(const Vga *vga) {
    return (vga->seq[SEQ_MEMORY_MODE] & MEMORY_MODE_CHAIN_4) != 0;
}

// False if the card does not answer at this address.
static bool plane_offset(const Vga *vga, uint32_t address, uint16_t *offset) {
    Window window = cpu_window(vga);
    uint32_t within = address - window.base;
    uint32_t plane_bits = is_chained(vga) ? 3 : (vga->gc[GC_MISC] & GC_MISC_CHAIN_ODD_EVEN) != 0 ? 1 : 0;
    *offset = (uint16_t)(within & ~plane_bits);
    return within < window.size;
}

static uint32_t in_each_plane(uint8_t byte) {
    return byte * UINT32_C(0x01010101);
}

// FFh in each plane whose bit is set.
static uint32_t spread(uint32_t planes) {
    return (((planes & ALL_PLANES) * UINT32_C(0x00204081)) & UINT32_C(0x01010101)) * 0xFF;
}

static uint8_t read_result(const Vga *vga, uint32_t address, uint32_t data) {
    if ((vga->gc[GC_MODE] & GC_MODE_READ_COMPARE) != 0) {
        uint32_t differs = (data ^ spread(vga->gc[GC_COLOR_COMPARE])) & spread(vga->gc[GC_COLOR_CARE]);
        return (uint8_t)(0xFF ^ (differs | differs >> 8 | differs >> 16 | differs >> 24));
    }
    uint32_t plane = vga->gc[GC_READ_MAP] & 3;
    if (is_chained(vga)) {
        plane = address & 3;
    } else if ((vga->gc[GC_MODE] & GC_MODE_ODD_EVEN) != 0) {
        plane = (plane & 2) | (address & 1);
    }
    return plane_byte(data, plane);
}

static uint8_t peek_planes(const void *context, uint32_t address) {
    const Vga *vga = context;
    uint16_t offset;
    return plane_offset(vga, address, &offset) ? read_result(vga, address, vga->planes[offset]) : 0xFF;
}

static uint8_t read_planes(void *context, uint32_t address) {
    Vga *vga = context;
    uint16_t offset;
    if (!plane_offset(vga, address, &offset)) {
        return 0xFF;
    }
    vga->latches = vga->planes[offset];
    return read_result(vga, address, vga->latches);
}

static uint32_t combine_with_latches(const Vga *vga, uint32_t data, uint8_t bit_mask) {
    switch ((Operation)((vga->gc[GC_ROTATE] >> 3) & 3)) {
    case OPERATION_REPLACE:
        break;
    case OPERATION_AND:
        data &= vga->latches;
        break;
    case OPERATION_OR:
        data |= vga->latches;
        break;
    case OPERATION_XOR:
        data ^= vga->latches;
        break;
    }
    return (data & in_each_plane(bit_mask)) | (vga->latches & ~in_each_plane(bit_mask));
}

static uint32_t write_result(const Vga *vga, uint8_t value) {
    WriteMode mode = (WriteMode)(vga->gc[GC_MODE] & GC_MODE_WRITE);
    if (mode == WRITE_LATCHES) {
        return vga->latches;
    }
    uint8_t bit_mask = vga->gc[GC_BIT_MASK];
    if (mode == WRITE_COLOR) {
        return combine_with_latches(vga, spread(value), bit_mask);
    }
    uint8_t rotated = (uint8_t)(in_each_plane(value) >> (vga->gc[GC_ROTATE] & 7));
    uint32_t set_reset = spread(vga->gc[GC_SET_RESET]);
    if (mode == WRITE_MASKED_SET_RESET) {
        return combine_with_latches(vga, set_reset, bit_mask & rotated);
    }
    uint32_t enabled = spread(vga->gc[GC_ENABLE_SET_RESET]);
    return combine_with_latches(vga, (set_reset & enabled) | (in_each_plane(rotated) & ~enabled), bit_mask);
}

static void write_planes(void *context, uint32_t address, uint8_t value) {
    Vga *vga = context;
    uint16_t offset;
    if (!plane_offset(vga, address, &offset)) {
        return;
    }
    uint32_t planes = vga->seq[SEQ_MAP_MASK];
    if (is_chained(vga)) {
        planes &= 1U << (address & 3);
    } else if ((vga->seq[SEQ_MEMORY_MODE] & MEMORY_MODE_SEQUENTIAL) == 0) {
        planes &= EVEN_PLANES << (address & 1);
    }
    vga->planes[offset] = (vga->planes[offset] & ~spread(planes)) | (write_result(vga, value) & spread(planes));
}

static PlainWindow plain_window(const Vga *vga) {
    Window window = cpu_window(vga);
    bool unaltered = (vga->gc[GC_MODE] & (GC_MODE_WRITE | GC_MODE_READ_COMPARE)) == 0 && vga->gc[GC_ROTATE] == 0 &&
                     (vga->gc[GC_ENABLE_SET_RESET] & ALL_PLANES) == 0 && vga->gc[GC_BIT_MASK] == 0xFF;
    if (!unaltered || window.size == 0 || window.size > PLANE_SIZE) {
        return (PlainWindow){0};
    }
    uint32_t planes = vga->seq[SEQ_MAP_MASK] & ALL_PLANES;
    if (is_chained(vga)) {
        return planes == ALL_PLANES ? (PlainWindow){window.base, window.size, 4} : (PlainWindow){0};
    }
    bool odd_even = (vga->seq[SEQ_MEMORY_MODE] & MEMORY_MODE_SEQUENTIAL) == 0 &&
                    (vga->gc[GC_MODE] & GC_MODE_ODD_EVEN) != 0 && (vga->gc[GC_MISC] & GC_MISC_CHAIN_ODD_EVEN) != 0;
    bool first_two = planes == 3 && (vga->gc[GC_READ_MAP] & 2) == 0;
    return odd_even && first_two ? (PlainWindow){window.base, window.size, 2} : (PlainWindow){0};
}

static void set_traps(Memory *memory, const PlainWindow *plain) {
    memory_set_trap(memory, AREA_BASE, AREA_SIZE, MEMORY_TRAP_DEVICE, true);
    if (plain->size != 0) {
        memory_set_trap(memory, plain->base, plain->size, MEMORY_TRAP_DEVICE, false);
    }
}

// A program may run code from video memory, which a new window replaces.
static void forget_code(Memory *memory) {
    for (uint32_t page = AREA_BASE; page < AREA_BASE + AREA_SIZE; page += PAGE_SIZE) {
        const uint8_t *traps = &memory->traps[page >> MEMORY_PAGE_BITS];
        for (uint32_t i = 0; i < PAGE_SIZE && (*traps & MEMORY_TRAP_CODE) != 0; i++) {
            memory->code_written(memory->code_context, page + i);
        }
    }
}

void vga_update_window(Part *part) {
    Vga *vga = part->state;
    PlainWindow old = vga->plain;
    PlainWindow plain = plain_window(vga);
    if (plain.base == old.base && plain.planes == old.planes) {
        return;
    }
    for (uint32_t offset = 0; offset < old.size; offset += old.planes) {
        vga->planes[offset] = vga_fetch(part, (uint16_t)offset);
    }
    uint8_t *bytes = part->memory->bytes + plain.base;
    for (uint32_t offset = 0; offset < plain.size; offset++) {
        uint32_t plane = offset & (plain.planes - 1);
        bytes[offset] = plane_byte(vga->planes[offset - plane], plane);
    }
    vga->plain = plain;
    set_traps(part->memory, &plain);
    forget_code(part->memory);
}

void vga_attach_memory(Part *part) {
    Vga *vga = part->state;
    part->memory->device =
        (MemoryDevice){.context = vga, .read = read_planes, .peek = peek_planes, .write = write_planes};
    set_traps(part->memory, &vga->plain);
}
