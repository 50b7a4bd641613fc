; The BIOS sends it.
        .model  tiny
        .code
        org     100h
start:  mov     ax, 3508h
        int     21h
        mov     word ptr old, bx
        mov     word ptr old+2, es
        mov     dx, offset handler
        mov     ax, 2508h
        int     21h
idle:   jmp     idle
handler: jmp     cs:old
old     dd      0
        end     start
