#include "formats/drawing/dxf-curves.h"

#include "formats/drawing/dxf-joining.h"
#include "formats/text.h"
#include "geometry/planar/spline.h"
#include "geometry/planar/vec2.h"

/* Group codes whose meaning depends on the record. */
enum {
    CODE_START_TANGENT = 12,
    CODE_END_TANGENT = 13,
    CODE_RADIUS = 40,
    CODE_AXIS_RATIO = 40,
    CODE_KNOT = 40,
    CODE_WEIGHT = 41,
    CODE_START_PARAMETER = 41,
    CODE_END_PARAMETER = 42,
    CODE_X_SCALE = 41,
    CODE_Y_SCALE = 42,
    CODE_BULGE = 42,
    CODE_COLUMN_SPACING = 44,
    CODE_ROW_SPACING = 45,
    CODE_END_ANGLE = 51,
    CODE_INVISIBLE = 60,
    CODE_PAPER_SPACE = 67,
    CODE_COLUMNS = 70,
    CODE_ROWS = 71,
    CODE_DEGREE = 71,
    CODE_NORMAL_Z = 230,
};

enum {
    FLAG_CLOSED = 1,
    FLAG_SPLINE_FRAME = 16, /* a vertex that steers a curve and is not on it */
    FLAG_MESH = 16 | 64,
    MOST_NESTING = 64,
};

typedef struct {
    const SvReading *reading;
    const SvDxfFile *file;
    SvPath *path;
    double scale; /* from the drawing's units to millimetres */
    int depth;    /* of blocks */
    GError **error;
} Drafter;

static bool draw_entities(Drafter *drafter, SvDxfRecords records);

static bool fail(const Drafter *drafter, const SvDxfRecord *record, SvError code, const char *cause)
{
    return sv_file_error(drafter->error, code, drafter->reading->path, record->line, "%s", cause);
}

static const SvDxfRecord *last_record(const Drafter *drafter)
{
    return &g_array_index(drafter->file->records, SvDxfRecord, drafter->file->records->len - 1);
}

/* OpenSCAD divides the curves in a block before it scales them. */
static double sides_for(const Drafter *drafter, double radius)
{
    const SvDrawingOptions *options = drafter->reading->options;
    return sv_fineness_sides(options->fineness,
                             radius * (drafter->depth == 0 || options->as_drawn ? drafter->scale : 1));
}

static void add_arc(Drafter *drafter, const SvArc *arc)
{
    const double sides = sides_for(drafter, sv_vec2_length(arc->axes[0]));
    sv_path_add_arc(drafter->path, arc, ceil(sides * fabs(arc->sweep) / 360 - 1e-9));
}

static double counter_clockwise(double start, double end)
{
    return end >= start ? end - start : end - start + 360 * ceil((start - end) / 360);
}

static bool draw_line(Drafter *drafter, const SvDxfRecord *record)
{
    sv_path_move_to(drafter->path, sv_dxf_point(record, SV_DXF_POINT));
    sv_path_line_to(drafter->path, sv_dxf_point(record, SV_DXF_SECOND_POINT));
    return true;
}

/* A circle is an arc with no angles. */
static bool draw_arc(Drafter *drafter, const SvDxfRecord *record)
{
    const double radius = sv_dxf_number(record, CODE_RADIUS, 0),
                 start = sv_dxf_number(record, SV_DXF_ANGLE, 0);
    const SvArc arc = {sv_dxf_point(record, SV_DXF_POINT),
                       {{radius, 0}, {0, radius}},
                       start,
                       counter_clockwise(start, sv_dxf_number(record, CODE_END_ANGLE, 360))};
    sv_path_move_to(drafter->path, sv_arc_point(&arc, start));
    add_arc(drafter, &arc);
    return true;
}

/* Whether the entity is drawn as seen from below, which mirrors it. */
static bool is_turned_over(const Drafter *drafter, const SvDxfRecord *record)
{
    if (sv_dxf_number(record, CODE_NORMAL_Z, 1) >= 0)
        return false;
    if (!drafter->reading->options->as_drawn)
        sv_reading_warn(drafter->reading, _("entities that face down are not mirrored, as in OpenSCAD"));
    return drafter->reading->options->as_drawn;
}

static bool draw_ellipse(Drafter *drafter, const SvDxfRecord *record)
{
    const SvVec2 major = sv_dxf_point(record, SV_DXF_SECOND_POINT);
    const double ratio =
        sv_dxf_number(record, CODE_AXIS_RATIO, 1) * (is_turned_over(drafter, record) ? -1 : 1);
    const double start = sv_dxf_number(record, CODE_START_PARAMETER, 0) * 180 / G_PI;
    const double end = sv_dxf_number(record, CODE_END_PARAMETER, 2 * G_PI) * 180 / G_PI;
    const SvArc arc = {sv_dxf_point(record, SV_DXF_POINT),
                       {major, {-major.y * ratio, major.x * ratio}},
                       start,
                       counter_clockwise(start, end)};
    sv_path_move_to(drafter->path, sv_arc_point(&arc, start));
    add_arc(drafter, &arc);
    return true;
}

