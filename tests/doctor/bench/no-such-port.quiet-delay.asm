; Port 80h is a delay.
        .model  tiny
        .code
        org     100h
start:  out     80h, al
        mov     ax, 4C00h
        int     21h
        end     start
