#include "formats/openscad/scad-writer.h"

#include "formats/openscad/scad-shapes.h"
#include "formats/openscad/scad-text.h"
#include "geometry/planar/offset.h"
#include "model/faces/attachment.h"
#include "model/sketching/swept.h"
#include "model/steps/fuse/fused.h"
#include "model/text.h"

enum {
    DEEPEST_INDENT = 40
};

/* What a node takes over from those above it. */
typedef struct {
    SvAffine to_world;
    const SvColour *colour; /* one that is not written yet */
    int depth;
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

/* A line comment ends only at a line break, so without control characters nothing in it can become code. */
static void write_name(const char *name, int depth, GString *text)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    indent(text, depth);
    g_string_append(text, "// ");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(
            text, g_unichar_iscntrl(character) || g_unichar_isspace(character) ? ' ' : character);
    }
    g_string_append_c(text, '\n');
}

static void write_transform(const SvNode *node, double time, GString *text)
{
    const SvPlacement placement = sv_node_placement(node, time);
    if (node->attachment) {
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &node->attachment->frame);
        g_string_append(text, ") ");
    }
    if (!sv_vec3_equal(placement.translation, sv_vec3(0, 0, 0)))
        fill_in(text, "translate([@, @, @]) ", placement.translation.at);
    if (!sv_vec3_equal(placement.rotation, sv_vec3(0, 0, 0)))
        fill_in(text, "rotate([@, @, @]) ", placement.rotation.at);
    if (!sv_vec3_equal(placement.scale, sv_vec3(1, 1, 1)))
        fill_in(text, "scale([@, @, @]) ", placement.scale.at);
    if (!sv_affine_is_identity(&node->matrix)) {
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &node->matrix);
        g_string_append(text, ") ");
    }
}

