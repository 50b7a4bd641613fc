; A first byte pauses mode 0.
        .model  tiny
        .code
        org     100h
start:  mov     al, 0B0h
        out     43h, al
        out     42h, al
        out     42h, al
        out     42h, al
idle:   jmp     idle
        end     start
