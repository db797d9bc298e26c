#include "solid/repeats.h"

#include "base/sort.h"
#include "solid/box-tree.h"

/* Shifts agree when they differ by less than this share of their coordinates. */
#define SHIFT_ROUNDING 0x1p-46

/* An operand of the outermost union. */
typedef struct {
    const SvScene *scene;
    uint32_t node, first_leaf, leaf_count;
    bool is_touched;
} Part;

static SvVec3 shift_between(const SvLeaf *from, const SvLeaf *to)
{
    return sv_vec3_sub(sv_affine_column(&to->to_world, 3), sv_affine_column(&from->to_world, 3));
}

static bool is_moved_copy(const SvLeaf *from, const SvLeaf *to, SvVec3 shift)
{
    const SvAffine turns[2] = {sv_affine_linear_part(&from->to_world), sv_affine_linear_part(&to->to_world)};
    const double size = sv_vec3_length(shift) + sv_vec3_length(sv_affine_column(&from->to_world, 3));
    return from->surface == to->surface && from->rule == to->rule && from->painted == to->painted &&
           sv_colour_equal(from->colour, to->colour) && sv_affine_equal(&turns[0], &turns[1]) &&
           sv_vec3_distance(shift_between(from, to), shift) <= SHIFT_ROUNDING * size;
}

static gboolean are_alike(gconstpointer first, gconstpointer second)
{
    const Part *a = first, *b = second;
    const SvLeaf *leaves = a->scene->leaves;
    const SvSceneNode *nodes = a->scene->nodes;
    const SvVec3 shift = shift_between(&leaves[a->first_leaf], &leaves[b->first_leaf]);
    for (uint32_t i = 0; i < nodes[a->node].end - a->node; i++) {
        const SvSceneNode *one = &nodes[a->node + i], *other = &nodes[b->node + i];
        if (one->operation != other->operation || one->negated != other->negated ||
            one->end - a->node != other->end - b->node ||
            (one->leaf != SV_NO_INDEX && !is_moved_copy(&leaves[one->leaf], &leaves[other->leaf], shift)))
            return FALSE;
    }
    return TRUE;
}

/* Copies that differ in their shifts' rounding may hash apart, which only costs time. */
static guint hash_part(gconstpointer key)
{
    const Part *part = key;
    const SvLeaf *first = &part->scene->leaves[part->first_leaf];
    uint64_t hash = 0;
    for (const SvLeaf *leaf = first; leaf != first + part->leaf_count; leaf++) {
        const SvVec3 tip =
            sv_vec3_add(sv_affine_direction(&leaf->to_world, sv_vec3(1, 2, 4)), shift_between(first, leaf));
        const double print = sv_vec3_dot(tip, sv_vec3(1013, 2027, 3041)) + leaf->colour.red * 257 +
                             leaf->colour.green * 65537 + leaf->colour.blue * 16777259;
        hash = hash * 1000003 + leaf->surface->serial + (uint64_t)(int64_t)fmod(print + 0.3183, 1e15);
    }
    return (guint)(hash ^ hash >> 32);
}

static void note_touch(uint32_t one, uint32_t other, gpointer data)
{
    Part *parts = data;
    parts[one].is_touched = parts[other].is_touched = true;
}

/* A part's box holds its cutters too, so that no face of it is flush with another part's. */
static size_t list_parts(const SvScene *scene, double margin, Part *parts, SvBox *boxes)
{
    const SvVec3 centre = sv_bounds_centre(scene->bounds);
    size_t count = 0;
    for (uint32_t node = 1, index = 0; node < scene->node_count; node = scene->nodes[node].end, count++) {
        parts[count] = (Part){.scene = scene, .node = node, .first_leaf = index};
        for (; index < scene->leaf_count && scene->leaves[index].node < scene->nodes[node].end; index++) {
            const SvLeaf *leaf = &scene->leaves[index];
            const SvBounds bounds = sv_affine_bounds(&leaf->to_world, leaf->surface->bounds);
            const double reach = 2 * (margin + leaf->tolerance + sv_vec3_length(leaf->error));
            const SvBox box = sv_box_unite(sv_box_around(sv_vec3_sub(bounds.min, centre), reach),
                                           sv_box_around(sv_vec3_sub(bounds.max, centre), reach));
            boxes[count] = parts[count].leaf_count++ == 0 ? box : sv_box_unite(boxes[count], box);
        }
    }
    return count;
}

