#!/bin/sh
# Photographs a .scad with a changed parameter and a selected face. Usage: openscad-window.sh SELVAGE
set -eu
selvage=$(realpath "$1")
cd "$(dirname "$0")"
width=1280 height=800
. ./window.inc

open_model openscad-window.scad tray.scad
point height/GtkScale -80 0
click
point SvCanvas 0 -20
click
point SvSidebar 0 300
photograph openscad-window.png
