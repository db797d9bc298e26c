#include "app/tree/edit-actions.h"

#include "app/deform/fuse/fuse-command.h"
#include "app/documents/paths.h"
#include "app/placing/place-commands.h"
#include "app/tree/clipboard.h"
#include "app/tree/commands.h"
#include "app/tree/convert-command.h"
#include "app/tree/linking.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "model/spline.h"

struct _SvEditActions {
    GSimpleActionGroup parent_instance;
    GtkWindow *window;    /* which owns this */
    SvViewport *viewport; /* in that window */
    SvLoader *loader;
    SvSession *session;
};

G_DEFINE_FINAL_TYPE(SvEditActions, sv_edit_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static GdkClipboard *clipboard(void)
{
    return gdk_display_get_clipboard(gdk_display_get_default());
}

static void copy(SvSession *session)
{
    sv_clipboard_copy(clipboard(), session);
}

static void cut(SvSession *session)
{
    copy(session);
    sv_command_delete(session);
}

static void paste(SvSession *session)
{
    sv_clipboard_paste(clipboard(), session);
}

static void toggle_hidden(SvSession *session)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    sv_command_toggle_hidden(session, ids, count);
}

static void add_leaf(SvViewport *viewport, SvNodeKind kind)
{
    SvNode *node = sv_kinds[kind].family == SV_FAMILY_SPLINE ? sv_spline_new(kind) : sv_node_new(kind);
    sv_node_tessellate(node);
    if (kind == SV_NODE_TEXT)
        node->shape.text.words = g_ref_string_new(sv_kind_label(kind));
    g_autofree char *label = g_strdup_printf(_("Add %s"), sv_kind_label(kind));
    sv_command_land(viewport, node, label);
}

typedef enum {
    NEEDS_NOTHING,
    NEEDS_SELECTION,
    NEEDS_GROUP,
    NEEDS_MESH,
    NEEDS_SELECTION_OR_ISOLATION,
    NEED_COUNT,
} Need;

/* Each has one of the functions. */
typedef struct {
    const char *name;
    Need need;
    void (*run)(SvSession *session);
    void (*run_with_kind)(SvSession *session, SvNodeKind kind);
    void (*run_in_view)(SvViewport *viewport, SvNodeKind kind);
    void (*run_with_file)(SvLoader *loader, const char *path);
    const char *chooser_title;
    void (*run_with_window)(GtkWindow *window, SvSession *session);
} Action;

static const Action actions[] = {
    {"add", NEEDS_NOTHING, .run_in_view = add_leaf},
    {"import", NEEDS_NOTHING, .run_with_file = sv_link_import, .chooser_title = N_("Import")},
    {"relink", NEEDS_MESH, .run_with_file = sv_link_replace, .chooser_title = N_("Link File")},
    {"wrap", NEEDS_SELECTION, .run_with_kind = sv_command_wrap},
    {"ungroup", NEEDS_GROUP, .run = sv_command_ungroup},
    {"convert", NEEDS_SELECTION, .run_with_window = sv_command_convert},
    {"fuse", NEEDS_SELECTION, .run = sv_command_fuse},
    {"cut", NEEDS_SELECTION, .run = cut},
    {"copy", NEEDS_SELECTION, .run = copy},
    {"paste", NEEDS_NOTHING, .run = paste},
    {"duplicate", NEEDS_SELECTION, .run = sv_command_duplicate},
    {"delete", NEEDS_SELECTION, .run = sv_command_delete},
    {"hide", NEEDS_SELECTION, .run = toggle_hidden},
    {"isolate", NEEDS_SELECTION_OR_ISOLATION, .run = sv_command_toggle_isolation},
    {"move-up", NEEDS_SELECTION, .run = sv_command_move_up},
    {"move-down", NEEDS_SELECTION, .run = sv_command_move_down},
    {"move-out", NEEDS_SELECTION, .run = sv_command_move_out},
    {"move-in", NEEDS_SELECTION, .run = sv_command_move_in},
    {"select-all", NEEDS_NOTHING, .run = sv_command_select_all},
    {"select-none", NEEDS_SELECTION, .run = sv_command_select_none},
    {"select-parent", NEEDS_SELECTION, .run = sv_command_select_parent},
};

static void activate(SvEditActions *self, GVariant *parameter, GAction *activated)
{
    const Action *action = actions;
    while (!g_str_equal(action->name, g_action_get_name(activated)))
        action++;

    /* A drag in progress builds on the tree as it was when the drag began. */
    if (sv_session_is_previewing(self->session))
        return;
    /* Leaving a field enters what was typed in it, before the selection moves on. */
    if (GTK_IS_TEXT(gtk_window_get_focus(self->window)))
        gtk_widget_activate_action(GTK_WIDGET(self->window), "workspace.focus-viewport", NULL);

    SvNodeKind kind;
    if (action->run)
        action->run(self->session);
    else if (action->run_with_window)
        action->run_with_window(self->window, self->session);
    else if (action->run_with_file)
        sv_path_choose(self->window, _(action->chooser_title), sv_session_get_path(self->session),
                       (SvPathFunc)action->run_with_file, self->loader);
    else if (!sv_kind_parse(g_variant_get_string(parameter, NULL), &kind))
        return;
    else if (action->run_in_view)
        action->run_in_view(self->viewport, kind);
    else
        action->run_with_kind(self->session, kind);
}

static void update(SvEditActions *self)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    size_t isolated_count;
    sv_session_get_isolation(self->session, &isolated_count);
    const bool met[NEED_COUNT] = {
        [NEEDS_NOTHING] = true,
        [NEEDS_SELECTION] = node != NULL,
        [NEEDS_GROUP] = node && !sv_node_is_leaf(node),
        [NEEDS_MESH] = node && sv_node_is_imported(node),
        [NEEDS_SELECTION_OR_ISOLATION] = node || isolated_count > 0,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), actions[i].name)),
            met[actions[i].need]);
}

void sv_edit_actions_install(GtkWindow *window, SvLoader *loader, SvViewport *viewport)
{
    static const char *const signals[] = {"selection-changed", "isolation-changed", "state-changed"};

    g_autoptr(SvEditActions) self = g_object_new(SV_TYPE_EDIT_ACTIONS, NULL);
    self->window = window;
    self->viewport = viewport;
    self->loader = g_object_ref(loader);
    self->session = sv_loader_get_session(loader);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_connect_object(self->session, signals[i], G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "edit", G_ACTION_GROUP(self));
}

static void sv_edit_actions_finalize(GObject *object)
{
    g_object_unref(SV_EDIT_ACTIONS(object)->loader);
    G_OBJECT_CLASS(sv_edit_actions_parent_class)->finalize(object);
}

static void sv_edit_actions_class_init(SvEditActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_edit_actions_finalize;
}

static void sv_edit_actions_init(SvEditActions *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(
            actions[i].name,
            actions[i].run_with_kind || actions[i].run_in_view ? G_VARIANT_TYPE_STRING : NULL);
        g_signal_connect_object(action, "activate", G_CALLBACK(activate), self, G_CONNECT_SWAPPED);
        g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
    }
}
