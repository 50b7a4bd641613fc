#include "dos/exec.h"

#include <stdlib.h>
#include <string.h>

#include "dos/arena.h"
#include "dos/disk.h"
#include "dos/environment.h"
#include "dos/shell/shell.h"

enum {
    // With this much for any usual environment, the first PSP is at 0810h whatever the program's name.
    SMALLEST_ENVIRONMENT = 14, // paragraphs
    SHELL_ENVIRONMENT_ROOM = 2048,
    SEGMENT_PARAGRAPHS = 0x1000,
    FILE_READ_LIMIT = 2 * MEMORY_SIZE, // the largest header, and more image than can fit
    BAD_DRIVE_MARK = 0xFF,

    // What MS-DOS leaves in these registers.
    START_CX = 0x00FF,
    START_BP = 0x091C,
};

Launch launch_with_tail(const char *tail) {
    Launch launch = {0};
    size_t length = size_min(strlen(tail), TAIL_LIMIT);
    launch.tail[0] = (uint8_t)length;
    memcpy(launch.tail + 1, tail, length);
    launch.tail[length + 1] = '\r';
    for (size_t i = 0; i < COUNT_OF(launch.fcbs); i++) {
        FcbName name;
        tail += fcb_name_parse(tail, PARSE_SKIP_SEPARATOR, &name);
        tail += strcspn(tail, " \t,;=");
        memcpy(launch.fcbs[i], &name, sizeof name);
    }
    return launch;
}

static DosResult make_environment(Dos *dos, const Launch *launch, const char *path, size_t room, uint16_t *segment) {
    Text bytes = {0};
    DosResult result = DOS_OK;
    uint16_t source = launch->environment;
    if (source == 0 && dos->state->psp == ROOT_PSP) {
        environment_default(&bytes);
    } else if (!environment_read(
                   dos, source != 0 ? source : memory_get16(dos->memory, dos->state->psp, PSP_ENVIRONMENT), &bytes)) {
        result = DOS_BAD_ENVIRONMENT;
    }
    // Two NULs end the strings, even if there are none. A count of 1 and the program's path follow.
    text_append(&bytes, "\0", bytes.length == 0 ? 2 : 1);
    text_append(&bytes, "\1", 2);
    text_printf(&bytes, "C:\\%s", path);
    uint16_t paragraphs = (uint16_t)paragraphs_for(bytes.length + 1 + room);
    paragraphs = paragraphs < SMALLEST_ENVIRONMENT ? SMALLEST_ENVIRONMENT : paragraphs;
    if (result == DOS_OK) {
        result = arena_allocate(dos, OWNER_DOS, &paragraphs, segment);
    }
    if (result == DOS_OK) {
        memory_put_bytes(dos->memory, *segment, 0, text_string(&bytes), bytes.length + 1);
    }
    text_free(&bytes);
    return result;
}

static bool loads_high(const Image *image) {
    return image->format == DOS_FORMAT_EXE && image->least_extra == 0 && image->most_extra == 0;
}

static DosResult allocate_program(Dos *dos, const Image *image, uint16_t *psp, uint16_t *size, Text *problem) {
    uint32_t base = PSP_PARAGRAPHS + paragraphs_for(image->size);
    uint32_t least = base + image->least_extra;
    uint32_t most = loads_high(image) ? UINT16_MAX : base + image->most_extra;
    *size = (uint16_t)size_min(most > least ? most : least, UINT16_MAX);
    DosResult result = arena_allocate(dos, OWNER_DOS, size, psp);
    if (result == DOS_NO_MEMORY && *size >= least) {
        result = arena_allocate(dos, OWNER_DOS, size, psp);
    }
    if (result == DOS_NO_MEMORY) {
        text_printf(problem, "the program is too big for memory: it needs %lu bytes, and %lu are free",
                    (unsigned long)least * PARAGRAPH, (unsigned long)*size * PARAGRAPH);
    }
    return result;
}

