#include "scene/contacts.h"

#include "geometry/plane.h"
#include "scene/leaf-crossings.h"

/* Triangles whose normals have a lesser cosine are not tried for flushness. */
#define NEARLY_PARALLEL 0.9999

enum {
    MOST_OVERLAP_CORNERS = 12 /* each of three cuts adds one, or with rounding at most half as many again */
};

typedef struct {
    SvVec3 corners[3];
    SvPlane plane; /* the corners run anticlockwise about its normal, which points out of the leaf */
    SvBounds bounds;
    double tolerance;
} Facet;

typedef struct {
    const SvLeaf *leaf;
    double stretch; /* at least as much as the leaf's transform lengthens anything */
    double reach;   /* the greatest tolerance of a face */
    double rounding;
    uint32_t loaded; /* the segment that `facets` holds */
    Facet facets[SV_SEGMENT_TRIANGLES];
} Side;

typedef struct {
    Side sides[2];
    const SvContactSearch *search;
} Meeting;

static void prepare_side(Side *side, const SvLeaf *leaf)
{
    /* Gershgorin's bound on the transform's greatest singular value: exact for a turned and scaled leaf. */
    double square = 0;
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int j = 0; j < 3; j++)
            sum +=
                fabs(sv_vec3_dot(sv_affine_column(&leaf->to_world, i), sv_affine_column(&leaf->to_world, j)));
        square = MAX(square, sum);
    }
    side->leaf = leaf;
    side->stretch = sqrt(square) * (1 + 1e-5);
    side->rounding = sv_leaf_rounded_tolerance(leaf);
    side->reach = side->rounding + sv_vec3_length(leaf->error);
    side->loaded = SV_NO_INDEX;
}

static void load_segment(Side *side, uint32_t index)
{
    const SvLeaf *leaf = side->leaf;
    const SvSegment *segment = &leaf->surface->segments[index];
    for (uint32_t i = 0; side->loaded != index && i < segment->count; i++) {
        Facet *facet = &side->facets[i];
        SvVec3 *corners = facet->corners;
        facet->bounds = sv_bounds_empty();
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex =
                leaf->surface->triangles[segment->first + i].corner[leaf->mirrored ? 2 - k : k];
            corners[k] = sv_affine_point(&leaf->to_world, leaf->surface->vertices[vertex]);
            facet->bounds = sv_bounds_add(facet->bounds, corners[k]);
        }
        const SvVec3 normal =
            sv_vec3_cross(sv_vec3_sub(corners[1], corners[0]), sv_vec3_sub(corners[2], corners[0]));
        facet->plane = sv_plane_through(corners[0], sv_vec3_unit(normal));
        facet->bounds = sv_bounds_grow(facet->bounds, sv_vec3(side->reach, side->reach, side->reach));
        facet->tolerance = side->rounding + sv_vec3_dot(sv_vec3_abs(facet->plane.normal), leaf->error);
    }
    side->loaded = index;
}

/* Cuts a polygon, or with two corners a segment, down to the prism over a facet less a margin. */
static int clip_to_facet(SvVec3 polygon[MOST_OVERLAP_CORNERS], int count, const Facet *facet, double margin)
{
    for (int edge = 0; edge < 3 && count > 0; edge++) {
        const SvVec3 from = facet->corners[edge], along = sv_vec3_sub(facet->corners[(edge + 1) % 3], from);
        const SvPlane wall = sv_plane_through(from, sv_vec3_unit(sv_vec3_cross(facet->plane.normal, along)));
        SvVec3 kept[MOST_OVERLAP_CORNERS];
        int kept_count = 0;
        for (int i = 0; i < count; i++) {
            const SvVec3 a = polygon[i], b = polygon[(i + 1) % count];
            const double inside_a = sv_plane_height(wall, a) - margin,
                         inside_b = sv_plane_height(wall, b) - margin;
            if (inside_a > 0)
                kept[kept_count++] = a;
            if ((inside_a > 0) != (inside_b > 0))
                kept[kept_count++] = sv_vec3_mix(a, b, inside_a / (inside_a - inside_b));
        }
        for (count = 0; count < kept_count; count++)
            polygon[count] = kept[count];
    }
    return count;
}

static SvVec3 middle_of(const SvVec3 *polygon, int count)
{
    SvVec3 middle = {0};
    for (int i = 0; i < count; i++)
        middle = sv_vec3_add_scaled(middle, polygon[i], 1.0 / count);
    return middle;
}

