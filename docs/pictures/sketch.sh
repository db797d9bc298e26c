#!/bin/sh
# Photographs the window with a sketch open, for sketches.md. Usage: sketch.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
width=1090 height=700
. ./window.inc

open_model sketch.selvage panel.selvage
# Unfold the tree, open the sketch, and select one of its lines.
point SvTreeRow 0 0
click
for key in Right End; do send key $key; done
point sketch.edit 0 0
click
point SvCanvas -28 36
click
photograph sketch.png
