// An assembly as the bytes of a file.
#ifndef ASM_OUTPUT_H
#define ASM_OUTPUT_H

#include "asm/assembly.h"

typedef enum AsmOutput { ASM_OUTPUT_COM, ASM_OUTPUT_EXE, ASM_OUTPUT_BIN } AsmOutput;

// The kind of file to write when the user names none.
AsmOutput assembly_natural_output(const Assembly *assembly);

// Appends the file to `bytes`. If the program cannot be such a file, appends the cause and the mend to `problem`.
bool assembly_write(const Assembly *assembly, AsmOutput kind, Text *bytes, Text *problem);

#endif
