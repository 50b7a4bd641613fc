; The way to the PSP is pushed first.
        .model  small
        .stack  100h
        .code
start:  push    ds
        sub     ax, ax
        push    ax
        retf
        end     start