static Registers start_registers(Dos *dos, const Image *image, const DosLoaded *loaded, uint16_t size) {
    Registers regs = {0};
    if (image->format == DOS_FORMAT_EXE) {
        regs.cs = (uint16_t)(loaded->image_segment + image->entry.segment);
        regs.ip = image->entry.offset;
        regs.ss = (uint16_t)(loaded->image_segment + image->stack.segment);
        regs.sp = image->stack.offset;
    } else {
        regs.cs = loaded->psp;
        regs.ip = PSP_SIZE;
        regs.ss = loaded->psp;
        regs.sp = (uint16_t)(size_min(size, SEGMENT_PARAGRAPHS) * PARAGRAPH - 2);
        // A RET then reaches the INT 20h at the start of the PSP.
        memory_put16(dos->memory, regs.ss, regs.sp, 0);
    }
    regs.ds = loaded->psp;
    regs.es = loaded->psp;
    regs.cx = START_CX;
    regs.dx = loaded->psp;
    regs.si = regs.ip;
    regs.di = regs.sp;
    regs.bp = START_BP;
    regs.flags = FLAGS_ALWAYS_SET | FLAG_IF;
    return regs;
}

static void fill_psp(Dos *dos, uint16_t psp, uint16_t environment, const char *path, const Launch *launch) {
    ShortName name;
    arena_assign(dos, environment, psp, NULL);
    arena_assign(dos, psp, psp, short_name_parse(path_last_name(dos, path), &name) ? &name : NULL);
    memory_put16(dos->memory, psp, PSP_ENVIRONMENT, environment);
    memory_put_bytes(dos->memory, psp, PSP_FIRST_FCB, launch->fcbs, sizeof launch->fcbs);
    memory_put_bytes(dos->memory, psp, PSP_TAIL, launch->tail, sizeof launch->tail);
}

DosResult exec_image(Dos *dos, const Image *image, const char *path, const Launch *launch, Registers *start,
                     DosLoaded *loaded, Text *problem) {
    bool is_shell = image->format == DOS_FORMAT_SHELL;
    uint16_t environment = 0;
    DosResult result = make_environment(dos, launch, path, is_shell ? SHELL_ENVIRONMENT_ROOM : 0, &environment);
    if (result != DOS_OK) {
        text_append_string(problem, "there is no memory left for the program's environment");
        return result;
    }
    uint16_t psp = 0;
    uint16_t size = 0;
    result = allocate_program(dos, image, &psp, &size, problem);
    if (result != DOS_OK) {
        (void)arena_free(dos, environment);
        return result;
    }
    process_make_psp(dos, psp, (uint16_t)(psp + size));
    fill_psp(dos, psp, environment, path, launch);
    uint16_t segment = (uint16_t)(psp + (loads_high(image) ? size - paragraphs_for(image->size) : PSP_PARAGRAPHS));
    image_place(dos, image, segment, segment);
    *loaded = (DosLoaded){.psp = psp,
                          .image_segment = image->format == DOS_FORMAT_EXE ? segment : psp,
                          .image_size = (uint32_t)(image->size + (size_t)image->least_extra * PARAGRAPH)};
    *start = start_registers(dos, image, loaded, size);
    dos->state->psp = psp;
    dos->state->dta = (FarPointer){PSP_TAIL, psp};
    return DOS_OK;
}

typedef struct ProgramFile {
    DosPath path;
    uint8_t *bytes; // the caller frees it, whatever the result
    Image image;
} ProgramFile;

static DosResult read_program(Dos *dos, const char *text, bool overlay, ProgramFile *file) {
    file->bytes = NULL;
    DosResult result = path_find_file(dos, text, &file->path);
    if (result == DOS_FILE_NOT_FOUND && !overlay && shell_is_named(dos, text)) {
        file->image = shell_image();
        return DOS_OK;
    }
    if (result != DOS_OK) {
        return result;
    }
    size_t size = size_min(file->path.entry.size, FILE_READ_LIMIT);
    file->bytes = alloc_zeroed(size + EXE_PAGE_SIZE, 1);
    result = disk_read(dos, file->path.host, 0, file->bytes, size, &size);
    // MS-DOS's EXEC overlooks a shortfall of less than a page, and its own SORT.EXE once needed that.
    size_t shortfall = image_shortfall(file->bytes, size);
    if (shortfall > 0 && shortfall < EXE_PAGE_SIZE) {
        sim_report(dos->sim, SEVERITY_WARNING, "short-program", "C:\\%s is %zu bytes shorter than its header says",
                   file->path.dos, shortfall);
        size += shortfall;
    }
    DosFormat format = dos_format_of(file->bytes, size);
    if (result == DOS_OK && overlay && format == DOS_FORMAT_COM) {
        file->image = (Image){.format = format, .bytes = file->bytes, .size = size};
    } else if (result == DOS_OK) {
        Text problem = {0};
        result = image_parse(format, file->bytes, size, &file->image, &problem);
        text_free(&problem);
    }
    return result;
}

