#include "formats/csg/leaves.h"
#include "formats/csg/rounding.h"
#include "geometry/planar/bent-face.h"
#include "geometry/repair/repair.h"

/* Takes over the node, and keeps it unless its mesh is empty. */
static void set_solid(SvCsgLeaf *leaf, SvNode *node)
{
    leaf->bounds = sv_mesh_bounds(node->mesh);
    if (node->mesh->triangle_count > 0 &&
        isfinite(sv_bounds_diagonal(leaf->bounds) + sv_vec3_length(node->mesh->error)))
        leaf->node = node;
    else
        sv_node_unref(node);
}

/* The same for a flat shape with these bounds. */
static void set_flat(SvCsgLeaf *leaf, SvNode *node, SvBounds bounds)
{
    leaf->bounds = bounds;
    if (bounds.max.x > bounds.min.x && bounds.max.y > bounds.min.y && isfinite(sv_bounds_diagonal(bounds)))
        leaf->node = node;
    else
        sv_node_unref(node);
}

static void set_primitive(SvCsgLeaf *leaf, SvNode *node)
{
    sv_node_tessellate(node);
    set_solid(leaf, node);
}

static SvNode *new_block(SvNodeKind kind, const SvCsgNode *from, int axes)
{
    const SvCsgValue *size = sv_csg_main_argument(from, "size");
    SvNode *node = sv_node_new(kind);
    node->shape.centred = sv_csg_is_true(sv_csg_argument(from, "center"));
    for (int axis = 0; axis < axes; axis++) {
        node->shape.size.at[axis] = sv_csg_component(size, axis)->number;
        node->error.at[axis] = sv_csg_rounding(sv_csg_component(size, axis), sv_csg_looks_rounded(size)) *
                               (node->shape.centred ? 0.5 : 1);
    }
    return node;
}

static void make_square(const SvCsgNode *from, SvCsgLeaf *leaf)
{
    SvNode *node = new_block(SV_NODE_RECTANGLE, from, 2);
    const SvVec3 low = sv_vec3_scale(node->shape.size, node->shape.centred ? -0.5 : 0);
    set_flat(leaf, node, (SvBounds){low, sv_vec3_add(low, node->shape.size)});
}

static const SvCsgValue *radius_of(const SvCsgNode *node, const char *name)
{
    const SvCsgValue *own = sv_csg_argument(node, name);
    return own->type == SV_CSG_NUMBER ? own : sv_csg_main_argument(node, "r");
}

static double sides_of(const SvConversion *conversion, const SvCsgNode *node)
{
    const double radius = node->kind == SV_CSG_CYLINDER
                              ? fmax(radius_of(node, "r1")->number, radius_of(node, "r2")->number)
                              : sv_csg_main_argument(node, "r")->number;
    return sv_fineness_sides(sv_conversion_fineness(conversion, node), radius);
}

static SvNode *new_round(const SvConversion *conversion, SvNodeKind kind, const SvCsgNode *from, int axes)
{
    const SvCsgValue *radius = sv_csg_main_argument(from, "r");
    SvNode *node = sv_node_new(kind);
    node->shape.radius = radius->number;
    node->shape.sides = (int)sides_of(conversion, from);
    for (int axis = 0; axis < axes; axis++)
        node->error.at[axis] = sv_csg_rounding(radius, false);
    return node;
}

static void make_circle(const SvConversion *conversion, const SvCsgNode *from, SvCsgLeaf *leaf)
{
    SvNode *node = new_round(conversion, SV_NODE_CIRCLE, from, 2);
    const double r = node->shape.radius;
    set_flat(leaf, node, (SvBounds){sv_vec3(-r, -r, 0), sv_vec3(r, r, 0)});
}

static SvNode *new_cylinder(const SvConversion *conversion, const SvCsgNode *from)
{
    const SvCsgValue *height = sv_csg_argument(from, "h");
    const SvCsgValue *bottom = radius_of(from, "r1"), *top = radius_of(from, "r2");
    const bool cone = bottom->number != top->number;
    SvNode *node = sv_node_new(cone ? SV_NODE_CONE : SV_NODE_CYLINDER);
    node->shape.radius = bottom->number;
    node->shape.second_radius = cone ? top->number : 0;
    node->shape.height = height->number;
    node->shape.sides = (int)sides_of(conversion, from);
    node->shape.centred = sv_csg_is_true(sv_csg_argument(from, "center"));
    const double across = fmax(sv_csg_rounding(bottom, false), sv_csg_rounding(top, false));
    node->error = sv_vec3(across, across, sv_csg_rounding(height, false) / (node->shape.centred ? 2 : 1));
    return node;
}

