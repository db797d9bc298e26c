/* Seeks where a ray first enters the solid, with nothing sorted and nothing counted, as the cpu engine does.
 *
 * Asked at a depth, a node answers with a crossing: the one since which the ray has been in it, or else one before
 * which it cannot be. A union answers with the first of its children's answers, and an intersection with the last.
 * The ray moves to the answer and asks again, until it stays where it is.
 *
 * A cell's code is a union of terms, from near to far, and a term is an intersection of factors:
 *
 *     term    where it ends, and a depth before which neither it nor any later term is in
 *     step    flags and a number of faces, a node, its thickness, and a depth before which the rest of the term holds
 *     faces   of a convex leaf (planes.glsl); any other leaf's crossings are in the hold
 *
 * Each factor moves the ray at once, and cutters come from near to far, so one round is often enough. A factor
 * that is more than a leaf is worked out on a stack, with its negations carried down to the leaves.
 *
 * Loops test at their end, since llvmpipe runs the rest of a loop once more after its last lane has left. */

#define STEP_FACES 0xffffu
#define STEP_ACTION (3u << 16)
#define STEP_APPLY (0u << 16)
#define STEP_PUSH (1u << 16)
#define STEP_INTERSECT (3u << 16)
#define STEP_NEGATED (1u << 18)
#define STEP_RASTERISED (1u << 19)
#define STEP_POPS (1u << 20)
#define STEP_GIVES_MATERIAL (1u << 21)
#define STEP_RULE_SHIFT 24

#define VOTE_NODE 0xffffffu

struct Answer {
    float near, far, depth;
    uint vote;     /* of flush faces the highest stands for all: rather a part's than a cutter's, then by node */
    uint triangle;
    uint material; /* one more than the last node that gives material here */
};

const Answer ALWAYS = Answer(-SV_FAR, -SV_FAR, 0.0, 0u, 0u, 0u), NEVER = Answer(SV_FAR, SV_FAR, 0.0, 0u, 0u, 0u);

vec2 ray;

/* A crossing is passed once the ray is at its near end. To ask what lies just before a layer, at its far end. */
bool strictly = false;

float passed_at(Answer crossing)
{
    return SECTIONS && strictly ? crossing.far : crossing.near;
}

bool are_flush(Answer a, Answer b)
{
    return a.near <= b.far && b.near <= a.far;
}

Answer combine(Answer a, Answer b, bool last)
{
    Answer result = (are_flush(a, b) ? b.vote > a.vote : last == (b.far > a.far)) ? b : a;
    result.far = last ? max(a.far, b.far) : min(a.far, b.far);
    result.material = max(a.material, b.material);
    return result;
}

Answer face_crossing(vec2 crossing, uint face, float thickness)
{
    float tolerance = uintBitsToFloat(code_texel(face + 1u).x);
    float slack = min(sv_crossing_slack(tolerance, abs(ray.x) + abs(ray.y), crossing.x, crossing.y), thickness);
    return Answer(crossing.x - slack, crossing.x + slack, crossing.x, 0u, face | PLANE_FACE, 0u);
}

/* A ray is in a convex leaf from the last of its front planes to the first of its back planes. An answer that
 * the ray has passed holds up to `until`. */
