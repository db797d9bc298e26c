#include "app/viewport/panels/section-row.h"

#include "app/viewport/canvas-control.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "interaction/sectioning.h"
#include "model/keying.h"

#define FARTHEST_OFFSET 1e9

struct _SvSectionRow {
    GtkBox parent_instance;
    SvCanvas *canvas;
    int index;
    bool showing; /* the controls are being set from the document */
    GtkWidget *enabled, *axes[3], *slider, *offset, *around, *upward;
};

G_DEFINE_FINAL_TYPE(SvSectionRow, sv_section_row, GTK_TYPE_BOX)

static SvSection current_section(SvSectionRow *self)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    const SvSections sections =
        sv_document_sections(sv_session_get_document(session), sv_session_get_time(session));
    return sv_section_normalise(&sections.planes[self->index]);
}

static SvBounds solid_bounds(SvSectionRow *self)
{
    const bool known = sv_canvas_get_rendering(self->canvas) &&
                       !sv_bounds_is_empty(sv_canvas_get_scene(self->canvas)->bounds);
    return known ? sv_canvas_get_scene(self->canvas)->bounds
                 : (SvBounds){sv_vec3(-1, -1, -1), sv_vec3(1, 1, 1)};
}

/* The position is shown as a coordinate, so it does not change sign when the other side is kept. */
static double sense_of(SvVec3 normal)
{
    const SvVec3 size = sv_vec3_abs(normal);
    return copysign(1, size.x >= size.y && size.x >= size.z ? normal.x
                       : size.y >= size.z                   ? normal.y
                                                            : normal.z);
}

void sv_section_row_update(SvSectionRow *self)
{
    const bool present =
        self->index < sv_session_get_document(sv_canvas_get_session(self->canvas))->sections.count;
    gtk_widget_set_visible(GTK_WIDGET(self), present);
    if (!present)
        return;
    const SvSection section = current_section(self);
    const SvVec3 normal = section.normal;
    const double position = sense_of(normal) * section.offset + 0.0;
    const double middle = sense_of(normal) * sv_vec3_dot(normal, sv_bounds_centre(solid_bounds(self)));
    const double reach = MAX(1e-9, sv_vec3_dot(sv_vec3_abs(normal), sv_bounds_size(solid_bounds(self))) / 2);

    self->showing = true;
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->enabled), !section.disabled);
    for (int axis = 0; axis < 3; axis++)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->axes[axis]), fabs(normal.at[axis]) == 1);
    gtk_range_set_range(GTK_RANGE(self->slider), middle - reach, middle + reach);
    gtk_range_set_increments(GTK_RANGE(self->slider), reach / 50, reach / 5);
    gtk_range_set_round_digits(GTK_RANGE(self->slider), (int)CLAMP(2.5 - log10(reach), 0, 12));
    gtk_range_set_value(GTK_RANGE(self->slider), position);
    sv_control_show_number(GTK_SPIN_BUTTON(self->offset), position);
    if (fabs(normal.z) < 1)
        sv_control_show_number(GTK_SPIN_BUTTON(self->around), atan2(normal.y, normal.x) * 180 / G_PI);
    sv_control_show_number(GTK_SPIN_BUTTON(self->upward),
                           atan2(normal.z, hypot(normal.x, normal.y)) * 180 / G_PI);
    self->showing = false;
}

static void commit(SvSectionRow *self, SvSection section, GtkWidget *control)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    if (self->showing || self->index >= sv_session_get_document(session)->sections.count)
        return;
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(session));
    sv_document_set_section(draft, self->index, sv_session_get_time(session), &section);
    sv_session_commit_step(session, draft, _("Change Section"), control);
}

static void turn_to(SvSectionRow *self, SvVec3 normal, GtkWidget *control)
{
    const SvSection section = current_section(self);
    commit(self, sv_section_turn(&section, solid_bounds(self), normal), control);
}

static void on_enabled(SvSectionRow *self)
{
    SvSection section = current_section(self);
    section.disabled = !gtk_check_button_get_active(GTK_CHECK_BUTTON(self->enabled));
    commit(self, section, NULL);
}

static void on_axis(SvSectionRow *self, GtkWidget *button)
{
    SvVec3 normal = {0};
    for (int axis = 0; axis < 3; axis++)
        if (button == self->axes[axis])
            normal.at[axis] = sv_canvas_get_camera(self->canvas)->forward.at[axis] > 0 ? -1 : 1;
    turn_to(self, normal, NULL);
}

static void on_face_view(SvSectionRow *self)
{
    if (sv_canvas_get_rendering(self->canvas))
        turn_to(self, sv_vec3_sub(sv_vec3(0, 0, 0), sv_canvas_get_camera(self->canvas)->forward), NULL);
}

