#include "asm/output.h"

#include <stdlib.h>
#include <string.h>

enum {
    PARAGRAPH_SIZE = 16,
    PAGE_SIZE = 512,
    FRAME_SIZE = 0x10000,
    PSP_SIZE = 0x100,
    PSP_FRAME = FRAME_SIZE - PSP_SIZE / PARAGRAPH_SIZE, // from the load segment; the sum wraps
    COM_STACK_TOP = 0xFFFE,
    STACK_ROOM = 0x100,
    START_UP_ROOM = 32,
    JUMP_SIZE = 3,
    EXE_CHECKSUM_AT = 0x12,
    EXE_RELOCATIONS_AT = 0x1E,
    OPCODE_INT = 0xCD,
    OPCODE_JUMP = 0xE9,
    VECTOR_TERMINATE = 0x20,
    VECTOR_BREAK = 0x23,
};

typedef struct ExeFile {
    Text image;
    uint32_t memory_size;
    ARRAY(AsmAddress) relocations;
    AsmAddress entry;
    AsmAddress stack_top;
} ExeFile;

static uint16_t get_word(const char *bytes) {
    return (uint16_t)((uint8_t)bytes[0] | (uint8_t)bytes[1] << 8);
}

static void set_word(char *bytes, uint32_t value) {
    bytes[0] = (char)(value & UINT8_MAX);
    bytes[1] = (char)(value >> 8 & UINT8_MAX);
}

static void append_word(Text *text, uint32_t value) {
    char bytes[2];
    set_word(bytes, value);
    text_append(text, bytes, sizeof bytes);
}

static void append_image(Text *text, const Assembly *assembly, uint32_t from, uint32_t to) {
    const uint32_t start = from < to ? from : to;
    text_append(text, assembly->image + start, to - start);
}

static uint32_t divide_up(size_t size, uint32_t unit) {
    return (uint32_t)((size + unit - 1) / unit);
}

// `code` is loaded at offset `origin`.
static void append_jump(Text *code, uint32_t origin, uint32_t destination) {
    text_append_char(code, (char)OPCODE_JUMP);
    append_word(code, destination - (origin + (uint32_t)code->length + 2));
}

// MOV WORD PTR [offset], value
static void append_store(Text *code, uint32_t offset, uint32_t value) {
    text_append_string(code, "\xC7\x06");
    append_word(code, offset);
    append_word(code, value);
}

static void append_exe(const ExeFile *exe, Text *bytes) {
    const uint32_t header_size = divide_up(EXE_RELOCATIONS_AT + 4 * exe->relocations.count, PAGE_SIZE) * PAGE_SIZE;
    const uint32_t file_size = header_size + (uint32_t)exe->image.length;
    const uint32_t fields[] = {
        'M' | 'Z' << 8,
        file_size % PAGE_SIZE,
        divide_up(file_size, PAGE_SIZE),
        (uint32_t)exe->relocations.count,
        header_size / PARAGRAPH_SIZE,
        divide_up(exe->memory_size - exe->image.length, PARAGRAPH_SIZE),
        UINT16_MAX, // all the memory there is
        exe->stack_top.frame,
        exe->stack_top.offset,
        0, // the checksum
        exe->entry.offset,
        exe->entry.frame,
        EXE_RELOCATIONS_AT,
        0, // not an overlay
        1, // LINK always writes this
    };
    const size_t start = bytes->length;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        append_word(bytes, fields[i]);
    }
    for (size_t i = 0; i < exe->relocations.count; i++) {
        append_word(bytes, exe->relocations.items[i].offset);
        append_word(bytes, exe->relocations.items[i].frame);
    }
    while (bytes->length < start + header_size) {
        text_append_char(bytes, '\0');
    }
    text_append(bytes, text_string(&exe->image), exe->image.length);
    uint32_t sum = 0;
    for (size_t at = start; at < bytes->length; at += 2) {
        sum += get_word(bytes->bytes + at); // a NUL follows an odd last byte
    }
    set_word(bytes->bytes + start + EXE_CHECKSUM_AT, ~sum);
}

static void copy_relocations(const Assembly *assembly, ExeFile *exe) {
    for (size_t i = 0; i < assembly->relocations.count; i++) {
        *ARRAY_PUSH(exe->relocations) = assembly->relocations.items[i];
    }
}

static void build_as_linked(const Assembly *assembly, ExeFile *exe) {
    append_image(&exe->image, assembly, 0, assembly->initialized_size);
    copy_relocations(assembly, exe);
    for (size_t i = 0; i < assembly->stale_relocations.count; i++) {
        *ARRAY_PUSH(exe->relocations) = assembly->stale_relocations.items[i];
    }
    exe->memory_size = assembly->image_size;
    exe->entry = assembly->lacks_entry_label ? (AsmAddress){0} : assembly->entry;
    exe->stack_top = assembly->stack_top;
}

