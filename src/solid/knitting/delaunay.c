#include "solid/knitting/delaunay.h"

#include "base/sort.h"
#include "solid/job.h"

enum {
    FEW_POINTS = 24 /* up to here, their order does not matter */
};

void sv_delaunay_clear(SvDelaunay *delaunay)
{
    g_clear_pointer(&delaunay->mesh, sv_mesh_unref);
    g_free(delaunay->twins.items);
    g_free(delaunay->labels.items);
    g_free(delaunay->spokes.items);
    g_free(delaunay->doubtful.items);
    g_free(delaunay->keys.items);
}

/* Its sign is exact. The differences are, and rounding keeps the order of two products or makes them equal.
 */
static inline double turn_of(const SvMesh *mesh, uint32_t first, uint32_t second, uint32_t third)
{
    const SvVec3 a = sv_vec3_sub(mesh->vertices[second], mesh->vertices[first]),
                 b = sv_vec3_sub(mesh->vertices[third], mesh->vertices[first]);
    const double left = a.x * b.y, right = a.y * b.x;
    return left != right || left == 0 ? left - right : fma(a.x, b.y, -left) - fma(a.y, b.x, -right);
}

/* Points on one circle must not flip for ever, so it has to be sure. */
static bool should_flip(const SvDelaunay *self, uint32_t edge)
{
    const SvMesh *mesh = self->mesh;
    const uint32_t twin = self->twins.items[edge];
    if (twin == SV_NO_EDGE || self->labels.items[edge] != SV_NO_EDGE)
        return false;
    const uint32_t *corner = mesh->triangles[edge / 3].corner;
    const SvVec3 far = mesh->vertices[sv_half_edge_apex(mesh, twin)];
    const SvVec3 arms[3] = {sv_vec3_sub(mesh->vertices[corner[0]], far),
                            sv_vec3_sub(mesh->vertices[corner[1]], far),
                            sv_vec3_sub(mesh->vertices[corner[2]], far)};
    double depth = 0, size = 0;
    for (int k = 0; k < 3; k++) {
        const SvVec3 a = arms[k], b = arms[(k + 1) % 3], c = arms[(k + 2) % 3];
        const double lift = a.x * a.x + a.y * a.y;
        depth += lift * (b.x * c.y - b.y * c.x);
        size += lift * (fabs(b.x * c.y) + fabs(b.y * c.x));
    }
    return depth > 0x1p-48 * size;
}

static void flip(const SvDelaunay *self, uint32_t edge)
{
    uint32_t *labels = self->labels.items;
    const uint32_t twin = self->twins.items[edge], left = sv_half_edge_previous(edge),
                   right = sv_half_edge_previous(twin);
    sv_half_edge_flip(self->mesh, self->twins.items, edge);
    labels[edge] = labels[right];
    labels[twin] = labels[left];
    labels[left] = labels[right] = SV_NO_EDGE;
    const uint32_t outer[4] = {edge, twin, sv_half_edge_next(edge), sv_half_edge_next(twin)};
    for (int i = 0; i < 4; i++)
        self->spokes.items[sv_half_edge_from(self->mesh, outer[i])] = outer[i];
}

/* With `around_apex`, the doubtful edges all face a new point, and only such edges can become so. */
static void restore_delaunay(SvDelaunay *self, bool around_apex)
{
    while (self->doubtful.count > 0) {
        const uint32_t edge = self->doubtful.items[--self->doubtful.count];
        if (!should_flip(self, edge))
            continue;
        const uint32_t twin = self->twins.items[edge];
        flip(self, edge);
        const uint32_t outer[4] = {edge, sv_half_edge_next(twin), twin, sv_half_edge_next(edge)};
        for (int i = 0; i < (around_apex ? 2 : 4); i++)
            SV_ARRAY_ADD(&self->doubtful, outer[i]);
    }
}

static void set_triangle(const SvDelaunay *self, uint32_t triangle, SvTriangle corners)
{
    self->mesh->triangles[triangle] = corners;
    for (uint32_t k = 0; k < 3; k++) {
        self->labels.items[3 * triangle + k] = SV_NO_EDGE;
        self->spokes.items[corners.corner[k]] = 3 * triangle + k;
    }
}

/* Walks to the triangle that holds the vertex. Returns how many of its edges the vertex is on, and sets
 * `edge` to one of those, or else to any. */
