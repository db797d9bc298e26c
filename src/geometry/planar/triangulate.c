/* Eberly, "Triangulation by Ear Clipping". A polygon with holes is first cut into pieces that have none. */
#include "geometry/planar/triangulate.h"

#include "geometry/planar/monotone.h"
#include "geometry/planar/vec2.h"

#include <stdlib.h>

#define NO_CORNER UINT32_MAX

/* Past this many tests for each corner, ears are cut unchecked: no polygon takes quadratic time. */
enum {
    TESTS_PER_CORNER = 2000
};

/* What may be cut. A simple polygon never needs more than the first. */
typedef enum {
    CUT_EARS,
    CUT_FLAT_CORNERS,
    CUT_CONVEX_CORNERS,
    CUT_ANYTHING,
} Leniency;

typedef struct {
    double x;
    uint32_t corner;
} Abscissa;

/* One ring of corners while it is being clipped. */
typedef struct {
    SvCorner *corners;
    double sense; /* 1 for a counter-clockwise ring, -1 for a clockwise one */
    uint32_t start, size;
    Abscissa *blockers; /* the corners that are not convex, from left to right */
    size_t blocker_count, tests_left;
    uint32_t *queue;
    size_t queue_head, queue_length, queue_capacity;
} Ring;

static bool triangle_holds(SvVec2 a, SvVec2 b, SvVec2 c, double sense, SvVec2 p)
{
    return sense * sv_vec2_turn(a, b, p) >= 0 && sense * sv_vec2_turn(b, c, p) >= 0 &&
           sense * sv_vec2_turn(c, a, p) >= 0;
}

static int compare_abscissas(const void *left, const void *right)
{
    const Abscissa *a = left, *b = right;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return (a->corner > b->corner) - (a->corner < b->corner);
}

double sv_loop_area(const SvVec2 *points, size_t count)
{
    double sum = 0;
    for (size_t i = 2; i < count; i++)
        sum += sv_vec2_turn(points[0], points[i - 1], points[i]);
    return sum / 2;
}

/* Clipping */

static double convexity(const Ring *ring, uint32_t index)
{
    const SvCorner *corner = &ring->corners[index];
    return ring->sense *
           sv_vec2_turn(ring->corners[corner->previous].at, corner->at, ring->corners[corner->next].at);
}

