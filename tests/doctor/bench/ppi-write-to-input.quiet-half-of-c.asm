; Half of port C is an output, and bit set/reset is no write to a port.
        .model  tiny
        .code
        org     100h
start:  mov     dx, 303h
        mov     al, 1
        out     dx, al
        mov     al, 9Ah
        out     dx, al
        dec     dx
        out     dx, al
        in      al, dx
        mov     ax, 4C00h
        int     21h
        end     start
