// The same as translucent-box, with nothing to see through.
include <translucent-box.scad>
alpha = 1;
