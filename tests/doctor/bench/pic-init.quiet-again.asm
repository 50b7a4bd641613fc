; The 8259 is set up afresh while a request waits.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 250Dh
        int     21h
        mov     dx, 307h
        mov     al, 36h
        out     dx, al
        mov     dx, 304h
        mov     al, 10h
        out     dx, al
        mov     al, 27h
        out     dx, al
        mov     cx, 0
pause1: loop    pause1
        mov     al, 13h
        out     20h, al
        mov     al, 8
        out     21h, al
        mov     al, 1
        out     21h, al
        mov     al, 0DEh
        out     21h, al
        sti
idle:   jmp     idle
handler: push    ax
        mov     al, 20h
        out     20h, al
        pop     ax
        iret
        end     start
