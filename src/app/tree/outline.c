#include "app/tree/outline.h"

#include "model/tree.h"

#define ID_KEY "node-id"

enum {
    ROOMY_ROW_COUNT = 30 /* a file with more rows opens with its inner groups folded */
};

struct _SvOutline {
    GObject parent_instance;
    SvSession *session;
    SvNode *root; /* keeps the nodes of `entries` alive */
    GArray *entries;
    GHashTable *positions; /* from an id to its position */
    GHashTable *folded, *selected;
};

static void list_model_init(GListModelInterface *interface);
static void selection_model_init(GtkSelectionModelInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(SvOutline, sv_outline, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL, selection_model_init))

static SvNodeId id_at(const GArray *entries, guint position)
{
    return g_array_index(entries, SvOutlineEntry, position).node->id;
}

static void list_children(SvOutline *self, const SvNode *parent, guint depth, bool hidden)
{
    bool has_operand = false;
    for (size_t i = 0; i < parent->child_count; i++) {
        const SvNode *node = parent->children[i];
        const bool operand = !node->hidden && node->role != SV_ROLE_GHOST;
        const SvOutlineEntry entry = {
            .node = node,
            .parent = parent,
            .index = i,
            .depth = depth,
            .expanded = node->child_count > 0 && !sv_id_set_contains(self->folded, node->id),
            .subtracted = parent->kind == SV_NODE_DIFFERENCE && has_operand && node->role != SV_ROLE_GHOST,
            .hidden = hidden || node->hidden,
        };
        has_operand |= operand;
        g_hash_table_insert(self->positions, GUINT_TO_POINTER(node->id),
                            GUINT_TO_POINTER(self->entries->len));
        g_array_append_val(self->entries, entry);
        if (entry.expanded)
            list_children(self, node, depth + 1, entry.hidden);
    }
}

/* Reports only the span in which the rows differ, so that the list keeps its place and its focus. */
static void announce_rows(SvOutline *self, const GArray *old)
{
    const GArray *new = self->entries;
    const guint shorter = MIN(old->len, new->len);
    guint head = 0, tail = 0;
    while (head < shorter && id_at(old, head) == id_at(new, head))
        head++;
    while (head + tail < shorter && id_at(old, old->len - 1 - tail) == id_at(new, new->len - 1 - tail))
        tail++;
    if (head + tail < MAX(old->len, new->len))
        g_list_model_items_changed(G_LIST_MODEL(self), head, old->len - head - tail, new->len - head - tail);
    g_signal_emit_by_name(self, "rows-changed");
}

static void rebuild(SvOutline *self)
{
    g_autoptr(SvNode) old_root = self->root;
    g_autoptr(GArray) old_entries = self->entries;
    self->root = sv_node_ref(sv_session_get_committed(self->session)->root);
    self->entries = g_array_sized_new(FALSE, FALSE, sizeof(SvOutlineEntry), old_entries->len);
    g_hash_table_remove_all(self->positions);
    list_children(self, self->root, 0, false);
    announce_rows(self, old_entries);
}

/* Previews are passed over: a drag changes no row. */
static void on_document_changed(SvOutline *self)
{
    if (sv_session_get_committed(self->session)->root != self->root)
        rebuild(self);
}

static void on_loaded(SvOutline *self)
{
    if (self->entries->len <= ROOMY_ROW_COUNT)
        return;
    for (guint i = 0; i < self->entries->len; i++) {
        const SvOutlineEntry *entry = &g_array_index(self->entries, SvOutlineEntry, i);
        if (entry->expanded && entry->parent->child_count > 1)
            g_hash_table_add(self->folded, GUINT_TO_POINTER(entry->node->id));
    }
    rebuild(self);
}

static void on_selection_changed(SvOutline *self)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(self->session, &count);
    g_hash_table_unref(self->selected);
    self->selected = sv_id_set_new(ids, count);
    if (self->entries->len > 0)
        gtk_selection_model_selection_changed(GTK_SELECTION_MODEL(self), 0, self->entries->len);
}

