/* Leaves are known by the digest of their arguments and files. So equal ones share a mesh, wherever they are
 * in the source, and a model that is run again keeps the meshes that did not change, ready for drawing. */
#include "formats/csg/leaves.h"

#include "base/parallel.h"

#include <glib/gstdio.h>

static void clear_leaf(gpointer data)
{
    SvCsgLeaf *leaf = data;
    g_clear_pointer(&leaf->node, sv_node_unref);
    g_ptr_array_unref(leaf->warnings);
}

void sv_csg_leaf_unref(SvCsgLeaf *leaf)
{
    g_atomic_rc_box_release_full(leaf, clear_leaf);
}

void sv_csg_leaf_fail(SvCsgLeaf *leaf, SvNodeKind kind, const char *format, ...)
{
    g_clear_pointer(&leaf->node, sv_node_unref);
    leaf->node = sv_node_new(kind);
    va_list arguments;
    va_start(arguments, format);
    leaf->node->fault = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static bool has_leaf(const SvCsgNode *node)
{
    return sv_csg_is_leaf(node) || (node->kind == SV_CSG_ROOF && sv_csg_operand_count(node) > 0);
}

static void digest_value(const SvCsgValue *value, SvDigest *digest)
{
    sv_digest_add(digest, (uint64_t)value->count << 32 | value->type);
    if (value->type == SV_CSG_STRING)
        sv_digest_add_string(digest, value->string);
    else if (value->type != SV_CSG_LIST)
        sv_digest_add_numbers(digest, &value->number, 1);
    for (size_t i = 0; i < sv_csg_length(value); i++)
        digest_value(&value->items[i], digest);
}

static void digest_file(const char *path, SvDigest *digest)
{
    GStatBuf status = {0};
    (void)g_stat(path, &status);
    const int64_t marks[] = {status.st_size, (int64_t)status.st_ino, status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec};
    sv_digest_add_string(digest, path);
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        sv_digest_add(digest, (uint64_t)marks[i]);
}

static void digest_node(const SvConversion *conversion, const SvCsgNode *node, SvDigest *digest)
{
    sv_digest_add(digest, node->kind);
    sv_digest_add(digest, node->argument_count);
    for (size_t i = 0; i < node->argument_count; i++) {
        sv_digest_add_string(digest, node->arguments[i].name);
        digest_value(&node->arguments[i].value, digest);
    }
    if (sv_csg_file(node)) {
        g_autofree char *path = sv_conversion_file(conversion, node);
        digest_file(path, digest);
    }
    for (const char *const *font = conversion->source->fonts; node->kind == SV_CSG_TEXT && font && *font;
         font++)
        digest_file(*font, digest);
    sv_digest_add(digest, sv_csg_operand_count(node));
    for (size_t i = 0; i < node->child_count; i++)
        if (!node->children[i]->ghost)
            digest_node(conversion, node->children[i], digest);
}

/* A distinct leaf. */
typedef struct {
    SvDigest key; /* first, so that an order is its own key */
    const SvCsgNode *node;
    SvCsgLeaf *leaf;
} Order;

typedef struct {
    const SvConversion *conversion;
    GPtrArray *orders; /* those that the cache lacks */
} Batch;

static void fill_orders(size_t first, size_t end, gpointer data)
{
    const Batch *batch = data;
    for (size_t i = first; i < end && !sv_progress_is_cancelled(batch->conversion->source->progress); i++) {
        const Order *order = batch->orders->pdata[i];
        if (sv_csg_is_delegated(order->node))
            continue;
        if (order->node->kind == SV_CSG_IMPORT || order->node->kind == SV_CSG_SURFACE ||
            sv_csg_file(order->node))
            sv_csg_make_import(batch->conversion, order->node, order->leaf);
        else
            sv_csg_make_shape(batch->conversion, order->node, order->leaf);
    }
}

static void fill_delegated_orders(const Batch *batch)
{
    g_autofree const SvCsgNode **nodes = g_new(const SvCsgNode *, batch->orders->len);
    g_autofree SvCsgLeaf **leaves = g_new(SvCsgLeaf *, batch->orders->len);
    size_t count = 0;
    for (guint i = 0; i < batch->orders->len; i++) {
        const Order *order = batch->orders->pdata[i];
        nodes[count] = order->node;
        leaves[count] = order->leaf;
        count += sv_csg_is_delegated(order->node);
    }
    if (count > 0)
        sv_csg_make_delegated(batch->conversion, nodes, leaves, count);
}

static size_t bytes_of(const SvNode *node)
{
    size_t bytes = sizeof *node + (node->mesh ? sv_mesh_bytes(node->mesh) : 0) +
                   (node->shape.outlines ? node->shape.outlines->points->len * sizeof(SvVec2) : 0);
    for (size_t i = 0; i < node->child_count; i++)
        bytes += bytes_of(node->children[i]);
    return bytes;
}

/* A fault may pass, such as a missing program, so it is not kept. */
static void remember(SvCache *cache, const Order *order)
{
    const SvNode *node = order->leaf->node;
    if (cache && !(node && node->fault))
        sv_cache_insert(cache, order->key, order->leaf, sizeof *order->leaf + (node ? bytes_of(node) : 0),
                        (GDestroyNotify)sv_csg_leaf_unref);
}

static SvCsgLeaf *new_leaf(void)
{
    SvCsgLeaf *leaf = g_atomic_rc_box_new0(SvCsgLeaf);
    leaf->bounds = sv_bounds_empty();
    leaf->warnings = g_ptr_array_new_with_free_func(g_free);
    return leaf;
}

/* Gives each node its leaf, and lists those that have yet to be made. Too many triangles are refused here,
 * before one is made. */
static void place_orders(SvConversion *conversion, GHashTable *distinct, GPtrArray *missing)
{
    const SvCsgSource *source = conversion->source;
    const double limit = source->triangle_limit ? (double)source->triangle_limit : SV_MAX_TRIANGLES;
    SvDigest settings = sv_digest_start(conversion->newer ? "newer leaf" : "leaf");
    sv_digest_add(&settings, source->exact);
    double triangles = 0;
    for (guint i = 0; i < conversion->tree->nodes->len && !conversion->error; i++) {
        const SvCsgNode *node = conversion->tree->nodes->pdata[i];
        if (!has_leaf(node))
            continue;
        SvDigest key = settings;
        digest_node(conversion, node, &key);
        Order *order = g_hash_table_lookup(distinct, &key);
        if (order) {
            sv_csg_facts(conversion, node)->leaf = g_atomic_rc_box_acquire(order->leaf);
            continue;
        }
        order = g_new(Order, 1);
        *order = (Order){key, node, source->cache ? sv_cache_lookup(source->cache, key) : NULL};
        g_hash_table_add(distinct, order);
        if (!order->leaf) {
            order->leaf = new_leaf();
            g_ptr_array_add(missing, order);
        }
        sv_csg_facts(conversion, node)->leaf = order->leaf;
        triangles += sv_csg_count_triangles(conversion, node);
        if (!(triangles <= limit))
            sv_conversion_fail(conversion, node, SV_ERROR_LIMIT,
                               _("the model's shapes would have more than %d triangles"), SV_MAX_TRIANGLES);
        if (source->sealed && sv_csg_is_delegated(node))
            sv_conversion_fail(conversion, node, SV_ERROR_UNAVAILABLE,
                               _("OpenSCAD may not be run from here"));
    }
}

void sv_csg_make_leaves(SvConversion *conversion)
{
    enum {
        FEWEST_TO_SHARE = 8 /* fewer are made sooner than the threads would wake */
    };
    g_autoptr(GHashTable) distinct = g_hash_table_new_full(sv_digest_hash, sv_digest_equal, g_free, NULL);
    g_autoptr(GPtrArray) missing = g_ptr_array_new();
    place_orders(conversion, distinct, missing);
    if (!sv_conversion_goes_on(conversion))
        return;
    Batch batch = {conversion, missing};
    sv_parallel_for(missing->len, missing->len < FEWEST_TO_SHARE ? FEWEST_TO_SHARE : 1, fill_orders, &batch);
    fill_delegated_orders(&batch);
    if (!sv_conversion_goes_on(conversion))
        return;
    for (guint i = 0; i < missing->len; i++)
        remember(conversion->source->cache, missing->pdata[i]);

    for (guint i = 0; i < conversion->tree->nodes->len; i++) {
        const SvCsgLeaf *leaf = conversion->facts[i].leaf;
        for (guint j = 0; leaf && j < leaf->warnings->len; j++)
            sv_conversion_warn(conversion, conversion->tree->nodes->pdata[i], leaf->warnings->pdata[j]);
    }
}
