; After a reset all ports are inputs.
        .model  tiny
        .code
        org     100h
start:  mov     dx, 300h
        out     dx, al
        mov     ax, 4C00h
        int     21h
        end     start
