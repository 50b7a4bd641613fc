; INT 1Ah, the time of day: the tick count, and the real-time clock with its alarm. The clock's numbers are in BCD.

RTC_SECONDS     equ     00h             ; each of these three is followed by its alarm
RTC_MINUTES     equ     02h
RTC_HOURS       equ     04h
RTC_DAY         equ     07h
RTC_MONTH       equ     08h
RTC_YEAR        equ     09h
RTC_A           equ     0Ah
RTC_B           equ     0Bh
RTC_C           equ     0Ch
RTC_CENTURY     equ     32h
RTC_UPDATING    equ     80h             ; in A
RTC_ALARM       equ     20h             ; its enable in B, and its flag in C

int1A_time:
        cmp     ah, 1
        jb      .get_ticks
        je      .set_ticks
        cmp     ah, 7
        ja      .in_c
        unless_fitted HAS_RTC, .in_c
        push    ax
        push    si
        mov     al, ah
        cbw
        mov     si, ax
        shl     si, 1
        call    rtc_wait
        call    [cs:clock_functions + si - 2 * 2]
        pop     si
        pop     ax
        jmp     return_carry
.in_c:  jmp     gate_1Ah

; AH = 0: CX:DX = the ticks since midnight; AL is not 0 if midnight has passed since the last call.
.get_ticks:
        push    ds
        mov     ds, [cs:data_segment]
        mov     cx, [TICKS + 2]
        mov     dx, [TICKS]
        mov     al, 0
        xchg    al, [MIDNIGHT]
        pop     ds
        iret

; AH = 1: sets them.
.set_ticks:
        push    ds
        mov     ds, [cs:data_segment]
        mov     [TICKS + 2], cx
        mov     [TICKS], dx
        mov     byte [MIDNIGHT], 0
        pop     ds
        iret

clock_functions:
        dw      get_time, set_time, get_date, set_date, set_alarm, cancel_alarm

%macro  rtc_get 2
        put     RTC_INDEX, %2
        in      al, RTC_DATA
  %ifnidn %1, al
        mov     %1, al
  %endif
%endmacro

%macro  rtc_set 2
        put     RTC_INDEX, %1
        put     RTC_DATA, %2
%endmacro

; Waits out an update, so that the clock holds still for the next 244 us.
rtc_wait:
        rtc_get al, RTC_A
        test    al, RTC_UPDATING
        jnz     rtc_wait
        ret

; AH = 2 and 3: CH hours, CL minutes, DH seconds, DL daylight saving.
get_time:
        rtc_get dh, RTC_SECONDS
        rtc_get cl, RTC_MINUTES
        rtc_get ch, RTC_HOURS
        rtc_get dl, RTC_B
        and     dl, 1                   ; clears CF too
        ret

set_time:
        rtc_set RTC_SECONDS, dh
        rtc_set RTC_MINUTES, cl
        rtc_set RTC_HOURS, ch
        rtc_get ah, RTC_B
        and     ah, 78h                 ; keep the enables
        mov     al, dl
        and     al, 1
        or      al, 02h                 ; running, BCD, 24 hours
        or      ah, al
        put     RTC_DATA, ah
        ret

; AH = 4 and 5: CH century, CL year, DH month, DL day.
get_date:
        rtc_get dl, RTC_DAY
        rtc_get dh, RTC_MONTH
        rtc_get cl, RTC_YEAR
        rtc_get ch, RTC_CENTURY
        clc
        ret

set_date:
        rtc_set RTC_DAY, dl
        rtc_set RTC_MONTH, dh
        rtc_set RTC_YEAR, cl
        rtc_set RTC_CENTURY, ch
        clc
        ret

; AH = 6: INT 4Ah will be called at CH:CL:DH. CF is set if there is an alarm already.
set_alarm:
        rtc_get ah, RTC_B
        test    ah, RTC_ALARM
        stc
        jnz     .done
        rtc_set RTC_SECONDS + 1, dh
        rtc_set RTC_MINUTES + 1, cl
        rtc_set RTC_HOURS + 1, ch
        rtc_get al, RTC_C               ; forget an earlier match
        or      ah, RTC_ALARM
        rtc_set RTC_B, ah
        unless_fitted HAS_PIC2, .done
        in      al, PIC2_MASK
        and     al, 0FEh                ; let IRQ8 through
        out     PIC2_MASK, al
.done:  ret

; AH = 7.
cancel_alarm:
        rtc_get al, RTC_B
        and     al, ~RTC_ALARM
        out     RTC_DATA, al
        ret

; IRQ8. Reading register C takes the clock's request away.
int70_clock:
        push    ax
        unless_fitted HAS_RTC, .done
        rtc_get ah, RTC_B
        rtc_get al, RTC_C
        and     al, ah
        test    al, RTC_ALARM
        jz      .done
        int     4Ah
.done:  call    end_slave_irq
        pop     ax
        iret
