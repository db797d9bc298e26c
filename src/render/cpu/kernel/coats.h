/* The modes that look past the first surface: each layer of the scan may blend a coat of colour, from front
 * to back. This is shaders/walk-modes.h with a ray in each lane, and a face is lit only if its coat shows. */
#pragma once

#include "render/cpu/kernel/scan.h"
#include "render/cpu/kernel/store.h"
#include "render/cpu/kernel/wires.h"
#include "render/paint/pixel.h"
#include "shaders/palette.h"

/* What the rays have shown so far. */
typedef struct {
    Floats red, green, blue, alpha; /* premultiplied */
    Place entry;                    /* the first into the solid */
    Ints most_faces, trimmed_layers;
} Shown;

/* The latest layer, as in SvPassage. */
typedef struct {
    Mask rays;                    /* that have the layer, and are kept on one side of it */
    Mask kept_before, kept_after; /* a medium counts as empty where its side is not kept */
    Medium before, after;
    Mask from_solid, to_solid;
} Passage;

/* Sums over the faces of the latest layer, as in SvLayer. */
typedef struct {
    Ints faces, cutter_faces, net_change, history_change;
} Census;

INLINE Census count_faces(const Scan *scan)
{
    Census census = {0};
    for (size_t i = 0; i < scan->member_count; i++) {
        const Event *event = scan->members[i];
        const SvLeaf *leaf = event->tally->leaf;
        const Ints change = choose_int(event->passed, event->change, splat_int(0));
        if (leaf && leaf->cutter)
            census.cutter_faces += change & 1;
        if (leaf && !leaf->deformed) {
            census.faces += change & 1;
            census.net_change += change;
        } else if (leaf && !sv_leaf_is_auxiliary(leaf)) {
            census.history_change += change;
        }
    }
    const Ints history = census.history_change;
    census.faces += choose_int(less_int(history, splat_int(0)), -history, history);
    census.net_change += history;
    return census;
}

/* `colour` is 0xRRGGBB in its low bits. Where `alpha` is 0, the rest need only be finite. */
INLINE void add_coat(Shown *shown, Ints colour, Lighting lit, Floats alpha)
{
    const Floats weight = (1 - shown->alpha) * alpha, gain = lit.brightness * (1.0f / 255), one = splat(1);
    shown->red += weight * minimum(to_floats(colour >> 16 & 255) * gain + lit.gloss, one);
    shown->green += weight * minimum(to_floats(colour >> 8 & 255) * gain + lit.gloss, one);
    shown->blue += weight * minimum(to_floats(colour & 255) * gain + lit.gloss, one);
    shown->alpha += weight;
}

INLINE Lighting unlit(void)
{
    return (Lighting){splat(1), splat(0)};
}

INLINE Floats opacity_of(Ints colour)
{
    return to_floats(colour >> 24 & 255) * (1.0f / 255);
}

/* To a whole power that is not negative, by squaring. */
INLINE Floats power(Floats base, Ints exponent)
{
    Floats result = splat(1);
    for (; any(nonzero(exponent)); exponent >>= 1, base *= base)
        result = choose(nonzero(exponent & 1), result * base, result);
    return result;
}

/* The colours for a scale of whole numbers, whose ends stand for all beyond them. */
INLINE Ints colour_scale(Ints values, uint (*colour_of)(int), int least_value, int most_value)
{
    Ints colours = splat_int((int32_t)colour_of(least_value));
    for (int value = least_value + 1; value <= most_value; value++)
        colours =
            choose_int(less_int(values, splat_int(value)), colours, splat_int((int32_t)colour_of(value)));
    return colours;
}

INLINE Lighting light_place(const Scan *scan, const Place *place)
{
    const Sight sight = look(scan->block, scan->vector, place, depth_of(place), false);
    return find_lighting(scan->block, scan->vector, &sight, false);
}

/* Blends the layer's face, lit, on some of the rays. */
INLINE void add_face(const Scan *scan, const Passage *passage, Mask rays, Ints colour, Floats alpha,
                     Shown *shown)
{
    rays &= passage->rays;
    if (!any(rays))
        return;
    const Place place = elect_faces(scan, rays, passage->before.solid);
    add_coat(shown, colour, light_place(scan, &place), choose(rays, alpha, splat(0)));
}

