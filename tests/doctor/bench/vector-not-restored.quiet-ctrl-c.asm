; DOS restores 23h.
        .model  tiny
        .code
        org     100h
start:  mov     dx, offset handler
        mov     ax, 2523h
        int     21h
        mov     ax, 4C00h
        int     21h
handler: iret
        end     start
