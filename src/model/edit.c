#include "model/edit.h"

#include "model/faces/attachment.h"
#include "model/placement.h"
#include "model/tree.h"

static GArray *new_id_array(void)
{
    return g_array_new(FALSE, FALSE, sizeof(SvNodeId));
}

/* A copy of `node` in which the wanted nodes and their ancestors are copies too; NULL when it holds none. */
static SvNode *copy_paths(const SvNode *node, GHashTable *wanted, GPtrArray *copies)
{
    SvNode *copy = NULL;
    if (sv_id_set_contains(wanted, node->id)) {
        copy = sv_node_copy(node);
        g_ptr_array_add(copies, copy);
    }
    for (size_t i = 0; i < node->child_count && copies->len < g_hash_table_size(wanted); i++) {
        SvNode *child = copy_paths(node->children[i], wanted, copies);
        if (!child)
            continue;
        if (!copy)
            copy = sv_node_copy(node);
        sv_node_unref(copy->children[i]);
        copy->children[i] = child;
    }
    return copy;
}

GPtrArray *sv_edit_nodes(SvDocument *draft, const SvNodeId *ids, size_t count)
{
    g_autoptr(GHashTable) wanted = sv_id_set_new(ids, count);
    GPtrArray *copies = g_ptr_array_new();
    SvNode *root = copy_paths(draft->root, wanted, copies);
    if (root)
        sv_document_set_root(draft, root);
    return copies;
}

SvNode *sv_edit_node(SvDocument *draft, SvNodeId id)
{
    g_autoptr(GPtrArray) copies = sv_edit_nodes(draft, &id, 1);
    return copies->len > 0 ? copies->pdata[0] : NULL;
}

/* Replaces `removed` children from `index` on by the children of `holder`. */
static void splice(SvNode *parent, size_t index, size_t removed, const SvNode *holder)
{
    g_autofree SvNode **old = g_steal_pointer(&parent->children);
    const size_t old_count = parent->child_count;
    index = MIN(index, old_count);
    parent->child_count = 0;
    for (size_t i = 0; i < index; i++)
        sv_node_append(parent, old[i]);
    for (size_t i = 0; i < holder->child_count; i++)
        sv_node_append(parent, sv_node_ref(holder->children[i]));
    for (size_t i = index; i < old_count; i++) {
        if (i < index + removed)
            sv_node_unref(old[i]);
        else
            sv_node_append(parent, old[i]);
    }
}

static void splice_into(SvDocument *draft, SvNodeId parent_id, size_t index, size_t removed,
                        const SvNode *holder)
{
    SvNode *parent = sv_edit_node(draft, parent_id);
    if (parent && !sv_node_is_leaf(parent))
        splice(parent, index, removed, holder);
}

void sv_edit_insert(SvDocument *draft, SvNodeId parent, size_t index, SvNode *node)
{
    g_autoptr(SvNode) holder = sv_node_new(SV_NODE_UNION);
    sv_node_append(holder, node);
    splice_into(draft, parent, index, 0, holder);
}

void sv_edit_replace(SvDocument *draft, SvNodeId id, SvNode *node)
{
    if (id == draft->root->id) {
        sv_document_set_root(draft, node);
        return;
    }
    g_autoptr(SvNode) holder = sv_node_new(SV_NODE_UNION);
    sv_node_append(holder, node);
    size_t index;
    const SvNode *parent = sv_tree_parent(draft->root, id, &index);
    if (parent)
        splice_into(draft, parent->id, index, 1, holder);
}

/* A copy of `node` without the chosen descendants or, given `copies`, with each followed by a duplicate. */
static SvNode *rebuild(const SvNode *node, GHashTable *chosen, GArray *copies)
{
    SvNode *result = NULL;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        const bool is_chosen = sv_id_set_contains(chosen, child->id);
        SvNode *changed = is_chosen ? NULL : rebuild(child, chosen, copies);
        if (!result && (is_chosen || changed)) {
            result = sv_node_copy(node);
            while (result->child_count > i)
                sv_node_unref(result->children[--result->child_count]);
        }
        if (result && (!is_chosen || copies))
            sv_node_append(result, changed ? changed : sv_node_ref(child));
        if (is_chosen && copies) {
            SvNode *duplicate = sv_node_duplicate(child);
            g_array_append_val(copies, duplicate->id);
            sv_node_append(result, duplicate);
        }
    }
    return result;
}

