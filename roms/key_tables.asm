; What each key gives on a US keyboard: alone, with Shift, with Ctrl and with Alt. 0 is nothing.

KEY_ROW_SIZE    equ     8
KEYPAD_DIGIT    equ     0FFh            ; in place of a scan code: a digit of an Alt number

%define scan (($ - key_table) / KEY_ROW_SIZE)

; A key with characters. Its Ctrl character is -1 if it has none; with Alt it gives its scan code and no character.
%macro  character 3
  %assign code scan << 8
        dw      code | %1, code | %2, (%3 >= 0) * (code | (%3 & 0FFh)), code
%endmacro

%macro  letters 1
  %strlen count %1
  %assign index 1
  %rep count
    %substr letter %1 index
        character letter, (letter - 20h), (letter - 60h)
    %assign index index + 1
  %endrep
%endmacro

; The top row, whose scan codes with Alt start at 78h.
%macro  top_row 3
  %assign code scan << 8
        dw      code | %1, code | %2, (%3 >= 0) * (code | (%3 & 0FFh)), code + 7600h
%endmacro

; A digit of the keypad, and its scan code with Ctrl.
%macro  keypad 2
  %assign code scan << 8
        dw      code, code | ('0' + %1), %2 << 8, KEYPAD_DIGIT << 8 | %1
%endmacro

%macro  nothing 1
        times   %1 * KEY_ROW_SIZE db 0
%endmacro

; A row for each scan code.
key_table:
        nothing 1
        character 1Bh, 1Bh, 1Bh         ; 01h Esc
        top_row '1', '!', -1
        top_row '2', '@', 0
        top_row '3', '#', -1
        top_row '4', '$', -1
        top_row '5', '%', -1
        top_row '6', '^', 1Eh
        top_row '7', '&', -1
        top_row '8', '*', -1
        top_row '9', '(', -1
        top_row '0', ')', -1
        top_row '-', '_', 1Fh
        top_row '=', '+', -1
        character 08h, 08h, 7Fh         ; 0Eh Backspace
        dw      0F09h, 0F00h, 9400h, 0A500h     ; 0Fh Tab
        letters "qwertyuiop"
        character '[', '{', 1Bh
        character ']', '}', 1Dh
        character 0Dh, 0Dh, 0Ah         ; 1Ch Enter
        nothing 1                       ; 1Dh Ctrl
        letters "asdfghjkl"
        character ';', ':', -1
        character "'", '"', -1
        character '`', '~', -1
        nothing 1                       ; 2Ah left Shift
        character '\', '|', 1Ch
        letters "zxcvbnm"
        character ',', '<', -1
        character '.', '>', -1
        character '/', '?', -1
        nothing 1                       ; 36h right Shift
        dw      372Ah, 372Ah, 9600h, 3700h      ; 37h keypad *
        nothing 1                       ; 38h Alt
        dw      3920h, 3920h, 3920h, 3920h      ; 39h space
        nothing 1                       ; 3Ah Caps Lock
%assign code 0
%rep    10                              ; 3Bh F1 to F10
        dw      3B00h + code, 5400h + code, 5E00h + code, 6800h + code
  %assign code code + 100h
%endrep
        nothing 2                       ; 45h Num Lock, Scroll Lock
        keypad  7, 77h
        keypad  8, 8Dh
        keypad  9, 84h
        dw      4A2Dh, 4A2Dh, 8E00h, 4A00h      ; 4Ah keypad -
        keypad  4, 73h
        keypad  5, 8Fh
        keypad  6, 74h
        dw      4E2Bh, 4E2Bh, 9000h, 4E00h      ; 4Eh keypad +
        keypad  1, 75h
        keypad  2, 91h
        keypad  3, 76h
        keypad  0, 92h
        dw      5300h, 532Eh, 9300h, 0  ; 53h keypad .
        nothing 3
        dw      8500h, 8700h, 8900h, 8B00h      ; 57h F11
        dw      8600h, 8800h, 8A00h, 8C00h      ; 58h F12
.end:

; A cursor key's scan code, and the one it has with Ctrl.
%macro  cursor 2
        dw      %1, %1 << 8 | PREFIX, %1 << 8 | PREFIX, %2 << 8 | PREFIX, (%1 + 50h) << 8
%endmacro

; The keys that send the prefix: each row follows its scan code.
grey_key_table:
        dw      1Ch, 0E00Dh, 0E00Dh, 0E00Ah, 0A600h     ; keypad Enter
        dw      35h, 0E02Fh, 0E02Fh, 9500h, 0A400h      ; keypad /
        cursor  47h, 77h                ; Home
        cursor  48h, 8Dh                ; up
        cursor  49h, 84h                ; Page Up
        cursor  4Bh, 73h                ; left
        cursor  4Dh, 74h                ; right
        cursor  4Fh, 75h                ; End
        cursor  50h, 91h                ; down
        cursor  51h, 76h                ; Page Down
        cursor  52h, 92h                ; Insert
        cursor  53h, 93h                ; Delete
.end:
