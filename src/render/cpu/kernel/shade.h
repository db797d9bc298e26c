/* Turns the places where a block's rays enter the solid into the frame's planes. */
#pragma once

#include "render/cpu/kernel/facets.h"
#include "render/cpu/kernel/material.h"
#include "render/cpu/kernel/seek.h"

/* The planes of one block, a vector at a time. */
typedef struct {
    Ints colour[VECTORS], depth[VECTORS], normals[VECTORS], leaves[VECTORS], hints[VECTORS];
} Samples;

/* What the rays of a vector see. */
typedef struct {
    Floats normal[3];
    Ints packed, leaf, hints; /* as in SvFrame */
} Sight;

typedef struct {
    Floats red, green, blue;
} Colours;

INLINE Floats depth_of(const Place *place)
{
    return choose(alive(place), (place->near + place->far) * 0.5f, splat(0));
}

/* The bits of SvFrame.depth. */
INLINE Ints frame_depth(const Tile *tile, const Place *place)
{
    const Floats depth = depth_of(place) + (float)tile->cpu->pass->camera.distance;
    return (Ints)choose(alive(place), maximum(depth, splat(FLT_MIN)), splat(0));
}

INLINE int32_t frame_leaf(const Tile *tile, int32_t leaf, int32_t face)
{
    const SvCpuPass *cpu = tile->cpu;
    if ((uint32_t)leaf != cpu->section_leaf)
        return leaf;
    return (int32_t)SV_LEAF_CAP +
           (face < 0 ? SV_MAX_SECTIONS : cpu->cuts[tile->scratch->leaves[leaf]->hull->sources[face]].index);
}

/* The SV_HINT_COVERS bits of the rays (u, v) on a triangle. */
INLINE Ints find_covers(const Outline *outline, Floats u, Floats v, float pixel_size)
{
    Floats right = splat(INFINITY), below = right, left = right, above = right;
#pragma GCC unroll 3
    for (const vec3s *edge = outline->edges; edge < outline->edges + 3; edge++) {
        const Floats distance = edge->x * u + (edge->y * v + edge->z);
        right = minimum(right, distance + edge->x * pixel_size);
        left = minimum(left, distance - edge->x * pixel_size);
        above = minimum(above, distance + edge->y * pixel_size);
        below = minimum(below, distance - edge->y * pixel_size);
    }
    const Floats margin = splat(SV_COVER_MARGIN);
    const Ints none = {0};
    return choose_int(less(margin, right), splat_int((int32_t)SV_HINT_COVERS_RIGHT), none) |
           choose_int(less(margin, below), splat_int((int32_t)SV_HINT_COVERS_BELOW), none) |
           choose_int(less(margin, left), splat_int((int32_t)SV_HINT_COVERS_LEFT), none) |
           choose_int(less(margin, above), splat_int((int32_t)SV_HINT_COVERS_ABOVE), none);
}

/* The low 27 bits of a hint. `turn` is how much the normal, which is not of unit length, changes over a
 * sample. */
INLINE Ints pack_shading(const Floats normal[3], Floats turn)
{
    const Floats scale =
        inverse_root(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2] + 1e-30f);
    const Floats turns =
        minimum(maximum(turn * scale * (2 / SV_LEAST_TURN), splat(1)), splat(1 << SV_HINT_MOST_TURN));
    Ints hints = (((Ints)turns >> 23) - 127) << SV_HINT_TURN_SHIFT; /* the float's exponent */
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        hints |= (to_ints(normal[axis] * scale * SV_HINT_UNIT + 256.5f) & 255) << 8 * axis;
    return hints;
}

/* Most vectors see one face or two, so each face is looked up once and spread over its rays. */
INLINE Sight look(const Block *block, VectorSet vector, const Place *place, Floats depth, bool with_hints)
{
    const Floats widening = 1 + block->tile->convergence * depth;
    const Floats x = block->u[vector % 4] * widening, y = block->v[vector / 4] * widening;
    const float pixel_size = (float)block->tile->cpu->pass->camera.pixel_size;
    Mask curved = {0};
    Floats curvature = {0};
    Sight sight = {.leaf = splat_int((int32_t)SV_LEAF_NONE)};
    for (Mask left = alive(place); any(left);) {
        const int32_t leaf = place->leaf[first_lane(left)], face = place->face[first_lane(left)];
        const Mask rays =
            left & equal_int(place->leaf, splat_int(leaf)) & equal_int(place->face, splat_int(face));
        left &= ~rays;

        Facet storage;
        const Facet *facet = find_facet(block->tile, leaf, face, &storage);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            const float *row = facet->shading[axis].raw;
            const Floats normal = facet->flat ? splat(facet->normal.raw[axis])
                                              : (row[0] * x + row[1] * y) + (row[2] * depth + row[3]);
            sight.normal[axis] = choose(rays, normal, sight.normal[axis]);
        }
        sight.packed = choose_int(rays, splat_int((int32_t)facet->packed), sight.packed);
        sight.leaf = choose_int(rays, splat_int(frame_leaf(block->tile, leaf, face)), sight.leaf);
        if (with_hints) {
            Ints hints = splat_int((int32_t)facet->hint);
            if (facet->outlined)
                hints |= find_covers(&facet->outline, block->u[vector % 4], block->v[vector / 4], pixel_size);
            sight.hints = choose_int(rays, hints, sight.hints);
            if (!facet->flat) {
                curved |= rays;
                curvature = choose(rays, splat(facet->curvature), curvature);
            }
        }
    }
    if (with_hints && any(curved))
        sight.hints |=
            choose_int(curved, pack_shading(sight.normal, curvature * widening * pixel_size), splat_int(0));
    return sight;
}

