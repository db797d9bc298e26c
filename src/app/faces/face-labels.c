#include "app/faces/face-labels.h"

#include "app/tree/node-labels.h"
#include "base/error.h"
#include "model/faces/attachment.h"
#include "model/tree.h"

static const char *side_word(const SvFaceName *name)
{
    static const char *const words[3][2] = {
        {NC_("face", "left"), NC_("face", "right")},
        {NC_("face", "front"), NC_("face", "back")},
        {NC_("face", "bottom"), NC_("face", "top")},
    };
    for (int axis = 0; axis < 3 && !name->facet; axis++)
        if (fabs(name->normal.at[axis]) > 0.999)
            return g_dpgettext2(NULL, "face", words[axis][name->normal.at[axis] > 0]);
    return name->facet ? C_("face", "side") : C_("face", "slope");
}

char *sv_face_label(const SvNode *root, const SvFaceName *name)
{
    const SvNode *node = sv_tree_find(root, name->node);
    if (!node)
        return g_strdup(_("a face of a solid that is gone"));
    g_autofree char *title = node->name ? g_strdup(node->name) : sv_node_default_title(node);
    /* Translators: a side, such as "top", and the name of a solid. */
    return g_strdup_printf(_("%s of %s"), side_word(name), title);
}

char *sv_edge_label(const SvNode *root, const SvEdgeName *name)
{
    g_autofree char *first = sv_face_label(root, &name->faces[0]);
    g_autofree char *second = sv_face_label(root, &name->faces[1]);
    if (name->loop)
        return g_strdup_printf(_("Around %s"), first);
    /* Translators: two faces, such as "top of Box". */
    return g_strdup_printf(_("Between %s and %s"),
                           name->faces[0].node == name->faces[1].node ? side_word(&name->faces[0]) : first,
                           second);
}

bool sv_node_has_face_trouble(const SvNode *node)
{
    bool found = node->attachment && node->attachment->state != SV_ATTACHMENT_HELD;
    for (size_t i = 0; node->edges && i < node->edges->count; i++)
        found |= node->edges->edges[i].state != SV_EDGE_BLENDED;
    return found;
}
