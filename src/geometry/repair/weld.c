#include "geometry/repair/weld.h"

#include "base/large-array.h"
#include "geometry/disjoint-sets.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOOK_AHEAD = 16, /* vertices whose slots are on their way from memory */
    LOOK_BACK = 256, /* the most candidates for a near weld, however crowded the vertices are */
};

typedef struct {
    uint32_t hash;
    uint32_t vertex; /* plus one; 0 in a free slot */
} Slot;

typedef struct {
    Slot *slots;
    size_t size, used; /* the size is a power of two */
} Table;

static uint32_t hash_position(SvVec3 position)
{
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double value = position.at[axis] + 0.0; /* -0 becomes 0 */
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29;
    }
    return (uint32_t)(hash >> 32);
}

static void grow_table(Table *table)
{
    const size_t size = 2 * table->size;
    Slot *slots = SV_NEW0_LARGE(Slot, size);
    for (size_t i = 0; i < table->size; i++) {
        if (table->slots[i].vertex == 0)
            continue;
        size_t place = table->slots[i].hash & (size - 1);
        while (slots[place].vertex != 0)
            place = (place + 1) & (size - 1);
        slots[place] = table->slots[i];
    }
    g_free(table->slots);
    table->slots = slots;
    table->size = size;
}

static uint32_t first_at_position(Table *table, const SvVec3 *vertices, uint32_t vertex, uint32_t hash)
{
    size_t place = hash & (table->size - 1);
    for (; table->slots[place].vertex != 0; place = (place + 1) & (table->size - 1)) {
        const Slot slot = table->slots[place];
        if (slot.hash == hash && sv_vec3_equal(vertices[slot.vertex - 1], vertices[vertex]))
            return slot.vertex - 1;
    }
    table->slots[place] = (Slot){hash, vertex + 1};
    if (++table->used > table->size / 4 * 3)
        grow_table(table);
    return vertex;
}

static void renumber_corners(SvMesh *mesh, const uint32_t *numbers)
{
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            mesh->triangles[i].corner[k] = numbers[mesh->triangles[i].corner[k]];
}

size_t sv_mesh_weld_equal(SvMesh *mesh, const bool *chosen)
{
    /* In a soup of triangles, six vertices share each position. */
    Table table = {.size = (size_t)1 << g_bit_storage(mesh->vertex_count / 4 + 4)};
    table.slots = SV_NEW0_LARGE(Slot, table.size);

    /* Each entry holds the vertex's hash until it is replaced by its new number. */
    g_autofree uint32_t *numbers = SV_NEW0_LARGE(uint32_t, mesh->vertex_count + LOOK_AHEAD);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        numbers[vertex] = hash_position(mesh->vertices[vertex]);
    size_t welded = 0;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        __builtin_prefetch(&table.slots[numbers[vertex + LOOK_AHEAD] & (table.size - 1)]);
        numbers[vertex] = !chosen || chosen[vertex]
                              ? first_at_position(&table, mesh->vertices, vertex, numbers[vertex])
                              : vertex;
        welded += numbers[vertex] != vertex;
    }
    g_free(table.slots);
    renumber_corners(mesh, numbers);
    return welded;
}

typedef struct {
    double height;
    uint32_t vertex;
} Rung;

static int compare_rungs(const void *left, const void *right)
{
    const Rung *a = left, *b = right;
    if (a->height != b->height)
        return a->height < b->height ? -1 : 1;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

size_t sv_mesh_weld_near(SvMesh *mesh, const bool *chosen, double distance)
{
    /* Sweeps along a direction that no designed face is normal to. */
    const SvVec3 up = sv_vec3_unit(sv_vec3(1, G_SQRT2, G_PI));
    g_autofree Rung *rungs = g_new(Rung, mesh->vertex_count + 1);
    size_t count = 0;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        if (chosen[vertex])
            rungs[count++] = (Rung){sv_vec3_dot(up, mesh->vertices[vertex]), vertex};
    qsort(rungs, count, sizeof *rungs, compare_rungs);

    g_autofree uint32_t *numbers = sv_sets_new(mesh->vertex_count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const Rung rung = rungs[i];
        for (size_t back = 1; back <= MIN(kept, LOOK_BACK); back++) {
            const Rung other = rungs[kept - back];
            if (rung.height - other.height > distance)
                break;
            const SvVec3 move = sv_vec3_sub(mesh->vertices[other.vertex], mesh->vertices[rung.vertex]);
            if (sv_vec3_length(move) <= distance) {
                numbers[rung.vertex] = other.vertex;
                mesh->error = sv_vec3_max(mesh->error, sv_vec3_abs(move));
                break;
            }
        }
        if (numbers[rung.vertex] == rung.vertex)
            rungs[kept++] = rung;
    }
    renumber_corners(mesh, numbers);
    return count - kept;
}

size_t sv_mesh_drop_collapsed(SvMesh *mesh)
{
    const size_t count = mesh->triangle_count;
    mesh->triangle_count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        if (corner[0] != corner[1] && corner[1] != corner[2] && corner[2] != corner[0])
            sv_mesh_move_triangle(mesh, i, mesh->triangle_count++);
    }
    return count - mesh->triangle_count;
}

void sv_mesh_drop_unused(SvMesh *mesh)
{
    g_autofree uint32_t *numbers = SV_NEW0_LARGE(uint32_t, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            numbers[mesh->triangles[i].corner[k]] = 1;
    uint32_t kept = 0;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        if (numbers[vertex] == 0)
            continue;
        mesh->vertices[kept] = mesh->vertices[vertex];
        numbers[vertex] = kept++;
    }
    if (kept < mesh->vertex_count)
        renumber_corners(mesh, numbers);
    mesh->vertex_count = mesh->vertex_capacity = kept;
    mesh->triangle_capacity = mesh->triangle_count;
    mesh->vertices = g_renew(SvVec3, mesh->vertices, mesh->vertex_capacity);
    mesh->triangles = g_renew(SvTriangle, mesh->triangles, mesh->triangle_capacity);
    if (mesh->colours)
        mesh->colours = g_renew(SvRgba, mesh->colours, mesh->triangle_capacity);
}
