; The second tick waits for ever.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2508h
        int     21h
idle:   jmp     idle
handler: iret
        end     start
