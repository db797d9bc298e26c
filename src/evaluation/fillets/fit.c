/* A fillet may run over a small hole, or narrow into a sharp corner, so most of the tests ask only that they
 * hold along half of the run. What would do damage must not happen anywhere. */
#include "evaluation/fillets/fit.h"

/* Lengths that agree within this share are the same: two fillets may just meet. */
#define SLACK 1e-4

/* A line that is tested runs a little outside its face, and so clips the next at a corner by up to this share
 * of the setback. */
#define GRAZE 0.15

enum {
    MOST_SAMPLES = 12 /* of a run, that look for another across the face */
};

static double length_of(const SvEdgeRun *run)
{
    double length = 0;
    for (guint i = 0; i < run->segments->len; i++)
        length += sv_edge_run_segment(run, i)->length;
    return length;
}

/* Its contacts are on their faces, and run the same way as the edge. */
static bool rests_on_face(const SvBead *bead, int side)
{
    const int contact = side == 0 ? 0 : bead->steps;
    double supported = 0;
    for (guint i = 0; i < bead->run->segments->len; i++) {
        const SvEdgeSegment *segment = sv_edge_run_segment(bead->run, i);
        const SvVec3 way = sv_vec3_sub(sv_bead_point(bead, i + 1, contact), sv_bead_point(bead, i, contact));
        if (sv_vec3_dot(way, segment->direction) > -SLACK * bead->profiles[i].setback)
            supported += bead->profiles[i].support[side] * segment->length;
    }
    return supported >= length_of(bead->run) / 3;
}

static bool is_clear_along(SvEdgeTracer *tracer, const SvBead *bead, guint index, SvVec3 offset)
{
    const SvEdgeSegment *segment = sv_edge_run_segment(bead->run, index);
    const double setback = bead->profiles[index].setback;
    double from = sv_segment_meeting(segment, offset, bead->mitres[index]);
    double to = sv_segment_meeting(segment, offset, bead->mitres[index + 1]);
    for (int end = 0; end < 2; end++) {
        if (!sv_bead_is_near_end(bead, index + (guint)end, end))
            continue;
        /* What stops the edge is no obstacle, and a mitre with another bead may reach into it. */
        const SvPlane planes[] = {sv_bead_end_plane(bead, end), bead->run->stops[end].plane};
        for (size_t i = 0; i < G_N_ELEMENTS(planes); i++) {
            const double meeting = sv_segment_meeting(segment, offset, planes[i]);
            from = end == 0 ? fmax(from, meeting) : from;
            to = end == 1 ? fmin(to, meeting) : to;
        }
    }
    if (!(from < to))
        return true;
    const double inside = sv_length_inside(tracer, segment, offset, from, to);
    return (bead->run->convex ? inside : to - from - inside) <
           fmin(GRAZE * setback, (to - from) / 2) + tracer->gap;
}

static bool is_clear(SvEdgeTracer *tracer, const SvBead *bead, int side)
{
    for (guint i = 0; i < bead->run->segments->len; i++) {
        const SvBlendProfile *profile = &bead->profiles[i];
        const bool is_long = profile->is_flat && sv_edge_run_segment(bead->run, i)->length > profile->setback;
        if (!is_clear_along(tracer, bead, i, sv_blend_profile_clearance(profile, side, 1 - 10 * SLACK)) ||
            (is_long && !is_clear_along(tracer, bead, i, sv_blend_profile_clearance(profile, side, 0.5))))
            return false;
    }
    return true;
}

/* Whether a bead from the far side of the same face comes within `reach` of a point on the edge. */
static bool is_opposed(const SvBead *other, SvVec3 point, SvVec3 inward, SvPlane face, double reach,
                       double gap)
{
    for (guint i = 0; i < 2 * other->run->segments->len; i++) {
        const SvEdgeSegment *segment = sv_edge_run_segment(other->run, i / 2);
        const int side = (int)(i % 2);
        if (sv_vec3_dot(segment->faces[side].normal, face.normal) < 1 - 1e-8 ||
            fabs(sv_plane_height(face, segment->from)) > 10 * gap)
            continue;
        const SvVec3 back = sv_edge_segment_inward(segment, side), way = sv_vec3_sub(point, segment->from);
        const double facing = -sv_vec3_dot(back, inward);
        if (facing < 0.9)
            continue;
        const double width = sv_vec3_dot(way, back) / facing;
        const double along = sv_vec3_dot(sv_vec3_add_scaled(way, inward, width), segment->direction);
        const double taken = sv_vec3_dot(other->profiles[i / 2].contacts[side], back) / facing;
        if (width > gap && width < (reach + taken) * (1 - SLACK) && along > -gap &&
            along < segment->length + gap)
            return true;
    }
    return false;
}

static bool leaves_room(const SvBead *beads, size_t count, const SvBead *bead, int side, double gap)
{
    const double spacing = length_of(bead->run) / MOST_SAMPLES;
    double distance = spacing / 2;
    int crowded = 0;
    for (guint i = 0; i < bead->run->segments->len; i++) {
        const SvEdgeSegment *segment = sv_edge_run_segment(bead->run, i);
        const SvVec3 inward = sv_edge_segment_inward(segment, side);
        const double reach = sv_vec3_dot(bead->profiles[i].contacts[side], inward);
        while (distance < segment->length) {
            bool opposed = false;
            for (size_t j = 0; j < count && !opposed; j++)
                opposed = is_opposed(&beads[j], sv_edge_segment_point(segment, distance), inward,
                                     segment->faces[side], reach, gap);
            crowded += opposed;
            distance += spacing;
        }
        distance -= segment->length;
    }
    return 2 * crowded < MOST_SAMPLES;
}

/* A long outline is not refused for a tiny step in it. */
static bool is_stub(const SvBead *beads, size_t count, const SvBead *bead)
{
    const double length = length_of(bead->run);
    for (size_t i = 0; i < count && length < 2 * bead->profiles[0].setback; i++)
        if (length_of(beads[i].run) > 5 * length)
            return true;
    return false;
}

bool sv_bead_fits(SvEdgeTracer *tracer, const SvBead *beads, size_t count, const SvBead *bead)
{
    const bool may_hang = is_stub(beads, count, bead);
    for (int side = 0; side < 2; side++)
        if (!(may_hang || rests_on_face(bead, side)) || !is_clear(tracer, bead, side) ||
            !leaves_room(beads, count, bead, side, tracer->gap))
            return false;
    return true;
}
