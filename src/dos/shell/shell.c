#include "dos/shell/shell.h"

#include "dos/path.h"
#include "dos/process.h"
#include "dos/stubs.h"

void shell_add_state(Dos *dos) {
    dos->shells = NULL;
}

void shell_forget_all(Dos *dos) {
    (void)dos;
}

bool shell_is_named(const char *text) {
    return name_equals(path_last_name(text), SHELL_NAME);
}

Image shell_image(void) {
    static const uint8_t CODE[] = {CALL_GATE(GATE_SHELL)};
    return (Image){.format = DOS_FORMAT_SHELL, .bytes = CODE, .size = sizeof CODE, .least_extra = 64, .most_extra = 64};
}

DosResult shell_step(Dos *dos, Registers *regs) {
    service_report_missing(dos->call, "the command interpreter");
    return process_end(dos, regs, EXIT_NORMAL, 1);
}
