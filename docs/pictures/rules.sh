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

# A handle and a hole, before and after one stroke round each seam.
cat >"$scratch/joins.selvage" <<'END'
<selvage version="2">
  <sphere radius="10" sides="96">
    <step rule="positive"><magnet at="-6 0 8" by="11.6 0 -1.2" curved="true" normal="-0.6 0 0.8" radius="4.5" core="0.25"/></step>
    <step rule="positive"><magnet at="-2 9.6 -2" by="0 -25 0" radius="5.2" core="0.25"/></step>
    <step><fuse/></step>
    <step rule="positive">
      <fair radius="5.2" core="0.25" strength="0.5">
        8.2 0 5.7  7.5 -1.8 6.4  6.3 -2.4 7.4  4.8 -1.8 8.6  4.2 0 9.1  4.8 1.8 8.6  6.3 2.4 7.4  7.5 1.8 6.4
      </fair>
    </step>
    <step rule="positive">
      <fair radius="5.2" core="0.25" strength="0.5">
        0.6 -9.8 -2  -0.2 -10 -0.2  -2 -9.8 0.6  -3.8 -9.2 -0.2  -4.6 -8.6 -2  -3.8 -8.4 -3.8  -2 -8.6 -4.6  -0.2 -9.2 -3.8
      </fair>
    </step>
  </sphere>
</selvage>
END
draw joins-sharp "$scratch/joins.selvage" --time 2 --size 320x400 --eye 25,-66,20 --target 0,0,6.5
draw joins-round "$scratch/joins.selvage" --size 320x400 --eye 25,-66,20 --target 0,0,6.5
