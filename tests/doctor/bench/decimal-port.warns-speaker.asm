; 61 is 3Dh.
        .model  tiny
        .code
        org     100h
start:  out     61, al
        mov     ax, 4C00h
        int     21h
        end     start
