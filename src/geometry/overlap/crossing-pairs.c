/* A bounding-volume hierarchy over a Morton curve (Lauterbach et al., "Fast BVH construction on GPUs", 2009)
 * is tested against itself. Two triangles cross when an edge of one passes through the other. */
#include "geometry/overlap/crossing-pairs.h"

#include "base/parallel.h"
#include "geometry/block-bounds.h"
#include "geometry/overlap/fans.h"
#include "geometry/surface/segments.h"

#include <float.h>

/* A point lies in a plane when it is this near, as a share of the size of the coordinates. */
#define PLANE_ROUNDING 1e-13

/* A point lies in a triangle when none of its barycentric coordinates is below minus this. */
#define INSIDE_MARGIN 1e-8

enum {
    LEAF_TRIANGLES = 16,
    TASK_LEAVES = 4096, /* more than a brush has: the other processors are playing the next steps */
};

typedef struct {
    SvVec3 normal; /* of unit length, or zero for a triangle with no area */
    SvTriangle triangle;
    uint32_t number;
    bool is_new;
} Face;

typedef float Floats __attribute__((vector_size(16)));
typedef int32_t Ints __attribute__((vector_size(16)));

/* What rules out most pairs of faces, in vectors: a box that is rounded outward, and the vertices. */
typedef struct {
    Floats min, max;
    Ints corners;
    int32_t flat_corners[3]; /* -1 in the place of any that is not known to have a flat fan */
} Extent;

/* In preorder: the first child follows its parent, and the second is at the first's `end`. */
typedef struct {
    Floats min, max;
    uint32_t first, count, end;
    bool has_new;
} Branch;

typedef struct {
    const SvVec3 *vertices;
    double rounding;
    Face *faces;               /* along the curve */
    Extent *extents;           /* of the faces */
    GArray *branches, *leaves; /* Branch, and the uint32_t places of those with no children */

    GMutex lock;
    GArray *pairs;
} Search;

static bool holds(const Search *search, const Face *face, SvVec3 point)
{
    SvVec3 corners[3];
    sv_triangle_gather(face->triangle, search->vertices, corners);
    double areas[3];
    for (int i = 0; i < 3; i++)
        areas[i] = sv_vec3_dot(face->normal, sv_vec3_cross(sv_vec3_sub(corners[i], point),
                                                           sv_vec3_sub(corners[(i + 1) % 3], point)));
    const double whole = areas[0] + areas[1] + areas[2];
    return whole > 0 && MIN(MIN(areas[0], areas[1]), areas[2]) >= -INSIDE_MARGIN * whole;
}

typedef enum {
    APART, /* the plane has the whole triangle on one side, but for the corners that the two share */
    MISSES,
    PIERCES,
} Meeting;

/* How the edges of one face meet another. An edge that ends at a vertex of both can pass through nowhere
 * else. */
static inline Meeting test_edges(const Search *search, const Face *edges, const Face *target)
{
    const uint32_t *own = edges->triangle.corner, *theirs = target->triangle.corner;
    const SvVec3 origin = search->vertices[theirs[0]];
    double heights[3];
    unsigned shared = 0, above = 0, below = 0;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        heights[i] = sv_vec3_dot(target->normal, sv_vec3_sub(search->vertices[own[i]], origin));
        shared |= (unsigned)((own[i] == theirs[0]) | (own[i] == theirs[1]) | (own[i] == theirs[2])) << i;
        above |= (unsigned)(heights[i] > search->rounding) << i;
        below |= (unsigned)(heights[i] < -search->rounding) << i;
    }
    if (((above | shared) == 7) | ((below | shared) == 7) | ((shared & (shared - 1)) != 0))
        return APART;
    for (int i = 0; i < 3; i++) {
        const int next = (i + 1) % 3;
        const unsigned ends = 1U << i | 1U << next;
        if ((shared & ends) || (above & ends) == ends || (below & ends) == ends || !((above | below) & ends))
            continue;
        const double along = heights[i] / (heights[i] - heights[next]);
        if (holds(search, target,
                  sv_vec3_mix(search->vertices[own[i]], search->vertices[own[next]], CLAMP(along, 0, 1))))
            return PIERCES;
    }
    return MISSES;
}

