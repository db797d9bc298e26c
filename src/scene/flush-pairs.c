#include "scene/findings.h"

#include "scene/contacts.h"
#include "scene/leaf-tree.h"

static bool add_patch(const SvContact *contact, gpointer listener)
{
    SvFinding *finding = listener;
    if (finding->area == 0)
        finding->point = contact->point;
    finding->area += contact->area;
    return true;
}

static int compare_leaves(gconstpointer first, gconstpointer second)
{
    const SvFinding *a = first, *b = second;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->second > b->second) - (a->second < b->second);
}

static int compare_areas(gconstpointer first, gconstpointer second)
{
    const SvFinding *a = first, *b = second;
    return (a->area < b->area) - (a->area > b->area);
}

static void merge_copies(GArray *findings)
{
    g_array_sort(findings, compare_leaves);
    SvFinding *items = (SvFinding *)(gpointer)findings->data;
    guint kept = 0;
    for (guint i = 0; i < findings->len; i++) {
        if (kept > 0 && compare_leaves(&items[kept - 1], &items[i]) == 0)
            items[kept - 1].area += items[i].area;
        else
            items[kept++] = items[i];
    }
    g_array_set_size(findings, kept);
}

/* The pieces of a deformation history are flush with each other by design. */
static bool is_pair(const SvLeaf *a, const SvLeaf *b)
{
    return a < b && !sv_leaf_is_auxiliary(a) && !sv_leaf_is_auxiliary(b) &&
           !(a->source == b->source && (a->deformed || b->deformed));
}

GArray *sv_find_flush_pairs(const SvScene *scene, const SvProgress *progress)
{
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SvFinding));
    g_autoptr(SvLeafTree) tree = sv_leaf_tree_new(scene, 0);
    for (uint32_t i = 0;
         i < scene->leaf_count && sv_progress_update(progress, (double)i / (double)scene->leaf_count, NULL);
         i++) {
        size_t count;
        const uint32_t *near = sv_leaf_tree_within(tree, sv_leaf_tree_bounds(tree, i), &count);
        for (size_t j = 0; j < count; j++) {
            const SvLeaf *a = &scene->leaves[i], *b = &scene->leaves[near[j]];
            SvFinding finding = {.kind = SV_FINDING_FLUSH,
                                 .first = MIN(a->source, b->source),
                                 .second = MAX(a->source, b->source)};
            if (is_pair(a, b))
                sv_leaf_contacts(
                    a, b,
                    &(SvContactSearch){
                        .flush = true, .visit = add_patch, .listener = &finding, .progress = progress});
            if (finding.area > 0)
                g_array_append_val(findings, finding);
        }
    }
    if (sv_progress_is_cancelled(progress))
        return NULL;
    merge_copies(findings);
    g_array_sort(findings, compare_areas);
    return g_steal_pointer(&findings);
}
