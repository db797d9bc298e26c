#include "model/kinds.h"

#include "base/error.h"
#include "base/limits.h"
#include "geometry/planar/offset.h"
#include "model/kinds/hole.h"
#include "model/kinds/shell.h"
#include "model/kinds/solids.h"
#include "model/kinds/split.h"

// clang-format off
#define FIELDS(...) (const SvField[]){__VA_ARGS__, {0}}
#define NO_FIELDS (const SvField[]){{0}}
#define FIELD(word, as, member) .name = (word), .type = SV_FIELD_##as, .offset = offsetof(SvShape, member)

#define LONGEST 1e6
#define SIZE(label) .spec = {label, SV_QUANTITY_LENGTH, 0, LONGEST, 1, true}
#define SIZE_OR_ZERO(label) .spec = {label, SV_QUANTITY_LENGTH, 0, LONGEST, 1, false}
#define DISTANCE(label) .spec = {label, SV_QUANTITY_LENGTH, -LONGEST, LONGEST, 1, false}
#define ANGLE(label) .spec = {label, SV_QUANTITY_ANGLE, -LONGEST, LONGEST, 5, false}
#define FACTOR(label) .spec = {label, SV_QUANTITY_NUMBER, 0, LONGEST, 0.1, false}
#define DIRECTION(label) .spec = {label, SV_QUANTITY_NUMBER, -LONGEST, LONGEST, 0.1, false}
#define COUNT(label, fewest, most) .spec = {label, SV_QUANTITY_COUNT, fewest, most, 1, false}

#define REQUIRED .flags = SV_FIELD_REQUIRED
#define RADIUS(word, member) FIELD(word, NUMBER, member), .flags = SV_FIELD_REQUIRED | SV_FIELD_DIAMETER
#define DIVISIONS(word, member, fewest) FIELD(word, INTEGER, member), .least = (fewest), .most = SV_MAX_TRIANGLES

#define DIAMETER {RADIUS("radius", radius), SIZE(N_("Diameter"))}
#define HEIGHT {FIELD("height", NUMBER, height), REQUIRED, SIZE(N_("Height"))}
#define SIDES(most) {DIVISIONS("sides", sides, 3), COUNT(N_("Sides"), 3, most)}
#define COPIES {FIELD("count", INTEGER, count), .least = 1, .most = SV_MAX_LEAVES, COUNT(N_("Copies"), 1, 100000)}
#define CENTRED {FIELD("centred", FLAG, centred), .spec.label = N_("Centre on the position"), \
                 .hint = N_("Otherwise the solid starts at its position")}
#define LEVEL {FIELD("level", INTEGER, level), .least = 0, .most = 16}
#define CONTROL_GRID {DIVISIONS("sides", sides, 3)}, {DIVISIONS("rows", second_sides, 1)}, LEVEL
#define FACETS {FIELD("facet-angle", NUMBER, fineness.angle)}, {FIELD("facet-length", NUMBER, fineness.length)}
#define FINENESS {FIELD("sides", NUMBER, fineness.count), COUNT(N_("Sides"), 0, 720), \
                  .hint = N_("Of a whole circle. With 0, they follow its size")}, FACETS
#define FINER {FIELD("finer", FLAG, finer)}
#define FOLLOWS(word, axis, words) {FIELD(word, FLAG, resize.follows[axis]), .spec.label = (words), \
                                    .hint = N_("With a size of 0, it is scaled like the largest size")}
#define LETTERING \
    {FIELD("words", TEXT, text.words), .spec.label = N_("Words")}, \
    {FIELD("font", TEXT, text.font), .flags = SV_FIELD_FONT, .spec.label = N_("Font")}, \
    {FIELD("size", NUMBER, text.size), SIZE(N_("Size")), \
        .hint = N_("About the height of a capital")}, \
    {FIELD("spacing", NUMBER, text.spacing), FACTOR(N_("Spacing"))}, \
    {FIELD("halign", CHOICE, text.across), .spec.label = N_("Align across"), \
        .choices = alignments_across}, \
    {FIELD("valign", CHOICE, text.upward), .spec.label = N_("Align upward"), \
        .choices = alignments_upward}, \
    {FIELD("direction", TEXT, text.direction)}, {FIELD("language", TEXT, text.language)}, \
    {FIELD("script", TEXT, text.script)}, {FIELD("font-files", TEXT, text.font_files)}, \
    FINENESS, {FIELD("outlines", OUTLINES, outlines), .flags = SV_FIELD_DERIVED}
