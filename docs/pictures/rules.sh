#!/bin/sh
# Draws the pictures of deformation.md. Usage: docs/pictures/rules.sh build/selvage
set -eu
selvage=${1:?give the path of the selvage program}
pictures=$(dirname "$0")
models=$pictures/../../models
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

draw() {
    name=$1
    shift
    "$selvage" render "$@" -o "$pictures/$name.png" --background '#ffffff'
}

for rule in nonzero positive alternating-border parity; do
    draw "rule-$rule" "$models/static-rules.selvage" --rule "$rule" --size 400x240 --eye 7,-60,20 --target 0,0,7.5
done

# The step that takes two seconds is the second one.
draw rule-before "$models/step-rules.selvage" --time 1 --size 320x240
for rule in confluent homogeneous add subtract intersect; do
    sed "s/\"confluent\" seconds=\"2\"/\"$rule\" seconds=\"2\"/" "$models/step-rules.selvage" >"$scratch/$rule.selvage"
    draw "rule-$rule" "$scratch/$rule.selvage" --size 320x240
done

draw static-and-confluent "$models/static-and-confluent.selvage" --size 720x320 --eye 7,-66,28 --target 0,0,6
draw handle "$models/handle.selvage" --size 320x320
draw hole "$models/hole.selvage" --size 320x320
