#include "app/viewport/panels/look-panel.h"

#include "app/viewport/controls.h"
#include "base/error.h"

enum {
    OCCLUSION,
    SHADOW,
    TINT,
    TRIMMED,
    EFFECT_COUNT,
};

static const struct {
    SvBackgroundKind kind;
    const char *label;
    int colour_count;
} backgrounds[] = {
    {SV_BACKGROUND_AUTO, N_("Theme"), 0},
    {SV_BACKGROUND_COLOUR, N_("Plain"), 1},
    {SV_BACKGROUND_GRADIENT, N_("Gradient"), 2},
};

struct _SvLookPanel {
    GtkGrid parent_instance;
    SvSession *session;
    bool showing; /* the controls are being set from the document */
    int row_count;

    GtkCheckButton *lines[SV_LINE_KIND_COUNT], *effects[EFFECT_COUNT];
    GtkSpinButton *widths[SV_LINE_KIND_COUNT], *ridge_angle, *valley_angle, *slices;
    GtkToggleButton *backgrounds[G_N_ELEMENTS(backgrounds)];
    GtkWidget *colours[2];
};

G_DEFINE_FINAL_TYPE(SvLookPanel, sv_look_panel, GTK_TYPE_GRID)

static bool *effect_of(SvLook *look, int effect)
{
    return (bool *[]){[OCCLUSION] = &look->occlusion,
                      [SHADOW] = &look->ground_shadow,
                      [TINT] = &look->tint_cuts,
                      [TRIMMED] = &look->show_trimmed}[effect];
}

static void show_background(SvLookPanel *self, const SvBackground *background)
{
    size_t choice = 0; /* the window shows no background as the theme's */
    for (size_t i = 0; i < G_N_ELEMENTS(backgrounds); i++)
        if (backgrounds[i].kind == background->kind)
            choice = i;
    gtk_toggle_button_set_active(self->backgrounds[choice], TRUE);
    for (int i = 0; i < 2; i++) {
        const SvColour colour = i ? background->bottom : background->top;
        gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(self->colours[i]),
                                   &(GdkRGBA){colour.red, colour.green, colour.blue, 1});
        gtk_widget_set_sensitive(self->colours[i], i < backgrounds[choice].colour_count);
    }
}

static void show_look(SvLookPanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    SvLook look = sv_session_get_document(self->session)->look;
    self->showing = true;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++) {
        const double width = look.lines.widths[kind];
        gtk_check_button_set_active(self->lines[kind], width > 0);
        gtk_widget_set_sensitive(GTK_WIDGET(self->widths[kind]), width > 0);
        if (width > 0)
            sv_control_show_number(self->widths[kind], width);
    }
    for (int effect = 0; effect < EFFECT_COUNT; effect++)
        gtk_check_button_set_active(self->effects[effect], *effect_of(&look, effect));
    sv_control_show_number(self->ridge_angle, look.lines.ridge_degrees);
    sv_control_show_number(self->valley_angle, look.lines.valley_degrees);
    sv_control_show_number(self->slices, look.slice_count);
    show_background(self, &look.background);
    self->showing = false;
}

/* Only the control that changed is read, so that the others do not round what a file says. */
static void read_control(SvLookPanel *self, gpointer control, SvLook *look)
{
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (control == self->lines[kind] || control == self->widths[kind])
            look->lines.widths[kind] = gtk_check_button_get_active(self->lines[kind])
                                           ? gtk_spin_button_get_value(self->widths[kind])
                                           : 0;
    for (int effect = 0; effect < EFFECT_COUNT; effect++)
        if (control == self->effects[effect])
            *effect_of(look, effect) = gtk_check_button_get_active(control);
    for (size_t i = 0; i < G_N_ELEMENTS(backgrounds); i++)
        if (control == self->backgrounds[i])
            look->background.kind = backgrounds[i].kind;

    if (control == self->ridge_angle) {
        look->lines.ridge_degrees = gtk_spin_button_get_value(control);
    } else if (control == self->valley_angle) {
        look->lines.valley_degrees = gtk_spin_button_get_value(control);
    } else if (control == self->slices) {
        look->slice_count = gtk_spin_button_get_value_as_int(control);
    } else if (GTK_IS_COLOR_CHOOSER(control)) {
        GdkRGBA rgba;
        gtk_color_chooser_get_rgba(control, &rgba);
        *(control == self->colours[0] ? &look->background.top : &look->background.bottom) =
            (SvColour){rgba.red, rgba.green, rgba.blue, 1};
    }
}

static void on_changed(GtkWidget *control, SvLookPanel *self)
{
    if (self->showing ||
        (GTK_IS_TOGGLE_BUTTON(control) && !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(control))))
        return;
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(self->session));
    read_control(self, control, &draft->look);
    sv_session_commit_step(self->session, draft, _("Change Display"),
                           GTK_IS_SPIN_BUTTON(control) ? control : NULL);
}