INLINE Colours splat_colour(const SvColour *colour)
{
    return (Colours){splat((float)colour->red), splat((float)colour->green), splat((float)colour->blue)};
}

/* Gives each ray of `rays` the colour of its leaf; with `cutters_only`, only where that is a cutter. */
INLINE void paint(const SvScene *scene, Ints leaves, Mask rays, bool cutters_only, Colours *colours)
{
    for (Mask left = rays & less_int(splat_int(-1), leaves); any(left);) {
        const SvLeaf *leaf = &scene->leaves[leaves[first_lane(left)]];
        const Mask same = left & equal_int(leaves, splat_int(leaves[first_lane(left)]));
        left &= ~same;
        if (cutters_only && !leaf->cutter)
            continue;
        const Colours own = splat_colour(&leaf->colour);
        *colours = (Colours){choose(same, own.red, colours->red), choose(same, own.green, colours->green),
                             choose(same, own.blue, colours->blue)};
    }
}

/* For each of `rays`, the colour (SvRgba) of the triangle that it has stopped at, where that shows its own.
 */
INLINE Ints find_paint(const SvCpuPass *cpu, const Place *place, Mask rays)
{
    Ints paint = {0};
    for (Mask left = rays; any(left);) {
        const int32_t leaf = place->leaf[first_lane(left)], face = place->face[first_lane(left)];
        const Mask same =
            left & equal_int(place->leaf, splat_int(leaf)) & equal_int(place->face, splat_int(face));
        left &= ~same;
        const SvLeaf *own = (uint32_t)leaf < cpu->section_leaf ? &cpu->pass->scene->leaves[leaf] : NULL;
        if (own && own->painted && face >= 0)
            paint = choose_int(same, splat_int((int32_t)own->surface->colours[face / 2]), paint);
    }
    return paint;
}

INLINE Floats paint_channel(Ints paint, int shift, Floats otherwise)
{
    return choose(nonzero(paint), to_floats(paint >> shift & 255) * (1.0f / 255), otherwise);
}

INLINE Words to_byte(Floats channel)
{
    return (Words)to_ints(minimum(maximum(channel * 255 + 0.5f, splat(0)), splat(255)));
}

/* As SvPixel. The channels are premultiplied already. */
INLINE Ints pack_pixels(Floats red, Floats green, Floats blue, Floats alpha)
{
    if (G_BYTE_ORDER == G_BIG_ENDIAN)
        return (Ints)(to_byte(red) << 24 | to_byte(green) << 16 | to_byte(blue) << 8 | to_byte(alpha));
    return (Ints)(to_byte(red) | to_byte(green) << 8 | to_byte(blue) << 16 | to_byte(alpha) << 24);
}

/* A channel of a lit surface is that of its colour times `brightness`, plus `gloss`. */
typedef struct {
    Floats brightness, gloss;
} Lighting;

INLINE Mask sees_cap(const Sight *sight)
{
    return less_int(sight->leaf, splat_int((int32_t)SV_LEAF_NONE));
}

INLINE Lighting find_lighting(const Block *block, VectorSet vector, const Sight *sight, bool inked)
{
    const Floats *n = sight->normal;
    const Floats scale = inverse_root(n[0] * n[0] + n[1] * n[1] + n[2] * n[2] + 1e-30f);
    const Floats x = n[0] * scale, y = n[1] * scale, t = n[2] * scale;
    Floats brightness = inked ? splat(1) : sv_light(x, y, t), gloss = inked ? splat(0) : sv_gloss(x, y, t);

    const Mask caps = sees_cap(sight);
    if (any(caps)) {
        const Floats column = to_floats(block->x + (int)(vector % 4 * 4) + (lane_numbers() & 3)) + 0.5f;
        const Floats row = to_floats(block->y + (int)(vector / 4 * ROWS) + (lane_numbers() >> 2)) + 0.5f;
        const Floats hatch = sv_hatch(column, row, to_floats(1 - 2 * (sight->leaf & 1)),
                                      splat((float)block->tile->cpu->pass->scale));
        brightness = choose(caps, inked ? sv_cap_ink(hatch) : sv_cap_light(brightness, hatch), brightness);
        gloss = choose(caps, splat(0), gloss);
    }
    return (Lighting){brightness, gloss};
}

