#include "geometry/surface/flat-faces.h"

#include "geometry/disjoint-sets.h"

enum {
    MOST_FACES = 512
};

/* Areas, as shares of the square of the surface's diagonal. */
#define LEAST_SMOOTH_TRIANGLE 1e-3 /* a smoothly shaded triangle below this is no part of a flat face */
#define LEAST_FACE 1e-5
#define GREATEST_FACET 0.03

/* The triangles of one face lean from it by no more than this, whatever the rounding. */
#define MOST_LEAN_DEGREES 2.0

/* A face whose shading leans from it by this much at every corner is a facet, however large it is. */
#define FACET_SHADING_DEGREES 3.5

typedef struct {
    SvVec3 corners[3];
    SvVec3 normal; /* of unit length, or zero */
    double area;   /* as in SvFlatFace */
    bool smooth;
} Triangle;

typedef struct {
    SvFlatFace face;
    double largest; /* the area of the triangle that gave the plane */
    bool smooth;    /* that triangle is */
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

void sv_flat_face_free(SvFlatFace *face)
{
    if (face)
        g_array_unref(face->triangles);
    g_free(face);
}

static Triangle triangle_at(const SvSurface *surface, uint32_t index)
{
    Triangle triangle;
    SvVec3 *p = triangle.corners;
    sv_triangle_gather(surface->triangles[index], surface->vertices, p);
    const SvVec3 normal = sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0]));
    const SvPackedNormal *shading = &surface->normals[3 * (size_t)index];
    const SvVec3 size = sv_bounds_size(surface->bounds);
    const double length = sv_vec3_length(normal);
    triangle.normal = length > 0
                          ? sv_vec3(normal.x / length + 0.0, normal.y / length + 0.0, normal.z / length + 0.0)
                          : normal;
    triangle.area = length / 2 / sv_vec3_dot(size, size);
    triangle.smooth = shading[0] != shading[1] || shading[1] != shading[2];
    return triangle;
}

static Gathering *begin_face(GPtrArray *faces)
{
    Gathering *gathering = g_new(Gathering, 1);
    *gathering = (Gathering){
        .face = {.bounds = sv_bounds_empty(), .triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t))}};
    g_ptr_array_add(faces, gathering);
    return gathering;
}

static void add_triangle(Gathering *gathering, const Triangle *triangle, uint32_t index)
{
    SvFlatFace *face = &gathering->face;
    if (triangle->area > gathering->largest) {
        gathering->largest = triangle->area;
        face->plane = sv_plane_through(triangle->corners[0], triangle->normal);
        gathering->smooth = triangle->smooth;
    }
    face->area += triangle->area;
    face->facet = gathering->smooth && face->area < GREATEST_FACET;
    for (int i = 0; i < 3; i++)
        face->bounds = sv_bounds_add(face->bounds, triangle->corners[i]);
    g_array_append_val(face->triangles, index);
}

static void gather_triangle(const SvSurface *surface, uint32_t index, GHashTable *by_plane, GPtrArray *faces)
{
    const Triangle triangle = triangle_at(surface, index);
    if (!(triangle.area > (triangle.smooth ? LEAST_SMOOTH_TRIANGLE : 0)))
        return;
    const gint64 key = key_of(sv_plane_through(triangle.corners[0], triangle.normal), surface->bounds);
    Gathering *gathering = g_hash_table_lookup(by_plane, &key);
    if (!gathering) {
        gathering = begin_face(faces);
        gathering->key = key;
        g_hash_table_insert(by_plane, &gathering->key, gathering);
    }
    add_triangle(gathering, &triangle, index);
}

static int compare_areas(gconstpointer first, gconstpointer second)
{
    const SvFlatFace *a = *(SvFlatFace *const *)first, *b = *(SvFlatFace *const *)second;
    return (a->area < b->area) - (a->area > b->area);
}

GPtrArray *sv_flat_faces_new(const SvSurface *surface)
{
    GPtrArray *faces = g_ptr_array_new_with_free_func((GDestroyNotify)sv_flat_face_free);
    g_autoptr(GHashTable) by_plane = g_hash_table_new(hash_key, g_int64_equal);
    for (uint32_t triangle = 0; triangle < surface->triangle_count; triangle++)
        gather_triangle(surface, triangle, by_plane, faces);
    g_ptr_array_sort(faces, compare_areas);

    guint kept = 0;
    while (kept < MIN(faces->len, MOST_FACES) && ((SvFlatFace *)faces->pdata[kept])->area >= LEAST_FACE)
        kept++;
    g_ptr_array_set_size(faces, (int)kept);
    return faces;
}

/* The triangles (uint32_t) whose segments' cones of normals come within so many degrees of `normal`. */
static GArray *list_facing(const SvSurface *surface, SvVec3 normal, double degrees)
{
    const double chord = 2 * sv_sin_degrees(degrees / 2);
    GArray *triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const SvVec3 axis = sv_vec3(segment->axis[0], segment->axis[1], segment->axis[2]);
        if (sv_vec3_dot(axis, normal) + chord < segment->spread) {
            i = segment->end;
            continue;
        }
        for (uint32_t t = segment->first;
             !sv_segment_has_children(segment) && t < segment->first + segment->count; t++)
            g_array_append_val(triangles, t);
        i++;
    }
    return triangles;
}

/* The error counts many times over, since the plane is that of one rounded triangle, carried far past it. */
static bool lies_in(const SvSurface *surface, const Triangle *triangle, SvPlane plane)
{
    const double tolerance = 16 * sv_vec3_dot(sv_vec3_abs(plane.normal), surface->error) +
                             1e-9 * sv_bounds_diagonal(surface->bounds);
    for (int i = 0; i < 3; i++)
        if (fabs(sv_plane_height(plane, triangle->corners[i])) > tolerance)
            return false;
    return triangle->area > 0 &&
           sv_vec3_dot(triangle->normal, plane.normal) > cos(MOST_LEAN_DEGREES * G_PI / 180);
}

