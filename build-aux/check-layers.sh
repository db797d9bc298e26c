#!/bin/sh
# Checks that includes go only the way that the layers allow, and names each one that does not.
set -eu
cd "$(dirname "$0")/.."

grep -rn --include='*.[ch]' --include='*.cc' '^ *# *include' src/*/ | awk -F: '
    function refuse(reason) { print $1 ":" $2 ": " reason; faults++ }
    BEGIN {
        count = split("base language geometry model formats scene solid evaluation render interaction output cli app", layers, " ")
        for (i = 1; i <= count; i++) rank[layers[i]] = i
    }
    {
        split($1, path, "/"); own = path[2]
        match($3, /["<][^">]*/); header = substr($3, RSTART + 1, RLENGTH - 1)
        split(header, parts, "/"); other = parts[1]

        if (!(own in rank))
            refuse(own " is not a layer")
        else if (other in rank && rank[other] > rank[own])
            refuse(own " may not include " other)
        else if (other == "formats" && own ~ /^(scene|solid|evaluation|render)$/)
            refuse(own " may know no file format")
        else if (other ~ /^(\.\.|src|tests|bench)$/)
            refuse("name a header by its layer")
        else if (other ~ /^(gtk|gdk|gsk|adwaita\.h)$/ && own != "app")
            refuse("only app may include GTK")
        else if (other ~ /^(epoxy|GL|EGL)$/ && $1 !~ /^src\/render\/gl\//)
            refuse("only render/gl may call OpenGL")
    }
    END { exit faults > 0 }'
