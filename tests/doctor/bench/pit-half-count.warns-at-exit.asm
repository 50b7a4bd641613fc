; The high byte never comes.
        .model  tiny
        .code
        org     100h
start:  mov     al, 0B6h
        out     43h, al
        out     42h, al
        mov     ax, 4C00h
        int     21h
        end     start
