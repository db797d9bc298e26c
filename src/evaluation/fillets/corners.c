#include "evaluation/fillets/corners.h"

static SvVec3 point_of(SvBeadEnd end)
{
    return sv_bead_end_point(end.bead, end.end);
}

static int compare_across(gconstpointer first, gconstpointer second)
{
    const double a = point_of(*(const SvBeadEnd *)first).x, b = point_of(*(const SvBeadEnd *)second).x;
    return (a > b) - (a < b);
}

GArray *sv_bead_corners_new(SvBead *beads, size_t count, double gap)
{
    g_autoptr(GArray) list = g_array_new(false, false, sizeof(SvBeadEnd));
    for (size_t i = 0; i < 2 * count; i++)
        if (!beads[i / 2].run->closed)
            g_array_append_vals(list, &(SvBeadEnd){&beads[i / 2], (int)(i % 2)}, 1);
    g_array_sort(list, compare_across);

    GArray *corners = g_array_new(false, false, sizeof(SvBeadCorner));
    const SvBeadEnd *ends = (const SvBeadEnd *)list->data;
    g_autofree bool *taken = g_new0(bool, list->len);
    for (guint i = 0; i < list->len; i++) {
        const SvVec3 point = point_of(ends[i]);
        SvBeadCorner corner = {0};
        for (guint j = i; j < list->len && point_of(ends[j]).x - point.x <= SV_NEAR_GAPS * gap; j++)
            if (!taken[j] && sv_vec3_distance(point_of(ends[j]), point) <= SV_NEAR_GAPS * gap) {
                taken[j] = true;
                corner.ends[MIN(corner.count, 2)] = ends[j];
                corner.count++;
            }
        if (corner.count == 2 || corner.count == 3)
            g_array_append_val(corners, corner);
    }
    return corners;
}

static bool is_blocked(SvBeadEnd end)
{
    return end.bead->run->stops[end.end].blocks;
}

/* It is the one that stands on a face, while the others run along that face's outline. */
const SvBead *sv_bead_corner_odd_one(const SvBeadCorner *corner)
{
    int convex_count = 0;
    for (int i = 0; i < corner->count; i++)
        convex_count += corner->ends[i].bead->run->convex;
    for (int i = 0; i < corner->count && convex_count > 0 && convex_count < corner->count; i++)
        if (corner->ends[i].bead->run->stops[corner->ends[i].end].blocks_both)
            return corner->ends[i].bead;
    return NULL;
}

/* Which side of each is the face that they share. */
static bool find_shared_face(SvBeadEnd first, SvBeadEnd second, int sides[2])
{
    const SvEdgeSegment *a = sv_bead_end_segment(first.bead, first.end);
    const SvEdgeSegment *b = sv_bead_end_segment(second.bead, second.end);
    for (int i = 0; i < 4; i++) {
        sides[0] = i / 2;
        sides[1] = i % 2;
        if (sv_vec3_distance(a->faces[sides[0]].normal, b->faces[sides[1]].normal) < 1e-4)
            return sv_vec3_length(sv_vec3_cross(a->direction, b->direction)) > 1e-3;
    }
    return false;
}

/* Where their lines of contact with that face cross. */
static SvVec3 shared_contact(SvBeadEnd first, SvBeadEnd second, const int sides[2])
{
    const SvEdgeSegment *a = sv_bead_end_segment(first.bead, first.end);
    const SvEdgeSegment *b = sv_bead_end_segment(second.bead, second.end);
    const SvVec3 own = sv_bead_end_profile(first.bead, first.end)->contacts[sides[0]];
    const SvVec3 other = sv_bead_end_profile(second.bead, second.end)->contacts[sides[1]];
    const SvPlane line = sv_plane_through(sv_vec3_add(b->from, other), sv_edge_segment_inward(b, sides[1]));
    return sv_vec3_add(sv_edge_segment_point(a, sv_segment_meeting(a, own, line)), own);
}

static void join_at(SvBeadEnd end, SvVec3 point, SvVec3 normal)
{
    sv_bead_set_end(end.bead, end.end, point, normal);
    end.bead->joined[end.end] = true;
}

/* Where each cuts the other off, both simply run out, and so make their own mitre. */
static void join_two(SvBeadEnd first, SvBeadEnd second)
{
    int sides[2];
    if (!is_blocked(first) || !is_blocked(second) || !find_shared_face(first, second, sides))
        return;
    const SvVec3 point = shared_contact(first, second, sides);
    const SvVec3 normal = sv_vec3_sub(sv_bead_end_direction(first.bead, first.end),
                                      sv_bead_end_direction(second.bead, second.end));
    join_at(first, point, normal);
    join_at(second, point, normal);
}

static bool join_three(const SvBeadEnd ends[3])
{
    SvVec3 contacts[3]; /* between each and the next */
    for (int i = 0; i < 3; i++) {
        int sides[2];
        if (is_blocked(ends[i]) || !sv_bead_end_profile(ends[i].bead, ends[i].end)->is_flat ||
            !find_shared_face(ends[i], ends[(i + 1) % 3], sides))
            return false;
        contacts[i] = shared_contact(ends[i], ends[(i + 1) % 3], sides);
    }
    for (int i = 0; i < 3; i++) {
        const SvVec3 chord = sv_vec3_sub(contacts[i], contacts[(i + 2) % 3]);
        join_at(ends[i], contacts[i],
                sv_vec3_cross(chord, sv_bead_end_profile(ends[i].bead, ends[i].end)->apex));
    }
    return true;
}

