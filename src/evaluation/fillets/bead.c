#include "evaluation/fillets/bead.h"

/* A face that meets an edge at a cosine below this, to its direction, merely grazes it. */
#define GRAZING 0.25

/* How far an end may be moved back and on, in setbacks. */
#define MOST_RETREAT 1.0
#define MOST_RUN_OUT 4.0

#define CLEARANCE_SHARE 0.02 /* of the setback */

/* It holds the seams between the facets on either side, so that each contact keeps to its own facet. */
static SvPlane find_mitre(const SvEdgeSegment *before, const SvEdgeSegment *after)
{
    SvVec3 seams[2];
    for (int side = 0; side < 2; side++) {
        seams[side] = sv_vec3_cross(before->faces[side].normal, after->faces[side].normal);
        if (sv_vec3_length(seams[side]) < 1e-4)
            seams[side] =
                sv_vec3_add(sv_edge_segment_inward(before, side), sv_edge_segment_inward(after, side));
    }
    const SvVec3 along = sv_vec3_unit(sv_vec3_add(before->direction, after->direction));
    const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(seams[0], seams[1]));
    const double facing = sv_vec3_dot(normal, along);
    return sv_plane_through(after->from,
                            fabs(facing) < 0.5 ? along : sv_vec3_scale(normal, copysign(1, facing)));
}

SvBead sv_bead_new(SvEdgeTracer *tracer, const SvEdgeRun *run, SvBlend blend)
{
    const guint count = run->segments->len;
    SvBead bead = {.run = run, .profiles = g_new(SvBlendProfile, count), .mitres = g_new(SvPlane, count + 1)};
    for (guint joint = 0; joint <= count; joint++)
        bead.mitres[joint] = find_mitre(sv_edge_run_segment(run, (joint + count - 1) % count),
                                        sv_edge_run_segment(run, joint % count));
    for (int end = 0; end < 2 && !run->closed; end++) {
        const SvVec3 normal = run->stops[end].plane.normal, direction = sv_bead_end_direction(&bead, end);
        sv_bead_set_end(&bead, end, sv_bead_end_point(&bead, end),
                        fabs(sv_vec3_dot(normal, direction)) < GRAZING ? direction : normal);
    }
    for (guint i = 0; i < count; i++) {
        bead.profiles[i] =
            sv_blend_profile_new(tracer, sv_edge_run_segment(run, i), &bead.mitres[i], run->convex, blend);
        bead.steps = MAX(bead.steps, sv_blend_profile_steps(&bead.profiles[i], blend));
    }
    return bead;
}

void sv_bead_clear(SvBead *bead)
{
    g_clear_pointer(&bead->profiles, g_free);
    g_clear_pointer(&bead->mitres, g_free);
}

static guint end_joint(const SvBead *bead, int end)
{
    return end == 0 ? 0 : bead->run->segments->len;
}

const SvEdgeSegment *sv_bead_end_segment(const SvBead *bead, int end)
{
    return sv_edge_run_segment(bead->run, end == 0 ? 0 : bead->run->segments->len - 1);
}

const SvBlendProfile *sv_bead_end_profile(const SvBead *bead, int end)
{
    return &bead->profiles[end == 0 ? 0 : bead->run->segments->len - 1];
}

SvVec3 sv_bead_end_point(const SvBead *bead, int end)
{
    const SvEdgeSegment *segment = sv_bead_end_segment(bead, end);
    return sv_edge_segment_point(segment, end * segment->length);
}

SvVec3 sv_bead_end_direction(const SvBead *bead, int end)
{
    return sv_vec3_scale(sv_bead_end_segment(bead, end)->direction, end == 0 ? -1 : 1);
}

SvPlane sv_bead_end_plane(const SvBead *bead, int end)
{
    const SvPlane mitre = bead->mitres[end_joint(bead, end)];
    return end == 0 ? (SvPlane){sv_vec3_scale(mitre.normal, -1), -mitre.offset} : mitre;
}

