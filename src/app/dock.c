#include "app/dock.h"

#include "app/tree/tree-panel.h"

#include <adwaita.h>

/* In pixels. */
enum {
    TREE_WIDTH = 244,
    ROOMY_CENTRE = 460, /* a panel gives way before the centre is narrower */
    LEAST_PANEL_HEIGHT = 180,
};

typedef enum {
    WIDE,
    MEDIUM,
    NARROW,
} Arrangement;

/* outer { the tree when wide, inner { centre, panels { the tree otherwise, inspector } } } */
struct _SvDock {
    GtkWidget parent_instance;
    GtkPaned *outer, *inner, *panels;
    GtkWidget *slots[SV_DOCK_PANEL_COUNT];
    bool shown_unfolded[SV_DOCK_PANEL_COUNT];
    Arrangement arrangement;
    guint rearranging;
};

G_DEFINE_FINAL_TYPE(SvDock, sv_dock, GTK_TYPE_WIDGET)

static int least_size(gpointer widget, GtkOrientation orientation, int for_size)
{
    int least;
    gtk_widget_measure(widget, orientation, for_size, &least, NULL, NULL, NULL);
    return least;
}

static int panel_width(SvDock *self, SvDockPanel panel)
{
    return least_size(adw_bin_get_child(ADW_BIN(self->slots[panel])), GTK_ORIENTATION_HORIZONTAL, -1);
}

static int centre_width(SvDock *self)
{
    return least_size(gtk_paned_get_start_child(self->inner), GTK_ORIENTATION_HORIZONTAL, -1);
}

static Arrangement arrangement_for(SvDock *self, int width)
{
    const int tree = MAX(TREE_WIDTH, panel_width(self, SV_DOCK_TREE));
    const int inspector = panel_width(self, SV_DOCK_INSPECTOR);
    const int spare = width - MAX(ROOMY_CENTRE, centre_width(self));
    return spare > tree + inspector + 1 ? WIDE : spare > MAX(tree, inspector) ? MEDIUM : NARROW;
}

static void hide_panels_if_empty(SvDock *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->panels), gtk_widget_get_visible(self->slots[SV_DOCK_INSPECTOR]) ||
                                                         (self->arrangement != WIDE &&
                                                          gtk_widget_get_visible(self->slots[SV_DOCK_TREE])));
}

static void move_tree(SvDock *self, GtkPaned *from, GtkPaned *to)
{
    g_autoptr(GtkWidget) tree = g_object_ref(self->slots[SV_DOCK_TREE]);
    gtk_paned_set_start_child(from, NULL);
    gtk_paned_set_start_child(to, tree);
}

static void set_folded(SvDock *self, bool folded)
{
    for (int i = 0; i < SV_DOCK_PANEL_COUNT; i++) {
        if (folded)
            self->shown_unfolded[i] = gtk_widget_get_visible(self->slots[i]);
        gtk_widget_set_visible(self->slots[i], !folded && self->shown_unfolded[i]);
    }
}

static void arrange(SvDock *self, Arrangement arrangement)
{
    const Arrangement old = self->arrangement;
    const bool narrow = arrangement == NARROW;
    if (arrangement == old)
        return;
    self->arrangement = arrangement;

    /* A panel that moves or folds away would take the keyboard with it. */
    GtkWidget *centre = gtk_paned_get_start_child(self->inner);
    if (gtk_widget_get_focus_child(GTK_WIDGET(self)) &&
        !(gtk_widget_get_state_flags(centre) & GTK_STATE_FLAG_FOCUS_WITHIN))
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    if (old == WIDE)
        move_tree(self, self->outer, self->panels);
    else if (arrangement == WIDE)
        move_tree(self, self->panels, self->outer);
    if (narrow || old == NARROW)
        set_folded(self, narrow);
    g_object_set(self->inner, "orientation", narrow ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL,
                 "resize-end-child", narrow, "position-set", FALSE, NULL);
    g_object_set(self->panels, "orientation", narrow ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL,
                 "position-set", FALSE, NULL);
    sv_tree_panel_set_short(SV_TREE_PANEL(adw_bin_get_child(ADW_BIN(self->slots[SV_DOCK_TREE]))),
                            arrangement != WIDE);
    hide_panels_if_empty(self);
}

static gboolean rearrange(gpointer data)
{
    SvDock *self = data;
    self->rearranging = 0;
    arrange(self, arrangement_for(self, gtk_widget_get_width(GTK_WIDGET(self))));
    return G_SOURCE_REMOVE;
}

