#include "interaction/flat-faces.h"

enum {
    MOST_FACES = 512
};

/* Areas, as shares of the square of the surface's diagonal. */
#define LEAST_SMOOTH_TRIANGLE 1e-3 /* a smoothly shaded triangle below this is no part of a flat face */
#define LEAST_FACE 1e-5
#define GREATEST_FACET 0.03

typedef struct {
    SvFlatFace face;
    double largest; /* the area of the triangle that gave the plane */
    gint64 key;
} Gathering;

/* A plane whose triangles round to two keys becomes two faces, which snap alike. */
static gint64 key_of(SvPlane plane, SvBounds bounds)
{
    const double offset = sv_plane_height(plane, sv_bounds_centre(bounds)) / sv_bounds_diagonal(bounds);
    gint64 key = llround(offset * 0x1p18);
    for (int axis = 0; axis < 3; axis++)
        key = key * 0x4000 + llround(plane.normal.at[axis] * 0x1p12);
    return key;
}

static guint hash_key(gconstpointer key)
{
    return (guint)((*(const guint64 *)key * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15)) >> 32);
}

static void free_face(gpointer data)
{
    g_array_unref(((SvFlatFace *)data)->triangles);
    g_free(data);
}

static void gather_triangle(const SvSurface *surface, uint32_t triangle, GHashTable *by_plane,
                            GPtrArray *faces)
{
    const uint32_t *corner = surface->triangles[triangle].corner;
    const SvVec3 a = surface->vertices[corner[0]], b = surface->vertices[corner[1]],
                 c = surface->vertices[corner[2]];
    const SvVec3 normal = sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(c, a));
    const SvPackedNormal *shading = &surface->normals[3 * (size_t)triangle];
    const bool smooth = shading[0] != shading[1] || shading[1] != shading[2];
    const SvVec3 size = sv_bounds_size(surface->bounds);
    const double area = sv_vec3_length(normal) / 2 / sv_vec3_dot(size, size);
    if (!(area > (smooth ? LEAST_SMOOTH_TRIANGLE : 0)))
        return;

    const SvPlane plane = sv_plane_through(a, sv_vec3_unit(normal));
    const gint64 key = key_of(plane, surface->bounds);
    Gathering *gathering = g_hash_table_lookup(by_plane, &key);
    if (!gathering) {
        gathering = g_new(Gathering, 1);
        *gathering = (Gathering){
            .face = {.bounds = sv_bounds_empty(), .triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t))},
            .key = key};
        g_hash_table_insert(by_plane, &gathering->key, gathering);
        g_ptr_array_add(faces, gathering);
    }
    SvFlatFace *face = &gathering->face;
    if (area > gathering->largest) {
        gathering->largest = area;
        face->plane = plane;
        face->facet = smooth;
    }
    face->area += area;
    face->bounds = sv_bounds_add(sv_bounds_add(sv_bounds_add(face->bounds, a), b), c);
    g_array_append_val(face->triangles, triangle);
}

static int compare_areas(gconstpointer first, gconstpointer second)
{
    const SvFlatFace *a = *(SvFlatFace *const *)first, *b = *(SvFlatFace *const *)second;
    return (a->area < b->area) - (a->area > b->area);
}

GPtrArray *sv_flat_faces_new(const SvSurface *surface)
{
    GPtrArray *faces = g_ptr_array_new_with_free_func(free_face);
    g_autoptr(GHashTable) by_plane = g_hash_table_new(hash_key, g_int64_equal);
    for (uint32_t triangle = 0; triangle < surface->triangle_count; triangle++)
        gather_triangle(surface, triangle, by_plane, faces);
    g_ptr_array_sort(faces, compare_areas);

    guint kept = 0;
    for (; kept < MIN(faces->len, MOST_FACES); kept++) {
        SvFlatFace *face = faces->pdata[kept];
        if (face->area < LEAST_FACE)
            break;
        face->facet &= face->area < GREATEST_FACET;
    }
    g_ptr_array_set_size(faces, (int)kept);
    return faces;
}

GArray *sv_flat_face_outline(const SvFlatFace *face, const SvSurface *surface)
{
    g_autofree guint64 *edges = g_new(guint64, 3 * face->triangles->len);
    g_autoptr(GHashTable) present = g_hash_table_new(hash_key, g_int64_equal);
    for (guint i = 0; i < 3 * face->triangles->len; i++) {
        const uint32_t *corner = surface->triangles[g_array_index(face->triangles, uint32_t, i / 3)].corner;
        edges[i] = (guint64)corner[i % 3] << 32 | corner[(i + 1) % 3];
        g_hash_table_add(present, &edges[i]);
    }

    GArray *outline = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < 3 * face->triangles->len; i++) {
        const guint64 reversed = edges[i] << 32 | edges[i] >> 32;
        const uint32_t ends[2] = {edges[i] >> 32, (uint32_t)edges[i]};
        if (!g_hash_table_contains(present, &reversed))
            g_array_append_vals(outline, ends, 2);
    }
    return outline;
}