bool sv_bead_is_near_end(const SvBead *bead, guint joint, int end)
{
    const double reach = MOST_RUN_OUT * sv_bead_end_profile(bead, end)->setback;
    double distance = 0;
    for (guint i = joint; i != end_joint(bead, end) && distance <= reach; i = end == 0 ? i - 1 : i + 1) {
        const SvEdgeSegment *segment = sv_edge_run_segment(bead->run, end == 0 ? i - 1 : i);
        const bool heads_for_it =
            sv_vec3_dot(segment->direction, bead->mitres[end_joint(bead, end)].normal) > 0;
        distance += heads_for_it ? segment->length : INFINITY;
    }
    return !bead->run->closed && distance <= reach;
}

void sv_bead_set_end(SvBead *bead, int end, SvVec3 point, SvVec3 normal)
{
    const double sign = copysign(1, sv_vec3_dot(normal, sv_bead_end_segment(bead, end)->direction));
    bead->mitres[end_joint(bead, end)] = sv_plane_through(point, sv_vec3_unit(sv_vec3_scale(normal, sign)));
}

static void move_end(SvBead *bead, int end, double outward)
{
    bead->mitres[end_joint(bead, end)].offset += end == 0 ? -outward : outward;
}

SvVec3 sv_blend_profile_clearance(const SvBlendProfile *profile, int side, double share)
{
    return sv_vec3_add_scaled(sv_vec3_scale(profile->contacts[side], share), profile->normals[side],
                              profile->sign * (CLEARANCE_SHARE * profile->setback + profile->margin));
}

/* How far past an end's plane the line at `offset` first enters the solid, or first leaves it, between two
 * such heights. It is 0 when it does neither. */
static double find_crossing(const SvBead *bead, SvEdgeTracer *tracer, int end, SvVec3 offset, bool entering,
                            double least, double most)
{
    const SvRay line = {sv_vec3_add(sv_bead_end_point(bead, end), offset), sv_bead_end_direction(bead, end)};
    size_t count;
    const SvBoundary *found = sv_caster_boundaries(tracer->caster, &line, &count);
    for (size_t i = 0; i < count; i++) {
        const double height = sv_plane_height(sv_bead_end_plane(bead, end), found[i].point);
        if (found[i].entering == entering && height > least && height < most)
            return fabs(height) > tracer->gap ? height : 0;
    }
    return 0;
}

void sv_bead_keep_clear(SvBead *bead, SvEdgeTracer *tracer)
{
    for (int end = 0; end < 2 && !bead->run->closed; end++) {
        if (bead->joined[end] || !bead->run->stops[end].blocks)
            continue;
        const SvBlendProfile *profile = sv_bead_end_profile(bead, end);
        double retreat = 0;
        for (int side = 0; side < 2; side++)
            retreat = fmin(retreat,
                           find_crossing(bead, tracer, end, sv_blend_profile_clearance(profile, side, 0.999),
                                         bead->run->convex, -MOST_RETREAT * profile->setback, 0));
        move_end(bead, end, retreat);
    }
}

void sv_bead_run_out(SvBead *bead, SvEdgeTracer *tracer)
{
    enum {
        STEPS = 4
    };
    for (int end = 0; end < 2 && !bead->run->closed; end++) {
        if (bead->joined[end] || bead->run->stops[end].blocks)
            continue;
        const SvBlendProfile *profile = sv_bead_end_profile(bead, end);
        const SvVec3 deeper = sv_vec3_scale(profile->apex, -1);
        const int steps = MIN(bead->steps, STEPS);
        double further = 0;
        for (int i = 0; i <= STEPS; i++) {
            const SvVec3 point =
                steps == STEPS ? sv_blend_profile_point(profile, i, STEPS)
                               : sv_vec3_mix(profile->contacts[0], profile->contacts[1], (double)i / STEPS);
            further =
                fmax(further,
                     find_crossing(bead, tracer, end, profile->is_flat ? sv_vec3_add(point, deeper) : point,
                                   !bead->run->convex, -profile->setback, MOST_RUN_OUT * profile->setback));
        }
        move_end(bead, end, 1.2 * further + profile->margin);
    }
}

static SvVec3 point_on_plane(const SvBead *bead, guint index, int point, SvPlane plane)
{
    const SvEdgeSegment *segment = sv_edge_run_segment(bead->run, index);
    const SvVec3 offset = sv_blend_profile_point(&bead->profiles[index], point, bead->steps);
    return sv_vec3_add(sv_edge_segment_point(segment, sv_segment_meeting(segment, offset, plane)), offset);
}

