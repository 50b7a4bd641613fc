; 97 is 61h.
        .model  tiny
        .code
        org     100h
start:  in      al, 97
        mov     ax, 4C00h
        int     21h
        end     start
