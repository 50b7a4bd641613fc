; The program handles type 0.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2500h
        int     21h
        mov     dx, 7
        mov     ax, 100
        mov     bx, 5
        div     bx
idle:   jmp     idle
handler: iret
        end     start