// The header points CS and SS at the PSP, where DOS points DS and ES, so the program finds itself in a .COM.
static void build_in_psp_frame(const Assembly *assembly, ExeFile *exe) {
    append_image(&exe->image, assembly, PSP_SIZE, assembly->image_size);
    for (size_t i = 0; i < assembly->relocations.count; i++) {
        const uint32_t at = asm_image_index(assembly->relocations.items[i]) - PSP_SIZE;
        set_word(exe->image.bytes + at, get_word(exe->image.bytes + at) + PSP_FRAME);
        *ARRAY_PUSH(exe->relocations) = (AsmAddress){.offset = (uint16_t)at};
    }
    append_store(&exe->image, COM_STACK_TOP, 0); // a RET leads to the PSP's INT 20h
    append_jump(&exe->image, PSP_SIZE, assembly->entry.offset);
    exe->memory_size = FRAME_SIZE - PSP_SIZE;
    exe->entry = (AsmAddress){.frame = PSP_FRAME, .offset = (uint16_t)assembly->image_size};
    exe->stack_top = (AsmAddress){.frame = PSP_FRAME, .offset = COM_STACK_TOP};
}

// INT 20h works only while CS is the PSP's. INT 23h stands in for it, since DOS puts that vector back at the exit.
static void redirect_exits(const Assembly *assembly, Text *image) {
    for (size_t i = 0; i < assembly->spans.count; i++) {
        const AsmSpan *span = &assembly->spans.items[i];
        char *code = image->bytes + asm_image_index(span->address);
        if ((span->kind == SPAN_EXIT || span->kind == SPAN_CODE) && span->size == 2 &&
            get_word(code) == (OPCODE_INT | VECTOR_TERMINATE << 8)) {
            code[1] = VECTOR_BREAK;
        }
    }
}

// For a fragment with bytes where a .COM has its PSP.
static void build_in_own_frame(const Assembly *assembly, ExeFile *exe) {
    static const uint8_t exit_code[] = {0xB8, 0x00, 0x4C, 0xCD, 0x21}; // MOV AX,4C00h; INT 21h
    static const uint8_t start_up[] = {
        0x0E, 0x1F,         0x0E, 0x07,       // PUSH CS; POP DS; PUSH CS; POP ES
        0xB8, VECTOR_BREAK, 0x25, 0xCD, 0x21, // MOV AX,2523h; INT 21h
        0x52,                                 // PUSH DX, for a RET
        0xB8, 0x00,         0x00, 0x99,       // MOV AX,0; CWD
    };
    append_image(&exe->image, assembly, 0, assembly->image_size);
    copy_relocations(assembly, exe);
    redirect_exits(assembly, &exe->image);
    text_append(&exe->image, exit_code, sizeof exit_code);
    exe->entry.offset = (uint16_t)exe->image.length;
    text_append_string(&exe->image, "\xBA"); // MOV DX, the exit code
    append_word(&exe->image, assembly->image_size);
    text_append(&exe->image, start_up, sizeof start_up);
    append_jump(&exe->image, 0, assembly->entry.offset);
    exe->memory_size = FRAME_SIZE;
}

static bool has_room(const Assembly *assembly, uint32_t needed, Text *problem) {
    if (assembly->image_size + needed <= FRAME_SIZE) {
        return true;
    }
    text_printf(problem,
                "the program ends at offset %Xh, which leaves no room for a stack in its one segment of 64 KiB; "
                "lower its ORG, or give it segments and a stack of its own and write an .EXE",
                assembly->image_size);
    return false;
}

static bool needs_start_up(const Assembly *assembly) {
    return assembly->format == ASM_FRAGMENT || (assembly->format == ASM_COM && assembly->entry.offset != PSP_SIZE);
}

static bool write_exe(const Assembly *assembly, Text *bytes, Text *problem) {
    if (assembly->relocations.count > UINT16_MAX) {
        text_append_string(problem, "an .EXE holds at most 65535 segment addresses; use near pointers and calls");
        return false;
    }
    if (needs_start_up(assembly) && !has_room(assembly, START_UP_ROOM + STACK_ROOM, problem)) {
        return false;
    }
    ExeFile exe = {0};
    if (!needs_start_up(assembly)) {
        build_as_linked(assembly, &exe);
    } else if (assembly->first_byte >= PSP_SIZE) {
        build_in_psp_frame(assembly, &exe);
    } else {
        build_in_own_frame(assembly, &exe);
    }
    append_exe(&exe, bytes);
    text_free(&exe.image);
    free(exe.relocations.items);
    return true;
}