static bool find_overlap(const Facet *a, const Facet *b, double margin, SvContact *contact)
{
    if (fabs(sv_vec3_dot(a->plane.normal, b->plane.normal)) < NEARLY_PARALLEL)
        return false;
    SvVec3 overlap[MOST_OVERLAP_CORNERS] = {b->corners[0], b->corners[1], b->corners[2]};
    const int count = clip_to_facet(overlap, 3, a, margin);
    double area = 0;
    for (int i = 0; i < count; i++) {
        if (fabs(sv_plane_height(a->plane, overlap[i])) > a->tolerance + b->tolerance)
            return false;
        area += sv_vec3_length(sv_vec3_cross(sv_vec3_sub(overlap[i], overlap[0]),
                                             sv_vec3_sub(overlap[(i + 1) % count], overlap[0]))) /
                2;
    }
    *contact = (SvContact){true, middle_of(overlap, count), {a->plane.normal, b->plane.normal}, area};
    return area > 0;
}

static bool straddles(const Facet *facet, SvPlane plane, double tolerance, double heights[3])
{
    for (int i = 0; i < 3; i++)
        heights[i] = sv_plane_height(plane, facet->corners[i]);
    return MIN(heights[0], MIN(heights[1], heights[2])) < -tolerance &&
           MAX(heights[0], MAX(heights[1], heights[2])) > tolerance;
}

static bool find_crossing(const Facet *a, const Facet *b, double margin, SvContact *contact)
{
    double heights[3];
    if (!straddles(b, a->plane, a->tolerance + b->tolerance, heights))
        return false;
    SvVec3 cut[MOST_OVERLAP_CORNERS];
    int count = 0;
    for (int i = 0, next = 1; i < 3; i++, next = (i + 1) % 3)
        if ((heights[i] > 0) != (heights[next] > 0))
            cut[count++] =
                sv_vec3_mix(b->corners[i], b->corners[next], heights[i] / (heights[i] - heights[next]));
    count = clip_to_facet(cut, count, a, margin);
    *contact = (SvContact){false, middle_of(cut, count), {a->plane.normal, b->plane.normal}, 0};
    return count > 0;
}

static bool meet_triangles(Meeting *meeting, uint32_t first, uint32_t second)
{
    Side *a = &meeting->sides[0], *b = &meeting->sides[1];
    const SvContactSearch *search = meeting->search;
    load_segment(a, first);
    load_segment(b, second);
    const bool same = a->leaf == b->leaf && first == second;
    for (uint32_t i = 0; i < a->leaf->surface->segments[first].count; i++)
        for (uint32_t j = same ? i + 1 : 0; j < b->leaf->surface->segments[second].count; j++) {
            const Facet *one = &a->facets[i], *other = &b->facets[j];
            if (sv_bounds_is_empty(sv_bounds_intersect(one->bounds, other->bounds)))
                continue;
            SvContact contact;
            const bool found = (search->flush && find_overlap(one, other, a->reach + b->reach, &contact)) ||
                               (search->crossing && find_crossing(one, other, a->reach + b->reach, &contact));
            if (found && !search->visit(&contact, search->listener))
                return false;
        }
    return !sv_progress_is_cancelled(search->progress);
}

static SvVec3 centre_of(const Side *side, const SvSegment *segment)
{
    const SvVec3 offset = sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]);
    return sv_affine_point(&side->leaf->to_world,
                           sv_vec3_add(sv_bounds_centre(side->leaf->surface->bounds), offset));
}

/* Descends both trees of segments at once, always into the larger sphere. */
static bool meet_segments(Meeting *meeting, uint32_t first, uint32_t second)
{
    const Side *a = &meeting->sides[0], *b = &meeting->sides[1];
    const SvSegment *one = &a->leaf->surface->segments[first], *other = &b->leaf->surface->segments[second];
    const double radii[2] = {one->radius * a->stretch + a->reach, other->radius * b->stretch + b->reach};
    if (sv_vec3_distance(centre_of(a, one), centre_of(b, other)) > radii[0] + radii[1])
        return true;
    if (!sv_segment_has_children(one) && !sv_segment_has_children(other))
        return meet_triangles(meeting, first, second);
    if (a->leaf == b->leaf && first == second)
        return meet_segments(meeting, first + 1, first + 1) &&
               meet_segments(meeting, first + 1, one[1].end) &&
               meet_segments(meeting, one[1].end, one[1].end);
    if (sv_segment_has_children(one) && (radii[0] > radii[1] || !sv_segment_has_children(other)))
        return meet_segments(meeting, first + 1, second) && meet_segments(meeting, one[1].end, second);
    return meet_segments(meeting, first, second + 1) && meet_segments(meeting, first, other[1].end);
}

void sv_leaf_contacts(const SvLeaf *first, const SvLeaf *second, const SvContactSearch *search)
{
    Meeting meeting;
    meeting.search = search;
    prepare_side(&meeting.sides[0], first);
    prepare_side(&meeting.sides[1], second);
    if (first->surface->segment_count > 0 && second->surface->segment_count > 0)
        meet_segments(&meeting, 0, 0);
}
