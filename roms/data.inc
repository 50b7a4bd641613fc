; The BIOS's variables in segment 40h, and the constants that go with them.

ROM_SEGMENT     equ     0F000h
STACK_SEGMENT   equ     0E000h          ; the BIOS's own RAM
STACK_TOP       equ     8000h
DATA_SEGMENT    equ     40h
MODEL_AT        equ     0FCh

SERIAL_PORTS    equ     00h             ; four words; 0 where there is no port
PRINTER_PORTS   equ     08h             ; three words
EQUIPMENT       equ     10h
MEMORY_SIZE     equ     13h             ; in KiB
SHIFT_FLAGS     equ     17h
HELD_KEYS       equ     18h
ALT_NUMBER      equ     19h             ; typed so far with Alt and the keypad
KEY_HEAD        equ     1Ah             ; the oldest key
KEY_TAIL        equ     1Ch             ; where the next one goes
KEY_BUFFER      equ     1Eh
KEY_BUFFER_END  equ     3Eh
TICKS           equ     6Ch             ; a doubleword, since midnight
MIDNIGHT        equ     70h
BREAK_FLAG      equ     71h
PRINTER_TIMEOUTS equ    78h             ; a byte for each port, in seconds
SERIAL_TIMEOUTS equ     7Ch
KEY_BUFFER_BOUNDS equ   80h
LAST_ROW        equ     84h
KEYBOARD_MODE   equ     96h
MOUSE_EVENTS    equ     0ACh            ; not 0 while events wait for the program's mouse handler
PRINTING_SCREEN equ     100h

; SHIFT_FLAGS. While a lock's key is down, the same bit is set in HELD_KEYS.
SHIFT_RIGHT     equ     01h
SHIFT_LEFT      equ     02h
SHIFT_CTRL      equ     04h
SHIFT_ALT       equ     08h
LOCK_SCROLL     equ     10h
LOCK_NUM        equ     20h
LOCK_CAPS       equ     40h
LOCK_INSERT     equ     80h

; KEYBOARD_MODE. The right Ctrl and Alt are here as SHIFT_CTRL and SHIFT_ALT; the left ones are in HELD_KEYS, two bits
; lower.
AFTER_PREFIX    equ     02h
HAS_101_KEYS    equ     10h

; board_has, in the order of BoardChip in src/bios/rom.h.
HAS_PIC         equ     01h
HAS_PIC2        equ     02h
HAS_PIT         equ     04h
HAS_PPI         equ     08h
HAS_RTC         equ     10h
HAS_COM1        equ     20h
HAS_COM2        equ     40h
HAS_LPT1        equ     80h

; Goes to the label if the board lacks the chip.
%macro  unless_fitted 2
        test    byte [cs:board_has], %1
        jz      %2
%endmacro
