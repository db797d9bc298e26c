#include "app/tree/commands.h"

#include "base/error.h"
#include "interaction/splitting.h"
#include "model/edit.h"
#include "model/parameters/parameter-edit.h"
#include "model/tree.h"

typedef struct {
    const SvNode *parent;
    size_t index;
} Place;

static const SvNode *root_of(SvSession *session)
{
    return sv_session_get_document(session)->root;
}

static const SvNodeId *ids_of(const GArray *ids)
{
    return (const SvNodeId *)ids->data;
}

/* The outermost of the selected nodes, in the order of the tree. */
static GArray *chosen_ids(SvSession *session)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    return sv_tree_order(root_of(session), ids, count);
}

static Place place_of(SvSession *session, SvNodeId id)
{
    Place place = {0};
    place.parent = sv_tree_parent(root_of(session), id, &place.index);
    return place;
}

SvDocument *sv_command_draft(SvSession *session)
{
    return sv_document_copy(sv_session_get_document(session));
}

void sv_command_commit_new(SvSession *session, const SvDocument *draft, const char *label,
                           const SvNodeId *ids, size_t count)
{
    sv_session_commit(session, draft, label);
    sv_session_set_selection(session, ids, count);

    size_t isolated_count;
    const SvNodeId *isolated = sv_session_get_isolation(session, &isolated_count);
    if (isolated_count == 0)
        return;
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    g_array_append_vals(all, isolated, isolated_count);
    g_array_append_vals(all, ids, count);
    g_autoptr(GArray) outermost = sv_tree_order(root_of(session), ids_of(all), all->len);
    sv_session_set_isolation(session, ids_of(outermost), outermost->len);
}

static Place insertion_place(SvSession *session)
{
    const SvNode *selected = sv_session_get_selected_node(session);
    if (!selected || selected == root_of(session))
        return (Place){root_of(session), SIZE_MAX};
    if (selected->kind == SV_NODE_DIFFERENCE || (!sv_node_is_leaf(selected) && selected->child_count == 0))
        return (Place){selected, SIZE_MAX};
    const Place place = place_of(session, selected->id);
    return (Place){place.parent, place.index + 1};
}

SvAffine sv_command_insertion_space(SvSession *session)
{
    return sv_tree_world_transform(root_of(session), insertion_place(session).parent->id,
                                   sv_session_get_time(session));
}

bool sv_command_adds_flat(SvSession *session)
{
    const SvNode *parent = insertion_place(session).parent;
    return sv_node_kind(parent)->takes == SV_DIMENSION_FLAT ||
           (sv_node_kind(parent)->takes == SV_DIMENSION_NONE &&
            sv_node_dimension(parent) == SV_DIMENSION_FLAT);
}

void sv_command_add(SvSession *session, SvNode *node, const char *label)
{
    const SvNodeId id = node->id;
    const Place place = insertion_place(session);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    sv_edit_insert(draft, place.parent->id, place.index, node);
    sv_command_commit_new(session, draft, label, &id, 1);
}

/* The tree of `source` with its parameters in the draft, or NULL after saying why not. Documents that share a
 * cache are states of the same one. */
static SvNode *adopt(SvSession *session, SvDocument *draft, const SvNode *tree, const SvDocument *source)
{
    g_autoptr(GError) error = NULL;
    SvNode *adopted = sv_edit_adopt(draft, tree, source->parameters, source->cache == draft->cache, &error);
    if (error)
        sv_session_report_failure(session, _("Could Not Add the Parameters"), error);
    return adopted;
}

void sv_command_import(SvSession *session, const SvNode *node, const SvDocument *source)
{
    const Place place = insertion_place(session);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    SvNode *adopted = adopt(session, draft, node, source);
    if (!adopted)
        return;
    sv_edit_insert(draft, place.parent->id, place.index, adopted);
    sv_command_commit_new(session, draft, _("Import"), &node->id, 1);
}

void sv_command_paste(SvSession *session, const SvDocument *clipping)
{
    const Place place = insertion_place(session);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    g_autoptr(SvNode) holder = adopt(session, draft, clipping->root, clipping);
    if (!holder)
        return;
    g_autoptr(GArray) ids =
        sv_edit_paste(draft, place.parent->id, place.index, holder, sv_session_get_time(session));
    if (ids->len > 0)
        sv_command_commit_new(session, draft, _("Paste"), ids_of(ids), ids->len);
}

void sv_command_wrap(SvSession *session, SvNodeKind kind)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    const double time = sv_session_get_time(session);
    const SvNodeId group = kind == SV_NODE_SPLIT ? sv_edit_split(draft, ids, count, NULL, time)
                                                 : sv_edit_wrap(draft, ids, count, kind, time);
    if (group)
        sv_command_commit_new(session, draft, sv_kind_label(kind), &group, 1);
}