/* Further than any of the model is from a node. */
static double reach_from(const SvScadParams *params, const SvAffine *to_world)
{
    SvAffine to_leaf;
    double reach = 100;
    if (sv_affine_invert(to_world, &to_leaf))
        reach = fmax(reach, ceil(4 * sv_bounds_diagonal(sv_bounds_add(
                                         sv_affine_bounds(&to_leaf, params->bounds), sv_vec3(0, 0, 0)))));
    return reach;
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

static void write_pattern(const SvNode *node, const char *pattern, GString *text)
{
    sv_shape_fill_in(sv_node_kind(node)->fields, &node->shape, pattern, print_field, text);
}

static const char *start_revolution(const SvNode *node, GString *text);

/* OpenSCAD has no sketches, so this is a polygon of the outline as it is now. One with a fault is empty. */
static void write_sketch(const SvNode *node, GString *text)
{
    g_auto(SvSweptShape) swept = {0};
    const bool sound = sv_swept_shape_init(&swept, node, NULL, NULL, NULL);
    if (!sv_affine_is_identity(&swept.placing)) {
        g_string_append(text, "multmatrix(");
        sv_scad_append_matrix(text, &swept.placing);
        g_string_append(text, ") ");
    }
    write_pattern(
        node, node->kind == SV_NODE_REVOLVED_SKETCH ? start_revolution(node, text) : sv_node_kind(node)->scad,
        text);
    g_string_append(text, " polygon(");
    print_outlines(sound ? swept.region : NULL, text);
    g_string_append(text, ");");
}

static bool write_leaf(const SvNode *node, const char *pattern, double reach, const SvScadParams *params,
                       GString *text)
{
    if (node->kind == SV_NODE_HALF_SPACE)
        fill_in(text, "translate([0, 0, @]) cube(@, center = true);", (double[]){-reach, 2 * reach});
    else if (sv_kind_is_sketch(node->kind))
        write_sketch(node, text);
    else if (node->steps || !pattern || (node->kind == SV_NODE_TORUS && !is_plain_torus(&node->shape)))
        return params->write_mesh(node, text, params->owner);
    else
        write_pattern(node, pattern, text);
    return true;
}

/* Every version of OpenSCAD starts a full turn on -X when it is given no angle, and any other on +X. Returns
 * the pattern that follows. */
static const char *start_revolution(const SvNode *node, GString *text)
{
    const bool full = fabs(node->shape.degrees) >= 360;
    const double turn = node->shape.revolution.start - (full ? 180 : 0);
    if (turn != 0)
        fill_in(text, "rotate([0, 0, @]) ", &turn);
    return full ? "rotate_extrude(convexity = 10, $fn = {sides}, $fa = {facet-angle}, $fs = {facet-length})"
                : sv_node_kind(node)->scad;
}

/* The kind's pattern, but for what a pattern cannot say. */
static void write_operator(const SvNode *node, const char *pattern, GString *text)
{
    const SvShape *shape = &node->shape;
    if (node->kind == SV_NODE_MIRROR)
        pattern = shape->count > 1 ? "for (i = [0, 1]) mirror(i * {normal})" : pattern;
    else if (node->kind == SV_NODE_LINEAR_ARRAY || node->kind == SV_NODE_CIRCULAR_ARRAY)
        fill_in(text, "for (i = [0 : @]) ", (double[]){shape->count - 1});
    else if (node->kind == SV_NODE_OFFSET && shape->offset.join != SV_JOIN_ROUND)
        pattern = shape->offset.join == SV_JOIN_CHAMFER ? "offset(delta = {distance}, chamfer = true)"
                                                        : "offset(delta = {distance})";
    else if (node->kind == SV_NODE_REVOLUTION)
        pattern = start_revolution(node, text);
    write_pattern(node, pattern, text);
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
    const SvColour *colour = node->has_colour ? &node->colour : context->colour;
    context->colour = colour && has_colour_below(node) ? colour : NULL;
    if (colour && !context->colour)
        fill_in(text, "color([@, @, @, @]) ",
                (double[]){colour->red, colour->green, colour->blue, colour->alpha});
}

static bool write_node(const SvNode *node, const SvScadParams *params, Context context, GString *text)
{
    if (node->hidden)
        return true;
    if (node->name)
        write_name(node->name, context.depth, text);
    indent(text, context.depth);
    g_string_append(text, node->role == SV_ROLE_GHOST ? "%" : node->role == SV_ROLE_HIGHLIGHT ? "#" : "");
    write_colour(node, &context, text);
    write_transform(node, params->time, text);
    const SvAffine transform = sv_node_transform(node, params->time);
    context.to_world = sv_affine_multiply(&context.to_world, &transform);
    const bool is_live =
        sv_node_kind(node)->family == SV_FAMILY_BOOLEAN || sv_node_kind(node)->family == SV_FAMILY_PATTERN;
    if (context.shows_slabs && !is_live && sv_node_dimension(node) == SV_DIMENSION_FLAT)
        g_string_append(text, "linear_extrude(height = 1, center = true) ");
    context.shows_slabs &= is_live;
    const double reach = reach_from(params, &context.to_world);
    g_autofree char *pattern =
        sv_group_is_fused_at(node, params->time) ? NULL : sv_scad_shape_pattern(node, params->time, reach);
    if (sv_node_is_leaf(node) || !pattern) {
        const bool written = write_leaf(node, pattern, reach, params, text);
        g_string_append_c(text, '\n');
        return written;
    }
    write_operator(node, pattern, text);
    g_string_append(text, " {\n");
    context.depth++;
    for (size_t i = 0; i < node->child_count; i++)
        if (!write_node(node->children[i], params, context, text))
            return false;
    indent(text, context.depth - 1);
    g_string_append(text, "}\n");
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

bool sv_scad_write_tree(const SvNode *root, const SvScadParams *params, GString *text)
{
    write_fonts(root, text);
    const bool written = write_node(
        root, params, (Context){.to_world = sv_affine_identity(), .shows_slabs = has_solids(root)}, text);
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