static void test_faces(Search *search, const Face *a, const Face *b)
{
    const Meeting meeting = test_edges(search, a, b);
    if (meeting == APART || (meeting == MISSES && test_edges(search, b, a) != PIERCES))
        return;
    const SvTrianglePair pair = {MIN(a->number, b->number), MAX(a->number, b->number)};
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&search->lock);
    g_array_append_val(search->pairs, pair);
}

static inline bool is_zero(Ints lanes)
{
    typedef int64_t Halves __attribute__((vector_size(sizeof lanes)));
    return (((Halves)lanes)[0] | ((Halves)lanes)[1]) == 0;
}

/* The places of the faces of `leaf` that meet the box of `other`. Returns how many there are. */
static uint32_t faces_in_box(const Search *search, const Branch *leaf, const Branch *other, uint32_t *places)
{
    uint32_t count = 0;
    for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
        places[count] = i;
        count += is_zero((search->extents[i].min > other->max) | (other->min > search->extents[i].max));
    }
    return count;
}

static inline bool may_cross(const Extent *a, const Extent *b)
{
    return is_zero((a->min > b->max) | (b->min > a->max) | (b->corners == a->flat_corners[0]) |
                   (b->corners == a->flat_corners[1]) | (b->corners == a->flat_corners[2]));
}

static void test_leaves(Search *search, const Branch *a, const Branch *b)
{
    uint32_t ours[LEAF_TRIANGLES], theirs[LEAF_TRIANGLES];
    const uint32_t our_count = faces_in_box(search, a, b, ours);
    const uint32_t their_count = our_count > 0 ? faces_in_box(search, b, a, theirs) : 0;
    for (uint32_t i = 0; i < our_count; i++) {
        const Extent own = search->extents[ours[i]];
        uint32_t close[LEAF_TRIANGLES + 1], count = 0;
        for (uint32_t k = a == b ? i + 1 : 0; k < their_count; k++) {
            close[count] = theirs[k];
            count += may_cross(&own, &search->extents[theirs[k]]);
        }
        for (uint32_t k = 0; k < count; k++)
            if (search->faces[ours[i]].is_new || search->faces[close[k]].is_new)
                test_faces(search, &search->faces[ours[i]], &search->faces[close[k]]);
    }
}

/* Tests each leaf against itself and those after it. */
static void test_leaf_range(size_t first, size_t end, gpointer data)
{
    Search *search = data;
    const Branch *branches = &g_array_index(search->branches, Branch, 0);
    for (size_t n = first; n < end; n++) {
        const uint32_t own = g_array_index(search->leaves, uint32_t, n);
        for (uint32_t i = 0; i < search->branches->len;) {
            const Branch *other = &branches[i];
            const bool matters = other->end > own && (other->has_new || branches[own].has_new) &&
                                 is_zero((other->min > branches[own].max) | (branches[own].min > other->max));
            if (matters && other->count <= LEAF_TRIANGLES)
                test_leaves(search, &branches[own], other);
            i = matters ? i + 1 : other->end;
        }
    }
}

static void widen(Branch *branch, Floats min, Floats max)
{
    for (int lane = 0; lane < 4; lane++) {
        branch->min[lane] = MIN(branch->min[lane], min[lane]);
        branch->max[lane] = MAX(branch->max[lane], max[lane]);
    }
}

static Branch add_branch(Search *search, const SvCurvePlace *places, uint32_t first, uint32_t count)
{
    const uint32_t index = search->branches->len;
    Branch branch = {search->extents[first].min, search->extents[first].max, .first = first, .count = count};
    g_array_append_val(search->branches, branch);
    if (count <= LEAF_TRIANGLES) {
        g_array_append_val(search->leaves, index);
        for (uint32_t i = first; i < first + count; i++) {
            widen(&branch, search->extents[i].min, search->extents[i].max);
            branch.has_new |= search->faces[i].is_new;
        }
    } else {
        const uint32_t half = sv_curve_split(places, first, count);
        const Branch head = add_branch(search, places, first, half);
        const Branch tail = add_branch(search, places, first + half, count - half);
        widen(&branch, head.min, head.max);
        widen(&branch, tail.min, tail.max);
        branch.has_new = head.has_new || tail.has_new;
    }
    branch.end = search->branches->len;
    g_array_index(search->branches, Branch, index) = branch;
    return branch;
}

