; A single 8259 takes no ICW3.
        .model  tiny
        .code
        org     100h
start:  cli
        mov     al, 13h
        out     20h, al
        mov     al, 8
        out     21h, al
        mov     al, 1
        out     21h, al
        mov     al, 0FEh
        out     21h, al
        sti
idle:   jmp     idle
        end     start
