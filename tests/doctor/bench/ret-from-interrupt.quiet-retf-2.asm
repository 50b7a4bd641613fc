; RETF 2 drops the flags.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2560h
        int     21h
        int     60h
idle:   jmp     idle
handler: stc
        retf    2
        end     start
