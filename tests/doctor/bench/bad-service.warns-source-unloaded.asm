; The function number is in AL.
        .model  tiny
        .code
        org     100h
start:  mov     al, 4Ch
        int     21h
        ret
        end     start
