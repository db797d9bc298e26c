#include "app/viewport/viewport.h"

#include "app/deform/fuse/fuse-bar.h"
#include "app/viewport/actions.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/compass.h"
#include "app/viewport/controls.h"
#include "app/viewport/frame-rate.h"
#include "app/viewport/furniture.h"
#include "app/viewport/gestures.h"
#include "app/viewport/painting/strip-builder.h"
#include "app/viewport/panels/legend.h"
#include "app/viewport/panels/look-panel.h"
#include "app/viewport/panels/result-notice.h"
#include "app/viewport/panels/section-panel.h"
#include "app/viewport/panels/views-panel.h"
#include "app/viewport/tool-bar.h"
#include "app/viewport/wrap-layout.h"
#include "base/error.h"
#include "base/resources.h"

#include <adwaita.h>

#define POPOVER_GAP 8 /* in pixels */

/* Figures that changed with every frame could not be read. */
#define FRAME_TIME_PAUSE (G_USEC_PER_SEC / 4)

struct _SvViewport {
    GtkWidget parent_instance;
    SvCanvas *canvas;
    SvNavigator *navigator;
    SvGestures *gestures;
    SvViewportActions *actions;
    GArray *tools; /* of SvToolInfo */
    SvFurniture furniture;
    GMenuModel *edit_menu;   /* the workspace's */
    GtkWidget *edit_popover; /* made when it is first needed */
    guint closing_menu;
    bool menu_aims;
    SvVec2 menu_at;
    gint64 frame_time_shown;

    GtkOverlay *overlay;
    GtkWidget *view_bar;
    GtkStack *option_bars; /* a page for each tool, under its name */
    GtkMenuButton *views_button, *section_button, *look_button, *engine_button;
    GtkLabel *frame_time;
    GMenu *menu, *tool_menu, *style_menu, *method_menu;
    GtkShortcutController *shortcuts;
};

G_DEFINE_FINAL_TYPE(SvViewport, sv_viewport, GTK_TYPE_WIDGET)

static void choose_tool(GSimpleAction *action, GVariant *name, gpointer data)
{
    SvViewport *self = data;
    for (guint i = 0; i < self->tools->len; i++) {
        const SvToolInfo *info = &g_array_index(self->tools, SvToolInfo, i);
        if (!g_str_equal(info->name, g_variant_get_string(name, NULL)))
            continue;
        g_simple_action_set_state(action, name);
        sv_tool_bar_reveal(SV_TOOL_BAR(self->furniture.tools), info->group);
        gtk_stack_set_visible_child_name(self->option_bars, info->name);
        sv_gestures_set_tool(self->gestures, info->tool);
    }
}

/* The bar lies in a page of its own, so that the tool can still hide it. */
static void add_options(SvViewport *self, const SvToolInfo *info)
{
    GtkWidget *page = adw_bin_new();
    gtk_stack_add_named(self->option_bars, page, info->name);
    if (!SV_TOOL_GET_CLASS(info->tool)->create_options)
        return;
    GtkWidget *bar = SV_TOOL_GET_CLASS(info->tool)->create_options(info->tool, self->canvas);
    gtk_widget_set_layout_manager(bar, sv_wrap_layout_new());
    gtk_widget_add_css_class(bar, "viewport-bar");
    gtk_widget_add_css_class(bar, "options");
    adw_bin_set_child(ADW_BIN(page), bar);
}

static void list_tools(SvViewport *self, SvToolGroup group)
{
    g_autoptr(GMenuModel) section = sv_tool_menu_new(self->tools, group);
    if (group == SV_TOOLS_SCULPTING)
        g_menu_append_submenu(self->tool_menu, _("Sculpting Tools"), section);
    else
        g_menu_append_section(self->tool_menu, NULL, section);
}

static void add_tools(SvViewport *self)
{
    static const GActionEntry entry = {
        .name = "tool", .parameter_type = "s", .state = "''", .change_state = choose_tool};
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), &entry, 1, self);
    for (guint i = 0; i < self->tools->len; i++) {
        const SvToolInfo *info = &g_array_index(self->tools, SvToolInfo, i);
        add_options(self, info);
        gtk_shortcut_controller_add_shortcut(
            self->shortcuts,
            gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(info->keys),
                                            gtk_named_action_new("viewport.tool"), "s", info->name));
    }
    list_tools(self, SV_TOOLS_GENERAL);
    list_tools(self, SV_TOOLS_MODELLING);
    list_tools(self, SV_TOOLS_SCULPTING);
    g_action_group_change_action_state(G_ACTION_GROUP(self->actions), "tool", g_variant_new_string("move"));
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    return sv_gestures_escape(SV_VIEWPORT(widget)->gestures);
}

