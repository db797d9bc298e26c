#include "bench/opencsg/products.h"

static void free_product(gpointer data)
{
    SvPreviewProduct *product = data;
    g_array_unref(product->factors);
    g_free(product);
}

static SvPreviewProduct *copy_product(const SvPreviewProduct *product)
{
    SvPreviewProduct *copy = g_new(SvPreviewProduct, 1);
    *copy = (SvPreviewProduct){g_array_copy(product->factors), product->bounds};
    return copy;
}

/* Adds to `sum` the product times a node, or times its complement. */
static void multiply(const SvScene *scene, const SvPreviewProduct *product, uint32_t index, bool negated,
                     GPtrArray *sum)
{
    const SvSceneNode *node = &scene->nodes[index];
    const SvBounds common = sv_bounds_intersect(product->bounds, node->bounds);
    if (sv_bounds_is_empty(common)) {
        if (negated)
            g_ptr_array_add(sum, copy_product(product));
    } else if (node->operation == SV_OPERATOR_LEAF) {
        SvPreviewProduct *longer = copy_product(product);
        g_array_append_vals(longer->factors, &(SvFactor){node->leaf, negated}, 1);
        longer->bounds = negated ? product->bounds : common;
        g_ptr_array_add(sum, longer);
    } else if ((node->operation == SV_OPERATOR_UNION) != negated) {
        for (uint32_t child = index + 1; child < node->end; child = scene->nodes[child].end)
            multiply(scene, product, child, negated != scene->nodes[child].negated, sum);
    } else {
        GPtrArray *terms = g_ptr_array_new_with_free_func(free_product);
        g_ptr_array_add(terms, copy_product(product));
        for (uint32_t child = index + 1; child < node->end; child = scene->nodes[child].end) {
            g_autoptr(GPtrArray) earlier = terms;
            terms = g_ptr_array_new_with_free_func(free_product);
            for (unsigned i = 0; i < earlier->len; i++)
                multiply(scene, earlier->pdata[i], child, negated != scene->nodes[child].negated, terms);
        }
        g_ptr_array_extend_and_steal(sum, terms);
    }
}

GPtrArray *sv_products_new(const SvScene *scene)
{
    GPtrArray *sum = g_ptr_array_new_with_free_func(free_product);
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(SvFactor));
    if (scene->node_count > 0)
        multiply(scene, &(SvPreviewProduct){none, scene->bounds}, 0, false, sum);
    return sum;
}
