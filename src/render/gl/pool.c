#include "render/gl/pool.h"

enum {
    /* A surface outlasts this many scenes that lack it: ghosts and selections are drawn in between. */
    GRACE = 8,
    LEAST_TEXELS = 1 << 16,
    UPLOAD_FACES = 1 << 16,
    TEXEL_BYTES = 16,
};

/* Lengths are measured from the centre of the surface's bounds. shaders/tile.glsl reads these. */
typedef struct {
    float normal[3], offset;
    SvPackedNormal shading[3]; /* at the corners */
    SvRgba colour;
    uint32_t corners[4]; /* how many texels after this face their vertices are */
} Face;

G_STATIC_ASSERT(sizeof(Face) == (size_t)SV_GL_FACE_TEXELS * TEXEL_BYTES);

typedef struct {
    uint64_t serial;
    size_t start, count; /* texels */
    uint64_t last_used;
} Entry;

struct SvGlPool {
    SvGlBuffer buffer;
    GHashTable *entries; /* by serial */
    size_t used;         /* texels */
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

static SvVec3 vertex_position(const SvSurface *surface, uint32_t vertex)
{
    return sv_vec3_sub(surface->vertices[vertex], sv_bounds_centre(surface->bounds));
}

static SvGlPlacement place(const SvSurface *surface, size_t start)
{
    const size_t vertices = start + SV_GL_FACE_TEXELS * surface->triangle_count;
    return (SvGlPlacement){start, vertices, vertices + surface->vertex_count};
}

static size_t count_texels(const SvSurface *surface)
{
    return (SV_GL_FACE_TEXELS * surface->triangle_count) + surface->vertex_count +
           (surface->triangle_count * sizeof(SvTriangle) + TEXEL_BYTES - 1) / TEXEL_BYTES;
}

static void write_texels(size_t first, const void *data, size_t size)
{
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)(first * TEXEL_BYTES), (GLsizeiptr)size, data);
}

/* Vertices are numbered in the order of their first use, which is how they are best fetched and cached.
 * Returns the triangles under those numbers. */
static SvTriangle *upload_vertices(const SvSurface *surface, SvGlPlacement placement)
{
    g_autofree uint32_t *numbers = g_new0(uint32_t, surface->vertex_count); /* plus one */
    g_autofree float(*positions)[4] = g_malloc0_n(surface->vertex_count, sizeof *positions);
    SvTriangle *triangles = g_new(SvTriangle, surface->triangle_count);
    uint32_t count = 0;
    for (size_t i = 0; i < 3 * surface->triangle_count; i++) {
        const uint32_t vertex = surface->triangles[i / 3].corner[i % 3];
        if (numbers[vertex] == 0) {
            for (int axis = 0; axis < 3; axis++)
                positions[count][axis] = (float)vertex_position(surface, vertex).at[axis];
            numbers[vertex] = ++count;
        }
        triangles[i / 3].corner[i % 3] = numbers[vertex] - 1;
    }
    write_texels(placement.vertices, positions, count * sizeof *positions);
    write_texels(placement.indices, triangles, surface->triangle_count * sizeof *triangles);
    return triangles;
}

static Face make_face(const SvSurface *surface, size_t index, SvTriangle numbered)
{
    Face face = {.colour = surface->colours ? surface->colours[index] : SV_NO_RGBA};
    SvVec3 corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = vertex_position(surface, surface->triangles[index].corner[i]);
        face.shading[i] = surface->normals[3 * index + i];
        face.corners[i] = SV_GL_FACE_TEXELS * (surface->triangle_count - index) + numbered.corner[i];
    }
    const SvVec3 normal = plane_normal(corners);
    for (int axis = 0; axis < 3; axis++)
        face.normal[axis] = (float)normal.at[axis];
    face.offset = (float)sv_vec3_dot(normal, corners[0]);
    return face;
}

static void upload(SvGlPool *pool, const SvSurface *surface, Entry *entry)
{
    entry->start = pool->used;
    pool->used += entry->count;
    glBindBuffer(GL_COPY_WRITE_BUFFER, pool->buffer.name);
    g_autofree SvTriangle *triangles = upload_vertices(surface, place(surface, entry->start));
    g_autofree Face *faces = g_new(Face, MIN(surface->triangle_count, UPLOAD_FACES));
    for (size_t first = 0; first < surface->triangle_count; first += UPLOAD_FACES) {
        const size_t count = MIN(surface->triangle_count - first, UPLOAD_FACES);
        for (size_t i = 0; i < count; i++)
            faces[i] = make_face(surface, first + i, triangles[first + i]);
        write_texels(entry->start + SV_GL_FACE_TEXELS * first, faces, count * sizeof *faces);
    }
}

/* Forgets the surfaces that the last `grace` scenes lacked, and returns the texels of the rest. */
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
    const size_t most = MIN((size_t)most_texels, UINT32_MAX / TEXEL_BYTES);
    size_t needed = forget(pool, GRACE);
    if (needed > most)
        needed = forget(pool, 1);
    if (needed > most) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT,
                    _("The OpenGL driver has room for %zu MB of surfaces and the model has %zu MB"),
                    most * TEXEL_BYTES >> 20, needed * TEXEL_BYTES >> 20);
        return false;
    }

    const GLuint old = pool->buffer.name;
    pool->buffer.name = 0;
    sv_gl_buffer_set(&pool->buffer, NULL, MIN(needed + needed / 4 + LEAST_TEXELS, most) * TEXEL_BYTES);
    glBindBuffer(GL_COPY_READ_BUFFER, old);
    pool->used = 0;
    GHashTableIter iter;
    gpointer value;
    for (g_hash_table_iter_init(&iter, pool->entries); g_hash_table_iter_next(&iter, NULL, &value);) {
        Entry *entry = value;
        if (entry->start == SIZE_MAX)
            continue;
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, (GLintptr)(entry->start * TEXEL_BYTES),
                            (GLintptr)(pool->used * TEXEL_BYTES), (GLsizeiptr)(entry->count * TEXEL_BYTES));
        entry->start = pool->used;
        pool->used += entry->count;
    }
    glDeleteBuffers(1, &old);
    sv_gl_buffer_bind_texture(&pool->buffer, SV_GL_UNIT_POOL, GL_RGBA32UI);
    return true;
}

bool sv_gl_pool_admit(SvGlPool *pool, const SvScene *scene, SvGlPlacement *placements, GError **error)
{
    pool->clock++;
    size_t waiting = 0;
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvSurface *surface = scene->leaves[i].surface;
        Entry *entry = g_hash_table_lookup(pool->entries, &surface->serial);
        if (!entry) {
            entry = g_new(Entry, 1);
            *entry = (Entry){surface->serial, SIZE_MAX, count_texels(surface), 0};
            g_hash_table_insert(pool->entries, &entry->serial, entry);
        }
        if (entry->start == SIZE_MAX && entry->last_used != pool->clock)
            waiting += entry->count;
        entry->last_used = pool->clock;
    }
    if ((pool->used + waiting) * TEXEL_BYTES >= pool->buffer.size && !make_room(pool, error))
        return false;

    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvSurface *surface = scene->leaves[i].surface;
        Entry *entry = g_hash_table_lookup(pool->entries, &surface->serial);
        if (entry->start == SIZE_MAX)
            upload(pool, surface, entry);
        placements[i] = place(surface, entry->start);
    }
    return true;
}

void sv_gl_pool_bind(const SvGlPool *pool)
{
    glBindVertexBuffer(0, pool->buffer.name, 0, TEXEL_BYTES);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pool->buffer.name);
}