#define TWIST_AND_TAPER \
    {FIELD("twist", NUMBER, degrees), ANGLE(N_("Twist"))}, \
    {FIELD("top-scale", PAIR, extrusion.top_scale), FACTOR(N_("Scale at the top"))}, \
    {DIVISIONS("slices", extrusion.slices, 0), COUNT(N_("Slices"), 0, 10000), \
     .hint = N_("Of a twist. With 0, they follow its size")}
#define TURN {FIELD("degrees", NUMBER, degrees), .spec = {N_("Angle"), SV_QUANTITY_ANGLE, -360, 360, 5, true}}
#define INWARD {FIELD("inward", FLAG, inward), .spec.label = N_("Go into the face"), \
                .hint = N_("Otherwise the solid stands out of it")}
#define SKETCH {FIELD("offset", NUMBER, growth), DISTANCE(N_("Offset")), \
                .hint = N_("Grows the whole outline, or shrinks it")}, FINENESS, {FIELD("entities", SKETCH, sketch)}
#define CHOICE(word, member, words, list) FIELD(word, CHOICE, member), .spec.label = (words), .choices = (list)
#define ROUNDING(list) \
    {FIELD("rounding", NUMBER, rounding.size), .flags = SV_FIELD_SINCE_VERSION_2, SIZE_OR_ZERO(N_("Rounding")), \
     .hint = N_("The radius of its edges, or the size of their chamfer")}, \
    {CHOICE("rounded-edges", rounding.edges, N_("Edges"), list), .flags = SV_FIELD_SINCE_VERSION_2, \
     .applies = sv_shape_is_rounded}, \
    {CHOICE("corners", rounding.profile, N_("Corners"), sv_profile_choices), .flags = SV_FIELD_SINCE_VERSION_2, \
     .applies = sv_shape_is_rounded}, \
    {FIELD("rounding-sides", INTEGER, rounding.sides), .flags = SV_FIELD_SINCE_VERSION_2, .least = 4, .most = 360, \
     COUNT(N_("Arc sides"), 4, 360), .hint = N_("Of a whole circle"), .applies = sv_shape_has_arcs}
#define SHARP .rounding.sides = 32

#define SCAD_CENTRED "{centred?, center = true}"
#define SCAD_FINENESS "$fn = {sides}, $fa = {facet-angle}, $fs = {facet-length}"
#define SCAD_TEXT "text({words}, size = {size}{font?, font = @}, spacing = {spacing}, halign = {halign}, " \
    "valign = {valign}{direction?, direction = @}{language?, language = @}{script?, script = @}, " SCAD_FINENESS ");"
#define SCAD_EXTRUSION "linear_extrude(height = {height}" SCAD_CENTRED "{twist?, twist = @}, scale = {top-scale}" \
    "{slices?, slices = @}{segments?, segments = @}, convexity = 10, " SCAD_FINENESS ")"
#define SCAD_REVOLUTION "rotate_extrude(angle = {degrees}, convexity = 10, " SCAD_FINENESS ")"

static const SvFieldChoice joins[] = {
    [SV_JOIN_ROUND] = {"round", N_("Round")},
    [SV_JOIN_MITRE] = {"sharp", N_("Sharp")},
    [SV_JOIN_CHAMFER] = {"chamfered", N_("Chamfered")},
    {0},
};
static const SvFieldChoice alignments_across[] = {
    {"left", N_("Left")}, {"center", N_("Centre")}, {"right", N_("Right")}, {0},
};
static const SvFieldChoice alignments_upward[] = {
    {"baseline", N_("Baseline")}, {"bottom", N_("Bottom")}, {"center", N_("Centre")}, {"top", N_("Top")}, {0},
};

static bool has_own_height(const SvShape *shape)
{
    return !shape->endless;
}

