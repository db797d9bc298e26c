#include "solid/rounding/clashes.h"

#include "base/large-array.h"
#include "solid/separation.h"

enum {
    BATCH_TRIANGLES = 8192,
    BATCH_NODES = 128,
};

/* The points p with low <= normal . p <= high. */
typedef struct {
    SvVec3 normal;
    double low, high;
    bool is_set;
} Slab;

typedef struct {
    const SvMesh *mesh;
    SvInspection *inspection;
    SvClashes *batches;
    Slab **slabs; /* for each worker: one for each node, made when it is first needed */
} Inspector;

typedef struct {
    const Inspector *inspector;
    SvBatch batch;
} Visit;

bool sv_triangles_clash(const SvMesh *mesh, uint32_t one, uint32_t other)
{
    const uint32_t *a = mesh->triangles[one].corner, *b = mesh->triangles[other].corner;
    const SvVec3 *at = mesh->vertices, *const corners[3] = {&at[a[0]], &at[a[1]], &at[a[2]]};
    return one == other
               ? !sv_triangle_has_area(corners)
               : !sv_triangles_are_apart(corners, (const SvVec3 *[]){&at[b[0]], &at[b[1]], &at[b[2]]});
}

SvBox sv_mesh_triangle_box(const SvMesh *mesh, uint32_t triangle, double margin)
{
    const uint32_t *corner = mesh->triangles[triangle].corner;
    return sv_box_of_triangle(mesh->vertices[corner[0]], mesh->vertices[corner[1]], mesh->vertices[corner[2]],
                              margin);
}

static void test_pair(uint32_t one, uint32_t other, gpointer data)
{
    const Visit *visit = data;
    if (sv_triangles_clash(visit->inspector->mesh, one, other))
        SV_ARRAY_ADD(&visit->inspector->batches[visit->batch.number], (SvClash){one, other});
}

static Slab fit_slab(const Inspector *self, const SvBoxNode *node, SvVec3 normal)
{
    Slab slab = {normal, INFINITY, -INFINITY, true};
    for (uint32_t i = node->first; i < node->first + node->count; i++)
        for (int k = 0; k < 3; k++) {
            const SvVec3 point =
                self->mesh->vertices[self->mesh->triangles[self->inspection->tree.order[i]].corner[k]];
            const double height = sv_vec3_dot(normal, point), error = 0x1p-50 * sv_vec3_norm1(point);
            slab.low = MIN(slab.low, height - error);
            slab.high = MAX(slab.high, height + error);
        }
    return slab;
}

/* The direction in which a triangle is narrowest. */
static SvVec3 width_direction(const SvMesh *mesh, uint32_t triangle)
{
    SvVec3 corners[3], longest = sv_vec3(0, 0, 0);
    sv_triangle_gather(mesh->triangles[triangle], mesh->vertices, corners);
    for (int k = 0; k < 3; k++) {
        const SvVec3 side = sv_vec3_sub(corners[(k + 1) % 3], corners[k]);
        longest = sv_vec3_dot(side, side) > sv_vec3_dot(longest, longest) ? side : longest;
    }
    return sv_vec3_unit(sv_vec3_cross(longest, sv_mesh_triangle_normal(mesh, triangle)));
}

/* Long, slanted triangles side by side, as on a turned cylinder, all have boxes that overlap. A slab along
 * one of them fits them closely. */
static bool slab_separates(size_t leaf, size_t node, gpointer data)
{
    const Visit *visit = data;
    const SvBoxTree *tree = &visit->inspector->inspection->tree;
    Slab **slabs = &visit->inspector->slabs[visit->batch.worker];
    if (!*slabs)
        *slabs = g_new0(Slab, tree->nodes.count);
    const SvBoxNode *nodes = tree->nodes.items;
    Slab *slab = &(*slabs)[node];
    if (!slab->is_set)
        *slab = fit_slab(
            visit->inspector, &nodes[node],
            width_direction(visit->inspector->mesh, tree->order[nodes[node].first + nodes[node].count / 2]));
    const Slab own = fit_slab(visit->inspector, &nodes[leaf], slab->normal);
    return own.low > slab->high || own.high < slab->low;
}

static void bound_triangles(SvBatch batch, gpointer data)
{
    const Inspector *self = data;
    for (uint32_t i = (uint32_t)batch.first; i < batch.end; i++) {
        self->inspection->boxes[i] = sv_mesh_triangle_box(self->mesh, i, 0);
        test_pair(i, i, &(Visit){self, batch});
    }
}

static void test_pairs(SvBatch batch, gpointer data)
{
    const Inspector *self = data;
    sv_box_tree_visit_pairs(&self->inspection->tree, batch.first, batch.end,
                            (SvPairVisitor){test_pair, slab_separates, &(Visit){self, batch}});
}

static bool collect(Inspector *self, SvSolidJob *job, size_t count, size_t grain, SvBatchFunc run)
{
    g_autofree SvClashes *batches = self->batches = g_new0(SvClashes, sv_batch_count(count, grain));
    const bool is_sound = sv_solid_job_run(job, count, grain, run, self);
    for (size_t i = 0; i < sv_batch_count(count, grain); i++) {
        SV_ARRAY_EACH (clash, &batches[i])
            SV_ARRAY_ADD(&self->inspection->clashes, *clash);
        g_free(batches[i].items);
    }
    return is_sound;
}

SvInspection sv_mesh_inspect(const SvMesh *mesh, SvSolidJob *job)
{
    SvInspection inspection = {.boxes = SV_NEW_LARGE(SvBox, mesh->triangle_count)};
    g_autofree Slab **slabs = g_new0(Slab *, sv_workers_count(job->workers));
    Inspector self = {.mesh = mesh, .inspection = &inspection, .slabs = slabs};
    if (collect(&self, job, mesh->triangle_count, BATCH_TRIANGLES, bound_triangles)) {
        inspection.tree = sv_box_tree_build(inspection.boxes, mesh->triangle_count);
        collect(&self, job, inspection.tree.nodes.count, BATCH_NODES, test_pairs);
    }
    for (int i = 0; i < sv_workers_count(job->workers); i++)
        g_free(slabs[i]);
    return inspection;
}

void sv_inspection_clear(SvInspection *inspection)
{
    sv_box_tree_clear(&inspection->tree);
    g_free(inspection->boxes);
    g_free(inspection->clashes.items);
}
