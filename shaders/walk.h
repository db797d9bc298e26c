/* The walk along one ray: crossings go in, and a pixel of any mode comes out. Every method of the gl engine
 * runs this code. It is also C, and the tests hold the cpu engine's walk in vectors to it.
 *
 *     SvWalk walk = sv_walk_start(false);
 *     while (crossings remain && !sv_walk_is_decided(host, walk)) {
 *         while (crossings remain && sv_walk_take(host, &walk, the next crossing))
 *             move on to the one after;
 *         sv_walk_close_layer(host, ray, &walk);
 *     }
 *     sample = sv_walk_sample(host, ray, walk.shown);
 *
 * Crossings come in order of `near`, or else layer by layer, in any order within one. The walk starts outside
 * everything, so a winding number at the near plane is given as a crossing at SV_BEHIND.
 *
 * It follows common.h, crossing.h, light.h, palette.h, walk-types.h, the host's definitions, and then
 * walk-tree.h, walk-ray.h, walk-shading.h and walk-modes.h. The host defines the type SvHost and these:
 *
 *     SV_SETTING(host, name)                 a field of SvWalkSettings
 *     sv_host_mode(host)                     the setting `mode`, which a shader knows when it is compiled
 *     sv_host_has_one_material(host)         likewise, SV_OPTION_ONE_MATERIAL
 *     sv_host_node(host, node)               SvWalkNode
 *     sv_host_material(host, node)           SvWalkMaterial
 *     sv_host_spot(host, ray, node, triangle) SvSpot; it comes last, so that it can use sv_triangle_spot()
 *     sv_host_add(host, node, change)        adds to a node's count in the tally and returns the sum
 *     sv_host_count(host, node)              0 at the start of a walk
 *     sv_host_tally_size(host)               a number of places, among which is every count that is not 0
 *     sv_host_tally_node(host, place)        the node in a place, or SV_NONE */
#ifndef SV_WALK_H
#define SV_WALK_H

/* The face that stands for several that are flush. */
SV_STRUCT(SvDelegate)
{
    uint rank; /* its node, below bits that say how fit it is */
    uint triangle;
    real depth;
};

/* The crossings taken since the last layer was closed. */
SV_STRUCT(SvLayer)
{
    real near, far;         /* the depths that they all share */
    SvDelegate entry, exit; /* for a layer that has material behind it, and for one that has none */
    int cutter_faces;
    int faces, net_change; /* over those of leaves with no deformation history */
    int trimmed_change;    /* over those of them that their leaf's rule ignores */
    int history_change;    /* over the others, among which a surface's earlier positions cancel */
};

/* What a stretch of the ray shows. */
SV_STRUCT(SvShown)
{
    SvTint tint;
    real depth; /* this and the next three are of the first entry into the solid */
    uint node;  /* SV_NONE without one; it may be a cap */
    uint triangle, colour;
    int most_faces, trimmed_layers;
};

SV_STRUCT(SvWalk)
{
    SvShown shown;
    SvLayer layer;
    SvMedium medium; /* between the closed layers and the open one */
    real position;   /* where the closed layers end */
    int inside;      /* the root's state, with the open layer */
    bool backward;   /* it comes from the far end, as one half of dual peeling */
};

#define SV_RANK_NODE 0x3fffffffu

SV_FUNCTION SvLayer sv_no_layer(void)
{
    SvLayer layer;
    layer.near = -SV_FAR;
    layer.far = SV_FAR;
    layer.entry.rank = layer.entry.triangle = 0u;
    layer.entry.depth = 0.0f;
    layer.exit = layer.entry;
    layer.faces = layer.cutter_faces = layer.net_change = layer.trimmed_change = layer.history_change = 0;
    return layer;
}

SV_FUNCTION SvShown sv_nothing_shown(void)
{
    SvShown shown;
    shown.tint = sv_no_tint();
    shown.depth = 0.0f;
    shown.node = SV_NONE;
    shown.triangle = shown.colour = 0u;
    shown.most_faces = shown.trimmed_layers = 0;
    return shown;
}

