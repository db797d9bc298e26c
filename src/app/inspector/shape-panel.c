#include "app/inspector/shape-panel.h"

#include "app/inspector/field-row.h"
#include "base/error.h"
#include "base/resources.h"

#define LONGEST 1e6
#define KIND(name) (1u << SV_NODE_##name)
#define ROUND_KINDS (KIND(SPHERE) | KIND(CYLINDER) | KIND(PRISM))
#define TALL_KINDS (KIND(CYLINDER) | KIND(PRISM) | KIND(CONE))

#define SIZE(label)                                                                                          \
    {                                                                                                        \
        label, SV_QUANTITY_LENGTH, 0, LONGEST, 1, true                                                       \
    }
#define SIZE_OR_ZERO(label)                                                                                  \
    {                                                                                                        \
        label, SV_QUANTITY_LENGTH, 0, LONGEST, 1, false                                                      \
    }
#define DIRECTION(label)                                                                                     \
    {                                                                                                        \
        label, SV_QUANTITY_NUMBER, -LONGEST, LONGEST, 0.1, false                                             \
    }
#define COUNT(label, least, most)                                                                            \
    {                                                                                                        \
        label, SV_QUANTITY_COUNT, least, most, 1, false                                                      \
    }

typedef enum {
    STORED_AS_VECTOR,
    STORED_AS_DIRECTION, /* a vector that is never zero */
    STORED_AS_DOUBLE,
    STORED_AS_RADIUS, /* and shown as a diameter, which is how holes and shafts are specified */
    STORED_AS_INT,
} Storage;

typedef struct {
    unsigned kinds;
    SvFieldSpec spec;
    Storage storage;
    size_t offset; /* in SvShape */
} Dimension;

static const Dimension dimensions[] = {
    {KIND(BOX), SIZE(N_("Size")), STORED_AS_VECTOR, offsetof(SvShape, size)},
    {ROUND_KINDS, SIZE(N_("Diameter")), STORED_AS_RADIUS, offsetof(SvShape, radius)},
    {KIND(CONE), SIZE_OR_ZERO(N_("Bottom diameter")), STORED_AS_RADIUS, offsetof(SvShape, radius)},
    {KIND(CONE), SIZE_OR_ZERO(N_("Top diameter")), STORED_AS_RADIUS, offsetof(SvShape, second_radius)},
    {KIND(TORUS), SIZE(N_("Ring diameter")), STORED_AS_RADIUS, offsetof(SvShape, radius)},
    {KIND(TORUS), SIZE(N_("Tube diameter")), STORED_AS_RADIUS, offsetof(SvShape, second_radius)},
    {TALL_KINDS, SIZE(N_("Height")), STORED_AS_DOUBLE, offsetof(SvShape, height)},
    {TALL_KINDS, COUNT(N_("Sides"), 3, 10000), STORED_AS_INT, offsetof(SvShape, sides)},
    {KIND(SPHERE) | KIND(TORUS), COUNT(N_("Sides"), 3, 720), STORED_AS_INT, offsetof(SvShape, sides)},
    {KIND(TORUS), COUNT(N_("Tube sides"), 3, 360), STORED_AS_INT, offsetof(SvShape, second_sides)},
    {KIND(LINEAR_ARRAY) | KIND(CIRCULAR_ARRAY), COUNT(N_("Copies"), 1, 100000), STORED_AS_INT,
     offsetof(SvShape, count)},
    {KIND(LINEAR_ARRAY),
     {N_("Step"), SV_QUANTITY_LENGTH, -LONGEST, LONGEST, 1, false},
     STORED_AS_VECTOR,
     offsetof(SvShape, step)},
    {KIND(CIRCULAR_ARRAY),
     {N_("Whole angle"), SV_QUANTITY_ANGLE, -LONGEST, LONGEST, 5, false},
     STORED_AS_DOUBLE,
     offsetof(SvShape, degrees)},
    {KIND(CIRCULAR_ARRAY), DIRECTION(N_("Axis")), STORED_AS_DIRECTION, offsetof(SvShape, axis)},
    {KIND(MIRROR), DIRECTION(N_("Normal of the plane")), STORED_AS_DIRECTION, offsetof(SvShape, axis)},
};

struct _SvShapePanel {
    SvPanel parent_instance;
    GtkBox *row_box;
    GtkWidget *centred, *original, *half_space_note;
    SvFieldRow *rows[G_N_ELEMENTS(dimensions)]; /* each made when it is first needed */
};

G_DEFINE_FINAL_TYPE(SvShapePanel, sv_shape_panel, SV_TYPE_PANEL)

static bool is_vector(const Dimension *dimension)
{
    return dimension->storage == STORED_AS_VECTOR || dimension->storage == STORED_AS_DIRECTION;
}

