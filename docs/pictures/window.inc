# Shared by the scripts that photograph the window. The window is $width by $height, on a display of its own.
# It needs the packages of the tests, and their probed program beside $selvage.
[ $# = 2 ] || exec xvfb-run -a -s "-screen 0 ${width}x${height}x24" sh "./$(basename "$0")" "$selvage" inside

HOME=$(mktemp -d)
trap 'kill $program $manager; wait; rm -rf "$HOME"' EXIT
unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME XDG_CACHE_HOME WAYLAND_DISPLAY
export HOME LC_ALL=C.UTF-8 GTK_A11Y=test GSETTINGS_BACKEND=memory DBUS_SESSION_BUS_ADDRESS=disabled:
mkdir -p "$HOME/.config/gtk-4.0"
printf '[Settings]\ngtk-font-name=Cantarell 11\ngtk-xft-dpi=98304\n' >"$HOME/.config/gtk-4.0/settings.ini"

openbox --sm-disable >/dev/null 2>&1 &
manager=$!
program=
mkfifo "$HOME/questions" "$HOME/answers"

ask() {
    echo "$*" >&3
    read -r x y w h <&4
}

send() {
    xdotool "$@"
    ask rest
}

# point WIDGET RIGHT DOWN moves the pointer to so many pixels from the widget's middle.
point() {
    ask place "$1"
    send mousemove $((x + w / 2 + $2)) $((y + h / 2 + $3))
}

# open_model FILE NAME shows a copy of the file under that name, in place of what was open.
open_model() {
    if [ -n "$program" ]; then
        kill "$program"
        wait "$program"
        rm -rf "$HOME/.local/state" # or the next start would offer the unsaved work
    fi
    cp "$1" "$HOME/$2"
    "$(dirname "$selvage")/tests/app/selvage-probed" "$HOME/$2" <"$HOME/questions" >"$HOME/answers" &
    program=$!
    exec 3>"$HOME/questions" 4<"$HOME/answers"
    send search --sync --onlyvisible --name "$2" windowmove 0 0 windowsize --sync "$width" "$height"
}

click() {
    send mousedown 1
    send mouseup 1
}

# photograph FILE [1] saves the window without its shadow; with 1, the pointer shows too.
photograph() {
    ffmpeg -loglevel error -y -f x11grab -draw_mouse "${2:-0}" -i "$DISPLAY" -frames:v 1 \
        -vf "crop=$((width - 10)):$((height - 10)):5:5" "$1"
}