/* The points of a polygon or polyhedron, as a new mesh with no triangles. NULL after a fault. */
static SvMesh *read_points(const SvCsgNode *from, SvNodeKind kind, SvCsgLeaf *leaf)
{
    const SvCsgValue *points = sv_csg_main_argument(from, "points");
    g_autoptr(SvMesh) mesh = sv_mesh_new(sv_csg_length(points), 0);
    for (size_t i = 0; i < sv_csg_length(points); i++) {
        const SvCsgValue *item = &points->items[i];
        const bool has_z = from->kind == SV_CSG_POLYHEDRON && sv_csg_length(item) > 2;
        const SvVec3 point =
            sv_vec3(sv_csg_number(sv_csg_item(item, 0), NAN), sv_csg_number(sv_csg_item(item, 1), NAN),
                    has_z ? sv_csg_number(sv_csg_item(item, 2), NAN) : 0);
        if (!sv_vec3_is_finite(point)) {
            sv_csg_leaf_fail(leaf, kind, _("point %zu is not a list of finite numbers"), i);
            return NULL;
        }
        sv_mesh_add_vertex(mesh, point);
    }
    mesh->error = sv_csg_points_rounding(points);
    return g_steal_pointer(&mesh);
}

/* Fills `indices` (uint32_t) with a face or a path. Those that name no point are left out, with a warning. */
static void read_indices(const SvCsgValue *list, const SvMesh *points, GArray *indices, SvCsgLeaf *leaf)
{
    g_array_set_size(indices, 0);
    for (size_t i = 0; i < sv_csg_length(list); i++) {
        const double number = sv_csg_number(&list->items[i], NAN);
        if (!(number >= 0 && number < (double)points->vertex_count))
            continue;
        const uint32_t index = (uint32_t)number;
        g_array_append_val(indices, index);
    }
    if (indices->len < sv_csg_length(list) && leaf->warnings->len == 0)
        g_ptr_array_add(leaf->warnings,
                        g_strdup(_("indices that are out of range are left out, as in OpenSCAD")));
}

static void make_polyhedron(const SvCsgNode *from, SvCsgLeaf *leaf)
{
    SvMesh *mesh = read_points(from, SV_NODE_MESH, leaf);
    if (!mesh)
        return;
    const SvCsgValue *faces = sv_csg_argument(from, "faces");
    g_autoptr(GArray) corners = g_array_new(false, false, sizeof(uint32_t));
    for (size_t i = 0; i < sv_csg_length(faces); i++) {
        read_indices(&faces->items[i], mesh, corners, leaf);
        sv_mesh_add_bent_face(mesh, (const uint32_t *)corners->data, corners->len);
    }
    sv_mesh_reverse(mesh);

    const SvRepairs repairs = sv_mesh_repair(mesh);
    SvNode *node = sv_node_new(SV_NODE_MESH);
    node->mesh = mesh;
    node->repairs = sv_repairs_describe(&repairs);
    /* OpenSCAD welds and drops collapsed faces too, so the author has nothing to mend there. */
    if (repairs.backs + repairs.flipped + repairs.holes + repairs.sheets > 0)
        g_ptr_array_add(leaf->warnings, g_strdup(node->repairs));
    set_solid(leaf, node);
}

static void make_polygon(const SvCsgNode *from, SvCsgLeaf *leaf)
{
    g_autoptr(SvMesh) points = read_points(from, SV_NODE_POLYGON, leaf);
    if (!points)
        return;
    SvNode *node = sv_node_new(SV_NODE_POLYGON);
    SvRegion *loops = node->shape.outlines = sv_region_new();
    g_autoptr(GArray) indices = g_array_new(false, false, sizeof(uint32_t));
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(SvVec2));
    const SvCsgValue *paths = sv_csg_argument(from, "paths");
    const bool has_paths = sv_csg_length(paths) > 0;
    for (size_t path = 0; path < MAX(1, sv_csg_length(paths)); path++) {
        read_indices(sv_csg_item(paths, path), points, indices, leaf);
        g_array_set_size(loop, has_paths ? indices->len : (guint)points->vertex_count);
        for (guint i = 0; i < loop->len; i++) {
            const SvVec3 point = points->vertices[has_paths ? g_array_index(indices, uint32_t, i) : i];
            g_array_index(loop, SvVec2, i) = (SvVec2){point.x, point.y};
        }
        sv_region_add_loop(loops, (const SvVec2 *)loop->data, loop->len);
    }
    loops->error = points->error;
    set_flat(leaf, node, sv_region_bounds(loops));
}

