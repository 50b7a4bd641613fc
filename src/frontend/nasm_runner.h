// Runs the nasm that the host has installed.
#ifndef FRONTEND_NASM_RUNNER_H
#define FRONTEND_NASM_RUNNER_H

#include "asm/nasm.h"

NasmRunner nasm_runner(void);

#endif