static void on_angle(SvSectionRow *self, GtkWidget *spin)
{
    const SvAffine turn =
        sv_affine_rotation(sv_vec3(0, -gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->upward)),
                                   gtk_spin_button_get_value(GTK_SPIN_BUTTON(self->around))));
    turn_to(self, sv_affine_column(&turn, 0), spin);
}

static void on_flip(SvSectionRow *self)
{
    const SvSection section = current_section(self);
    turn_to(self, sv_vec3_sub(sv_vec3(0, 0, 0), section.normal), NULL);
}

static void on_offset(SvSectionRow *self, GtkWidget *control)
{
    SvSection section = current_section(self);
    section.offset = control == self->slider ? gtk_range_get_value(GTK_RANGE(control))
                                             : gtk_spin_button_get_value(GTK_SPIN_BUTTON(control));
    section.offset = sense_of(section.normal) * section.offset + 0.0;
    commit(self, section, control);
}

static void on_remove(SvSectionRow *self)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(session));
    sv_document_remove_section(draft, self->index);
    sv_session_commit(session, draft, _("Remove Section"));
}

static GtkWidget *watch(SvSectionRow *self, GtkWidget *control, const char *signal, GCallback callback)
{
    g_signal_connect_swapped(control, signal, callback, self);
    return control;
}

static GtkWidget *create_buttons(SvSectionRow *self)
{
    static const char *const names[] = {"X", "Y", "Z"};
    GtkWidget *axes = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(axes, "linked");
    for (int axis = 0; axis < 3; axis++) {
        g_autofree char *tooltip = g_strdup_printf(_("Cut across the %s axis"), names[axis]);
        self->axes[axis] = sv_control_named(gtk_toggle_button_new_with_label(names[axis]), tooltip);
        gtk_box_append(GTK_BOX(axes), watch(self, self->axes[axis], "clicked", G_CALLBACK(on_axis)));
    }
    g_autofree char *title = g_strdup_printf(_("Plane %d"), self->index + 1);
    self->enabled = watch(self, gtk_check_button_new_with_label(title), "toggled", G_CALLBACK(on_enabled));
    gtk_widget_set_hexpand(self->enabled, TRUE);
    return sv_control_row(
        2, self->enabled, axes,
        watch(self, sv_control_icon_button("view-reveal-symbolic", _("Face the View")), "clicked",
              G_CALLBACK(on_face_view)),
        watch(self, sv_control_icon_button("object-flip-horizontal-symbolic", _("Keep the Other Side")),
              "clicked", G_CALLBACK(on_flip)),
        watch(self, sv_control_icon_button("edit-delete-symbolic", _("Remove Plane")), "clicked",
              G_CALLBACK(on_remove)),
        NULL);
}

GtkWidget *sv_section_row_new(SvCanvas *canvas, int index)
{
    SvSectionRow *self =
        g_object_new(SV_TYPE_SECTION_ROW, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    self->canvas = g_object_ref(canvas);
    self->index = index;
    self->slider =
        watch(self, sv_control_named(gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, NULL), _("Position")),
              "value-changed", G_CALLBACK(on_offset));
    self->offset = watch(self,
                         sv_control_spin_button(-FARTHEST_OFFSET, FARTHEST_OFFSET, 1, 3,
                                                _("Distance from the origin, in millimetres")),
                         "value-changed", G_CALLBACK(on_offset));
    /* It is shown from -180 to 180, and its buttons have to step past both. */
    self->around = watch(self, sv_control_spin_button(-360, 360, 5, 0, _("Degrees about Z, from X")),
                         "value-changed", G_CALLBACK(on_angle));
    self->upward = watch(self, sv_control_spin_button(-90, 90, 5, 0, _("Degrees above the horizontal")),
                         "value-changed", G_CALLBACK(on_angle));
    g_object_set(self->offset, "width-chars", 7, "max-width-chars", 7, NULL);
    gtk_widget_set_hexpand(self->slider, TRUE);

    GtkWidget *tilt = g_object_new(GTK_TYPE_LABEL, "label", _("Tilt"), "hexpand", TRUE, "xalign", 1.0F, NULL);
    gtk_box_append(GTK_BOX(self), create_buttons(self));
    gtk_box_append(GTK_BOX(self), sv_control_row(6, self->slider, self->offset, NULL));
    gtk_box_append(GTK_BOX(self),
                   sv_control_row(6, gtk_label_new(_("Turn")), self->around, tilt, self->upward, NULL));
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SEPARATOR, "margin-top", 6, NULL));
    return GTK_WIDGET(self);
}

static void sv_section_row_finalize(GObject *object)
{
    g_clear_object(&SV_SECTION_ROW(object)->canvas);
    G_OBJECT_CLASS(sv_section_row_parent_class)->finalize(object);
}

static void sv_section_row_class_init(SvSectionRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_section_row_finalize;
}

static void sv_section_row_init(SvSectionRow *self G_GNUC_UNUSED)
{
}
