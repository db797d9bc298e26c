#include "app/export/picture-form.h"

#include "app/export/picture-preview.h"
#include "app/viewport/keyed-camera.h"
#include "base/error.h"
#include "base/resources.h"

/* Row numbers in the combo boxes. The last of each is where a table's rows begin. */
#define SIDE_BY_SIDE_WIDTH 780

enum {
    SIZE_WINDOW = 0,
    SIZE_CUSTOM = 1,
    SIZE_PRESETS = 2,
};

typedef enum {
    VIEW_WINDOW,
    VIEW_KEYED,
    VIEW_FITTED,
    VIEW_SHEET,
    VIEW_STANDARD,
    VIEW_SAVED,
} ViewKind;

/* A row of the list of views. */
typedef struct {
    ViewKind kind;
    size_t index; /* among the standard or the saved views */
} View;

static const char *const background_labels[] = {
    [SV_BACKGROUND_AUTO] = N_("Automatic"),
    [SV_BACKGROUND_COLOUR] = N_("Colour"),
    [SV_BACKGROUND_GRADIENT] = N_("Gradient"),
    [SV_BACKGROUND_NONE] = N_("None"),
};

enum {
    FILM_PRESET = 1
};

static const struct {
    const char *label;
    int width, height;
} presets[] = {
    {N_("Small, 640 × 480"), 640, 480},        [FILM_PRESET] = {N_("HD, 1280 × 720"), 1280, 720},
    {N_("Medium, 1280 × 960"), 1280, 960},     {N_("Full HD, 1920 × 1080"), 1920, 1080},
    {N_("4K, 3840 × 2160"), 3840, 2160},       {N_("Square, 2048 × 2048"), 2048, 2048},
    {N_("A4 at 300 dpi"), 3508, 2480},         {N_("Letter at 300 dpi"), 3300, 2550},
    {N_("Poster, 10000 × 8000"), 10000, 8000},
};

static const struct {
    const char *name, *label;
} standard_views[] = {
    {"front", N_("Front")}, {"back", N_("Back")},     {"left", N_("Left")},           {"right", N_("Right")},
    {"top", N_("Top")},     {"bottom", N_("Bottom")}, {"isometric", N_("Isometric")},
};

struct _SvPictureForm {
    AdwBin parent_instance;
    SvPicturePreview *preview;
    GtkBox *groups;
    AdwComboRow *view, *size, *style, *samples, *background;
    GtkSpinButton *width, *height;
    GtkColorChooser *top, *bottom;
    GtkWidget *colours;
    GtkSwitch *scale_lines, *occlusion, *shadow, *grid;

    SvViewport *viewport;
    GArray *views; /* View */
    bool for_film, has_camera_keys, turning;
    bool filling; /* the controls are being set, not used */
};

static void sv_picture_form_buildable_init(GtkBuildableIface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(SvPictureForm, sv_picture_form, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_BUILDABLE, sv_picture_form_buildable_init))

static SvColour get_colour(GtkColorChooser *chooser)
{
    GdkRGBA colour;
    gtk_color_chooser_get_rgba(chooser, &colour);
    return (SvColour){colour.red, colour.green, colour.blue, colour.alpha};
}

static void set_colour(GtkColorChooser *chooser, SvColour colour)
{
    gtk_color_chooser_set_rgba(
        chooser, &(GdkRGBA){(float)colour.red, (float)colour.green, (float)colour.blue, (float)colour.alpha});
}

static View chosen_view(const SvPictureForm *self)
{
    const guint row = adw_combo_row_get_selected(self->view);
    return row < self->views->len ? g_array_index(self->views, View, row) : (View){VIEW_WINDOW, 0};
}

static void apply_view(const SvPictureForm *self, SvSnapshot *snapshot)
{
    SvPictureSpec *spec = &snapshot->spec;
    const View view = chosen_view(self);
    spec->aim = sv_picture_spec_aim(spec);
    spec->document_camera = view.kind == VIEW_KEYED;
    snapshot->sheet = view.kind == VIEW_SHEET;
    if (view.kind == VIEW_FITTED)
        spec->aim.fit = SV_FIT_ALL;
    else if (view.kind == VIEW_STANDARD)
        sv_aim_standard(standard_views[view.index].name, &spec->aim);
    else if (view.kind == VIEW_SAVED && view.index < spec->document->view_count)
        spec->aim = (SvAim){.viewpoint = spec->document->views[view.index].viewpoint};
}

/* Where there are two cameras, says which the view is from. */
static const char *describe_camera(const SvPictureForm *self)
{
    if (!self->has_camera_keys)
        return "";
    if (chosen_view(self).kind == VIEW_WINDOW && !self->for_film)
        return sv_session_shows_keyed_camera(sv_viewport_get_session(self->viewport))
                   ? _("Through the keyframed camera")
                   : _("Through the free camera");
    if (chosen_view(self).kind != VIEW_KEYED)
        return _("Ignores the camera’s keyframes");
    return self->for_film ? _("Follows the camera’s keyframes") : _("Where it is at the present time");
}

