#include "geometry/shapes/nurbs.h"

enum {
    DEGREE = 3
};

/* The four basis functions that are not zero at one sample, and the control point of the first. */
typedef struct {
    int first;
    double values[DEGREE + 1];
} Basis;

typedef struct {
    SvVec3 weighted;
    double weight;
} Homogeneous;

/* The Cox-de Boor recurrence. Knots are the whole numbers, held to 0 and `spans` unless `periodic`. */
static Basis basis_at(int sample, int samples_in_span, int spans, bool periodic)
{
    const double parameter = (double)sample / samples_in_span;
    Basis basis = {MIN(sample / samples_in_span, spans - 1), {1}};
    for (int degree = 1; degree <= DEGREE; degree++) {
        double carried = 0;
        for (int i = 0; i < degree; i++) {
            const int low = basis.first + i + 1 - degree, high = basis.first + i + 1;
            const double from = periodic ? low : MAX(low, 0), to = periodic ? high : MIN(high, spans);
            const double share = basis.values[i] / (to - from);
            basis.values[i] = carried + (to - parameter) * share;
            carried = (parameter - from) * share;
        }
        basis.values[degree] = carried;
    }
    return basis;
}

static void accumulate(Homogeneous *sum, Homogeneous point, double share)
{
    sum->weighted = sv_vec3_add_scaled(sum->weighted, point.weighted, share);
    sum->weight += point.weight * share;
}

/* A sphere's rows are its rings, with a row for each pole. */
static Homogeneous control_point(const SvNurbs *nurbs, int row, int column)
{
    const int ring = nurbs->is_torus ? row % nurbs->along : row - 1;
    if (ring < 0 || ring == nurbs->along) {
        Homogeneous pole = {0};
        for (int i = 0; i < nurbs->around; i++)
            accumulate(&pole, control_point(nurbs, ring < 0 ? row + 1 : row - 1, i), 1.0 / nurbs->around);
        return pole;
    }
    const int index = ring * nurbs->around + column;
    const double weight = nurbs->weights ? nurbs->weights[index] : 1;
    return (Homogeneous){sv_vec3_scale(nurbs->points[index], weight), weight};
}

/* Adds the first `count` samples of the closed curve that runs around the surface at `along`. */
static void add_ring(SvMesh *mesh, const SvNurbs *nurbs, const Basis *along, int samples_in_span, int count)
{
    g_autofree Homogeneous *curve = g_new0(Homogeneous, nurbs->around);
    for (int column = 0; column < nurbs->around; column++)
        for (int i = 0; i <= DEGREE; i++)
            accumulate(&curve[column], control_point(nurbs, along->first + i, column), along->values[i]);
    for (int sample = 0; sample < count; sample++) {
        const Basis around = basis_at(sample, samples_in_span, nurbs->around, true);
        Homogeneous sum = {0};
        for (int i = 0; i <= DEGREE; i++)
            accumulate(&sum, curve[(around.first + i) % nurbs->around], around.values[i]);
        sv_mesh_add_vertex(mesh, sv_vec3_scale(sum.weighted, 1 / sum.weight));
    }
}

typedef struct {
    uint32_t first;
    int count; /* 1 at a pole */
} Ring;

static void join_rings(SvMesh *mesh, Ring lower, Ring upper)
{
    for (int i = 0; i < MAX(lower.count, upper.count); i++) {
        const uint32_t a = lower.first + i % lower.count, b = lower.first + (i + 1) % lower.count;
        const uint32_t c = upper.first + (i + 1) % upper.count, d = upper.first + i % upper.count;
        if (a != b)
            sv_mesh_add_triangle(mesh, a, b, c);
        if (c != d)
            sv_mesh_add_triangle(mesh, a, c, d);
    }
}

SvMesh *sv_mesh_new_nurbs(const SvNurbs *nurbs, int level)
{
    const int samples_in_span = 1 << level, columns = nurbs->around * samples_in_span;
    const int spans = nurbs->is_torus ? nurbs->along : nurbs->along - 1;
    const int rows = spans * samples_in_span + !nurbs->is_torus;
    SvMesh *mesh = sv_mesh_new((size_t)rows * columns, (size_t)2 * rows * columns);
    Ring below = {0};
    for (int row = 0; row < rows; row++) {
        const bool is_pole = !nurbs->is_torus && (row == 0 || row == rows - 1);
        const Ring ring = {(uint32_t)mesh->vertex_count, is_pole ? 1 : columns};
        const Basis along = basis_at(row, samples_in_span, spans, nurbs->is_torus);
        add_ring(mesh, nurbs, &along, samples_in_span, ring.count);
        if (row > 0)
            join_rings(mesh, below, ring);
        below = ring;
    }
    if (nurbs->is_torus)
        join_rings(mesh, below, (Ring){0, columns});
    return mesh;
}

/* A cubic B-spline runs inside a regular control polygon; this is how much larger the polygon must be. */
static double polygon_excess(double degrees_apart)
{
    return 3 / (2 + sv_cos_degrees(degrees_apart));
}

static void add_control_ring(SvMesh *mesh, double radius, double z, int count)
{
    radius *= polygon_excess(360.0 / count);
    for (int i = 0; i < count; i++) {
        const double angle = 360.0 * i / count;
        sv_mesh_add_vertex(mesh, sv_vec3(radius * sv_cos_degrees(angle), radius * sv_sin_degrees(angle), z));
    }
}

SvMesh *sv_nurbs_sphere_points(double radius, int around, int along)
{
    SvMesh *mesh = sv_mesh_new((size_t)around * along, 0);
    const double apart = 180.0 / (along - 1), outer = radius * polygon_excess(apart);
    const double end_radius = outer * sv_sin_degrees(apart) / 3;
    add_control_ring(mesh, end_radius, -radius, around);
    for (int i = 1; i < along - 1; i++)
        add_control_ring(mesh, outer * sv_sin_degrees(apart * i), -outer * sv_cos_degrees(apart * i), around);
    add_control_ring(mesh, end_radius, radius, around);
    return mesh;
}

SvMesh *sv_nurbs_torus_points(double ring_radius, double tube_radius, int around, int along)
{
    SvMesh *mesh = sv_mesh_new((size_t)around * along, 0);
    const double apart = 360.0 / along, outer = tube_radius * polygon_excess(apart);
    for (int i = 0; i < along; i++)
        add_control_ring(mesh, ring_radius + outer * sv_cos_degrees(apart * i),
                         outer * sv_sin_degrees(apart * i), around);
    return mesh;
}
