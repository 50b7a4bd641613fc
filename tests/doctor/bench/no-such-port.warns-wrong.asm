; The card ends at 311h.
        .model  tiny
        .code
        org     100h
start:  mov     dx, 320h
        in      al, dx
        mov     ax, 4C00h
        int     21h
        end     start
