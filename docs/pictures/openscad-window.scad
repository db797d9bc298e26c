/* [Tray] */
// Outside, in millimetres
width = 90; // [40:160]
depth = 60; // [30:120]
height = 24; // [10:60]
corner = 8; // [3:0.5:14]

/* [Compartments] */
cells = [3, 2];
floor = "round"; // [flat:Flat, round:Rounded]
drain = true;

/* [Hidden] */
$fn = 48;
wall = 2;

module rounded(size, r, ball = false)
    hull() for (x = [r, size.x - r], y = [r, size.y - r])
        translate([x, y, 0]) {
            if (ball) translate([0, 0, r]) sphere(r);
            translate([0, 0, ball ? r : 0]) cylinder(r = r, h = size.z);
        }

module compartment(size) {
    translate([0, 0, wall])
        rounded(size, corner - wall, floor == "round");
    if (drain)
        translate([size.x, size.y, 0] / 2) cylinder(d = 5, h = wall + 1);
}

module tray() {
    pitch = [(width - wall) / cells.x, (depth - wall) / cells.y];
    difference() {
        rounded([width, depth, height], corner);
        for (i = [0:cells.x - 1], j = [0:cells.y - 1])
            translate([wall + i * pitch.x, wall + j * pitch.y, 0])
                compartment([pitch.x - wall, pitch.y - wall, height]);
    }
}

tray();
