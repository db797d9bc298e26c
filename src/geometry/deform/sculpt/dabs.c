/* All of this is part of the document format. */
#include "geometry/deform/sculpt/dabs.h"

#include "geometry/deform/flip.h"
#include "geometry/deform/refine.h"

/* In radii. */
#define SPACING 0.125
#define LONGEST_EDGE 0.22 /* with no core; a core makes the slope narrower */
#define FINE_REACH 0.25
#define REFINED_REACH 1.05
#define PATCH_REACH 1.1

/* An edge is split within this share of its length beyond the brush too, so that triangles grow gradually. */
#define GRADING 0.5

/* A stroke that would need more has them further apart. */
enum {
    MOST_DABS = 8000
};

static SvStrokePoint *point_of(const SvDabRow *row, size_t index)
{
    return &g_array_index(row->points, SvStrokePoint, index);
}

static double pressure_at(const GArray *pressures, size_t index)
{
    return pressures ? g_array_index(pressures, double, index) : 1;
}

static void place_dabs(SvDabRow *row, const GArray *pressures)
{
    double start = 0;
    for (size_t i = 0; i < row->points->len; i++) {
        const size_t next = MIN(i + 1, row->points->len - 1);
        const SvVec3 from = point_of(row, i)->position, to = point_of(row, next)->position;
        const double length = sv_vec3_distance(from, to);
        point_of(row, i)->first_dab = row->dabs->len;
        while (row->dabs->len * row->spacing <= start + length) {
            const double share = length > 0 ? (row->dabs->len * row->spacing - start) / length : 0;
            const double first = pressure_at(pressures, i), last = pressure_at(pressures, next);
            const SvDab dab = {sv_vec3_mix(from, to, share), first + share * (last - first), 1};
            g_array_append_val(row->dabs, dab);
        }
        start += length;
    }
}

static SvDabRow new_row(const SvBrush *brush, SvDeformedMesh *deformed, int side, const GArray *rests,
                        const GArray *pressures)
{
    SvDabRow row = {g_array_new(FALSE, FALSE, sizeof(SvStrokePoint)),
                    g_array_new(FALSE, FALSE, sizeof(SvDab)), 0};
    double length = 0;
    for (size_t i = 0; i < rests->len; i++) {
        const SvVec3 rest = sv_brush_side(brush, deformed, side, g_array_index(rests, SvVec3, i));
        const SvMeshPoint spot = sv_deformed_mesh_locate(deformed, rest);
        const SvStrokePoint point = {rest, sv_deformed_mesh_position(deformed, spot), spot.triangle, 0};
        length += i > 0 ? sv_vec3_distance(point_of(&row, i - 1)->position, point.position) : 0;
        g_array_append_val(row.points, point);
    }
    row.spacing = fmax(SPACING * brush->radius, length / MOST_DABS);
    place_dabs(&row, pressures);
    return row;
}

/* So a mirrored stroke down the middle is no deeper than a single one. */
static void share_work(const SvDabs *dabs, const SvBrush *brush)
{
    for (size_t i = 0; i < MIN(dabs->rows[0].dabs->len, dabs->rows[1].dabs->len); i++) {
        SvDab *dab = &g_array_index(dabs->rows[0].dabs, SvDab, i);
        SvDab *twin = &g_array_index(dabs->rows[1].dabs, SvDab, i);
        dab->share = twin->share =
            1 / (1 + sv_brush_falloff(brush, sv_vec3_distance(dab->centre, twin->centre)));
    }
}

SvDabs sv_dabs_new(const SvBrush *brush, SvDeformedMesh *deformed, const GArray *rests,
                   const GArray *pressures)
{
    SvDabs dabs = {.row_count = brush->symmetry == SV_SYMMETRY_NONE ? 1 : SV_BRUSH_SIDES};
    for (int side = 0; side < dabs.row_count; side++)
        dabs.rows[side] = new_row(brush, deformed, side, rests, pressures);
    if (dabs.row_count == SV_BRUSH_SIDES)
        share_work(&dabs, brush);
    return dabs;
}

void sv_dabs_clear(SvDabs *dabs)
{
    for (int side = 0; side < dabs->row_count; side++) {
        g_array_unref(dabs->rows[side].points);
        g_array_unref(dabs->rows[side].dabs);
    }
}

/* The point of a triangle, or of an edge that is given with its last end twice, that is nearest to `point`.
 */
static SvVec3 nearest_point(const SvVec3 corners[3], SvVec3 point)
{
    if (sv_vec3_equal(corners[1], corners[2]))
        return sv_vec3_mix(corners[0], corners[1], sv_segment_nearest(corners[0], corners[1], point));
    return sv_triangle_blend(corners, sv_triangle_nearest(corners, point));
}

/* Each dab is at most the spacing nearer than the one before, so from a far one the search leaps ahead. That
 * keeps a long stroke from costing the square of its length. */
static bool any_dab_is_near(const SvDabs *dabs, const SvVec3 corners[3], double size, double reach)
{
    for (const SvDabRow *row = dabs->rows; row < dabs->rows + dabs->row_count; row++)
        for (size_t i = 0; i < row->dabs->len; i++) {
            const SvDab *dab = &g_array_index(row->dabs, SvDab, i);
            const double to_corner = sv_vec3_distance(corners[0], dab->centre);
            if (to_corner - size >= reach)
                i += (size_t)MIN(MOST_DABS, (to_corner - size - reach) / row->spacing);
            else if (dab->pressure > 0 &&
                     (to_corner < reach ||
                      sv_vec3_distance(nearest_point(corners, dab->centre), dab->centre) < reach))
                return true;
        }
    return false;
}

typedef struct {
    const SvDabs *dabs;
    double radius;
    double longest_edge, finest_edge;
} Cutting;

static bool triangle_is_near(const SvVec3 corners[3], gconstpointer context)
{
    const Cutting *job = context;
    double longest = 0;
    for (int i = 0; i < 3; i++)
        longest = fmax(longest, sv_vec3_distance(corners[i], corners[(i + 1) % 3]));
    return any_dab_is_near(job->dabs, corners, longest, PATCH_REACH * job->radius + GRADING * longest);
}

static bool edge_is_coarse(const SvPatchVertex *a, const SvPatchVertex *b, gconstpointer context)
{
    const Cutting *job = context;
    const double length = sv_vec3_distance(a->before, b->before);
    if (length <= MIN(job->finest_edge, job->longest_edge))
        return false;
    const double reach = length > job->longest_edge ? REFINED_REACH : FINE_REACH;
    return any_dab_is_near(job->dabs, (SvVec3[]){a->before, b->before, b->before}, length,
                           reach * job->radius + GRADING * length);
}

SvPatch *sv_dabs_cut(const SvDabs *dabs, const SvBrush *brush, SvDeformedMesh *deformed, double finest_edge)
{
    const Cutting job = {dabs, brush->radius, LONGEST_EDGE * (1 - brush->core / 2) * brush->radius,
                         finest_edge * brush->radius};
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (const SvDabRow *row = dabs->rows; row < dabs->rows + dabs->row_count; row++)
        for (size_t i = 0; i < row->points->len; i++)
            g_array_append_val(seeds, point_of(row, i)->triangle);
    g_autoptr(GArray) triangles = sv_brush_flood(deformed, seeds, triangle_is_near, &job);
    SvPatch *patch = sv_patch_cut(deformed, triangles);
    if (!brush->refine)
        return patch;

    sv_patch_bisect(patch, edge_is_coarse, &job);
    sv_patch_flip(patch);
    return patch;
}
