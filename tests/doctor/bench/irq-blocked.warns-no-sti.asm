; No STI follows the CLI.
        .model  tiny
        .code
        org     100h
start:  cli
        mov     dx, offset handler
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
        in      al, 21h
        and     al, 0DFh
        out     21h, al
idle:   jmp     idle
handler: push    ax
        mov     al, 20h
        out     20h, al
        pop     ax
        iret
        end     start
