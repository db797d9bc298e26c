/* A node and its face are compared in the space of the innermost group that holds both. Whatever lies above
 * moves and repeats them alike. Nodes are settled depth first: before one is, so are all those that move its
 * face or its parent. */
#include "evaluation/attachments.h"

#include "evaluation/flattening.h"
#include "evaluation/through.h"
#include "model/edit.h"
#include "model/excerpt.h"
#include "model/parameters/resolve.h"
#include "model/sketching/sketch-node.h"
#include "scene/faces.h"

typedef enum {
    VISIT_NONE,
    VISIT_BEGUN,
    VISIT_DONE,
} Visit;

typedef struct Entry Entry;

/* A node of the draft. Those that are attached, and their ancestors, may be changed. */
struct Entry {
    SvNode *node;
    Entry *parent;
    int depth;
    Visit visit;
    bool is_circular;
    SvScene *scene; /* its leaves, as `branch` places them */
    const Entry *branch;
};

typedef struct {
    SvDocument *draft;
    const SvSceneParams *params;
    GHashTable *entries; /* by id */
    GPtrArray *begun;    /* the entries that are being settled, each waiting for the next */
    bool changed;
} Following;

static void list_attached(const SvNode *node, GArray *ids)
{
    if (node->attachment)
        g_array_append_val(ids, node->id);
    for (size_t i = 0; i < node->child_count; i++)
        list_attached(node->children[i], ids);
}

static void free_entry(gpointer entry)
{
    g_clear_pointer(&((Entry *)entry)->scene, sv_scene_unref);
    g_free(entry);
}

static void add_entries(GHashTable *entries, SvNode *node, Entry *parent)
{
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){.node = node, .parent = parent, .depth = parent ? parent->depth + 1 : 0};
    g_hash_table_insert(entries, GUINT_TO_POINTER(node->id), entry);
    for (size_t i = 0; i < node->child_count; i++)
        add_entries(entries, node->children[i], entry);
}

static Entry *entry_of(const Following *following, SvNodeId id)
{
    return g_hash_table_lookup(following->entries, GUINT_TO_POINTER(id));
}

static Entry *common_ancestor(Entry *a, Entry *b)
{
    while (a != b) {
        if (a->depth > b->depth)
            a = a->parent;
        else
            b = b->parent;
    }
    return a;
}

/* The nodes from below `top` down to `entry`. */
static GPtrArray *path_below(const Entry *top, const Entry *entry)
{
    GPtrArray *path = g_ptr_array_new();
    g_ptr_array_set_size(path, entry->depth - top->depth);
    for (guint i = path->len; i-- > 0; entry = entry->parent)
        path->pdata[i] = entry->node;
    return path;
}

static void settle(Following *following, Entry *entry);

static void settle_descendants(Following *following, const SvNode *node)
{
    for (size_t i = 0; i < node->child_count; i++) {
        settle(following, entry_of(following, node->children[i]->id));
        settle_descendants(following, node->children[i]);
    }
}

/* Settles what moves `entry` within `top`. A resize is moved by all that it holds. */
static void settle_way(Following *following, const Entry *top, Entry *entry)
{
    for (; entry != top; entry = entry->parent) {
        settle(following, entry);
        if (entry->node->kind == SV_NODE_RESIZE)
            settle_descendants(following, entry->node);
    }
}

/* Many nodes are usually on one leaf, and so share this. */
static const SvScene *scene_of(const Following *following, Entry *target, const Entry *branch)
{
    if (target->branch == branch)
        return target->scene;
    const SvSceneParams *outer = following->params;
    const SvSceneParams params = {.time = outer->time,
                                  .override_rule = outer->override_rule,
                                  .rule = outer->rule,
                                  .only = &target->node->id,
                                  .only_count = 1,
                                  .triangle_limit = outer->triangle_limit,
                                  .progress = outer->progress};
    SvEvaluator evaluator = sv_evaluator_for(following->draft, &params);
    SvNotes notes = {0};
    g_clear_pointer(&target->scene, sv_scene_unref);
    target->scene = sv_flatten(&evaluator, branch->node, false, &notes);
    target->branch = branch;
    sv_notes_give(&notes, target->scene);
    return target->scene;
}

