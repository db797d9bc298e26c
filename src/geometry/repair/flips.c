/* Lawson's algorithm. The edge from a to b has c on its left and d on its right, and is replaced by c to d.
 */
#include "geometry/repair/flips.h"

#include "geometry/half-edges.h"

/* Points on one circle must not flip for ever. */
#define DELAUNAY_MARGIN 1e-6

/* Bounds the work on faces that are not quite flat, where the algorithm need not end. */
enum {
    MOST_FLIPS_PER_TRIANGLE = 64
};

typedef struct {
    SvMesh *mesh;
    uint32_t *labels, *twins;
    double flatness;
    GArray *doubtful; /* half-edges */
} Flipper;

static uint32_t apex(const SvMesh *mesh, uint32_t half_edge)
{
    return sv_half_edge_from(mesh, sv_half_edge_previous(half_edge));
}

/* Whether the apex of `half_edge` already has an edge to `vertex`. */
static bool is_joined(const Flipper *self, uint32_t half_edge, uint32_t vertex)
{
    const uint32_t first = sv_half_edge_previous(half_edge);
    uint32_t spoke = first;
    do {
        if (sv_half_edge_to(self->mesh, spoke) == vertex)
            return true;
        spoke = sv_half_edge_next(self->twins[spoke]);
    } while (spoke != first);
    return false;
}

/* On success, `label` is that of the larger triangle. */
static bool should_flip(const Flipper *self, uint32_t edge, uint32_t *label)
{
    const SvMesh *mesh = self->mesh;
    const uint32_t twin = self->twins[edge];
    const SvVec3 a = mesh->vertices[sv_half_edge_from(mesh, edge)],
                 b = mesh->vertices[sv_half_edge_to(mesh, edge)];
    const SvVec3 c = mesh->vertices[apex(mesh, edge)], d = mesh->vertices[apex(mesh, twin)];
    const SvVec3 ca = sv_vec3_sub(a, c), cb = sv_vec3_sub(b, c), da = sv_vec3_sub(a, d),
                 db = sv_vec3_sub(b, d);
    const SvVec3 left = sv_vec3_cross(ca, cb), right = sv_vec3_cross(db, da);
    const double left_size = sv_vec3_length(left), right_size = sv_vec3_length(right);
    if (sv_vec3_dot(ca, cb) >= 0 && sv_vec3_dot(da, db) >= 0)
        return false;
    if (atan2(left_size, sv_vec3_dot(ca, cb)) + atan2(right_size, sv_vec3_dot(da, db)) <
        G_PI + DELAUNAY_MARGIN)
        return false;

    const SvVec3 normal = sv_vec3_unit(left_size > right_size ? left : right), cd = sv_vec3_sub(d, c);
    const bool sliver = MIN(left_size, right_size) <= self->flatness * sv_vec3_distance(a, b);
    *label = self->labels[(left_size > right_size ? edge : twin) / 3];
    return (sliver || self->labels[edge / 3] == self->labels[twin / 3]) &&
           fabs(sv_vec3_dot(normal, cd)) <= self->flatness &&
           sv_vec3_dot(sv_vec3_cross(ca, cd), normal) > 0 && sv_vec3_dot(sv_vec3_cross(cd, cb), normal) > 0 &&
           !is_joined(self, edge, apex(mesh, twin));
}

static void pair(const Flipper *self, uint32_t one, uint32_t other)
{
    self->twins[one] = other;
    self->twins[other] = one;
}

/* The triangles a b c and b a d become d b c and c a d, so the sides b c and a d stay as they are. */
static void flip(const Flipper *self, uint32_t edge, uint32_t label)
{
    const uint32_t twin = self->twins[edge];
    const uint32_t left = sv_half_edge_previous(edge), right = sv_half_edge_previous(twin);
    const uint32_t c = apex(self->mesh, edge), d = apex(self->mesh, twin);
    const uint32_t beyond_left = self->twins[left], beyond_right = self->twins[right];
    self->mesh->triangles[edge / 3].corner[edge % 3] = d;
    self->mesh->triangles[twin / 3].corner[twin % 3] = c;
    self->labels[edge / 3] = self->labels[twin / 3] = label;
    pair(self, edge, beyond_right);
    pair(self, twin, beyond_left);
    pair(self, left, right);
    g_array_append_vals(self->doubtful,
                        (uint32_t[]){edge, twin, sv_half_edge_next(edge), sv_half_edge_next(twin)}, 4);
}

void sv_mesh_flip_flat_edges(SvMesh *mesh, uint32_t *labels, double flatness)
{
    g_autofree uint32_t *twins = sv_mesh_link_half_edges(mesh);
    if (!sv_mesh_is_manifold(mesh, twins))
        return;
    g_autoptr(GArray) doubtful = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Flipper self = {.mesh = mesh, .twins = twins, .flatness = flatness, .doubtful = doubtful};
    self.labels = labels;

    size_t flips_left = MOST_FLIPS_PER_TRIANGLE * mesh->triangle_count;
    for (uint32_t start = 0; start < 3 * mesh->triangle_count; start++) {
        g_array_append_val(doubtful, start);
        while (doubtful->len > 0 && flips_left > 0) {
            const uint32_t edge = g_array_index(doubtful, uint32_t, doubtful->len - 1);
            g_array_set_size(doubtful, doubtful->len - 1);
            uint32_t label;
            if (should_flip(&self, edge, &label)) {
                flip(&self, edge, label);
                flips_left--;
            }
        }
    }
}