SvPictureExport *sv_picture_form_new_export(SvPictureForm *self)
{
    SvPictureExport *picture = sv_picture_export_new(self->viewport);
    SvPictureSpec *spec = &picture->snapshot.spec;
    const int height = gtk_spin_button_get_value_as_int(self->height);
    const int side = (int)adw_combo_row_get_selected(self->samples) + 1;
    spec->scale = gtk_switch_get_active(self->scale_lines)
                      ? CLAMP(spec->scale * height / spec->height, 1, SV_MAX_SCALE)
                      : 1;
    spec->width = gtk_spin_button_get_value_as_int(self->width);
    spec->height = height;
    spec->samples = side * side;
    spec->grid = gtk_switch_get_active(self->grid);
    spec->turning = self->turning;
    apply_view(self, &picture->snapshot);

    SvLook *look = &picture->document->look;
    look->style = (SvStyle)adw_combo_row_get_selected(self->style);
    look->background = (SvBackground){(SvBackgroundKind)adw_combo_row_get_selected(self->background),
                                      get_colour(self->top), get_colour(self->bottom)};
    look->occlusion = gtk_switch_get_active(self->occlusion);
    look->ground_shadow = gtk_switch_get_active(self->shadow);
    return picture;
}

static void on_changed(SvPictureForm *self)
{
    if (self->filling || !self->viewport)
        return;
    const guint background = adw_combo_row_get_selected(self->background);
    gtk_widget_set_visible(self->colours,
                           background == SV_BACKGROUND_COLOUR || background == SV_BACKGROUND_GRADIENT);
    gtk_widget_set_visible(GTK_WIDGET(self->bottom), background == SV_BACKGROUND_GRADIENT);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->view), describe_camera(self));
    sv_picture_preview_show(self->preview, sv_picture_form_new_export(self));
}

void sv_picture_form_set_turning(SvPictureForm *self, bool turning)
{
    if (turning == self->turning)
        return;
    self->turning = turning;
    on_changed(self);
}

static void on_size_chosen(SvPictureForm *self)
{
    const guint row = adw_combo_row_get_selected(self->size);
    if (self->filling || !self->viewport || row == SIZE_CUSTOM)
        return;
    g_autoptr(SvPictureExport) window = sv_picture_export_new(self->viewport);
    const SvPictureSpec *spec = &window->snapshot.spec;
    self->filling = true;
    gtk_spin_button_set_value(self->width,
                              row == SIZE_WINDOW ? spec->width : presets[row - SIZE_PRESETS].width);
    gtk_spin_button_set_value(self->height,
                              row == SIZE_WINDOW ? spec->height : presets[row - SIZE_PRESETS].height);
    self->filling = false;
    on_changed(self);
}

static void on_size_typed(SvPictureForm *self)
{
    if (!self->filling)
        adw_combo_row_set_selected(self->size, SIZE_CUSTOM);
    on_changed(self);
}

static void add_view(SvPictureForm *self, GtkStringList *labels, const char *label, View view)
{
    gtk_string_list_append(labels, label);
    g_array_append_val(self->views, view);
}

/* The last choice stays, unless the camera has gained or lost its keys since. */
static void fill_views(SvPictureForm *self, const SvDocument *document)
{
    const bool has_keys = document->viewpoint_track != NULL;
    View chosen = chosen_view(self);
    if (self->views->len == 0 || chosen.kind == VIEW_SAVED || has_keys != self->has_camera_keys)
        chosen = (View){!self->for_film ? VIEW_WINDOW : has_keys ? VIEW_KEYED : VIEW_FITTED, 0};
    self->has_camera_keys = has_keys;

    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    g_array_set_size(self->views, 0);
    add_view(self, labels, _("As in the Window"), (View){VIEW_WINDOW, 0});
    if (has_keys)
        add_view(self, labels, _("Keyframed Camera"), (View){VIEW_KEYED, 0});
    add_view(self, labels, _("Fitted to the Picture"), (View){VIEW_FITTED, 0});
    if (!self->for_film)
        add_view(self, labels, _("Four-View Sheet"), (View){VIEW_SHEET, 0});
    for (size_t i = 0; i < G_N_ELEMENTS(standard_views); i++)
        add_view(self, labels, _(standard_views[i].label), (View){VIEW_STANDARD, i});
    for (size_t i = 0; i < document->view_count; i++)
        add_view(self, labels, document->views[i].name, (View){VIEW_SAVED, i});
    adw_combo_row_set_model(self->view, G_LIST_MODEL(labels));
    for (guint row = 0; row < self->views->len; row++) {
        const View view = g_array_index(self->views, View, row);
        if (view.kind == chosen.kind && view.index == chosen.index)
            adw_combo_row_set_selected(self->view, row);
    }
}