static void add_shortcuts(SvViewport *self)
{
    static const struct {
        const char *keys, *action;
    } shortcuts[] = {
        {"f", "viewport.fit"},
        {"<Shift>f", "viewport.fit-selection"},
        {"plus|equal|KP_Add", "viewport.zoom-in"},
        {"minus|KP_Subtract", "viewport.zoom-out"},
        {"1|KP_1", "viewport.look::front"},
        {"3|KP_3", "viewport.look::right"},
        {"7|KP_7", "viewport.look::top"},
        {"<Control>1|<Control>KP_1", "viewport.look::back"},
        {"<Control>3|<Control>KP_3", "viewport.look::left"},
        {"<Control>7|<Control>KP_7", "viewport.look::bottom"},
        {"0|KP_0", "viewport.look::isometric"},
        {"5|KP_5", "viewport.orthographic"},
        {"<Alt>Left", "viewport.turn((15, 0))"},
        {"<Alt>Right", "viewport.turn((-15, 0))"},
        {"<Alt>Up", "viewport.turn((0, -15))"},
        {"<Alt>Down", "viewport.turn((0, 15))"},
        {"g", "viewport.grid"},
        {"c", "viewport.section"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        g_autofree char *name = NULL;
        g_autoptr(GVariant) target = NULL;
        g_action_parse_detailed_name(shortcuts[i].action, &name, &target, NULL);
        GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(shortcuts[i].keys),
                                                 gtk_named_action_new(name));
        gtk_shortcut_set_arguments(shortcut, target);
        gtk_shortcut_controller_add_shortcut(self->shortcuts, shortcut);
    }
    gtk_shortcut_controller_add_shortcut(self->shortcuts,
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_callback_action_new(on_escape, NULL, NULL)));
}

static void list_styles(SvViewport *self)
{
    for (SvStyleGroup group = 0; group < SV_STYLE_GROUP_COUNT; group++) {
        g_autoptr(GMenu) section = g_menu_new();
        for (SvStyle style = 0; style < SV_STYLE_COUNT; style++) {
            const SvStyleInfo *info = sv_style_info(style);
            g_autofree char *action = g_strconcat("viewport.style::", info->name, NULL);
            if (info->group == group)
                g_menu_append(section, _(info->title), action);
        }
        g_menu_append_section(self->style_menu, NULL, G_MENU_MODEL(section));
    }
}

static void list_methods(SvViewport *self)
{
    for (const char *const *method = sv_engine_methods(SV_ENGINE_GL); *method; method++) {
        g_autofree char *action = g_strconcat("viewport.method::", *method, NULL);
        g_menu_append(self->method_menu, *method, action);
    }
}

static void show_frame_time(SvViewport *self)
{
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    if (!rendering->final && g_get_monotonic_time() - self->frame_time_shown < FRAME_TIME_PAUSE)
        return;
    self->frame_time_shown = g_get_monotonic_time();
    g_autofree char *time = g_strdup_printf(_("%.0f ms"), MAX(1, rendering->milliseconds));
    gtk_label_set_text(self->frame_time, time);

    g_autoptr(GString) details = g_string_new(NULL);
    g_string_printf(details, _("Frame time on the %s engine (%s), at %.0f%% of the screen's resolution"),
                    sv_engine_kind_name(rendering->engine), rendering->method, 100 * rendering->resolution);
    if (rendering->lost_fragments > 0) {
        const unsigned long lost = rendering->lost_fragments;
        g_string_append_c(details, '\n');
        g_string_append_printf(details,
                               ngettext("This method lost %lu fragment, so the picture may be wrong",
                                        "This method lost %lu fragments, so the picture may be wrong", lost),
                               lost);
        gtk_widget_add_css_class(GTK_WIDGET(self->frame_time), "error");
    } else {
        gtk_widget_remove_css_class(GTK_WIDGET(self->frame_time), "error");
    }
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->engine_button), details->str);
}

