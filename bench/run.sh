#!/bin/sh
# Runs the named benchmarks, or all of them, one after another. `make bench` calls it in the build folder.
set -eu

if [ $# = 0 ]; then
    for source in "$SELVAGE_SOURCE"/bench/bench-*.c; do
        name=$(basename "$source" .c)
        set -- "$@" "${name#bench-}"
    done
fi

export SELVAGE_SCENES="$PWD/bench/prepared"
"$SELVAGE_SOURCE/bench/prepare-scenes.sh" "$SELVAGE_SCENES"

status=0
for name; do
    printf '\n== %s\n' "$name"
    "bench/bench-$name" || status=1
done
exit $status
