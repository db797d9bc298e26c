#include "tests/support/reference.h"

/* One copy of a leaf, in the world. */
typedef struct {
    const SvNode *node;
    const SvNode *painter; /* the innermost node with a colour, or NULL */
    SvMesh *mesh;          /* NULL for a half-space */
    SvVec3 centre;         /* of a sphere around the mesh; or a point of the half-space's plane */
    double radius;
    SvVec3 normal; /* out of the half-space */
} Leaf;

typedef struct {
    SvNodeKind operation; /* union, intersection or difference */
    GPtrArray *operands;  /* NULL for a leaf */
    int leaf;
} Solid;

struct SvReference {
    SvDocument *document;
    SvSections sections;
    GArray *leaves;
    Solid *root;
};

enum {
    NOTHING = -1
};

typedef struct {
    double distance;
    SvVec3 normal;
    int leaf; /* NOTHING for a section plane */
    int sign;
} Crossing;

typedef struct {
    SvVec3 origin, direction;
    SvVec3 across, up; /* with the direction, a right-handed frame */
} Ray;

static void free_solid(gpointer data)
{
    Solid *solid = data;
    g_clear_pointer(&solid->operands, g_ptr_array_unref);
    g_free(solid);
}

static Solid *new_group(SvNodeKind operation)
{
    Solid *solid = g_new0(Solid, 1);
    solid->operation = operation;
    solid->operands = g_ptr_array_new_with_free_func(free_solid);
    return solid;
}

static Solid *place_leaf(GArray *leaves, const SvNode *node, const SvAffine *to_world, const SvNode *painter)
{
    g_assert(!node->steps && sv_node_kind(node)->family != SV_FAMILY_SPLINE);
    SvAffine inverse;
    if (!sv_affine_invert(to_world, &inverse) || (!node->mesh && node->kind != SV_NODE_HALF_SPACE))
        return new_group(SV_NODE_UNION);

    Leaf leaf = {.node = node, .painter = painter};
    if (node->mesh) {
        leaf.mesh = sv_mesh_copy(node->mesh);
        sv_mesh_transform(leaf.mesh, to_world);
        const SvBounds bounds = sv_mesh_bounds(leaf.mesh);
        leaf.centre = sv_bounds_centre(bounds);
        leaf.radius = 0.501 * sv_bounds_diagonal(bounds);
    } else {
        leaf.centre = sv_affine_point(to_world, sv_vec3(0, 0, 0));
        leaf.normal = sv_affine_normal(&inverse, sv_vec3(0, 0, 1));
    }
    Solid *solid = g_new0(Solid, 1);
    solid->leaf = (int)leaves->len;
    g_array_append_val(leaves, leaf);
    return solid;
}

static Solid *place(GArray *leaves, const SvNode *node, const SvAffine *outer, const SvNode *painter,
                    double time)
{
    const SvAffine own = sv_node_transform(node, time);
    const SvAffine to_world = sv_affine_multiply(outer, &own);
    if (node->has_colour)
        painter = node;
    if (sv_node_is_leaf(node))
        return place_leaf(leaves, node, &to_world, painter);

    Solid *group = new_group(sv_node_kind(node)->family == SV_FAMILY_BOOLEAN ? node->kind : SV_NODE_UNION);
    for (int copy = 0; copy < sv_node_copy_count(node); copy++) {
        const SvAffine shift = sv_node_copy_transform(node, copy);
        const SvAffine copy_to_world = sv_affine_multiply(&to_world, &shift);
        for (size_t i = 0; i < node->child_count; i++)
            if (!node->children[i]->hidden && node->children[i]->role != SV_ROLE_GHOST)
                g_ptr_array_add(group->operands,
                                place(leaves, node->children[i], &copy_to_world, painter, time));
    }
    return group;
}

SvReference *sv_reference_new(const SvDocument *document, double time)
{
    SvReference *reference = g_new0(SvReference, 1);
    const SvAffine identity = sv_affine_identity();
    reference->document = sv_document_ref(document);
    reference->sections = sv_document_sections(document, time);
    reference->leaves = g_array_new(FALSE, FALSE, sizeof(Leaf));
    reference->root = place(reference->leaves, document->root, &identity, NULL, time);
    return reference;
}

