/* What each mode paints where the ray passes from one medium to another. See walk.h. */
#ifndef SV_WALK_MODES_H
#define SV_WALK_MODES_H

/* A layer, a gate, or both at one depth. The media are those that the sections keep. */
SV_STRUCT(SvPassage)
{
    SvMedium before, after;
    real depth;
    uint node, triangle; /* the face that stands for the layer, or a cap */
    int faces, net_change, cutter_faces;
};

/* The colour of a face of the solid, or of a cap. */
SV_FUNCTION uint sv_face_colour(SvHost host, SvSpot spot, uint material)
{
    uint node = spot.node;
    if (spot.paint != 0u)
        return (material & 0xff000000u) | spot.paint >> 8;
    if ((SV_SETTING(host, options) & SV_OPTION_TINT_CUTS) == 0u || node >= SV_FIRST_CAP ||
        (sv_host_node(host, node).flags & SV_NODE_CUTTER) == 0u)
        return material;
    return (material & 0xff000000u) | (sv_host_material(host, node).colour & 0xffffffu);
}

/* Leaves of one colour are one material, so no seam shows inside a union. */
SV_FUNCTION bool sv_changes_material(SvPassage passage)
{
    return sv_is_solid(passage.before) != sv_is_solid(passage.after) ||
           passage.before.colour != passage.after.colour;
}

/* A surface has the colour of the material behind it or, with none there, of that in front. */
SV_FUNCTION SvTint sv_paint_material(SvHost host, SvWalkRay ray, SvPassage passage, SvSpot spot, real most)
{
    if (!sv_changes_material(passage))
        return sv_no_tint();
    uint colour = sv_is_solid(passage.after) ? passage.after.colour : passage.before.colour;
    return sv_shade(host, ray, spot, sv_face_colour(host, spot, colour), sv_min(sv_opacity(colour), most));
}

/* The faint fill dims the wires that lie behind it. */
SV_FUNCTION SvTint sv_paint_wire(SvHost host, SvWalkRay ray, SvPassage passage, SvSpot spot)
{
    if (!sv_changes_material(passage))
        return sv_no_tint();
    real cover = sv_wire_cover(spot.edge_distance, SV_SETTING(host, scale));
    return sv_over(sv_tint(SV_COLOUR_WIRE, 1.0f, 0.0f, SV_WIRE_OPACITY * cover),
                   sv_paint_material(host, ray, passage, spot, SV_WIRE_FILL_OPACITY));
}

SV_FUNCTION SvTint sv_paint_interference(SvHost host, SvWalkRay ray, SvPassage passage, SvSpot spot)
{
    uint entered = passage.after.marks & ~passage.before.marks;
    bool both_solid = sv_is_solid(passage.before) && sv_is_solid(passage.after);
    bool touching = both_solid && passage.before.part != passage.after.part &&
                    ((passage.before.marks | passage.after.marks) & SV_MARK_OVERLAP) == 0u;
    uint colour = (entered & SV_MARK_OVERLAP) != 0u         ? SV_COLOUR_OVERLAP
                  : (entered & SV_MARK_SELF_CROSSING) != 0u ? SV_COLOUR_SELF_CROSSING
                  : touching                                ? SV_COLOUR_TOUCH
                                                            : SV_COLOUR_NEUTRAL;
    real plain = sv_is_solid(passage.before) != sv_is_solid(passage.after) ? SV_NEUTRAL_OPACITY : 0.0f;
    return sv_shade(host, ray, spot, colour, colour == SV_COLOUR_NEUTRAL ? plain : SV_FINDING_OPACITY);
}

/* A cap is hatched where it is solid, and a plain veil where a rule leaves a winding number out. */
SV_FUNCTION SvTint sv_paint_winding(SvHost host, SvWalkRay ray, SvPassage passage, SvSpot spot)
{
    bool cap = spot.node >= SV_FIRST_CAP;
    uint colour = cap ? sv_winding_colour(passage.after.winding) : SV_COLOUR_NEUTRAL;
    if (sv_is_solid(passage.after))
        return sv_shade(host, ray, spot, colour, 1.0f);
    return sv_tint(colour, 1.0f, 0.0f,
                   cap && (passage.after.marks & SV_MARK_RULED_OUT) != 0u ? SV_VEIL_OPACITY : 0.0f);
}

SV_FUNCTION SvTint sv_paint_passage(SvHost host, SvWalkRay ray, SvPassage passage)
{
    int mode = sv_host_mode(host);
    if (mode == SV_MODE_OPAQUE || mode == SV_MODE_COPLANARITY)
        return sv_no_tint();

    SvSpot spot = sv_spot(host, ray, passage.node, passage.triangle);
    if (mode == SV_MODE_WIREFRAME)
        return sv_paint_wire(host, ray, passage, spot);
    if (mode == SV_MODE_INTERFERENCE)
        return sv_paint_interference(host, ray, passage, spot);
    if (mode == SV_MODE_WINDING)
        return sv_paint_winding(host, ray, passage, spot);
    if (mode == SV_MODE_SLICES)
        return sv_shade(host, ray, spot, SV_COLOUR_CUTTER,
                        passage.cutter_faces > 0 ? SV_CUTTER_OPACITY : 0.0f);
    if (mode == SV_MODE_RAW)
        return sv_shade(host, ray, spot, passage.net_change >= 0 ? SV_COLOUR_RAW_FRONT : SV_COLOUR_RAW_BACK,
                        passage.faces > 0 ? 1.0f : 0.0f);
    return sv_paint_material(host, ray, passage, spot, mode == SV_MODE_XRAY ? SV_XRAY_OPACITY : 1.0f);
}

/* One slice, from 0 at the bottom, where it lies in the solid. */
SV_FUNCTION SvTint sv_paint_slice(SvHost host, SvMedium medium, int index)
{
    real count = sv_real(SV_SETTING(host, slice_count));
    return sv_tint(medium.colour, sv_slice_light(sv_real(index), count), 0.0f,
                   sv_slice_opacity(count) * sv_opacity(medium.colour));
}

/* The slices between two depths in one medium, blended in order. They are the sorted geometry of hybrid layer
 * peeling (Carr, Mech and Miller, "Coherent Layer Peeling for Transparent High-Depth-Complexity Scenes",
 * section 3), and their number costs nothing. */
SV_FUNCTION SvTint sv_paint_slices(SvHost host, SvWalkRay ray, SvMedium medium, real from, real to)
{
    if (sv_host_mode(host) != SV_MODE_SLICES || !sv_is_solid(medium) || from >= to)
        return sv_no_tint();
    SvWalkPlane stack = SV_SETTING(host, slices);
    real count = sv_real(SV_SETTING(host, slice_count));
    real across = stack.x * ray.u + stack.y * ray.v;
    real rate = sv_facing(across, stack.t, SV_SETTING(host, convergence));
    real first = sv_slice_below(across - stack.offset + rate * from, count);
    real last = sv_slice_below(across - stack.offset + rate * to, count);
    real each = sv_slice_opacity(count) * sv_opacity(medium.colour);
    real clear = sv_power(1.0f - each, sv_abs(last - first));
    return sv_tint(medium.colour, sv_slice_light(sv_mean_slice(first, last, each, clear), count), 0.0f,
                   1.0f - clear);
}

#endif