Answer ask_convex(uvec4 step, uint first, float depth, out float until)
{
    vec2 last_front = vec2(-SV_FAR, 1.0), first_back = vec2(SV_FAR, 1.0);
    uvec2 faces = uvec2(first);
    uint face = first, end = first + 2u * (step.x & STEP_FACES);
    do {
        vec2 crossing = cross_plane(uintBitsToFloat(code_texel(face)), ray);
        bool is_last = face < end && crossing.y < 0.0 && crossing.x > last_front.x;
        bool is_first = face < end && crossing.y > 0.0 && crossing.x < first_back.x;
        last_front = is_last ? crossing : last_front;
        first_back = is_first ? crossing : first_back;
        faces = uvec2(is_last ? face : faces.x, is_first ? face : faces.y);
        face += 2u;
    } while (face < end);
    Answer entry = face_crossing(last_front, faces.x, uintBitsToFloat(step.z));
    Answer exit = face_crossing(first_back, faces.y, uintBitsToFloat(step.z));
    bool hit = last_front.x < first_back.x && first_back.x > settings.near;
    bool entered = hit && passed_at(entry) <= depth;
    if ((step.x & STEP_NEGATED) != 0u) {
        until = hit && !entered ? passed_at(entry) : SV_FAR;
        return entered ? exit : ALWAYS;
    }
    until = passed_at(exit);
    return hit && until > depth ? entry : NEVER;
}

/* Any other leaf has a winding number, which the next crossing may or may not change enough. */
Answer ask_rasterised(uvec4 step, uint pixel, float depth, out float until)
{
    Answer last = ALWAYS, next = NEVER;
    int winding = 0;
    until = SV_FAR;
    for (Scan scan = hold_scan(pixel); scan.remaining != 0u; hold_next(scan)) {
        SvWalkCrossing held = held_crossing(scan.place);
        Answer crossing = Answer(held.near, held.far, 0.5 * (held.near + held.far), 0u, held.triangle, 0u);
        bool passed = held.node == step.y && passed_at(crossing) <= depth, ahead = held.node == step.y && !passed;
        winding += passed ? held.change : 0;
        until = ahead ? min(until, passed_at(crossing)) : until;
        last = passed && crossing.near > last.near ? crossing : last;
        next = ahead && crossing.far < next.far ? crossing : next;
    }
    bool holds = SV_RULE_HOLDS(step.x >> STEP_RULE_SHIFT, winding) != ((step.x & STEP_NEGATED) != 0u);
    return holds ? last : next;
}

/* Its far end is at `depth` or before if the ray is in the leaf. */
Answer ask_leaf(uvec4 step, uint first, uint pixel, float depth, out float until)
{
    Answer answer;
    if (MESHES && (step.x & STEP_RASTERISED) != 0u)
        answer = ask_rasterised(step, pixel, depth, until);
    else
        answer = ask_convex(step, first, depth, until);
    answer.far = passed_at(answer) <= depth ? min(answer.far, depth) : answer.far;
    answer.vote = ((step.x & STEP_NEGATED) != 0u ? 1u << 24 : 2u << 24) | step.y;
    answer.material = (step.x & STEP_GIVES_MATERIAL) != 0u ? step.y + 1u : 0u;
    return answer;
}

Answer stack0, stack1, stack2, stack3;

/* Does a step's action on the stack, if it is one for the stack. Returns the answer for the ray. */
Answer work_stack(uint flags, Answer answer, float depth)
{
    if ((flags & STEP_POPS) != 0u) {
        answer = stack0;
        stack0 = stack1, stack1 = stack2, stack2 = stack3;
    }
    uint action = flags & STEP_ACTION;
    if (action == STEP_APPLY)
        return answer;
    answer.material = answer.far <= depth ? answer.material : 0u;
    if (action == STEP_PUSH)
        stack3 = stack2, stack2 = stack1, stack1 = stack0, stack0 = answer;
    else
        stack0 = combine(stack0, answer, action == STEP_INTERSECT);
    stack0.material = stack0.far <= depth ? stack0.material : 0u;
    return ALWAYS;
}