void sv_reference_free(SvReference *reference)
{
    for (unsigned i = 0; i < reference->leaves->len; i++)
        g_clear_pointer(&g_array_index(reference->leaves, Leaf, i).mesh, sv_mesh_unref);
    g_array_unref(reference->leaves);
    free_solid(reference->root);
    sv_document_unref(reference->document);
    g_free(reference);
}

static SvVec2 project(const Ray *ray, SvVec3 point)
{
    const SvVec3 offset = sv_vec3_sub(point, ray->origin);
    return (SvVec2){sv_vec3_dot(offset, ray->across), sv_vec3_dot(offset, ray->up)};
}

/* Which side of the edge from a to b the ray passes. A tie goes as if the ray were moved a hair, so a ray
 * through an edge or a corner meets exactly one of the triangles there. */
static int side(SvVec2 a, SvVec2 b)
{
    const double area = a.x * b.y - a.y * b.x;
    const double decider = area != 0 ? area : a.y != b.y ? a.y - b.y : b.x - a.x;
    return (decider > 0) - (decider < 0);
}

static void cross_plane(const Ray *ray, SvVec3 normal, double offset, int leaf, int sign, GArray *crossings)
{
    const double distance = (offset - sv_vec3_dot(normal, ray->origin)) / sv_vec3_dot(normal, ray->direction);
    const Crossing crossing = {distance, normal, leaf, sign};
    if (isfinite(distance))
        g_array_append_val(crossings, crossing);
}

static void cross_mesh(const Ray *ray, const Leaf *leaf, int index, GArray *crossings)
{
    const SvVec2 centre = project(ray, leaf->centre);
    if (!(hypot(centre.x, centre.y) <= leaf->radius))
        return;
    const SvMesh *mesh = leaf->mesh;
    g_autofree SvVec2 *points = g_new(SvVec2, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        points[i] = project(ray, mesh->vertices[i]);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const SvVec2 a = points[corner[0]], b = points[corner[1]], c = points[corner[2]];
        const int turn = side(a, b);
        if (turn == 0 || side(b, c) != turn || side(c, a) != turn)
            continue;
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        cross_plane(ray, normal, sv_vec3_dot(normal, mesh->vertices[corner[0]]), index, -turn, crossings);
    }
}

static int by_distance(gconstpointer a, gconstpointer b)
{
    const double first = ((const Crossing *)a)->distance, second = ((const Crossing *)b)->distance;
    return (first > second) - (first < second);
}

/* Of the whole line, behind the origin too. */
static GArray *find_crossings(const SvReference *reference, const Ray *ray)
{
    GArray *crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
    for (int i = 0; i < (int)reference->leaves->len; i++) {
        const Leaf *leaf = &g_array_index(reference->leaves, Leaf, i);
        if (leaf->mesh)
            cross_mesh(ray, leaf, i, crossings);
        else
            cross_plane(ray, leaf->normal, sv_vec3_dot(leaf->normal, leaf->centre), i, 0, crossings);
    }
    for (int i = 0; i < reference->sections.count; i++) {
        const SvSection *plane = &reference->sections.planes[i];
        if (!plane->disabled)
            cross_plane(ray, plane->normal, plane->offset, NOTHING, 0, crossings);
    }
    g_array_sort(crossings, by_distance);
    return crossings;
}

static bool leaf_holds(const Leaf *leaf, int winding, SvVec3 point)
{
    if (!leaf->mesh)
        winding = sv_vec3_dot(leaf->normal, sv_vec3_sub(point, leaf->centre)) <= 0;
    const int residue = (winding % 4 + 4) % 4;
    switch (leaf->node->rule) {
    case SV_RULE_POSITIVE:
        return winding >= 1;
    case SV_RULE_ALTERNATING_BORDER:
        return residue == 1 || residue == 2;
    case SV_RULE_PARITY:
        return residue == 1 || residue == 3;
    default:
        return winding != 0;
    }
}

static double opacity(const GArray *leaves, int leaf)
{
    const SvNode *painter = g_array_index(leaves, Leaf, leaf).painter;
    return painter ? painter->colour.alpha : 1;
}

/* The leaf whose material is at the point, or NOTHING. Of several it is the most opaque, and then the last.
 */
