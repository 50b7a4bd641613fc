; The handler sets a flag in BL.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 251Ch
        int     21h
again:  mov     bl, 0
poll:   or      bl, bl
        jz      poll
        jmp     again
handler: mov     bl, 1
        iret
        end     start