static void explain_relocation(const Assembly *assembly, const char *kind, Text *problem) {
    const AsmSpan *span = assembly_span_at(assembly, asm_image_index(assembly->relocations.items[0]));
    if (span != NULL && assembly->sources != NULL) {
        text_printf(problem, "line %u of %s", span->origin.line, sources_path(assembly->sources, span->origin.file));
    } else {
        text_append_string(problem, "the program");
    }
    text_printf(problem,
                " needs a segment's address, which DOS fills in for an .EXE but not for a %s; "
                "write an .EXE, or copy the segment from CS",
                kind);
}

static bool can_be_com(const Assembly *assembly, Text *problem) {
    if (assembly->relocations.count > 0) {
        explain_relocation(assembly, ".COM", problem);
        return false;
    }
    if (assembly->first_byte < PSP_SIZE) {
        text_printf(problem,
                    "a .COM is loaded at offset 100h, but this program's first byte is at %Xh; "
                    "put ORG 100h before it, or write an .EXE",
                    assembly->first_byte);
        return false;
    }
    if (assembly->entry.frame != 0 || assembly->entry.absolute) {
        text_append_string(problem, "a .COM has one segment, but this program starts in a later one; "
                                    "put code and data in one segment, or write an .EXE");
        return false;
    }
    return has_room(assembly, assembly->entry.offset == PSP_SIZE ? 2 : START_UP_ROOM + STACK_ROOM, problem);
}

// DOS starts a .COM at 100h, so a jump goes there. If the program has bytes of its own in that place, the jump leads to
// code past its end that puts them back.
static void redirect_com(const Assembly *assembly, Text *file) {
    uint32_t destination = assembly->entry.offset;
    if (assembly->first_byte < PSP_SIZE + JUMP_SIZE) {
        while (file->length < assembly->image_size - PSP_SIZE || file->length < JUMP_SIZE) {
            text_append_char(file, '\0');
        }
        destination = PSP_SIZE + (uint32_t)file->length;
        append_store(file, PSP_SIZE, get_word(file->bytes));
        append_store(file, PSP_SIZE + 1, get_word(file->bytes + 1));
        append_jump(file, PSP_SIZE, assembly->entry.offset);
    }
    Text jump = {0};
    append_jump(&jump, PSP_SIZE, destination);
    if (file->length < JUMP_SIZE) {
        text_append(file, jump.bytes, JUMP_SIZE);
    }
    memcpy(file->bytes, jump.bytes, JUMP_SIZE);
    text_free(&jump);
}

static bool write_com(const Assembly *assembly, Text *bytes, Text *problem) {
    if (!can_be_com(assembly, problem)) {
        return false;
    }
    Text file = {0};
    append_image(&file, assembly, PSP_SIZE, assembly->initialized_size);
    if (assembly->entry.offset != PSP_SIZE) {
        redirect_com(assembly, &file);
    }
    text_append(bytes, text_string(&file), file.length);
    text_free(&file);
    return true;
}

static bool write_bin(const Assembly *assembly, Text *bytes, Text *problem) {
    if (assembly->relocations.count > 0 && !assembly->load.given[LOAD_SEGMENT]) {
        explain_relocation(assembly, ".bin", problem);
        return false;
    }
    Text image = {0};
    append_image(&image, assembly, 0, assembly->image_size);
    for (size_t i = 0; i < assembly->relocations.count; i++) {
        char *word = image.bytes + asm_image_index(assembly->relocations.items[i]);
        set_word(word, get_word(word) + assembly->load.values[LOAD_SEGMENT]);
    }
    if (assembly->first_byte < assembly->initialized_size) {
        text_append(bytes, image.bytes + assembly->first_byte, assembly->initialized_size - assembly->first_byte);
    }
    text_free(&image);
    return true;
}

AsmOutput assembly_natural_output(const Assembly *assembly) {
    switch (assembly->format) {
    case ASM_BIN:
        return ASM_OUTPUT_BIN;
    case ASM_COM:
        return ASM_OUTPUT_COM;
    case ASM_FRAGMENT:
        return assembly->first_byte >= PSP_SIZE && assembly->relocations.count == 0 ? ASM_OUTPUT_COM : ASM_OUTPUT_EXE;
    default:
        return ASM_OUTPUT_EXE;
    }
}

bool assembly_write(const Assembly *assembly, AsmOutput kind, Text *bytes, Text *problem) {
    if (kind == ASM_OUTPUT_BIN) {
        return write_bin(assembly, bytes, problem);
    }
    if (assembly->format == ASM_BIN) {
        text_append_string(problem, "#make_bin# and #make_boot# choose where the program is loaded, which DOS does not "
                                    "allow; write a .bin, or remove that line");
        return false;
    }
    return kind == ASM_OUTPUT_COM ? write_com(assembly, bytes, problem) : write_exe(assembly, bytes, problem);
}