/* The dialog is no wider than the window that it belongs to. When that is narrow, the preview goes on top. */
static void fit_window(SvPictureForm *self, SvViewport *viewport)
{
    const int room = gtk_widget_get_width(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(viewport))));
    GtkWindow *dialog = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    int width, height;
    gtk_window_get_default_size(dialog, &width, &height);
    gtk_window_set_default_size(dialog, MIN(width, room), height);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(adw_bin_get_child(ADW_BIN(self))),
                                   room < SIDE_BY_SIDE_WIDTH ? GTK_ORIENTATION_VERTICAL
                                                             : GTK_ORIENTATION_HORIZONTAL);
}

void sv_picture_form_follow(SvPictureForm *self, SvViewport *viewport, bool for_film)
{
    const SvDocument *document = sv_session_get_document(sv_viewport_get_session(viewport));
    const SvLook *look = &document->look;
    self->filling = true;
    self->for_film = for_film;
    fit_window(self, viewport);
    fill_views(self, document);
    if (for_film && !self->viewport)
        adw_combo_row_set_selected(self->size, SIZE_PRESETS + FILM_PRESET);
    adw_combo_row_set_selected(self->style, look->style);
    gtk_switch_set_active(self->occlusion, look->occlusion);
    gtk_switch_set_active(self->shadow, look->ground_shadow);
    if (!self->viewport || look->background.kind != SV_BACKGROUND_AUTO) {
        adw_combo_row_set_selected(self->background, look->background.kind);
        set_colour(self->top, look->background.top);
        set_colour(self->bottom, look->background.bottom);
    }
    g_set_weak_pointer(&self->viewport, viewport);
    self->filling = false;

    if (adw_combo_row_get_selected(self->size) == SIZE_CUSTOM)
        on_changed(self);
    else
        on_size_chosen(self);
}

static void add_child(GtkBuildable *buildable, GtkBuilder *builder, GObject *child, const char *type)
{
    if (g_strcmp0(type, "group") == 0) {
        gtk_box_prepend(SV_PICTURE_FORM(buildable)->groups, GTK_WIDGET(child));
        return;
    }
    const GtkBuildableIface *parent = g_type_interface_peek(sv_picture_form_parent_class, GTK_TYPE_BUILDABLE);
    parent->add_child(buildable, builder, child, type);
}

static void sv_picture_form_buildable_init(GtkBuildableIface *interface)
{
    interface->add_child = add_child;
}

static void sv_picture_form_dispose(GObject *object)
{
    g_clear_weak_pointer(&SV_PICTURE_FORM(object)->viewport);
    G_OBJECT_CLASS(sv_picture_form_parent_class)->dispose(object);
}

static void sv_picture_form_finalize(GObject *object)
{
    g_array_unref(SV_PICTURE_FORM(object)->views);
    G_OBJECT_CLASS(sv_picture_form_parent_class)->finalize(object);
}

static void sv_picture_form_class_init(SvPictureFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_picture_form_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_picture_form_finalize;
    g_type_ensure(SV_TYPE_PICTURE_PREVIEW);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/export/picture-form.ui");
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, preview);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, groups);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, view);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, size);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, style);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, samples);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, background);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, width);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, height);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, top);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, bottom);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, colours);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, scale_lines);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, occlusion);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, shadow);
    gtk_widget_class_bind_template_child(widget_class, SvPictureForm, grid);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_size_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_size_typed);
}

static void sv_picture_form_init(SvPictureForm *self)
{
    self->views = g_array_new(FALSE, FALSE, sizeof(View));
    gtk_widget_init_template(GTK_WIDGET(self));

    g_autoptr(GtkStringList) sizes =
        gtk_string_list_new((const char *[]){_("As in the Window"), _("Custom"), NULL});
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++)
        gtk_string_list_append(sizes, _(presets[i].label));
    adw_combo_row_set_model(self->size, G_LIST_MODEL(sizes));

    g_autoptr(GtkStringList) backgrounds = gtk_string_list_new(NULL);
    for (size_t kind = 0; kind < G_N_ELEMENTS(background_labels); kind++)
        gtk_string_list_append(backgrounds, _(background_labels[kind]));
    adw_combo_row_set_model(self->background, G_LIST_MODEL(backgrounds));

    g_autoptr(GtkStringList) styles = gtk_string_list_new(NULL);
    for (int style = 0; style < SV_STYLE_COUNT; style++)
        gtk_string_list_append(styles, _(sv_style_info((SvStyle)style)->title));
    adw_combo_row_set_model(self->style, G_LIST_MODEL(styles));
}
