; Only the second byte reaches nothing.
        .model  tiny
        .code
        org     100h
start:  in      ax, 21h
        mov     dx, 21h
        in      ax, dx
        mov     ax, 4C00h
        int     21h
        end     start
