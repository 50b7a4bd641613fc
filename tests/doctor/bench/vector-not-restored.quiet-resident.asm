; The program stays.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
        mov     dx, 20h
        mov     ax, 3100h
        int     21h
handler: iret
        end     start