/* Where the material changes, a surface has the colour of that behind it or, with none there, of that in
 * front. */
INLINE void paint_material(const Scan *scan, const Passage *passage, Shown *shown)
{
    const SvWalkSettings *settings = &scan->block->tile->cpu->settings;
    const Mask from = passage->from_solid, to = passage->to_solid;
    const Mask rays =
        passage->rays & ((from ^ to) | (from & nonzero(passage->before.colour ^ passage->after.colour)));
    if (!any(rays))
        return;

    const Place place = elect_faces(scan, rays, passage->before.solid);
    Ints colour = choose_int(to, passage->after.colour, passage->before.colour);
    const float most = settings->mode == SV_MODE_XRAY        ? SV_XRAY_OPACITY
                       : settings->mode == SV_MODE_WIREFRAME ? SV_WIRE_FILL_OPACITY
                                                             : 1;
    const Floats alpha = choose(rays, minimum(opacity_of(colour), splat(most)), splat(0));
    for (size_t i = 0; settings->options & SV_OPTION_TINT_CUTS && i < scan->member_count; i++) {
        const Tally *tally = scan->members[i]->tally;
        if (tally->leaf && tally->leaf->cutter)
            colour = choose_int(equal_int(place.leaf, splat_int((int32_t)tally->node->leaf)),
                                splat_int((int32_t)tally->material.colour), colour);
    }
    if (scan->block->tile->cpu->pass->scene->painted) {
        const Ints own = find_paint(scan->block->tile->cpu, &place, rays & alive(&place));
        colour = choose_int(nonzero(own), own >> 8, colour);
    }
    if (settings->mode == SV_MODE_WIREFRAME)
        add_coat(shown, splat_int(SV_COLOUR_WIRE), unlit(),
                 SV_WIRE_OPACITY * sv_wire_cover(wire_distances(scan->block, scan->vector, &place),
                                                 splat(settings->scale)));
    add_coat(shown, colour, light_place(scan, &place), alpha);
}

INLINE void paint_interference(const Scan *scan, const Passage *passage, Shown *shown)
{
    const Medium *before = &passage->before, *after = &passage->after;
    const Mask overlap = passage->kept_after & after->overlap & ~(passage->kept_before & before->overlap);
    const Mask self_crossing =
        passage->kept_after & after->self_crossing & ~(passage->kept_before & before->self_crossing);
    const Mask touch = passage->from_solid & passage->to_solid & nonzero(before->part ^ after->part) &
                       ~(before->overlap | after->overlap);
    const Mask found = overlap | self_crossing | touch;

    Ints colour = choose_int(touch, splat_int(SV_COLOUR_TOUCH), splat_int(SV_COLOUR_NEUTRAL));
    colour = choose_int(self_crossing, splat_int(SV_COLOUR_SELF_CROSSING), colour);
    colour = choose_int(overlap, splat_int(SV_COLOUR_OVERLAP), colour);
    add_face(scan, passage, found | (passage->from_solid ^ passage->to_solid), colour,
             choose(found, splat(SV_FINDING_OPACITY), splat(SV_NEUTRAL_OPACITY)), shown);
}

/* A cap is hatched where it is solid, and a plain veil where a rule leaves a winding number out. */
INLINE void paint_winding(const Scan *scan, const Passage *passage, Shown *shown)
{
    const Mask rays = passage->rays & passage->kept_after & (passage->after.solid | passage->after.ruled_out);
    if (!any(rays))
        return;
    const Place place = elect_faces(scan, rays, passage->before.solid);
    const Mask caps = rays & equal_int(place.leaf, splat_int((int32_t)scan->block->tile->cpu->section_leaf));
    const Ints colour = choose_int(
        caps, colour_scale(passage->after.winding, sv_winding_colour, SV_WINDING_LEAST, SV_WINDING_MOST),
        splat_int(SV_COLOUR_NEUTRAL));
    add_coat(shown, colour, unlit(), choose(caps & ~passage->to_solid, splat(SV_VEIL_OPACITY), splat(0)));
    add_face(scan, passage, passage->to_solid, colour, splat(1), shown);
}

