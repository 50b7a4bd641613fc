; The Mandelbrot set
; Draws in mode 13h with 16-bit fixed-point arithmetic, then moves the colours by changing only the palette. The board's
; CPU runs at 100 MHz: try --clock 4.77MHz for the wait of 1981.

        .MODEL  SMALL
        .STACK  400h

PALETTE_INDEX EQU 3C8h
PALETTE_DATA EQU 3C9h
VIDEO_STATUS EQU 3DAh
RETRACE EQU     00001000b

COLUMNS EQU     320
AXIS_X  EQU     208                     ; the pixel of 0 + 0i
AXIS_Y  EQU     92
ONE     EQU     1000h                   ; numbers have 12 bits after the point
STEP_X  EQU     48                      ; from pixel to pixel, which are taller than wide
STEP_Y  EQU     56
TRIES   EQU     48
FIRST   EQU     32                      ; the first of our palette entries
BANDS   EQU     16

rescale MACRO                           ;; a product in DX:AX has 24 bits after the point; leaves 12 in DX
        REPT    4
        shl     ax, 1
        rcl     dx, 1
        ENDM
        ENDM

        .DATA
help    DB      '    The Mandelbrot set.  Esc quits.$'
colours DB       0, 0,14,   0, 3,22,   0, 9,31,   2,17,41,   6,27,50,  15,38,57,  30,49,61,  47,58,63
        DB      62,62,56,  63,56,32,  63,45,10,  60,31, 2,  51,17, 4,  38, 7,11,  23, 2,17,  10, 0,16
c_real  DW      0
c_imag  DW      0
turn    DW      0                       ; how far the colours have moved

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     ax, 0013h               ; 320 by 200, a byte to a pixel
        int     10h
        mov     ah, 2                   ; the cursor to the last row
        mov     bh, 0
        mov     dx, 1800h
        int     10h
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        mov     ax, 0A000h
        mov     es, ax
        call    set_palette

        mov     bp, 0                   ; rows away from the axis
rows:   call    draw_rows
        call    check_esc
        je      quit
        inc     bp
        cmp     bp, AXIS_Y
        jbe     rows

animate:
        mov     cx, 8
frames: call    await_retrace
        loop    frames
        inc     turn
        call    set_palette
        call    check_esc
        jne     animate

quit:   mov     ax, 0003h
        int     10h
        mov     ax, 4C00h
        int     21h
main    ENDP

; Draws the row BP above the axis, and its mirror image below. Changes AX, BX, CX, DX, SI and DI.
draw_rows PROC
        mov     ax, STEP_Y
        mul     bp
        mov     c_imag, ax
        mov     c_real, -AXIS_X * STEP_X
        mov     ax, COLUMNS
        mul     bp
        mov     si, AXIS_Y * COLUMNS
        mov     di, si
        sub     si, ax
        add     di, ax
        mov     cx, COLUMNS
pixel:  call    colour_of_c
        mov     es:[si], al
        mov     es:[di], al
        inc     si
        inc     di
        add     c_real, STEP_X
        loop    pixel
        ret
draw_rows ENDP

; Repeats z = z * z + c from z = c. Gives in AL a colour for the steps until |z| reaches 2, or black. Changes AH, BX, DX.
colour_of_c PROC
        push    cx
        push    si
        push    di
        mov     si, c_real              ; z is SI + DI i, or x + y i
        mov     di, c_imag
        mov     cx, 0
iterate:
        mov     ax, si
        imul    si
        cmp     dh, 4                   ; DH is the whole part; a large square would not fit in 16 bits
        jae     escaped
        rescale
        mov     bx, dx
        mov     ax, di
        imul    di
        cmp     dh, 4
        jae     escaped
        rescale
        mov     ax, bx
        add     ax, dx
        cmp     ax, 4 * ONE
        jae     escaped

        sub     bx, dx                  ; the new x is x * x - y * y + c_real
        add     bx, c_real
        mov     ax, si                  ; the new y is 2 * x * y + c_imag
        add     ax, ax
        imul    di
        rescale
        add     dx, c_imag
        mov     si, bx
        mov     di, dx
        inc     cx
        cmp     cx, TRIES
        jb      iterate
        mov     al, 0
        jmp     SHORT coloured
escaped:
        mov     al, cl
        and     al, BANDS - 1
        add     al, FIRST
coloured:
        pop     di
        pop     si
        pop     cx
        ret
colour_of_c ENDP

; Loads our palette entries, moved round by `turn`. Changes AX, BX, CX, DX and SI.
set_palette PROC
        mov     dx, PALETTE_INDEX
        mov     al, FIRST
        out     dx, al
        mov     dx, PALETTE_DATA
        mov     bx, turn
        mov     cx, BANDS
band:   and     bx, BANDS - 1
        mov     si, bx                  ; three bytes each: red, green and blue, from 0 to 63
        add     si, bx
        mov     al, colours[bx+si]
        out     dx, al
        mov     al, colours[bx+si+1]
        out     dx, al
        mov     al, colours[bx+si+2]
        out     dx, al
        inc     bx
        loop    band
        ret
set_palette ENDP

; Waits for the next vertical retrace, when a change of palette does not show as a tear. Changes AL and DX.
await_retrace PROC
        mov     dx, VIDEO_STATUS
in_retrace:
        in      al, dx
        test    al, RETRACE
        jnz     in_retrace
in_picture:
        in      al, dx
        test    al, RETRACE
        jz      in_picture
        ret
await_retrace ENDP

; Sets ZF if Esc has been pressed. It does not wait. Changes AX.
check_esc PROC
        mov     ah, 1                   ; is there a key?
        int     16h
        mov     al, 0
        jz      compare
        mov     ah, 0                   ; take it
        int     16h
compare:
        cmp     al, 27
        ret
check_esc ENDP

        END     main
