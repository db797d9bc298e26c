#!/bin/sh
# Photographs the window in the middle of the drag that first-model.md describes. Usage: first-model.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
model=first-model.selvage name=bracket.selvage width=1024 height=700
. ./window.inc

# Unfold the tree, select the hole, and drag its arrow down.
point SvTreeRow 0 0
click
for key in Right Down Right End; do send key $key; done
point SvCanvas 36 -66
send mousedown 1
point SvCanvas 36 -46
point SvCanvas 36 21
photograph first-model.png
