; DX is not cleared.
        .model  tiny
        .code
        org     100h
start:  mov     dx, 7
        mov     ax, 100
        mov     bx, 5
        div     bx
        mov     ax, 4C00h
        int     21h
        end     start
