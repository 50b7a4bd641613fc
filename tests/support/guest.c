#define _XOPEN_SOURCE 700
#include "support/guest.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/calendar.h"

static void note_message(void *context, const Report *message) {
    report_format(message, &((Guest *)context)->messages);
}

static bool read_from_drive(void *context, const char *path, size_t limit, Text *bytes, Text *problem) {
    const Drive *drive = &((Guest *)context)->drive;
    DriveEntry entry;
    if (drive->operations->stat(drive->context, path, &entry) != DRIVE_OK || entry.size > limit) {
        text_append_string(problem, "no such file");
        return false;
    }
    char *contents = alloc_zeroed(entry.size, 1);
    size_t done = 0;
    require(drive->operations->read(drive->context, path, 0, contents, entry.size, &done) == DRIVE_OK);
    text_append(bytes, contents, done);
    free(contents);
    return true;
}

Guest *guest_create(const char *board_text, CpuModel cpu) {
    Guest *guest = alloc_zeroed(1, sizeof *guest);
    snprintf(guest->folder, sizeof guest->folder, "/tmp/lab86-test-XXXXXX");
    require(mkdtemp(guest->folder) != NULL && drive_open_folder(guest->folder, &guest->drive));
    const bool is_file = strchr(board_text, '\n') != NULL;
    if (is_file) {
        guest_write_file(guest, "board.ini", board_text, strlen(board_text));
    }
    const MachineConfig config = {
        .cpu = cpu,
        .start_date = date_to_seconds(&(Date){.year = 2000, .month = 1, .day = 1, .hour = 12}),
        .drive = guest->drive,
        .reporter = {.deliver = note_message, .context = guest},
    };
    Board *board = board_load(is_file ? "board.ini" : board_text,
                              (FileReader){.context = guest, .read = read_from_drive}, &config.reporter);
    guest->machine = board != NULL ? machine_create(board, &config) : NULL;
    board_destroy(board);
    return guest;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position) {
    (void)status;
    (void)kind;
    (void)position;
    return remove(path);
}

void guest_destroy(Guest *guest) {
    machine_destroy(guest->machine);
    guest->drive.operations->close(guest->drive.context);
    nftw(guest->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    text_free(&guest->messages);
    text_free(&guest->scratch);
    free(guest);
}

void guest_write_file(Guest *guest, const char *file_name, const void *bytes, size_t size) {
    const Drive *drive = &guest->drive;
    require(drive->operations->create(drive->context, file_name) == DRIVE_OK);
    require(drive->operations->write(drive->context, file_name, 0, bytes, size) == DRIVE_OK);
}

void guest_assemble(Guest *guest, const char *file_name, const char *source) {
    Text text = {0};
    text_printf(&text, "org 100h\n%s\n", source);
    guest_write_file(guest, "source.tmp", text.bytes, text.length);
    text_truncate(&text, 0);
    text_printf(&text, "cd %s && nasm source.tmp -o '%s' && rm source.tmp", guest->folder, file_name);
    require(system(text_string(&text)) == 0);
    text_free(&text);
}

void guest_load(Guest *guest, uint8_t computer, const char *source, const char *arguments) {
    if (guest->machine == NULL) {
        fail_msg("%s", text_string(&guest->messages));
    }
    guest_assemble(guest, "test.com", source);
    Text bytes = {0};
    require(read_from_drive(guest, "test.com", MEMORY_SIZE, &bytes, &guest->scratch));
    const Program program = {
        .path = "test.com", .bytes = (const uint8_t *)bytes.bytes, .size = bytes.length, .arguments = arguments};
    require(machine_load(guest->machine, computer, &program));
    text_free(&bytes);
}

Guest *guest_start(const char *board, const char *source) {
    Guest *guest = guest_create(board, CPU_AUTO);
    guest_load(guest, 0, source, "");
    return guest;
}

static void run_to(Guest *guest, SimTime end, bool stops_at_exit) {
    while (!(stops_at_exit && machine_status(guest->machine, 0).exited)) {
        const MachineStop stop = machine_run(guest->machine, end);
        if (stop == MACHINE_TIME_REACHED || stop == MACHINE_FAULT) {
            return;
        }
    }
}

void guest_run(Guest *guest, SimTime span) {
    run_to(guest, sim_now(machine_sim(guest->machine)) + span, false);
}

ProgramStatus guest_finish(Guest *guest, SimTime limit) {
    run_to(guest, sim_now(machine_sim(guest->machine)) + limit, true);
    const ProgramStatus status = machine_status(guest->machine, 0);
    if (!status.exited) {
        fail_msg("still running at %04X:%04X\n%s", status.regs.cs, status.regs.ip, text_string(&guest->messages));
    }
    return status;
}

const char *guest_output(Guest *guest) {
    const Tape *output = machine_output(guest->machine, 0);
    text_truncate(&guest->scratch, 0);
    text_append(&guest->scratch, tape_bytes(output), tape_length(output));
    return text_string(&guest->scratch);
}

Part *guest_part(Guest *guest, const char *name) {
    Part *part = sim_find_part(machine_sim(guest->machine), 0, name);
    require(part != NULL);
    return part;
}

void guest_type(Guest *guest, const char *text) {
    machine_input(guest->machine, &(Input){.kind = INPUT_TYPE,
                                           .part = machine_keyboard(guest->machine, 0)->index,
                                           .value = value_of_text(text, strlen(text))});
}

void guest_press(Guest *guest, const char *part_name, const char *key, bool down) {
    const Part *part = guest_part(guest, part_name);
    const int32_t number = part->type->find_key(part, key);
    require(number >= 0);
    machine_input(
        guest->machine,
        &(Input){.kind = INPUT_KEY, .part = part->index, .index = (uint32_t)number, .value = value_of_integer(down)});
}