static SvAttachmentState fit(Following *following, Entry *entry, SvAttachment *attachment)
{
    Entry *target = entry_of(following, attachment->face.node);
    if (!target)
        return SV_ATTACHMENT_LOST;
    const Entry *top = common_ancestor(entry, target);
    if (top == entry || top == target)
        return SV_ATTACHMENT_CIRCULAR;
    settle_way(following, top, entry->parent);
    settle_way(following, top, target);
    settle_descendants(following, target->node);
    if (entry->is_circular)
        return SV_ATTACHMENT_CIRCULAR;

    const double time = following->params->time;
    g_autoptr(GPtrArray) down = path_below(top, target);
    const SvScene *scene = scene_of(following, target, entry_of(following, ((SvNode *)down->pdata[0])->id));
    g_autoptr(GPtrArray) faces =
        sv_faces_find(scene, (const SvNode *const *)down->pdata, down->len, time, &attachment->face, 1);
    g_autoptr(GPtrArray) parents = path_below(top, entry->parent);
    SvAffine way =
        sv_face_name_transform(&(SvFaceName){0}, (const SvNode *const *)parents->pdata, parents->len, time);
    if (faces->len == 0 || !sv_affine_invert(&way, &way) || !sv_face_transform(faces->pdata[0], &way))
        return SV_ATTACHMENT_LOST;
    sv_face_fit_attachment(faces->pdata[0], attachment);
    return SV_ATTACHMENT_HELD;
}

static bool are_settled_alike(const SvAttachment *a, const SvAttachment *b)
{
    bool alike = a->state == b->state && sv_affine_equal(&a->frame, &b->frame);
    for (int i = 0; i < SV_ANCHOR_COUNT; i++)
        alike &= a->marks[i].x == b->marks[i].x && a->marks[i].y == b->marks[i].y;
    return alike;
}

static void settle(Following *following, Entry *entry)
{
    GPtrArray *begun = following->begun;
    if (!entry->node->attachment || entry->visit == VISIT_DONE)
        return;
    if (entry->visit == VISIT_BEGUN || begun->len > SV_MAX_NESTING) {
        for (guint i = begun->len; i-- > 0;) {
            ((Entry *)begun->pdata[i])->is_circular = true;
            if (begun->pdata[i] == entry)
                break;
        }
        return;
    }

    entry->visit = VISIT_BEGUN;
    g_ptr_array_add(begun, entry);
    SvAttachment attachment = *entry->node->attachment;
    attachment.state = fit(following, entry, &attachment);
    if (!are_settled_alike(&attachment, entry->node->attachment)) {
        sv_node_set_attachment(entry->node, &attachment);
        following->changed = true;
    }
    following->changed |= sv_node_fit_sketch_to_face(entry->node);
    g_ptr_array_set_size(begun, (int)begun->len - 1);
    entry->visit = VISIT_DONE;
}

static SvDocument *follow_attachments(const SvDocument *document, const SvSceneParams *params)
{
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(SvNodeId));
    list_attached(document->root, ids);
    if (ids->len == 0)
        return sv_document_ref(document);

    g_autoptr(SvDocument) draft = sv_document_copy(document);
    g_autoptr(GPtrArray) attached = sv_edit_nodes(draft, (const SvNodeId *)ids->data, ids->len);
    g_autoptr(GHashTable) entries = g_hash_table_new_full(NULL, NULL, NULL, free_entry);
    g_autoptr(GPtrArray) begun = g_ptr_array_new();
    add_entries(entries, draft->root, NULL);
    Following following = {draft, params, entries, begun, false};
    for (guint i = 0; i < ids->len; i++)
        settle(&following, entry_of(&following, g_array_index(ids, SvNodeId, i)));
    return sv_document_ref(following.changed && !sv_progress_is_cancelled(params->progress) ? draft
                                                                                            : document);
}

SvDocument *sv_document_follow_faces(const SvDocument *document, const SvSceneParams *params)
{
    g_autoptr(SvDocument) followed = follow_attachments(document, params);
    return sv_document_fit_holes(followed, params);
}

SvDocument *sv_document_new_followed_excerpt(const SvDocument *document, const SvSceneParams *params,
                                             GError **error)
{
    const SvSceneParams whole = {.time = params->time, .progress = params->progress};
    g_autoptr(SvDocument) resolved = sv_document_resolve(document, params->time);
    g_autoptr(SvDocument) followed = sv_document_follow_faces(resolved, &whole);
    return sv_document_new_excerpt(followed, params->only, params->only_count, error);
}
