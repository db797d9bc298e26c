#include "formats/openscad/scad-writer.h"

#include "formats/openscad/scad-shapes.h"
#include "formats/openscad/scad-text.h"
#include "formats/openscad/scad-variables.h"
#include "geometry/planar/offset.h"
#include "model/faces/attachment.h"
#include "model/placement.h"
#include "model/sketching/swept.h"
#include "model/steps/fuse/fused.h"
#include "model/text.h"

enum {
    DEEPEST_INDENT = 40,
    MOST_COPIES = 64, /* of a node, for the cases above it */
};

/* What a node takes over from those above it. */
typedef struct {
    SvAffine to_world;
    const SvNode *coloured; /* whose colour is not written yet */
    int depth;
    guint copies;     /* how often it is written, for the cases above it */
    bool is_frozen;   /* it is the present one of too many cases */
    bool shows_slabs; /* a flat shape here is among solids, where OpenSCAD would drop it */
} Context;

static void indent(GString *text, int depth)
{
    g_string_append_printf(text, "%*s", 4 * MIN(depth, DEEPEST_INDENT), "");
}

/* Appends `pattern`, with each @ replaced by the next number. */
static void fill_in(GString *text, const char *pattern, const double *numbers)
{
    for (; *pattern; pattern++) {
        if (*pattern == '@')
            sv_spell_number(text, *numbers++);
        else
            g_string_append_c(text, *pattern);
    }
}

/* Appends the field's expression, or else its numbers. */
static void write_numbers(const SvNode *node, SvNodeField field, SvVec3 numbers, GString *text)
{
    g_autofree char *expression = sv_scad_field_expression(node, &sv_node_fields[field], numbers);
    if (expression)
        g_string_append(text, expression);
    else
        fill_in(text, field == SV_PROPERTY_OPACITY ? "@" : "[@, @, @]", numbers.at);
}

static bool is_driven(const SvNode *node, const char *name)
{
    g_autofree char *expression =
        sv_scad_field_expression(node, sv_node_find_field(node, name), sv_vec3(0, 0, 0));
    return expression != NULL;
}

/* The modules have the names of the fields. */
static void write_movement(const SvNode *node, SvNodeField field, SvVec3 numbers, double usual, GString *text)
{
    const char *name = sv_node_fields[field].name;
    if (sv_vec3_equal(numbers, sv_vec3(usual, usual, usual)) && !is_driven(node, name))
        return;
    g_string_append_printf(text, "%s(", name);
    write_numbers(node, field, numbers, text);
    g_string_append(text, ") ");
}

static void write_transform(const SvNode *node, double time, GString *text)
{
    const SvPlacement placement = sv_node_placement(node, time);
    if (node->attachment) {
        /* OpenSCAD is exact, so the noise in a frame would leave a skin between flush faces. */
        const SvAffine frame = sv_tidy_affine(&node->attachment->frame);
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &frame);
        g_string_append(text, ") ");
    }
    write_movement(node, SV_PROPERTY_POSITION, placement.translation, 0, text);
    write_movement(node, SV_PROPERTY_ROTATION, placement.rotation, 0, text);
    write_movement(node, SV_PROPERTY_SCALE, placement.scale, 1, text);
    if (!sv_affine_is_identity(&node->matrix)) {
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &node->matrix);
        g_string_append(text, ") ");
    }
}

/* Further than any of the model is from a node, with room for other values of its parameters. */
static double reach_from(const SvScadParams *params, const SvAffine *to_world)
{
    SvAffine to_leaf;
    double reach = 100;
    if (!params->is_trial && sv_affine_invert(to_world, &to_leaf))
        reach = fmax(reach, ceil(4 * sv_bounds_diagonal(sv_bounds_add(
                                         sv_affine_bounds(&to_leaf, params->bounds), sv_vec3(0, 0, 0)))));
    return sv_parameter_count(params->parameters) > 0 ? 10 * reach : reach;
}

/* Versions of OpenSCAD start a revolution on opposite sides, which an odd number of sides would show. */
static bool is_plain_torus(const SvShape *shape)
{
    return shape->second_radius < shape->radius && shape->sides % 2 == 0;
}

