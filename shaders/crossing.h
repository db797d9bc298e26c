/* Where a ray crosses a face, which crossings are coplanar, and what a winding number means.
 * It follows common.h, and works in camera space (render/camera.h).
 *
 * A crossing is known only to within its slack, so it is an interval of depths, from `near` to `far`. The
 * next layer ends at the least `far` among the crossings not yet passed, and takes every crossing whose
 * `near` is no further. The intervals of flush faces all hold the depth of their true plane, so they pass
 * together, in whatever order they are found; and no chain of near misses can swallow a thin wall. */
#ifndef SV_CROSSING_H
#define SV_CROSSING_H

/* The rounding of a depth, along the face's normal, for each unit of distance from the origin. */
#define SV_FLOAT_TOLERANCE 2.4e-7f

/* Rays miss the pixel centres by this much of a pixel, right and down. Round numbers in a model put edges
 * exactly through the centres, where rounding would have to decide; this moves those ties apart. */
#define SV_RAY_NUDGE_X 0.00173f
#define SV_RAY_NUDGE_Y 0.00109f

/* The dot product of a normal and the ray of (u, v), where `across` is normal.x u + normal.y v. It is
 * negative where the ray enters. */
SV_FUNCTION real sv_facing(real across, real normal_t, real convergence)
{
    SV_PRECISE real facing = normal_t + convergence * across;
    return facing;
}

/* The t at which that ray meets the plane normal . p = offset. */
SV_FUNCTION real sv_crossing_depth(real across, real offset, real facing)
{
    SV_PRECISE real depth = (offset - across) / facing;
    return depth;
}

/* Half the length of a crossing's interval. `spread` is |u| + |v|, and the normal is of unit length. */
SV_FUNCTION real sv_crossing_slack(real tolerance, real spread, real depth, real facing)
{
    SV_PRECISE real slack = (tolerance + SV_FLOAT_TOLERANCE * (spread + sv_abs(depth))) / sv_abs(facing);
    return slack;
}

/* Whether a crossing belongs to the layer that ends at `layer_end`, or to one before. */
#define SV_IS_PASSED(near, layer_end) ((near) <= (layer_end))

/* `rule` is an SvRule, whose values the gl engine defines for its shaders. A macro, so that the winding
 * number may be a vector. */
#define SV_RULE_HOLDS(rule, winding)                                                                         \
    ((rule) == SV_RULE_NONZERO              ? (winding) != 0                                                 \
     : (rule) == SV_RULE_POSITIVE           ? (winding) > 0                                                  \
     : (rule) == SV_RULE_ALTERNATING_BORDER ? (((winding) + 1) & 2) != 0                                     \
     : (rule) == SV_RULE_PARITY             ? ((winding)&1) != 0                                             \
     : (rule) == SV_RULE_NEGATIVE           ? (winding) < 0                                                  \
                                            : (winding) > 1)

#endif
