#include "formats/document/steps-xml.h"

#include "formats/document/driver-xml.h"
#include "formats/document/fuse-xml.h"
#include "formats/mesh/morph-file.h"
#include "geometry/deform/smoothing.h"
#include "model/spline.h"
#include "model/steps/fuse/fuse-replay.h"

static const char *const symmetry_names[SV_SYMMETRY_COUNT] = {
    [SV_SYMMETRY_NONE] = "none",
    [SV_SYMMETRY_X] = "x",
    [SV_SYMMETRY_Y] = "y",
    [SV_SYMMETRY_Z] = "z",
};
static const char *const axis_names[] = {"x", "y", "z"};
static const char *const warp_names[] = {
    [SV_WARP_TWIST] = "twist",
    [SV_WARP_BEND] = "bend",
    [SV_WARP_TAPER] = "taper",
};
static const char *const stroke_names[SV_STROKE_KIND_COUNT] = {
    [SV_STROKE_DRAW] = "draw",     [SV_STROKE_INFLATE] = "inflate", [SV_STROKE_FLATTEN] = "flatten",
    [SV_STROKE_CREASE] = "crease", [SV_STROKE_MASK] = "mask",
};

typedef struct {
    SvNode *leaf;
    SvLoadReport *report;
    SvMesh *original; /* from sv_morph_file_prepare(); NULL without a linked target and a mesh */
} Reading;

bool sv_steps_xml_has_linked_target(const SvXmlElement *leaf_element)
{
    for (SvXmlElement *step = sv_xml_first(leaf_element, "step"); step; step = sv_xml_next(step, "step")) {
        SvXmlElement *target = sv_xml_first(step, "target");
        g_autofree char *path = target ? sv_xml_link(target, "src") : NULL;
        if (path)
            return true;
    }
    return false;
}

static void read_linked_target(const Reading *reading, SvXmlElement *element, const char *path, SvStep *step)
{
    sv_load_report_depend(reading->report, path);
    const bool exists = g_file_test(path, G_FILE_TEST_EXISTS);
    GError *error = NULL;
    if (!exists || !reading->original)
        step->source = g_strdup(path);
    else if (!sv_morph_file_read(step, reading->leaf, reading->original, path, &error))
        sv_xml_fail_with(element, error);
    if (!exists) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *message =
            g_strdup_printf(_("the target %s is missing, so its step moves nothing"), name);
        g_autofree char *place = sv_xml_place(element);
        sv_load_report_warn_missing(reading->report, place, message, path);
    }
}

static void read_embedded_target(const SvMesh *mesh, SvXmlElement *element, SvStep *step)
{
    if (!mesh) {
        sv_xml_fail(element, SV_ERROR_INVALID,
                    _("an embedded target needs its leaf’s mesh, which is missing"));
        return;
    }
    g_autoptr(GArray) rows = sv_xml_rows(element, 4);
    step->target = sv_mesh_new(mesh->vertex_count, 0);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        sv_mesh_add_vertex(step->target, mesh->vertices[i]);
    for (size_t i = 0; i < rows->len; i += 4) {
        const double *row = &g_array_index(rows, double, i);
        if (row[0] < 0 || row[0] >= (double)mesh->vertex_count || row[0] != floor(row[0])) {
            sv_xml_fail(element, SV_ERROR_INVALID, _("row %zu does not start with one of the %zu vertices"),
                        i / 4 + 1, mesh->vertex_count);
            return;
        }
        step->target->vertices[(size_t)row[0]] = sv_vec3(row[1], row[2], row[3]);
    }
}

static void read_target(const Reading *reading, SvXmlElement *element, SvStep *step)
{
    step->kind = SV_STEP_MORPH;
    g_autofree char *path = sv_xml_link(element, "src");
    if (path)
        read_linked_target(reading, element, path, step);
    else
        read_embedded_target(reading->leaf->mesh, element, step);
}

static void read_symmetry(SvXmlElement *element, SvStep *step)
{
    step->brush.symmetry =
        sv_xml_choice(element, "mirror", symmetry_names, SV_SYMMETRY_COUNT, SV_SYMMETRY_NONE);
}

