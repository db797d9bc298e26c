/* The mesh's vertices are the crossings, then the bends, and then those that each task made inside its cells.
 */
#include "scene/meshing/loops.h"

#include "scene/meshing/patch.h"

enum {
    TASK_CROSSINGS = 2048
};

typedef struct {
    const SvSampling *sampling;
    const SvArcs *arcs;
    SvPatches *patches; /* for each task */
} Job;

/* The bit for the cell's face across `normal` on which the crossing lies. */
static uint8_t wall(const SvEdgeCrossing *crossing, int normal, const int cell[3])
{
    return 1 << (2 * normal + crossing->node[normal] - cell[normal]);
}

/* Of the two faces of the cell that hold the crossing, the normal of the one by which the loop goes on. */
static int onward_face(const SvEdgeCrossing *crossing, const int cell[3])
{
    const int u = sv_axis_after(crossing->axis, 1), v = sv_axis_after(crossing->axis, 2);
    const int flips = crossing->node[u] - cell[u] + crossing->node[v] - cell[v] + crossing->entering;
    return flips % 2 ? u : v;
}

static void add_bends(const Job *job, const SvArcEnd *arc, uint8_t walls, GArray *loop)
{
    for (uint32_t i = 0; i < arc->bend_count; i++) {
        const uint32_t place = arc->starts_here ? i : arc->bend_count - 1 - i;
        const SvBend *bend = &g_array_index(job->arcs->bends, SvBend, arc->first_bend + place);
        const SvFacet *beyond = arc->starts_here ? &bend->beyond
                                : place > 0      ? &bend[-1].beyond
                                                 : &job->sampling->crossings[arc->other_end].facet;
        const SvKnot knot = {bend->point, beyond, job->sampling->count + arc->first_bend + place, walls};
        g_array_append_val(loop, knot);
    }
}

/* Returns false as soon as it meets a crossing before `owner`: a loop is spanned for its first one alone. */
static bool follow(const Job *job, uint32_t owner, const int cell[3], GArray *loop)
{
    g_array_set_size(loop, 0);
    uint32_t at = owner;
    do {
        const SvEdgeCrossing *crossing = &job->sampling->crossings[at];
        const int normal = onward_face(crossing, cell);
        const SvArcEnd *arc = &job->arcs->ends[at][sv_arc_slot(crossing, normal, cell)];
        if (arc->other_end < owner)
            return false;
        const uint8_t onward = wall(crossing, normal, cell);
        const SvKnot knot = {crossing->facet.point, &crossing->facet, at,
                             onward | wall(crossing, 3 - normal - crossing->axis, cell)};
        g_array_append_val(loop, knot);
        add_bends(job, arc, onward, loop);
        at = arc->other_end;
    } while (at != owner);
    return true;
}

static void span_task(size_t task, int worker, gpointer data)
{
    const Job *job = data;
    const SvSampling *sampling = job->sampling;
    g_autoptr(GArray) loop = g_array_new(FALSE, FALSE, sizeof(SvKnot));
    for (uint32_t owner = task * TASK_CROSSINGS; owner < MIN((task + 1) * TASK_CROSSINGS, sampling->count);
         owner++)
        for (int quarter = 0; quarter < 4; quarter++) {
            const SvEdgeCrossing *crossing = &sampling->crossings[owner];
            int cell[3] = {crossing->node[0], crossing->node[1], crossing->node[2]};
            cell[sv_axis_after(crossing->axis, 1)] -= quarter % 2;
            cell[sv_axis_after(crossing->axis, 2)] -= quarter / 2;
            if (follow(job, owner, cell, loop))
                sv_patch_span(sampling, &sampling->probes[worker], sv_lattice_cell(&sampling->lattice, cell),
                              loop, &job->patches[task]);
        }
}

static void append_patches(SvMesh *mesh, GArray *colours, const SvPatches *patches)
{
    const uint32_t base = (uint32_t)mesh->vertex_count;
    for (size_t i = 0; i < patches->mesh->vertex_count; i++)
        sv_mesh_add_vertex(mesh, patches->mesh->vertices[i]);
    for (size_t i = 0; i < patches->mesh->triangle_count; i++) {
        SvTriangle triangle = patches->mesh->triangles[i];
        for (int k = 0; k < 3; k++)
            if (triangle.corner[k] & SV_OWN_VERTEX)
                triangle.corner[k] += base - SV_OWN_VERTEX;
        sv_mesh_add_triangle(mesh, triangle.corner[0], triangle.corner[1], triangle.corner[2]);
    }
    g_array_append_vals(colours, patches->colours->data, patches->colours->len);
}

bool sv_loops_span(const SvSampling *sampling, const SvArcs *arcs, SvSolidMesh *solid, GError **error)
{
    const size_t task_count = (sampling->count + TASK_CROSSINGS - 1) / TASK_CROSSINGS;
    g_autofree SvPatches *patches = g_new(SvPatches, task_count);
    for (size_t i = 0; i < task_count; i++)
        patches[i] = (SvPatches){sv_mesh_new(0, 0), g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    const bool finished = sv_sampling_run(sampling, SV_STAGE_PATCHES, task_count, span_task,
                                          &(Job){sampling, arcs, patches}, error);

    for (uint32_t i = 0; i < sampling->count; i++)
        sv_mesh_add_vertex(solid->mesh, sampling->crossings[i].facet.point);
    for (unsigned i = 0; i < arcs->bends->len; i++)
        sv_mesh_add_vertex(solid->mesh, g_array_index(arcs->bends, SvBend, i).point);
    GArray *colours = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t i = 0; i < task_count; i++) {
        append_patches(solid->mesh, colours, &patches[i]);
        sv_mesh_unref(patches[i].mesh);
        g_array_unref(patches[i].colours);
    }
    solid->colours = (uint32_t *)g_array_free(colours, FALSE);
    return finished;
}