static void rebuild_tree(SvDocument *draft, const SvNodeId *ids, size_t count, GArray *copies)
{
    g_autoptr(GHashTable) chosen = sv_id_set_new(ids, count);
    SvNode *root = rebuild(draft->root, chosen, copies);
    if (root)
        sv_document_set_root(draft, root);
}

void sv_edit_remove(SvDocument *draft, const SvNodeId *ids, size_t count)
{
    rebuild_tree(draft, ids, count, NULL);
}

GArray *sv_edit_duplicate(SvDocument *draft, const SvNodeId *ids, size_t count)
{
    GArray *copies = new_id_array();
    g_autoptr(SvNode) before = sv_node_ref(draft->root);
    rebuild_tree(draft, ids, count, copies);
    if (copies->len < 2 || !sv_tree_names_faces(before))
        return copies;

    /* A copy of a node that is on another of them goes on that one's copy. */
    g_autoptr(GArray) order = sv_tree_order(before, ids, count);
    g_autoptr(GPtrArray) originals = sv_tree_find_all(before, (const SvNodeId *)order->data, order->len);
    g_autoptr(GPtrArray) nodes = sv_tree_find_all(draft->root, (const SvNodeId *)copies->data, copies->len);
    g_autoptr(GHashTable) fresh = g_hash_table_new(NULL, NULL);
    g_autoptr(SvNode) duplicated = sv_node_ref(draft->root);
    for (guint i = 0; i < nodes->len; i++)
        sv_tree_pair_ids(originals->pdata[i], nodes->pdata[i], fresh);
    for (guint i = 0; i < nodes->len; i++)
        if (sv_tree_names_faces(nodes->pdata[i]))
            sv_edit_replace(draft, g_array_index(copies, SvNodeId, i),
                            sv_tree_change_face_names(nodes->pdata[i], sv_face_name_follow_ids, fresh));
    return copies;
}

/* The way from a group's children to the space that nodes are being taken to, and what rounding it adds. */
typedef struct {
    SvAffine transform;
    SvVec3 error;
} Passage;

static Passage enter_group(const Passage *outside, const SvNode *group, int copy, double time)
{
    const SvAffine own = sv_node_transform(group, time);
    const SvAffine repeat = sv_node_copy_transform(group, copy);
    const SvAffine inner = sv_affine_multiply(&own, &repeat);
    return (Passage){sv_affine_multiply(&outside->transform, &inner),
                     sv_vec3_add(outside->error, sv_affine_extent(&outside->transform, group->error))};
}

/* Takes over the reference to `node`, which is not yet shared. */
static SvNode *pass(SvNode *node, const Passage *passage)
{
    if (!node->attachment)
        node = sv_node_carry(node, &passage->transform);
    else if (!sv_affine_is_identity(&passage->transform))
        sv_node_carry_frame(node, &passage->transform);
    node->error = sv_vec3_add(node->error, passage->error);
    return node;
}

/* From the space above `path[first]` into that of the children of its last node. */
static Passage descend(const GPtrArray *path, guint first, double time)
{
    Passage down = {.transform = sv_affine_identity()}, up = down;
    for (guint i = first; i < path->len; i++)
        down = enter_group(&down, path->pdata[i], 0, time);
    sv_affine_invert(&down.transform, &up.transform);
    return up;
}

typedef struct {
    GHashTable *wanted;
    GHashTable *taken;            /* from an id to the node in its new space */
    const GPtrArray *destination; /* the path to the new parent; empty for the world */
    double time;
} Gathering;

/* `passage` is NULL while `group`, at `depth`, is on the way to the destination: leaving out the transforms
 * that both ends share keeps a move among siblings exact. */
