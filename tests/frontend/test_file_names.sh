#!/usr/bin/env bash
# File names outside ASCII, and the shell on a pipe.
# shellcheck source-path=SCRIPTDIR source=common.sh
. "$(dirname "$0")/common.sh"

# shell CODEPAGE LINE...
shell() {
    printf '%s\n' "${@:2}" | lab86 shell . --codepage "$1"
}

# opens CODEPAGE BYTES: function 3Dh finds the file.
opens() {
    program open.com <<END
        mov dx, name
        mov ax, 3D00h
        int 21h
        sbb al, al
        dos 4Ch
name:   db $2, 0
END
    lab86 open.com --codepage "$1"
    expect_status 0
}

test_programs_open_names_in_their_code_page_or_utf8() {
    touch 实验一.txt 实.txt café.txt
    mkdir 一
    touch 一/a
    opens 936 '0CAh, 0B5h, 0D1h, 0E9h, 0D2h, 0BBh, ".TXT"'
    opens 936 '0CAh, 0B5h, ".txt"' # good UTF-8 by chance
    opens 437 '"caf", 82h, ".txt"'
    opens 437 '"CAF", 90h, ".TXT"'
    opens 1252 '"caf", 0E9h, ".txt"'
    local codepage
    for codepage in 437 936 utf-8; do
        opens "$codepage" '"实验一.txt"'
        opens "$codepage" '"café.txt"'
        opens "$codepage" '"一\a"'
    done
}

# In GBK, 乗 ends in '\', 東 in '|' and 乤 in 'a'.
test_second_bytes_are_not_ascii() {
    shell 936 'md 乗' 'echo one>乗\東乤.txt' 'cd 乗' 'ren 東乤.txt 乗.txt' 'type 乗.txt' 'echo two>..\实.txt' 'path 乤' path
    expect_in 乗/乗.txt one
    expect_in 实.txt two
    expect_in out 'PATH=乤'
    grep -qx one out || fail 'TYPE printed nothing'
}

test_dir_shows_the_long_names_that_the_code_page_has() {
    touch 实验一.txt café.txt
    shell 936 'dir /p'
    expect_in out '  实验一.txt'
    shell 437 'dir /b *.txt'
    expect_in out 'café.txt'
    expect_in out '___~1.TXT'
}

test_copying_into_a_folder_keeps_long_names() {
    mkdir to
    echo one >实验一.txt
    echo two >to/实验二.txt
    echo three >long-file-name.txt
    shell 437 'copy *.txt to'
    expect_in to/实验一.txt one
    expect_in to/实验二.txt two
    expect_in to/long-file-name.txt three
}

test_input_may_end_at_the_prompt_only() {
    shell 437 ver
    expect_status 0
    expect_empty err
    program wait.com <<<'dos 8'
    shell 437 wait
    expect_status 124
}

run_tests
