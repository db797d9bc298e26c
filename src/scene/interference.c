/* Surfaces that meet only suggest that solids do, since booleans may have trimmed them away there. So a ray
 * is cast through each place where they meet, and the walk along it decides. A few rays through every leaf
 * find the parts that lie wholly inside others. */
#include "scene/findings.h"

#include "scene/contacts.h"
#include "scene/leaf-tree.h"
#include "scene/tree-state.h"

enum {
    MOST_RAYS_FOR_A_PAIR = 600,
    RAYS_FOR_A_LEAF = 6,
};

/* Where three faces meet, two that are flush can fall into different layers. So an overlap counts when it is
 * this many times longer than the slack of the crossings around it. */
#define LEAST_OVERLAP 3

typedef struct {
    gint64 key; /* the two parts, or for a self-crossing SV_NO_INDEX and the source */
    SvFinding finding;
} Entry;

typedef struct {
    const SvScene *scene;
    SvCaster *caster;
    SvTreeState state;
    GArray *before, *after; /* the leaves that give material on either side of a layer */
    GHashTable *entries;
    GHashTable *checked; /* the surfaces that have been searched for crossings with themselves, in vain */

    const SvLeaf *pair[2];
    int ray_count;
} Search;

static gint64 key_of(const SvLeaf *a, const SvLeaf *b)
{
    const guint64 high = a->part == b->part ? SV_NO_INDEX : MIN(a->part, b->part);
    return (gint64)(high << 32 | (a->part == b->part ? a->source : MAX(a->part, b->part)));
}

static guint hash_key(gconstpointer key)
{
    const guint64 value = *(const guint64 *)key;
    return (guint)(value >> 32) * 0x9E3779B1U + (guint)value;
}

/* Whether there is nothing graver to find about two leaves. */
static bool is_settled(const Search *search, const SvLeaf *a, const SvLeaf *b)
{
    const gint64 key = key_of(a, b);
    const Entry *entry = g_hash_table_lookup(search->entries, &key);
    return entry && entry->finding.kind != SV_FINDING_TOUCH;
}

static void record(Search *search, SvFindingKind kind, const SvLeaf *a, const SvLeaf *b, SvVec3 point)
{
    if (is_settled(search, a, b))
        return;
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){key_of(a, b), {kind, MIN(a->source, b->source), MAX(a->source, b->source), point, 0}};
    g_hash_table_add(search->entries, entry);
}

static void record_pairs(Search *search, SvFindingKind kind, const GArray *these, const GArray *those,
                         SvVec3 point)
{
    for (guint i = 0; i < these->len; i++)
        for (guint j = 0; j < those->len; j++) {
            const SvLeaf *a = g_array_index(these, const SvLeaf *, i),
                         *b = g_array_index(those, const SvLeaf *, j);
            if (a->part != b->part)
                record(search, kind, a, b, point);
        }
}

static bool is_same_history(const SvLeaf *a, const SvLeaf *b)
{
    return a->deformed && b->deformed && a->source == b->source && a->part == b->part;
}

/* The pieces of a deformation history follow each other, and add up to the surface as it is now. */
static int winding_of(const Search *search, uint32_t index)
{
    const SvLeaf *leaves = search->scene->leaves;
    if (!leaves[index].deformed)
        return search->state.windings[index];
    uint32_t piece = index;
    while (piece > 0 && is_same_history(&leaves[piece - 1], &leaves[index]))
        piece--;
    int winding = 0;
    for (; piece < search->scene->leaf_count && is_same_history(&leaves[piece], &leaves[index]); piece++)
        winding += sv_leaf_is_auxiliary(&leaves[piece]) ? 0 : search->state.windings[piece];
    return winding;
}

static void pass_layer(Search *search, const SvCrossing *layer, size_t count, SvVec3 point, bool is_deep)
{
    const SvLeaf *leaves = search->scene->leaves;
    for (size_t i = 0; i < count; i++)
        sv_tree_state_cross(&search->state, layer[i].leaf, layer[i].sign);
    for (size_t i = 0; i < count; i++) {
        const int winding = winding_of(search, layer[i].leaf);
        if (winding < 0 || winding > 1)
            record(search, SV_FINDING_SELF_CROSSING, &leaves[layer[i].leaf], &leaves[layer[i].leaf], point);
    }

    GArray *before = search->after;
    search->after = g_array_set_size(search->before, 0);
    search->before = before;
    for (size_t i = 0; i < search->state.inside_count; i++) {
        const SvLeaf *leaf = &leaves[search->state.inside[i]];
        if (sv_tree_state_gives_material(&search->state, search->state.inside[i]))
            g_array_append_val(search->after, leaf);
    }
    if (is_deep)
        record_pairs(search, SV_FINDING_OVERLAP, search->after, search->after, point);
    record_pairs(search, SV_FINDING_TOUCH, search->before, search->after, point);
}

/* Whether the ray goes well on from a layer before it comes to the next crossing. */
static bool is_clear_after(const SvCrossing *layer, size_t length)
{
    const SvCrossing *next = layer + length;
    for (size_t i = 0; i < length; i++)
        if (next->distance - layer[i].distance < LEAST_OVERLAP * MIN(layer[i].slack, next->slack))
            return false;
    return true;
}

/* The ray leans a little, so that it does not run along the faces of a model built on a lattice. */
static void probe(Search *search, SvVec3 point, SvVec3 direction)
{
    const SvRay ray = {point,
                       sv_vec3_unit(sv_vec3_add(sv_vec3_unit(direction), sv_vec3(0.0131, 0.0217, 0.0173)))};
    size_t count;
    const SvCrossing *crossings = sv_caster_crossings(search->caster, &ray, &count);
    for (size_t first = 0, length; first < count; first += length) {
        length = sv_layer_length(&crossings[first], count - first);
        pass_layer(search, &crossings[first], length,
                   sv_vec3_add_scaled(point, ray.direction, crossings[first].distance),
                   first + length < count && is_clear_after(&crossings[first], length));
    }
    sv_tree_state_reset(&search->state, crossings, count);
    g_array_set_size(search->after, 0);
}