/* Polylines */

typedef struct {
    SvVec2 point;
    double bulge; /* the tangent of a quarter of the angle that the arc to the next vertex spans */
} Vertex;

static void add_bulge(Drafter *drafter, Vertex from, SvVec2 to)
{
    if (fabs(from.bulge) < 1e-9) {
        sv_path_line_to(drafter->path, to);
        return;
    }
    const SvVec2 chord = sv_vec2_sub(to, from.point);
    const SvVec2 aside = sv_vec2_scale((SvVec2){-chord.y, chord.x}, (1 / from.bulge - from.bulge) / 4);
    const SvVec2 centre = sv_vec2_add(sv_vec2_mix(from.point, to, 0.5), aside),
                 arm = sv_vec2_sub(from.point, centre);
    add_arc(drafter, &(SvArc){centre, {arm, {-arm.y, arm.x}}, 0, 4 * atan(from.bulge) * 180 / G_PI});
}

static void add_vertices(Drafter *drafter, const SvDxfRecord *record, const GArray *vertices)
{
    const guint count = vertices->len, is_closed = (sv_dxf_integer(record, SV_DXF_FLAGS) & FLAG_CLOSED) != 0;
    if (count < 2)
        return;
    sv_path_move_to(drafter->path, g_array_index(vertices, Vertex, 0).point);
    for (guint i = 1; i < count + is_closed; i++)
        add_bulge(drafter, g_array_index(vertices, Vertex, i - 1),
                  g_array_index(vertices, Vertex, i % count).point);
}

static bool draw_light_polyline(Drafter *drafter, const SvDxfRecord *record)
{
    g_autoptr(GArray) vertices = g_array_new(false, false, sizeof(Vertex));
    for (const SvDxfGroup *group = record->groups; group < record->groups + record->count; group++) {
        if (group->code == SV_DXF_POINT)
            g_array_append_vals(vertices, &(Vertex){.point.x = group->number}, 1);
        Vertex *last = vertices->len > 0 ? &g_array_index(vertices, Vertex, vertices->len - 1) : NULL;
        if (last && group->code == SV_DXF_POINT + 10)
            last->point.y = group->number;
        if (last && group->code == CODE_BULGE && drafter->reading->options->as_drawn)
            last->bulge = group->number;
        else if (group->code == CODE_BULGE && group->number != 0)
            sv_reading_warn(
                drafter->reading,
                _("the arcs in an LWPOLYLINE become straight, as in OpenSCAD; explode it to keep them"));
    }
    add_vertices(drafter, record, vertices);
    return true;
}

static bool draw_polyline(Drafter *drafter, const SvDxfRecord *record)
{
    if (sv_dxf_integer(record, SV_DXF_FLAGS) & FLAG_MESH) {
        sv_reading_warn(drafter->reading, _("meshes are left out"));
        return true;
    }
    g_autoptr(GArray) vertices = g_array_new(false, false, sizeof(Vertex));
    for (const SvDxfRecord *next = record + 1; next <= last_record(drafter) && sv_dxf_is(next, "VERTEX");
         next++) {
        const Vertex vertex = {sv_dxf_point(next, SV_DXF_POINT), sv_dxf_number(next, CODE_BULGE, 0)};
        if (!(sv_dxf_integer(next, SV_DXF_FLAGS) & FLAG_SPLINE_FRAME))
            g_array_append_val(vertices, vertex);
    }
    add_vertices(drafter, record, vertices);
    return true;
}

/* Splines */

static GArray *new_numbers(const SvDxfRecord *record, int code)
{
    GArray *numbers = g_array_new(false, false, sizeof(double));
    for (size_t i = 0; i < record->count; i++)
        if (record->groups[i].code == code)
            g_array_append_val(numbers, record->groups[i].number);
    return numbers;
}

static GArray *new_points(const SvDxfRecord *record, int code)
{
    g_autoptr(GArray) xs = new_numbers(record, code);
    g_autoptr(GArray) ys = new_numbers(record, code + 10);
    GArray *points = g_array_new(false, false, sizeof(SvVec2));
    for (guint i = 0; i < MIN(xs->len, ys->len); i++)
        g_array_append_vals(points, &(SvVec2){g_array_index(xs, double, i), g_array_index(ys, double, i)}, 1);
    return points;
}

