; CS is not the PSP in an .EXE.
        .model  small
        .stack  100h
        .code
start:  mov     ah, 0
        int     21h
        end     start