/* Where two surfaces cross, the ray goes from the wedge that has the material of both to the one with
 * neither. */
static bool probe_contact(const SvContact *contact, gpointer listener)
{
    Search *search = listener;
    const double sense = search->pair[0]->cutter == search->pair[1]->cutter ? 1 : -1;
    probe(search, contact->point,
          sv_vec3_add_scaled(contact->normals[0], contact->normals[1], contact->flush ? 0 : sense));
    return ++search->ray_count < MOST_RAYS_FOR_A_PAIR &&
           !is_settled(search, search->pair[0], search->pair[1]);
}

static void probe_leaf(Search *search, const SvLeaf *leaf)
{
    const SvSurface *surface = leaf->surface;
    for (size_t i = 0; i < MIN(RAYS_FOR_A_LEAF, surface->triangle_count); i++) {
        const uint32_t *corner = surface->triangles[i * surface->triangle_count / RAYS_FOR_A_LEAF].corner;
        const SvVec3 *vertices = surface->vertices;
        const SvVec3 point = sv_vec3_mix(sv_vec3_mix(vertices[corner[0]], vertices[corner[1]], 0.47),
                                         vertices[corner[2]], 0.31);
        probe(search, sv_affine_point(&leaf->to_world, point),
              sv_affine_direction(&leaf->to_world, sv_vec3_sub(point, sv_bounds_centre(surface->bounds))));
    }
}

static bool is_worth_searching(Search *search, const SvLeaf *a, const SvLeaf *b)
{
    if (a > b || sv_leaf_is_auxiliary(a) || sv_leaf_is_auxiliary(b) || is_settled(search, a, b))
        return false;
    if (a == b)
        return !a->surface->polytope && !g_hash_table_contains(search->checked, a->surface);
    /* A leaf's node has the bounds of what can matter, which for a cutter may be far smaller than the leaf.
     */
    const SvSceneNode *nodes = search->scene->nodes;
    return is_same_history(a, b) ||
           (a->part != b->part &&
            !sv_bounds_is_empty(sv_bounds_intersect(nodes[a->node].bounds, nodes[b->node].bounds)));
}

static void search_pair(Search *search, const SvLeaf *a, const SvLeaf *b, const SvProgress *progress)
{
    search->pair[0] = a;
    search->pair[1] = b;
    search->ray_count = 0;
    sv_leaf_contacts(a, b, &(SvContactSearch){a->part != b->part, true, probe_contact, search, progress});
    if (a == b && search->ray_count == 0)
        g_hash_table_add(search->checked, (gpointer)a->surface);
}

static int compare_findings(gconstpointer first, gconstpointer second)
{
    static const int gravity[] = {[SV_FINDING_OVERLAP] = 3,
                                  [SV_FINDING_SELF_CROSSING] = 2,
                                  [SV_FINDING_TOUCH] = 1,
                                  [SV_FINDING_FLUSH] = 0};
    const SvFinding *a = first, *b = second;
    if (a->kind != b->kind)
        return gravity[b->kind] - gravity[a->kind];
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->second > b->second) - (a->second < b->second);
}

static GArray *list_findings(GHashTable *entries)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(SvFinding));
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, entries);
    for (gpointer entry; g_hash_table_iter_next(&iterator, &entry, NULL);)
        g_array_append_val(all, ((Entry *)entry)->finding);
    g_array_sort(all, compare_findings);

    GArray *distinct = g_array_new(FALSE, FALSE, sizeof(SvFinding));
    for (guint i = 0; i < all->len; i++)
        if (i == 0 ||
            compare_findings(&g_array_index(all, SvFinding, i - 1), &g_array_index(all, SvFinding, i)) != 0)
            g_array_append_val(distinct, g_array_index(all, SvFinding, i));
    return distinct;
}

GArray *sv_find_interference(const SvScene *scene, const SvProgress *progress)
{
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    g_autoptr(SvLeafTree) tree = sv_leaf_tree_new(scene, 0);
    g_autoptr(GArray) before = g_array_new(FALSE, FALSE, sizeof(const SvLeaf *));
    g_autoptr(GArray) after = g_array_new(FALSE, FALSE, sizeof(const SvLeaf *));
    g_autoptr(GHashTable) entries = g_hash_table_new_full(hash_key, g_int64_equal, g_free, NULL);
    g_autoptr(GHashTable) checked = g_hash_table_new(NULL, NULL);
    Search search = {scene, caster, .before = before, .after = after, .entries = entries, .checked = checked};
    sv_tree_state_init(&search.state, scene);

    for (uint32_t i = 0;
         i < scene->leaf_count && sv_progress_update(progress, (double)i / (double)scene->leaf_count, NULL);
         i++) {
        probe_leaf(&search, &scene->leaves[i]);
        size_t count;
        const uint32_t *near = sv_leaf_tree_within(tree, sv_leaf_tree_bounds(tree, i), &count);
        for (size_t j = 0; j < count; j++)
            if (is_worth_searching(&search, &scene->leaves[i], &scene->leaves[near[j]]))
                search_pair(&search, &scene->leaves[i], &scene->leaves[near[j]], progress);
    }
    sv_tree_state_clear(&search.state);
    return sv_progress_is_cancelled(progress) ? NULL : list_findings(entries);
}
