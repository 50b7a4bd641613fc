; CS is not the PSP in an .EXE.
        .model  small
        .stack  100h
        .code
start:  int     20h
        end     start
