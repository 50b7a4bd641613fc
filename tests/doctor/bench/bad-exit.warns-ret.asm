; Nothing was pushed.
        .model  small
        .stack  100h
        .code
start:  call    part
        ret
part:   ret
        end     start
