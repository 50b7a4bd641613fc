; Port 60h takes commands for the keyboard.
        .model  tiny
        .code
        org     100h
start:  mov     al, 0F4h
        out     60h, al
        mov     ax, 4C00h
        int     21h
        end     start