static void read_brush(SvXmlElement *element, SvStep *step)
{
    sv_xml_require(element, "radius");
    sv_xml_number(element, "radius", (SvRange){SV_MIN_BRUSH_RADIUS, SV_XML_LARGEST}, &step->brush.radius);
    sv_xml_number(element, "core", (SvRange){0, SV_MAX_BRUSH_CORE}, &step->brush.core);
    if (step->kind != SV_STEP_STROKE && !step->fair)
        sv_xml_integer(element, "passes", 0, SV_MAX_SMOOTHING_PASSES, &step->passes);
    sv_xml_flag(element, "refine", &step->brush.refine);
    read_symmetry(element, step);
}

static void read_magnet(SvXmlElement *element, SvStep *step)
{
    step->kind = SV_STEP_MAGNET;
    sv_xml_require(element, "at");
    sv_xml_require(element, "by");
    sv_xml_vector(element, "at", &step->anchor);
    sv_xml_vector(element, "by", &step->offset);
    sv_xml_flag(element, "curved", &step->curved);
    sv_xml_since_version_2(element, "normal");
    sv_xml_vector(element, "normal", &step->normal);
    read_brush(element, step);
}

static void read_points(SvXmlElement *element, bool has_pressure, SvStep *step)
{
    const size_t columns = has_pressure ? 4 : 3;
    g_autoptr(GArray) rows = sv_xml_rows(element, columns);
    if (rows->len == 0 || rows->len / columns > SV_MAX_STROKE_POINTS)
        sv_xml_fail(element, SV_ERROR_INVALID, _("a stroke has from 1 to %d points"), SV_MAX_STROKE_POINTS);
    step->stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    step->pressures = has_pressure ? g_array_new(FALSE, FALSE, sizeof(double)) : NULL;
    for (size_t i = 0; i < rows->len; i += columns) {
        const double *row = &g_array_index(rows, double, i);
        g_array_append_vals(step->stroke, row, 1);
        if (!has_pressure)
            continue;
        g_array_append_vals(step->pressures, &row[3], 1);
        if (row[3] < 0 || row[3] > 1)
            sv_xml_fail(element, SV_ERROR_INVALID, _("the pressure in row %zu is not from 0 to 1"),
                        i / columns + 1);
    }
}

static void read_smooth(SvXmlElement *element, SvStep *step)
{
    step->kind = SV_STEP_SMOOTH;
    step->fair = g_str_equal(sv_xml_name(element), "fair");
    sv_xml_require(element, step->fair ? "strength" : "passes");
    if (step->fair) {
        sv_xml_number(element, "strength", (SvRange){0, 1}, &step->strength);
    }
    read_brush(element, step);
    read_points(element, false, step);
}

static void read_stroke(SvXmlElement *element, SvStrokeKind kind, SvStep *step)
{
    step->kind = SV_STEP_STROKE;
    step->stroke_kind = kind;
    sv_xml_require(element, "strength");
    sv_xml_number(element, "strength", (SvRange){-1, 1}, &step->strength);
    read_brush(element, step);
    bool has_pressure = false;
    sv_xml_flag(element, "pressure", &has_pressure);
    read_points(element, has_pressure, step);
}

static void read_mask_change(SvXmlElement *element, SvStepKind kind, SvStep *step)
{
    step->kind = kind;
    sv_xml_string(element, ""); /* it has no attribute, but counts as read once one has been looked up */
}

static void read_lattice_offsets(SvXmlElement *element, SvLattice *lattice)
{
    lattice->offsets = sv_lattice_new_offsets(lattice);
    g_autoptr(GArray) rows = sv_xml_rows(element, 6);
    for (size_t i = 0; i < rows->len; i += 6) {
        const double *row = &g_array_index(rows, double, i);
        int place[3];
        for (int axis = 0; axis < 3; axis++) {
            if (row[axis] < 0 || row[axis] >= lattice->counts[axis] || row[axis] != floor(row[axis])) {
                sv_xml_fail(element, SV_ERROR_INVALID,
                            _("row %zu does not start with a point of the lattice"), i / 6 + 1);
                return;
            }
            place[axis] = (int)row[axis];
        }
        g_array_index(lattice->offsets, SvVec3, sv_lattice_point(lattice, place)) =
            sv_vec3(row[3], row[4], row[5]);
    }
}

