/* The solid is a stack of rings. Each is the outline, moved inward as far as the rounding of the top or the
 * bottom asks at its height. An upright edge's arc shrinks as it moves in, which makes the corner a piece of
 * a ball. Points that come together share a vertex, so that no triangle is flat. */
#include "geometry/shapes/rounded.h"

#include "geometry/shapes/primitives.h"

/* A polygon whose sides turn by equal angles. */
typedef struct Outline Outline;

struct Outline {
    SvVec3 (*corner)(const Outline *outline, int index, double inset);
    int sides;
    double first_normal; /* in degrees, of the side that ends at the first corner */
    double inradius;
    SvBounds bounds; /* of a rectangle */
    double radius;   /* of a regular polygon */
};

typedef struct {
    SvMesh *mesh;
    const Outline *outline;
    double corner_radius, slack;
    int corner_steps;
    size_t length;
    uint32_t *below, *ring; /* the vertices of the last ring, and room for the next */
} Stack;

static int count_steps(const SvRounding *rounding, int arcs_in_circle)
{
    return rounding->chamfered ? 1 : MAX(1, (rounding->sides + arcs_in_circle - 1) / arcs_in_circle);
}

static SvVec3 ring_point(const Stack *stack, size_t index, double inset, double z)
{
    const Outline *outline = stack->outline;
    const int corner = (int)index / (stack->corner_steps + 1), step = (int)index % (stack->corner_steps + 1);
    const double radius = fmax(0, stack->corner_radius - inset);
    const double turns = corner + (double)step / MAX(1, stack->corner_steps);
    const double angle = outline->first_normal + 360 * turns / outline->sides;
    const SvVec3 centre = outline->corner(outline, corner, fmax(inset, stack->corner_radius));
    return sv_vec3(centre.x + radius * sv_cos_degrees(angle), centre.y + radius * sv_sin_degrees(angle), z);
}

static bool is_at(const Stack *stack, uint32_t vertex, SvVec3 point)
{
    return sv_vec3_distance(stack->mesh->vertices[vertex], point) <= stack->slack;
}

static void add_unless_flat(SvMesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    if (a != b && b != c && c != a)
        sv_mesh_add_triangle(mesh, a, b, c);
}

/* A ring may have closed up to a line, and then meets itself far from where it is being made. */
static uint32_t add_ring_vertex(const Stack *stack, size_t index, SvVec3 point, bool is_closed_up)
{
    if (index > 0 && is_at(stack, stack->ring[index - 1], point))
        return stack->ring[index - 1];
    for (size_t i = 0; i < (is_closed_up ? index : MIN(index, 1)); i++)
        if (is_at(stack, stack->ring[i], point))
            return stack->ring[i];
    return sv_mesh_add_vertex(stack->mesh, point);
}

static void add_lid(const Stack *stack, bool up)
{
    const uint32_t *ring = stack->below;
    for (size_t i = 1; i + 1 < stack->length; i++)
        add_unless_flat(stack->mesh, ring[0], ring[up ? i : i + 1], ring[up ? i + 1 : i]);
}

static void add_ring(Stack *stack, double inset, double z)
{
    const bool is_first = stack->mesh->vertex_count == 0;
    if (!is_first && is_at(stack, stack->below[0], ring_point(stack, 0, inset, z)))
        return;
    const bool is_closed_up = inset >= stack->outline->inradius - stack->slack;
    for (size_t i = 0; i < stack->length; i++)
        stack->ring[i] = add_ring_vertex(stack, i, ring_point(stack, i, inset, z), is_closed_up);
    for (size_t i = 0; i < stack->length && !is_first; i++) {
        const size_t next = (i + 1) % stack->length;
        add_unless_flat(stack->mesh, stack->below[i], stack->below[next], stack->ring[next]);
        add_unless_flat(stack->mesh, stack->below[i], stack->ring[next], stack->ring[i]);
    }
    uint32_t *spare = stack->below;
    stack->below = stack->ring;
    stack->ring = spare;
    if (is_first)
        add_lid(stack, false);
}