/* Without a compositor, the strip that holds a popover's arrow is black. */
static void remove_arrows(GtkWidget *bar)
{
    for (GtkWidget *child = gtk_widget_get_first_child(bar); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (!GTK_IS_MENU_BUTTON(child))
            continue;
        GtkPopover *popover = gtk_menu_button_get_popover(GTK_MENU_BUTTON(child));
        gtk_popover_set_has_arrow(popover, FALSE);
        gtk_popover_set_offset(popover, 0, -POPOVER_GAP);
    }
}

static gboolean place_piece(SvViewport *self, GtkWidget *piece, GdkRectangle *room)
{
    GtkWidget *whole = GTK_WIDGET(self->overlay);
    *room =
        sv_furniture_room(&self->furniture, piece, gtk_widget_get_width(whole), gtk_widget_get_height(whole));
    return TRUE;
}

static GtkWidget *add_piece(SvViewport *self, gpointer piece)
{
    gtk_overlay_add_overlay(self->overlay, piece);
    return piece;
}

static void furnish(SvViewport *self)
{
    SvFurniture *furniture = &self->furniture;
    furniture->options = GTK_WIDGET(self->option_bars);
    furniture->view_bar = self->view_bar;
    furniture->tools = add_piece(self, sv_tool_bar_new(self->tools));
    furniture->compass = add_piece(self, sv_compass_new(self->canvas, self->navigator));
    furniture->legend = add_piece(self, sv_legend_new(self->canvas));
    GtkWidget *notices = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "halign",
                                      GTK_ALIGN_CENTER, "valign", GTK_ALIGN_END, NULL);
    gtk_box_append(GTK_BOX(notices), sv_result_notice_new(self->canvas));
    gtk_box_append(GTK_BOX(notices), sv_fuse_bar_new(sv_canvas_get_session(self->canvas)));
    furniture->notice = add_piece(self, notices);
    g_signal_connect_swapped(self->overlay, "get-child-position", G_CALLBACK(place_piece), self);
}

static gboolean forget_menu(gpointer data)
{
    SvViewport *self = data;
    self->closing_menu = 0;
    self->menu_aims = gtk_widget_get_visible(self->edit_popover);
    return G_SOURCE_REMOVE;
}

/* A menu closes just before it runs the chosen action, which may still want to know where it was opened. */
static void on_menu_closed(SvViewport *self)
{
    if (!self->closing_menu)
        self->closing_menu = g_idle_add(forget_menu, self);
}

static void show_edit_menu(SvViewport *self, double x, double y)
{
    if (!self->edit_popover) {
        self->edit_popover = g_object_new(GTK_TYPE_POPOVER_MENU, "menu-model", self->edit_menu, "has-arrow",
                                          FALSE, "position", GTK_POS_RIGHT, "valign", GTK_ALIGN_START, NULL);
        gtk_widget_set_parent(self->edit_popover, GTK_WIDGET(self));
        g_signal_connect_swapped(self->edit_popover, "closed", G_CALLBACK(on_menu_closed), self);
    }
    self->menu_aims = true;
    self->menu_at = (SvVec2){x, y};
    gtk_popover_set_pointing_to(GTK_POPOVER(self->edit_popover), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->edit_popover));
}

GtkWidget *sv_viewport_new(SvSession *session, GMenuModel *edit_menu)
{
    SvViewport *self = g_object_new(SV_TYPE_VIEWPORT, NULL);
    self->edit_menu = edit_menu;
    self->canvas = g_object_ref_sink(sv_canvas_new(session));
    self->navigator = sv_navigator_new(self->canvas);
    self->gestures = sv_gestures_new(self->canvas, self->navigator);
    self->actions = sv_viewport_actions_new(self->canvas, self->navigator);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->canvas), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Model"),
                                   -1);
    gtk_overlay_set_child(self->overlay, GTK_WIDGET(self->canvas));
    furnish(self);
    gtk_menu_button_set_popover(self->views_button, sv_control_popover(sv_views_panel_new(session)));
    GtkWidget *sections = sv_control_popover(sv_section_panel_new(self->canvas));
    gtk_widget_set_halign(sections, GTK_ALIGN_START); /* beside the cut, rather than over it */
    gtk_menu_button_set_popover(self->section_button, sections);
    gtk_menu_button_set_popover(self->look_button, sv_control_popover(sv_look_panel_new(session)));
    remove_arrows(self->view_bar);
    add_tools(self);
    add_shortcuts(self);
    list_styles(self);
    list_methods(self);
    g_signal_connect_object(self->canvas, "shown", G_CALLBACK(show_frame_time), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->gestures, "menu-wanted", G_CALLBACK(show_edit_menu), self,
                            G_CONNECT_SWAPPED);
    sv_strip_builder_attach(self->canvas);
    sv_frame_rate_measure_if_asked(self->canvas);
    return GTK_WIDGET(self);
}