static int compare_repeats(gconstpointer first, gconstpointer second)
{
    const SvRepeat *a = first, *b = second;
    return a->original != b->original ? (a->original > b->original) - (a->original < b->original)
                                      : (a->first_leaf > b->first_leaf) - (a->first_leaf < b->first_leaf);
}

SvRepeats sv_scene_find_repeats(const SvScene *scene, double margin)
{
    SvRepeats repeats = {0};
    if (scene->nodes->operation != SV_OPERATOR_UNION)
        return repeats;
    g_autofree Part *parts = g_new(Part, scene->leaf_count);
    g_autofree SvBox *boxes = g_new(SvBox, scene->leaf_count);
    const size_t count = list_parts(scene, margin, parts, boxes);
    g_auto(SvBoxTree) tree = sv_box_tree_build(boxes, count);
    sv_box_tree_visit_pairs(&tree, 0, tree.nodes.count, (SvPairVisitor){note_touch, NULL, parts});

    g_autoptr(GHashTable) originals = g_hash_table_new(hash_part, are_alike);
    for (Part *part = parts; part != parts + count; part++) {
        if (part->is_touched)
            continue;
        const Part *original = g_hash_table_lookup(originals, part);
        if (original)
            SV_ARRAY_ADD(&repeats, (SvRepeat){original->first_leaf, part->first_leaf, part->leaf_count,
                                              shift_between(&scene->leaves[original->first_leaf],
                                                            &scene->leaves[part->first_leaf])});
        else
            g_hash_table_add(originals, part);
    }
    sv_sort(repeats.items, repeats.count, sizeof(SvRepeat), compare_repeats);
    return repeats;
}

/* The first repeat whose original has the leaf, or the number of repeats. */
static size_t find_repeat(const SvRepeats *repeats, uint32_t leaf)
{
    size_t low = 0;
    for (size_t high = repeats->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (repeats->items[middle].original + repeats->items[middle].leaf_count <= leaf)
            low = middle + 1;
        else
            high = middle;
    }
    return low < repeats->count && repeats->items[low].original <= leaf ? low : repeats->count;
}

void sv_repeats_place(const SvRepeats *repeats, const SvVec3 *vertices, SvMesh *mesh, SvSolidSources *sources)
{
    /* The triangles of each original, under its first repeat. */
    g_autofree SvIndices *triangles = g_new0(SvIndices, repeats->count + 1);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        SvIndices *list = &triangles[find_repeat(repeats, sources->items[i].leaf)];
        SV_ARRAY_ADD(list, i);
    }

    g_autofree uint32_t *copies = g_new0(uint32_t, mesh->vertex_count); /* the latest of each vertex */
    const SvIndices *list = triangles;
    for (size_t i = 0; i < repeats->count; i++) {
        const SvRepeat *repeat = &repeats->items[i];
        const size_t first_vertex = mesh->vertex_count;
        list = i > 0 && repeat[-1].original == repeat->original ? list : &triangles[i];
        SV_ARRAY_EACH (triangle, list) {
            SvTriangle copy = mesh->triangles[*triangle];
            for (uint32_t *corner = copy.corner; corner != copy.corner + 3; corner++) {
                if (copies[*corner] < first_vertex)
                    copies[*corner] = sv_mesh_add_vertex(mesh, sv_vec3_add(vertices[*corner], repeat->shift));
                *corner = copies[*corner];
            }
            const SvSolidSource source = sources->items[*triangle];
            sv_mesh_add_triangle(mesh, copy.corner[0], copy.corner[1], copy.corner[2]);
            SV_ARRAY_ADD(sources, (SvSolidSource){source.leaf - repeat->original + repeat->first_leaf,
                                                  source.material});
        }
    }
    for (size_t i = 0; i <= repeats->count; i++)
        g_free(triangles[i].items);
}
