// A PC with a doctor, and a program from source whose lines are parted by `|`.
#ifndef TESTS_DOCTOR_VISIT_H
#define TESTS_DOCTOR_VISIT_H

#include <stdlib.h>
#include <string.h>

#include "asm/assemble.h"
#include "debug/doctor/doctor.h"
#include "support/guest.h"

#define EXIT "|mov ax,4C00h|int 21h|"
#define COM(code) "code segment|assume cs:code,ds:code|org 100h|start:|" code "|code ends|end start"
#define BARE_EXE(data, code) ".model small|.stack 20h|.data|" data "|.code|start:|" code "|end start"
#define EXE(data, code) BARE_EXE(data, "mov ax,@data|mov ds,ax|" code)

typedef struct Visit {
    Guest *guest;
    Doctor *doctor;
    Assembly *program;
    Text source;
    Text warnings; // as a front end would print them
} Visit;

static inline bool visit_read(void *source, const char *path, size_t limit, Text *found, Text *bytes, Text *problem) {
    (void)limit;
    (void)problem;
    text_append_string(found, path);
    text_append_string(bytes, text_string(source));
    return strcmp(path, "test.asm") == 0;
}

static inline void visit_hear(void *visit, const Report *message) {
    Report brief = *message;
    brief.detail = NULL;
    if (message->id == NULL || strcmp(message->id, "not-masm") != 0) {
        report_format(&brief, &((Visit *)visit)->warnings);
    }
}

static inline void visit_warn(void *visit, uint8_t computer, const Report *warning) {
    (void)computer;
    visit_hear(visit, warning);
}

static inline Visit *visit_start(const char *source) {
    Visit *visit = alloc_zeroed(1, sizeof *visit);
    for (; *source != '\0'; source++) {
        text_append(&visit->source, *source == '|' ? "\n" : source, 1);
    }
    const char *path = "test.asm";
    const AssembleOptions options = {.files = {&visit->source, visit_read}, .reporter = {visit_hear, visit}};
    if (assemble(&path, 1, &options, &visit->program) != ASSEMBLE_DONE) {
        fail_msg("%s\n%s", text_string(&visit->source), text_string(&visit->warnings));
    }
    visit->guest = guest_create("pc", CPU_AUTO);
    visit->doctor = doctor_create(visit->guest->machine, &(DoctorConfig){.warn = visit_warn, .context = visit});
    require(machine_load(visit->guest->machine, 0,
                         &(Program){.format = PROGRAM_SOURCE, .path = path, .assembly = visit->program}));
    doctor_program_loaded(visit->doctor, 0);
    return visit;
}

static inline void visit_end(Visit *visit) {
    doctor_destroy(visit->doctor);
    guest_destroy(visit->guest);
    assembly_destroy(visit->program);
    text_free(&visit->source);
    text_free(&visit->warnings);
    free(visit);
}

#endif