static void read_lattice(SvXmlElement *element, SvStep *step)
{
    SvLattice *lattice = &step->lattice;
    step->kind = SV_STEP_LATTICE;
    sv_xml_vector(element, "start", &lattice->start);
    sv_xml_require(element, "size");
    sv_xml_numbers(element, "size", (SvRange){SV_MIN_LATTICE_SIZE, SV_XML_LARGEST}, lattice->size.at, 3);
    sv_xml_number(element, "strength", (SvRange){-1, 1}, &step->strength);
    sv_xml_flag(element, "refine", &step->brush.refine);
    double counts[3];
    if (!sv_xml_require(element, "points") ||
        !sv_xml_numbers(element, "points", (SvRange){SV_MIN_LATTICE_POINTS, SV_MAX_LATTICE_POINTS}, counts,
                        3))
        return;
    for (int axis = 0; axis < 3; axis++) {
        lattice->counts[axis] = (int)counts[axis];
        if (lattice->counts[axis] != counts[axis])
            sv_xml_fail(element, SV_ERROR_INVALID, _("“points” must be three whole numbers"));
    }
    read_lattice_offsets(element, lattice);
}

static const char *amount_name(const SvWarp *warp)
{
    return warp->kind == SV_WARP_TAPER ? "scale" : "degrees";
}

static void read_warp(SvXmlElement *element, SvWarpKind kind, SvStep *step)
{
    const SvRange angles = {-SV_MAX_WARP_DEGREES, SV_MAX_WARP_DEGREES};
    SvWarp *warp = &step->warp;
    step->kind = SV_STEP_WARP;
    warp->kind = kind;
    warp->axis = sv_xml_choice(element, "axis", axis_names, G_N_ELEMENTS(axis_names), warp->axis);
    sv_xml_vector(element, "start", &warp->start);
    sv_xml_require(element, "length");
    if (sv_xml_number(element, "length", SV_ANY_NUMBER, &warp->length) &&
        fabs(warp->length) < SV_MIN_WARP_LENGTH)
        sv_xml_fail(element, SV_ERROR_INVALID, _("“length” is too near to 0"));
    sv_xml_require(element, amount_name(warp));
    sv_xml_number(element, amount_name(warp),
                  kind == SV_WARP_TAPER ? (SvRange){SV_MIN_WARP_SCALE, SV_MAX_WARP_SCALE} : angles,
                  &warp->amount);
    if (kind == SV_WARP_BEND)
        sv_xml_number(element, "towards", angles, &warp->towards);
    sv_xml_flag(element, "refine", &step->brush.refine);
}

/* A linked control mesh may have lost points since the document was saved; such a step just moves nothing. */
static void read_control(const SvNode *leaf, SvXmlElement *element, SvStep *step)
{
    step->kind = SV_STEP_CONTROL;
    if (!sv_node_is_spline(leaf))
        sv_xml_fail(element, SV_ERROR_INVALID, _("only subdivision and NURBS leaves have control points"));
    const int count = leaf->source || !leaf->mesh ? SV_MAX_TRIANGLES : (int)leaf->mesh->vertex_count;
    int point = 0;
    sv_xml_require(element, "point");
    sv_xml_integer(element, "point", 0, count - 1, &point);
    step->point = (uint32_t)point;
    sv_xml_vector(element, "by", &step->offset);
    sv_xml_number(element, "weight", (SvRange){SV_MIN_WEIGHT, SV_MAX_WEIGHT}, &step->weight);
    read_symmetry(element, step);
}