// Loads a child that will end at the caller's return address.
static DosResult load_child(Dos *dos, const Registers *regs, const char *text, const Launch *launch, Registers *start) {
    ProgramFile file;
    DosResult result = read_program(dos, text, false, &file);
    DosLoaded loaded = {0};
    Text problem = {0};
    if (result == DOS_OK) {
        process_save_parent(dos, regs);
        result = exec_image(dos, &file.image, file.path.dos, launch, start, &loaded, &problem);
    }
    if (result == DOS_OK) {
        FarPointer return_address = far_get(dos, regs->ss, regs->sp);
        far_put(dos, 0, VECTOR_TERMINATE * 4, return_address);
        far_put(dos, loaded.psp, PSP_VECTORS, return_address);
        start->al = drive_is_valid(launch->fcbs[0][0]) ? 0 : BAD_DRIVE_MARK;
        start->ah = drive_is_valid(launch->fcbs[1][0]) ? 0 : BAD_DRIVE_MARK;
    }
    text_free(&problem);
    free(file.bytes);
    return result;
}

DosResult exec_file(Dos *dos, Registers *regs, const char *text, const Launch *launch) {
    Registers start;
    DosResult result = load_child(dos, regs, text, launch, &start);
    if (result != DOS_OK) {
        return result;
    }
    *regs = start;
    return DOS_JUMPED;
}

// The parameter block of function 4Bh.
enum { BLOCK_ENVIRONMENT = 0, BLOCK_TAIL = 2, BLOCK_FCBS = 6, BLOCK_STACK = 0x0E, BLOCK_ENTRY = 0x12 };

static Launch read_launch(const Dos *dos, const Registers *regs) {
    Launch launch = {.environment = memory_get16(dos->memory, regs->es, (uint16_t)(regs->bx + BLOCK_ENVIRONMENT))};
    FarPointer tail = far_get(dos, regs->es, (uint16_t)(regs->bx + BLOCK_TAIL));
    memory_get_bytes(dos->memory, tail.segment, tail.offset, launch.tail, sizeof launch.tail);
    for (size_t i = 0; i < COUNT_OF(launch.fcbs); i++) {
        FarPointer fcb = far_get(dos, regs->es, (uint16_t)(regs->bx + BLOCK_FCBS + i * sizeof fcb));
        memory_get_bytes(dos->memory, fcb.segment, fcb.offset, launch.fcbs[i], sizeof(FcbName));
    }
    return launch;
}

// For debuggers. The child's AX waits on its stack.
static DosResult load_only(Dos *dos, const Registers *regs, const char *text, const Launch *launch) {
    Registers start;
    DosResult result = load_child(dos, regs, text, launch, &start);
    if (result == DOS_OK) {
        start.sp = (uint16_t)(start.sp - 2);
        memory_put16(dos->memory, start.ss, start.sp, start.ax);
        far_put(dos, regs->es, (uint16_t)(regs->bx + BLOCK_STACK), (FarPointer){start.sp, start.ss});
        far_put(dos, regs->es, (uint16_t)(regs->bx + BLOCK_ENTRY), (FarPointer){start.ip, start.cs});
    }
    return result;
}

static DosResult load_overlay(Dos *dos, const Registers *regs, const char *text) {
    ProgramFile file;
    DosResult result = read_program(dos, text, true, &file);
    if (result == DOS_OK) {
        image_place(dos, &file.image, memory_get16(dos->memory, regs->es, regs->bx),
                    memory_get16(dos->memory, regs->es, (uint16_t)(regs->bx + 2)));
    }
    free(file.bytes);
    return result;
}

static DosResult exec(Dos *dos, Registers *regs) {
    enum { LOAD_AND_RUN = 0, LOAD_ONLY = 1, LOAD_OVERLAY = 3 };
    GuestPath path = guest_path(dos, regs->ds, regs->dx);
    Launch launch = read_launch(dos, regs);
    switch (regs->al) {
    case LOAD_AND_RUN:
        return exec_file(dos, regs, path.text, &launch);
    case LOAD_ONLY:
        return load_only(dos, regs, path.text, &launch);
    case LOAD_OVERLAY:
        return load_overlay(dos, regs, path.text);
    default:
        return dos_missing_subfunction(dos, "EXEC");
    }
}

const DosFunction EXEC_FUNCTIONS[] = {{0x4B, true, exec}, {0}};