static void gather_below(const Gathering *gathering, const SvNode *group, guint depth, const Passage *passage)
{
    const GPtrArray *path = gathering->destination;
    const Passage here = passage ? *passage : descend(path, depth + 1, gathering->time);
    for (size_t i = 0; i < group->child_count; i++) {
        const SvNode *child = group->children[i];
        if (sv_id_set_contains(gathering->wanted, child->id)) {
            g_hash_table_insert(gathering->taken, GUINT_TO_POINTER(child->id),
                                pass(sv_node_copy(child), &here));
        } else if (!passage && depth + 1 < path->len && path->pdata[depth + 1] == child) {
            gather_below(gathering, child, depth + 1, NULL);
        } else if (child->child_count > 0) {
            const Passage inside = enter_group(&here, child, 0, gathering->time);
            gather_below(gathering, child, depth + 1, &inside);
        }
    }
}

/* A union of the outermost of `ids`, placed for the end of `destination`. */
static SvNode *gather(const SvNode *root, const SvNodeId *ids, size_t count, const GPtrArray *destination,
                      double time)
{
    g_autoptr(GHashTable) wanted = sv_id_set_new(ids, count);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    const Passage world = {.transform = sv_affine_identity()};
    const Passage inside = enter_group(&world, root, 0, time);
    gather_below(&(Gathering){wanted, taken, destination, time}, root, 0, destination->len ? NULL : &inside);

    SvNode *holder = sv_node_new(SV_NODE_UNION);
    for (size_t i = 0; i < count; i++) {
        gpointer node;
        if (g_hash_table_steal_extended(taken, GUINT_TO_POINTER(ids[i]), NULL, &node))
            sv_node_append(holder, node);
    }
    return holder;
}

SvNode *sv_edit_copy(const SvDocument *document, const SvNodeId *ids, size_t count, double time)
{
    g_autoptr(GPtrArray) world = g_ptr_array_new();
    return gather(document->root, ids, count, world, time);
}

static GArray *child_ids(const SvNode *node)
{
    GArray *ids = new_id_array();
    for (size_t i = 0; i < node->child_count; i++)
        g_array_append_val(ids, node->children[i]->id);
    return ids;
}

/* Frees what is below `node`, and is on a face that neither tree has. None of it is shared yet. */
static void detach_strangers(SvNode *node, const SvNode *tree, const SvNode *other_tree)
{
    for (size_t i = 0; i < node->child_count; i++) {
        const SvAttachment *attachment = node->children[i]->attachment;
        detach_strangers(node->children[i], tree, other_tree);
        if (attachment && !sv_tree_find(tree, attachment->face.node) &&
            !sv_tree_find(other_tree, attachment->face.node))
            node->children[i] = sv_node_detach(node->children[i]);
    }
}

GArray *sv_edit_paste(SvDocument *draft, SvNodeId parent, size_t index, const SvNode *holder, double time)
{
    g_autoptr(GPtrArray) path = sv_tree_path(draft->root, parent);
    const Passage passage = descend(path, 0, time);
    g_autoptr(SvNode) placed = sv_node_duplicate(holder);
    detach_strangers(placed, draft->root, placed);
    for (size_t i = 0; i < placed->child_count; i++)
        placed->children[i] = pass(placed->children[i], &passage);
    splice_into(draft, parent, index, 0, placed);
    return child_ids(placed);
}

static bool can_receive(const GPtrArray *path, GHashTable *moving)
{
    for (guint i = 1; i < path->len; i++)
        if (sv_id_set_contains(moving, ((const SvNode *)path->pdata[i])->id))
            return false;
    return path->len > 0 && !sv_node_is_leaf(path->pdata[path->len - 1]);
}

