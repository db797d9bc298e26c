#!/bin/sh
# Photographs the enclosure that first-model.md builds, and the Hole tool on one of its bosses. Usage: first-model.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
width=1100 height=700
. ./window.inc

open_model ../../models/enclosure.selvage case.selvage
point tabs/Parameters 0 0
click
photograph first-model.png

point SvTreeRow/Bosses 0 0
click
point tabs/Inspector 0 0
click
send key f
send key h
point SvCanvas -87 -53
photograph first-model-hole.png