SV_FUNCTION SvShown sv_join(SvShown front, SvShown back)
{
    SvShown joined = front;
    if (front.node == SV_NONE)
        joined = back;
    joined.tint = sv_over(front.tint, back.tint);
    joined.most_faces = front.most_faces > back.most_faces ? front.most_faces : back.most_faces;
    joined.trimmed_layers = front.trimmed_layers + back.trimmed_layers;
    return joined;
}

SV_FUNCTION SvShown sv_show_passage(SvHost host, SvWalkRay ray, SvPassage passage)
{
    SvShown shown = sv_nothing_shown();
    shown.tint = sv_paint_passage(host, ray, passage);
    shown.most_faces = passage.faces;
    if (sv_is_solid(passage.after) && !sv_is_solid(passage.before)) {
        shown.depth = passage.depth;
        shown.node = passage.node;
        shown.triangle = passage.triangle;
        shown.colour = passage.after.colour;
    }
    return shown;
}

SV_FUNCTION SvMedium sv_medium_if(bool kept, SvMedium medium)
{
    if (kept)
        return medium;
    return sv_no_medium();
}

SV_FUNCTION SvShown sv_show_gate(SvHost host, SvWalkRay ray, SvMedium medium, SvGate gate, bool opens,
                                 real from, real to)
{
    if (gate.near <= from || gate.far >= to)
        return sv_nothing_shown();
    SvPassage passage;
    passage.before = sv_medium_if(!opens, medium);
    passage.after = sv_medium_if(opens, medium);
    passage.depth = sv_gate_depth(gate);
    passage.node = gate.cap | SV_FIRST_CAP; /* which it has already; now the compiler knows it for no face */
    passage.triangle = 0u;
    passage.faces = passage.net_change = passage.cutter_faces = 0;
    return sv_show_passage(host, ray, passage);
}

/* The caps and slices between two layers. */
SV_FUNCTION SvShown sv_show_stretch(SvHost host, SvWalkRay ray, SvMedium medium, real from, real to)
{
    SvShown shown = sv_show_gate(host, ray, medium, ray.opening, true, from, to);
    shown = sv_join(shown, sv_show_gate(host, ray, medium, ray.closing, false, from, to));
    shown = sv_join(shown, sv_show_gate(host, ray, medium, ray.reopening, true, from, to));
    SvTint slices = sv_over(
        sv_paint_slices(host, ray, medium, sv_max(from, ray.opening.far), sv_min(to, ray.closing.near)),
        sv_paint_slices(host, ray, medium, sv_max(from, ray.reopening.far), to));
    shown.tint = sv_over(shown.tint, slices);
    return shown;
}

/* The cap of a gate that lies in a layer. */
SV_FUNCTION uint sv_layer_cap(SvWalkRay ray, SvLayer layer)
{
    return ray.opening.far >= layer.near   ? ray.opening.cap
           : ray.closing.far >= layer.near ? ray.closing.cap
                                           : ray.reopening.cap;
}

SV_FUNCTION SvShown sv_show_layer(SvHost host, SvWalkRay ray, SvLayer layer, SvMedium before, SvMedium after)
{
    bool kept_before = sv_is_kept_before(ray, layer.near), kept_after = sv_is_kept_after(ray, layer.far);
    if (!kept_before && !kept_after)
        return sv_nothing_shown();

    SvDelegate face = layer.entry;
    if (sv_host_mode(host) != SV_MODE_OPAQUE && sv_is_solid(before) && !sv_is_solid(after))
        face = layer.exit;

    SvPassage passage;
    passage.before = sv_medium_if(kept_before, before);
    passage.after = sv_medium_if(kept_after, after);
    passage.depth = sv_clamp(face.depth, layer.near, layer.far);
    passage.node = face.rank & SV_RANK_NODE;
    passage.triangle = face.triangle;
    passage.faces = layer.faces + (layer.history_change < 0 ? -layer.history_change : layer.history_change);
    passage.net_change = layer.net_change + layer.history_change;
    passage.cutter_faces = layer.cutter_faces;

    /* A face that lies in a section plane stays a face; the plane shows only where it parts material. */
    bool both_solid = sv_is_solid(before) && sv_is_solid(after);
    if (kept_before != kept_after && both_solid)
        passage.node = sv_layer_cap(ray, layer);

    SvShown shown = sv_show_passage(host, ray, passage);
    bool history_trimmed = layer.history_change != 0 && sv_is_solid(before) == sv_is_solid(after);
    shown.trimmed_layers = layer.trimmed_change != 0 || history_trimmed ? 1 : 0;
    return shown;
}

