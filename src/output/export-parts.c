#include "output/export-parts.h"

#include "model/edit.h"
#include "model/faces/face-name.h"
#include "model/kinds/split.h"
#include "model/parameters/driver.h"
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
    const bool is_live = sv_node_kind(group)->family != SV_FAMILY_OPERATION || sv_node_has_edges(group);
    return is_live && !group->steps && (operands->len == 1 || (cuts && operands->len > 1))
               ? operands->pdata[0]
               : NULL;
}

static const SvNode *find_split(const SvNode *node)
{
    while (node && (node->kind != SV_NODE_SPLIT || node->shape.split.keep != SV_HALVES_BOTH || node->steps))
        node = find_stock(node);
    return node;
}

typedef struct {
    const SvNode *split;
    int kept; /* the copy, which becomes the only one */
} Halving;

static void rename_face(SvFaceName *name, gconstpointer data)
{
    const Halving *halving = data;
    if (!sv_tree_find(halving->split, name->node))
        return;
    if (sv_face_name_copy(name, halving->split->id) != halving->kept)
        name->node = 0;
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        if (name->copies[i].pattern == halving->split->id)
            name->copies[i] = (SvCopyName){0};
}

/* Nodes outside the split lose the faces of the other half. Those within it are on both. */
static SvDocument *new_with_half(const SvDocument *document, SvNodeId id, SvHalves keep)
{
    const SvNode *split = sv_tree_find(document->root, id);
    SvDocument *draft = sv_document_copy(document);
    sv_document_set_root(draft, sv_tree_change_face_names(document->root, rename_face,
                                                          &(Halving){split, keep == SV_HALVES_UPPER}));
    SvNode *half = sv_node_copy(split);
    sv_node_drop_drivers(half, sv_fields_find(sv_node_kind(half)->fields, "keep"));
    half->shape.split.keep = keep;
    sv_edit_replace(draft, id, half);
    return draft;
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
        g_autoptr(SvDocument) draft = new_with_half(whole->document, split->id, halves[i].keep);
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
