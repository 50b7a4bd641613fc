; The main loop sends it.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2508h
        int     21h
again:  hlt
        mov     al, 20h
        out     20h, al
        jmp     again
handler: iret
        end     start
