#!/bin/sh
# Makes the pictures of the styles, beside this script. Usage: styles.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"

style() {
    name=$1 model=$2
    shift 2
    "$selvage" render "$model" -o "style-$name.png" --size 320x240 --samples 16 --background white "$@"
}

for name in edges shaded hidden-lines xray wireframe; do
    style $name bracket.selvage --style $name
done
style ambient bracket.selvage --occlusion --shadow --eye 97,-88,95 --target 28,19,8
style drawing bracket.selvage --style drawing --section 0,-1,0,-20
style slices bracket.selvage --style slices --slices 9
style coplanarity bracket.selvage --style coplanarity
style interference assembly.selvage --style interference
style winding ../../models/static-rules.selvage --style winding --eye 8,-76,24 --target 0,0,7
style raw ../../models/hole.selvage --style raw
"$selvage" render bracket.selvage -o sheet.png --sheet --style hidden-lines --size 640x480 --samples 16
