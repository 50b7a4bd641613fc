; Nobody has set vector 60h.
        .model  tiny
        .code
        org     100h
start:  int     60h
        mov     ax, 4C00h
        int     21h
        end     start
