; The control word asks for the low byte only.
        .model  tiny
        .code
        org     100h
start:  mov     al, 96h
        out     43h, al
        out     42h, al
        mov     ax, 4C00h
        int     21h
        end     start