/* If the faces of two segments meet at different angles, their joint is the mean of their profiles. */
SvVec3 sv_bead_point(const SvBead *bead, guint joint, int index)
{
    const guint count = bead->run->segments->len, before = (joint + count - 1) % count, after = joint % count;
    const SvPlane mitre = bead->mitres[joint];
    if (!bead->run->closed && after == 0)
        return point_on_plane(bead, joint == 0 ? 0 : before, index, mitre);
    return sv_vec3_mix(point_on_plane(bead, before, index, mitre), point_on_plane(bead, after, index, mitre),
                       0.5);
}

/* Where a curved run ends aslant, one line of its vertices may pass the end's plane some joints early. It
 * stops there. The vertices of a line are `stride` apart. */
static void trim_line(const SvBead *bead, int end, SvVec3 *line, size_t stride)
{
    const SvPlane plane = sv_bead_end_plane(bead, end);
    const int last = (int)end_joint(bead, end), step = end == 0 ? 1 : -1;
    int inside = last + step;
    while (inside != (int)end_joint(bead, 1 - end) &&
           sv_plane_height(plane, line[(size_t)inside * stride]) > 0 &&
           sv_bead_is_near_end(bead, (guint)inside, end))
        inside += step;
    const SvVec3 from = line[(size_t)inside * stride], to = line[(size_t)(inside - step) * stride];
    const double depth = -sv_plane_height(plane, from);
    if (inside == last + step || !(depth >= 0))
        return;
    const SvVec3 crossing = sv_vec3_mix(from, to, depth / (depth + sv_plane_height(plane, to)));
    for (int joint = last; joint != inside; joint += step)
        line[(size_t)joint * stride] = crossing;
}

static SvVec3 normal_at(const SvBead *bead, guint joint, int index)
{
    const guint count = bead->run->segments->len;
    const guint before = bead->run->closed ? (joint + count - 1) % count : MAX(joint, 1) - 1;
    return index > bead->steps
               ? sv_vec3(0, 0, 0)
               : sv_vec3_unit(sv_vec3_add(
                     sv_blend_profile_normal(&bead->profiles[before], index, bead->steps),
                     sv_blend_profile_normal(&bead->profiles[MIN(joint, count - 1)], index, bead->steps)));
}

SvMesh *sv_bead_mesh(const SvBead *bead, GArray *normals)
{
    const uint32_t count = bead->run->segments->len, joints = count + !bead->run->closed;
    const uint32_t size = (uint32_t)bead->steps + 1 + SV_BLEND_OUTER_POINTS;
    SvMesh *mesh = sv_mesh_new((size_t)joints * size, (size_t)2 * joints * size);
    for (uint32_t joint = 0; joint < joints; joint++)
        for (uint32_t i = 0; i < size; i++) {
            const SvVec3 normal = normal_at(bead, joint, (int)i);
            sv_mesh_add_vertex(mesh, sv_bead_point(bead, joint, (int)i));
            g_array_append_val(normals, normal);
        }
    for (uint32_t i = 0; i < 2 * size && !bead->run->closed; i++)
        trim_line(bead, (int)(i % 2), &mesh->vertices[i / 2], size);
    for (uint32_t segment = 0; segment < count; segment++) {
        const uint32_t ring = segment * size, next_ring = (segment + 1) % joints * size;
        for (uint32_t i = 0; i < size; i++) {
            const uint32_t next = (i + 1) % size;
            sv_mesh_add_triangle(mesh, ring + i, ring + next, next_ring + next);
            sv_mesh_add_triangle(mesh, ring + i, next_ring + next, next_ring + i);
        }
    }

    /* All of a profile can be seen from its apex. */
    const uint32_t apex = size - 2, last = count * size;
    for (uint32_t i = 1; i + 1 < size && !bead->run->closed; i++) {
        const uint32_t a = (apex + i) % size, b = (apex + i + 1) % size;
        sv_mesh_add_triangle(mesh, apex, b, a);
        sv_mesh_add_triangle(mesh, last + apex, last + a, last + b);
    }
    if (bead->run->convex)
        sv_mesh_reverse(mesh);
    return mesh;
}
