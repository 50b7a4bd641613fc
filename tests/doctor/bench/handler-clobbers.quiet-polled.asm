; The handler counts in BX for the main loop.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
        xor     bx, bx
again:  cmp     bx, 5
        jb      again
idle:   jmp     idle
handler: inc     bx
        iret
        end     start
