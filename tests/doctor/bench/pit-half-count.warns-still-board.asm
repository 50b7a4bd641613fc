; Nothing else happens on this board.
        .model  tiny
        .code
        org     100h
start:  mov     al, 0B6h
        out     43h, al
        out     42h, al
idle:   jmp     idle
        end     start