static void print_outlines(const SvRegion *region, GString *text)
{
    const SvOutlines loops = region ? sv_region_outlines(region) : (SvOutlines){0};
    g_string_append(text, "points = [");
    for (guint i = 0; region && i < region->points->len; i++) {
        g_string_append_printf(text, "%s%s", i > 0 ? "," : "", i % 4 ? " " : "\n    ");
        fill_in(text, "[@, @]", (double[]){loops.points[i].x, loops.points[i].y});
    }
    g_string_append(text, "\n], paths = [");
    for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
        g_string_append_printf(text, "%s[for (i = [%zu : %zu]) i]", loop > 0 ? ", " : "", first,
                               first + loops.sizes[loop] - 1);
    g_string_append_c(text, ']');
}

static void print_field(const SvField *field, const SvShape *shape, GString *text)
{
    static const char *const lists[] = {[1] = "@", [2] = "[@, @]", [3] = "[@, @, @]"};
    const SvVec3 numbers = sv_field_get(field, shape);
    switch (field->type) {
    case SV_FIELD_FLAG:
        g_string_append(text, numbers.x != 0 ? "true" : "false");
        break;
    case SV_FIELD_CHOICE:
        sv_spell_string(text, field->choices[(int)numbers.x].word);
        break;
    case SV_FIELD_TEXT:
        sv_spell_string(text, sv_field_get_text(field, shape));
        break;
    case SV_FIELD_OUTLINES:
        print_outlines(shape->outlines, text);
        break;
    default:
        fill_in(text, lists[sv_field_number_count(field)], numbers.at);
        break;
    }
}

static void write_pattern(const SvNode *node, const char *pattern, const SvScadParams *params, GString *text)
{
    g_autofree char *driven = sv_scad_drive_pattern(node, pattern, params->parameters);
    sv_shape_fill_in(sv_node_kind(node)->fields, &node->shape, driven, print_field, text);
}

/* OpenSCAD has no sketches, so this is a polygon of the outline as it is now. One with a fault is empty. */
static void write_sketch(const SvNode *node, const char *pattern, const SvScadParams *params, GString *text)
{
    g_auto(SvSweptShape) swept = {0};
    const bool sound = sv_swept_shape_init(&swept, node, NULL, NULL, NULL);
    if (!sv_affine_is_identity(&swept.placing)) {
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &swept.placing);
        g_string_append(text, ") ");
    }
    write_pattern(node, pattern, params, text);
    g_string_append(text, " polygon(");
    print_outlines(sound ? swept.region : NULL, text);
    g_string_append(text, ");");
}

/* Every version of OpenSCAD starts a full turn on -X when it is given no angle, and any other on +X. */
static void append_revolution(const SvNode *node, GString *pattern)
{
    const bool full = fabs(node->shape.degrees) >= 360, has_start = node->kind == SV_NODE_REVOLUTION;
    const double turn = node->shape.revolution.start - (full ? 180 : 0);
    if (is_driven(node, "degrees") || (has_start && is_driven(node, "start"))) {
        g_string_append_printf(pattern,
                               "rotate([0, 0, %s - (abs({degrees}) < 360 ? 0 : 180)]) "
                               "rotate_extrude(angle = abs({degrees}) < 360 ? {degrees} : undef, ",
                               has_start ? "{start}" : "0");
    } else {
        if (turn != 0)
            fill_in(pattern, "rotate([0, 0, @]) ", &turn);
        g_string_append(pattern, full ? "rotate_extrude(" : "rotate_extrude(angle = {degrees}, ");
    }
    g_string_append(pattern, "convexity = 10, $fn = {sides}, $fa = {facet-angle}, $fs = {facet-length})");
}