INLINE Ints light(const Block *block, VectorSet vector, const Sight *sight, Colours colours, bool inked)
{
    const Lighting lit = find_lighting(block, vector, sight, inked);
    return pack_pixels(colours.red * lit.brightness + lit.gloss, colours.green * lit.brightness + lit.gloss,
                       colours.blue * lit.brightness + lit.gloss, splat(1));
}

/* Most vectors see only flat faces of one colour, and such a face is lit once for the tile. Returns false,
 * leaving the vector to shade_vector(), when it sees any other face. */
INLINE bool shade_flat(const Block *block, VectorSet vector, const Place *place, const SvColour *colour,
                       bool with_surface, Samples *samples)
{
    const Tile *tile = block->tile;
    Ints pixels = {0}, normals = {0}, hints = {0};
    for (Mask left = alive(place); any(left);) {
        const int32_t leaf = place->leaf[first_lane(left)], face = place->face[first_lane(left)];
        if ((uint32_t)leaf == tile->cpu->section_leaf || face < 0 || !tile->scratch->leaves[leaf]->hull)
            return false;
        Facet *facet = find_facet(tile, leaf, face, NULL);
        if (!facet->flat)
            return false;
        if (facet->lit_colour != colour) {
            const Sight sight = {.normal = {splat(facet->normal.raw[0]), splat(facet->normal.raw[1]),
                                            splat(facet->normal.raw[2])}};
            facet->pixel = light(block, vector, &sight, splat_colour(colour), false)[0];
            facet->lit_colour = colour;
        }
        const Mask rays =
            left & equal_int(place->leaf, splat_int(leaf)) & equal_int(place->face, splat_int(face));
        pixels = choose_int(rays, splat_int(facet->pixel), pixels);
        normals = choose_int(rays, splat_int((int32_t)facet->packed), normals);
        hints = choose_int(rays, splat_int((int32_t)facet->hint), hints);
        left &= ~rays;
    }
    samples->colour[vector] = pixels;
    if (with_surface) {
        samples->normals[vector] = normals;
        samples->leaves[vector] = choose_int(alive(place), place->leaf, splat_int((int32_t)SV_LEAF_NONE));
        samples->hints[vector] = hints;
    }
    return true;
}

INLINE void keep_surface(const Sight *sight, VectorSet vector, Samples *samples)
{
    samples->normals[vector] = sight->packed;
    samples->leaves[vector] = sight->leaf;
    samples->hints[vector] = sight->hints;
}

INLINE bool tints_cuts(const SvCpuPass *cpu)
{
    return cpu->pass->look.tint_cuts && !cpu->only_colour;
}

/* `colour` is that of the block's every material, or NULL when they differ. */
INLINE void shade_vector(const Block *block, VectorSet vector, const Place *place, Floats depth,
                         const SvColour *colour, bool inked, bool with_surface, Samples *samples)
{
    const SvCpuPass *cpu = block->tile->cpu;
    const Sight sight = look(block, vector, place, depth, with_surface && cpu->needs_hints);
    if (with_surface)
        keep_surface(&sight, vector, samples);
    if (!cpu->frame->colour)
        return;

    const Mask rays = alive(place);
    Colours colours = splat_colour(colour && !inked ? colour : &(SvColour){1, 1, 1, 1});
    if (!colour && !inked)
        paint(cpu->pass->scene, find_material(block, block->tree, vector, place->far) - 1, rays, false,
              &colours);
    if (tints_cuts(cpu) && !inked)
        paint(cpu->pass->scene, sight.leaf, rays, true, &colours);
    if (cpu->pass->scene->painted && !cpu->only_colour && !inked) {
        const Ints own = find_paint(cpu, place, rays);
        colours = (Colours){paint_channel(own, 24, colours.red), paint_channel(own, 16, colours.green),
                            paint_channel(own, 8, colours.blue)};
    }
    samples->colour[vector] = choose_int(rays, light(block, vector, &sight, colours, inked), splat_int(0));
}

INLINE void shade_vectors(const Block *block, const Place *places, VectorSet hits, bool with_surface,
                          Samples *samples)
{
    const SvCpuPass *cpu = block->tile->cpu;
    const SvPass *pass = cpu->pass;
    const bool inked = sv_style_info(pass->look.style)->is_drawing;
    const SvColour *colour = cpu->only_colour ? cpu->only_colour : find_colour(cpu, block->tree);
    const bool plain = colour && !inked && !tints_cuts(cpu),
               depth_only = !cpu->frame->colour && !with_surface;

    FOR_EACH_VECTOR(v, hits)
    {
        const Place *place = &places[v];
        const Floats depth = depth_of(place);
        samples->depth[v] = frame_depth(block->tile, place);
        if (!depth_only && !(plain && shade_flat(block, v, place, colour, with_surface, samples)))
            shade_vector(block, v, place, depth, colour, inked, with_surface, samples);
    }
}

static void shade(const Block *block, const Place *places, VectorSet hits, Samples *samples)
{
    /* Compiled twice, so that plain colours pay nothing for the other planes. */
    if (block->tile->cpu->needs_surface)
        shade_vectors(block, places, hits, true, samples);
    else
        shade_vectors(block, places, hits, false, samples);
}
