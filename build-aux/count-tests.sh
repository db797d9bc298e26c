#!/bin/sh
# Adds up Check's totals from the logs of `make check` in the given build folders. A program that failed with
# no failure of its own to show (a crash, a leak), or was never built, counts as one. Fails unless all passed.
set -eu
top=$(dirname "$0")/..

for build; do
    (cd "$top" && find tests -name 'test-*.c' ! -path 'tests/support/*') | while read -r source; do
        stem=$build/${source%.c}
        totals=$(grep -hs '%: Checks: ' "$stem.log" | tr -c '0-9\n' ' ' | tail -n 1)
        grep -qs '^:global-test-result: PASS' "$stem.trs" && result=passed || result=failed
        echo "$result ${totals:-0 0 0 0}"
    done
done | awk '
    { checks += $3; failures += $4; errors += $5 }
    $1 == "failed" && $4 + $5 == 0 { checks++; errors++ }
    END {
        passed = checks - failures - errors
        printf "%d%%: Checks: %d, Failures: %d, Errors: %d\n", checks ? 100 * passed / checks : 0, checks, failures, errors
        printf "%d passed, %d failed\n", passed, failures + errors
        exit passed == 0 || passed < checks
    }'