SV_FUNCTION SvWalk sv_walk_start(bool backward)
{
    SvWalk walk;
    walk.shown = sv_nothing_shown();
    walk.layer = sv_no_layer();
    walk.medium = sv_no_medium();
    walk.position = backward ? SV_FAR : -SV_FAR;
    walk.inside = 0;
    walk.backward = backward;
    return walk;
}

/* Whether nothing further along the ray can change the pixel. */
SV_FUNCTION bool sv_walk_is_decided(SvHost host, SvWalk walk)
{
    int mode = sv_host_mode(host);
    if (walk.shown.node == SV_NONE || walk.backward)
        return false;
    return mode == SV_MODE_OPAQUE || (walk.shown.tint.alpha > SV_FULL_OPACITY &&
                                      (SV_SETTING(host, options) & SV_OPTION_SHOW_TRIMMED) == 0u);
}

/* Of flush faces, one that does what the layer does stands for it, and rather a part's than a cutter's. */
SV_FUNCTION SvDelegate sv_elect(SvDelegate sitting, SvWalkCrossing crossing, bool agrees, bool cutter)
{
    SvDelegate standing;
    standing.rank = (agrees ? 0x80000000u : 0u) | (cutter ? 0u : 0x40000000u) | crossing.node;
    standing.triangle = crossing.triangle;
    standing.depth = 0.5f * (crossing.near + crossing.far);
    if (standing.rank > sitting.rank ||
        (standing.rank == sitting.rank && standing.triangle >= sitting.triangle))
        return standing;
    return sitting;
}

SV_FUNCTION void sv_layer_add(SV_INOUT(SvLayer) layer, SvWalkCrossing crossing, SvWalkNode node, int turn)
{
    bool cutter = (node.flags & SV_NODE_CUTTER) != 0u;
    bool brings_material = (crossing.change > 0) != cutter;
    SV_AT(layer).entry = sv_elect(SV_AT(layer).entry, crossing, brings_material, cutter);
    SV_AT(layer).exit = sv_elect(SV_AT(layer).exit, crossing, !brings_material, cutter);
    SV_AT(layer).near = sv_max(SV_AT(layer).near, crossing.near);
    SV_AT(layer).far = sv_min(SV_AT(layer).far, crossing.far);
    bool plain = (node.flags & SV_NODE_DEFORMED) == 0u;
    SV_AT(layer).faces += plain ? 1 : 0;
    SV_AT(layer).cutter_faces += cutter ? 1 : 0;
    SV_AT(layer).net_change += plain ? crossing.change : 0;
    SV_AT(layer).trimmed_change += plain && turn == 0 ? crossing.change : 0;
    SV_AT(layer).history_change += (node.flags & SV_NODE_HISTORY) != 0u ? crossing.change : 0;
}

/* Returns false, taking nothing, for a crossing that has to wait until the open layer is closed. */
SV_FUNCTION bool sv_walk_take(SvHost host, SV_INOUT(SvWalk) walk, SvWalkCrossing crossing)
{
    if (!SV_IS_PASSED(crossing.near, SV_AT(walk).layer.far)) {
        /* Most layers that the opaque mode meets lie in empty space, and need no closing. */
        if (sv_host_mode(host) != SV_MODE_OPAQUE || SV_AT(walk).inside != 0 ||
            sv_is_solid(SV_AT(walk).medium))
            return false;
        SV_AT(walk).layer = sv_no_layer();
    }
    SvWalkNode node = sv_host_node(host, crossing.node);
    int turn =
        sv_change_count(host, crossing.node, node, SV_AT(walk).backward ? -crossing.change : crossing.change);
    SV_AT(walk).inside += sv_carry(host, node, turn);
    sv_layer_add(SV_ADDRESS(SV_AT(walk).layer), crossing, node, turn);
    return true;
}

