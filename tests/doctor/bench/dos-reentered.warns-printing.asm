; The tick prints while DOS prints.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
again:  mov     ah, 2
        mov     dl, 41h
        int     21h
        jmp     again
handler: push    ax
        push    dx
        mov     ah, 2
        mov     dl, 2Eh
        int     21h
        pop     dx
        pop     ax
        iret
        end     start
