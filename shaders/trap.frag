/* Settles which line, if any, crosses each step between pixels, and lists where to press the pen.
 *
 * The curves that booleans, self-crossings and sections make are no triangle's edges, so no fin marks them.
 * The depth interval traps them: where two hits' planes meet between their pixels, the surface is whole and
 * bends there; where they do not, one passes in front of the other. The hints then add the gentle intersections and
 * take away the roughness of pieced surfaces, as in render/paint/marks.c. */

layout(binding = 8) uniform sampler2D fin_marks;
layout(binding = 15) uniform usampler2D resolved_hints;
layout(rg32ui, binding = 5) writeonly uniform uimageBuffer presses;

layout(std430, binding = 4) buffer Command { uint vertex_count, instance_count, first_vertex, first_instance; } pen;

bool is_cap(Hit hit)
{
    return hit.found && hit.leaf >= SV_FIRST_CAP;
}

/* What the hints say of a step. */
struct Hints {
    bool cut;       /* two surfaces cut through each other, if only gently */
    bool pieces;  /* both hits are on pieces, */
    bool is_smooth; /* and their shading is smooth across it */
};

/* In pixels. */
float depth_jump(Hit here, Hit next)
{
    return abs(next.point.z - here.point.z) / (settings.pixel_size * divisor(next.point.z));
}

Hints read_hints(ivec2 pixel, Hit here, Hit next, int axis)
{
    uvec2 both = uvec2(texelFetch(resolved_hints, pixel, 0).x, texelFetch(resolved_hints, pixel + ivec2(1 - axis, axis), 0).x);
    float chord = distance(unpackSnorm4x8(both.x).xyz, unpackSnorm4x8(both.y).xyz);
    uvec2 turns = both >> SV_HINT_TURN_SHIFT & uint(SV_HINT_MOST_TURN);
    float explained = SV_LEAST_SHADING_JUMP + SV_LEAST_TURN * float(1u << max(turns.x, turns.y)) * (1.0 + depth_jump(here, next));
    uvec2 covers = axis == 0 ? uvec2(SV_HINT_COVERS_RIGHT, SV_HINT_COVERS_LEFT) : uvec2(SV_HINT_COVERS_BELOW, SV_HINT_COVERS_ABOVE);
    bool pieces = (both.x & both.y & SV_HINT_PIECE) != 0u;
    bool two_surfaces = (here.leaf != next.leaf && !pieces) || (both & covers) != uvec2(0u);
    return Hints(two_surfaces && chord > explained && distance(here.normal, next.normal) > SV_LEAST_MEETING, pieces,
                 pieces && chord < lines.smooth_chord);
}

/* A hit that is alone of its kind: those on both sides of it, along the line, are more like its partner. */
bool is_stray(ivec2 pixel, ivec2 along, Hit own, Hit partner)
{
    vec3 before = resolved_hit(max(pixel - along, 0)).normal, after = resolved_hit(min(pixel + along, tile.size - 1)).normal;
    return distance(before, partner.normal) < distance(before, own.normal) && distance(after, partner.normal) < distance(after, own.normal);
}

/* Seen aslant, a facet can lie unseen between the two, and its tilt explains some of a step. */
bool is_parted(Hit here, Hit next, Hints hints)
{
    float least = hints.is_smooth ? SV_SMOOTH_STEP : shell_pixels(here.normal, next.normal);
    float pixels = least + min(SV_UNSEEN_TILT * depth_jump(here, next), 1.0);
    float rise = shell_height(here, next.point, pixels), fall = shell_height(next, here.point, pixels);
    return here.found != next.found || (rise > 1.0 && fall < -1.0) || (rise < -1.0 && fall > 1.0);
}