/* A span gets the segments of a third of a circle whose radius is the spline's longest leg. */
static double segments_for(const Drafter *drafter, const GArray *points)
{
    double longest = 0;
    for (guint i = 1; i < points->len; i++)
        longest = fmax(longest, sv_vec2_distance(g_array_index(points, SvVec2, i - 1),
                                                 g_array_index(points, SvVec2, i)));
    return fmax(4, ceil(sides_for(drafter, longest) / 3));
}

static bool draw_spline(Drafter *drafter, const SvDxfRecord *record)
{
    g_autoptr(GArray) controls = new_points(record, SV_DXF_POINT);
    if (controls->len == 0) {
        g_autoptr(GArray) fitted = new_points(record, SV_DXF_SECOND_POINT);
        const SvVec2 tangents[] = {sv_dxf_point(record, CODE_START_TANGENT),
                                   sv_dxf_point(record, CODE_END_TANGENT)};
        sv_path_add_spline_through(drafter->path, (const SvVec2 *)fitted->data, fitted->len, tangents,
                                   sv_dxf_integer(record, SV_DXF_FLAGS) & FLAG_CLOSED,
                                   segments_for(drafter, fitted));
        return true;
    }
    g_autoptr(GArray) knots = new_numbers(record, CODE_KNOT);
    g_autoptr(GArray) weights = new_numbers(record, CODE_WEIGHT);
    const SvSplineCurve spline = {
        sv_dxf_integer(record, CODE_DEGREE), controls->len, (const SvVec2 *)controls->data,
        weights->len > 0 ? (const double *)weights->data : NULL, (const double *)knots->data};
    return (knots->len == controls->len + spline.degree + 1 &&
            (weights->len == 0 || weights->len == controls->len) &&
            sv_path_add_spline(drafter->path, &spline, segments_for(drafter, controls))) ||
           fail(drafter, record, SV_ERROR_INVALID,
                _("the degree, knots and weights of a spline do not fit its points"));
}

/* Blocks */

static bool draw_block(Drafter *drafter, const SvDxfRecord *block, const SvAffine *placement)
{
    SvDxfRecords records = {block + 1, block + 1};
    while (records.end <= last_record(drafter) && !sv_dxf_is(records.end, "ENDBLK"))
        records.end++;
    Drafter inner = *drafter;
    inner.depth++;
    inner.scale *=
        fmax(sv_vec3_length(sv_affine_column(placement, 0)), sv_vec3_length(sv_affine_column(placement, 1)));
    const size_t first = drafter->path->points->len;
    if (!draw_entities(&inner, records))
        return false;
    SvVec2 *points = (SvVec2 *)drafter->path->points->data;
    for (size_t i = first; i < drafter->path->points->len && !drafter->reading->options->as_drawn; i++)
        points[i] = sv_dxf_round(points[i]);
    sv_path_transform(drafter->path, first, placement);
    return true;
}

static bool draw_insert(Drafter *drafter, const SvDxfRecord *record)
{
    const SvDxfRecord *block = g_hash_table_lookup(drafter->file->blocks, sv_dxf_text(record, SV_DXF_NAME));
    if (!block) {
        sv_reading_warn(drafter->reading, _("there is no block “%.80s” to insert"),
                        sv_dxf_text(record, SV_DXF_NAME));
        return true;
    }
    if (drafter->depth == MOST_NESTING)
        return fail(drafter, record, SV_ERROR_LIMIT, _("blocks insert themselves, or nest over 64 deep"));
    SvVec2 base = sv_dxf_point(block, SV_DXF_POINT);
    gint64 columns = MAX(1, sv_dxf_integer(record, CODE_COLUMNS)),
           rows = MAX(1, sv_dxf_integer(record, CODE_ROWS));
    if (!drafter->reading->options->as_drawn && (base.x != 0 || base.y != 0 || columns * rows > 1)) {
        sv_reading_warn(drafter->reading,
                        _("blocks are inserted once, and without their base points, as in OpenSCAD"));
        base = (SvVec2){0, 0};
        columns = rows = 1;
    }
    const SvVec2 place = sv_dxf_point(record, SV_DXF_POINT);
    const SvVec2 scale = {sv_dxf_number(record, CODE_X_SCALE, 1), sv_dxf_number(record, CODE_Y_SCALE, 1)};
    const SvVec2 spacing = {sv_dxf_number(record, CODE_COLUMN_SPACING, 0),
                            sv_dxf_number(record, CODE_ROW_SPACING, 0)};
    SvAffine outer = sv_affine_rotation(sv_vec3(0, 0, sv_dxf_number(record, SV_DXF_ANGLE, 0)));
    outer.m[0][3] = place.x;
    outer.m[1][3] = place.y;
    for (gint64 row = 0; row < rows; row++)
        for (gint64 column = 0; column < columns; column++) {
            const SvAffine inner = {{{scale.x, 0, 0, (double)column * spacing.x - scale.x * base.x},
                                     {0, scale.y, 0, (double)row * spacing.y - scale.y * base.y},
                                     {0, 0, 1, 0}}};
            const SvAffine placement = sv_affine_multiply(&outer, &inner);
            if (!draw_block(drafter, block, &placement))
                return false;
        }
    return true;
}