static void read_movement(const Reading *reading, SvXmlElement *element, SvStep *step)
{
    const char *name = sv_xml_name(element);
    if (g_str_equal(name, "target"))
        read_target(reading, element, step);
    else if (g_str_equal(name, "magnet"))
        read_magnet(element, step);
    else if (g_str_equal(name, "smooth") || g_str_equal(name, "fair"))
        read_smooth(element, step);
    else if (g_str_equal(name, "fuse"))
        sv_fuse_xml_read(element, step);
    else if (g_str_equal(name, "control"))
        read_control(reading->leaf, element, step);
    else if (g_str_equal(name, "lattice"))
        read_lattice(element, step);
    else if (g_str_equal(name, "invert-mask"))
        read_mask_change(element, SV_STEP_INVERT_MASK, step);
    else if (g_str_equal(name, "clear-mask"))
        read_mask_change(element, SV_STEP_CLEAR_MASK, step);
    for (size_t kind = 0; kind < G_N_ELEMENTS(stroke_names); kind++)
        if (g_str_equal(name, stroke_names[kind]))
            read_stroke(element, (SvStrokeKind)kind, step);
    for (size_t kind = 0; kind < G_N_ELEMENTS(warp_names); kind++)
        if (g_str_equal(name, warp_names[kind]))
            read_warp(element, (SvWarpKind)kind, step);
    if (step->kind == SV_STEP_PAUSE)
        sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> is not a kind of step"), name);
    if (sv_xml_next(element, NULL))
        sv_xml_fail(sv_xml_next(element, NULL), SV_ERROR_INVALID, _("a step holds only one movement"));
}

static bool needs_version_2(const SvStep *step)
{
    return sv_step_records_normal(step) || step->delay != 0 || step->kind == SV_STEP_STROKE ||
           step->kind == SV_STEP_INVERT_MASK || step->kind == SV_STEP_CLEAR_MASK ||
           step->kind == SV_STEP_LATTICE || step->fuse || step->fair;
}

static SvStep read_step(const Reading *reading, SvXmlElement *element)
{
    SvStep step = sv_step_new(SV_STEP_PAUSE);
    const char *rule = sv_xml_string(element, "rule"), *easing = sv_xml_string(element, "easing");
    if (rule && !sv_step_rule_parse(rule, &step.rule))
        sv_xml_fail_word(element, "rule");
    if (easing && !sv_easing_parse(easing, &step.easing))
        sv_xml_fail_word(element, "easing");
    sv_xml_since_version_2(element, "delay");
    sv_xml_number(element, "delay", (SvRange){-SV_MAX_STEPS * SV_MAX_STEP_SECONDS, SV_MAX_STEP_SECONDS},
                  &step.delay);
    sv_xml_number(element, "seconds", (SvRange){0, SV_MAX_STEP_SECONDS}, &step.seconds);
    SvXmlElement *movement = sv_xml_first(element, NULL);
    if (movement)
        read_movement(reading, movement, &step);
    if (movement && needs_version_2(&step))
        sv_xml_since_version_2(movement, NULL);
    if (step.kind == SV_STEP_FUSE && rule)
        sv_xml_fail(element, SV_ERROR_INVALID, _("a fuse has no rule"));
    return step;
}

static void read_expressions(SvXmlElement *leaf_element, SvNode *leaf)
{
    SvXmlElement *element = sv_xml_first(leaf_element, "step");
    for (size_t i = 0; element && !sv_xml_failed(element); element = sv_xml_next(element, "step"), i++) {
        sv_step_expressions_xml_read(element, leaf, i, false);
        if (sv_xml_first(element, NULL))
            sv_step_expressions_xml_read(sv_xml_first(element, NULL), leaf, i, true);
    }
}

void sv_steps_xml_read(SvXmlElement *leaf_element, SvNode *leaf, SvLoadReport *report)
{
    SvXmlElement *element = sv_xml_first(leaf_element, "step");
    if (sv_xml_failed(leaf_element) || (!element && !sv_node_is_spline(leaf)))
        return;
    GError *error = NULL;
    g_autoptr(SvMesh) original = leaf->mesh && sv_steps_xml_has_linked_target(leaf_element)
                                     ? sv_morph_file_prepare(leaf, true, &error)
                                     : NULL;
    if (error)
        sv_xml_fail_with(leaf_element, error);
    if (!sv_node_is_leaf(leaf) && !sv_xml_first(element, "fuse"))
        sv_xml_fail(element, SV_ERROR_INVALID, _("the first step of a group must be a fuse"));
    if (sv_node_is_leaf(leaf) && !sv_node_stores_mesh(leaf) && !sv_node_kind(leaf)->tessellate)
        sv_xml_fail(element, SV_ERROR_INVALID, _("a %s has no vertices for steps to move"),
                    sv_node_kind(leaf)->name);

    const Reading reading = {leaf, report, original};
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(SvStep));
    g_array_set_clear_func(steps, (GDestroyNotify)sv_step_clear);
    for (; element && !sv_xml_failed(element); element = sv_xml_next(element, "step")) {
        const SvStep step = read_step(&reading, element);
        g_array_append_val(steps, step);
        if (steps->len > SV_MAX_STEPS)
            sv_xml_fail(element, SV_ERROR_LIMIT, _("a leaf has more than %d steps"), SV_MAX_STEPS);
    }
    leaf->steps = sv_steps_new((const SvStep *)steps->data, steps->len);
    if (sv_xml_calculator(leaf_element))
        read_expressions(leaf_element, leaf);
}