/* `axis` is 0 for the step right and 1 for the step down. */
int crease_kind(Hit here, Hit next, Hints hints, int axis, out bool crossed)
{
    vec2 bend = (here.normal.xy * dot(next.normal, here.sight) - next.normal.xy * dot(here.normal, here.sight)) * vec2(1.0, -1.0);
    crossed = abs(bend[axis]) >= SV_LEAST_CROSSING * abs(bend[1 - axis]);
    int kind = here.leaf == next.leaf          ? (bend[axis] > 0.0 ? SV_LINE_RIDGE : SV_LINE_VALLEY)
               : is_cap(here) || is_cap(next) ? SV_LINE_CAP
                                               : SV_LINE_INTERSECTION;
    float threshold = kind == SV_LINE_RIDGE ? lines.ridge.x : kind == SV_LINE_VALLEY ? lines.valley.x : lines.intersection_cosine;
    return (dot(here.normal, next.normal) < threshold && !hints.is_smooth) || hints.cut ? kind : NO_LINE;
}

/* The line that a quad of fins.geom has put across a step, and the share of the step at which it lies. */
struct Mark {
    int kind;
    float share;
};

/* A quad marks the pixel that it covers, at either end of the step, with 2 + 2 kind + its share from there. */
Mark find_mark(ivec2 pixel, ivec2 step, int axis)
{
    float onward = texelFetch(fin_marks, pixel, 0)[axis], back = texelFetch(fin_marks, pixel + step, 0)[2 + axis];
    float pairs = floor(0.5 * max(onward, back));
    return Mark(int(pairs) - 1, onward >= back ? onward - 2.0 * pairs : 1.0 - (back - 2.0 * pairs));
}

int trap_step(ivec2 pixel, Hit here, Hit next, int axis, Mark mark, out float share)
{
    share = mark.share;
    if (!lines.traps)
        return mark.kind;
    Hints hints = read_hints(pixel, here, next, axis);
    bool crossed;
    int kind = crease_kind(here, next, hints, axis, crossed);
    bool grazing = kind != NO_LINE && depth_jump(here, next) > SV_SILHOUETTE_JUMP;
    if (mark.kind != NO_LINE && mark.kind != SV_LINE_SILHOUETTE && !grazing && !hints.is_smooth)
        return mark.kind;

    bool parted = is_parted(here, next, hints), in_front = is_in_front(here, next);
    float before = abs(dot(next.normal, next.point - here.point) * dot(here.normal, here.sight));
    float after = abs(dot(here.normal, next.point - here.point) * dot(next.normal, here.sight));
    share = parted || before + after == 0.0 ? 0.5 : before / (before + after);
    ivec2 along = ivec2(axis, 1 - axis);
    if (!parted && hints.pieces && (is_stray(pixel, along, here, next) || is_stray(pixel + along.yx, along, next, here)))
        return NO_LINE;
    if (!parted && !grazing)
        return crossed ? kind : NO_LINE;
    if (parted && mark.kind == SV_LINE_SILHOUETTE)
        share = mark.share;
    return (in_front ? is_cap(here) : is_cap(next)) && line_width(SV_LINE_CAP) > 0.0 ? SV_LINE_CAP : SV_LINE_SILHOUETTE;
}

void press_step(ivec2 pixel, Hit here, int axis)
{
    ivec2 step = ivec2(1 - axis, axis);
    if (any(equal(pixel + step, tile.size)))
        return;
    Hit next = resolved_hit(pixel + step);
    float share;
    int kind = here.found || next.found ? trap_step(pixel, here, next, axis, find_mark(pixel, step, axis), share) : NO_LINE;
    if (kind == NO_LINE || line_width(kind) == 0.0)
        return;
    uvec2 place = uvec2(pixel * 256 + 128 + step * int(share * 256.0));
    imageStore(presses, int(atomicAdd(pen.vertex_count, 3u) / 3u), uvec4(place.x, place.y | uint(kind) << PRESS_KIND_SHIFT, 0u, 0u));
}

bool is_empty(ivec2 pixel)
{
    return texelFetch(resolved_depths, min(pixel, tile.size - 1), 0).x == 0.0;
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (is_empty(pixel) && is_empty(pixel + ivec2(1, 0)) && is_empty(pixel + ivec2(0, 1)))
        discard;
    Hit here = resolved_hit(pixel);
    press_step(pixel, here, 0);
    press_step(pixel, here, 1);
}
