; The BIOS serves the PC's timer.
        .model  tiny
        .code
        org     100h
start:  mov     al, 0FCh
        out     21h, al
        int     11h
idle:   jmp     idle
        end     start