SvSession *sv_viewport_get_session(SvViewport *self)
{
    return sv_canvas_get_session(self->canvas);
}

SvCanvas *sv_viewport_get_canvas(SvViewport *self)
{
    return self->canvas;
}

bool sv_viewport_get_aim(SvViewport *self, SvVec2 *at)
{
    *at = self->menu_at;
    return self->menu_aims || sv_gestures_get_pointer(self->gestures, at);
}

GMenuModel *sv_viewport_get_menu(SvViewport *self)
{
    return G_MENU_MODEL(self->menu);
}

SvEngineParams sv_viewport_get_engine_params(SvViewport *self)
{
    return sv_canvas_get_settings(self->canvas).engine;
}

static gboolean sv_viewport_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(SV_VIEWPORT(widget)->canvas));
}

static void sv_viewport_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(sv_viewport_parent_class)->root(widget);
    gtk_widget_insert_action_group(GTK_WIDGET(gtk_widget_get_root(widget)), "viewport",
                                   G_ACTION_GROUP(SV_VIEWPORT(widget)->actions));
}

static void sv_viewport_unroot(GtkWidget *widget)
{
    gtk_widget_insert_action_group(GTK_WIDGET(gtk_widget_get_root(widget)), "viewport", NULL);
    GTK_WIDGET_CLASS(sv_viewport_parent_class)->unroot(widget);
}

static void sv_viewport_dispose(GObject *object)
{
    SvViewport *self = SV_VIEWPORT(object);
    g_clear_pointer(&self->edit_popover, gtk_widget_unparent);
    g_clear_handle_id(&self->closing_menu, g_source_remove);
    g_clear_object(&self->gestures);
    g_clear_object(&self->actions);
    g_clear_object(&self->navigator);
    gtk_widget_dispose_template(GTK_WIDGET(self), SV_TYPE_VIEWPORT);
    g_clear_pointer(&self->tools, g_array_unref);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(sv_viewport_parent_class)->dispose(object);
}

static void sv_viewport_class_init(SvViewportClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_viewport_dispose;
    widget->grab_focus = sv_viewport_grab_focus;
    widget->root = sv_viewport_root;
    widget->unroot = sv_viewport_unroot;
    gtk_widget_class_set_layout_manager_type(widget, GTK_TYPE_BIN_LAYOUT);
    gtk_widget_class_set_template_from_resource(widget, SV_RESOURCE_ROOT "/viewport.ui");
    gtk_widget_class_bind_template_child(widget, SvViewport, overlay);
    gtk_widget_class_bind_template_child(widget, SvViewport, view_bar);
    gtk_widget_class_bind_template_child(widget, SvViewport, option_bars);
    gtk_widget_class_bind_template_child(widget, SvViewport, views_button);
    gtk_widget_class_bind_template_child(widget, SvViewport, section_button);
    gtk_widget_class_bind_template_child(widget, SvViewport, look_button);
    gtk_widget_class_bind_template_child(widget, SvViewport, engine_button);
    gtk_widget_class_bind_template_child(widget, SvViewport, frame_time);
    gtk_widget_class_bind_template_child(widget, SvViewport, menu);
    gtk_widget_class_bind_template_child(widget, SvViewport, tool_menu);
    gtk_widget_class_bind_template_child(widget, SvViewport, style_menu);
    gtk_widget_class_bind_template_child(widget, SvViewport, method_menu);
}

static void sv_viewport_init(SvViewport *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->tools = sv_tool_table_new();
    self->shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    gtk_shortcut_controller_set_scope(self->shortcuts, GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(self->shortcuts));
}
