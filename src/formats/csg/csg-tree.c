#include "formats/csg/csg-tree.h"

static const SvCsgValue undefined = {.type = SV_CSG_UNDEFINED};

const char *sv_csg_kind_name(SvCsgKind kind)
{
    static const char *const names[SV_CSG_KIND_COUNT] = {
        [SV_CSG_GROUP] = "group",
        [SV_CSG_UNION] = "union",
        [SV_CSG_DIFFERENCE] = "difference",
        [SV_CSG_INTERSECTION] = "intersection",
        [SV_CSG_RENDER] = "render",
        [SV_CSG_MULTMATRIX] = "multmatrix",
        [SV_CSG_COLOR] = "color",
        [SV_CSG_HULL] = "hull",
        [SV_CSG_MINKOWSKI] = "minkowski",
        [SV_CSG_RESIZE] = "resize",
        [SV_CSG_CUBE] = "cube",
        [SV_CSG_SPHERE] = "sphere",
        [SV_CSG_CYLINDER] = "cylinder",
        [SV_CSG_POLYHEDRON] = "polyhedron",
        [SV_CSG_SURFACE] = "surface",
        [SV_CSG_LINEAR_EXTRUDE] = "linear_extrude",
        [SV_CSG_ROTATE_EXTRUDE] = "rotate_extrude",
        [SV_CSG_ROOF] = "roof",
        [SV_CSG_SQUARE] = "square",
        [SV_CSG_CIRCLE] = "circle",
        [SV_CSG_POLYGON] = "polygon",
        [SV_CSG_TEXT] = "text",
        [SV_CSG_OFFSET] = "offset",
        [SV_CSG_FILL] = "fill",
        [SV_CSG_PROJECTION] = "projection",
        [SV_CSG_IMPORT] = "import",
    };
    return names[kind];
}

