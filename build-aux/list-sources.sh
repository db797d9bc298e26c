#!/bin/sh
# Writes sources.am, the lists of files that Makefile.am builds and ships. Leaves it alone when it is current.
set -eu
cd "$(dirname "$0")/.."
export LC_ALL=C

list() {
    printf '%s =' "$1"
    sort | while read -r file; do printf ' \\\n\t%s' "$file"; done
    printf '\n\n'
}

{
    find src -mindepth 2 \( -name '*.[ch]' -o -name '*.cc' \) ! -path 'src/app/*' | list core_sources
    find src/app -name '*.[ch]' | list app_sources
    find tests/support -name '*.[ch]' | list test_support_sources
    find tests -name 'test-*.c' ! -path 'tests/support/*' | sed 's/\.c$//' | list test_programs
    find tests/app -maxdepth 1 -name 'test-*.c' | sed 's/\.c$//' | list window_test_programs
    find bench -name 'bench-*.c' | sed 's/\.c$//' | list bench_programs
    find shaders -type f | list shader_files
    find models -type f | list model_files
    find ui -type f | list ui_files
    find po -name '*.po' | sed 's/\.po$/.mo/' | list catalogues
    find docs tests bench po build-aux/*.sh build-aux/*.txt -type f ! -name 'test-*.c' ! -name 'bench-*.c' \
        ! -path 'tests/support/*.[ch]' ! -name '*~' | list other_files
} >"sources.am.$$"
if cmp -s "sources.am.$$" sources.am; then rm "sources.am.$$"; else mv "sources.am.$$" sources.am; fi
