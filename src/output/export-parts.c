#include "output/export-parts.h"

#include "model/edit.h"
#include "model/kinds/split.h"
#include "model/tree.h"

enum {
    MOST_NESTED_SPLITS = 8 /* each doubles the number of files; any further in keep their halves together */
};

static GPtrArray *list_operands(const SvNode *group)
{
    GPtrArray *operands = g_ptr_array_new();
    for (size_t i = 0; i < group->child_count; i++)
        if (sv_node_is_operand(group->children[i]))
            g_ptr_array_add(operands, group->children[i]);
    return operands;
}

/* A union that is alone at the top, such as the one loop of a .scad, is no part but holds the parts. */
static GPtrArray *list_top_level(const SvNode *group)
{
    g_autoptr(GPtrArray) operands = list_operands(group);
    const SvNode *lone = operands->len == 1 ? operands->pdata[0] : NULL;
    return lone && lone->kind == SV_NODE_UNION ? list_top_level(lone) : g_steal_pointer(&operands);
}

/* The operand that all of a group's material comes from, piece by piece; NULL when there is no such one. */
static const SvNode *find_stock(const SvNode *group)
{
    g_autoptr(GPtrArray) operands = list_operands(group);
    const bool cuts = group->kind == SV_NODE_DIFFERENCE || group->kind == SV_NODE_INTERSECTION;
    const bool is_live = sv_node_kind(group)->family != SV_FAMILY_OPERATION && !group->steps;
    return is_live && (operands->len == 1 || (cuts && operands->len > 1)) ? operands->pdata[0] : NULL;
}

static const SvNode *find_split(const SvNode *node)
{
    while (node && (node->kind != SV_NODE_SPLIT || node->shape.split.keep != SV_HALVES_BOTH || node->steps))
        node = find_stock(node);
    return node;
}

static void add_parts(GArray *parts, const SvExportPart *whole, const SvNode *split, int depth)
{
    if (!split || depth == MOST_NESTED_SPLITS) {
        const SvExportPart part = {sv_document_ref(whole->document), whole->node, g_strdup(whole->name)};
        g_array_append_val(parts, part);
        return;
    }
    const struct {
        SvHalves keep;
        const char *name;
    } halves[] = {{SV_HALVES_LOWER, split->shape.split.lower_name},
                  {SV_HALVES_UPPER, split->shape.split.upper_name}};
    for (size_t i = 0; i < G_N_ELEMENTS(halves); i++) {
        g_autoptr(SvDocument) draft = sv_document_copy(whole->document);
        sv_edit_node(draft, split->id)->shape.split.keep = halves[i].keep;
        g_autofree char *name = depth > 0 && whole->name && halves[i].name
                                    ? g_strjoin(" ", whole->name, halves[i].name, NULL)
                                    : g_strdup(halves[i].name ? halves[i].name : whole->name);
        add_parts(parts, &(SvExportPart){draft, whole->node, name}, find_split(find_stock(split)), depth + 1);
    }
}

static void clear_part(gpointer data)
{
    SvExportPart *part = data;
    sv_document_unref(part->document);
    g_free(part->name);
}

GArray *sv_export_parts_list(const SvDocument *document, const SvNodeId *ids, size_t count)
{
    g_autoptr(GPtrArray) nodes =
        count > 0 ? sv_tree_find_all(document->root, ids, count) : list_top_level(document->root);
    GArray *parts = g_array_new(false, false, sizeof(SvExportPart));
    g_array_set_clear_func(parts, clear_part);
    for (guint i = 0; i < nodes->len; i++) {
        const SvNode *node = nodes->pdata[i];
        add_parts(parts, &(SvExportPart){(SvDocument *)document, node->id, node->name}, find_split(node), 0);
    }
    return parts;
}

bool sv_export_parts_has_halves(const SvDocument *document)
{
    g_autoptr(GPtrArray) nodes = list_top_level(document->root);
    bool found = false;
    for (guint i = 0; i < nodes->len; i++)
        found |= find_split(nodes->pdata[i]) != NULL;
    return found;
}