static size_t first_blocker_from(const Ring *ring, double x)
{
    size_t low = 0, high = ring->blocker_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (ring->blockers[middle].x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_blocked(Ring *ring, const SvCorner *tip)
{
    const SvVec2 a = ring->corners[tip->previous].at, b = tip->at, c = ring->corners[tip->next].at;
    const double right = fmax(a.x, fmax(b.x, c.x));
    for (size_t i = first_blocker_from(ring, fmin(a.x, fmin(b.x, c.x)));
         i < ring->blocker_count && ring->blockers[i].x <= right && ring->tests_left > 0; i++) {
        const SvCorner *other = &ring->corners[ring->blockers[i].corner];
        ring->tests_left--;
        if (!other->cut && triangle_holds(a, b, c, ring->sense, other->at) && !sv_vec2_equal(other->at, a) &&
            !sv_vec2_equal(other->at, b) && !sv_vec2_equal(other->at, c))
            return true;
    }
    return false;
}

/* A repeated point, or the tip of a spike of no width. It would hide the true turn from its neighbours. */
static bool doubles_back(const Ring *ring, const SvCorner *tip)
{
    const SvVec2 a = ring->corners[tip->previous].at, b = tip->at, c = ring->corners[tip->next].at;
    return sv_vec2_turn(a, b, c) == 0 && (a.x - b.x) * (c.x - b.x) + (a.y - b.y) * (c.y - b.y) >= 0;
}

static bool may_cut(Ring *ring, uint32_t index, Leniency leniency)
{
    const double bend = convexity(ring, index);
    if (leniency == CUT_ANYTHING || doubles_back(ring, &ring->corners[index]))
        return true;
    if (bend == 0)
        return leniency >= CUT_FLAT_CORNERS;
    return bend > 0 && (leniency == CUT_CONVEX_CORNERS || !is_blocked(ring, &ring->corners[index]));
}

static void enqueue(Ring *ring, uint32_t index)
{
    if (ring->corners[index].queued)
        return;
    ring->corners[index].queued = true;
    ring->queue[(ring->queue_head + ring->queue_length++) % ring->queue_capacity] = index;
}

static uint32_t dequeue(Ring *ring)
{
    const uint32_t index = ring->queue[ring->queue_head];
    ring->queue_head = (ring->queue_head + 1) % ring->queue_capacity;
    ring->queue_length--;
    ring->corners[index].queued = false;
    return index;
}

static void cut_corner(Ring *ring, SvCorner *tip, GArray *triangles)
{
    SvCorner *before = &ring->corners[tip->previous], *after = &ring->corners[tip->next];
    const SvTriangle triangle = {{before->point, tip->point, after->point}};
    g_array_append_val(triangles, triangle);
    before->next = tip->next;
    after->previous = tip->previous;
    tip->cut = true;
    ring->start = tip->next;
    ring->size--;
}

static void cut_what_may_be(Ring *ring, Leniency leniency, GArray *triangles)
{
    for (uint32_t i = 0, index = ring->start; i < ring->size; i++, index = ring->corners[index].next)
        enqueue(ring, index);
    uint32_t postponed = NO_CORNER;
    while (ring->size > 2 && ring->queue_length > 0) {
        const uint32_t index = dequeue(ring);
        SvCorner *tip = &ring->corners[index];
        if (index == postponed) {
            /* Cutting every other corner halves the ring in each lap, which avoids a fan of slivers. */
            postponed = NO_CORNER;
            enqueue(ring, index);
        } else if (may_cut(ring, index, leniency)) {
            cut_corner(ring, tip, triangles);
            enqueue(ring, tip->previous);
            enqueue(ring, tip->next);
            postponed = tip->next;
        }
    }
}

static void clip_ring(SvCorner *corners, uint32_t start, GArray *triangles)
{
    Ring ring = {.corners = corners, .start = start};
    double area = 0;
    uint32_t index = start;
    do {
        area += sv_vec2_turn(corners[start].at, corners[index].at, corners[corners[index].next].at);
        ring.size++;
        index = corners[index].next;
    } while (index != start);

    g_autofree Abscissa *blockers = ring.blockers = g_new(Abscissa, ring.size);
    g_autofree uint32_t *queue = ring.queue = g_new(uint32_t, ring.size);
    ring.sense = area < 0 ? -1 : 1;
    ring.queue_capacity = ring.size;
    ring.tests_left = (size_t)ring.size * TESTS_PER_CORNER;
    for (uint32_t i = 0; i < ring.size; i++, index = corners[index].next)
        if (convexity(&ring, index) <= 0)
            blockers[ring.blocker_count++] = (Abscissa){corners[index].at.x, index};
    qsort(blockers, ring.blocker_count, sizeof *blockers, compare_abscissas);

    /* Repeated points go first, so that every other corner is judged by its true neighbours. */
    for (size_t i = 0; i < ring.blocker_count && ring.size > 2; i++) {
        SvCorner *tip = &corners[blockers[i].corner];
        if (doubles_back(&ring, tip))
            cut_corner(&ring, tip, triangles);
    }
    for (Leniency leniency = CUT_EARS; ring.size > 2; leniency++)
        cut_what_may_be(&ring, leniency, triangles);
    corners[ring.start].cut = corners[corners[ring.start].next].cut = true;
}

GArray *sv_outlines_triangulate(const SvOutlines *outlines)
{
    size_t count = 0;
    bool has_hole = false;
    for (size_t loop = 0; loop < outlines->count; count += outlines->sizes[loop++])
        has_hole |= outlines->count > 1 && sv_loop_area(outlines->points + count, outlines->sizes[loop]) < 0;
    g_autofree SvCorner *corners = g_new(SvCorner, has_hole ? 3 * count : count);
    uint32_t corner_count = 0;
    for (uint32_t loop = 0, first = 0; loop < outlines->count; first += outlines->sizes[loop++]) {
        const uint32_t size = (uint32_t)outlines->sizes[loop], base = corner_count;
        for (uint32_t i = 0; i < size && size >= 3; i++)
            corners[corner_count++] = (SvCorner){.at = outlines->points[first + i],
                                                 .point = first + i,
                                                 .previous = base + (i + size - 1) % size,
                                                 .next = base + (i + 1) % size};
    }
    if (has_hole)
        corner_count = sv_corners_cut_monotone(corners, corner_count);
    GArray *triangles = g_array_sized_new(false, false, sizeof(SvTriangle), corner_count);
    for (uint32_t i = 0; i < corner_count; i++)
        if (!corners[i].cut)
            clip_ring(corners, i, triangles);
    return triangles;
}

/* Faces in space */

/* Drops the axis that the face looks along most. Unlike a rotation, this keeps collinear points so. */
static void project_face(const SvMesh *mesh, const uint32_t *corners, size_t count, SvVec2 *points)
{
    const SvVec3 origin = mesh->vertices[corners[0]];
    SvVec3 normal = {0};
    for (size_t i = 2; i < count; i++)
        normal = sv_vec3_add(normal, sv_vec3_cross(sv_vec3_sub(mesh->vertices[corners[i - 1]], origin),
                                                   sv_vec3_sub(mesh->vertices[corners[i]], origin)));
    const SvVec3 size = sv_vec3_abs(normal);
    const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
    for (size_t i = 0; i < count; i++) {
        const SvVec3 p = mesh->vertices[corners[i]];
        points[i] = (SvVec2){p.at[(axis + 1) % 3], copysign(1, normal.at[axis]) * p.at[(axis + 2) % 3]};
    }
}

static void add_quadrilateral(SvMesh *mesh, const uint32_t *corners)
{
    SvVec2 p[4];
    project_face(mesh, corners, 4, p);
    const int from = sv_vec2_turn(p[0], p[1], p[2]) > 0 && sv_vec2_turn(p[0], p[2], p[3]) > 0 ? 0 : 1;
    sv_mesh_add_triangle(mesh, corners[from], corners[from + 1], corners[from + 2]);
    sv_mesh_add_triangle(mesh, corners[from], corners[from + 2], corners[(from + 3) % 4]);
}

void sv_mesh_add_face(SvMesh *mesh, const uint32_t *corners, size_t count)
{
    if (count == 3)
        sv_mesh_add_triangle(mesh, corners[0], corners[1], corners[2]);
    if (count == 4)
        add_quadrilateral(mesh, corners);
    if (count <= 4)
        return;

    g_autofree SvVec2 *points = g_new(SvVec2, count);
    project_face(mesh, corners, count, points);
    g_autoptr(GArray) triangles = sv_outlines_triangulate(&(SvOutlines){points, &count, 1});
    for (guint i = 0; i < triangles->len; i++) {
        const uint32_t *corner = g_array_index(triangles, SvTriangle, i).corner;
        sv_mesh_add_triangle(mesh, corners[corner[0]], corners[corner[1]], corners[corner[2]]);
    }
}
