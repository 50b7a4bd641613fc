; IR5 is unmasked with no handler.
        .model  tiny
        .code
        org     100h
start:  mov     dx, 307h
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
idle:   jmp     idle
        end     start
