#include "model/strips.h"

#include "geometry/strips/strip-surface.h"
#include "model/spline.h"

/* A control mesh or a deformed one is only the source of what is drawn. */
static bool is_drawn_as_it_is(const SvNode *leaf)
{
    return leaf->mesh && !sv_node_is_spline(leaf) && !leaf->steps;
}

static bool build_strip(const SvMesh *mesh, const SvProgress *progress)
{
    g_autoptr(SvSurface) plain = sv_mesh_get_surface(mesh);
    if (plain->is_strip || plain->polytope)
        return false;
    g_autoptr(SvSurface) strip = sv_surface_new_strip(mesh, SV_DRAWING_STRIP_WEIGHTS, progress);
    if (strip)
        sv_mesh_set_surface(mesh, strip);
    return strip != NULL;
}

static size_t build_strips(const SvNode *node, GHashTable *tried, const SvProgress *progress)
{
    if (node->hidden || sv_progress_is_cancelled(progress))
        return 0;
    size_t count = is_drawn_as_it_is(node) && node->mesh->triangle_count >= SV_LEAST_STRIP_TRIANGLES &&
                   g_hash_table_add(tried, node->mesh) && build_strip(node->mesh, progress);
    for (size_t i = 0; i < node->child_count; i++)
        count += build_strips(node->children[i], tried, progress);
    return count;
}

size_t sv_tree_build_strips(const SvNode *root, const SvProgress *progress)
{
    g_autoptr(GHashTable) tried = g_hash_table_new(NULL, NULL);
    return build_strips(root, tried, progress);
}
