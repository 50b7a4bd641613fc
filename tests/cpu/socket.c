#include "socket.h"

enum { HLT = 0xF4, VECTOR_COUNT = 256, PATIENCE_CLOCKS = 10000000 };

static void note_report(void *context, const Report *report) {
    text_printf(&((Socket *)context)->reports, "%s ", report->id);
}

static uint8_t read_port(void *context, uint16_t port) {
    text_printf(&((Socket *)context)->ports, "in %04X ", port);
    return (uint8_t)port;
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    Socket *socket = context;
    text_printf(&socket->ports, "out %04X=%02X ", port, value);
    if (port == PORT_RAISE_INTR) {
        cpu_set_intr(socket->cpu, true);
    } else if (port == PORT_PULL_DEADLINE) {
        cpu_pull_deadline(socket->cpu, socket->state->cycles + value);
    }
}

static uint8_t acknowledge(void *context) {
    cpu_set_intr(((Socket *)context)->cpu, false);
    return INTR_VECTOR;
}

static bool stop_reached(void *context, uint8_t reasons) {
    ((Socket *)context)->stops_asked++;
    return (reasons & CPU_STOP_FOR_END) != 0;
}

Socket *socket_create(CpuModel model) {
    Socket *socket = alloc_zeroed(1, sizeof *socket);
    socket->sim = sim_create((Reporter){note_report, socket}, 0);
    memory_init(&socket->memory, socket->sim);
    socket->cpu = cpu_create(socket->sim, &socket->memory, model,
                             (CpuBus){.context = socket,
                                      .port_read = read_port,
                                      .port_write = write_port,
                                      .acknowledge = acknowledge,
                                      .stop_reached = stop_reached});
    sim_power_on(socket->sim);
    socket->state = cpu_state(socket->cpu);
    socket->regs = &socket->state->regs;
    socket->regs->ds = DATA;
    socket->regs->es = EXTRA;
    socket->regs->ss = STACK;
    socket->regs->sp = STACK_TOP;
    for (uint32_t vector = 0; vector < VECTOR_COUNT; vector++) {
        memory_put16(&socket->memory, 0, (uint16_t)(vector * 4), (uint16_t)vector);
        memory_put16(&socket->memory, 0, (uint16_t)(vector * 4 + 2), HANDLERS);
        memory_put8(&socket->memory, HANDLERS, (uint16_t)vector, HLT);
    }
    return socket;
}

void socket_destroy(Socket *socket) {
    cpu_destroy(socket->cpu);
    sim_destroy(socket->sim);
    text_free(&socket->reports);
    text_free(&socket->ports);
    free(socket);
}

void socket_load(Socket *socket, const char *code, size_t size) {
    memory_put_bytes(&socket->memory, CODE, START, code, size);
    socket->regs->cs = CODE;
    socket->regs->ip = START;
    socket->state->halted = false;
}

void socket_finish(Socket *socket) {
    assert_int_equal(cpu_run(socket->cpu, socket->state->cycles + PATIENCE_CLOCKS), CPU_STOP_HALTED);
}

uint64_t socket_step(Socket *socket) {
    const uint64_t before = socket->state->cycles;
    cpu_run(socket->cpu, before + 1);
    return socket->state->cycles - before;
}

void socket_expect_interrupt(const Socket *socket, uint8_t vector, uint16_t return_ip) {
    const Registers *regs = socket->regs;
    assert_int_equal(regs->cs, HANDLERS);
    assert_int_equal(regs->ip, vector + 1);
    assert_int_equal(memory_get16(&socket->memory, regs->ss, regs->sp), return_ip);
    assert_int_equal(memory_get16(&socket->memory, regs->ss, (uint16_t)(regs->sp + 2)), CODE);
}
