// A CPU with nothing around it but memory, a port log and an interrupt line.
#ifndef TESTS_CPU_SOCKET_H
#define TESTS_CPU_SOCKET_H

#include "base/alloc.h"
#include "cpu/cpu.h"
#include "support/unit.h"

enum {
    CODE = 0x1000, // CS; programs start at START
    DATA = 0x2000,
    EXTRA = 0x3000,
    STACK = 0x4000,
    HANDLERS = 0x5000, // vector n leads to a HLT at HANDLERS:n
    START = 0x0100,
    STACK_TOP = 0x0200,
    INTR_VECTOR = 0x20,
    PORT_RAISE_INTR = 0xE0,
    PORT_PULL_DEADLINE = 0xE1,
};

typedef struct Socket {
    Sim *sim;
    Memory memory;
    Cpu *cpu;
    CpuState *state;
    Registers *regs;
    Text reports;         // their ids, each followed by a space
    Text ports;           // like "in 0060 out 0061=03 "; a port reads as the low byte of its number
    uint32_t stops_asked; // it stops only for CPU_STOP_FOR_END
} Socket;

Socket *socket_create(CpuModel model);
void socket_destroy(Socket *socket);

// Stores a string literal's bytes at CODE:START, with a HLT after them, and points CS:IP there.
#define LOAD(socket, code) socket_load(socket, code "\xF4", sizeof(code))
// The same, and runs to a HLT.
#define RUN(socket, code) (LOAD(socket, code), socket_finish(socket))

void socket_load(Socket *socket, const char *code, size_t size);
void socket_finish(Socket *socket);
// Runs one instruction and gives its clocks.
uint64_t socket_step(Socket *socket);
// Asserts that the CPU has halted in this vector's handler, which would return to CODE:`return_ip`.
void socket_expect_interrupt(const Socket *socket, uint8_t vector, uint16_t return_ip);

#endif
