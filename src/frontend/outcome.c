#include "frontend/outcome.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "devices/video.h"

enum {
    RAM_SIZE = 0xA0000,
    BIOS_DATA = 0x400,
    BIOS_DATA_SIZE = 0x100,
    PARAGRAPH = 16,
    PSP_SIZE = 0x100,
    SEGMENT_SIZE = 0x10000,
    STACK_GAP = 16, // so many unchanged bytes mark the end of what was pushed
    ROW_SIZE = 16,
    ROW_GAP = 4, // so many unchanged bytes start a new row
    MOST_ROWS = 16,
};

struct Outcome {
    const Machine *machine;
    TextScreen screen;
    uint8_t ram[RAM_SIZE];
};

Outcome *outcome_create(const Machine *machine) {
    Outcome *outcome = alloc_zeroed(1, sizeof *outcome);
    outcome->machine = machine;
    video_read_text(machine_video(machine, 0), &outcome->screen);
    memcpy(outcome->ram, machine_memory(machine, 0)->bytes, RAM_SIZE);
    return outcome;
}

void outcome_destroy(Outcome *outcome) {
    free(outcome);
}

static bool has_shown_something(const Outcome *outcome) {
    TextScreen screen = {0};
    video_read_text(machine_video(outcome->machine, 0), &screen);
    return tape_length(machine_output(outcome->machine, 0)) > 0 ||
           memcmp(screen.cells, outcome->screen.cells, sizeof screen.cells) != 0;
}

static void describe_registers(const Registers *regs, Text *out) {
    static const struct {
        const char *name;
        CpuFlag flag;
    } flags[] = {{"CF", FLAG_CF}, {"PF", FLAG_PF}, {"AF", FLAG_AF}, {"ZF", FLAG_ZF}, {"SF", FLAG_SF},
                 {"TF", FLAG_TF}, {"IF", FLAG_IF}, {"DF", FLAG_DF}, {"OF", FLAG_OF}};
    text_printf(out, "  AX=%04X  BX=%04X  CX=%04X  DX=%04X  SI=%04X  DI=%04X  BP=%04X  SP=%04X\n", regs->ax, regs->bx,
                regs->cx, regs->dx, regs->si, regs->di, regs->bp, regs->sp);
    text_printf(out, "  DS=%04X  ES=%04X  SS=%04X  CS=%04X  IP=%04X\n", regs->ds, regs->es, regs->ss, regs->cs,
                regs->ip);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        text_printf(out, "  %s=%d", flags[i].name, (regs->flags & flags[i].flag) != 0);
    }
    text_append_char(out, '\n');
}

static void ignore(bool *changed, uint32_t address, uint32_t size) {
    for (uint32_t at = address; at < address + size && at < RAM_SIZE; at++) {
        changed[at] = false;
    }
}

// What pushes, calls and interrupts have left below the stack pointer.
static void ignore_dead_stack(bool *changed, const Registers *regs) {
    uint32_t offset = regs->sp != 0 ? regs->sp : SEGMENT_SIZE;
    for (uint32_t gap = 0; offset > 0 && gap < STACK_GAP;) {
        const uint32_t address = linear_address(regs->ss, (uint16_t)--offset);
        gap = address < RAM_SIZE && changed[address] ? 0 : gap + 1;
        ignore(changed, address, 1);
    }
}

// DOS frees the program's memory blocks, each of which has a header of 'M' or 'Z' and the owner's PSP.
static void ignore_dos_blocks(bool *changed, const uint8_t *before, uint16_t psp) {
    ignore(changed, linear_address(psp, 0), PSP_SIZE);
    for (uint32_t at = 0; at < RAM_SIZE; at += PARAGRAPH) {
        if ((before[at] == 'M' || before[at] == 'Z') && (before[at + 1] | before[at + 2] << 8) == psp) {
            ignore(changed, at, PARAGRAPH);
        }
    }
}

static void describe_address(uint32_t address, const Registers *regs, Text *out) {
    const struct {
        const char *name;
        uint16_t value;
    } segments[] = {{"DS", regs->ds}, {"ES", regs->es}, {"SS", regs->ss}, {"CS", regs->cs}};
    for (size_t i = 0; i < COUNT_OF(segments); i++) {
        const uint32_t offset = address - linear_address(segments[i].value, 0);
        if (offset < SEGMENT_SIZE) {
            text_printf(out, "  %s:%04X ", segments[i].name, offset);
            return;
        }
    }
    text_printf(out, "  %04X:%04X ", address / SEGMENT_SIZE * (SEGMENT_SIZE / PARAGRAPH), address % SEGMENT_SIZE);
}

static void describe_changes(const bool *changed, const uint8_t *ram, const Registers *regs, Text *out) {
    uint32_t rows = 0;
    uint32_t left_out = 0;
    for (uint32_t at = 0; at < RAM_SIZE; at++) {
        if (!changed[at]) {
            continue;
        }
        if (rows == MOST_ROWS) {
            left_out++;
            continue;
        }
        uint32_t last = at;
        for (uint32_t next = at; next < RAM_SIZE && next < at + ROW_SIZE && next <= last + ROW_GAP; next++) {
            last = changed[next] ? next : last;
        }
        text_append_string(out, rows++ == 0 ? "  changed memory:\n" : "");
        describe_address(at, regs, out);
        for (uint32_t shown = at; shown <= last; shown++) {
            text_printf(out, " %02X", ram[shown]);
        }
        text_append_char(out, '\n');
        at = last;
    }
    if (left_out > 0) {
        text_printf(out, "  and %u more bytes\n", left_out);
    }
}

static void describe_memory(const Outcome *outcome, const ProgramStatus *status, Text *out) {
    const uint8_t *ram = machine_memory(outcome->machine, 0)->bytes;
    bool *changed = alloc_zeroed(RAM_SIZE, sizeof *changed);
    for (uint32_t at = 0; at < RAM_SIZE; at++) {
        changed[at] = ram[at] != outcome->ram[at];
    }
    ignore(changed, BIOS_DATA, BIOS_DATA_SIZE);
    ignore_dead_stack(changed, &status->regs);
    if (status->place.psp != 0) {
        ignore_dos_blocks(changed, outcome->ram, status->place.psp);
    }
    describe_changes(changed, ram, &status->regs, out);
    free(changed);
}

void outcome_report_if_silent(const Outcome *outcome, const Reporter *reporter) {
    const ProgramStatus status = machine_status(outcome->machine, 0);
    if (status.touched_port || has_shown_something(outcome)) {
        return;
    }
    Text detail = {0};
    describe_registers(&status.regs, &detail);
    describe_memory(outcome, &status, &detail);
    const Report message = {
        .severity = SEVERITY_NOTE,
        .id = "no-output",
        .text = "the program showed nothing; this is what it left",
        .detail = text_string(&detail),
    };
    reporter->deliver(reporter->context, &message);
    text_free(&detail);
}