SV_FUNCTION void sv_walk_close_layer(SvHost host, SvWalkRay ray, SV_INOUT(SvWalk) walk)
{
    SvLayer layer = SV_AT(walk).layer;
    if (layer.far == SV_FAR)
        return;
    bool backward = SV_AT(walk).backward;
    SvMedium left = SV_AT(walk).medium, reached = sv_find_medium(host, SV_AT(walk).inside);
    SvMedium before = left, after = reached;
    if (backward) {
        before = reached;
        after = left;
    }
    SvShown crossed = sv_show_layer(host, ray, layer, before, after);
    SvShown stretch = sv_show_stretch(host, ray, left, backward ? layer.far : SV_AT(walk).position,
                                      backward ? SV_AT(walk).position : layer.near);
    if (backward)
        SV_AT(walk).shown = sv_join(sv_join(crossed, stretch), SV_AT(walk).shown);
    else
        SV_AT(walk).shown = sv_join(SV_AT(walk).shown, sv_join(stretch, crossed));
    SV_AT(walk).medium = reached;
    SV_AT(walk).position = backward ? layer.near : layer.far;
    SV_AT(walk).layer = sv_no_layer();
}

/* The whole ray, once a forward and a backward walk have closed all its layers between them. */
SV_FUNCTION SvShown sv_walks_meet(SvHost host, SvWalkRay ray, SvWalk forward, SvWalk backward)
{
    SvShown between = sv_show_stretch(host, ray, forward.medium, forward.position, backward.position);
    return sv_join(sv_join(forward.shown, between), backward.shown);
}

SV_FUNCTION SvTint sv_paint_entry(SvHost host, SvWalkRay ray, SvShown shown, SvSpot spot)
{
    if (sv_host_mode(host) == SV_MODE_COPLANARITY)
        return sv_shade(host, ray, spot, sv_coplanarity_colour(shown.most_faces), 1.0f);
    if ((SV_SETTING(host, options) & SV_OPTION_WHITE) != 0u)
        return sv_tint(0xffffffu, sv_cap_ink(sv_spot_hatch(host, ray, spot)), 0.0f, 1.0f);
    if (sv_host_mode(host) == SV_MODE_OPAQUE)
        return sv_shade(host, ray, spot, sv_face_colour(host, spot, shown.colour), 1.0f);
    return shown.tint;
}

SV_FUNCTION SvSample sv_walk_sample(SvHost host, SvWalkRay ray, SvShown shown)
{
    SvSample result;
    result.depth = 0.0f;
    result.normal = 0u;
    result.leaf = shown.node;
    SvTint tint = shown.tint;
    if (shown.node != SV_NONE) {
        SvSpot spot = sv_spot(host, ray, shown.node, shown.triangle);
        tint = sv_paint_entry(host, ray, shown, spot);
        result.depth = sv_max(shown.depth + SV_SETTING(host, distance), 1e-30f);
        result.normal = sv_pack_normal(spot.normal);
        if (shown.node < SV_FIRST_CAP)
            result.leaf = sv_host_node(host, shown.node).leaf;
    } else if (sv_host_mode(host) == SV_MODE_COPLANARITY && shown.most_faces > 1) {
        tint = sv_tint(sv_coplanarity_colour(shown.most_faces), 1.0f, 0.0f, 1.0f);
    }
    /* Most trimmed surface is inside the solid, so its ghost shows through. */
    if (sv_host_mode(host) != SV_MODE_OPAQUE && (SV_SETTING(host, options) & SV_OPTION_SHOW_TRIMMED) != 0u) {
        real alpha = 1.0f - sv_power(1.0f - SV_TRIMMED_OPACITY, sv_real(shown.trimmed_layers));
        tint = sv_over(sv_tint(SV_COLOUR_TRIMMED, 1.0f, 0.0f, alpha), tint);
    }
    result.colour = sv_pack_tint(tint);
    return result;
}

#endif
