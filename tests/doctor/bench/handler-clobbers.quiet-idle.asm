; The main loop uses nothing.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2508h
        int     21h
idle:   jmp     idle
handler: mov     al, 20h
        out     20h, al
        iret
        end     start
