// Starting programs.
#ifndef DOS_EXEC_H
#define DOS_EXEC_H

#include "dos/image.h"
#include "dos/process.h"

enum { FCB_AREA_SIZE = 16 };

// What a parent hands to its child.
typedef struct Launch {
    uint16_t environment; // 0: a copy of the parent's
    uint8_t tail[PSP_SIZE - PSP_TAIL];
    uint8_t fcbs[2][FCB_AREA_SIZE];
} Launch;

// Fills in the tail, cut to fit, and the FCBs as the shell does. `tail` has its leading space.
Launch launch_with_tail(const char *tail);
// Makes the image the current process, and sets every register for its first instruction. `path` is from the root.
DosResult exec_image(Dos *dos, const Image *image, const char *path, const Launch *launch, Registers *start,
                     DosLoaded *loaded, Text *problem);
// Runs a file as a child of the caller, whose frame is on the stack. DOS_JUMPED if it has started.
DosResult exec_file(Dos *dos, Registers *regs, const char *text, const Launch *launch);

#endif
