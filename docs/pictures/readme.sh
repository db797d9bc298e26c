#!/bin/sh
# Films the window for the README, with one frame for each move of the pointer. Usage: readme.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
width=1100 height=620
. ./window.inc

frames=0

# shoot COUNT adds so many frames of the window as it is.
shoot() {
    photograph "$HOME/still.bmp" 1
    for _ in $(seq "$1"); do
        frames=$((frames + 1))
        cp "$HOME/still.bmp" "$HOME/frame-$frames.bmp"
    done
}

# glide COUNT RIGHT DOWN moves the pointer by so many pixels, so many times.
glide() {
    for _ in $(seq "$1"); do
        send mousemove_relative -- "$2" "$3"
        shoot 1
    done
}

# Drag the enclosure's width.
open_model ../../models/enclosure.selvage case.selvage
send key minus
point tabs/Parameters 0 0
click
point width/GtkScale -55 0
shoot 6
send mousedown 1
glide 6 -9 0
glide 11 10 0
send mouseup 1
shoot 8

# Pull a ball's surface on an arc, back into the ball.
open_model readme.selvage ball.selvage
send key d
point GtkDropDown 0 0
click
for key in End Return; do send key $key; done
point SvCanvas -60 0
shoot 4
send mousedown 1
glide 9 11 0
glide 3 3 7
send mouseup 1
shoot 4

# Push a dent along the normal, until it comes out at the back.
point SvCanvas 0 70
shoot 3
send keydown shift mousedown 1
glide 12 10 22
send mouseup 1 keyup shift
point SvCanvas 180 60
shoot 15

ffmpeg -loglevel error -y -framerate 10 -i "$HOME/frame-%d.bmp" \
    -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none' readme.gif