void sv_command_ungroup(SvSession *session)
{
    g_autoptr(GArray) chosen = chosen_ids(session);
    g_autoptr(GPtrArray) nodes = sv_tree_find_all(root_of(session), ids_of(chosen), chosen->len);
    g_autoptr(GArray) freed = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    for (guint i = 0; i < nodes->len; i++) {
        const SvNode *node = nodes->pdata[i];
        if (sv_node_is_leaf(node))
            continue;
        g_autoptr(GArray) children = sv_edit_ungroup(draft, node->id, sv_session_get_time(session));
        g_array_append_vals(freed, children->data, children->len);
    }
    if (draft->root != root_of(session))
        sv_command_commit_new(session, draft, _("Ungroup"), ids_of(freed), freed->len);
}

void sv_command_duplicate(SvSession *session)
{
    g_autoptr(GArray) chosen = chosen_ids(session);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    g_autoptr(GArray) copies = sv_edit_duplicate(draft, ids_of(chosen), chosen->len);
    if (copies->len > 0)
        sv_command_commit_new(session, draft, _("Duplicate"), ids_of(copies), copies->len);
}

void sv_command_delete(SvSession *session)
{
    g_autoptr(GArray) chosen = chosen_ids(session);
    if (chosen->len == 0)
        return;
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    sv_edit_remove(draft, ids_of(chosen), chosen->len);
    sv_session_commit(session, draft, _("Delete"));
}

void sv_command_toggle_hidden(SvSession *session, const SvNodeId *ids, size_t count)
{
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    g_autoptr(GPtrArray) nodes = sv_edit_nodes(draft, ids, count);
    bool hide = false;
    for (guint i = 0; i < nodes->len; i++)
        hide |= !((SvNode *)nodes->pdata[i])->hidden;
    for (guint i = 0; i < nodes->len; i++)
        ((SvNode *)nodes->pdata[i])->hidden = hide;
    if (nodes->len > 0)
        sv_session_commit_hiding(session, draft, hide ? _("Hide") : _("Show"));
}

static bool same_children(const SvNode *a, const SvNode *b)
{
    bool same = a->child_count == b->child_count;
    for (size_t i = 0; same && i < a->child_count; i++)
        same = a->children[i]->id == b->children[i]->id;
    return same;
}

void sv_command_move(SvSession *session, SvNodeId parent, size_t index)
{
    g_autoptr(GArray) chosen = chosen_ids(session);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    if (sv_edit_move(draft, ids_of(chosen), chosen->len, parent, index, sv_session_get_time(session)) &&
        !same_children(sv_tree_find(draft->root, parent), sv_tree_find(root_of(session), parent)))
        sv_session_commit(session, draft, _("Rearrange"));
}

/* Where the first and the last of the selection are; false when it is empty. */
static bool find_ends(SvSession *session, Place *first, Place *last)
{
    g_autoptr(GArray) chosen = chosen_ids(session);
    if (chosen->len == 0)
        return false;
    *first = place_of(session, ids_of(chosen)[0]);
    *last = place_of(session, ids_of(chosen)[chosen->len - 1]);
    return true;
}

void sv_command_move_up(SvSession *session)
{
    Place first, last;
    if (find_ends(session, &first, &last) && first.index > 0)
        sv_command_move(session, first.parent->id, first.index - 1);
}

void sv_command_move_down(SvSession *session)
{
    Place first, last;
    if (find_ends(session, &first, &last))
        sv_command_move(session, last.parent->id, last.index + 2);
}

void sv_command_move_out(SvSession *session)
{
    Place first, last;
    if (!find_ends(session, &first, &last))
        return;
    const Place outer = place_of(session, first.parent->id);
    if (outer.parent)
        sv_command_move(session, outer.parent->id, outer.index + 1);
}

void sv_command_move_in(SvSession *session)
{
    Place first, last;
    if (!find_ends(session, &first, &last))
        return;
    const SvNode *group = NULL;
    for (size_t i = first.index; !group && i-- > 0;)
        group = sv_node_is_leaf(first.parent->children[i]) ? NULL : first.parent->children[i];
    for (size_t i = last.index + 1; !group && i < last.parent->child_count; i++)
        group = sv_node_is_leaf(last.parent->children[i]) ? NULL : last.parent->children[i];
    if (group)
        sv_command_move(session, group->id, SIZE_MAX);
    else
        sv_session_notify(session, _("There is no group beside the selection to move it into"));
}

void sv_command_select_all(SvSession *session)
{
    const SvNode *root = root_of(session);
    g_autofree SvNodeId *ids = g_new(SvNodeId, root->child_count);
    for (size_t i = 0; i < root->child_count; i++)
        ids[i] = root->children[i]->id;
    sv_session_set_selection(session, ids, root->child_count);
}

void sv_command_select_none(SvSession *session)
{
    sv_session_set_selection(session, NULL, 0);
}

void sv_command_select_parent(SvSession *session)
{
    Place first, last;
    if (find_ends(session, &first, &last) && first.parent != root_of(session))
        sv_session_set_selection(session, &first.parent->id, 1);
}

void sv_command_toggle_isolation(SvSession *session)
{
    size_t isolated_count;
    sv_session_get_isolation(session, &isolated_count);
    g_autoptr(GArray) chosen = chosen_ids(session);
    sv_session_set_isolation(session, ids_of(chosen), isolated_count > 0 ? 0 : chosen->len);
}