/* It can be as narrow as the narrow arrangement, whichever it has now. */
static void sv_dock_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                            int *natural, int *least_baseline G_GNUC_UNUSED,
                            int *natural_baseline G_GNUC_UNUSED)
{
    SvDock *self = SV_DOCK(widget);
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *least = MAX(centre_width(self),
                     panel_width(self, SV_DOCK_TREE) + 1 + panel_width(self, SV_DOCK_INSPECTOR));
    else
        *least = least_size(
            self->outer, orientation,
            for_size < 0 ? -1 : MAX(for_size, least_size(self->outer, GTK_ORIENTATION_HORIZONTAL, -1)));
    *natural = *least;
}

/* A GtkPaned that shows one child still takes the presses where its handle last was. */
static void listen_only_with_handle(GtkPaned *paned)
{
    GtkWidget *start = gtk_paned_get_start_child(paned), *end = gtk_paned_get_end_child(paned);
    const bool has_handle = start && end && gtk_widget_get_visible(start) && gtk_widget_get_visible(end);
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(paned));
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_GESTURE_DRAG(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       has_handle ? GTK_PHASE_CAPTURE : GTK_PHASE_NONE);
    }
}

/* Widgets cannot be moved during an allocation, so the old arrangement is cut off for one frame. */
static void sv_dock_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SvDock *self = SV_DOCK(widget);
    if (arrangement_for(self, width) != self->arrangement && !self->rearranging)
        self->rearranging = g_idle_add_full(G_PRIORITY_HIGH, rearrange, self, NULL);
    width = MAX(width, least_size(self->outer, GTK_ORIENTATION_HORIZONTAL, -1));
    gtk_widget_allocate(GTK_WIDGET(self->outer), width, height, baseline, NULL);
    GtkPaned *const paneds[] = {self->outer, self->inner, self->panels,
                                GTK_PANED(gtk_paned_get_start_child(self->inner))};
    for (size_t i = 0; i < G_N_ELEMENTS(paneds); i++)
        listen_only_with_handle(paneds[i]);
}

static GtkSizeRequestMode sv_dock_get_request_mode(GtkWidget *widget G_GNUC_UNUSED)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static GtkPaned *paned_new(gpointer start, gpointer end)
{
    return g_object_new(GTK_TYPE_PANED, "start-child", start, "end-child", end, "shrink-start-child", FALSE,
                        "shrink-end-child", FALSE, NULL);
}

static GtkWidget *add_slot(SvDock *self, SvDockPanel panel, GtkWidget *child)
{
    self->slots[panel] =
        g_object_new(ADW_TYPE_BIN, "child", child, "height-request", LEAST_PANEL_HEIGHT, NULL);
    g_signal_connect_object(self->slots[panel], "notify::visible", G_CALLBACK(hide_panels_if_empty), self,
                            G_CONNECT_SWAPPED);
    return self->slots[panel];
}

SvDock *sv_dock_new(GtkPaned *centre, GtkWidget *tree, GtkWidget *inspector, int width)
{
    SvDock *self = g_object_new(SV_TYPE_DOCK, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    self->panels = paned_new(NULL, add_slot(self, SV_DOCK_INSPECTOR, inspector));
    self->inner = paned_new(centre, self->panels);
    self->outer = paned_new(add_slot(self, SV_DOCK_TREE, tree), self->inner);
    g_object_set(self->inner, "resize-end-child", FALSE, NULL);
    g_object_set(self->outer, "resize-start-child", FALSE, "position", TREE_WIDTH, NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->outer), GTK_WIDGET(self));
    arrange(self, arrangement_for(self, width));
    return self;
}

GtkWidget *sv_dock_get_slot(SvDock *self, SvDockPanel panel)
{
    return self->slots[panel];
}

static void sv_dock_dispose(GObject *object)
{
    SvDock *self = SV_DOCK(object);
    g_clear_handle_id(&self->rearranging, g_source_remove);
    if (self->outer)
        gtk_widget_unparent(GTK_WIDGET(g_steal_pointer(&self->outer)));
    G_OBJECT_CLASS(sv_dock_parent_class)->dispose(object);
}

static void sv_dock_class_init(SvDockClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_dock_dispose;
    GTK_WIDGET_CLASS(class)->measure = sv_dock_measure;
    GTK_WIDGET_CLASS(class)->size_allocate = sv_dock_size_allocate;
    GTK_WIDGET_CLASS(class)->get_request_mode = sv_dock_get_request_mode;
}

static void sv_dock_init(SvDock *self G_GNUC_UNUSED)
{
}