static gpointer watch(SvLookPanel *self, GtkWidget *control, const char *signal)
{
    g_signal_connect(control, signal, G_CALLBACK(on_changed), self);
    return control;
}

/* `second` may be NULL. */
static void add_row(SvLookPanel *self, gpointer first, gpointer second)
{
    gtk_grid_attach(GTK_GRID(self), first, 0, self->row_count, second ? 1 : 2, 1);
    if (second)
        gtk_grid_attach(GTK_GRID(self), second, 1, self->row_count, 1, 1);
    self->row_count++;
}

static GtkSpinButton *add_number(SvLookPanel *self, const char *label, const char *tooltip, double least,
                                 double most)
{
    GtkSpinButton *spin = watch(self, sv_control_spin_button(least, most, 1, 0, tooltip), "value-changed");
    add_row(self, g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0F, "hexpand", TRUE, NULL), spin);
    return spin;
}

static void add_lines(SvLookPanel *self)
{
    static const char *const labels[] = {
        [SV_LINE_SILHOUETTE] = N_("Silhouettes"), [SV_LINE_RIDGE] = N_("Ridges"),
        [SV_LINE_VALLEY] = N_("Valleys"),         [SV_LINE_INTERSECTION] = N_("Intersections"),
        [SV_LINE_CAP] = N_("Section outlines"),
    };
    add_row(self, sv_control_heading(_("Line Widths")), NULL);
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++) {
        GtkWidget *width = sv_control_spin_button(0.25, SV_MAX_LINE_WIDTH, 0.25, 2, _("Width in pixels"));
        sv_control_show_number(GTK_SPIN_BUTTON(width), sv_look_default().lines.widths[kind]);
        self->widths[kind] = watch(self, width, "value-changed");
        self->lines[kind] = watch(self, gtk_check_button_new_with_label(_(labels[kind])), "toggled");
        add_row(self, self->lines[kind], width);
    }
    self->ridge_angle =
        add_number(self, _("Ridge angle"), _("The least angle, in degrees, that draws a ridge"), 1, 179);
    self->valley_angle =
        add_number(self, _("Valley angle"), _("The least angle, in degrees, that draws a valley"), 1, 179);
}

static void add_effects(SvLookPanel *self)
{
    static const char *const labels[] = {
        [OCCLUSION] = N_("Ambient occlusion"),
        [SHADOW] = N_("Ground shadow"),
        [TINT] = N_("Tint cuts by their cutter"),
        [TRIMMED] = N_("Show trimmed-off surface"),
    };
    add_row(self, sv_control_heading(_("Effects")), NULL);
    for (int effect = 0; effect < EFFECT_COUNT; effect++) {
        self->effects[effect] = watch(self, gtk_check_button_new_with_label(_(labels[effect])), "toggled");
        add_row(self, self->effects[effect], NULL);
    }
    self->slices =
        add_number(self, _("Slices"), _("How many slices the Slices style shows"), 1, SV_MAX_SLICES);
}

static void add_background(SvLookPanel *self)
{
    GtkWidget *kinds = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(kinds, "linked");
    for (size_t i = 0; i < G_N_ELEMENTS(backgrounds); i++) {
        self->backgrounds[i] =
            watch(self, gtk_toggle_button_new_with_label(_(backgrounds[i].label)), "toggled");
        gtk_toggle_button_set_group(self->backgrounds[i], i > 0 ? self->backgrounds[0] : NULL);
        gtk_box_append(GTK_BOX(kinds), GTK_WIDGET(self->backgrounds[i]));
    }
    self->colours[0] =
        watch(self, sv_control_named(gtk_color_button_new(), _("Background colour")), "color-set");
    self->colours[1] =
        watch(self, sv_control_named(gtk_color_button_new(), _("Colour at the bottom")), "color-set");
    add_row(self, sv_control_heading(_("Background")), NULL);
    add_row(self, sv_control_row(6, kinds, self->colours[0], self->colours[1], NULL), NULL);
}

GtkWidget *sv_look_panel_new(SvSession *session)
{
    SvLookPanel *self = g_object_new(SV_TYPE_LOOK_PANEL, "row-spacing", 3, "column-spacing", 12, NULL);
    self->session = g_object_ref(session);
    add_effects(self);
    add_lines(self);
    add_background(self);
    g_signal_connect_after(self, "map", G_CALLBACK(show_look), NULL);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(show_look), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_look_panel_finalize(GObject *object)
{
    g_clear_object(&SV_LOOK_PANEL(object)->session);
    G_OBJECT_CLASS(sv_look_panel_parent_class)->finalize(object);
}

static void sv_look_panel_class_init(SvLookPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_look_panel_finalize;
}

static void sv_look_panel_init(SvLookPanel *self G_GNUC_UNUSED)
{
}
