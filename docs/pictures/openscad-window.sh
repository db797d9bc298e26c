#!/bin/sh
# Photographs a .scad with a changed parameter and a selected face. Usage: openscad-window.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
model=openscad-window.scad name=tray.scad width=1280 height=800
. ./window.inc

point height/GtkScale -80 0
click
point SvCanvas 0 -20
click
point SvSidebar 0 300
photograph openscad-window.png
