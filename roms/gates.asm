; The gates to the services that are written in C: one for each vector, then private ones. src/sim/service.h has the
; layout. lab86 does the service when the CPU reaches a gate's NOP.

GATES           equ     100h
GATE_SIZE       equ     8

%macro  gate 1
%1:     nop
        iret                            ; done
        sti                             ; not yet: wait for something to happen, and ask again
        hlt
        cli
        jmp     short %1
        db      0
%endmacro

; Calls a gate as an INT would, but past the vector table.
%macro  service 1
        pushf
        push    cs
        call    %1
%endmacro

; Vector 0 points here, so the byte at 0:0 is CFh, an IRET. An interrupt through a vector that is still zero returns.
        times   0CFh - ($ - $$) db 0
int00_divide_error:
        jmp     gate_00h

        times   GATES - ($ - $$) db 0

; gate_00h to gate_FFh.
%assign number 0
%rep    100h
  %substr high_digit "0123456789ABCDEF" number / 16 + 1
  %substr low_digit "0123456789ABCDEF" number % 16 + 1
  %strcat name_text "gate_", high_digit, low_digit, "h"
  %deftok name name_text
        gate    name
  %assign number number + 1
%endrep

        gate    gate_ready              ; an idle CPU waits here

; In the order of BiosGate in src/bios/rom.h.
        gate    gate_power_on           ; sets the tick count from the calendar
        gate    gate_key_look           ; the program looks for a key
        gate    gate_key_wait           ; returns when the buffer has one
        gate    gate_milliseconds       ; AX = a count of milliseconds
        gate    gate_deadline           ; AX:BX:CX:DX = the moment CX:DX microseconds from now
        gate    gate_sleep              ; returns at that moment
        gate    gate_mouse_event        ; the next event for the mouse handler at ES:BP, or ZF if none

%assign spare 108h
%rep    110h - spare
        gate    gate_spare_%[spare]
  %assign spare spare + 1
%endrep

%assign dos 0
%rep    16
        gate    gate_dos_%[dos]
  %assign dos dos + 1
%endrep