static void open_movement(SvXmlWriter *writer, const char *name, const SvNode *leaf, size_t index)
{
    sv_xml_open(writer, name);
    sv_step_expressions_xml_write(writer, leaf, index, true);
}

/* A target that no longer fits the leaf's mesh moves nothing, and is saved as a pause. */
static void write_target(SvXmlWriter *writer, const SvNode *leaf, const SvStep *step)
{
    const SvMesh *mesh = leaf->mesh, *target = step->target;
    if (target && mesh && target->vertex_count != mesh->vertex_count)
        return;
    sv_xml_open(writer, "target");
    if (step->source && (leaf->source || !step->renumbered))
        sv_xml_put_link(writer, "src", step->source);
    else
        for (size_t i = 0; target && mesh && i < mesh->vertex_count; i++) {
            const SvVec3 to = target->vertices[i];
            if (!sv_vec3_equal(to, mesh->vertices[i]))
                sv_xml_put_row(writer, (double[]){(double)i, to.x, to.y, to.z}, 4);
        }
    sv_xml_close(writer);
}

static void write_brush_flags(SvXmlWriter *writer, const SvStep *step)
{
    if (step->brush.symmetry != SV_SYMMETRY_NONE && !sv_step_is_broad(step))
        sv_xml_put_string(writer, "mirror", symmetry_names[step->brush.symmetry]);
    if (!step->brush.refine && step->kind != SV_STEP_CONTROL)
        sv_xml_put_string(writer, "refine", "false");
}

static void write_brush(SvXmlWriter *writer, const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    const bool is_magnet = step->kind == SV_STEP_MAGNET;
    open_movement(writer, is_magnet ? "magnet" : step->fair ? "fair" : "smooth", leaf, index);
    if (is_magnet) {
        sv_xml_put_vector(writer, "at", step->anchor);
        sv_xml_put_vector(writer, "by", step->offset);
        sv_xml_put_flag(writer, "curved", step->curved);
        if (sv_step_records_normal(step))
            sv_xml_put_vector(writer, "normal", step->normal);
    }
    sv_xml_put_number(writer, "radius", step->brush.radius);
    if (step->brush.core != 0)
        sv_xml_put_number(writer, "core", step->brush.core);
    if (step->fair) {
        sv_xml_put_number(writer, "strength", step->strength);
    } else if (step->passes != 0 || !is_magnet) {
        sv_xml_put_number(writer, "passes", step->passes);
    }
    write_brush_flags(writer, step);
    for (size_t i = 0; !is_magnet && i < step->stroke->len; i++)
        sv_xml_put_row(writer, g_array_index(step->stroke, SvVec3, i).at, 3);
    sv_xml_close(writer);
}

static void write_stroke(SvXmlWriter *writer, const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    open_movement(writer, stroke_names[step->stroke_kind], leaf, index);
    sv_xml_put_number(writer, "radius", step->brush.radius);
    sv_xml_put_number(writer, "strength", step->strength);
    if (step->brush.core != 0)
        sv_xml_put_number(writer, "core", step->brush.core);
    sv_xml_put_flag(writer, "pressure", step->pressures != NULL);
    write_brush_flags(writer, step);
    for (size_t i = 0; i < step->stroke->len; i++) {
        const SvVec3 rest = g_array_index(step->stroke, SvVec3, i);
        const double row[] = {rest.x, rest.y, rest.z,
                              step->pressures ? g_array_index(step->pressures, double, i) : 1};
        sv_xml_put_row(writer, row, step->pressures ? 4 : 3);
    }
    sv_xml_close(writer);
}

