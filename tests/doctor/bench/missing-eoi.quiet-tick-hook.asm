; INT 1Ch needs none.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
idle:   jmp     idle
handler: iret
        end     start