static guint mix(guint hash, uint64_t bits)
{
    return (guint)(((bits ^ (bits >> 32) ^ hash) * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
}

static uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static guint hash_value(guint hash, const SvCsgValue *value)
{
    if (value->type == SV_CSG_STRING)
        return mix(hash, g_str_hash(value->string));
    if (value->type != SV_CSG_LIST)
        return mix(hash + 1, bits_of(value->number));
    for (size_t i = 0; i < value->count; i++)
        hash = hash_value(hash, &value->items[i]);
    return hash;
}

static bool values_equal(const SvCsgValue *a, const SvCsgValue *b)
{
    if (a->type != b->type || a->count != b->count)
        return false;
    if (a->type == SV_CSG_STRING)
        return g_str_equal(a->string, b->string);
    if (a->type != SV_CSG_LIST)
        return bits_of(a->number) == bits_of(b->number);
    for (size_t i = 0; i < a->count; i++)
        if (!values_equal(&a->items[i], &b->items[i]))
            return false;
    return true;
}

static guint stored_hash(gconstpointer node)
{
    return ((const SvCsgNode *)node)->hash;
}

static gboolean nodes_equal(gconstpointer first, gconstpointer second)
{
    const SvCsgNode *a = first, *b = second;
    if (a->kind != b->kind || a->ghost != b->ghost || a->highlight != b->highlight ||
        a->origin != b->origin || a->argument_count != b->argument_count || a->child_count != b->child_count)
        return false;
    for (size_t i = 0; i < a->child_count; i++)
        if (a->children[i] != b->children[i])
            return false;
    for (size_t i = 0; i < a->argument_count; i++)
        if (a->arguments[i].name != b->arguments[i].name ||
            !values_equal(&a->arguments[i].value, &b->arguments[i].value))
            return false;
    return true;
}

void sv_csg_value_clear(SvCsgValue *value)
{
    for (size_t i = 0; i < sv_csg_length(value); i++)
        sv_csg_value_clear(&value->items[i]);
    if (value->type == SV_CSG_LIST)
        g_free(value->items);
    else if (value->type == SV_CSG_STRING)
        g_free(value->string);
    *value = undefined;
}

void sv_csg_node_clear(SvCsgNode *node)
{
    for (size_t i = 0; i < node->argument_count; i++)
        sv_csg_value_clear(&node->arguments[i].value);
    g_free(node->arguments);
    g_free(node->children);
    sv_origin_unref(node->origin);
}

static void free_node(gpointer node)
{
    sv_csg_node_clear(node);
    g_free(node);
}

SvCsgTree *sv_csg_tree_new(void)
{
    SvCsgTree *tree = g_new0(SvCsgTree, 1);
    tree->nodes = g_ptr_array_new_with_free_func(free_node);
    tree->distinct = g_hash_table_new(stored_hash, nodes_equal);
    tree->names = g_string_chunk_new(256);
    return tree;
}

void sv_csg_tree_free(SvCsgTree *tree)
{
    g_hash_table_unref(tree->distinct);
    g_ptr_array_unref(tree->nodes);
    g_string_chunk_free(tree->names);
    g_free(tree);
}

const SvCsgNode *sv_csg_tree_add(SvCsgTree *tree, SvCsgNode *node)
{
    node->hash = mix(node->kind, (uintptr_t)node->origin);
    for (size_t i = 0; i < node->argument_count; i++)
        node->hash = hash_value(node->hash, &node->arguments[i].value);
    for (size_t i = 0; i < node->child_count; i++)
        node->hash = mix(node->hash + 1, node->children[i]->index);

    const SvCsgNode *known = g_hash_table_lookup(tree->distinct, node);
    if (known) {
        sv_csg_node_clear(node);
        return known;
    }
    node->index = tree->nodes->len;
    SvCsgNode *kept = g_memdup2(node, sizeof *node);
    g_ptr_array_add(tree->nodes, kept);
    g_hash_table_add(tree->distinct, kept);
    return kept;
}

void sv_csg_tree_prune(SvCsgTree *tree)
{
    g_hash_table_remove_all(tree->distinct);
    gsize count;
    g_autofree SvCsgNode **all = (SvCsgNode **)g_ptr_array_steal(tree->nodes, &count);
    g_autofree bool *reached = g_new0(bool, count);
    reached[tree->root->index] = true;
    for (size_t i = count; i-- > 0;)
        for (size_t j = 0; reached[i] && j < all[i]->child_count; j++)
            reached[all[i]->children[j]->index] = true;
    for (size_t i = 0; i < count; i++) {
        all[i]->index = tree->nodes->len;
        if (reached[i])
            g_ptr_array_add(tree->nodes, all[i]);
        else
            free_node(all[i]);
    }
}

bool sv_csg_is_leaf(const SvCsgNode *node)
{
    const SvCsgKind kind = node->kind;
    return kind == SV_CSG_CUBE || kind == SV_CSG_SPHERE || kind == SV_CSG_CYLINDER ||
           kind == SV_CSG_POLYHEDRON || kind == SV_CSG_SQUARE || kind == SV_CSG_CIRCLE ||
           kind == SV_CSG_POLYGON || kind == SV_CSG_TEXT || kind == SV_CSG_IMPORT || kind == SV_CSG_SURFACE ||
           sv_csg_file(node);
}

bool sv_csg_tree_has_shape(const SvCsgTree *tree)
{
    g_autofree bool *has_shape = g_new(bool, tree->nodes->len);
    for (guint i = 0; i < tree->nodes->len; i++) {
        const SvCsgNode *node = tree->nodes->pdata[i];
        has_shape[i] = sv_csg_is_leaf(node);
        for (size_t j = 0; j < node->child_count; j++)
            has_shape[i] |= has_shape[node->children[j]->index] && !node->children[j]->ghost;
    }
    return has_shape[tree->root->index];
}

const SvCsgValue *sv_csg_argument(const SvCsgNode *node, const char *name)
{
    for (size_t i = 0; i < node->argument_count; i++)
        if (g_str_equal(node->arguments[i].name, name))
            return &node->arguments[i].value;
    return &undefined;
}

const SvCsgValue *sv_csg_main_argument(const SvCsgNode *node, const char *name)
{
    const SvCsgValue *named = sv_csg_argument(node, name);
    return named != &undefined ? named : sv_csg_argument(node, "");
}

const SvCsgValue *sv_csg_item(const SvCsgValue *list, size_t index)
{
    return index < sv_csg_length(list) ? &list->items[index] : &undefined;
}

const SvCsgValue *sv_csg_component(const SvCsgValue *value, size_t index)
{
    return value->type == SV_CSG_NUMBER ? value : sv_csg_item(value, index);
}

const char *sv_csg_file(const SvCsgNode *node)
{
    const bool reads = node->kind == SV_CSG_IMPORT || node->kind == SV_CSG_SURFACE;
    const SvCsgValue *file = reads ? sv_csg_main_argument(node, "file") : sv_csg_argument(node, "file");
    return file->type == SV_CSG_STRING && *file->string ? file->string : NULL;
}

size_t sv_csg_operand_count(const SvCsgNode *node)
{
    size_t count = 0;
    for (size_t i = 0; i < node->child_count; i++)
        count += !node->children[i]->ghost;
    return count;
}
