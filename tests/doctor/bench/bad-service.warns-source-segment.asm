; AH is left from loading DS.
        .model  small
        .stack  100h
        .code
start:  mov     ax, cs
        mov     ds, ax
        mov     dl, 41h
        int     21h
        mov     ax, 4C00h
        int     21h
        end     start
