#include "model/excerpt.h"

#include "base/error.h"
#include "model/faces/attachment.h"
#include "model/parameters/driver.h"
#include "model/tree.h"

/* NULL when nothing at or below the node is chosen. */
static SvNode *new_excerpt(const SvNode *node, GHashTable *chosen, const SvNode **obstacle)
{
    g_autoptr(SvNode) copy = sv_node_copy(node);
    sv_node_drop_drivers(copy, &sv_node_fields[SV_PROPERTY_HIDDEN]);
    copy->hidden = false;
    copy->role = SV_ROLE_SOLID;
    if (sv_id_set_contains(chosen, node->id))
        return g_steal_pointer(&copy);
    if (sv_node_kind(node)->family == SV_FAMILY_BOOLEAN)
        copy->kind = SV_NODE_UNION;
    g_clear_pointer(&copy->steps, sv_steps_unref);
    copy->child_count = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        g_autoptr(SvNode) child = copy->children[i];
        SvNode *kept = new_excerpt(child, chosen, obstacle);
        if (kept)
            copy->children[copy->child_count++] = kept;
    }
    if (copy->child_count > 0 && sv_node_kind(node)->family == SV_FAMILY_OPERATION &&
        node->kind != SV_NODE_EXTRUSION)
        *obstacle = node;
    return copy->child_count > 0 ? g_steal_pointer(&copy) : NULL;
}

SvDocument *sv_document_new_excerpt(const SvDocument *document, const SvNodeId *ids, size_t count,
                                    GError **error)
{
    g_autoptr(SvDocument) excerpt = sv_document_copy(document);
    const SvNode *obstacle = NULL;
    if (count > 0) {
        g_autoptr(GHashTable) chosen = sv_id_set_new(ids, count);
        SvNode *root = new_excerpt(document->root, chosen, &obstacle);
        sv_document_set_root(excerpt, root ? root : sv_node_new(SV_NODE_UNION));
    }
    if (!obstacle)
        return g_steal_pointer(&excerpt);
    g_set_error(error, SV_ERROR, SV_ERROR_INVALID,
                _("an operand of “%s” cannot be written as a tree by itself"), sv_kind_label(obstacle->kind));
    return NULL;
}

SvDocument *sv_document_new_of_node(const SvDocument *document, const SvNode *node)
{
    SvNode *bare = sv_node_copy(node);
    bare->placement = (SvPlacement){.scale = sv_vec3(1, 1, 1)};
    bare->matrix = sv_affine_identity();
    sv_node_set_attachment(bare, NULL);
    bare->role = SV_ROLE_SOLID;
    bare->hidden = false;
    g_clear_pointer(&bare->track, sv_track_unref);
    sv_node_drop_drivers(bare, &sv_node_fields[SV_PROPERTY_POSITION]);
    sv_node_drop_drivers(bare, &sv_node_fields[SV_PROPERTY_ROTATION]);
    sv_node_drop_drivers(bare, &sv_node_fields[SV_PROPERTY_SCALE]);
    sv_node_drop_drivers(bare, &sv_node_fields[SV_PROPERTY_HIDDEN]);
    SvNode *root = sv_node_new(SV_NODE_UNION);
    sv_node_append(root, bare);
    SvDocument *alone = sv_document_copy(document);
    sv_document_set_root(alone, root);
    return alone;
}
