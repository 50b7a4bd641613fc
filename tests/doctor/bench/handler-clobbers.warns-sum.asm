; The sum is kept in AL.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2508h
        int     21h
again:  add     al, 3
        jmp     again
handler: mov     al, 20h
        out     20h, al
        iret
        end     start