const SvKind sv_kinds[SV_NODE_KIND_COUNT] = {
    [SV_NODE_UNION] = {
        "union", N_("Union"), N_("Everything that is in any of its solids."),
        .menu = SV_MENU_BOOLEANS, .place = 1, .key = 'u', .family = SV_FAMILY_BOOLEAN,
        .fields = NO_FIELDS, .scad = "union()",
    },
    [SV_NODE_DIFFERENCE] = {
        "difference", N_("Difference"), N_("The first solid, with the others cut away."),
        .menu = SV_MENU_BOOLEANS, .place = 2, .key = 'd', .family = SV_FAMILY_BOOLEAN,
        .fields = NO_FIELDS, .scad = "difference()",
    },
    [SV_NODE_INTERSECTION] = {
        "intersection", N_("Intersection"), N_("Only what all of its solids share."),
        .menu = SV_MENU_BOOLEANS, .place = 3, .key = 'i', .family = SV_FAMILY_BOOLEAN,
        .fields = NO_FIELDS, .scad = "intersection()",
    },
    [SV_NODE_LINEAR_ARRAY] = {
        "linear-array", N_("Linear Array"), N_("Its solids, repeated along a line."),
        .menu = SV_MENU_PATTERNS, .place = 1, .key = 'l', .family = SV_FAMILY_PATTERN,
        .fields = FIELDS(COPIES, {FIELD("step", VECTOR, step), REQUIRED, DISTANCE(N_("Step"))}),
        .defaults = {.count = 3, .step = {{25, 0, 0}}},
        .summary = "×{count}", .scad = "translate(i * {step})",
    },
    [SV_NODE_CIRCULAR_ARRAY] = {
        "circular-array", N_("Circular Array"), N_("Its solids, repeated about an axis through its position."),
        .menu = SV_MENU_PATTERNS, .place = 2, .key = 'a', .family = SV_FAMILY_PATTERN,
        .fields = FIELDS(COPIES, {FIELD("axis", DIRECTION, axis), DIRECTION(N_("Axis"))},
                         {FIELD("degrees", NUMBER, degrees), ANGLE(N_("Whole angle"))}),
        .defaults = {.count = 6, .axis = {{0, 0, 1}}, .degrees = 360},
        .summary = "×{count}", .scad = "rotate(a = {degrees} * i / {count}, v = {axis})",
    },
    [SV_NODE_MIRROR] = {
        "mirror", N_("Mirror"), N_("Its solids, reflected in a plane through its position."),
        .menu = SV_MENU_PATTERNS, .place = 3, .key = 'm', .family = SV_FAMILY_PATTERN,
        .fields = FIELDS({FIELD("count", INTEGER, count), .flags = SV_FIELD_SWITCH, .least = 1, .most = 2,
                          .spec.label = N_("Keep the original"),
                          .hint = N_("Otherwise only the mirror image is left")},
                         {FIELD("normal", DIRECTION, axis), REQUIRED, DIRECTION(N_("Normal of the plane"))}),
        .defaults = {.count = 2, .axis = {{1, 0, 0}}},
        .scad = "mirror({normal})",
    },
    [SV_NODE_GRID_ARRAY] = {
        "grid-array", N_("Grid Array"), N_("Its solids, repeated in columns and rows."),
        .menu = SV_MENU_PATTERNS, .place = 4, .key = 'g', .family = SV_FAMILY_PATTERN, .since_version_2 = true,
        .fields = FIELDS({FIELD("columns", INTEGER, count), .least = 1, .most = 10000, COUNT(N_("Columns"), 1, 1000)},
                         {FIELD("column-step", VECTOR, step), REQUIRED, DISTANCE(N_("Column step"))},
                         {FIELD("rows", INTEGER, grid.rows), .least = 1, .most = 10000, COUNT(N_("Rows"), 1, 1000)},
                         {FIELD("row-step", VECTOR, grid.row_step), REQUIRED, DISTANCE(N_("Row step"))}),
        .defaults = {.count = 2, .step = {{25, 0, 0}}, .grid = {2, {{0, 25, 0}}}},
        .summary = "{columns}×{rows}",
        .scad = "for (i = [0 : {columns} - 1], j = [0 : {rows} - 1]) translate(i * {column-step} + j * {row-step})",
    },
    [SV_NODE_SPLIT] = {
        "split", N_("Split"), N_("Its solids, cut in two by a plane. The upper half is the one that the normal points to."),
        .menu = SV_MENU_MODIFIERS, .place = 2, .key = 'x', .family = SV_FAMILY_PATTERN,
        .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({FIELD("normal", DIRECTION, axis), DIRECTION(N_("Normal of the plane"))},
                         {FIELD("distance", NUMBER, split.distance), DISTANCE(N_("Plane at")),
                          .hint = N_("How far the plane is from the position, along the normal")},
                         {CHOICE("keep", split.keep, N_("Keep"), sv_halves_choices)},
                         {FIELD("shift", VECTOR, step), DISTANCE(N_("Move the upper half")),
                          .applies = sv_split_has_upper_half},
                         {FIELD("turn", VECTOR, split.turn), ANGLE(N_("Turn the upper half")),
                          .hint = N_("About the position, before it is moved"), .applies = sv_split_has_upper_half},
                         {FIELD("lower-name", TEXT, split.lower_name), .spec.label = N_("Name of the lower half"),
                          .hint = N_("For its file, when parts are exported")},
                         {FIELD("upper-name", TEXT, split.upper_name), .spec.label = N_("Name of the upper half"),
                          .hint = N_("For its file, when parts are exported")}),
        .defaults = {.axis = {{0, 0, 1}}},
        .summary = "{distance}",
    },

    [SV_NODE_BOX] = {
        "box", N_("Box"),
        .menu = SV_MENU_SOLIDS, .place = 1, .key = 'b', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .fields = FIELDS({FIELD("size", VECTOR, size), REQUIRED, SIZE(N_("Size"))}, CENTRED, ROUNDING(sv_edge_choices)),
        .defaults = {.size = {{20, 20, 20}}, SHARP},
        .summary = "{size}", .scad = "cube({size}" SCAD_CENTRED ");",
        .tessellate = sv_tessellate_box, .count_triangles = sv_estimate_box,
    },
    [SV_NODE_SPHERE] = {
        "sphere", N_("Sphere"),
        .menu = SV_MENU_SOLIDS, .place = 2, .key = 's', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .round_axes = 3, .coarse_when_new = true,
        .fields = FIELDS(DIAMETER, SIDES(720)),
        .defaults = {.radius = 10, .sides = 48},
        .summary = "Ø{radius}", .scad = "sphere(r = {radius}, $fn = {sides});",
        .tessellate = sv_tessellate_sphere, .count_triangles = sv_estimate_sphere,
    },
    [SV_NODE_CYLINDER] = {
        "cylinder", N_("Cylinder"),
        .menu = SV_MENU_SOLIDS, .place = 3, .key = 'y', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .round_axes = 2,
        .fields = FIELDS(DIAMETER, HEIGHT, SIDES(10000), CENTRED, ROUNDING(sv_rim_choices)),
        .defaults = {.radius = 5, .height = 20, .sides = 48, SHARP},
        .summary = "Ø{radius}×{height}",
        .scad = "cylinder(h = {height}, r = {radius}, $fn = {sides}" SCAD_CENTRED ");",
        .tessellate = sv_tessellate_cylinder, .count_triangles = sv_estimate_cylinder,
    },
    [SV_NODE_CONE] = {
        "cone", N_("Cone"),
        .menu = SV_MENU_SOLIDS, .place = 4, .key = 'k', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .round_axes = 2,
        .fields = FIELDS({RADIUS("radius", radius), SIZE_OR_ZERO(N_("Bottom diameter"))},
                         {FIELD("top-radius", NUMBER, second_radius), .flags = SV_FIELD_DIAMETER,
                          SIZE_OR_ZERO(N_("Top diameter"))},
                         HEIGHT, SIDES(10000), CENTRED),
        .defaults = {.radius = 10, .height = 20, .sides = 48},
        .summary = "Ø{radius}{top-radius?–@}×{height}",
        .scad = "cylinder(h = {height}, r1 = {radius}, r2 = {top-radius}, $fn = {sides}" SCAD_CENTRED ");",
        .tessellate = sv_tessellate_cone, .count_triangles = sv_estimate_cylinder,
    },
    [SV_NODE_TORUS] = {
        "torus", N_("Torus"),
        .menu = SV_MENU_SOLIDS, .place = 5, .key = 't', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .round_axes = 3, .coarse_when_new = true,
        .fields = FIELDS({RADIUS("radius", radius), SIZE(N_("Ring diameter"))},
                         {RADIUS("tube-radius", second_radius), SIZE(N_("Tube diameter"))}, SIDES(720),
                         {DIVISIONS("tube-sides", second_sides, 3), COUNT(N_("Tube sides"), 3, 360)}),
        .defaults = {.radius = 12, .second_radius = 4, .sides = 64, .second_sides = 32},
        .summary = "Ø{radius}×{tube-radius}",
        .scad = "rotate_extrude($fn = {sides}) translate([{radius}, 0]) "
                "circle(r = {tube-radius}, $fn = {tube-sides});",
        .tessellate = sv_tessellate_torus, .count_triangles = sv_estimate_torus,
    },
    [SV_NODE_PRISM] = {
        "prism", N_("Prism"),
        .menu = SV_MENU_SOLIDS, .place = 6, .key = 'p', .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID,
        .round_axes = 2,
        .fields = FIELDS(DIAMETER, HEIGHT, SIDES(10000), CENTRED, ROUNDING(sv_edge_choices)),
        .defaults = {.radius = 10, .height = 20, .sides = 6, SHARP},
        .summary = "Ø{radius}×{height}",
        .scad = "cylinder(h = {height}, r = {radius}, $fn = {sides}" SCAD_CENTRED ");",
        .tessellate = sv_tessellate_prism, .count_triangles = sv_estimate_cylinder,
    },
    [SV_NODE_HOLE] = {
        "hole", N_("Hole"), N_("What a drill or a tap takes away for a metric screw."),
        .family = SV_FAMILY_PRIMITIVE, .gives = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({CHOICE("style", hole.style, N_("Style"), sv_hole_style_choices)},
                         {CHOICE("size", hole.size, N_("Screw"), sv_screw_choices), REQUIRED},
                         {CHOICE("fit", hole.fit, N_("Fit"), sv_fit_choices), .applies = sv_hole_is_smooth},
                         {CHOICE("extent", hole.extent, N_("Extent"), sv_extent_choices)},
                         {FIELD("depth", NUMBER, height), .applies = sv_hole_is_blind,
                          .spec = {N_("Depth"), SV_QUANTITY_LENGTH, 0, SV_DEEPEST_HOLE, 1, true}},
                         {FIELD("allowance", NUMBER, hole.allowance),
                          .spec = {N_("Extra diameter"), SV_QUANTITY_LENGTH, -0.5, 100, 0.1, false},
                          .hint = N_("Makes up for a printer whose holes come out tight")}),
        .defaults = {.height = 10, .hole = {SV_HOLE_PLAIN, SV_SCREW_M3, SV_FIT_NORMAL, SV_EXTENT_BLIND}},
        .summary = "{size}",
        .tessellate = sv_tessellate_hole, .count_triangles = sv_estimate_hole,
    },
    [SV_NODE_HALF_SPACE] = {
        "half-space", N_("Half-Space"),
        N_("Everything below its plane, without end. Use it in a difference or an intersection to slice a solid."),
        .menu = SV_MENU_SOLIDS, .place = 7, .key = 'h', .family = SV_FAMILY_HALF_SPACE, .gives = SV_DIMENSION_SOLID,
        .fields = NO_FIELDS,
    },

    [SV_NODE_MESH] = {
        "mesh", N_("Mesh"), .family = SV_FAMILY_MESH, .gives = SV_DIMENSION_SOLID, .fields = NO_FIELDS,
    },
    [SV_NODE_HEIGHT_MAP] = {
        "height-map", N_("Height Map"), N_("A picture or a table, raised by its values."), .icon = "mesh",
        .family = SV_FAMILY_MESH, .gives = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({FIELD("centred", FLAG, centred)}, {FIELD("inverted", FLAG, height_map.inverted)}),
    },
    [SV_NODE_SUBDIVISION] = {
        "subdivision", N_("Subdivision Surface"), .icon = "surface",
        .menu = SV_MENU_SPLINES, .place = 1, .family = SV_FAMILY_SPLINE, .gives = SV_DIMENSION_SOLID,
        .fields = FIELDS(LEVEL),
    },
    [SV_NODE_NURBS_SPHERE] = {
        "nurbs-sphere", N_("NURBS Sphere"), .icon = "surface",
        .menu = SV_MENU_SPLINES, .place = 2, .family = SV_FAMILY_SPLINE, .gives = SV_DIMENSION_SOLID,
        .fields = FIELDS(CONTROL_GRID),
    },
    [SV_NODE_NURBS_TORUS] = {
        "nurbs-torus", N_("NURBS Torus"), .icon = "surface",
        .menu = SV_MENU_SPLINES, .place = 3, .family = SV_FAMILY_SPLINE, .gives = SV_DIMENSION_SOLID,
        .fields = FIELDS(CONTROL_GRID),
    },

    [SV_NODE_RECTANGLE] = {
        "rectangle", N_("Rectangle"),
        .menu = SV_MENU_FLATS, .place = 1, .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS({FIELD("size", PAIR, size), REQUIRED, SIZE(N_("Size"))}, CENTRED),
        .defaults = {.size = {{20, 20, 0}}},
        .summary = "{size}", .scad = "square({size}" SCAD_CENTRED ");",
    },
    [SV_NODE_CIRCLE] = {
        "circle", N_("Circle"),
        .menu = SV_MENU_FLATS, .place = 2, .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS(DIAMETER, SIDES(10000)),
        .defaults = {.radius = 10, .sides = 48},
        .summary = "Ø{radius}", .scad = "circle(r = {radius}, $fn = {sides});",
    },
    [SV_NODE_TEXT] = {
        "text", N_("Text"),
        .menu = SV_MENU_FLATS, .place = 3, .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS(LETTERING),
        .defaults = {.text = {.size = 10, .spacing = 1}, .fineness = {0, 12, 2}},
        .summary = "{words}",
        .scad = SCAD_TEXT,
    },
    [SV_NODE_POLYGON] = {
        "polygon", N_("Polygon"), .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS({FIELD("outlines", OUTLINES, outlines)}),
        .scad = "polygon({outlines});",
    },
    [SV_NODE_DRAWING] = {
        "drawing", N_("Drawing"), N_("The outlines in an SVG or DXF file."), .icon = "polygon",
        .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS({FIELD("layer", TEXT, drawing.layer), .flags = SV_FIELD_READS_FILE, .spec.label = N_("Layer"),
                          .hint = N_("With none, the whole drawing")},
                         {FIELD("element", TEXT, drawing.id)},
                         {FIELD("dpi", NUMBER, drawing.dpi), .flags = SV_FIELD_READS_FILE,
                          .spec = {N_("Dots per inch"), SV_QUANTITY_NUMBER, 0.001, LONGEST, 1, false},
                          .hint = N_("For an SVG file whose size is in pixels")},
                         {FIELD("origin", PAIR, drawing.origin)},
                         {FIELD("unit", NUMBER, drawing.scale)}, {FIELD("centred", FLAG, centred)},
                         {FIELD("as-openscad", FLAG, drawing.as_openscad)},
                         {FIELD("sides", NUMBER, fineness.count)}, FACETS,
                         {FIELD("outlines", OUTLINES, outlines)}),
        .defaults = {.drawing = {.dpi = 96, .scale = 1}, .fineness = {0, 5, 0.2}},
        .scad = "polygon({outlines});",
    },
    [SV_NODE_SKETCH] = {
        "sketch", N_("Sketch"), .icon = "polygon",
        .family = SV_FAMILY_FLAT, .gives = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS(SKETCH),
        .defaults = {.fineness = {64, 12, 2}},
        .scad = "",
    },

    [SV_NODE_EXTRUDED_SKETCH] = {
        "extruded-sketch", N_("Extruded Sketch"), .icon = "extrusion",
        .family = SV_FAMILY_SWEPT, .gives = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({FIELD("height", NUMBER, height), REQUIRED, SIZE(N_("Height")), .applies = has_own_height},
                         {FIELD("through", FLAG, endless), .spec.label = N_("Through everything")}, INWARD,
                         {FIELD("centred", FLAG, centred), .spec.label = N_("To both sides")}, TWIST_AND_TAPER,
                         {DIVISIONS("segments", extrusion.segments, 0)}, SKETCH),
        .defaults = {.height = 10, .extrusion.top_scale = {1, 1}, .fineness = {64, 12, 2}},
        .summary = "{height}", .scad = SCAD_EXTRUSION,
    },
    [SV_NODE_REVOLVED_SKETCH] = {
        "revolved-sketch", N_("Revolved Sketch"), .icon = "revolution",
        .family = SV_FAMILY_SWEPT, .gives = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS(TURN, INWARD, SKETCH),
        .defaults = {.degrees = 360, .fineness = {64, 12, 2}},
        .summary = "{degrees}°", .scad = SCAD_REVOLUTION,
    },
    [SV_NODE_LABEL] = {
        "label", N_("Label"), .icon = "text",
        .family = SV_FAMILY_SWEPT, .gives = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS(LETTERING, HEIGHT, INWARD),
        .defaults = {.height = 0.6, .text = {.size = 6, .spacing = 1, .across = 1, .upward = 2}, .fineness = {32, 12, 2}},
        .summary = "{words}",
        .scad = "{inward?mirror([0, 0, 1]) }linear_extrude(height = {height}, convexity = 10) " SCAD_TEXT,
    },

    [SV_NODE_HULL] = {
        "hull", N_("Hull"), N_("The smallest convex shape around its shapes."),
        .menu = SV_MENU_WRAPPERS, .place = 1, .family = SV_FAMILY_OPERATION, .since_version_2 = true,
        .fields = NO_FIELDS, .scad = "hull()",
    },
    [SV_NODE_MINKOWSKI] = {
        "minkowski", N_("Minkowski Sum"), N_("The first shape, grown by the others: a ball rounds it."),
        .menu = SV_MENU_WRAPPERS, .place = 2, .family = SV_FAMILY_OPERATION, .since_version_2 = true,
        .fields = NO_FIELDS, .scad = "minkowski()",
    },
    [SV_NODE_RESIZE] = {
        "resize", N_("Resize"), N_("Its shapes, scaled to a size. A size of 0 leaves that axis alone."),
        .menu = SV_MENU_MODIFIERS, .place = 3, .family = SV_FAMILY_OPERATION, .since_version_2 = true,
        .fields = FIELDS({FIELD("size", VECTOR, size), REQUIRED, SIZE_OR_ZERO(N_("Size"))},
                         FOLLOWS("auto-x", 0, N_("Keep X in proportion")),
                         FOLLOWS("auto-y", 1, N_("Keep Y in proportion")),
                         FOLLOWS("auto-z", 2, N_("Keep Z in proportion"))),
        .summary = "{size}", .scad = "resize({size}, auto = [{auto-x}, {auto-y}, {auto-z}])",
    },
    [SV_NODE_SHELL] = {
        "shell", N_("Shell"), N_("Its solids, hollowed out to a wall of even thickness."),
        .menu = SV_MENU_MODIFIERS, .place = 1, .key = 'w', .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({FIELD("thickness", NUMBER, shell.thickness), REQUIRED, SIZE(N_("Wall thickness"))},
                         {CHOICE("open", shell.opening, N_("Open at"), sv_opening_choices)}),
        .defaults = {.shell.thickness = 2},
        .summary = "{thickness}",
    },
    [SV_NODE_EXTRUSION] = {
        "extrusion", N_("Extrusion"), N_("Its flat shapes, raised along Z."),
        .menu = SV_MENU_FLAT_OPERATIONS, .place = 1, .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS(HEIGHT, TWIST_AND_TAPER,
                         {DIVISIONS("segments", extrusion.segments, 0)},
                         {FIELD("sides", NUMBER, fineness.count)}, FACETS, FINER, CENTRED),
        .defaults = {.height = 10, .extrusion.top_scale = {1, 1}, .fineness = {0, 12, 2}},
        .summary = "{height}",
        .scad = SCAD_EXTRUSION,
    },
    [SV_NODE_REVOLUTION] = {
        "revolution", N_("Revolution"), N_("Its flat shapes, stood up and turned about Z."),
        .menu = SV_MENU_FLAT_OPERATIONS, .place = 2, .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS(TURN, {FIELD("start", NUMBER, revolution.start), ANGLE(N_("Start"))}, FINENESS, FINER),
        .defaults = {.degrees = 360, .fineness = {64, 12, 2}},
        .summary = "{degrees}°",
        .scad = SCAD_REVOLUTION,
    },
    [SV_NODE_OFFSET] = {
        "offset", N_("Offset"), N_("Its flat shapes, grown or shrunk by a distance."),
        .menu = SV_MENU_FLAT_OPERATIONS, .place = 3, .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_FLAT, .takes = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = FIELDS({FIELD("distance", NUMBER, offset.distance), REQUIRED, DISTANCE(N_("Distance"))},
                         {FIELD("corners", CHOICE, offset.join), .spec.label = N_("Corners"), .choices = joins},
                         FINENESS),
        .defaults = {.offset = {2, SV_JOIN_ROUND}, .fineness = {48, 12, 2}},
        .summary = "{distance}", .scad = "offset(r = {distance}, " SCAD_FINENESS ")",
    },
    [SV_NODE_FILL] = {
        "fill", N_("Fill"), N_("Its flat shapes, without their holes."),
        .menu = SV_MENU_FLAT_OPERATIONS, .place = 4, .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_FLAT, .takes = SV_DIMENSION_FLAT, .since_version_2 = true,
        .fields = NO_FIELDS, .scad = "fill()",
    },
    [SV_NODE_PROJECTION] = {
        "projection", N_("Projection"), N_("The flat outline of its solids, seen along Z."),
        .menu = SV_MENU_FLAT_OPERATIONS, .place = 5, .family = SV_FAMILY_OPERATION,
        .gives = SV_DIMENSION_FLAT, .takes = SV_DIMENSION_SOLID, .since_version_2 = true,
        .fields = FIELDS({FIELD("cut", FLAG, projection.cut), .spec.label = N_("Only the cut at Z = 0"),
                          .hint = N_("Otherwise the whole shadow")}),
        .scad = "projection(cut = {cut})",
    },
    [SV_NODE_FILLET] = {
        "fillet", N_("Fillet"), N_("Its solids, with chosen edges rounded."),
        .family = SV_FAMILY_OPERATION, .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_SOLID,
        .since_version_2 = true,
        .fields = FIELDS({FIELD("radius", NUMBER, radius), REQUIRED, SIZE_OR_ZERO(N_("Radius"))},
                         {FIELD("sides", INTEGER, sides), .least = 3, .most = 720, COUNT(N_("Sides"), 3, 720),
                          .hint = N_("Of a whole circle")}),
        .defaults = {.radius = 1, .sides = 48}, .summary = "{radius}", .scad = "union()",
    },
    [SV_NODE_CHAMFER] = {
        "chamfer", N_("Chamfer"), N_("Its solids, with chosen edges bevelled."),
        .family = SV_FAMILY_OPERATION, .gives = SV_DIMENSION_SOLID, .takes = SV_DIMENSION_SOLID,
        .since_version_2 = true,
        .fields = FIELDS({FIELD("distance", NUMBER, radius), REQUIRED, SIZE_OR_ZERO(N_("Distance")),
                          .hint = N_("From the edge, along each face")}),
        .defaults = {.radius = 1}, .summary = "{distance}", .scad = "union()",
    },
};
// clang-format on

bool sv_kind_parse(const char *name, SvNodeKind *kind)
{
    for (SvNodeKind each = 0; each < SV_NODE_KIND_COUNT; each++)
        if (g_str_equal(name, sv_kinds[each].name)) {
            *kind = each;
            return true;
        }
    return false;
}

const char *sv_kind_label(SvNodeKind kind)
{
    return _(sv_kinds[kind].label);
}

bool sv_kind_in_menu(SvKindMenu menu, int place, SvNodeKind *kind)
{
    for (SvNodeKind each = 0; each < SV_NODE_KIND_COUNT; each++)
        if (sv_kinds[each].menu == menu && sv_kinds[each].place == place) {
            *kind = each;
            return true;
        }
    return false;
}
