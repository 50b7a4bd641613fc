; The BIOS does not save CX for INT 1Ch.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
again:  mov     cx, 1000
count:  inc     bx
        loop    count
        jmp     again
handler: mov     cx, 7
        iret
        end     start
