#include "app/tree/node-labels.h"

#include "base/error.h"
#include "model/quantity.h"

static const struct {
    const char *target, *label;
} kinds[SV_NODE_KIND_COUNT] = {
    [SV_NODE_UNION] = {"union", N_("Union")},
    [SV_NODE_INTERSECTION] = {"intersection", N_("Intersection")},
    [SV_NODE_DIFFERENCE] = {"difference", N_("Difference")},
    [SV_NODE_LINEAR_ARRAY] = {"linear-array", N_("Linear Array")},
    [SV_NODE_CIRCULAR_ARRAY] = {"circular-array", N_("Circular Array")},
    [SV_NODE_MIRROR] = {"mirror", N_("Mirror")},
    [SV_NODE_BOX] = {"box", N_("Box")},
    [SV_NODE_SPHERE] = {"sphere", N_("Sphere")},
    [SV_NODE_CYLINDER] = {"cylinder", N_("Cylinder")},
    [SV_NODE_CONE] = {"cone", N_("Cone")},
    [SV_NODE_PRISM] = {"prism", N_("Prism")},
    [SV_NODE_TORUS] = {"torus", N_("Torus")},
    [SV_NODE_HALF_SPACE] = {"half-space", N_("Half-Space")},
    [SV_NODE_MESH] = {"mesh", N_("Mesh")},
    [SV_NODE_SUBDIVISION] = {"subdivision", N_("Subdivision Surface")},
    [SV_NODE_NURBS_SPHERE] = {"nurbs-sphere", N_("NURBS Sphere")},
    [SV_NODE_NURBS_TORUS] = {"nurbs-torus", N_("NURBS Torus")},
};

static const char *kind_target(SvNodeKind kind)
{
    return kinds[kind].target;
}

bool sv_kind_from_target(const char *target, SvNodeKind *kind)
{
    for (SvNodeKind i = 0; i < SV_NODE_KIND_COUNT; i++)
        if (g_str_equal(target, kinds[i].target)) {
            *kind = i;
            return true;
        }
    return false;
}

const char *sv_kind_label(SvNodeKind kind)
{
    return _(kinds[kind].label);
}

bool sv_node_is_missing(const SvNode *node)
{
    return node->source && !node->mesh;
}

char *sv_node_icon_name(const SvNode *node)
{
    if (sv_node_is_missing(node))
        return g_strdup("dialog-warning-symbolic");
    return g_strdup_printf("sv-node-%s-symbolic",
                           node->kind > SV_NODE_MESH ? "surface" : kind_target(node->kind));
}

char *sv_node_default_title(const SvNode *node)
{
    return node->source ? g_filename_display_basename(node->source) : g_strdup(sv_kind_label(node->kind));
}

static char *join_sizes(const char *prefix, const double *sizes, size_t count)
{
    GString *text = g_string_new(prefix);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *size = sv_quantity_format(sizes[i], 4);
        g_string_append_printf(text, "%s%s", i > 0 ? "×" : "", size);
    }
    return g_string_free(text, FALSE);
}

char *sv_node_summary(const SvNode *node)
{
    const SvShape *shape = &node->shape;
    switch (node->kind) {
    case SV_NODE_LINEAR_ARRAY:
    case SV_NODE_CIRCULAR_ARRAY:
        return g_strdup_printf("×%d", shape->count);
    case SV_NODE_BOX:
        return join_sizes("", shape->size.at, 3);
    case SV_NODE_SPHERE:
        return join_sizes("Ø", (double[]){2 * shape->radius}, 1);
    case SV_NODE_CYLINDER:
    case SV_NODE_PRISM:
        return join_sizes("Ø", (double[]){2 * shape->radius, shape->height}, 2);
    case SV_NODE_CONE:
        return join_sizes("Ø", (double[]){2 * fmax(shape->radius, shape->second_radius), shape->height}, 2);
    case SV_NODE_TORUS:
        return join_sizes("Ø", (double[]){2 * shape->radius, 2 * shape->second_radius}, 2);
    default:
        return g_strdup(sv_node_is_missing(node) ? _("missing") : "");
    }
}
