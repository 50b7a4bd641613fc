; INT 60h returns a result.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2560h
        int     21h
        int     60h
        add     bx, ax
idle:   jmp     idle
handler: mov     ax, 5
        iret
        end     start