bool sv_edit_move(SvDocument *draft, const SvNodeId *ids, size_t count, SvNodeId parent, size_t index,
                  double time)
{
    g_autoptr(GHashTable) moving = sv_id_set_new(ids, count);
    g_autoptr(GPtrArray) path = sv_tree_path(draft->root, parent);
    if (!can_receive(path, moving))
        return false;

    const SvNode *group = path->pdata[path->len - 1];
    size_t staying = 0;
    for (size_t i = 0; i < MIN(index, group->child_count); i++)
        staying += !sv_id_set_contains(moving, group->children[i]->id);

    g_autoptr(SvNode) holder = gather(draft->root, ids, count, path, time);
    sv_edit_remove(draft, ids, count);
    splice_into(draft, parent, staying, 0, holder);
    return true;
}

/* Whether a new mirror or circular array leaves its copies in the plane with this normal, wherever it is. */
static bool keeps_plane(const SvNode *group, SvVec3 normal)
{
    const double cosine = fabs(sv_vec3_dot(normal, group->shape.axis));
    return group->kind == SV_NODE_MIRROR ? cosine < 1e-9
                                         : group->kind == SV_NODE_CIRCULAR_ARRAY && cosine > 1 - 1e-9;
}

/* Attaches such a group to the middle of the face that the first of `nodes` is on. About the origin, the
 * copies would miss the face. */
static void centre_on_face(SvNode *group, const GPtrArray *nodes)
{
    const SvAttachment *held = ((const SvNode *)nodes->pdata[0])->attachment;
    SvAffine to_frame;
    if (!held || held->state != SV_ATTACHMENT_HELD || held->face.facet ||
        !keeps_plane(group, sv_affine_column(&held->frame, 2)) || !sv_affine_invert(&held->frame, &to_frame))
        return;
    for (guint i = 0; i < nodes->len; i++)
        if (sv_tree_find(nodes->pdata[i], held->face.node))
            return;
    sv_node_set_attachment(group, held);
    sv_node_set_anchors(group, (SvAnchor[]){SV_ANCHOR_CENTRE, SV_ANCHOR_CENTRE});
    group->placement.translation = sv_vec3(0, 0, 0);
    group->shape.axis = sv_tidy_vector(sv_affine_direction(&to_frame, group->shape.axis));
}

SvNodeId sv_edit_wrap(SvDocument *draft, const SvNodeId *ids, size_t count, SvNodeKind kind, double time)
{
    g_autoptr(GPtrArray) nodes = sv_tree_outermost(draft->root, ids, count);
    if (nodes->len == 0)
        return 0;

    size_t index;
    const SvNode *parent = sv_tree_parent(draft->root, ((const SvNode *)nodes->pdata[0])->id, &index);
    SvNode *group = sv_node_new(kind);
    const SvNodeId id = group->id;
    centre_on_face(group, nodes);
    sv_edit_insert(draft, parent->id, index, group);
    sv_edit_move(draft, ids, count, id, 0, time);
    return id;
}

static void inherit(SvNode *child, const SvNode *group)
{
    child->hidden |= group->hidden;
    if (child->role == SV_ROLE_SOLID || group->role == SV_ROLE_GHOST)
        child->role = group->role;
    if (!child->has_colour) {
        child->has_colour = group->has_colour;
        child->colour = group->colour;
    }
}

/* A child that is on no face of its own goes on that of its group. References are as for sv_node_carry(). */
static SvNode *inherit_face(SvNode *child, const SvNode *group)
{
    SvAffine to_frame;
    if (!group->attachment || child->attachment || !sv_affine_invert(&group->attachment->frame, &to_frame))
        return child;
    child = sv_node_carry(child, &to_frame);
    sv_node_set_attachment(child, group->attachment);
    return child;
}

/* A face on a later copy of a pattern is now that of a node of its own. `copies` has the pattern (SvNode *),
 * and then a duplicate of it for each later copy. */
static void follow_ungrouped(SvFaceName *name, gconstpointer copies)
{
    const GPtrArray *patterns = copies;
    const SvNode *pattern = patterns->pdata[0];
    const guint index = (guint)sv_face_name_copy(name, pattern->id);
    if (index == 0 || index >= patterns->len)
        return;
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    sv_tree_pair_ids(pattern, patterns->pdata[index], ids);
    sv_face_name_follow_ids(name, ids);
}