/* The kind's pattern, but for what that cannot say. NULL when the node can be written only as a mesh. */
static char *new_pattern(const SvNode *node, double time, double reach)
{
    const SvShape *shape = &node->shape;
    g_autofree char *usual = sv_scad_shape_pattern(node, time, reach);
    g_autoptr(GString) pattern = g_string_new(NULL);
    if (node->kind == SV_NODE_HALF_SPACE)
        fill_in(pattern, "translate([0, 0, @]) cube(@, center = true);", (double[]){-reach, 2 * reach});
    else if (!usual || (sv_node_is_leaf(node) ? node->steps != NULL : sv_group_is_fused_at(node, time)) ||
             (node->kind == SV_NODE_TORUS && !is_plain_torus(shape)))
        return NULL;
    else if (node->kind == SV_NODE_MIRROR && shape->count > 1)
        g_string_append(pattern, "for (i = [0, 1]) mirror(i * {normal})");
    else if (node->kind == SV_NODE_OFFSET && shape->offset.join != SV_JOIN_ROUND)
        g_string_append(pattern, shape->offset.join == SV_JOIN_CHAMFER
                                     ? "offset(delta = {distance}, chamfer = true)"
                                     : "offset(delta = {distance})");
    else if (node->kind == SV_NODE_REVOLUTION || node->kind == SV_NODE_REVOLVED_SKETCH)
        append_revolution(node, pattern);
    else if (node->kind != SV_NODE_LINEAR_ARRAY && node->kind != SV_NODE_CIRCULAR_ARRAY)
        return g_steal_pointer(&usual);
    else if (is_driven(node, "count"))
        g_string_append_printf(pattern, "for (i = [0 : {count} - 1]) %s", usual);
    else
        g_string_append_printf(pattern, "for (i = [0 : %d]) %s", shape->count - 1, usual);
    return g_strdup(pattern->str);
}

static bool has_colour_below(const SvNode *node)
{
    for (size_t i = 0; i < node->child_count; i++)
        if (node->children[i]->has_colour || has_colour_below(node->children[i]))
            return true;
    return false;
}

/* In OpenSCAD the outermost colour wins, so a colour moves down past every node that holds another. */
static void write_colour(const SvNode *node, Context *context, GString *text)
{
    const SvNode *coloured = node->has_colour ? node : context->coloured;
    context->coloured = coloured && has_colour_below(node) ? coloured : NULL;
    if (!coloured || context->coloured)
        return;
    const SvColour colour = coloured->colour;
    if (!is_driven(coloured, "colour") && !is_driven(coloured, "opacity")) {
        fill_in(text, "color([@, @, @, @]) ",
                (double[]){colour.red, colour.green, colour.blue, colour.alpha});
        return;
    }
    write_numbers(coloured, SV_PROPERTY_COLOUR, sv_vec3(colour.red, colour.green, colour.blue),
                  g_string_append(text, "color("));
    write_numbers(coloured, SV_PROPERTY_OPACITY, sv_vec3(colour.alpha, 0, 0), g_string_append(text, ", "));
    g_string_append(text, ") ");
}

static bool write_node(const SvNode *node, const SvScadParams *params, Context context, GString *text);

static bool write_cases(const GArray *cases, const SvScadParams *params, Context context, GString *text)
{
    guint count = 0;
    for (guint i = 0; i < cases->len; i++)
        count += g_array_index(cases, SvScadCase, i).node != NULL;
    const bool are_too_many = context.copies * count > MOST_COPIES;
    Context inside = context;
    inside.copies *= are_too_many ? 1 : count;
    inside.depth += !are_too_many;
    inside.is_frozen |= are_too_many;
    bool written = true, has_begun = false;
    for (guint i = 0; i < cases->len && written; i++) {
        const SvScadCase *each = &g_array_index(cases, SvScadCase, i);
        if (each->node && are_too_many && each->is_present)
            return write_node(each->node, params, inside, text);
        if (!each->node || are_too_many)
            continue;
        indent(text, context.depth);
        g_string_append_printf(text, "%sif (%s) {\n", has_begun ? "} else " : "", each->condition);
        written = write_node(each->node, params, inside, text);
        has_begun = true;
    }
    if (has_begun) {
        indent(text, context.depth);
        g_string_append(text, "}\n");
    }
    return written;
}

