#include "model/faces/face-name.h"

#include "model/faces/attachment.h"

#include <string.h>

SvEdgeList *sv_edge_list_new(const SvEdgeName *edges, size_t count)
{
    SvEdgeList *list = g_atomic_rc_box_alloc(sizeof *list + count * sizeof *edges);
    list->count = count;
    for (size_t i = 0; i < count; i++)
        list->edges[i] = edges[i];
    return list;
}

void sv_node_set_edges(SvNode *node, SvEdgeList *edges)
{
    g_clear_pointer(&node->edges, g_atomic_rc_box_release);
    node->edges = edges;
}

int sv_face_name_copy(const SvFaceName *name, SvNodeId pattern)
{
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        if (name->copies[i].pattern == pattern)
            return name->copies[i].index;
    return 0;
}

SvAffine sv_face_name_transform(const SvFaceName *name, const SvNode *const *path, size_t count, double time)
{
    SvAffine transform = sv_affine_identity();
    for (size_t i = 0; i < count; i++) {
        const SvAffine own = sv_node_transform(path[i], time);
        const SvAffine copy = sv_node_copy_transform(path[i], sv_face_name_copy(name, path[i]->id));
        transform = sv_affine_multiply(&transform, &own);
        transform = sv_affine_multiply(&transform, &copy);
    }
    return transform;
}

bool sv_tree_names_faces(const SvNode *root)
{
    bool found = root->attachment || root->edges;
    for (size_t i = 0; i < root->child_count && !found; i++)
        found = sv_tree_names_faces(root->children[i]);
    return found;
}

/* A change touches nothing but the nodes and copies that a name refers to. */
static bool apply_change(SvFaceName *name, SvFaceNameChange change, gconstpointer data)
{
    const SvFaceName before = *name;
    change(name, data);
    return name->node != before.node || memcmp(name->copies, before.copies, sizeof name->copies) != 0;
}

/* NULL when nothing changes. */
static SvNode *new_changed(const SvNode *node, SvFaceNameChange change, gconstpointer data)
{
    SvNode *copy = NULL;
    if (node->attachment) {
        SvAttachment attachment = *node->attachment;
        if (apply_change(&attachment.face, change, data)) {
            copy = sv_node_copy(node);
            sv_node_set_attachment(copy, &attachment);
        }
    }
    if (node->edges) {
        SvEdgeList *list = sv_edge_list_new(node->edges->edges, node->edges->count);
        bool changed = false;
        for (size_t i = 0; i < 2 * list->count; i++)
            changed |= apply_change(&list->edges[i / 2].faces[i % 2], change, data);
        if (changed) {
            copy = copy ? copy : sv_node_copy(node);
            sv_node_set_edges(copy, list);
        } else {
            g_atomic_rc_box_release(list);
        }
    }
    for (size_t i = 0; i < node->child_count; i++) {
        SvNode *child = new_changed(node->children[i], change, data);
        if (!child)
            continue;
        copy = copy ? copy : sv_node_copy(node);
        sv_node_unref(copy->children[i]);
        copy->children[i] = child;
    }
    return copy;
}

SvNode *sv_tree_change_face_names(const SvNode *root, SvFaceNameChange change, gconstpointer data)
{
    SvNode *changed = new_changed(root, change, data);
    return changed ? changed : sv_node_ref(root);
}

void sv_tree_pair_ids(const SvNode *old, const SvNode *fresh, GHashTable *ids)
{
    g_hash_table_insert(ids, GUINT_TO_POINTER(old->id), GUINT_TO_POINTER(fresh->id));
    for (size_t i = 0; i < old->child_count; i++)
        sv_tree_pair_ids(old->children[i], fresh->children[i], ids);
}

static void follow_id(SvNodeId *id, GHashTable *ids)
{
    gpointer fresh;
    if (g_hash_table_lookup_extended(ids, GUINT_TO_POINTER(*id), NULL, &fresh))
        *id = GPOINTER_TO_UINT(fresh);
}

void sv_face_name_follow_ids(SvFaceName *name, gconstpointer ids)
{
    follow_id(&name->node, (GHashTable *)ids);
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        follow_id(&name->copies[i].pattern, (GHashTable *)ids);
}

/* Content leaves out ids, so a node is known by its place among the operands. */
static void number_operands(const SvNode *node, GHashTable *numbers)
{
    g_hash_table_insert(numbers, GUINT_TO_POINTER(node->id),
                        GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
    for (size_t i = 0; i < node->child_count; i++)
        if (sv_node_is_operand(node->children[i]))
            number_operands(node->children[i], numbers);
}

static void digest_face(const SvFaceName *name, GHashTable *numbers, SvDigest *digest)
{
    sv_digest_add(digest, GPOINTER_TO_UINT(g_hash_table_lookup(numbers, GUINT_TO_POINTER(name->node))));
    for (const SvCopyName *copy = name->copies; copy < name->copies + SV_MAX_NAMED_COPIES; copy++) {
        sv_digest_add(digest,
                      GPOINTER_TO_UINT(g_hash_table_lookup(numbers, GUINT_TO_POINTER(copy->pattern))));
        sv_digest_add(digest, (uint64_t)copy->index);
    }
    sv_digest_add_numbers(digest, name->normal.at, 3);
    sv_digest_add_numbers(digest, name->span.min.at, 3);
    sv_digest_add_numbers(digest, name->span.max.at, 3);
    sv_digest_add_numbers(digest, (double[]){name->peers, name->facet, name->inward}, 3);
}

void sv_digest_edges(const SvNode *node, SvDigest *digest)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    number_operands(node, numbers);
    for (size_t i = 0; i < node->edges->count; i++) {
        digest_face(&node->edges->edges[i].faces[0], numbers, digest);
        digest_face(&node->edges->edges[i].faces[1], numbers, digest);
        sv_digest_add(digest, node->edges->edges[i].loop);
    }
}
