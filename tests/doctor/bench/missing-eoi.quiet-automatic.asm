; ICW4 asks for automatic EOI.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2508h
        int     21h
        cli
        mov     al, 13h
        out     20h, al
        mov     al, 8
        out     21h, al
        mov     al, 3
        out     21h, al
        mov     al, 0FEh
        out     21h, al
        sti
idle:   jmp     idle
handler: iret
        end     start