/* The slices from the depth `from` to the layer, which blend in closed form as in sv_paint_slices(). */
INLINE void paint_slices(const Scan *scan, const Passage *passage, Floats from, Shown *shown)
{
    const Block *block = scan->block;
    const SvWalkSettings *settings = &block->tile->cpu->settings;
    const Mask rays = passage->rays & passage->from_solid & less(from, scan->near);
    if (!any(rays))
        return;
    const SvWalkPlane stack = settings->slices;
    const Floats count = splat((float)settings->slice_count);
    const Floats across = stack.x * block->u[scan->vector % 4] + stack.y * block->v[scan->vector / 4];
    const Floats rate = sv_facing(across, splat(stack.t), splat(settings->convergence));
    const Floats first = sv_slice_below(across - stack.offset + rate * from, count),
                 last = sv_slice_below(across - stack.offset + rate * scan->near, count);
    const Floats each = sv_slice_opacity(count) * opacity_of(passage->before.colour);
    const Floats clear = power(1 - each, to_ints(choose(rays, absolute(last - first), splat(0))));
    add_coat(shown, passage->before.colour,
             (Lighting){sv_slice_light(sv_mean_slice(first, last, each, clear), count), splat(0)}, 1 - clear);
}

/* `from` is where the layers before this one end. */
INLINE void paint_passage(const Scan *scan, const Passage *passage, Floats from, Shown *shown)
{
    switch (scan->block->tile->cpu->settings.mode) {
    case SV_MODE_COPLANARITY: {
        const Ints faces = count_faces(scan).faces;
        shown->most_faces =
            choose_int(passage->rays & less_int(shown->most_faces, faces), faces, shown->most_faces);
        break;
    }
    case SV_MODE_INTERFERENCE:
        paint_interference(scan, passage, shown);
        break;
    case SV_MODE_WINDING:
        paint_winding(scan, passage, shown);
        break;
    case SV_MODE_SLICES:
        paint_slices(scan, passage, from, shown);
        add_face(scan, passage, nonzero(count_faces(scan).cutter_faces), splat_int(SV_COLOUR_CUTTER),
                 splat(SV_CUTTER_OPACITY), shown);
        break;
    case SV_MODE_RAW: {
        const Census census = count_faces(scan);
        const Ints colour = choose_int(less_int(census.net_change, splat_int(0)),
                                       splat_int(SV_COLOUR_RAW_BACK), splat_int(SV_COLOUR_RAW_FRONT));
        add_face(scan, passage, nonzero(census.faces), colour, splat(1), shown);
        break;
    }
    default:
        paint_material(scan, passage, shown);
    }
}

INLINE Medium current_medium(Scan *scan)
{
    if (scan->varied)
        return find_medium(scan->root, scan->listed, &scan->listed_count);
    return (Medium){.solid = is_in(scan->root), .colour = splat_int((int32_t)scan->colour)};
}

/* Takes the rays through their layers, until each has entered the solid and is opaque. */
INLINE void blend_vector(Scan *scan, Shown *shown)
{
    const bool shows_trimmed = scan->block->tile->cpu->settings.options & SV_OPTION_SHOW_TRIMMED;
    Passage passage = {0};
    Floats from = scan->near;
    Mask open = ~(Mask){0};
    Ints trimmed = {0};
    do {
        passage.before = passage.after;
        passage.after = current_medium(scan);
        passage.kept_before = passage.kept_after;
        passage.kept_after = kept_rays(scan);
        passage.from_solid = passage.kept_before & passage.before.solid;
        passage.to_solid = passage.kept_after & passage.after.solid;
        passage.rays = scan->rays & open & (passage.kept_before | passage.kept_after);
        paint_passage(scan, &passage, from, shown);
        from = choose(scan->rays, scan->far, from);

        const Mask entering = passage.to_solid & ~alive(&shown->entry);
        if (any(entering)) {
            const Place place = elect_faces(scan, entering, passage.before.solid);
            take(&shown->entry, entering, &place);
        }
        if (shows_trimmed) {
            const Mask history =
                nonzero(count_faces(scan).history_change) & ~(passage.before.solid ^ passage.after.solid);
            shown->trimmed_layers +=
                choose_int(passage.rays & (nonzero(trimmed) | history), splat_int(1), splat_int(0));
            trimmed = splat_int(0);
        } else {
            open = ~alive(&shown->entry) | at_most(shown->alpha, splat(SV_FULL_OPACITY));
        }
    } while (any(open) && next_layer(scan, shows_trimmed ? &trimmed : NULL));
}