static void choose(const SvCsgNode *from, SvNode *node, const char *name)
{
    const SvCsgValue *word = sv_csg_argument(from, name);
    if (word->type == SV_CSG_STRING)
        sv_field_choose(sv_fields_find(sv_node_kind(node)->fields, name), &node->shape, word->string);
}

static void make_text(const SvConversion *conversion, const SvCsgNode *from, SvCsgLeaf *leaf)
{
    const SvCsgValue *words = sv_csg_argument(from, "text");
    if (words->type != SV_CSG_STRING)
        return;
    if (!g_utf8_validate(words->string, -1, NULL)) {
        sv_csg_leaf_fail(leaf, SV_NODE_TEXT, _("the text is not in UTF-8; save the file as UTF-8"));
        return;
    }
    SvNode *node = sv_node_new(SV_NODE_TEXT);
    sv_csg_copy_string(from, "text", node, "words");
    sv_csg_copy_string(from, "font", node, "font");
    sv_csg_copy_string(from, "direction", node, "direction");
    sv_csg_copy_string(from, "language", node, "language");
    sv_csg_copy_string(from, "script", node, "script");
    choose(from, node, "halign");
    choose(from, node, "valign");
    const char *const *fonts = conversion->source->fonts;
    if (fonts && *fonts) {
        g_autofree char *lines = g_strjoinv("\n", (char **)fonts);
        node->shape.text.font_files = g_ref_string_new(lines);
    }
    node->shape.text.size = sv_csg_finite_argument(from, "size", 10);
    node->shape.text.spacing = sv_csg_finite_argument(from, "spacing", 1);
    node->shape.fineness = sv_conversion_fineness(conversion, from);

    /* No letter has been set yet, so this is only the order of its size. */
    const double reach = fabs(node->shape.text.size) * (double)g_utf8_strlen(words->string, -1);
    const double error =
        sv_csg_rounding(sv_csg_argument(from, "size"), false) * (double)g_utf8_strlen(words->string, -1);
    node->error = sv_vec3(error, error, 0);
    set_flat(leaf, node, (SvBounds){sv_vec3(-reach, -reach, 0), sv_vec3(reach, reach, 0)});
}

void sv_csg_make_shape(const SvConversion *conversion, const SvCsgNode *node, SvCsgLeaf *leaf)
{
    switch (node->kind) {
    case SV_CSG_CUBE:
        set_primitive(leaf, new_block(SV_NODE_BOX, node, 3));
        break;
    case SV_CSG_SPHERE:
        set_primitive(leaf, new_round(conversion, SV_NODE_SPHERE, node, 3));
        break;
    case SV_CSG_CYLINDER:
        set_primitive(leaf, new_cylinder(conversion, node));
        break;
    case SV_CSG_POLYHEDRON:
        make_polyhedron(node, leaf);
        break;
    case SV_CSG_SQUARE:
        make_square(node, leaf);
        break;
    case SV_CSG_CIRCLE:
        make_circle(conversion, node, leaf);
        break;
    case SV_CSG_POLYGON:
        make_polygon(node, leaf);
        break;
    case SV_CSG_TEXT:
        make_text(conversion, node, leaf);
        break;
    default:
        break;
    }
}

double sv_csg_count_triangles(const SvConversion *conversion, const SvCsgNode *node)
{
    if (node->kind == SV_CSG_SPHERE)
        return sides_of(conversion, node) * (sides_of(conversion, node) + 1);
    if (node->kind == SV_CSG_CYLINDER || node->kind == SV_CSG_CIRCLE)
        return 4 * sides_of(conversion, node);
    double triangles = 0;
    const SvCsgValue *faces = sv_csg_argument(node, "faces");
    for (size_t i = 0; i < sv_csg_length(faces); i++)
        triangles += (double)(MAX(sv_csg_length(&faces->items[i]), 2) - 2);
    return triangles;
}
