; The program answers INT 21h itself.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2521h
        int     21h
        mov     ah, 90h
        int     21h
idle:   jmp     idle
handler: iret
        end     start
