// Two rounded enclosures that can be seen through.
alpha = 0.8;
$fn = 32;
module rounded(size, r) minkowski() { cube(size, center = true); sphere(r); }
for (y = [0, 55]) translate([0, y, 0]) color("yellow", alpha) difference() {
    rounded([36, 44, 30], 3);
    rounded([34, 42, 28], 2);
    translate([0, 0, 25]) cube([60, 60, 50], center = true);
    for (i = [-2:2]) translate([i * 6, 0, -8]) rotate([90, 0, 0]) cylinder(d = 4, h = 60, center = true);
}
