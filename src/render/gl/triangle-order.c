#include "render/gl/triangle-order.h"

#define KEPT_WITHIN_DEGREES 3.0

enum {
    BUCKETS = 1 << 14
};

typedef struct {
    uint32_t slot, face; /* the face's place in the pool */
} Entry;

struct SvGlTriangleOrder {
    uint64_t generation;
    SvVec3 forward; /* of the camera that it was sorted for */
    Entry *entries;
    size_t count;
    SvGlBuffer buffer;
};

SvGlTriangleOrder *sv_gl_triangle_order_new(void)
{
    return g_new0(SvGlTriangleOrder, 1);
}

void sv_gl_triangle_order_free(SvGlTriangleOrder *order)
{
    g_free(order->entries);
    g_free(order);
}

static void list_triangles(SvGlTriangleOrder *order, const SvGlScene *gl_scene)
{
    const SvScene *scene = gl_scene->pass->scene;
    order->generation = gl_scene->generation;
    order->entries = g_renew(Entry, order->entries, scene->triangle_count);
    order->count = 0;
    for (uint32_t slot = 0; slot < gl_scene->slot_count; slot++)
        for (uint32_t i = 0; i < sv_gl_scene_leaf(gl_scene, slot)->surface->triangle_count; i++)
            order->entries[order->count++] =
                (Entry){slot, gl_scene->slots[slot].placement.faces + SV_GL_FACE_TEXELS * i};
}

/* By the depth of its centroid. */
static uint16_t choose_bucket(const SvGlScene *gl_scene, Entry entry)
{
    const SvSurface *surface = sv_gl_scene_leaf(gl_scene, entry.slot)->surface;
    const SvTriangle *triangle =
        &surface->triangles[(entry.face - gl_scene->slots[entry.slot].placement.faces) / SV_GL_FACE_TEXELS];
    SvVec3 centroid = sv_vec3_scale(sv_bounds_centre(surface->bounds), -1);
    for (int i = 0; i < 3; i++)
        centroid = sv_vec3_add_scaled(centroid, surface->vertices[triangle->corner[i]], 1.0 / 3);
    const float depth =
        glms_vec4_dot(gl_scene->leaves[entry.slot].points[2], glms_vec4(sv_vec3_to_floats(centroid), 1));
    const double bucket = (depth * gl_scene->block.depth_map[0] + gl_scene->block.depth_map[1]) * BUCKETS;
    return (uint16_t)CLAMP(bucket, 0, BUCKETS - 1);
}

/* Stable, so triangles in one bucket keep the order that they had. */
static void sort(SvGlTriangleOrder *order, const SvGlScene *gl_scene)
{
    g_autofree uint16_t *buckets = g_new(uint16_t, order->count);
    g_autofree size_t *starts = g_new0(size_t, BUCKETS + 1);
    for (size_t i = 0; i < order->count; i++) {
        buckets[i] = choose_bucket(gl_scene, order->entries[i]);
        starts[buckets[i] + 1]++;
    }
    for (size_t bucket = 1; bucket < BUCKETS; bucket++)
        starts[bucket] += starts[bucket - 1];

    Entry *sorted = g_new(Entry, order->count);
    for (size_t i = 0; i < order->count; i++)
        sorted[starts[buckets[i]]++] = order->entries[i];
    g_free(order->entries);
    order->entries = sorted;
}

void sv_gl_triangle_order_update(SvGlTriangleOrder *order, const SvGlScene *gl_scene)
{
    const SvVec3 forward = gl_scene->pass->camera.forward;
    if (order->generation != gl_scene->generation)
        list_triangles(order, gl_scene);
    else if (sv_vec3_dot(order->forward, forward) > sv_cos_degrees(KEPT_WITHIN_DEGREES))
        return;
    order->forward = forward;
    sort(order, gl_scene);
    sv_gl_buffer_set(&order->buffer, order->entries, order->count * sizeof(Entry));
    sv_gl_buffer_bind_texture(&order->buffer, SV_GL_UNIT_ORDER, GL_RG32UI);
}

void sv_gl_triangle_order_draw(const SvGlTriangleOrder *order, size_t at_once)
{
    for (size_t first = 0; first < order->count; first += at_once) {
        if (first > 0)
            glFlush();
        glDrawArrays(GL_TRIANGLES, (GLint)(3 * first), (GLsizei)(3 * MIN(at_once, order->count - first)));
    }
}
