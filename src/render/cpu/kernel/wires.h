/* How far the pixels of a face are from the edges of its triangles, for the wireframe. */
#pragma once

#include "render/cpu/kernel/facets.h"
#include "render/cpu/kernel/seek.h"

/* The triangles of a convex leaf's face that reach into the tile. */
struct Wires {
    size_t count;
    Outline outlines[];
};

static Outline outline_triangle(const Tile *tile, const SvTileLeaf *placed, uint32_t triangle)
{
    SvVec3 corners[3];
    place_corners(placed, triangle, corners);
    return outline_corners(tile, corners);
}

static bool meets_window(const Outline *outline, const Window *window)
{
    bool meets = true;
    for (const vec3s *edge = outline->edges; edge < outline->edges + 3; edge++)
        meets &= edge->x * window->middle_u + edge->y * window->middle_v + edge->z +
                     (fabsf(edge->x) + fabsf(edge->y)) * window->half_side >
                 -1;
    return meets;
}

static const Wires *new_wires(const Tile *tile, const SvTileLeaf *placed, int32_t index)
{
    const SvPolytope *polytope = placed->leaf->surface->polytope;
    const SvPolytopeFace *face = &polytope->faces[placed->hull->sources[index]];
    Wires *wires =
        sv_arena_take(&tile->scratch->tile_arena, sizeof(Wires) + face->triangle_count * sizeof(Outline));
    wires->count = 0;
    for (uint32_t i = 0; i < face->triangle_count; i++) {
        wires->outlines[wires->count] =
            outline_triangle(tile, placed, polytope->triangles[face->first_listed + i]);
        wires->count += meets_window(&wires->outlines[wires->count], &tile->window);
    }
    return wires;
}

/* The distance to the nearest edge, which is negative outside the triangle. */
INLINE Floats depth_within(const Outline *outline, Floats u, Floats v)
{
    Floats distance = splat(INFINITY);
#pragma GCC unroll 3
    for (const vec3s *edge = outline->edges; edge < outline->edges + 3; edge++)
        distance = minimum(distance, edge->x * u + (edge->y * v + edge->z));
    return distance;
}

/* In pixels. It is infinite on a cap. */
INLINE Floats wire_distances(const Block *block, VectorSet vector, const Place *place)
{
    const Tile *tile = block->tile;
    const Floats u = block->u[vector % 4], v = block->v[vector / 4];
    Floats distances = splat(INFINITY);
    Mask left = alive(place) & less_int(place->leaf, splat_int((int32_t)tile->cpu->section_leaf)) &
                less_int(splat_int(-1), place->face);
    while (any(left)) {
        const int32_t leaf = place->leaf[first_lane(left)], face = place->face[first_lane(left)];
        const Mask rays =
            left & equal_int(place->leaf, splat_int(leaf)) & equal_int(place->face, splat_int(face));
        left &= ~rays;

        const SvTileLeaf *placed = tile->scratch->leaves[leaf];
        Floats distance = splat(-INFINITY);
        if (placed->hull) {
            Facet *facet = find_facet(tile, leaf, face, NULL);
            if (!facet->wires)
                facet->wires = new_wires(tile, placed, face);
            for (size_t i = 0; i < facet->wires->count; i++)
                distance = maximum(distance, depth_within(&facet->wires->outlines[i], u, v));
        } else {
            const Outline outline = outline_triangle(tile, placed, (uint32_t)face / 2);
            distance = depth_within(&outline, u, v);
        }
        distances = choose(rays, absolute(distance), distances);
    }
    return distances;
}
