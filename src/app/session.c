#include "app/session.h"

#include "app/documents/paths.h"
#include "base/error.h"
#include "model/parameters/overrides.h"
#include "model/parameters/resolve.h"
#include "model/tree.h"

#define STEP_PAUSE (G_USEC_PER_SEC * 3 / 4) /* a longer pause between steps starts a new undo entry */

struct _SvSession {
    GObject parent_instance;
    SvUndoStack *undo_stack;
    SvDocument *preview;
    SvDocument *refreshed; /* stands for the current entry; may be NULL */
    SvDocument *shown;     /* that or the current entry, resolved at the time */
    char *path, *title;
    GHashTable *file_trees; /* a set of roots that are the file's own tree, but for which nodes are hidden */
    SvParameterList *parameters;
    GArray *selection, *isolation;
    GHashTable
        *selections; /* from a document of the undo stack to what was selected when it was left or made */
    gconstpointer step_source;
    gint64 step_time;
    double time;
    size_t visited_step;
    double document_duration; /* NAN until it is asked for, since finding it takes a pass over the tree */
    bool uses_scad_time, has_viewpoint;
    SvViewpoint viewpoint;
};

G_DEFINE_FINAL_TYPE(SvSession, sv_session, G_TYPE_OBJECT)

SvSession *sv_session_new(void)
{
    return g_object_new(SV_TYPE_SESSION, NULL);
}

const SvDocument *sv_session_get_document(SvSession *self)
{
    return self->shown;
}

const SvDocument *sv_session_get_committed(SvSession *self)
{
    return self->refreshed ? self->refreshed : sv_undo_stack_current(self->undo_stack);
}

SvDocument *sv_session_new_draft(SvSession *self)
{
    SvDocument *draft = sv_document_copy(sv_session_get_committed(self));
    sv_edit_resolve(draft, self->time);
    return draft;
}

const char *sv_session_get_path(SvSession *self)
{
    return self->path;
}

char *sv_session_title(SvSession *self)
{
    return !self->path && self->title ? g_strdup(self->title) : sv_path_title(self->path);
}

char *sv_session_file_name(SvSession *self, const char *suffix)
{
    g_autofree char *stem = sv_session_title(self);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = '\0';
    return g_strconcat(stem, suffix, NULL);
}

const SvUndoStack *sv_session_get_undo_stack(SvSession *self)
{
    return self->undo_stack;
}

/* Keeps those of `ids` that the document has, and returns whether `list` changed. `ids` may be its own. */
static bool assign_ids(SvSession *self, GArray *list, const SvNodeId *ids, size_t count)
{
    g_autoptr(GPtrArray) nodes = sv_tree_find_all(sv_session_get_document(self)->root, ids, count);
    bool changed = nodes->len != list->len;
    g_array_set_size(list, nodes->len);
    for (guint i = 0; i < nodes->len; i++) {
        const SvNode *node = nodes->pdata[i];
        changed |= g_array_index(list, SvNodeId, i) != node->id;
        g_array_index(list, SvNodeId, i) = node->id;
    }
    return changed;
}

/* Listeners never see ids that the document lacks. `selection` may be the current one. */
static void announce_document(SvSession *self, const GArray *selection)
{
    g_autoptr(SvDocument) old = self->shown;
    self->shown =
        sv_document_resolve(self->preview ? self->preview : sv_session_get_committed(self), self->time);
    self->document_duration = NAN;
    const bool reselected =
        assign_ids(self, self->selection, (const SvNodeId *)selection->data, selection->len);
    const bool unisolated =
        assign_ids(self, self->isolation, (const SvNodeId *)self->isolation->data, self->isolation->len);
    g_signal_emit_by_name(self, "document-changed");
    if (unisolated)
        g_signal_emit_by_name(self, "isolation-changed");
    if (reselected)
        g_signal_emit_by_name(self, "selection-changed");
}

static void announce_entry(SvSession *self, const GArray *selection)
{
    g_clear_pointer(&self->preview, sv_document_unref);
    g_clear_pointer(&self->refreshed, sv_document_unref);
    announce_document(self, selection);
    g_signal_emit_by_name(self, "state-changed");
}

void sv_session_refresh(SvSession *self, const SvDocument *document)
{
    g_autoptr(SvDocument) old = self->refreshed;
    self->refreshed = sv_document_ref(document);
    announce_document(self, self->selection);
}

static void remember_selection(SvSession *self)
{
    g_hash_table_insert(self->selections, (gpointer)sv_undo_stack_current(self->undo_stack),
                        g_array_copy(self->selection));
}