static int locate(const SvDelaunay *self, uint32_t vertex, uint32_t *edge)
{
    for (uint32_t step = 0, triangle = *edge / 3;; step++) {
        int on = 0;
        uint32_t exit = SV_NO_EDGE;
        *edge = 3 * triangle;

        /* Always trying the edges in one order could lead round in a circle. */
        uint32_t side = 3 * triangle + (step * 2654435761U >> 16) % 3;
        for (int k = 0; k < 3 && exit == SV_NO_EDGE; k++, side = sv_half_edge_next(side)) {
            const double turn = turn_of(self->mesh, sv_half_edge_from(self->mesh, side),
                                        sv_half_edge_to(self->mesh, side), vertex);
            exit = turn < 0 ? side : SV_NO_EDGE;
            *edge = turn == 0 ? side : *edge;
            on += turn == 0;
        }
        if (exit == SV_NO_EDGE)
            return on;
        triangle = self->twins.items[exit] / 3;
    }
}

/* Makes three triangles of the one that `edge` is in. With the vertex on that edge one is flat, and is
 * flipped. */
static void insert(SvDelaunay *self, uint32_t vertex, uint32_t edge, bool is_on_edge)
{
    SvMesh *mesh = self->mesh;
    uint32_t *twins = self->twins.items, corners[3], beyond[3];
    const uint32_t triangles[3] = {edge / 3, (uint32_t)mesh->triangle_count,
                                   (uint32_t)mesh->triangle_count + 1};
    mesh->triangle_count += 2;
    for (int k = 0; k < 3; k++, edge = sv_half_edge_next(edge)) {
        corners[k] = sv_half_edge_from(mesh, edge);
        beyond[k] = twins[edge];
    }
    for (int k = 0; k < 3; k++) {
        set_triangle(self, triangles[k], (SvTriangle){{corners[k], corners[(k + 1) % 3], vertex}});
        sv_half_edges_pair(twins, 3 * triangles[k], beyond[k]);
        sv_half_edges_pair(twins, 3 * triangles[k] + 1, 3 * triangles[(k + 1) % 3] + 2);
        SV_ARRAY_ADD(&self->doubtful, 3 * triangles[k]);
    }
    if (is_on_edge) {
        flip(self, 3 * triangles[0]);
        SV_ARRAY_ADD(&self->doubtful, sv_half_edge_next(beyond[0]));
    }
    restore_delaunay(self, true);
}

static int compare_keys(gconstpointer first, gconstpointer second)
{
    const uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Rounds that grow eightfold, each in Morton order. A key has the point's number in its low half. */
static void order_points(SvDelaunay *self, uint32_t count, SvBounds bounds, double size)
{
    SV_ARRAY_RESERVE(&self->keys, count);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t place = 0;
        if (count > FEW_POINTS) {
            const SvVec3 share =
                sv_vec3_scale(sv_vec3_sub(self->mesh->vertices[i], bounds.min), 0x3fff / size);
            for (int bit = 0; bit < 14; bit++)
                place |= (((uint64_t)share.x >> bit & 1) | ((uint64_t)share.y >> bit & 1) << 1) << 2 * bit;
            place |= (uint64_t)(15 - __builtin_ctzll(sv_scramble(i) | UINT64_C(1) << 45) / 3) << 28;
        }
        self->keys.items[i] = place << 32 | i;
    }
    sv_sort(self->keys.items, count, sizeof(uint64_t), compare_keys);
}

static void make_room(SvDelaunay *self, uint32_t count)
{
    const size_t triangles = 2 * (size_t)count + 1;
    if (self->mesh && self->mesh->triangle_capacity < triangles)
        g_clear_pointer(&self->mesh, sv_mesh_unref);
    if (!self->mesh)
        self->mesh = sv_mesh_new(2 * count + 3, 2 * triangles);
    self->mesh->vertex_count = 0;
    self->mesh->triangle_count = 1;
    self->doubtful.count = 0;
    SV_ARRAY_RESERVE(&self->twins, 3 * triangles);
    SV_ARRAY_RESERVE(&self->labels, 3 * triangles);
    SV_ARRAY_RESERVE(&self->spokes, count + 3);
}

bool sv_delaunay_triangulate(SvDelaunay *delaunay, const SvVec2 *points, uint32_t count)
{
    make_room(delaunay, count);
    SvMesh *mesh = delaunay->mesh;
    for (uint32_t i = 0; i < count; i++)
        sv_mesh_add_vertex(mesh, sv_vec3(points[i].x, points[i].y, 0));
    const SvBounds bounds = sv_mesh_bounds(mesh);
    const double size = MAX(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y) + 1;
    sv_mesh_add_vertex(mesh, sv_vec3_add_scaled(bounds.min, sv_vec3(-1, -1, 0), size));
    sv_mesh_add_vertex(mesh, sv_vec3_add_scaled(bounds.min, sv_vec3(5, -1, 0), size));
    sv_mesh_add_vertex(mesh, sv_vec3_add_scaled(bounds.min, sv_vec3(-1, 5, 0), size));
    set_triangle(delaunay, 0, (SvTriangle){{count, count + 1, count + 2}});
    for (int k = 0; k < 3; k++)
        delaunay->twins.items[k] = SV_NO_EDGE;

    order_points(delaunay, count, bounds, size);
    for (uint32_t i = 0, edge = 0; i < count; i++) {
        const uint32_t vertex = (uint32_t)delaunay->keys.items[i];
        const int on = locate(delaunay, vertex, &edge);
        if (on > 1)
            return false;
        insert(delaunay, vertex, edge, on == 1);
        edge = delaunay->spokes.items[vertex];
    }
    return true;
}

