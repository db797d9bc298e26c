#include "formats/openscad/scad-shapes.h"

#include "formats/openscad/scad-text.h"
#include "model/kinds/hole.h"
#include "model/kinds/shell.h"
#include "model/kinds/solids.h"
#include "model/parameters/driver.h"

enum {
    MOST_SHELL_NORMALS = 100 /* each costs OpenSCAD an intersection */
};

#define ROUNDING "{rounding}, {rounded-edges}, {corners}, {rounding-sides}, {centred});"

/* The same points as in geometry/shapes/rounded.c. A corner is its place, and where a unit of inset takes it.
 */
static const char rounded_modules[] =
    "\nmodule rounded_box(size, rounding, edges, corners, arc_sides, center)\n"
    "    translate(center ? -size / 2 : [0, 0, 0])\n"
    "        rounded_solid([for (c = [[1, 1], [0, 1], [0, 0], [1, 0]])\n"
    "                           [[c.x * size.x, c.y * size.y], [1, 1] - 2 * c]],\n"
    "                      0, min(size.x, size.y) / 2, size.z, rounding, edges, corners, arc_sides);\n"
    "\nmodule rounded_prism(r, h, sides, smooth, rounding, edges, corners, arc_sides, center)\n"
    "    translate([0, 0, center ? -h / 2 : 0])\n"
    "        rounded_solid([for (i = [0 : sides - 1]) let (c = [cos(360 * i / sides), sin(360 * i / "
    "sides)])\n"
    "                           [r * c, -c / cos(180 / sides)]],\n"
    "                      -180 / sides, r * cos(180 / sides), h, rounding,\n"
    "                      smooth && edges == \"all\" ? \"top-and-bottom\" : edges, corners, arc_sides);\n"
    "\nmodule rounded_solid(outline, first_normal, inradius, h, rounding, edges, corners, arc_sides) {\n"
    "    n = len(outline);\n"
    "    flat = corners == \"chamfered\";\n"
    "    upright = edges != \"top\" && edges != \"bottom\" && edges != \"top-and-bottom\";\n"
    "    top = edges != \"upright\" && edges != \"bottom\" && edges != \"upright-and-bottom\" ? 1 : 0;\n"
    "    bottom = edges != \"upright\" && edges != \"top\" && edges != \"upright-and-top\" ? 1 : 0;\n"
    "    spread = upright && flat ? 1 / tan(180 / n) : 1;\n"
    "    size = min(max(0, rounding), inradius / max(1, spread), top + bottom > 0 ? h / (top + bottom) : "
    "rounding);\n"
    "    radius = upright ? size * spread : 0;\n"
    "    around = upright && !flat ? ceil(arc_sides / n) : 1;\n"
    "    up = flat ? 1 : ceil(arc_sides / 4);\n"
    "    rings = concat([for (i = [0 : up]) bottom * size * [1 - sin(90 * i / up), 1 - cos(90 * i / up)]],\n"
    "                   [for (i = [0 : up]) [0, h] + top * size * [1 - cos(90 * i / up), sin(90 * i / up) - "
    "1]]);\n"
    "    points = [for (ring = rings, i = [0 : n - 1], j = [0 : around])\n"
    "        let (a = first_normal + 360 * (i + j / around) / n,\n"
    "             p = outline[i][0] + max(ring.x, radius) * outline[i][1] + max(0, radius - ring.x) * "
    "[cos(a), sin(a)])\n"
    "        [p.x, p.y, ring.y]];\n"
    "    m = n * (around + 1);\n"
    "    hull() polyhedron(points, concat([[for (i = [0 : m - 1]) i], [for (i = [1 : m]) len(points) - i]],\n"
    "        [for (k = [0 : m : len(points) - m - 1], i = [0 : m - 1])\n"
    "            [k + i, k + m + i, k + m + (i + 1) % m, k + (i + 1) % m]]));\n"
    "}\n";

static const char hole_module[] =
    "\nmodule screw_hole(depth, extra, d, head_d, head_depth, tapers) {\n"
    "    $fn = 48;\n"
    "    end = min(depth, head_depth);\n"
    "    translate([0, 0, -depth]) cylinder(h = depth, d = d + extra);\n"
    "    if (end > 0) translate([0, 0, -end])\n"
    "        cylinder(h = end, d1 = head_d + extra - (tapers ? 2 * end : 0), d2 = head_d + extra);\n"
    "}\n";

static const char shell_module[] =
    "\n// For a convex solid, whose walls have these normals.\n"
    "module convex_shell(thickness, normals)\n"
    "    difference() {\n"
    "        children();\n"
    "        intersection_for (normal = normals) translate(-thickness * normal) children();\n"
    "    }\n";

static const char split_module[] =
    "\nmodule split_halves(normal, distance, keep, shift, turn, reach)\n"
    "    for (side = keep == \"both\" ? [-1, 1] : keep == \"upper\" ? [1] : [-1])\n"
    "        translate(max(side, 0) * shift) rotate(max(side, 0) * turn) intersection() {\n"
    "            children();\n"
    "            rotate([0, acos(normal.z / norm(normal)), atan2(normal.y, normal.x)])\n"
    "                translate([0, 0, distance + side * reach]) cube(2 * reach, center = true);\n"
    "        }\n";

static void append_numbers(GString *text, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        sv_spell_number(text, numbers[i]);
    }
}