static void commit(SvSession *self, const SvDocument *edited, const char *label, gconstpointer source)
{
    g_autoptr(SvDocument) settled = sv_document_copy(edited);
    sv_edit_settle_keys(settled, self->time);
    const bool is_same = settled->root == edited->root && settled->parameters == edited->parameters;
    const SvDocument *document = is_same ? edited : settled;
    if (!sv_tree_is_within_limits(document->root)) {
        sv_session_notify(self, _("The model would have too many solids, or too many levels of groups"));
        announce_entry(self, self->selection);
        return;
    }

    const gint64 now = g_get_monotonic_time();
    sv_parameter_list_forget_undone(self->parameters);
    remember_selection(self);
    if (source && source == self->step_source && now - self->step_time < STEP_PAUSE)
        sv_undo_stack_amend(self->undo_stack, document, label);
    else
        sv_undo_stack_push(self->undo_stack, document, label);
    self->step_source = source;
    self->step_time = now;
    announce_entry(self, self->selection);
}

void sv_session_commit_step(SvSession *self, const SvDocument *document, const char *label,
                            gconstpointer source)
{
    g_autoptr(GArray) overrides = sv_overrides_list(sv_undo_stack_current(self->undo_stack), document);
    if (overrides->len == 0) {
        commit(self, document, label, source);
        return;
    }
    g_autoptr(SvDocument) edited = sv_document_ref(document);
    sv_session_preview(self, edited);
    g_signal_emit_by_name(self, "overriding", edited, label);
}

void sv_session_commit_settled(SvSession *self, const SvDocument *document, const char *label)
{
    commit(self, document, label, NULL);
}

void sv_session_commit(SvSession *self, const SvDocument *document, const char *label)
{
    sv_session_commit_step(self, document, label, NULL);
}

void sv_session_amend(SvSession *self, const SvDocument *document)
{
    g_autofree char *label = g_strdup(sv_undo_stack_undo_label(self->undo_stack));
    remember_selection(self);
    sv_undo_stack_amend(self->undo_stack, document, label);
    announce_entry(self, self->selection);
}

static bool has_file_tree(SvSession *self, const SvDocument *document)
{
    return g_hash_table_contains(self->file_trees, document->root);
}

/* `document` is NULL when no file holds the tree. */
static void set_file_tree(SvSession *self, const SvDocument *document)
{
    g_hash_table_remove_all(self->file_trees);
    if (document)
        g_hash_table_add(self->file_trees, sv_node_ref(document->root));
}

void sv_session_commit_hiding(SvSession *self, const SvDocument *document, const char *label)
{
    if (has_file_tree(self, sv_session_get_document(self)))
        g_hash_table_add(self->file_trees, sv_node_ref(document->root));
    sv_session_commit(self, document, label);
}

static bool is_read_only(SvSession *self)
{
    return self->path && !sv_path_is_document(self->path);
}

/* What the user can make outside the tree, and only a document can keep. */
static bool has_settings_to_keep(const SvDocument *document)
{
    bool found = document->view_count > 0 || document->viewpoint_track || document->tolerance > 0 ||
                 sv_parameter_count(document->parameters) > 0;
    for (int i = 0; i < document->sections.count; i++)
        found |= document->section_tracks[i] != NULL;
    return found;
}

bool sv_session_is_modified(SvSession *self)
{
    const SvDocument *document = sv_undo_stack_current(self->undo_stack);
    return is_read_only(self) ? !has_file_tree(self, document) || has_settings_to_keep(document)
                              : sv_undo_stack_is_modified(self->undo_stack);
}

bool sv_session_has_edits(SvSession *self)
{
    return is_read_only(self) ? !has_file_tree(self, sv_session_get_document(self))
                              : sv_undo_stack_is_modified(self->undo_stack) || self->preview;
}

void sv_session_preview(SvSession *self, const SvDocument *document)
{
    g_autoptr(SvDocument) old = self->preview;
    self->preview = sv_document_ref(document);
    announce_document(self, self->selection);
}

void sv_session_cancel_preview(SvSession *self)
{
    if (!self->preview)
        return;
    g_clear_pointer(&self->preview, sv_document_unref);
    announce_document(self, self->selection);
}

bool sv_session_is_previewing(SvSession *self)
{
    return self->preview != NULL;
}

/* A gesture in progress builds on the current entry, so the undo stack stands still until it ends. */
static void step_undo_stack(SvSession *self, bool (*step)(SvUndoStack *undo_stack))
{
    if (self->preview)
        return;
    remember_selection(self);
    if (step(self->undo_stack))
        announce_entry(self, g_hash_table_lookup(self->selections, sv_undo_stack_current(self->undo_stack)));
}