/* The next half-edge that starts at the same vertex, counter-clockwise. */
static uint32_t next_spoke(const SvDelaunay *self, uint32_t spoke)
{
    return self->twins.items[sv_half_edge_previous(spoke)];
}

/* One of the ends must be a given point, which has triangles all round. */
static uint32_t find_edge(const SvDelaunay *self, uint32_t one, uint32_t other)
{
    const uint32_t first = self->spokes.items[MIN(one, other)];
    uint32_t spoke = first;
    while (sv_half_edge_to(self->mesh, spoke) != MAX(one, other))
        if ((spoke = next_spoke(self, spoke)) == first)
            return SV_NO_EDGE;
    return spoke;
}

/* Lists in `keys` the ends of the edges that the segment crosses. */
static bool list_crossed(SvDelaunay *self, uint32_t from, uint32_t to)
{
    const SvMesh *mesh = self->mesh;
    const uint32_t first = self->spokes.items[from];
    uint32_t spoke = first;
    while (!(turn_of(mesh, from, to, sv_half_edge_to(mesh, spoke)) < 0 &&
             turn_of(mesh, from, to, sv_half_edge_apex(mesh, spoke)) > 0))
        if ((spoke = next_spoke(self, spoke)) == first)
            return false;

    self->keys.count = 0;
    for (uint32_t edge = sv_half_edge_next(spoke); self->labels.items[edge] == SV_NO_EDGE;) {
        SV_ARRAY_ADD(&self->keys,
                     (uint64_t)sv_half_edge_from(mesh, edge) << 32 | sv_half_edge_to(mesh, edge));
        const uint32_t twin = self->twins.items[edge], apex = sv_half_edge_apex(mesh, twin);
        const double turn = turn_of(mesh, from, to, apex);
        if (turn == 0)
            return apex == to;
        edge = turn > 0 ? sv_half_edge_next(twin) : sv_half_edge_previous(twin);
    }
    return false;
}

static bool straddle(const SvMesh *mesh, uint32_t from, uint32_t to, uint32_t one, uint32_t other)
{
    return turn_of(mesh, from, to, one) * turn_of(mesh, from, to, other) < 0;
}

/* Some crossed edge always has a convex quadrilateral, so going round the list again and again empties it. */
static void flip_crossed(SvDelaunay *self, uint32_t from, uint32_t to)
{
    const SvMesh *mesh = self->mesh;
    while (self->keys.count > 0) {
        size_t kept = 0;
        SV_ARRAY_EACH (key, &self->keys) {
            const uint32_t a = (uint32_t)(*key >> 32), b = (uint32_t)*key;
            const uint32_t edge = find_edge(self, a, b), twin = self->twins.items[edge];
            const uint32_t c = sv_half_edge_apex(mesh, edge), d = sv_half_edge_apex(mesh, twin);
            if (!straddle(mesh, c, d, a, b)) {
                self->keys.items[kept++] = *key;
                continue;
            }
            flip(self, edge);
            for (uint32_t k = 0; k < 6; k++)
                SV_ARRAY_ADD(&self->doubtful, (k < 3 ? edge : twin) / 3 * 3 + k % 3);
            if (straddle(mesh, from, to, c, d))
                self->keys.items[kept++] = (uint64_t)c << 32 | d;
        }
        self->keys.count = kept;
    }
}

bool sv_delaunay_constrain(SvDelaunay *delaunay, uint32_t from, uint32_t to, uint32_t label)
{
    uint32_t edge = find_edge(delaunay, from, to);
    if (edge == SV_NO_EDGE) {
        if (!list_crossed(delaunay, from, to))
            return false;
        flip_crossed(delaunay, from, to);
        edge = find_edge(delaunay, from, to);
    }
    delaunay->labels.items[edge] = delaunay->labels.items[delaunay->twins.items[edge]] = label;
    restore_delaunay(delaunay, false);
    return true;
}
