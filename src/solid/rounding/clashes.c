#include "solid/rounding/clashes.h"

#include "base/large-array.h"
#include "solid/separation.h"

enum {
    BATCH_TRIANGLES = 8192,
    BATCH_NODES = 256,
};

typedef struct {
    const SvMesh *mesh;
    SvInspection *inspection;
    SvClashes *batches;
} Inspector;

typedef struct {
    const SvMesh *mesh;
    SvClashes *clashes;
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
    if (sv_triangles_clash(visit->mesh, one, other))
        SV_ARRAY_ADD(visit->clashes, (SvClash){one, other});
}

static void bound_triangles(SvBatch batch, gpointer data)
{
    const Inspector *self = data;
    for (uint32_t i = (uint32_t)batch.first; i < batch.end; i++) {
        self->inspection->boxes[i] = sv_mesh_triangle_box(self->mesh, i, 0);
        test_pair(i, i, &(Visit){self->mesh, &self->batches[batch.number]});
    }
}

static void test_pairs(SvBatch batch, gpointer data)
{
    const Inspector *self = data;
    sv_box_tree_visit_pairs(&self->inspection->tree, batch.first, batch.end, test_pair,
                            &(Visit){self->mesh, &self->batches[batch.number]});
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
    Inspector self = {.mesh = mesh, .inspection = &inspection};
    if (collect(&self, job, mesh->triangle_count, BATCH_TRIANGLES, bound_triangles)) {
        inspection.tree = sv_box_tree_build(inspection.boxes, mesh->triangle_count);
        collect(&self, job, inspection.tree.nodes.count, BATCH_NODES, test_pairs);
    }
    return inspection;
}

void sv_inspection_clear(SvInspection *inspection)
{
    sv_box_tree_clear(&inspection->tree);
    g_free(inspection->boxes);
    g_free(inspection->clashes.items);
}