static int compare_pairs(gconstpointer left, gconstpointer right)
{
    const SvTrianglePair *a = left, *b = right;
    return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                                : (a->second > b->second) - (a->second < b->second);
}

/* The fourth axis is a diagonal. Coordinates are measured from `middle`, and scaled to less than 1. */
static Extent extent_of(SvTriangle triangle, const SvVec3 *vertices, uint8_t flat_fans, SvVec3 middle,
                        double scale, float margin)
{
    Branch box = {.min = (Floats){0} + INFINITY, .max = (Floats){0} - INFINITY};
    Extent extent = {.corners = (Ints){0} - 2};
    for (int k = 0; k < 3; k++) {
        const SvVec3 at = sv_vec3_scale(sv_vec3_sub(vertices[triangle.corner[k]], middle), scale);
        const Floats lanes = {(float)at.x, (float)at.y, (float)at.z, (float)((at.x + at.y + at.z) / 3)};
        widen(&box, lanes, lanes);
        extent.corners[k] = (int32_t)triangle.corner[k];
        extent.flat_corners[k] = flat_fans >> k & 1 ? extent.corners[k] : -1;
    }
    extent.min = box.min - margin;
    extent.max = box.max + margin;
    return extent;
}

GArray *sv_mesh_find_crossing_pairs(const SvMesh *mesh, const GArray *triangles, const bool *is_new)
{
    const uint32_t count = triangles->len;
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(SvTrianglePair));
    if (count == 0)
        return pairs;
    g_autofree SvTriangle *chosen = g_new(SvTriangle, count);
    SvBounds bounds = sv_bounds_empty();
    for (uint32_t i = 0; i < count; i++) {
        chosen[i] = mesh->triangles[g_array_index(triangles, uint32_t, i)];
        bounds = sv_bounds_unite(bounds, sv_triangle_bounds(chosen[i], mesh->vertices));
    }
    const SvMesh part = {.vertices = mesh->vertices,
                         .triangles = chosen,
                         .vertex_count = mesh->vertex_count,
                         .triangle_count = count};
    g_autofree SvCurvePlace *places = sv_mesh_curve_order(&part, bounds);

    g_autofree SvVec3 *normals = g_new(SvVec3, count);
    for (uint32_t i = 0; i < count; i++)
        normals[i] = sv_vec3_unit(sv_mesh_triangle_normal(&part, i));
    g_autofree uint8_t *flat_fans = sv_mesh_find_flat_fans(&part, normals);

    g_autofree Face *faces = g_new(Face, count);
    g_autofree Extent *extents = g_new(Extent, count);
    const double rounding = PLANE_ROUNDING * (sv_vec3_length(bounds.min) + sv_vec3_length(bounds.max));
    const double scale = 1 / fmax(sv_bounds_diagonal(bounds), DBL_MIN);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t place = places[i].triangle, number = g_array_index(triangles, uint32_t, place);
        faces[i] = (Face){normals[place], chosen[place], number, is_new[number]};
        extents[i] = extent_of(chosen[place], mesh->vertices, flat_fans[place], sv_bounds_centre(bounds),
                               scale, (float)fmin(rounding * scale, 1) + FLT_EPSILON);
    }

    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(Branch));
    g_autoptr(GArray) leaves = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Search search = {mesh->vertices, rounding, faces, extents, branches, leaves, .pairs = pairs};
    g_mutex_init(&search.lock);
    add_branch(&search, places, 0, count);
    sv_parallel_for(leaves->len, TASK_LEAVES, test_leaf_range, &search);
    g_mutex_clear(&search.lock);
    g_array_sort(pairs, compare_pairs);
    return pairs;
}
