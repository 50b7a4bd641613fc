; The main loop is not in DOS.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
idle:   jmp     idle
handler: push    ax
        push    dx
        mov     ah, 2
        mov     dl, 2Eh
        int     21h
        pop     dx
        pop     ax
        iret
        end     start
