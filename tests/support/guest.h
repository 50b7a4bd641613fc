// A whole machine that runs a few lines of NASM as a .COM, on a private scratch folder as its drive.
#ifndef TESTS_GUEST_H
#define TESTS_GUEST_H

#include "machine/machine.h"
#include "support/unit.h"

typedef struct Guest {
    Machine *machine; // NULL if the board was refused
    Drive drive;
    char folder[64];
    Text messages; // as a front end would print them
    Text scratch;
} Guest;

// `board` is a shipped board's name, or the text of a board file. The calendar starts at 2000-01-01 12:00:00.
Guest *guest_create(const char *board, CpuModel cpu);
void guest_destroy(Guest *guest);

// Assembles `source`, after "org 100h", to a file of the drive. It fails the test if NASM refuses.
void guest_assemble(Guest *guest, const char *file_name, const char *source);
void guest_write_file(Guest *guest, const char *file_name, const void *bytes, size_t size);
// Assembles and loads it.
void guest_load(Guest *guest, uint8_t computer, const char *source, const char *arguments);
// guest_create() and guest_load().
Guest *guest_start(const char *board, const char *source);

// Runs for exactly this long, whether or not the program ends.
void guest_run(Guest *guest, SimTime span);
// Fails the test unless computer 0's program ends within `limit`.
ProgramStatus guest_finish(Guest *guest, SimTime limit);

// Computer 0's console text so far. Valid until the next call.
const char *guest_output(Guest *guest);
Part *guest_part(Guest *guest, const char *name);
void guest_type(Guest *guest, const char *text);
// A part and one of its keys: ("keyboard", "esc"), ("button", "").
void guest_press(Guest *guest, const char *part, const char *key, bool down);

#endif
