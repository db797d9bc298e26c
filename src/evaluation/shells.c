#include "evaluation/shells.h"

#include "base/error.h"
#include "evaluation/solids.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/minkowski.h"
#include "model/kinds/shell.h"

/* Faces within the operands' union would get walls too, so all but one convex operand go through the kernel.
 * NULL when there is nothing. */
static SvMesh *new_boundary(const SvTask *task, bool *is_convex)
{
    g_autoptr(GPtrArray) meshes = sv_solid_operand_meshes(task);
    *is_convex = meshes->len == 1 && sv_mesh_is_convex(meshes->pdata[0]);
    if (*is_convex)
        return sv_mesh_new_hull(meshes->pdata[0]);

    g_autoptr(SvNode) united = sv_node_new(SV_NODE_UNION);
    for (size_t i = 0; i < task->node->child_count; i++)
        sv_node_append(united, sv_node_ref(task->node->children[i]));
    g_autoptr(SvProduct) boundary = sv_task_require(task, united, SV_GOAL_MESHES);
    if (boundary->meshes->len == 0)
        return NULL;
    const SvMesh *mesh = boundary->meshes->pdata[0];
    *is_convex = sv_mesh_is_convex(mesh);
    return *is_convex ? sv_mesh_new_hull(mesh) : sv_mesh_ref(mesh);
}

void sv_make_wall(const SvTask *task)
{
    const SvWallParams params = sv_shell_wall_params(&task->node->shape);
    if (!(params.thickness > 0)) {
        sv_task_remark(task, task->node, _("a shell's wall must be thicker than 0"), true);
        return;
    }
    bool is_convex;
    g_autoptr(SvMesh) solid = new_boundary(task, &is_convex);
    if (!solid)
        return;
    GError *error = NULL;
    const SvWall wall = sv_wall_find(solid, is_convex, &params, sv_task_progress(task), &error);
    g_autoptr(GPtrArray) pieces = wall.pieces;
    sv_task_fail(task, error);
    if (!pieces)
        return;
    if (wall.flaw == SV_WALL_FILLS_SOLID)
        sv_task_remark(task, task->node, _("the wall is so thick that nothing is hollow"), false);
    else if (wall.flaw == SV_WALL_STAYS_SHUT)
        sv_task_remark(task, task->node, _("no flat face on that side is large enough to be left open"),
                       false);

    double triangles = 0;
    for (guint i = 0; i < pieces->len; i++)
        triangles += (double)((const SvMesh *)pieces->pdata[i])->triangle_count;
    if (!sv_task_afford(task, triangles))
        return;
    task->product->is_cavity = wall.is_cavity;
    for (guint i = 0; i < pieces->len; i++)
        sv_task_add_mesh(task, sv_mesh_ref(pieces->pdata[i]));
}