static bool is_shaded_as_curved(const SvSurface *surface, const SvFlatFace *face)
{
    const double cosine = sv_cos_degrees(FACET_SHADING_DEGREES);
    for (guint i = 0; i < 3 * face->triangles->len; i++) {
        const size_t corner = 3 * (size_t)g_array_index(face->triangles, uint32_t, i / 3) + i % 3;
        if (sv_vec3_dot(sv_vec3_unit(sv_normal_unpack(surface->normals[corner])), face->plane.normal) >
            cosine)
            return false;
    }
    return true;
}

GPtrArray *sv_flat_faces_along(const SvSurface *surface, SvVec3 normal)
{
    g_autoptr(GArray) facing = list_facing(surface, normal, MOST_LEAN_DEGREES);
    uint32_t *members = (uint32_t *)facing->data, count = 0;
    g_autofree uint32_t *sets = sv_sets_new(facing->len);
    g_autoptr(GHashTable) member_at = g_hash_table_new(NULL, NULL); /* by vertex */
    for (guint i = 0; i < facing->len; i++) {
        const Triangle triangle = triangle_at(surface, members[i]);
        if (!lies_in(surface, &triangle, sv_plane_through(triangle.corners[0], normal)))
            continue;
        for (int k = 0; k < 3; k++) {
            gpointer vertex = GUINT_TO_POINTER(surface->triangles[members[i]].corner[k]), other;
            if (g_hash_table_lookup_extended(member_at, vertex, NULL, &other))
                sv_sets_unite(sets, count, GPOINTER_TO_UINT(other));
            else
                g_hash_table_insert(member_at, vertex, GUINT_TO_POINTER(count));
        }
        members[count++] = members[i];
    }

    GPtrArray *faces = g_ptr_array_new_with_free_func((GDestroyNotify)sv_flat_face_free);
    g_autofree Gathering **gatherings = g_new(Gathering *, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t first = sv_sets_find(sets, i);
        const Triangle triangle = triangle_at(surface, members[i]);
        gatherings[i] = first == i ? begin_face(faces) : gatherings[first];
        add_triangle(gatherings[i], &triangle, members[i]);
    }
    for (guint i = 0; i < faces->len; i++) {
        SvFlatFace *face = faces->pdata[i];
        face->facet |= is_shaded_as_curved(surface, face);
    }
    return faces;
}

SvVec3 sv_flat_face_normal_at(const SvSurface *surface, uint32_t triangle)
{
    const Triangle own = triangle_at(surface, triangle);
    Triangle largest = own;
    g_autoptr(GArray) facing = list_facing(surface, own.normal, MOST_LEAN_DEGREES);
    for (guint i = 0; i < facing->len; i++) {
        const Triangle other = triangle_at(surface, g_array_index(facing, uint32_t, i));
        if (other.area > largest.area &&
            lies_in(surface, &own, sv_plane_through(other.corners[0], other.normal)))
            largest = other;
    }
    return largest.normal;
}

GArray *sv_flat_face_normals_near(const SvSurface *surface, SvVec3 normal, double degrees, size_t most,
                                  bool with_facets)
{
    GArray *nearest = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    g_autoptr(GArray) facing = list_facing(surface, normal, degrees);
    const double least_cosine = sv_cos_degrees(degrees);
    for (guint i = 0; i < facing->len; i++) {
        const Triangle triangle = triangle_at(surface, g_array_index(facing, uint32_t, i));
        const double cosine = sv_vec3_dot(triangle.normal, normal);
        if (!(cosine > least_cosine) ||
            (!with_facets && triangle.smooth && triangle.area < LEAST_SMOOTH_TRIANGLE))
            continue;
        guint place = 0;
        bool known = false;
        for (guint j = 0; j < nearest->len; j++) {
            known |= sv_vec3_distance(g_array_index(nearest, SvVec3, j), triangle.normal) < 1e-5;
            place += sv_vec3_dot(g_array_index(nearest, SvVec3, j), normal) >= cosine;
        }
        if (!known)
            g_array_insert_val(nearest, place, triangle.normal);
        g_array_set_size(nearest, (guint)MIN(nearest->len, most));
    }
    return nearest;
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

    /* The bounding edges that leave each vertex are kept as a list, from 1, through `others`. */
    g_autoptr(GHashTable) leaving = g_hash_table_new(NULL, NULL);
    g_autofree guint *others = g_new(guint, 3 * face->triangles->len);
    for (guint i = 0; i < 3 * face->triangles->len; i++) {
        const guint64 reversed = edges[i] << 32 | edges[i] >> 32;
        if (g_hash_table_contains(present, &reversed))
            continue;
        others[i] = GPOINTER_TO_UINT(g_hash_table_lookup(leaving, GUINT_TO_POINTER(edges[i] >> 32)));
        g_hash_table_insert(leaving, GUINT_TO_POINTER(edges[i] >> 32), GUINT_TO_POINTER(i + 1));
    }

    GArray *outline = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < 3 * face->triangles->len; i++) {
        uint32_t at = (uint32_t)(edges[i] >> 32);
        for (guint next; (next = GPOINTER_TO_UINT(g_hash_table_lookup(leaving, GUINT_TO_POINTER(at)))) > 0;) {
            const uint32_t ends[2] = {at, (uint32_t)edges[next - 1]};
            g_array_append_vals(outline, ends, 2);
            g_hash_table_insert(leaving, GUINT_TO_POINTER(at), GUINT_TO_POINTER(others[next - 1]));
            at = ends[1];
        }
    }
    return outline;
}
