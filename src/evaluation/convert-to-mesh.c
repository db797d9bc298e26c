#include "evaluation/convert-to-mesh.h"

#include "base/error.h"
#include "evaluation/evaluation.h"
#include "model/excerpt.h"
#include "model/faces/attachment.h"
#include "scene/colour-parts.h"
#include "solid/parts.h"

#include <float.h>

/* How many steps between floats the kernel may move a vertex by. */
#define ROUNDINGS 4

/* The mesh is as uncertain as its leaves were, and then rounded, so what was flush with them still is. */
static SvVec3 mesh_error(const SvScene *scene, const SvMesh *mesh)
{
    const SvBounds bounds = sv_mesh_bounds(mesh);
    SvVec3 error = {0};
    for (size_t i = 0; i < scene->leaf_count; i++)
        error = sv_vec3_max(error, scene->leaves[i].error);
    return sv_vec3_add_scaled(error, sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)),
                              ROUNDINGS * FLT_EPSILON);
}

static SvNode *new_leaf(const SvScene *scene, const SvSolidPart *part)
{
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_ref(part->mesh);
    leaf->mesh->error = mesh_error(scene, part->mesh);
    leaf->has_colour = !part->mesh->colours && !sv_colour_equal(part->colour, sv_scene_default_colour());
    if (leaf->has_colour)
        leaf->colour = part->colour;
    return leaf;
}

static const char *find_objection(const GArray *parts)
{
    for (guint i = 0; i < parts->len; i++)
        if (g_array_index(parts, SvSolidPart, i).endless)
            return _("A half-space gives it no end. Intersect it with a box first.");
    return parts->len == 0 ? _("Nothing of it is solid.") : NULL;
}

SvNode *sv_node_new_converted(const SvDocument *document, const SvNode *node, double time,
                              const SvProgress *progress, GError **error)
{
    if (sv_node_dimension(node) == SV_DIMENSION_FLAT) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                            _("A flat shape has no mesh. Extrude it first."));
        return NULL;
    }
    g_autoptr(SvDocument) alone = sv_document_new_of_node(document, node);
    g_autoptr(SvScene) scene = sv_scene_new(alone, &(SvSceneParams){.time = time, .progress = progress});
    if (!sv_progress_update(progress, 0, error) || !sv_scene_check(scene, error))
        return NULL;
    g_autoptr(GArray) parts = sv_solid_parts_new(scene, &(SvSolidParams){.progress = progress}, true, error);
    const char *objection = parts ? find_objection(parts) : NULL;
    if (objection)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID, objection);
    if (!parts || objection)
        return NULL;

    const SvSolidPart *first = &g_array_index(parts, SvSolidPart, 0);
    SvNode *converted = parts->len == 1 ? new_leaf(scene, first) : sv_node_new(SV_NODE_UNION);
    for (guint i = 0; parts->len > 1 && i < parts->len; i++)
        sv_node_append(converted, new_leaf(scene, first + i));
    converted->id = node->id;
    converted->name = g_strdup(node->name);
    converted->placement = node->placement;
    converted->track = node->track ? sv_track_ref(node->track) : NULL;
    converted->drivers = node->drivers ? g_array_ref(node->drivers) : NULL;
    converted->matrix = node->matrix;
    sv_node_set_attachment(converted, node->attachment);
    converted->error = node->error;
    converted->role = node->role;
    converted->hidden = node->hidden;
    return converted;
}