static int material_at(const GArray *leaves, const Solid *solid, const int *windings, SvVec3 point)
{
    if (!solid->operands)
        return leaf_holds(&g_array_index(leaves, Leaf, solid->leaf), windings[solid->leaf], point)
                   ? solid->leaf
                   : NOTHING;
    int material = NOTHING;
    for (unsigned i = 0; i < solid->operands->len; i++) {
        const int found = material_at(leaves, solid->operands->pdata[i], windings, point);
        const bool cutter = solid->operation == SV_NODE_DIFFERENCE && i > 0;
        if (solid->operation != SV_NODE_UNION && (found != NOTHING) == cutter)
            return NOTHING;
        if (found != NOTHING && (material == NOTHING || opacity(leaves, found) >= opacity(leaves, material)))
            material = found;
    }
    return material;
}

static bool is_cut_away(const SvSections *sections, SvVec3 point)
{
    int active = 0, beyond = 0;
    for (int i = 0; i < sections->count; i++) {
        const SvSection *plane = &sections->planes[i];
        active += !plane->disabled;
        beyond += !plane->disabled && sv_vec3_dot(plane->normal, point) > plane->offset;
    }
    return beyond > 0 && (!sections->cutaway || beyond == active);
}

static SvChange describe(const SvReference *reference, const Ray *ray, const Crossing *face, int material)
{
    const Leaf *leaf = material == NOTHING ? NULL : &g_array_index(reference->leaves, Leaf, material);
    const double facing = sv_vec3_dot(face->normal, ray->direction) > 0 ? -1 : 1;
    SvChange change = {.distance = face->distance,
                       .normal = sv_vec3_scale(sv_vec3_unit(face->normal), facing),
                       .cap = face->leaf == NOTHING,
                       .material = leaf ? leaf->node : NULL,
                       .has_colour = leaf && leaf->painter};
    if (change.has_colour)
        change.colour = leaf->painter->colour;
    return change;
}

static Ray make_ray(SvVec3 origin, SvVec3 direction)
{
    const SvVec3 forward = sv_vec3_unit(direction);
    const SvVec3 other = fabs(forward.x) < 0.6 ? sv_vec3(1, 0, 0) : sv_vec3(0, 1, 0);
    const SvVec3 across = sv_vec3_unit(sv_vec3_cross(other, forward));
    return (Ray){origin, direction, across, sv_vec3_cross(forward, across)};
}

static GArray *cast(const SvReference *reference, SvVec3 origin, SvVec3 direction, unsigned most)
{
    const Ray ray = make_ray(origin, direction);
    const double gap = SV_REFERENCE_GAP / sv_vec3_length(direction);
    g_autoptr(GArray) crossings = find_crossings(reference, &ray);
    g_autofree int *windings = g_new0(int, reference->leaves->len);
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(SvChange));

    Crossing start = {.distance = 0, .leaf = NOTHING};
    int material = NOTHING;
    for (unsigned i = 0; i <= crossings->len && changes->len < most; i++) {
        const Crossing *end = i < crossings->len ? &g_array_index(crossings, Crossing, i) : NULL;
        const double length = end ? end->distance - start.distance : 1;
        if (length > gap) {
            const SvVec3 middle = sv_vec3_add_scaled(origin, direction, start.distance + length / 2);
            const int found = is_cut_away(&reference->sections, middle)
                                  ? NOTHING
                                  : material_at(reference->leaves, reference->root, windings, middle);
            if (found != material)
                g_array_append_vals(changes, (SvChange[]){describe(reference, &ray, &start, found)}, 1);
            material = found;
        }
        if (end && end->leaf != NOTHING)
            windings[end->leaf] += end->sign;
        const bool flush_with_section = length <= gap && start.leaf == NOTHING && start.distance > 0;
        if (end && end->distance > 0 && !flush_with_section)
            start = *end;
    }
    return changes;
}

GArray *sv_reference_cast(const SvReference *reference, SvVec3 origin, SvVec3 direction)
{
    return cast(reference, origin, direction, G_MAXUINT);
}

bool sv_reference_first_hit(const SvReference *reference, SvVec3 origin, SvVec3 direction, SvChange *hit)
{
    g_autoptr(GArray) changes = cast(reference, origin, direction, 1);
    if (changes->len > 0)
        *hit = g_array_index(changes, SvChange, 0);
    return changes->len > 0;
}

bool sv_reference_contains(const SvReference *reference, SvVec3 point)
{
    SvChange hit;
    return sv_reference_first_hit(reference, point, sv_vec3(0.53, 0.31, 0.79), &hit) && hit.distance == 0;
}