/* A driven rounding may be 0 only for now. */
static bool may_be_rounded(const SvNode *node)
{
    const SvField *rounding = sv_fields_find(sv_node_kind(node)->fields, "rounding");
    return rounding &&
           (sv_shape_is_rounded(&node->shape) || sv_node_find_expression(node, sv_property_whole(rounding)));
}

static char *new_hole_pattern(const SvShape *shape)
{
    SvShape standard = *shape;
    standard.hole.allowance = 0;
    const SvBore bore = sv_hole_bore(&standard);
    GString *pattern = g_string_new("screw_hole({depth}, {allowance}, ");
    append_numbers(pattern, (double[]){2 * bore.radius, 2 * bore.head_radius, bore.head_depth}, 3);
    g_string_append(pattern, bore.tapers ? ", true);" : ", false);");
    return g_string_free(pattern, FALSE);
}

/* Its only operand, if that is convex and has the same normals whatever its dimensions. */
static const SvNode *find_plain_operand(const SvNode *shell)
{
    const SvNode *operand = NULL;
    for (size_t i = 0; i < shell->child_count; i++) {
        if (sv_node_is_operand(shell->children[i]) && operand)
            return NULL;
        if (sv_node_is_operand(shell->children[i]))
            operand = shell->children[i];
    }
    return operand && operand->mesh && !operand->steps &&
                   (operand->kind == SV_NODE_BOX || operand->kind == SV_NODE_CYLINDER ||
                    operand->kind == SV_NODE_PRISM)
               ? operand
               : NULL;
}

/* The distinct ones (SvVec3). It gives up at one more than a shell may have. */
static GArray *list_normals(const SvNode *leaf, double time)
{
    g_autoptr(SvMesh) mesh = sv_mesh_copy(leaf->mesh);
    const SvAffine transform = sv_node_transform(leaf, time);
    sv_mesh_transform(mesh, &transform);
    GArray *normals = g_array_new(false, false, sizeof(SvVec3));
    for (size_t i = 0; i < mesh->triangle_count && normals->len <= MOST_SHELL_NORMALS; i++) {
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
        guint known = 0;
        while (known < normals->len && sv_vec3_distance(g_array_index(normals, SvVec3, known), normal) > 1e-7)
            known++;
        if (known == normals->len)
            g_array_append_val(normals, normal);
    }
    return normals;
}

/* Takes away the normal of an open face. Returns false unless just that one looks that way. */
static bool leave_open(GArray *normals, SvVec3 direction)
{
    const guint before = normals->len;
    for (guint i = before; i-- > 0;) {
        const double cosine = sv_vec3_dot(g_array_index(normals, SvVec3, i), direction);
        if (cosine > 1 - 1e-12)
            g_array_remove_index(normals, i);
        else if (cosine > 1e-12)
            return false;
    }
    return normals->len < before;
}

static char *new_shell_pattern(const SvNode *shell, double time)
{
    const SvNode *operand = find_plain_operand(shell);
    if (!operand)
        return NULL;
    g_autoptr(GArray) normals = list_normals(operand, time);
    if (normals->len > MOST_SHELL_NORMALS)
        return NULL;
    const SvWallParams params = sv_shell_wall_params(&shell->shape);
    for (size_t i = 0; i < params.opening_count; i++)
        if (!leave_open(normals, params.openings[i]))
            return NULL;
    GString *pattern = g_string_new("convex_shell({thickness}, [");
    for (guint i = 0; i < normals->len; i++) {
        g_string_append(pattern, i > 0 ? ",\n    [" : "\n    [");
        append_numbers(pattern, g_array_index(normals, SvVec3, i).at, 3);
        g_string_append_c(pattern, ']');
    }
    return g_string_free(g_string_append(pattern, "])"), FALSE);
}

char *sv_scad_shape_pattern(const SvNode *node, double time, double reach)
{
    if (node->edges)
        return NULL;
    if (node->kind == SV_NODE_HOLE)
        return sv_hole_is_smooth(&node->shape) ? new_hole_pattern(&node->shape) : NULL;
    if (node->kind == SV_NODE_SHELL)
        return new_shell_pattern(node, time);
    if (node->kind == SV_NODE_SPLIT)
        return g_strdup_printf("split_halves({normal}, {distance}, {keep}, {shift}, {turn}, %.0f)", reach);
    if (!may_be_rounded(node))
        return g_strdup(sv_node_kind(node)->scad);
    if (node->kind == SV_NODE_BOX)
        return g_strdup("rounded_box({size}, " ROUNDING);
    return g_strdup_printf("rounded_prism({radius}, {height}, {sides}, %s, " ROUNDING,
                           node->kind == SV_NODE_CYLINDER ? "true" : "false");
}

static const char *module_for(const SvNode *node)
{
    switch (node->kind) {
    case SV_NODE_HOLE:
        return hole_module;
    case SV_NODE_SHELL:
        return shell_module;
    case SV_NODE_SPLIT:
        return split_module;
    default:
        return may_be_rounded(node) ? rounded_modules : NULL;
    }
}

static void gather_modules(const SvNode *node, GPtrArray *modules)
{
    const char *module = module_for(node);
    if (module && !g_ptr_array_find(modules, module, NULL))
        g_ptr_array_add(modules, (gpointer)module);
    for (size_t i = 0; i < node->child_count; i++)
        gather_modules(node->children[i], modules);
}

void sv_scad_write_shape_modules(const SvNode *root, GString *text)
{
    g_autoptr(GPtrArray) modules = g_ptr_array_new();
    gather_modules(root, modules);
    for (guint i = 0; i < modules->len; i++)
        g_string_append(text, modules->pdata[i]);
}
