# shellcheck shell=bash
# After common.sh: a terminal, played by a tmux server of the test's own.
needs tmux

terminal() {
    tmux -u -f /dev/null -S "$PWD/tmux" "$@"
}

# start COLUMNS ROWS ARG...: runs lab86 between a line "before" and a line "after STATUS".
start() {
    cat >session.sh <<'END'
trap : INT
stty -g >modes.before
echo before
"$@"
status=$?
stty -g >modes.after
echo "after $status"
read -r
END
    trap 'terminal kill-server' EXIT
    terminal new-session -d -x "$1" -y "$2" bash session.sh "$LAB86" "${@:3}"
}

# shows TEXT [OPTION]: leaves the picture in the file out.
shows() {
    terminal capture-pane -p "${@:2}" >out
    grep -qF -- "$1" out
}
