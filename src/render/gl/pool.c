#include "render/gl/pool.h"

enum {
    /* A surface outlasts this many scenes that lack it: ghosts and selections are drawn in between. */
    GRACE = 8,
    LEAST_TRIANGLES = 1 << 14,
    UPLOAD_TRIANGLES = 1 << 16,
    TRIANGLE_TEXELS = 4,
};

/* Measured from the centre of the surface's bounds. */
typedef struct {
    struct {
        float at[3];
        SvPackedNormal normal;
    } corners[3];
    float normal[3], offset;
} Triangle;

typedef struct {
    uint64_t serial;
    size_t start, count;
    uint64_t last_used;
} Entry;

struct SvGlPool {
    SvGlBuffer buffer;
    GHashTable *entries; /* by serial */
    size_t used;         /* triangles */
    uint64_t clock;
};

SvGlPool *sv_gl_pool_new(void)
{
    SvGlPool *pool = g_new0(SvGlPool, 1);
    pool->entries = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
    return pool;
}

void sv_gl_pool_free(SvGlPool *pool)
{
    g_hash_table_unref(pool->entries);
    g_free(pool);
}

/* A triangle with no area still closes the surface once its corners are rounded, so it gets a plane too. */
static SvVec3 plane_normal(const SvVec3 corners[3])
{
    const SvVec3 first = sv_vec3_sub(corners[1], corners[0]), second = sv_vec3_sub(corners[2], corners[0]);
    SvVec3 normal = sv_vec3_cross(first, second);
    const SvVec3 along = sv_vec3_length(first) > sv_vec3_length(second) ? first : second;
    if (sv_vec3_length(normal) == 0)
        normal = sv_vec3_cross(along, fabs(along.x) < fabs(along.y) ? sv_vec3(1, 0, 0) : sv_vec3(0, 1, 0));
    return sv_vec3_length(normal) > 0 ? sv_vec3_unit(normal) : sv_vec3(0, 0, 1);
}

static Triangle convert(const SvSurface *surface, size_t index)
{
    Triangle triangle;
    SvVec3 corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = sv_vec3_sub(surface->vertices[surface->triangles[index].corner[i]],
                                 sv_bounds_centre(surface->bounds));
        for (int axis = 0; axis < 3; axis++)
            triangle.corners[i].at[axis] = corners[i].at[axis];
        triangle.corners[i].normal = surface->normals[3 * index + i];
    }
    const SvVec3 normal = plane_normal(corners);
    for (int axis = 0; axis < 3; axis++)
        triangle.normal[axis] = normal.at[axis];
    triangle.offset = sv_vec3_dot(normal, corners[0]);
    return triangle;
}

static void upload(SvGlPool *pool, const SvSurface *surface, Entry *entry)
{
    entry->start = pool->used;
    pool->used += entry->count;
    g_autofree Triangle *batch = g_new(Triangle, MIN(entry->count, UPLOAD_TRIANGLES));
    glBindBuffer(GL_COPY_WRITE_BUFFER, pool->buffer.name);
    for (size_t first = 0; first < entry->count; first += UPLOAD_TRIANGLES) {
        const size_t count = MIN(entry->count - first, UPLOAD_TRIANGLES);
        for (size_t i = 0; i < count; i++)
            batch[i] = convert(surface, first + i);
        glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)((entry->start + first) * sizeof *batch),
                        (GLsizeiptr)(count * sizeof *batch), batch);
    }
}

/* Forgets the surfaces that the last `grace` scenes lacked, and returns the triangles of the rest. */
static size_t forget(SvGlPool *pool, uint64_t grace)
{
    size_t kept = 0;
    GHashTableIter iter;
    gpointer value;
    for (g_hash_table_iter_init(&iter, pool->entries); g_hash_table_iter_next(&iter, NULL, &value);) {
        const Entry *entry = value;
        if (entry->last_used + grace <= pool->clock)
            g_hash_table_iter_remove(&iter);
        else
            kept += entry->count;
    }
    return kept;
}

/* Moves what is still in use to a new buffer, with room for what is waiting. */
static bool make_room(SvGlPool *pool, GError **error)
{
    GLint most_texels;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &most_texels);
    const size_t most = (size_t)most_texels / TRIANGLE_TEXELS;
    size_t needed = forget(pool, GRACE);
    if (needed > most)
        needed = forget(pool, 1);
    if (needed > most) {
        g_set_error(
            error, SV_ERROR, SV_ERROR_LIMIT,
            _("The OpenGL driver has room for %zu triangles and the model has %zu; use the cpu engine"), most,
            needed);
        return false;
    }

    const GLuint old = pool->buffer.name;
    pool->buffer.name = 0;
    sv_gl_buffer_set(&pool->buffer, NULL,
                     MIN(needed + needed / 4 + LEAST_TRIANGLES, most) * sizeof(Triangle));
    glBindBuffer(GL_COPY_READ_BUFFER, old);
    pool->used = 0;
    GHashTableIter iter;
    gpointer value;
    for (g_hash_table_iter_init(&iter, pool->entries); g_hash_table_iter_next(&iter, NULL, &value);) {
        Entry *entry = value;
        if (entry->start == SIZE_MAX)
            continue;
        glCopyBufferSubData(
            GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, (GLintptr)(entry->start * sizeof(Triangle)),
            (GLintptr)(pool->used * sizeof(Triangle)), (GLsizeiptr)(entry->count * sizeof(Triangle)));
        entry->start = pool->used;
        pool->used += entry->count;
    }
    glDeleteBuffers(1, &old);
    sv_gl_buffer_bind_texture(&pool->buffer, SV_GL_UNIT_TRIANGLES, GL_RGBA32UI);
    return true;
}

bool sv_gl_pool_admit(SvGlPool *pool, const SvScene *scene, uint32_t *starts, GError **error)
{
    pool->clock++;
    size_t waiting = 0;
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvSurface *surface = scene->leaves[i].surface;
        Entry *entry = g_hash_table_lookup(pool->entries, &surface->serial);
        if (!entry) {
            entry = g_new(Entry, 1);
            *entry = (Entry){surface->serial, SIZE_MAX, surface->triangle_count, 0};
            g_hash_table_insert(pool->entries, &entry->serial, entry);
        }
        if (entry->start == SIZE_MAX && entry->last_used != pool->clock)
            waiting += entry->count;
        entry->last_used = pool->clock;
    }
    if ((pool->used + waiting) * sizeof(Triangle) >= pool->buffer.size && !make_room(pool, error))
        return false;

    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvSurface *surface = scene->leaves[i].surface;
        Entry *entry = g_hash_table_lookup(pool->entries, &surface->serial);
        if (entry->start == SIZE_MAX)
            upload(pool, surface, entry);
        starts[i] = entry->start;
    }
    return true;
}
