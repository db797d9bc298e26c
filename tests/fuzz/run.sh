#!/bin/sh
# Runs one fuzz target for so many seconds. `make fuzz` calls it in the build folder.
set -eu
format=$1
seconds=$2
log=fuzz/$format.log

mkdir -p "fuzz/corpus/$format"
if G_SLICE=always-malloc G_DEBUG=fatal-warnings "fuzz/fuzz-$format" -max_total_time="$seconds" -max_len=8192 \
    -timeout=60 -print_final_stats=1 -artifact_prefix="fuzz/$format-" \
    "fuzz/corpus/$format" "$(dirname "$0")/seeds/$format" >"$log" 2>&1; then
    echo "$format: no fault in $(sed -n 's/^stat::number_of_executed_units: *//p' "$log") executions"
else
    tail -n 60 "$log"
    echo "$format: found a fault; the whole report is in $log"
    exit 1
fi
