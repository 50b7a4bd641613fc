; DOS pushes a 0 for a .COM.
        .model  tiny
        .code
        org     100h
start:  ret
        end     start