SvOutline *sv_outline_new(SvSession *session)
{
    SvOutline *self = g_object_new(SV_TYPE_OUTLINE, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(on_selection_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(on_loaded), self, G_CONNECT_SWAPPED);
    rebuild(self);
    return self;
}

SvSession *sv_outline_get_session(SvOutline *self)
{
    return self->session;
}

SvNodeId sv_outline_item_id(gpointer item)
{
    return GPOINTER_TO_UINT(g_object_get_data(item, ID_KEY));
}

const SvOutlineEntry *sv_outline_find(SvOutline *self, SvNodeId id, guint *position)
{
    gpointer found;
    if (!g_hash_table_lookup_extended(self->positions, GUINT_TO_POINTER(id), NULL, &found))
        return NULL;
    if (position)
        *position = GPOINTER_TO_UINT(found);
    return &g_array_index(self->entries, SvOutlineEntry, GPOINTER_TO_UINT(found));
}

void sv_outline_set_expanded(SvOutline *self, SvNodeId id, bool expanded)
{
    if (expanded ? g_hash_table_remove(self->folded, GUINT_TO_POINTER(id))
                 : g_hash_table_add(self->folded, GUINT_TO_POINTER(id)))
        rebuild(self);
}

void sv_outline_reveal(SvOutline *self, SvNodeId id)
{
    if (sv_outline_find(self, id, NULL))
        return;
    g_autoptr(GPtrArray) path = sv_tree_path(self->root, id);
    for (guint i = 0; i + 1 < path->len; i++)
        g_hash_table_remove(self->folded, GUINT_TO_POINTER(((const SvNode *)path->pdata[i])->id));
    rebuild(self);
}

static GType get_item_type(GListModel *model G_GNUC_UNUSED)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    return SV_OUTLINE(model)->entries->len;
}

static gpointer get_item(GListModel *model, guint position)
{
    SvOutline *self = SV_OUTLINE(model);
    if (position >= self->entries->len)
        return NULL;
    GObject *item = g_object_new(G_TYPE_OBJECT, NULL);
    g_object_set_data(item, ID_KEY, GUINT_TO_POINTER(id_at(self->entries, position)));
    return item;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

static gboolean is_selected(GtkSelectionModel *model, guint position)
{
    SvOutline *self = SV_OUTLINE(model);
    return position < self->entries->len &&
           sv_id_set_contains(self->selected, id_at(self->entries, position));
}

/* What stays selected keeps its order, since the first of a selection is what a difference cuts from. */
static gboolean set_selection(GtkSelectionModel *model, GtkBitset *chosen, GtkBitset *mask)
{
    SvOutline *self = SV_OUTLINE(model);
    const bool replaces_all = gtk_bitset_get_size(mask) >= self->entries->len;
    size_t count;
    const SvNodeId *old = sv_session_get_selection(self->session, &count);
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    for (size_t i = 0; i < count; i++) {
        guint position;
        if (sv_outline_find(self, old[i], &position)
                ? !gtk_bitset_contains(mask, position) || gtk_bitset_contains(chosen, position)
                : !replaces_all)
            g_array_append_val(ids, old[i]);
    }

    GtkBitsetIter iter;
    guint position;
    for (bool more = gtk_bitset_iter_init_first(&iter, chosen, &position);
         more && position < self->entries->len; more = gtk_bitset_iter_next(&iter, &position)) {
        const SvNodeId id = id_at(self->entries, position);
        if (gtk_bitset_contains(mask, position))
            g_array_append_val(ids, id);
    }
    sv_session_set_selection(self->session, (const SvNodeId *)ids->data, ids->len);
    return TRUE;
}

static void selection_model_init(GtkSelectionModelInterface *interface)
{
    interface->is_selected = is_selected;
    interface->set_selection = set_selection;
}

static void sv_outline_finalize(GObject *object)
{
    SvOutline *self = SV_OUTLINE(object);
    g_hash_table_unref(self->selected);
    g_hash_table_unref(self->folded);
    g_hash_table_unref(self->positions);
    g_array_unref(self->entries);
    sv_node_unref(self->root);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_outline_parent_class)->finalize(object);
}

static void sv_outline_class_init(SvOutlineClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_outline_finalize;
    g_signal_new("rows-changed", SV_TYPE_OUTLINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_outline_init(SvOutline *self)
{
    self->entries = g_array_new(FALSE, FALSE, sizeof(SvOutlineEntry));
    self->positions = g_hash_table_new(NULL, NULL);
    self->folded = sv_id_set_new(NULL, 0);
    self->selected = sv_id_set_new(NULL, 0);
}
