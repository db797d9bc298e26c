#include "geometry/deform/deformation.h"

#include "base/parallel.h"
#include "geometry/deform/refine.h"

/* How far apart the rings of a pulled tube are: in radii of the brush, and in the turning of its profile. */
#define RING_SPACE 0.2
#define RING_RADIANS 0.2

enum {
    MOST_RINGS = 200
};

static SvVec3 field_displacement(const SvDeformation *deformation, const SvPatchVertex *vertex, double share)
{
    if (deformation->field == SV_FIELD_WARP)
        return sv_warp_displacement(&deformation->warp, vertex->before, share);
    double weights[SV_BRUSH_SIDES];
    if (deformation->field == SV_FIELD_NONE || sv_brush_weights(&deformation->brush, vertex, weights) == 0)
        return sv_vec3(0, 0, 0);
    return sv_vec3_add(sv_pull_displacement(&deformation->pulls[0], vertex->before, share * weights[0]),
                       sv_pull_displacement(&deformation->pulls[1], vertex->before, share * weights[1]));
}

static SvVec3 position_at(const SvDeformation *deformation, const SvPatchVertex *vertex, double fraction)
{
    const double share = fraction * vertex->freedom * (1 - vertex->mask);
    return sv_vec3_add(vertex->before, sv_vec3_add_scaled(field_displacement(deformation, vertex, share),
                                                          vertex->drift, share));
}

/* The contours of a pull, which move as rings. They are spaced by the length of the pulled profile and by how
 * far it turns, so they crowd at the foot and at the tip. */
typedef struct {
    const SvBrush *brush;
    double path_length, by_length;
    double steepest; /* the angle of the profile where it stops turning one way */
} Rings;

static double ring_at(const Rings *rings, double weight)
{
    if (weight == 0)
        return 0;
    const double angle = atan(rings->path_length * sv_brush_slope(rings->brush, weight));
    const double turned = weight < SV_STEEPEST_WEIGHT ? angle : 2 * rings->steepest - angle;
    return rings->by_length * weight + turned / RING_RADIANS;
}

static double ring_of(const SvPatchVertex *vertex, gconstpointer context)
{
    const Rings *rings = context;
    double weights[SV_BRUSH_SIDES];
    return ring_at(rings, sv_brush_weights(rings->brush, vertex, weights));
}

void sv_deformation_cut_rings(SvDeformation *deformation)
{
    const SvBrush *brush = &deformation->brush;
    Rings rings = {.brush = brush};
    for (int side = 0; side < SV_BRUSH_SIDES; side++)
        rings.path_length =
            fmax(rings.path_length, sv_pull_path_length(&deformation->pulls[side], brush->radius / 2));
    rings.by_length = fmin(MOST_RINGS, rings.path_length / (RING_SPACE * brush->radius));
    rings.steepest = atan(rings.path_length * sv_brush_slope(brush, SV_STEEPEST_WEIGHT));
    sv_patch_slice(deformation->patch, (int)ring_at(&rings, 1), ring_of, &rings);
}

SvDeformation sv_deformation_magnet(const SvPatch *patch, const SvBrush *brush, SvDeformedMesh *deformed,
                                    SvVec3 anchor, SvVec3 offset, const SvVec3 *arc_normal)
{
    SvDeformation deformation = sv_deformation_brush(patch, brush);
    deformation.field = SV_FIELD_MAGNET;
    for (int side = 0; side < SV_BRUSH_SIDES; side++) {
        const SvSymmetry mirror = side == 0 ? SV_SYMMETRY_NONE : brush->symmetry;
        const SvVec3 way = sv_symmetry_direction(mirror, offset);
        deformation.pulls[side] = sv_pull_straight(way);
        if (!arc_normal)
            continue;
        const SvMeshPoint spot =
            sv_deformed_mesh_locate(deformed, sv_brush_side(brush, deformed, side, anchor));
        const SvVec3 normal = sv_vec3_length(*arc_normal) > 0
                                  ? sv_vec3_unit(sv_symmetry_direction(mirror, *arc_normal))
                                  : sv_deformed_mesh_normal(deformed, spot);
        deformation.pulls[side] = sv_pull_curved(sv_deformed_mesh_position(deformed, spot), normal, way);
    }

    return deformation;
}

SvDeformation sv_deformation_brush(const SvPatch *patch, const SvBrush *brush)
{
    return (SvDeformation){.patch = sv_patch_copy(patch), .brush = *brush};
}

SvDeformation sv_deformation_warp(const SvPatch *patch, const SvWarp *warp)
{
    return (SvDeformation){.patch = sv_patch_copy(patch), .field = SV_FIELD_WARP, .warp = *warp};
}

SvDeformation sv_deformation_drift(const SvDeformedMesh *deformed, const SvVec3 *offsets)
{
    g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; offsets && i < deformed->mesh->triangle_count; i++) {
        bool moves = false;
        for (int k = 0; k < 3; k++)
            moves |= !sv_vec3_equal(offsets[deformed->mesh->triangles[i].corner[k]], sv_vec3(0, 0, 0));
        if (moves)
            g_array_append_val(triangles, i);
    }
    SvPatch *patch = sv_patch_cut(deformed, triangles);
    for (size_t i = 0; offsets && i < patch->vertices->len; i++)
        sv_patch_vertex(patch, i)->drift = offsets[sv_patch_vertex(patch, i)->id];
    return (SvDeformation){.patch = patch};
}

void sv_deformation_clear(SvDeformation *deformation)
{
    g_clear_pointer(&deformation->patch, sv_patch_free);
}

typedef struct {
    const SvDeformation *deformation;
    double fraction;
    SvVec3 *positions;
} Placing;

static void place_vertices(size_t first, size_t end, gpointer data)
{
    const Placing *job = data;
    for (size_t i = first; i < end; i++)
        job->positions[i] =
            position_at(job->deformation, sv_patch_vertex(job->deformation->patch, i), job->fraction);
}

void sv_deformation_place(const SvDeformation *deformation, double fraction, SvVec3 *positions)
{
    sv_parallel_for(deformation->patch->vertices->len, SV_PATCH_GRAIN, place_vertices,
                    &(Placing){deformation, fraction, positions});
}

typedef struct {
    const SvDeformation *deformation;
    bool *moves;
} Motion;

/* A vertex may be back where it started at the end of a whole turn, but then it is not at the golden section
 * of the way. */
static void find_motion(size_t first, size_t end, gpointer data)
{
    const Motion *job = data;
    for (size_t i = first; i < end; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(job->deformation->patch, i);
        job->moves[i] = !sv_vec3_equal(position_at(job->deformation, vertex, 1), vertex->before) ||
                        !sv_vec3_equal(position_at(job->deformation, vertex, 0.618), vertex->before);
    }
}

void sv_deformation_prune(SvDeformation *deformation)
{
    if (deformation->paints_mask)
        return;
    SvPatch *patch = deformation->patch;
    g_autofree bool *moves = g_new(bool, patch->vertices->len);
    sv_parallel_for(patch->vertices->len, SV_PATCH_GRAIN, find_motion, &(Motion){deformation, moves});
    sv_patch_prune(patch, moves);
}
