; DOS has no function 90h.
        .model  tiny
        .code
        org     100h
start:  mov     ah, 90h
        int     21h
        mov     ax, 4C00h
        int     21h
        end     start