/* Asks each factor of a term once, and returns whether they all hold where that has left the ray. */
bool pass_factors(uint place, uint end, uint pixel, inout Answer at, float limit)
{
    float until = SV_FAR;    /* the factors that were asked hold up to here, */
    float unproven = SV_FAR; /* or, for those that cannot tell, where they were asked */
    uvec4 step = code_texel(place);
    at.material = 0u;
    do {
        float own_until;
        Answer answer = ask_leaf(step, place + 1u, pixel, at.far, own_until);
        if (NESTED)
            answer = work_stack(step.x, answer, at.far);
        bool is_proven = (step.x & (STEP_ACTION | STEP_POPS)) == STEP_APPLY && ((step.x & STEP_RASTERISED) == 0u || answer.far <= at.far);
        until = is_proven ? min(until, own_until) : until;
        unproven = is_proven ? unproven : min(unproven, at.far);
        at = combine(at, answer, true);

        laps += 1u + (step.x & STEP_FACES);
        place += 1u + 2u * (step.x & STEP_FACES);
        step = code_texel(place);
    } while (place < end && uintBitsToFloat(step.w) <= at.far && at.near <= limit && has_laps());
    return at.far < until && at.far <= unproven;
}

/* A term is given up where it is beyond the best so far. */
Answer seek(uint place, uint pixel, Answer from)
{
    Answer best = NEVER;
    float limit = 0.5 * SV_FAR;
    uvec2 term = code_texel(place).xy;
    do {
        Answer at = from;
        bool settled;
        do
            settled = place + 1u == term.x || pass_factors(place + 1u, term.x, pixel, at, limit);
        while (!settled && at.near <= limit && has_laps());
        if (at.near <= limit)
            best = are_flush(best, at) ? combine(best, at, false) : at.far < best.far ? at : best;

        limit = min(limit, best.far);
        place = term.x;
        term = code_texel(place).xy;
        laps++;
    } while (uintBitsToFloat(term.y) <= limit && has_laps());
    return best;
}

Answer gate_answer(SvGate gate)
{
    return Answer(gate.near, gate.far, sv_gate_depth(gate), 0u, gate.cap, 0u);
}

/* Seeks from where the sections open and, failing that, from where they open again. A face in a section plane is
 * a cap all the same if there is solid before it, which takes a third look. */
Answer seek_kept(uint start, uint pixel, SvWalkRay walked)
{
    SvGate gate = walked.opening;
    Answer found = NEVER;
    for (int look = 0; look < 3 && gate.near < SV_FAR; look++) {
        Answer answer = seek(start, pixel, gate_answer(strictly ? SvGate(gate.near, gate.near, gate.cap) : gate));
        if (strictly)
            return answer.far > gate.near ? found : Answer(gate.near, gate.far, sv_gate_depth(gate), 0u, gate.cap, found.material);
        if (answer.far < SV_FAR && !sv_is_kept_after(walked, answer.far)) {
            gate = walked.reopening;
            continue;
        }
        found = answer;
        strictly = found.vote != 0u && found.near <= gate.far;
        if (!strictly)
            break;
    }
    return found;
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy), cell = ((pixel + tile.origin) & 127) >> 3;
    uint start = code_texel(uint(cell.y * 16 + cell.x)).x, index = pixel_index(pixel);
    if (start == 0u)
        discard;
    ray = pixel_ray(pixel);

#if WITH_SECTIONS
    SvWalkRay walked = walk_ray(pixel);
    Answer found = seek_kept(start, index, walked);
#else
    SvGate opening = sv_gate(settings.near, 0.0, SV_SECTION_PLACES);
    SvWalkRay walked = SvWalkRay(pixel.x + tile.origin.x + 0.5, pixel.y + tile.origin.y + 0.5, ray.x, ray.y, opening, opening, opening);
    Answer found = seek(start, index, gate_answer(opening));
#endif
    if (MESHES)
        hold_check(index);
    report_trouble();
    if (found.far == SV_FAR)
        discard;

    SvShown shown = sv_nothing_shown();
    shown.node = found.vote == 0u ? found.triangle : found.vote & VOTE_NODE;
    shown.triangle = found.triangle;
    shown.depth = found.depth;
    shown.colour = found.material == 0u ? settings.only_colour : sv_host_material(HOST, found.material - 1u).colour;
    write_sample(walked, shown);
}
