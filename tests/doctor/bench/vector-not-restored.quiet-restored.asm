; The old vector is put back.
        .model  tiny
        .code
        org     100h
start:  mov     ax, 351Ch
        int     21h
        mov     word ptr old, bx
        mov     word ptr old+2, es
        mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
        lds     dx, old
        mov     ax, 251Ch
        int     21h
        mov     ax, 4C00h
        int     21h
handler: iret
old     dd      0
        end     start
