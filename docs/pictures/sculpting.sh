#!/bin/sh
# Draws the picture of sculpting.md, and the figure's own for the welcome page.
# Usage: docs/pictures/sculpting.sh build/selvage
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
"$selvage" render ../../models/figure.selvage -o figure.jpg --size 720x560 --samples 16
"$selvage" render ../../models/figure.selvage -o ../../models/figure.png --size 400x280 --background none