static SvVec3 read_dimension(const SvShape *shape, const Dimension *dimension)
{
    const void *member = (const char *)shape + dimension->offset;
    if (is_vector(dimension))
        return *(const SvVec3 *)member;
    if (dimension->storage == STORED_AS_INT)
        return sv_vec3(*(const int *)member, 0, 0);
    return sv_vec3(*(const double *)member * (dimension->storage == STORED_AS_RADIUS ? 2 : 1), 0, 0);
}

static void write_dimension(SvShape *shape, const Dimension *dimension, SvVec3 value)
{
    void *member = (char *)shape + dimension->offset;
    if (is_vector(dimension))
        *(SvVec3 *)member = value;
    else if (dimension->storage == STORED_AS_INT)
        *(int *)member = (int)value.x;
    else
        *(double *)member = value.x / (dimension->storage == STORED_AS_RADIUS ? 2 : 1);
}

static const Dimension *dimension_of(SvShapePanel *self, gconstpointer row)
{
    size_t index = 0;
    while (self->rows[index] != row)
        index++;
    return &dimensions[index];
}

static void change_dimension(SvPanel *panel, GtkWidget *row, SvDocument *draft G_GNUC_UNUSED, SvNode *node)
{
    write_dimension(&node->shape, dimension_of(SV_SHAPE_PANEL(panel), row),
                    sv_field_row_get_value(SV_FIELD_ROW(row)));
    sv_node_tessellate(node);
}

/* A direction passes through zero as its numbers are typed in turn; it is applied once it has a length. */
static void on_row_edited(SvShapePanel *self, SvEditPhase phase, SvFieldRow *row)
{
    const Dimension *dimension = dimension_of(self, row);
    if (dimension->storage == STORED_AS_DIRECTION && sv_vec3_length(sv_field_row_get_value(row)) == 0)
        phase = SV_EDIT_CANCEL;
    sv_panel_edit(self, &(SvPanelEdit){_(dimension->spec.label), SV_SCOPE_NODE, phase, GTK_WIDGET(row),
                                       change_dimension});
}

static void change_option(SvPanel *panel G_GNUC_UNUSED, GtkWidget *check, SvDocument *draft G_GNUC_UNUSED,
                          SvNode *node)
{
    const bool active = gtk_check_button_get_active(GTK_CHECK_BUTTON(check));
    if (node->kind == SV_NODE_MIRROR)
        node->shape.count = active ? 2 : 1;
    else
        node->shape.centred = active;
    sv_node_tessellate(node);
}

static void on_toggled(SvShapePanel *self, GtkCheckButton *check)
{
    sv_panel_edit(self, &(SvPanelEdit){gtk_check_button_get_label(check), SV_SCOPE_NODE, SV_EDIT_COMMIT,
                                       GTK_WIDGET(check), change_option});
}

static void present_rows(SvShapePanel *self, const SvNode *node)
{
    GtkWidget *previous = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(dimensions); i++) {
        const bool applies = dimensions[i].kinds & (1u << node->kind);
        if (applies && !self->rows[i]) {
            self->rows[i] = sv_field_row_new(&dimensions[i].spec, is_vector(&dimensions[i]) ? 3 : 1);
            g_signal_connect_swapped(self->rows[i], "edited", G_CALLBACK(on_row_edited), self);
            gtk_box_insert_child_after(self->row_box, GTK_WIDGET(self->rows[i]), previous);
        }
        if (!self->rows[i])
            continue;
        previous = GTK_WIDGET(self->rows[i]);
        gtk_widget_set_visible(previous, applies);
        if (applies)
            sv_field_row_set_value(self->rows[i], read_dimension(&node->shape, &dimensions[i]));
    }
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvShapePanel *self = SV_SHAPE_PANEL(panel);
    if (!node || node->kind < SV_NODE_LINEAR_ARRAY || node->kind > SV_NODE_HALF_SPACE)
        return false;

    present_rows(self, node);
    gtk_widget_set_visible(self->half_space_note, node->kind == SV_NODE_HALF_SPACE);
    gtk_widget_set_visible(self->centred, (KIND(BOX) | TALL_KINDS) & (1u << node->kind));
    gtk_widget_set_visible(self->original, node->kind == SV_NODE_MIRROR);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->centred), node->shape.centred);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->original), node->shape.count == 2);
    return true;
}

static void sv_shape_panel_class_init(SvShapePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/shape-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, row_box);
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, centred);
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, original);
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, half_space_note);
    gtk_widget_class_bind_template_callback(widget_class, on_toggled);
}

static void sv_shape_panel_init(SvShapePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