static bool is_attached_outside(const SvNode *node, const SvNode *group)
{
    return node->attachment && !sv_tree_find(group, node->attachment->face.node);
}

/* Frees a subtree from the faces outside `group`. References are as for sv_node_carry(). */
static SvNode *detach_outside(SvNode *node, const SvNode *group)
{
    for (size_t i = 0; i < node->child_count; i++) {
        g_autoptr(SvNode) child = node->children[i];
        node->children[i] = detach_outside(sv_node_copy(child), group);
    }
    return is_attached_outside(node, group) ? sv_node_detach(node) : node;
}

/* Passes a child out of a later copy of a pattern. A face outside the pattern would draw it back on to
 * `first`, its first copy. So it is measured anew from there, or is freed if it has left the face's plane. */
static SvNode *pass_copy(SvNode *child, const SvNode *pattern, const Passage *passage, const SvNode *first)
{
    SvAffine motion;
    if (!is_attached_outside(child, pattern) || !sv_affine_invert(&first->attachment->frame, &motion))
        return pass(detach_outside(child, pattern), passage);
    motion = sv_affine_multiply(&motion, &passage->transform);
    motion = sv_affine_multiply(&motion, &child->attachment->frame);
    const Passage across = {.transform = sv_tidy_affine(&motion), .error = passage->error};
    const double *height = across.transform.m[2];
    if (fabs(height[0]) + fabs(height[1]) + fabs(height[3]) > 1e-9 || height[2] <= 0)
        return pass(detach_outside(child, pattern), passage);

    sv_node_set_attachment(child, NULL);
    child = pass(detach_outside(child, pattern), &across);
    sv_node_set_attachment(child, first->attachment);
    sv_node_take_nearest_anchors(child);
    return child;
}

GArray *sv_edit_ungroup(SvDocument *draft, SvNodeId id, double time)
{
    size_t index;
    const SvNode *parent = sv_tree_parent(draft->root, id, &index);
    if (!parent || sv_node_is_leaf(parent->children[index]))
        return new_id_array();

    const SvNode *group = parent->children[index];
    const Passage outside = {.transform = sv_affine_identity()};
    g_autoptr(SvNode) holder = sv_node_new(SV_NODE_UNION);
    const int count = group->kind == SV_NODE_SPLIT ? 1 : sv_node_copy_count(group);
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func((GDestroyNotify)sv_node_unref);
    for (int copy = 0; copy < count; copy++) {
        const Passage passage = enter_group(&outside, group, copy, time);
        SvNode *source = copy == 0 ? sv_node_ref(group) : sv_node_duplicate(group);
        g_ptr_array_add(copies, source);
        for (size_t i = 0; i < group->child_count; i++) {
            SvNode *child = sv_node_copy(source->children[i]);
            inherit(child, group);
            child =
                copy == 0 ? pass(child, &passage) : pass_copy(child, source, &passage, holder->children[i]);
            sv_node_append(holder, inherit_face(child, group));
        }
    }
    splice_into(draft, parent->id, index, 1, holder);
    if (copies->len > 1)
        sv_document_set_root(draft, sv_tree_change_face_names(draft->root, follow_ungrouped, copies));
    return child_ids(holder);
}

static SvNode *with_ids_of(const SvNode *node, const SvNode *old)
{
    if (node->kind != old->kind || (node->id | old->id) & SV_DERIVED_ID)
        return sv_node_ref(node);
    SvNode *copy = sv_node_copy(node);
    copy->id = old->id;
    for (size_t i = 0; i < MIN(node->child_count, old->child_count); i++) {
        sv_node_unref(copy->children[i]);
        copy->children[i] = with_ids_of(node->children[i], old->children[i]);
    }
    return copy;
}

void sv_edit_renew(SvDocument *draft, const SvNode *root)
{
    g_autoptr(SvNode) renewed = with_ids_of(root, draft->root);
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    if (sv_tree_names_faces(root))
        sv_tree_pair_ids(root, renewed, ids);
    sv_document_set_root(draft, sv_tree_change_face_names(renewed, sv_face_name_follow_ids, ids));
}
