; DS is the PSP, not the segment of the handler.
        .model  small
        .stack  100h
        .code
        db      0E0h dup (90h)
handler: iret
start:  mov     dx, offset handler
        mov     ax, 2560h
        int     21h
        int     60h
        mov     ax, 4C00h
        int     21h
        end     start
