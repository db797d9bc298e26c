/* A slab in section. On the left a dent has been pushed right through it, and the step drags that to the
 * left. On the right two limbs overlap each other and the slab. The shapes part the picture into cells, each
 * of which has one winding number before the step and one after, and the rule says which cells to fill. */
#include "app/deform/rules/rule-diagram.h"

#include "shaders/common.h"
#include "shaders/crossing.h"

enum {
    WIDTH = 84,
    HEIGHT = 48,
};

typedef enum {
    SLAB,
    OLD_DENT,
    NEW_DENT,
    LEFT_LIMB,
    RIGHT_LIMB,
    SHAPE_COUNT,
} Shape;

/* Each is open at the bottom, where it stands on the slab's underside. */
typedef struct {
    double left, right, top, rounding;
} Arch;

#define FLOOR 45.0

static const Arch arches[SHAPE_COUNT] = {
    [SLAB] = {2, 82, 27, 0},      [OLD_DENT] = {19, 39, 9, 7},    [NEW_DENT] = {9, 29, 9, 7},
    [LEFT_LIMB] = {47, 67, 9, 7}, [RIGHT_LIMB] = {57, 77, 15, 7},
};

/* The limbs end inside the slab. */
#define LIMB_FLOOR 37.0

static const GdkRGBA solid_colour = {0.21F, 0.52F, 0.89F, 1}, surface_colour = {0.96F, 0.38F, 0.64F, 1};

struct _SvRuleDiagram {
    GtkDrawingArea parent_instance;
    SvStepRule rule;
};

G_DEFINE_FINAL_TYPE(SvRuleDiagram, sv_rule_diagram, GTK_TYPE_DRAWING_AREA)

static void trace_arch(cairo_t *cr, Arch arch, double floor)
{
    cairo_move_to(cr, arch.left, floor);
    cairo_arc(cr, arch.left + arch.rounding, arch.top + arch.rounding, arch.rounding, G_PI, 1.5 * G_PI);
    cairo_arc(cr, arch.right - arch.rounding, arch.top + arch.rounding, arch.rounding, 1.5 * G_PI, 2 * G_PI);
    cairo_line_to(cr, arch.right, floor);
}

/* Under the homogeneous rule the dent's right wall is locked, so the dent widens. */
static void trace_shape(cairo_t *cr, Shape shape, SvStepRule rule)
{
    Arch arch = arches[shape];
    if (shape == NEW_DENT && rule == SV_STEP_HOMOGENEOUS)
        arch.right = arches[OLD_DENT].right;
    const bool is_limb = shape == LEFT_LIMB || shape == RIGHT_LIMB;
    trace_arch(cr, arch, is_limb ? LIMB_FLOOR : FLOOR);
    if (is_limb)
        cairo_close_path(cr);
}

static bool is_solid(SvStepRule rule, const bool within[SHAPE_COUNT])
{
    const int still = within[SLAB] + within[LEFT_LIMB] + within[RIGHT_LIMB];
    const int before = still - within[OLD_DENT], after = still - within[NEW_DENT];
    if (sv_step_rule_is_static(rule))
        return SV_RULE_HOLDS(sv_step_static_rule(rule), after);
    if (before == after)
        return before > 0 && rule != SV_STEP_INTERSECT;
    return rule == SV_STEP_INTERSECT ? before > 0
                                     : rule == SV_STEP_ADD || (rule != SV_STEP_SUBTRACT && after > before);
}

/* The cells' coverage is added up, so that no hairline shows between them. */
static void fill_cells(cairo_t *cr, SvStepRule rule)
{
    cairo_push_group(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_ADD);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    gdk_cairo_set_source_rgba(cr, &solid_colour);
    for (unsigned cell = 0; cell < 1U << SHAPE_COUNT; cell++) {
        bool within[SHAPE_COUNT];
        cairo_save(cr);
        for (int shape = 0; shape < SHAPE_COUNT; shape++) {
            within[shape] = cell >> shape & 1;
            if (!within[shape])
                cairo_rectangle(cr, 0, 0, WIDTH, HEIGHT);
            trace_shape(cr, (Shape)shape, rule);
            cairo_clip(cr);
        }
        if (is_solid(rule, within))
            cairo_paint(cr);
        cairo_restore(cr);
    }
    cairo_pop_group_to_source(cr);
    cairo_paint(cr);
}

static void draw_arrow(cairo_t *cr, GtkWidget *widget)
{
    GdkRGBA colour;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &colour);
    gdk_cairo_set_source_rgba(cr, &colour);
    cairo_move_to(cr, 30, 4);
    cairo_line_to(cr, 18, 4);
    cairo_rel_move_to(cr, 3, -3);
    cairo_rel_line_to(cr, -3, 3);
    cairo_rel_line_to(cr, 3, 3);
    cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width G_GNUC_UNUSED, int height G_GNUC_UNUSED,
                 gpointer data G_GNUC_UNUSED)
{
    const SvStepRule rule = SV_RULE_DIAGRAM(area)->rule;
    fill_cells(cr, rule);
    cairo_set_line_width(cr, 1.2);
    gdk_cairo_set_source_rgba(cr, &surface_colour);
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        if (shape != OLD_DENT)
            trace_shape(cr, (Shape)shape, rule);
    cairo_stroke(cr);
    draw_arrow(cr, GTK_WIDGET(area));
    cairo_set_line_width(cr, 0.6);
    cairo_set_dash(cr, (double[]){2, 2}, 2, 0);
    trace_shape(cr, OLD_DENT, rule);
    cairo_stroke(cr);
}

void sv_rule_diagram_set_rule(SvRuleDiagram *self, SvStepRule rule)
{
    self->rule = rule;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void sv_rule_diagram_class_init(SvRuleDiagramClass *class G_GNUC_UNUSED)
{
}

static void sv_rule_diagram_init(SvRuleDiagram *self)
{
    g_object_set(self, "content-width", WIDTH, "content-height", HEIGHT, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
}