const char *sv_session_undo_label(SvSession *self)
{
    const char *label = sv_undo_stack_undo_label(self->undo_stack);
    return label || !sv_parameter_list_can_undo(self->parameters) ? label : _("Change Parameters");
}

const char *sv_session_redo_label(SvSession *self)
{
    return sv_parameter_list_can_redo(self->parameters) ? _("Change Parameters")
                                                        : sv_undo_stack_redo_label(self->undo_stack);
}

void sv_session_undo(SvSession *self)
{
    if (sv_undo_stack_undo_label(self->undo_stack))
        step_undo_stack(self, sv_undo_stack_undo);
    else if (!self->preview)
        sv_parameter_list_undo(self->parameters);
}

void sv_session_redo(SvSession *self)
{
    if (!sv_parameter_list_can_redo(self->parameters))
        step_undo_stack(self, sv_undo_stack_redo);
    else if (!self->preview)
        sv_parameter_list_redo(self->parameters);
}

const SvNodeId *sv_session_get_selection(SvSession *self, size_t *count)
{
    *count = self->selection->len;
    return (const SvNodeId *)self->selection->data;
}

void sv_session_set_selection(SvSession *self, const SvNodeId *ids, size_t count)
{
    if (!assign_ids(self, self->selection, ids, count))
        return;
    self->step_source = NULL;
    g_signal_emit_by_name(self, "selection-changed");
}

const SvNode *sv_session_get_selected_node(SvSession *self)
{
    if (self->selection->len == 0)
        return NULL;
    return sv_tree_find(sv_session_get_document(self)->root,
                        g_array_index(self->selection, SvNodeId, self->selection->len - 1));
}

const SvNodeId *sv_session_get_isolation(SvSession *self, size_t *count)
{
    *count = self->isolation->len;
    return (const SvNodeId *)self->isolation->data;
}

void sv_session_set_isolation(SvSession *self, const SvNodeId *ids, size_t count)
{
    if (assign_ids(self, self->isolation, ids, count))
        g_signal_emit_by_name(self, "isolation-changed");
}

double sv_session_get_time(SvSession *self)
{
    return self->time;
}

void sv_session_set_time(SvSession *self, double time)
{
    if (time == self->time)
        return;
    self->time = time;
    g_autoptr(SvDocument) old = self->shown;
    self->shown = sv_document_resolve(old, time);
    if (self->shown != old)
        g_signal_emit_by_name(self, "document-changed");
    g_signal_emit_by_name(self, "time-changed");
}

double sv_session_finite_time(SvSession *self)
{
    return isinf(self->time) ? sv_session_duration(self) : self->time;
}

void sv_session_visit_step(SvSession *self, size_t index, double time)
{
    self->visited_step = index;
    if (time == self->time)
        g_signal_emit_by_name(self, "time-changed");
    sv_session_set_time(self, time);
}

size_t sv_session_get_visited_step(SvSession *self)
{
    return self->visited_step;
}

bool sv_session_uses_scad_time(SvSession *self)
{
    return self->uses_scad_time;
}

double sv_session_duration(SvSession *self)
{
    if (isnan(self->document_duration))
        self->document_duration = sv_document_duration(sv_session_get_document(self));
    return fmax(self->document_duration, self->uses_scad_time ? SV_SCAD_SECONDS : 0);
}

SvParameterList *sv_session_get_parameters(SvSession *self)
{
    return self->parameters;
}

bool sv_session_get_viewpoint(SvSession *self, SvViewpoint *viewpoint)
{
    if (self->has_viewpoint)
        *viewpoint = self->viewpoint;
    return self->has_viewpoint;
}

void sv_session_set_viewpoint(SvSession *self, const SvViewpoint *viewpoint)
{
    self->has_viewpoint = viewpoint != NULL;
    if (viewpoint)
        self->viewpoint = *viewpoint;
    g_signal_emit_by_name(self, "viewpoint-changed");
}

void sv_session_notify(SvSession *self, const char *message)
{
    g_signal_emit_by_name(self, "notified", message);
}

void sv_session_report_failure(SvSession *self, const char *heading, const GError *error)
{
    g_signal_emit_by_name(self, "failed", heading, error->message);
}

void sv_session_show_source(SvSession *self, SvOrigin *origin)
{
    g_signal_emit_by_name(self, "source-wanted", origin);
}

static void restart_history(SvSession *self, const SvDocument *document)
{
    g_autoptr(SvUndoStack) old = self->undo_stack;
    self->undo_stack = sv_undo_stack_new(document);
    g_hash_table_remove_all(self->selections);
}