static void write_mask_change(SvXmlWriter *writer, const SvStep *step)
{
    sv_xml_open(writer, step->kind == SV_STEP_INVERT_MASK ? "invert-mask" : "clear-mask");
    sv_xml_close(writer);
}

static void write_lattice(SvXmlWriter *writer, const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    const SvLattice *lattice = &step->lattice;
    open_movement(writer, "lattice", leaf, index);
    sv_xml_put_vector(writer, "start", lattice->start);
    sv_xml_put_vector(writer, "size", lattice->size);
    sv_xml_put_vector(writer, "points", sv_vec3(lattice->counts[0], lattice->counts[1], lattice->counts[2]));
    if (step->strength != 1)
        sv_xml_put_number(writer, "strength", step->strength);
    write_brush_flags(writer, step);
    for (size_t i = 0; i < lattice->offsets->len; i++) {
        const SvVec3 by = g_array_index(lattice->offsets, SvVec3, i);
        int place[3];
        sv_lattice_place(lattice, i, place);
        if (!sv_vec3_equal(by, sv_vec3(0, 0, 0)))
            sv_xml_put_row(writer, (double[]){place[0], place[1], place[2], by.x, by.y, by.z}, 6);
    }
    sv_xml_close(writer);
}

static void write_warp(SvXmlWriter *writer, const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    const SvWarp *warp = &step->warp;
    open_movement(writer, warp_names[warp->kind], leaf, index);
    sv_xml_put_string(writer, "axis", axis_names[warp->axis]);
    sv_xml_put_vector(writer, "start", warp->start);
    sv_xml_put_number(writer, "length", warp->length);
    sv_xml_put_number(writer, amount_name(warp), warp->amount);
    if (warp->kind == SV_WARP_BEND && warp->towards != 0)
        sv_xml_put_number(writer, "towards", warp->towards);
    write_brush_flags(writer, step);
    sv_xml_close(writer);
}

static void write_control(SvXmlWriter *writer, const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    if (!sv_node_is_spline(leaf) || (!leaf->source && leaf->mesh && step->point >= leaf->mesh->vertex_count))
        return;
    open_movement(writer, "control", leaf, index);
    sv_xml_put_number(writer, "point", step->point);
    sv_xml_put_vector(writer, "by", step->offset);
    if (step->weight != 1)
        sv_xml_put_number(writer, "weight", step->weight);
    write_brush_flags(writer, step);
    sv_xml_close(writer);
}

void sv_steps_xml_write(SvXmlWriter *writer, const SvNode *leaf)
{
    g_autoptr(GArray) fuses = leaf->steps ? sv_replay_fuses(leaf, sv_steps_count(leaf->steps), NULL) : NULL;
    for (size_t i = 0; i < sv_steps_count(leaf->steps); i++) {
        const SvStep *step = sv_steps_get(leaf->steps, i);
        sv_xml_open(writer, "step");
        sv_step_expressions_xml_write(writer, leaf, i, false);
        if (needs_version_2(step))
            sv_xml_need_version_2(writer);
        if (step->kind != SV_STEP_FUSE)
            sv_xml_put_string(writer, "rule", sv_step_rule_name(step->rule));
        if (step->delay != 0)
            sv_xml_put_number(writer, "delay", step->delay);
        sv_xml_put_number(writer, "seconds", step->seconds);
        if (step->easing != SV_EASING_LINEAR)
            sv_xml_put_string(writer, "easing", sv_easing_name(step->easing));
        if (step->kind == SV_STEP_MORPH)
            write_target(writer, leaf, step);
        else if (step->kind == SV_STEP_WARP)
            write_warp(writer, leaf, i);
        else if (step->kind == SV_STEP_FUSE)
            sv_fuse_xml_write(writer, leaf, i, fuses);
        else if (step->kind == SV_STEP_CONTROL)
            write_control(writer, leaf, i);
        else if (step->kind == SV_STEP_STROKE)
            write_stroke(writer, leaf, i);
        else if (step->kind == SV_STEP_LATTICE)
            write_lattice(writer, leaf, i);
        else if (step->kind == SV_STEP_INVERT_MASK || step->kind == SV_STEP_CLEAR_MASK)
            write_mask_change(writer, step);
        else if (step->kind != SV_STEP_PAUSE)
            write_brush(writer, leaf, i);
        sv_xml_close(writer);
    }
}
