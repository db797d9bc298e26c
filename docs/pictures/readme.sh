#!/bin/sh
# Makes the README's picture, beside this script. Usage: readme.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
"$selvage" render ../../models/valve.selvage -o valve.png --size 720x480 --samples 16 --occlusion --shadow \
    --background white
