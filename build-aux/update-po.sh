#!/bin/sh
# Writes po/selvage.pot from the sources, and merges it into every translation. The argument is the version.
set -eu
cd "$(dirname "$0")/.."
export LC_ALL=C

find src ui -name '*.[ch]' -o -name '*.ui' -o -name '*.in' | sort |
    xgettext --files-from=- --output=po/selvage.pot --from-code=UTF-8 --add-location=file \
        --package-name=Selvage --package-version="$1" --copyright-holder='the Selvage developers' --add-comments=Translators \
        --keyword=_ --keyword=N_ --keyword=C_:1c,2 --keyword=NC_:1c,2

: >po/LINGUAS
for translation in po/*.po; do
    [ -f "$translation" ] || continue
    basename "$translation" .po >>po/LINGUAS
    msgmerge --quiet --update --backup=none --add-location=file "$translation" po/selvage.pot
    msgfmt --check --statistics --verbose --output-file=/dev/null "$translation"
done
