/* A fillet is the track of a ball that rolls along both faces. Between flat faces its place has a formula.
 * Where a face curves away from the edge, as a dome does from its foot, the ball is let down on to the facet
 * that is really under it, again and again until it rests. */
#include "evaluation/fillets/profile.h"

#define MARGIN_SHARE 1e-3 /* of the size */

/* A contact is looked for this far short of where it is, so that a fillet may use up a face entirely. */
#define SHORT_OF_CONTACT 0.999

enum {
    SETTLING_ROUNDS = 4
};

SvVec3 sv_vec3_turn_towards(SvVec3 from, SvVec3 to, double share)
{
    const double angle = atan2(sv_vec3_length(sv_vec3_cross(from, to)), sv_vec3_dot(from, to));
    return angle < 1e-9 ? from
                        : sv_vec3_add_scaled(sv_vec3_scale(from, sin((1 - share) * angle) / sin(angle)), to,
                                             sin(share * angle) / sin(angle));
}

double sv_length_inside(SvEdgeTracer *tracer, const SvEdgeSegment *segment, SvVec3 offset, double from,
                        double to)
{
    size_t count;
    const SvBoundary *found = sv_caster_boundaries(
        tracer->caster, &(SvRay){sv_vec3_add(segment->from, offset), segment->direction}, &count);
    double length = 0;
    for (size_t i = 0; i < count; i++)
        length += CLAMP(found[i].distance, from, to) * (found[i].entering ? -1 : 1);
    return length;
}

double sv_segment_meeting(const SvEdgeSegment *segment, SvVec3 offset, SvPlane plane)
{
    return -sv_plane_height(plane, sv_vec3_add(segment->from, offset)) /
           sv_vec3_dot(plane.normal, segment->direction);
}

/* Puts it between two planes, whose offsets are measured from the edge. */
static void place(SvBlendProfile *profile, const SvEdgeSegment *segment, const SvPlane planes[2],
                  SvBlend blend)
{
    const double depth = profile->sign * blend.size;
    profile->centre = sv_vec3_from_heights(planes[0].normal, planes[0].offset - depth, planes[1].normal,
                                           planes[1].offset - depth);
    for (int side = 0; side < 2; side++) {
        const SvPlane plane = planes[side];
        const SvVec3 onward =
            sv_vec3_scale(sv_vec3_cross(plane.normal, segment->direction), side == 0 ? 1 : -1);
        const double reach = sqrt(fmax(0, blend.size * blend.size - plane.offset * plane.offset));
        profile->normals[side] = plane.normal;
        profile->contacts[side] =
            blend.sides > 0 ? sv_vec3_add_scaled(profile->centre, plane.normal, depth)
                            : sv_vec3_add_scaled(sv_vec3_scale(plane.normal, plane.offset), onward, reach);
    }
    profile->setback = fmax(sv_vec3_length(profile->contacts[0]), sv_vec3_length(profile->contacts[1]));
}

/* The share of the segment along which the contact has solid just behind it, and air just in front. */
static double measure_support(SvEdgeTracer *tracer, const SvEdgeSegment *segment, const SvPlane mitres[2],
                              const SvBlendProfile *profile, int side)
{
    const SvVec3 contact = sv_vec3_scale(profile->contacts[side], SHORT_OF_CONTACT);
    const SvVec3 lift = sv_vec3_scale(profile->normals[side], tracer->gap);
    double from = sv_segment_meeting(segment, contact, mitres[0]),
           to = sv_segment_meeting(segment, contact, mitres[1]);
    if (to - from < segment->length / 100) {
        from = 0;
        to = segment->length;
    }
    return (sv_length_inside(tracer, segment, sv_vec3_sub(contact, lift), from, to) -
            sv_length_inside(tracer, segment, sv_vec3_add(contact, lift), from, to)) /
           (to - from);
}

/* The face that is nearest to `offset` along `normal`, as the cross-section through the segment's middle
 * shows it. */
static bool find_face(SvEdgeTracer *tracer, const SvEdgeSegment *segment, SvVec3 offset, SvVec3 normal,
                      double reach, SvPlane *plane)
{
    const SvVec3 middle = sv_edge_segment_point(segment, segment->length / 2);
    size_t count;
    const SvBoundary *found =
        sv_caster_boundaries(tracer->caster, &(SvRay){sv_vec3_add(middle, offset), normal}, &count);
    const SvBoundary *nearest = NULL;
    for (size_t i = 0; i < count; i++)
        if (!found[i].entering && fabs(found[i].distance) < (nearest ? fabs(nearest->distance) : reach))
            nearest = &found[i];
    if (nearest)
        *plane = sv_plane_through(
            sv_vec3_sub(nearest->point, middle),
            sv_vec3_unit(sv_vec3_add_scaled(nearest->normal, segment->direction,
                                            -sv_vec3_dot(nearest->normal, segment->direction))));
    return nearest;
}

/* Whether two planes could be facets of one smooth surface, `reach` apart. A step or a crease is not. */
static bool bends_into(SvPlane plane, SvPlane next, SvVec3 point, double reach, double gap)
{
    const double bend = sv_vec3_distance(plane.normal, next.normal);
    const double jump = fabs(sv_plane_height(plane, sv_plane_nearest(next, point)));
    return bend < 2 * sv_sin_degrees(SV_CREASE_DEGREES / 2) && jump <= bend * reach + gap;
}