static SvMesh *new_rounded(const Outline *outline, double height, bool centred, const SvRounding *rounding)
{
    /* An arc of radius 1 at an upright edge sets the sides back by so much. */
    const double setback = sv_sin_degrees(180.0 / outline->sides) / sv_cos_degrees(180.0 / outline->sides);
    const double radius_per_size = rounding->upright && rounding->chamfered ? 1 / setback : 1;
    double size = fmin(rounding->size, outline->inradius / fmax(1, radius_per_size));
    if (rounding->top || rounding->bottom)
        size = fmin(size, rounding->top && rounding->bottom ? height / 2 : height);

    Stack stack = {sv_mesh_new(0, 0), outline, .slack = 1e-9 * fmin(outline->inradius, height)};
    stack.corner_radius = rounding->upright ? size * radius_per_size : 0;
    stack.corner_steps = rounding->upright ? count_steps(rounding, outline->sides) : 0;
    stack.length = (size_t)outline->sides * (stack.corner_steps + 1);
    g_autofree uint32_t *rings = g_new(uint32_t, 2 * stack.length);
    stack.below = rings;
    stack.ring = rings + stack.length;

    const double bottom = centred ? -height / 2 : 0, top = bottom + height;
    const double lower = rounding->bottom ? size : 0, upper = rounding->top ? size : 0;
    const int steps = count_steps(rounding, 4);
    for (int i = 0; i <= steps; i++)
        add_ring(&stack, lower * (1 - sv_sin_degrees(90.0 * i / steps)),
                 bottom + lower * (1 - sv_cos_degrees(90.0 * i / steps)));
    for (int i = 0; i <= steps; i++)
        add_ring(&stack, upper * (1 - sv_cos_degrees(90.0 * i / steps)),
                 top - upper * (1 - sv_sin_degrees(90.0 * i / steps)));
    add_lid(&stack, true);
    return stack.mesh;
}

static SvVec3 rectangle_corner(const Outline *outline, int index, double inset)
{
    const SvBounds *bounds = &outline->bounds;
    return sv_vec3(index == 0 || index == 3 ? bounds->max.x - inset : bounds->min.x + inset,
                   index < 2 ? bounds->max.y - inset : bounds->min.y + inset, 0);
}

SvMesh *sv_mesh_new_rounded_box(SvVec3 size, bool centred, const SvRounding *rounding)
{
    g_autoptr(SvMesh) sharp = sv_mesh_new_box(size, centred);
    if (sharp->triangle_count == 0)
        return g_steal_pointer(&sharp);
    const Outline outline = {rectangle_corner, 4, 0, fmin(size.x, size.y) / 2,
                             .bounds = sv_mesh_bounds(sharp)};
    return new_rounded(&outline, size.z, centred, rounding);
}

static SvVec3 polygon_corner(const Outline *polygon, int index, double inset)
{
    const double radius = polygon->radius * (1 - inset / polygon->inradius);
    const double angle = 360.0 * index / polygon->sides;
    return sv_vec3(radius * sv_cos_degrees(angle), radius * sv_sin_degrees(angle), 0);
}

SvMesh *sv_mesh_new_rounded_prism(double height, double radius, int sides, bool centred,
                                  const SvRounding *rounding)
{
    if (!(height > 0 && radius > 0 && isfinite(height + radius)))
        return sv_mesh_new(0, 0);
    const Outline outline = {polygon_corner, sides, -180.0 / sides, radius * sv_cos_degrees(180.0 / sides),
                             .radius = radius};
    return new_rounded(&outline, height, centred, rounding);
}

double sv_rounding_count_triangles(const SvRounding *rounding, int sides)
{
    const double length = sides * (rounding->upright ? count_steps(rounding, sides) + 1.0 : 1);
    return 4 * length * (count_steps(rounding, 4) + 1);
}
