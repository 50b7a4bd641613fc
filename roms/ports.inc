; The PC's ports.

PIC_COMMAND     equ     20h
PIC_MASK        equ     21h
PIC2_COMMAND    equ     0A0h
PIC2_MASK       equ     0A1h
EOI             equ     20h

PIT_COUNTER0    equ     40h
PIT_COUNTER1    equ     41h
PIT_COUNTER2    equ     42h
PIT_CONTROL     equ     43h

PPI_A           equ     60h
PPI_CONTROL     equ     63h

RTC_INDEX       equ     70h
RTC_DATA        equ     71h

COM1            equ     3F8h
COM2            equ     2F8h
LPT1            equ     378h

; Writes a byte to a port below 100h, through AL.
%macro  put 2
        mov     al, %2
        out     %1, al
%endmacro