/* The content's document is the undo stack's current entry. */
static void announce_content(SvSession *self, const SvContent *content)
{
    const SvDocument *saved = content->unsaved ? NULL : content->document;
    sv_undo_stack_set_saved(self->undo_stack, saved);
    set_file_tree(self, saved);
    if (content->uses_scad_time && !self->uses_scad_time)
        self->time = 0;
    self->uses_scad_time = content->uses_scad_time;
    self->step_source = NULL;
    announce_entry(self, self->selection);
}

/* A read-only file is loaded again for every change of a parameter, which would flood the undo stack. */
void sv_session_reload(SvSession *self, const SvContent *content)
{
    const bool has_past =
        sv_undo_stack_undo_label(self->undo_stack) || sv_undo_stack_redo_label(self->undo_stack);
    if (sv_session_has_edits(self) || (has_past && !is_read_only(self))) {
        remember_selection(self);
        sv_undo_stack_push(self->undo_stack, content->document, _("Reload"));
    } else {
        restart_history(self, content->document);
    }
    announce_content(self, content);
}

static void set_path(SvSession *self, const char *path)
{
    g_autofree char *old = self->path;
    self->path = g_strdup(path);
}

void sv_session_load(SvSession *self, const char *path, const SvContent *content)
{
    set_path(self, path);
    g_free(self->title);
    self->title = g_strdup(content->title);
    self->time = content->uses_scad_time ? 0 : INFINITY;
    self->has_viewpoint = sv_document_viewpoint(content->document, self->time, &self->viewpoint);
    g_array_set_size(self->isolation, 0);
    g_array_set_size(self->selection, 0);
    restart_history(self, content->document);
    announce_content(self, content);
    g_signal_emit_by_name(self, "isolation-changed");
    g_signal_emit_by_name(self, "selection-changed");
    g_signal_emit_by_name(self, "time-changed");
    g_signal_emit_by_name(self, "loaded");
}

SvDocument *sv_session_snapshot(SvSession *self)
{
    SvDocument *snapshot = sv_document_copy(sv_session_get_committed(self));
    snapshot->has_viewpoint |= sv_session_get_viewpoint(self, &snapshot->viewpoint);
    return snapshot;
}

void sv_session_set_saved(SvSession *self, const SvDocument *document, const char *path)
{
    if (g_strcmp0(path, self->path) != 0)
        self->uses_scad_time = false;
    set_path(self, path);
    sv_undo_stack_set_saved(self->undo_stack, document);
    set_file_tree(self, document);
    g_signal_emit_by_name(self, "state-changed");
}

static void sv_session_finalize(GObject *object)
{
    SvSession *self = SV_SESSION(object);
    g_clear_pointer(&self->preview, sv_document_unref);
    g_clear_pointer(&self->refreshed, sv_document_unref);
    sv_document_unref(self->shown);
    sv_undo_stack_free(self->undo_stack);
    g_hash_table_unref(self->selections);
    g_hash_table_unref(self->file_trees);
    g_object_unref(self->parameters);
    g_array_unref(self->selection);
    g_array_unref(self->isolation);
    g_free(self->path);
    g_free(self->title);
    G_OBJECT_CLASS(sv_session_parent_class)->finalize(object);
}

static void sv_session_class_init(SvSessionClass *class)
{
    static const char *const signals[] = {"document-changed",  "selection-changed", "time-changed",
                                          "viewpoint-changed", "isolation-changed", "loaded",
                                          "state-changed"};
    G_OBJECT_CLASS(class)->finalize = sv_session_finalize;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], SV_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("notified", SV_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
    g_signal_new("failed", SV_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_STRING, G_TYPE_STRING);
    g_signal_new("overriding", SV_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_POINTER, G_TYPE_STRING);
    g_signal_new("source-wanted", SV_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
}

static void announce_state(SvSession *self)
{
    g_signal_emit_by_name(self, "state-changed");
}

static void sv_session_init(SvSession *self)
{
    g_autoptr(SvDocument) empty = sv_document_new();
    self->undo_stack = sv_undo_stack_new(empty);
    self->shown = sv_document_ref(empty);
    self->selection = g_array_new(FALSE, TRUE, sizeof(SvNodeId));
    self->isolation = g_array_new(FALSE, TRUE, sizeof(SvNodeId));
    self->selections = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    self->file_trees = g_hash_table_new_full(NULL, NULL, (GDestroyNotify)sv_node_unref, NULL);
    self->parameters = sv_parameter_list_new();
    g_signal_connect_object(self->parameters, "changed", G_CALLBACK(announce_state), self, G_CONNECT_SWAPPED);
    self->time = INFINITY;
}
