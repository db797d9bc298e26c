#!/bin/sh
# Checks what `make install` left under the given bindir and datadir: the desktop's files are valid, and the
# thumbnailer's own command makes a picture.
set -eu
bindir=$1 datadir=$2 id=org.selvage.Selvage
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

for file in "icons/hicolor/scalable/apps/$id.svg" man/man1/selvage.1; do
    [ -s "$datadir/$file" ] || { echo "$datadir/$file is missing"; exit 1; }
done
desktop-file-validate "$datadir/applications/$id.desktop"
appstreamcli validate --no-net "$datadir/metainfo/$id.metainfo.xml"
bash -n "$datadir/bash-completion/completions/selvage"

mkdir -p "$scratch/mime/packages"
cp "$datadir/mime/packages/$id.mime.xml" "$scratch/mime/packages"
XDG_DATA_HOME=$scratch update-mime-database "$scratch/mime"
grep -q 'application/x-selvage:\*\.selvage' "$scratch/mime/globs2"

cd "$scratch"
echo '<selvage version="1"><sphere radius="5"/></selvage>' >ball.selvage
command=$(sed -n '/^Exec=/ { s/^Exec=//; s/%i/ball.selvage/; s/%o/ball.png/; s/%s/64/g; p; }' \
    "$datadir/thumbnailers/selvage.thumbnailer")
# shellcheck disable=SC2086
"$bindir"/$command
head -c 4 ball.png | grep -aq PNG
