$vpr = [1, 2, 3];
module row(n = 2, $fn = 5) { gap = 2; module inner() children(); for (i = [0:n]) translate([i * gap, 0]) inner() children([0, $children - 1]); }
row($fa = 1) { s = function() width; cube(s(), true); #sphere(d = 1); }
difference() { rotate([1, 2, 3]) cylinder(1, 2, 3); %mirror([1, 1]) scale(2) color("red", 0.5) polyhedron([[0, 0, 0]], [[0]]); }
linear_extrude(2, twist = 9, v = [0, 1, 1]) { $fs = 1; offset(delta = 1) text("a"); polygon([[0, 0]]); square(); }
intersection_for (a = [1, 2]) let(b = a) assign(c = b) resize([1, 2], true) multmatrix([[c]]) rotate_extrude(angle = 9) circle(c);
if ($preview) echo(1) surface("a.dat"); else assert(true) !projection() hull() import("a.svg", dpi = 9);