/* Follows a curved face from the edge to the contact. */
static bool find_facet(SvEdgeTracer *tracer, const SvEdgeSegment *segment, const SvBlendProfile *profile,
                       int side, SvPlane *facet)
{
    enum {
        STRIDES = 3
    };
    SvPlane plane = {segment->faces[side].normal, 0};
    for (int stride = 1; stride <= STRIDES; stride++) {
        const SvVec3 point = sv_vec3_scale(profile->contacts[side], SHORT_OF_CONTACT * stride / STRIDES);
        SvPlane next;
        if (!find_face(tracer, segment, point, plane.normal, profile->setback, &next) ||
            !bends_into(plane, next, point, profile->setback, tracer->gap))
            return false;
        plane = next;
    }
    *facet = plane;
    return true;
}

static void settle(SvEdgeTracer *tracer, const SvEdgeSegment *segment, SvBlendProfile *profile,
                   SvPlane planes[2], SvBlend blend)
{
    SvBlendProfile trial = *profile;
    bool curves[2] = {false, false};
    double unrest = 0;
    for (int round = 0; round < SETTLING_ROUNDS; round++) {
        unrest = 0;
        for (int side = 0; side < 2; side++) {
            const bool is_on_plane = round == 0 && trial.support[side] >= 0.5;
            if (!is_on_plane && find_facet(tracer, segment, &trial, side, &planes[side])) {
                curves[side] = true;
                unrest = fmax(unrest, fabs(sv_plane_height(planes[side], trial.contacts[side])));
            } else if (curves[side]) {
                return;
            }
        }
        const SvVec3 along = sv_vec3_cross(planes[0].normal, planes[1].normal);
        if ((!curves[0] && !curves[1]) || trial.sign * sv_vec3_dot(along, segment->direction) < 0.02)
            return;
        place(&trial, segment, planes, blend);
    }
    for (int side = 0; side < 2; side++)
        trial.support[side] = curves[side] ? 1 : trial.support[side];
    trial.is_flat = false;
    trial.margin += 2 * unrest + 10 * trial.margin;
    *profile = trial;
}

/* The outer sides follow the faces' planes, or else head for the edge if the face bulges past its plane. */
static SvVec3 find_apex(const SvBlendProfile *profile, const SvEdgeSegment *segment)
{
    SvPlane sides[2];
    for (int side = 0; side < 2; side++) {
        const SvVec3 contact = profile->contacts[side];
        SvVec3 normal = profile->normals[side];
        if (!profile->is_flat && profile->sign * sv_vec3_dot(normal, contact) < 0)
            normal =
                sv_vec3_unit(sv_vec3_scale(sv_vec3_cross(segment->direction, contact), side == 0 ? 1 : -1));
        sides[side] = (SvPlane){normal, sv_vec3_dot(normal, contact) + profile->sign * profile->margin};
    }
    return sv_vec3_from_heights(sides[0].normal, sides[0].offset, sides[1].normal, sides[1].offset);
}

SvBlendProfile sv_blend_profile_new(SvEdgeTracer *tracer, const SvEdgeSegment *segment,
                                    const SvPlane mitres[2], bool convex, SvBlend blend)
{
    SvBlendProfile profile = {
        .sign = convex ? 1 : -1, .margin = MARGIN_SHARE * blend.size + tracer->gap, .is_flat = true};
    SvPlane planes[2] = {{segment->faces[0].normal, 0}, {segment->faces[1].normal, 0}};
    place(&profile, segment, planes, blend);
    for (int side = 0; side < 2; side++)
        profile.support[side] = measure_support(tracer, segment, mitres, &profile, side);
    settle(tracer, segment, &profile, planes, blend);
    profile.apex = find_apex(&profile, segment);
    return profile;
}

int sv_blend_profile_steps(const SvBlendProfile *profile, SvBlend blend)
{
    const double angle = acos(CLAMP(sv_vec3_dot(profile->normals[0], profile->normals[1]), -1, 1));
    return (int)fmax(1, ceil(blend.sides * angle / (2 * G_PI) - 1e-3));
}

SvVec3 sv_blend_profile_point(const SvBlendProfile *profile, int index, int steps)
{
    if (index == steps + 2)
        return profile->apex;
    if (index > steps) {
        const int side = index == steps + 1;
        return sv_vec3_add_scaled(profile->contacts[side], profile->normals[side],
                                  profile->sign * profile->margin);
    }
    if (index == 0 || index == steps)
        return profile->contacts[index > 0];
    return sv_vec3_add_scaled(
        profile->centre,
        sv_vec3_turn_towards(profile->normals[0], profile->normals[1], (double)index / steps),
        profile->sign * sv_vec3_distance(profile->centre, profile->contacts[0]));
}

SvVec3 sv_blend_profile_normal(const SvBlendProfile *profile, int index, int steps)
{
    return sv_vec3_scale(
        sv_vec3_turn_towards(profile->normals[0], profile->normals[1], (double)index / steps),
        -profile->sign);
}
