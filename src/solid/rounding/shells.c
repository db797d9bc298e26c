#include "solid/rounding/shells.h"

#include "base/sort.h"
#include "geometry/disjoint-sets.h"
#include "geometry/plane.h"

typedef struct {
    uint32_t half_edge;
    bool is_forward;
    double angle;
} Blade;

typedef SV_ARRAY(Blade) Blades;

typedef struct {
    double volume, slack; /* both times six */
} Bulk;

void sv_shells_clear(SvShells *shells)
{
    g_clear_pointer(&shells->mesh, sv_mesh_unref);
    g_free(shells->sources.items);
    g_free(shells->twins);
    g_free(shells->shared.items);
}

void sv_shells_drop_collapsed(SvShells *shells)
{
    SvMesh *mesh = shells->mesh;
    g_autofree uint32_t *numbers = g_new(uint32_t, mesh->triangle_count + 1);
    uint32_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        numbers[i] = kept;
        kept += !sv_triangle_is_collapsed(mesh->triangles[i]);
    }
    for (size_t i = 0; i < mesh->triangle_count && kept < mesh->triangle_count; i++) {
        if (sv_triangle_is_collapsed(mesh->triangles[i]))
            continue;
        shells->sources.items[numbers[i]] = shells->sources.items[i];
        mesh->triangles[numbers[i]] = mesh->triangles[i];
        for (size_t k = 0; k < 3; k++) {
            const uint32_t twin = shells->twins[3 * i + k];
            shells->twins[3 * numbers[i] + k] = 3 * numbers[twin / 3] + twin % 3;
        }
    }
    mesh->triangle_count = shells->sources.count = kept;
}

static bool drop_flaps(SvShells *shells)
{
    SvMesh *mesh = shells->mesh;
    const uint32_t *links = shells->twins;
    bool any = false;
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge += 3)
        for (uint32_t other = links[edge]; other != edge; other = links[other])
            if (sv_half_edge_apex(mesh, edge) == sv_half_edge_apex(mesh, other) &&
                sv_half_edge_from(mesh, edge) == sv_half_edge_to(mesh, other)) {
                mesh->triangles[edge / 3] = mesh->triangles[other / 3] = (SvTriangle){{0, 0, 0}};
                any = true;
            }
    if (any)
        sv_shells_drop_collapsed(shells);
    return any;
}

static int compare_blades(gconstpointer first, gconstpointer second)
{
    const Blade *a = first, *b = second;
    return a->angle != b->angle ? (a->angle > b->angle) - (a->angle < b->angle)
                                : (a->half_edge > b->half_edge) - (a->half_edge < b->half_edge);
}

/* The triangles on an edge, counter-clockwise about it. */
static void sort_blades(const SvShells *shells, uint32_t first, Blades *blades)
{
    const SvMesh *mesh = shells->mesh;
    const SvVec3 start = mesh->vertices[sv_half_edge_from(mesh, first)];
    const SvVec3 along = sv_vec3_unit(sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, first)], start));
    const SvVec3 across = sv_vec3_perpendicular(along), up = sv_vec3_cross(along, across);
    blades->count = 0;
    uint32_t edge = first;
    do {
        const SvVec3 arm = sv_vec3_sub(mesh->vertices[sv_half_edge_apex(mesh, edge)], start);
        SV_ARRAY_ADD(blades, (Blade){edge, sv_half_edge_from(mesh, edge) == sv_half_edge_from(mesh, first),
                                     atan2(sv_vec3_dot(arm, up), sv_vec3_dot(arm, across))});
    } while ((edge = shells->twins[edge]) != first);
    sv_sort(blades->items, blades->count, sizeof(Blade), compare_blades);
}

/* Pairs each triangle with the one across the material from it. That begins at a backward half-edge and ends
 * at a forward one, so they are matched like brackets. Returns false when some are left over. */
static bool pair_blades(SvShells *shells, Blades *blades)
{
    size_t open = 0;
    for (size_t i = 0; i < blades->count; i++) {
        const Blade blade = blades->items[i];
        SV_ARRAY_ADD(&shells->shared, blade.half_edge);
        if (blade.is_forward && open > 0 && !blades->items[open - 1].is_forward)
            sv_half_edges_pair(shells->twins, blade.half_edge, blades->items[--open].half_edge);
        else
            blades->items[open++] = blade;
    }
    for (size_t i = 0; i < open; i++) {
        if (blades->items[i].is_forward == blades->items[open - 1 - i].is_forward)
            return false;
        shells->twins[blades->items[i].half_edge] = blades->items[open - 1 - i].half_edge;
    }
    return true;
}

static bool pair_half_edges(SvShells *shells, SvSolidJob *job)
{
    const SvMesh *mesh = shells->mesh;
    Blades blades = {0};
    bool is_closed = true;
    shells->shared.count = 0;
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count && is_closed; edge++) {
        const uint32_t other = shells->twins[edge];
        if (shells->twins[other] == edge) {
            is_closed = other < edge || sv_half_edge_from(mesh, other) != sv_half_edge_from(mesh, edge);
        } else {
            sort_blades(shells, edge, &blades);
            is_closed = pair_blades(shells, &blades);
        }
        if (!is_closed)
            sv_solid_job_fail(job, SV_FLAW_OPEN, mesh->vertices[sv_half_edge_from(mesh, edge)]);
    }
    g_free(blades.items);
    return is_closed;
}

/* Rounded numbers can leave a needle where an edge grazes a face. The picture shows none of it. */
static bool drop_thin_shells(SvShells *shells, const SvScene *scene, const SvSolidJob *job)
{
    SvMesh *mesh = shells->mesh;
    g_autofree uint32_t *sets = sv_sets_new(mesh->triangle_count);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (shells->twins[edge] < edge)
            sv_sets_unite(sets, edge / 3, shells->twins[edge] / 3);

    g_autofree Bulk *bulks = g_new0(Bulk, mesh->triangle_count);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t shell = sets[i] = sets[sets[i]], index = shells->sources.items[i].leaf;
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        const SvLeaf *leaf = index == SV_NO_INDEX ? &(const SvLeaf){0} : &scene->leaves[index];
        bulks[shell].volume +=
            sv_vec3_dot(normal, sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[0]],
                                            mesh->vertices[mesh->triangles[shell].corner[0]]));
        bulks[shell].slack += 1.5 * (sv_vec3_dot(sv_vec3_abs(normal), leaf->error) +
                                     sv_vec3_length(normal) * MAX(leaf->tolerance, job->resolution / 2));
    }
    bool any = false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        if (fabs(bulks[sets[i]].volume) <= bulks[sets[i]].slack) {
            mesh->triangles[i] = (SvTriangle){{0, 0, 0}};
            any = true;
        }
    if (any)
        sv_shells_drop_collapsed(shells);
    return any;
}

bool sv_shells_link(SvShells *shells, const SvScene *scene, SvSolidJob *job)
{
    do {
        g_free(shells->twins);
        shells->twins = sv_mesh_link_half_edges(shells->mesh);
    } while (drop_flaps(shells) || (pair_half_edges(shells, job) && drop_thin_shells(shells, scene, job)));
    return sv_solid_job_is_sound(job);
}
