; The 8259 is polled.
        .model  tiny
        .code
        org     100h
start:  cli
        mov     dx, 307h
        mov     al, 36h
        out     dx, al
        mov     dx, 304h
        mov     al, 10h
        out     dx, al
        mov     al, 27h
        out     dx, al
        in      al, 21h
        and     al, 0DFh
        out     21h, al
again:  mov     al, 0Ch
        out     20h, al
        in      al, 20h
        mov     al, 20h
        out     20h, al
        jmp     again
        end     start