/* All that the node says itself. It leaves `context` as its children take it over. */
static bool write_statement(const SvNode *node, const char *pattern, const SvScadParams *params,
                            Context *context, GString *text)
{
    SvScadStatement statement = {sv_node_ref(node), text->len, 0, context->is_frozen};
    g_string_append(text, node->role == SV_ROLE_GHOST ? "%" : node->role == SV_ROLE_HIGHLIGHT ? "#" : "");
    write_colour(node, context, text);
    write_transform(node, params->time, text);
    const bool is_live =
        sv_node_kind(node)->family == SV_FAMILY_BOOLEAN || sv_node_kind(node)->family == SV_FAMILY_PATTERN;
    if (context->shows_slabs && !is_live && sv_node_dimension(node) == SV_DIMENSION_FLAT)
        g_string_append(text, "linear_extrude(height = 1, center = true) ");
    context->shows_slabs &= is_live;
    context->is_frozen = false;
    context->depth++;
    bool written = true;
    if (!pattern)
        written = params->write_mesh(node, text, params->owner);
    else if (sv_kind_is_sketch(node->kind))
        write_sketch(node, pattern, params, text);
    else
        write_pattern(node, pattern, params, text);
    statement.end = text->len;
    g_array_append_val(params->statements, statement);
    return written;
}

static bool write_node(const SvNode *node, const SvScadParams *params, Context context, GString *text)
{
    const SvAffine transform = sv_node_transform(node, params->time);
    const SvAffine to_world = sv_affine_multiply(&context.to_world, &transform);
    g_autofree char *pattern =
        node->hidden ? NULL : new_pattern(node, params->time, reach_from(params, &to_world));
    g_autoptr(GArray) cases = sv_scad_list_cases(node, pattern);
    if (cases || node->hidden)
        return !cases || write_cases(cases, params, context, text);

    if (node->name) {
        indent(text, context.depth);
        sv_scad_write_comment(node->name, text);
    }
    indent(text, context.depth);
    context.to_world = to_world;
    if (!write_statement(node, pattern, params, &context, text))
        return false;
    if (!sv_node_is_leaf(node) && pattern) {
        g_string_append(text, " {\n");
        for (size_t i = 0; i < node->child_count; i++)
            if (!write_node(node->children[i], params, context, text))
                return false;
        indent(text, context.depth - 1);
        g_string_append_c(text, '}');
    }
    g_string_append_c(text, '\n');
    return true;
}

static bool has_solids(const SvNode *node)
{
    const SvDimension gives = sv_node_kind(node)->gives;
    bool found = gives == SV_DIMENSION_SOLID;
    for (size_t i = 0; i < node->child_count && gives == SV_DIMENSION_NONE && !found; i++)
        found = sv_node_is_operand(node->children[i]) && has_solids(node->children[i]);
    return found;
}

static void write_fonts(const SvNode *node, GString *text)
{
    for (size_t i = 0; i < node->child_count; i++)
        write_fonts(node->children[i], text);
    if (!sv_node_has_text(node) || !node->shape.text.font_files)
        return;
    g_auto(GStrv) files = g_strsplit(node->shape.text.font_files, "\n", -1);
    for (char **file = files; *file; file++) {
        g_autofree char *line = g_strdup_printf("use <%s>\n", *file);
        if (!strpbrk(*file, ">\r") && !strstr(text->str, line))
            g_string_append(text, line);
    }
}

static void clear_statement(SvScadStatement *statement)
{
    sv_node_unref(statement->node);
}

GArray *sv_scad_statements_new(void)
{
    GArray *statements = g_array_new(false, false, sizeof(SvScadStatement));
    g_array_set_clear_func(statements, (GDestroyNotify)clear_statement);
    return statements;
}

bool sv_scad_write_tree(const SvNode *root, const SvScadParams *params, GString *text)
{
    write_fonts(root, text);
    sv_scad_write_variables(params->parameters, text);
    const bool written = write_node(
        root, params,
        (Context){.to_world = sv_affine_identity(), .copies = 1, .shows_slabs = has_solids(root)}, text);
    sv_scad_write_shape_modules(root, text);
    return written;
}

void sv_scad_write_polyhedron(const SvMesh *mesh, GString *text)
{
    g_string_append(text, "polyhedron(convexity = 10, points = [");
    for (size_t i = 0; i < mesh->vertex_count; i++)
        fill_in(text, i > 0 ? ",\n    [@, @, @]" : "\n    [@, @, @]", mesh->vertices[i].at);
    g_string_append(text, "\n], faces = [");
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        g_string_append_printf(text, "%s%s[%u, %u, %u]", i > 0 ? "," : "", i % 6 ? " " : "\n    ", corner[2],
                               corner[1], corner[0]);
    }
    g_string_append(text, "\n]);");
}
