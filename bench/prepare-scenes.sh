#!/bin/sh
# Turns bench/scenes into .csg files in the folder given, so that OpenSCAD's time and memory are in no figure.
# The three scans are not ours to ship: they come from the folder $SCANS, or from Debian's libcgal-demo.
set -eu
scenes=$(dirname "$0")/scenes
archive=/usr/share/doc/libcgal-dev/data.tar.gz
mkdir -p "$1"
folder=$(cd "$1" && pwd)

for scan in armadillo bunny00 knot1; do
    if [ -f "$folder/$scan.off" ]; then
        continue
    elif [ -n "${SCANS-}" ]; then
        cp "$SCANS/$scan.off" "$folder"
    elif [ -f $archive ]; then
        tar -x -f $archive -C "$folder" --strip-components=2 "data/meshes/$scan.off"
    fi
done

for source in "$scenes"/*.scad; do
    name=$(basename "$source" .scad)
    if [ "$name" = scans ] && [ ! -f "$folder/knot1.off" ]; then
        echo "The scans scene is left out: install libcgal-demo, or set SCANS." >&2
    elif [ ! -f "$folder/$name.csg" ] || ! cmp -s "$source" "$folder/$name.scad"; then
        cp -f "$source" "$folder"
        OPENSCADPATH=$(cd "$scenes" && pwd) openscad -q -o "$folder/$name.csg" "$folder/$name.scad"
    fi
done
