#!/bin/sh
# Photographs the window in the middle of the drag that first-model.md describes. Usage: first-model.sh SELVAGE
# It needs the packages of the tests, and their probed program (tests/app/probe) in the same build.
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
[ $# = 2 ] || exec xvfb-run -a -s '-screen 0 1024x700x24' sh ./first-model.sh "$selvage" inside

HOME=$(mktemp -d)
trap 'kill $program $manager; wait; rm -rf "$HOME"' EXIT
unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME XDG_CACHE_HOME WAYLAND_DISPLAY
export HOME LC_ALL=C.UTF-8 GTK_A11Y=test GSETTINGS_BACKEND=memory DBUS_SESSION_BUS_ADDRESS=disabled:
mkdir -p "$HOME/.config/gtk-4.0"
printf '[Settings]\ngtk-font-name=Cantarell 11\ngtk-xft-dpi=98304\n' >"$HOME/.config/gtk-4.0/settings.ini"
cp first-model.selvage "$HOME/bracket.selvage"

openbox --sm-disable >/dev/null 2>&1 &
manager=$!
mkfifo "$HOME/questions" "$HOME/answers"
"$(dirname "$selvage")/tests/app/selvage-probed" "$HOME/bracket.selvage" <"$HOME/questions" >"$HOME/answers" &
program=$!
exec 3>"$HOME/questions" 4<"$HOME/answers"

ask() {
    echo "$*" >&3
    read -r x y width height <&4
}

send() {
    xdotool "$@"
    ask rest
}

# point WIDGET RIGHT DOWN moves the pointer to so many pixels from the widget's middle.
point() {
    ask place "$1"
    send mousemove $((x + width / 2 + $2)) $((y + height / 2 + $3))
}

send search --sync --onlyvisible --name bracket windowmove 0 0 windowsize --sync 1024 700

# Unfold the tree, select the hole, and drag its arrow down.
point SvTreeRow 0 0
send mousedown 1
send mouseup 1
for key in Right Down Right End; do send key $key; done
point SvCanvas 36 -66
send mousedown 1
point SvCanvas 36 -46
point SvCanvas 36 21
ffmpeg -loglevel error -y -f x11grab -draw_mouse 0 -i "$DISPLAY" -frames:v 1 -vf crop=1014:690:5:5 first-model.png