/* Entities */

static const struct {
    const char *type;
    bool (*draw)(Drafter *drafter, const SvDxfRecord *record); /* NULL for what is no part of an outline */
    bool has_own_plane;                                        /* in which its coordinates are given */
} kinds[] = {
    {"LINE", draw_line, false},
    {"ARC", draw_arc, true},
    {"CIRCLE", draw_arc, true},
    {"ELLIPSE", draw_ellipse, false},
    {"LWPOLYLINE", draw_light_polyline, true},
    {"POLYLINE", draw_polyline, true},
    {"SPLINE", draw_spline, false},
    {"INSERT", draw_insert, true},
    {"VERTEX", NULL, false},
    {"SEQEND", NULL, false},
    {"DIMENSION", NULL, false},
    {"POINT", NULL, false},
    {"VIEWPORT", NULL, false},
};

static bool draw_entity(Drafter *drafter, const SvDxfRecord *record)
{
    size_t kind = 0;
    while (kind < G_N_ELEMENTS(kinds) && !sv_dxf_is(record, kinds[kind].type))
        kind++;
    if (kind == G_N_ELEMENTS(kinds))
        sv_reading_warn(drafter->reading, _("%.40s entities are left out"), record->groups[0].text);
    if (kind == G_N_ELEMENTS(kinds) || !kinds[kind].draw)
        return true;
    const size_t first = drafter->path->points->len;
    if (!kinds[kind].draw(drafter, record))
        return false;
    if (kinds[kind].has_own_plane && is_turned_over(drafter, record)) {
        const SvAffine mirror = sv_affine_scaling(sv_vec3(-1, 1, 1));
        sv_path_transform(drafter->path, first, &mirror);
    }
    return true;
}

/* Work counts as points do, so that blocks which multiply each other meet the limit even when they draw
 * nothing. */
static bool afford(Drafter *drafter, size_t groups)
{
    const SvReading *reading = drafter->reading;
    if (!sv_path_reserve(drafter->path, 1 + floor((double)groups / 32)) &&
        !sv_path_check(drafter->path, drafter->error))
        return sv_reading_blame(reading, 0, drafter->error);
    return sv_reading_goes_on(reading, drafter->error);
}

static bool draw_entities(Drafter *drafter, SvDxfRecords records)
{
    const SvDrawingOptions *options = drafter->reading->options;
    for (const SvDxfRecord *record = records.first; record != records.end; record++) {
        const bool is_hidden = options->as_drawn && (sv_dxf_integer(record, CODE_INVISIBLE) != 0 ||
                                                     sv_dxf_integer(record, CODE_PAPER_SPACE) != 0);
        const bool is_wanted = !is_hidden && (drafter->depth > 0 || sv_dxf_is_chosen(record, options));
        if (!afford(drafter, record->count) || (is_wanted && !draw_entity(drafter, record)))
            return false;
    }
    return afford(drafter, 0);
}

static double millimetres_per_unit(int units)
{
    /* By the value of $INSUNITS: none, inch, foot, mile, mm, cm, m, km, microinch, mil, yard, angstrom, nm,
     * micron, dm. */
    static const double sizes[] = {1,       25.4,   304.8, 1609344, 1,    10,   1000, 1e6,
                                   25.4e-6, 0.0254, 914.4, 1e-7,    1e-6, 1e-3, 100};
    return units >= 0 && units < (int)G_N_ELEMENTS(sizes) ? sizes[units] : 1;
}

SvPath *sv_dxf_draw(const SvReading *reading, const SvDxfFile *file, GError **error)
{
    const SvDrawingOptions *options = reading->options;
    const double scale = options->scale * (options->as_drawn ? millimetres_per_unit(file->units) : 1);
    g_autoptr(SvPath) path = sv_path_new();
    if (!draw_entities(&(Drafter){reading, file, path, fabs(scale), 0, error}, file->entities))
        return NULL;
    const SvAffine placement = {
        {{scale, 0, 0, -scale * options->origin.x}, {0, scale, 0, -scale * options->origin.y}, {0, 0, 1, 0}}};
    sv_path_transform(path, 0, &placement);
    if (sv_path_check(path, error))
        return g_steal_pointer(&path);
    sv_reading_blame(reading, 0, error);
    return NULL;
}
