; RETF leaves the flags.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
idle:   jmp     idle
handler: retf
        end     start
