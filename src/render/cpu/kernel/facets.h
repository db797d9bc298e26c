/* The normals of the face that a ray has stopped at. */
#pragma once

#include "render/cpu/kernel/tile.h"

/* Sets the flat normal of the plane normal . p = offset, and returns what turned it towards the eye: 1 or -1.
 */
INLINE double face_the_eye(const Tile *tile, SvVec3 normal, double offset, Facet *facet)
{
    const double sign = normal.z + tile->convergence * offset > 0 ? -1 : 1;
    facet->flat = true;
    facet->lit_colour = NULL;
    facet->wires = NULL;
    facet->hint = 0;
    facet->packed = sv_normal_pack(sv_vec3_scale(normal, sign));
    facet->normal = sv_vec3_to_floats(sv_vec3_scale(normal, sign));
    return sign;
}

/* The part of the hints that is the same all over a face. */
static void describe_hints(bool is_piece, Facet *facet)
{
    facet->hint = is_piece ? SV_HINT_PIECE : 0;
    facet->outlined = false;
    float squares = 0;
    for (int axis = 0; axis < 3; axis++)
        if (facet->flat)
            facet->hint |= ((uint32_t)(facet->normal.raw[axis] * SV_HINT_UNIT + 256.5f) & 255) << 8 * axis;
        else
            squares += glms_vec3_norm2(glms_vec3(facet->shading[axis]));
    facet->curvature = sqrtf(squares);
}

static void describe_hull_face(const Tile *tile, const SvTileLeaf *placed, int index)
{
    const Hull *hull = placed->hull;
    Facet *facet = hull->facets[index] = sv_arena_new(&tile->scratch->tile_arena, Facet, 1);
    const double sign =
        face_the_eye(tile, sv_vec3(hull->planes.x[index], hull->planes.y[index], hull->planes.t[index]),
                     hull->planes.offset[index], facet);
    const SvPolytopeFace *face =
        placed->leaf ? &placed->leaf->surface->polytope->faces[hull->sources[index]] : NULL;
    if (!face || face->flat)
        return;

    /* A point goes back to the leaf's space, through the face's map, and its normal comes forward again. */
    facet->flat = false;
    const SvVec3 centre = sv_affine_column(&placed->to_camera, 3);
    for (int axis = 0; axis < 3; axis++) {
        const double *forward = placed->normals.m[axis];
        double row[4];
        for (int column = 0; column < 4; column++)
            row[column] =
                sign * (forward[0] * face->shading[0][column] + forward[1] * face->shading[1][column] +
                        forward[2] * face->shading[2][column]);
        const SvVec3 slope = sv_vec3_scale(
            sv_affine_direction(&placed->normals, sv_vec3(row[0], row[1], row[2])), 1 / placed->stretch);
        facet->shading[axis] =
            glms_vec4(sv_vec3_to_floats(slope), (float)(row[3] - sv_vec3_dot(slope, centre)));
    }
}

/* A triangle's corners in camera space. */
INLINE void place_corners(const SvTileLeaf *placed, uint32_t triangle, SvVec3 corners[3])
{
    const SvSurface *surface = placed->leaf->surface;
    const SvVec3 centre = sv_bounds_centre(surface->bounds);
    for (int k = 0; k < 3; k++)
        corners[k] =
            sv_affine_point(&placed->to_camera,
                            sv_vec3_sub(surface->vertices[surface->triangles[triangle].corner[k]], centre));
}

INLINE Outline outline_corners(const Tile *tile, const SvVec3 corners[3])
{
    SvVec3 p[3];
    for (int k = 0; k < 3; k++)
        p[k] = sv_vec3(corners[k].x, corners[k].y, 1 + tile->convergence * corners[k].z);

    const double side = copysign(1, sv_vec3_dot(p[0], sv_vec3_cross(p[1], p[2])));
    Outline outline;
    for (int k = 0; k < 3; k++) {
        const SvVec3 edge = sv_vec3_cross(p[k], p[(k + 1) % 3]);
        const double length = sqrt(edge.x * edge.x + edge.y * edge.y + DBL_MIN);
        outline.edges[k] =
            sv_vec3_to_floats(sv_vec3_scale(edge, side / (length * tile->cpu->pass->camera.pixel_size)));
    }
    return outline;
}

/* `p` are its corners. */
INLINE void shade_triangle(const Tile *tile, const SvTileLeaf *placed, uint32_t triangle, const SvVec3 p[3],
                           Facet *facet)
{
    const SvSurface *surface = placed->leaf->surface;
    const SvVec3 across = sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0]));
    const double area = sv_vec3_length(across);
    const SvVec3 normal = area > 0 ? sv_vec3_scale(across, 1 / area) : sv_vec3(0, 0, 1);
    /* In left-handed camera space the cross product points inward, unless the leaf is mirrored too. */
    const double sign =
        face_the_eye(tile, normal, sv_vec3_dot(normal, p[0]), facet) * (placed->leaf->mirrored ? 1 : -1);
    if (!(area > 0))
        return;

    facet->flat = false;
    vec4s rows[3] = {0};
    for (int k = 0; k < 3; k++) {
        const SvVec3 slope =
            sv_vec3_scale(sv_vec3_cross(normal, sv_vec3_sub(p[(k + 2) % 3], p[(k + 1) % 3])), sign / area);
        const vec4s weight = glms_vec4(sv_vec3_to_floats(slope), (float)-sv_vec3_dot(slope, p[(k + 1) % 3]));
        const SvVec3 shading =
            sv_affine_direction(&placed->normals, sv_normal_unpack(surface->normals[3 * triangle + k]));
        for (int axis = 0; axis < 3; axis++)
            rows[axis] = glms_vec4_muladds(weight, (float)shading.at[axis], rows[axis]);
    }
    memcpy(facet->shading, rows, sizeof rows);
}

static void describe_triangle(const Tile *tile, const SvTileLeaf *placed, uint32_t triangle, Facet *facet)
{
    SvVec3 corners[3];
    place_corners(placed, triangle, corners);
    shade_triangle(tile, placed, triangle, corners, facet);
    if (!tile->cpu->needs_hints)
        return;
    describe_hints(placed->is_piece, facet);
    facet->outlined = !placed->leaf->surface->polytope;
    if (facet->outlined)
        facet->outline = outline_corners(tile, corners);
}

/* The result is the tile's, or is made in `storage`. A face of -1 is the near plane. */
INLINE Facet *find_facet(const Tile *tile, int32_t leaf, int32_t face, Facet *storage)
{
    if (face < 0) {
        face_the_eye(tile, sv_vec3(0, 0, -1), 0, storage);
        describe_hints(false, storage);
        return storage;
    }
    const SvTileLeaf *placed = tile->scratch->leaves[leaf];
    if (!placed->hull) {
        describe_triangle(tile, placed, (uint32_t)face / 2, storage);
        return storage;
    }
    if (!placed->hull->facets[face]) {
        describe_hull_face(tile, placed, face);
        if (tile->cpu->needs_hints)
            describe_hints(placed->is_piece, placed->hull->facets[face]);
    }
    return placed->hull->facets[face];
}
