#!/bin/sh
# Photographs the window in the middle of the drag that first-model.md describes. Usage: first-model.sh SELVAGE
# It needs the packages of the tests.
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
[ $# = 2 ] || exec xvfb-run -a -s '-screen 0 1024x700x24' sh ./first-model.sh "$selvage" inside

HOME=$(mktemp -d)
trap 'kill $program $manager; wait; rm -rf "$HOME"' EXIT
unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME XDG_CACHE_HOME WAYLAND_DISPLAY
export HOME LC_ALL=C.UTF-8 GTK_A11Y=none GSETTINGS_BACKEND=memory DBUS_SESSION_BUS_ADDRESS=disabled:
mkdir -p "$HOME/.config/gtk-4.0"
printf '[Settings]\ngtk-font-name=Cantarell 11\ngtk-xft-dpi=98304\n' >"$HOME/.config/gtk-4.0/settings.ini"
cp first-model.selvage "$HOME/bracket.selvage"

openbox --sm-disable >/dev/null 2>&1 &
manager=$!
"$selvage" "$HOME/bracket.selvage" &
program=$!
timeout 60 xdotool search --sync --onlyvisible --name bracket windowmove 0 0 windowsize 1024 700

# Unfold the tree, select the hole, and drag its arrow down.
xdotool sleep 3 mousemove 130 183 click 1 sleep 1 key Right sleep 1 key Down Right sleep 1 key End sleep 2 \
    mousemove 528 285 sleep 1 mousedown 1 mousemove 528 305 sleep 1 mousemove 528 372 sleep 3
ffmpeg -loglevel error -y -f x11grab -draw_mouse 0 -i "$DISPLAY" -frames:v 1 -vf crop=1014:690:5:5 first-model.png