/* Adds what depends on the whole ray, as sv_walk_sample() does, and sets the vector's samples. */
INLINE void finish_vector(const Scan *scan, Shown *shown, Samples *samples)
{
    const Block *block = scan->block;
    const SvCpuPass *cpu = block->tile->cpu;
    const VectorSet v = scan->vector;
    const bool counted = cpu->settings.mode == SV_MODE_COPLANARITY,
               inked = cpu->settings.options & SV_OPTION_WHITE;
    const Mask entered = alive(&shown->entry);
    samples->depth[v] = frame_depth(block->tile, &shown->entry);
    if (counted || inked || cpu->needs_surface) {
        const Sight sight = look(block, v, &shown->entry, depth_of(&shown->entry), cpu->needs_hints);
        keep_surface(&sight, v, samples);
        if (counted || inked) {
            const Lighting lit = find_lighting(block, v, &sight, inked);
            const Ints colour =
                inked ? splat_int(0xffffff)
                      : colour_scale(shown->most_faces, sv_coplanarity_colour, 1, SV_COPLANARITY_MOST);
            shown->red = shown->green = shown->blue = shown->alpha = splat(0);
            add_coat(shown, colour, lit, choose(entered, splat(1), splat(0)));
            add_coat(shown, colour, unlit(),
                     choose(less_int(splat_int(1), shown->most_faces), splat(1), splat(0)));
        }
    }

    /* Most trimmed surface is inside the solid, so its ghost goes in front. */
    Shown ghost = {0};
    add_coat(&ghost, splat_int(SV_COLOUR_TRIMMED), unlit(),
             1 - power(splat(1 - SV_TRIMMED_OPACITY), shown->trimmed_layers));
    const Floats rest = 1 - ghost.alpha;
    const Words pixels =
        (Words)pack_pixels(ghost.red + rest * shown->red, ghost.green + rest * shown->green,
                           ghost.blue + rest * shown->blue, ghost.alpha + rest * shown->alpha);
    const Words backdrop = (Words)backdrop_under(block, (int)v / 4);
    samples->colour[v] = (Ints)(pixels + SV_PIXEL_FADE(backdrop, 255 - (pixels >> SV_ALPHA_SHIFT & 255)));
}

/* Returns the vectors that met anything. */
static VectorSet blend_layers(const Block *block, VectorSet vectors, Samples *samples)
{
    Scan scan;
    if (!begin_block(&scan, block, vectors))
        return 0;
    FOR_EACH_VECTOR(v, vectors)
    {
        if (!begin_vector(&scan, v)) {
            vectors &= ~only(v);
            continue;
        }
        Shown shown = {.entry.far = splat(INFINITY)};
        blend_vector(&scan, &shown);
        finish_vector(&scan, &shown, samples);
    }
    return vectors;
}

/* In a scene that is translucent somewhere, most blocks need only their first surface. */
static bool sees_through(const Block *block)
{
    const SvCpuPass *cpu = block->tile->cpu;
    if (cpu->settings.mode != SV_MODE_TRANSLUCENT || cpu->all_faces)
        return cpu->settings.mode != SV_MODE_OPAQUE;
    for (const SvScreenNode *node = block->tree; node < block->tree + block->tree->size; node++)
        if (node->leaf < cpu->section_leaf && cpu->pass->scene->leaves[node->leaf].colour.alpha < 1)
            return true;
    return false;
}
