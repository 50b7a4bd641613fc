; AH is kept from the last call.
        .model  tiny
        .code
        org     100h
start:  mov     ah, 2
        mov     dl, 41h
        int     21h
        inc     dl
        int     21h
        mov     ax, 4C00h
        int     21h
        end     start