bool sv_bead_corner_join(const SvBeadCorner *corner)
{
    for (int i = 1; i < corner->count; i++)
        if (corner->ends[i].bead->run->convex != corner->ends[0].bead->run->convex)
            return false;
    if (corner->count == 2)
        join_two(corner->ends[0], corner->ends[1]);
    return corner->count == 3 && join_three(corner->ends);
}

static SvVec3 end_ring_point(SvBeadEnd end, int index)
{
    return sv_bead_point(end.bead, end.end == 0 ? 0 : end.bead->run->segments->len, index);
}

/* Fills the loop of the mesh's first `count` vertices with rings that shrink over the ball to its middle. */
static void add_ball(SvMesh *mesh, uint32_t count, SvVec3 centre, double radius, uint32_t rings)
{
    SvVec3 middle = {0};
    for (uint32_t i = 0; i < count; i++)
        middle = sv_vec3_add(middle, sv_vec3_sub(mesh->vertices[i], centre));
    middle = sv_vec3_unit(middle);
    uint32_t outer = 0;
    for (uint32_t ring = 1; ring < rings; ring++) {
        const uint32_t inner = (uint32_t)mesh->vertex_count;
        for (uint32_t i = 0; i < count; i++) {
            const SvVec3 rim = sv_vec3_unit(sv_vec3_sub(mesh->vertices[i], centre));
            sv_mesh_add_vertex(
                mesh,
                sv_vec3_add_scaled(centre, sv_vec3_turn_towards(rim, middle, (double)ring / rings), radius));
            sv_mesh_add_triangle(mesh, outer + i, outer + (i + 1) % count, inner + (i + 1) % count);
            sv_mesh_add_triangle(mesh, outer + i, inner + (i + 1) % count, inner + i);
        }
        outer = inner;
    }
    const uint32_t pole = sv_mesh_add_vertex(mesh, sv_vec3_add_scaled(centre, middle, radius));
    for (uint32_t i = 0; i < count; i++)
        sv_mesh_add_triangle(mesh, outer + i, outer + (i + 1) % count, pole);
}

/* The piece is a block between the three beads' ends and the three faces, less the ball. */
SvMesh *sv_bead_corner_mesh(const SvBeadCorner *corner, SvBlend blend, GArray *normals)
{
    SvMesh *mesh = sv_mesh_new(0, 0);
    uint32_t starts[4] = {0};
    SvVec3 outers[3], apexes[3], tip = point_of(corner->ends[0]);
    for (int i = 0; i < 3; i++) {
        const SvBeadEnd end = corner->ends[i];
        const int steps = end.bead->steps;
        int sides[2];
        find_shared_face(end, corner->ends[(i + 1) % 3], sides);
        for (int k = 0; k < steps; k++)
            sv_mesh_add_vertex(mesh, end_ring_point(end, sides[0] == 1 ? k : steps - k));
        starts[i + 1] = (uint32_t)mesh->vertex_count;
        outers[i] = end_ring_point(end, sides[0] == 1 ? steps + 3 : steps + 1);
        apexes[i] = end_ring_point(end, steps + 2);
    }

    /* The tip is on the first bead's line of apexes, as far outside the third face as that is outside its
     * own. */
    const SvBeadEnd first = corner->ends[0];
    const SvBlendProfile *profile = sv_bead_end_profile(first.bead, first.end);
    const SvEdgeSegment *segment = sv_bead_end_segment(first.bead, first.end);
    SvPlane third = sv_plane_through(tip, first.bead->run->stops[first.end].plane.normal);
    third.offset += profile->sign * profile->margin;
    tip = sv_vec3_add(sv_edge_segment_point(segment, sv_segment_meeting(segment, profile->apex, third)),
                      profile->apex);

    const uint32_t count = starts[3];
    const SvVec3 centre =
        sv_vec3_add(end_ring_point(first, 0), sv_vec3_sub(profile->centre, profile->contacts[0]));
    if (count == 3)
        sv_mesh_add_triangle(mesh, 0, 1, 2);
    else
        add_ball(mesh, count, centre, blend.size, (count + 4) / 5);

    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const SvVec3 normal = sv_vec3_unit(sv_vec3_sub(centre, mesh->vertices[i]));
        g_array_append_val(normals, normal);
    }

    const uint32_t peak = sv_mesh_add_vertex(mesh, tip), outer = peak + 1, apex = peak + 4;
    for (int i = 0; i < 6; i++)
        sv_mesh_add_vertex(mesh, i < 3 ? outers[i] : apexes[i - 3]);
    for (uint32_t i = 0; i < 3; i++) {
        const uint32_t next = (i + 1) % 3;
        for (uint32_t k = starts[i]; k < starts[i + 1]; k++)
            sv_mesh_add_triangle(mesh, (k + 1) % count, k, apex + i);
        sv_mesh_add_triangle(mesh, starts[i], outer + i, apex + i);
        sv_mesh_add_triangle(mesh, outer + next, starts[next], apex + i);
        sv_mesh_add_triangle(mesh, apex + i, outer + i, peak);
        sv_mesh_add_triangle(mesh, outer + next, apex + i, peak);
    }
    if (sv_mesh_volume(mesh) < 0)
        sv_mesh_reverse(mesh);
    return mesh;
}
