#include "geometry/surface/bodies.h"

#include "base/sort.h"
#include "geometry/disjoint-sets.h"
#include "geometry/submesh.h"

enum {
    MOST_BODIES = 64 /* more are the crumbs of a scan, and no materials */
};

typedef struct {
    SvBounds bounds;
    SvVec3 apex;   /* one of its vertices */
    double volume; /* six times it; negative for a cavity */
    SvRgba colour;
    double area; /* of that colour */
    guint body;
} Shell;

/* A run of a shell's triangles with one colour. */
typedef struct {
    uint32_t shell;
    SvRgba colour;
    double area;
} Patch;

static Shell *shell_at(const GArray *shells, uint32_t index)
{
    return &g_array_index(shells, Shell, index);
}

/* Triangles that share a vertex are of one shell. Sets each triangle's in `owners`. */
static GArray *find_shells(const SvMesh *mesh, uint32_t *owners)
{
    g_autofree uint32_t *sets = sv_sets_new(mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 1; k < 3; k++)
            sv_sets_unite(sets, mesh->triangles[i].corner[0], mesh->triangles[i].corner[k]);

    GArray *shells = g_array_new(false, false, sizeof(Shell));
    g_autofree uint32_t *numbers = g_new0(uint32_t, mesh->vertex_count); /* by set, counted from 1 */
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        uint32_t *number = &numbers[sv_sets_find(sets, mesh->triangles[i].corner[0])];
        if (*number == 0)
            *number = g_array_append_vals(shells, &(Shell){sv_bounds_empty(), .apex = corners[0]}, 1)->len;
        owners[i] = *number - 1;
        Shell *shell = shell_at(shells, owners[i]);
        shell->volume += sv_vec3_dot(sv_vec3_sub(corners[0], shell->apex), sv_mesh_triangle_normal(mesh, i));
        for (int k = 0; k < 3; k++)
            shell->bounds = sv_bounds_add(shell->bounds, corners[k]);
    }
    return shells;
}

static int compare_patches(gconstpointer first, gconstpointer second)
{
    const Patch *a = first, *b = second;
    if (a->shell != b->shell)
        return a->shell < b->shell ? -1 : 1;
    return (a->colour > b->colour) - (a->colour < b->colour);
}

/* Adds a patch, or widens the last one. */
static void add_patch(Patch *patches, size_t *count, Patch patch)
{
    if (*count > 0 && compare_patches(&patches[*count - 1], &patch) == 0)
        patches[*count - 1].area += patch.area;
    else
        patches[(*count)++] = patch;
}

static void colour_shells(const SvMesh *mesh, const uint32_t *owners, const GArray *shells)
{
    g_autofree Patch *patches = g_new(Patch, mesh->triangle_count);
    size_t runs = 0, count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        add_patch(patches, &runs,
                  (Patch){owners[i], sv_mesh_colour(mesh, i),
                          sv_vec3_length(sv_mesh_triangle_normal(mesh, i)) / 2});
    sv_sort(patches, runs, sizeof *patches, compare_patches);
    for (size_t i = 0; i < runs; i++)
        add_patch(patches, &count, patches[i]);
    for (size_t i = 0; i < count; i++) {
        Shell *shell = shell_at(shells, patches[i].shell);
        if (patches[i].area >= shell->area) {
            shell->area = patches[i].area;
            shell->colour = patches[i].colour;
        }
    }
}

static void free_body(gpointer data)
{
    SvColouredBody *body = data;
    g_clear_pointer(&body->mesh, sv_mesh_unref);
    g_free(body);
}

/* One for each colour of the shells, with no mesh yet. */
static GPtrArray *list_bodies(const GArray *shells)
{
    GPtrArray *bodies = g_ptr_array_new_with_free_func(free_body);
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL); /* counted from 1 */
    for (guint i = 0; i < shells->len; i++) {
        Shell *shell = shell_at(shells, i);
        if (!g_hash_table_contains(numbers, GUINT_TO_POINTER(shell->colour))) {
            g_ptr_array_add(bodies, g_new0(SvColouredBody, 1));
            g_hash_table_insert(numbers, GUINT_TO_POINTER(shell->colour), GUINT_TO_POINTER(bodies->len));
        }
        shell->body = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, GUINT_TO_POINTER(shell->colour))) - 1;
        SvColouredBody *body = bodies->pdata[shell->body];
        body->colour = shell->colour;
        body->area += shell->area;
    }
    return bodies;
}

/* A cavity only takes material from its own body, so it must lie in the largest shell of that. */
static bool keep_their_cavities(const GArray *shells)
{
    const Shell *largest[MOST_BODIES] = {NULL};
    for (guint i = 0; i < shells->len; i++) {
        const Shell *shell = shell_at(shells, i);
        if (shell->volume > (largest[shell->body] ? largest[shell->body]->volume : 0))
            largest[shell->body] = shell;
    }
    for (guint i = 0; i < shells->len; i++) {
        const Shell *shell = shell_at(shells, i), *outer = largest[shell->body];
        if (shell->volume >= 0)
            continue;
        if (!outer)
            return false;
        const SvBounds both = sv_bounds_unite(outer->bounds, shell->bounds);
        if (!sv_vec3_equal(both.min, outer->bounds.min) || !sv_vec3_equal(both.max, outer->bounds.max))
            return false;
    }
    return true;
}

static SvColouredBody *find_widest(const GPtrArray *bodies)
{
    SvColouredBody *widest = bodies->pdata[0];
    for (guint i = 1; i < bodies->len; i++)
        if (((const SvColouredBody *)bodies->pdata[i])->area > widest->area)
            widest = bodies->pdata[i];
    return widest;
}

static GPtrArray *make_bodies(const SvMesh *mesh)
{
    g_autofree uint32_t *owners = g_new(uint32_t, mesh->triangle_count);
    g_autoptr(GArray) shells = find_shells(mesh, owners);
    colour_shells(mesh, owners, shells);
    GPtrArray *bodies = list_bodies(shells);
    if (bodies->len == 1 || bodies->len > MOST_BODIES || !keep_their_cavities(shells)) {
        *(SvColouredBody *)bodies->pdata[0] = *find_widest(bodies);
        g_ptr_array_set_size(bodies, 1);
        return bodies;
    }
    g_autofree uint32_t *triangles = g_new(uint32_t, mesh->triangle_count);
    for (guint body = 0; body < bodies->len; body++) {
        size_t count = 0;
        for (uint32_t i = 0; i < mesh->triangle_count; i++)
            if (shell_at(shells, owners[i])->body == body)
                triangles[count++] = i;
        ((SvColouredBody *)bodies->pdata[body])->mesh = sv_mesh_new_subset(mesh, triangles, count);
    }
    return bodies;
}

const GPtrArray *sv_mesh_get_bodies(const SvMesh *mesh)
{
    /* They are a cache, so they may change while the mesh is constant. */
    SvMesh *cache = (SvMesh *)mesh;
    g_mutex_lock(&cache->surface_lock);
    if (!cache->bodies)
        cache->bodies = make_bodies(mesh);
    g_mutex_unlock(&cache->surface_lock);
    return cache->bodies;
}

SvRgba sv_mesh_main_colour(const SvMesh *mesh)
{
    return mesh->colours && mesh->triangle_count > 0 ? find_widest(sv_mesh_get_bodies(mesh))->colour
                                                     : SV_NO_RGBA;
}

bool sv_mesh_colours_vary(const SvMesh *mesh)
{
    for (size_t i = 1; mesh->colours && i < mesh->triangle_count; i++)
        if (mesh->colours[i] != mesh->colours[0])
            return true;
    return false;
}
