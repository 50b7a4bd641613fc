// The inside of a Machine, for the files of this folder only.
#ifndef MACHINE_COMPUTER_H
#define MACHINE_COMPUTER_H

#include "base/alloc.h"
#include "machine/machine.h"

typedef struct ComputerState {
    bool asleep; // halted, with nothing yet to end it: its `cycles` lag until it is roused
    bool wake_pending;
    bool ready; // the power-on code has ended
    uint16_t idle_ss;
    uint16_t idle_sp;
    KeyDemand key_demand;
    uint64_t cycles_at_load;
    bool loaded;
    bool exited;
    bool ended_in_halt;
    bool touched_port;
    uint8_t exit_code;
    DosLoaded place;
    Registers final_regs;
} ComputerState;

typedef struct Computer {
    Machine *machine;
    uint8_t index;
    Memory memory;
    PortBus *ports;
    Cpu *cpu;
    CpuState *cpu_state;
    Bios *bios;
    Dos *dos;
    BiosWiring wiring;
    Part *pins;
    ARRAY(Part *) controllers; // the parts that may answer an interrupt acknowledge
    Tape *output;
    EventId wake_event;
    ComputerState *state;
} Computer;

typedef struct MachineState {
    SimTime epoch;
    bool faulted;
} MachineState;

struct Machine {
    Sim *sim;
    MachineConfig config;
    Frequency clock;
    bool has_origin;
    uint16_t origin_segment;
    uint16_t origin_offset;
    uint8_t computer_count;
    Computer computers[MACHINE_MAX_COMPUTERS];
    ARRAY(char *) file_names; // for the places that the Sim keeps
    ARRAY(char *) reported;
    MachineState *state;
    // Only while machine_run() is under way.
    Computer *running;
    SimTime deadline;
    bool stop_requested;
    MachineStop stop;
};

// Adds the board's parts and wires to the machine. False after reporting why not.
bool machine_build_bench(Machine *machine, const Board *board);

// Gives a computer whose parts are built its CPU, BIOS and DOS.
void computer_assemble(Computer *computer);
void computer_release(Computer *computer);
void computer_set_interrupt_pins(Computer *computer, bool intr, bool nmi_rose);
// Runs the CPU towards a cycle count, and serves the gate or the HLT at which it stops.
void computer_run(Computer *computer, uint64_t deadline);
void computer_check_key_demand(Computer *computer);

// Ends machine_run() at the next instruction boundary.
void machine_request_stop(Machine *machine, MachineStop stop);

#endif
