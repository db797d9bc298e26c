/* Every dab looks at the surface as it was before the stroke, and leaves a deposit on the vertices under it.
 * The deposits then decide each vertex's move. Sums build up where the stroke passes again, and are scaled so
 * that one pass has the height that was asked for. Flattening, pinching and masking follow the strongest dab
 * alone, and so cannot overshoot.
 *
 * All of this is part of the document format. So it takes its normals from the triangles, and never from
 * shading. */
#include "geometry/deform/sculpt/stroke.h"

#include "geometry/deform/sculpt/dabs.h"
#include "geometry/stars.h"

/* In radii: where a crease has half its depth, and the edges along it. */
#define CREASE_WIDTH 0.25
#define CREASE_EDGE 0.11

/* The share of the way to its middle that the sides of a crease move: for each unit of strength, and at most.
 */
#define PINCH 3.0
#define MOST_PINCH 0.6

/* Normals are averaged so often with their neighbours', so that inflating does not print the facets. */
enum {
    NORMAL_PASSES = 4
};

typedef struct {
    double height; /* the sum of the dabs' profiles */
    SvVec3 rise;   /* and of their normals, by those */
    double weight; /* the sum of their falloffs */
    SvVec3 way;    /* and of the ways to their planes or their axes, by those */
    double peak;   /* the greatest falloff */
} Deposit;

typedef struct {
    const SvStroke *stroke;
    SvMesh *mesh; /* the patch before the stroke */
    SvStars stars;
    SvVec3 *areas; /* for each vertex, the sum of its triangles' normals by their areas */
    Deposit *deposits;

    GArray *near;     /* uint32_t: the vertices under the present leg of the stroke */
    uint32_t *visits; /* for each vertex, the last leg that looked at it, counted from 1 */
    uint32_t leg;
    SvVec3 facing; /* about which way the surface faces at that leg */
} Painting;

SvPatch *sv_stroke_cut(const SvStroke *stroke, SvDeformedMesh *deformed)
{
    g_auto(SvDabs) dabs = sv_dabs_new(&stroke->brush, deformed, stroke->rests, stroke->pressures);
    return sv_dabs_cut(&dabs, &stroke->brush, deformed,
                       stroke->kind == SV_STROKE_CREASE ? CREASE_EDGE : INFINITY);
}

static double profile(const SvStroke *stroke, double distance)
{
    const double across =
        stroke->kind == SV_STROKE_CREASE ? distance / (CREASE_WIDTH * stroke->brush.radius) : 0;
    return sv_brush_falloff(&stroke->brush, distance) / (1 + across * across);
}

/* What the profiles of the row would add up to in its middle, were it straight. */
static double one_pass(const SvStroke *stroke, const SvDabRow *row)
{
    double sum = 0;
    for (size_t i = 0; i < row->dabs->len; i++)
        sum += profile(stroke, fabs((double)i - floor(row->dabs->len / 2.0)) * row->spacing);
    return sum;
}

static void visit(Painting *job, uint32_t vertex, bool is_near)
{
    if (job->visits[vertex] != job->leg && is_near)
        g_array_append_val(job->near, vertex);
    job->visits[vertex] = job->leg;
}

/* Finds the vertices that can be reached from the ends of a leg without leaving the radius, so that a sheet
 * that merely lies close stays where it is. `ends` are the triangles that `from` and `to` lie in. */
static void begin_leg(Painting *job, SvVec3 from, SvVec3 to, const uint32_t ends[2])
{
    const SvMesh *mesh = job->mesh;
    job->leg++;
    g_array_set_size(job->near, 0);
    job->facing = sv_vec3(0, 0, 0);
    for (int i = 0; i < 6; i++) {
        const uint32_t vertex = mesh->triangles[ends[i / 3]].corner[i % 3];
        visit(job, vertex, true);
        job->facing = sv_vec3_add(job->facing, sv_vec3_unit(job->areas[vertex]));
    }
    for (size_t next = 0; next < job->near->len; next++) {
        const uint32_t vertex = g_array_index(job->near, uint32_t, next);
        for (uint32_t i = job->stars.first[vertex]; i < job->stars.first[vertex + 1]; i++) {
            const uint32_t other = sv_corner_vertex(mesh, job->stars.corners[i], 1);
            if (job->visits[other] == job->leg)
                continue;
            const SvVec3 point = mesh->vertices[other];
            const SvVec3 foot = sv_vec3_mix(from, to, sv_segment_nearest(from, to, point));
            visit(job, other, sv_vec3_distance(foot, point) < job->stroke->brush.radius);
        }
    }
}

typedef struct {
    SvVec3 point, normal;
} Plane;

/* The mean of the surface under a dab. What faces away, as the back of a thin part does, is left out. */
static Plane plane_under(const Painting *job, SvVec3 centre)
{
    Plane sum = {0};
    double total = 0;
    for (size_t i = 0; i < job->near->len; i++) {
        const uint32_t vertex = g_array_index(job->near, uint32_t, i);
        const SvVec3 arm = sv_vec3_sub(job->mesh->vertices[vertex], centre), area = job->areas[vertex];
        const double weight = sv_brush_falloff(&job->stroke->brush, sv_vec3_length(arm));
        const double facing = sv_vec3_dot(area, job->facing);
        if (!(weight > 0 && facing > 0))
            continue;
        sum.normal = sv_vec3_add_scaled(sum.normal, area, weight);
        sum.point = sv_vec3_add_scaled(sum.point, arm, weight * facing);
        total += weight * facing;
    }
    return (Plane){sv_vec3_add_scaled(centre, sum.point, total > 0 ? 1 / total : 0),
                   sv_vec3_unit(sum.normal)};
}

static SvVec3 way_from(const SvStroke *stroke, const SvDab *dab, const Plane *plane, SvVec3 point)
{
    if (stroke->kind == SV_STROKE_FLATTEN)
        return sv_vec3_scale(plane->normal, sv_vec3_dot(sv_vec3_sub(plane->point, point), plane->normal));
    const SvVec3 way = sv_vec3_sub(dab->centre, point);
    return sv_vec3_add_scaled(way, plane->normal, -sv_vec3_dot(way, plane->normal));
}

static void paint_dab(const Painting *job, const SvDab *dab, double pass)
{
    const SvStroke *stroke = job->stroke;
    const Plane plane = plane_under(job, dab->centre);
    for (size_t i = 0; i < job->near->len; i++) {
        const uint32_t vertex = g_array_index(job->near, uint32_t, i);
        const SvVec3 point = job->mesh->vertices[vertex];
        const double distance = sv_vec3_distance(point, dab->centre);
        if (!(distance < stroke->brush.radius))
            continue;
        const double weight = dab->pressure * sv_brush_falloff(&stroke->brush, distance);
        const double height = dab->pressure * dab->share * profile(stroke, distance) / pass;
        Deposit *deposit = &job->deposits[vertex];
        deposit->height += height;
        deposit->rise = sv_vec3_add_scaled(deposit->rise, plane.normal, height);
        deposit->weight += weight;
        deposit->way = sv_vec3_add_scaled(deposit->way, way_from(stroke, dab, &plane, point), weight);
        deposit->peak = MAX(deposit->peak, weight);
    }
}

/* The facet that each point of the row lies in, now that the patch is refined. */
static uint32_t *locate_points(const SvPatch *patch, const SvMesh *mesh, const SvDabRow *row)
{
    g_autofree SvVec3 *rests = g_new(SvVec3, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        rests[i] = sv_patch_vertex(patch, i)->rest;
    SvBlockBounds blocks = {0};
    const SvBlockBounds *boxes = sv_block_bounds_refit(&blocks, mesh, rests);
    uint32_t *facets = g_new(uint32_t, row->points->len);
    for (size_t i = 0; i < row->points->len; i++)
        facets[i] =
            sv_mesh_nearest(mesh, rests, boxes, g_array_index(row->points, SvStrokePoint, i).rest).triangle;
    sv_block_bounds_clear(&blocks);
    return facets;
}

static void paint_row(Painting *job, const SvPatch *patch, const SvDabRow *row)
{
    g_autofree uint32_t *facets = locate_points(patch, job->mesh, row);
    const SvStrokePoint *points = &g_array_index(row->points, SvStrokePoint, 0);
    const double pass = one_pass(job->stroke, row);
    for (size_t i = 0; i < row->points->len; i++) {
        const size_t next = MIN(i + 1, row->points->len - 1);
        const size_t end = next > i ? points[next].first_dab : row->dabs->len;
        begin_leg(job, points[i].position, points[next].position, (uint32_t[]){facets[i], facets[next]});
        for (size_t k = points[i].first_dab; k < end; k++)
            if (g_array_index(row->dabs, SvDab, k).pressure > 0)
                paint_dab(job, &g_array_index(row->dabs, SvDab, k), pass);
    }
}

static SvVec3 *sum_areas(const SvMesh *mesh)
{
    SvVec3 *areas = g_new0(SvVec3, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        for (int k = 0; k < 3; k++)
            areas[mesh->triangles[i].corner[k]] = sv_vec3_add(areas[mesh->triangles[i].corner[k]], normal);
    }
    return areas;
}

static void spread_normals(const SvMesh *mesh, SvVec3 *normals)
{
    for (int pass = 0; pass < NORMAL_PASSES; pass++) {
        g_autofree SvVec3 *old = g_new(SvVec3, mesh->vertex_count);
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            old[i] = sv_vec3_unit(normals[i]);
            normals[i] = sv_vec3(0, 0, 0);
        }
        for (size_t i = 0; i < mesh->triangle_count; i++) {
            const uint32_t *corner = mesh->triangles[i].corner;
            const SvVec3 sum = sv_vec3_add(sv_vec3_add(old[corner[0]], old[corner[1]]), old[corner[2]]);
            const double area = sv_vec3_length(sv_mesh_triangle_normal(mesh, i));
            for (int k = 0; k < 3; k++)
                normals[corner[k]] = sv_vec3_add_scaled(normals[corner[k]], sum, area);
        }
    }
}

static void apply_deposit(const SvStroke *stroke, const Deposit *deposit, SvVec3 normal,
                          SvPatchVertex *vertex)
{
    const double depth = stroke->strength * stroke->brush.radius;
    const SvVec3 way = sv_vec3_scale(deposit->way, deposit->peak / deposit->weight);
    switch (stroke->kind) {
    case SV_STROKE_DRAW:
        vertex->drift = sv_vec3_scale(deposit->rise, depth);
        break;
    case SV_STROKE_INFLATE:
        vertex->drift = sv_vec3_scale(sv_vec3_unit(normal), depth * deposit->height);
        break;
    case SV_STROKE_FLATTEN:
        vertex->drift = sv_vec3_scale(way, stroke->strength);
        break;
    case SV_STROKE_CREASE:
        vertex->drift = sv_vec3_add_scaled(sv_vec3_scale(deposit->rise, -depth), way,
                                           fmin(MOST_PINCH, PINCH * fabs(stroke->strength)));
        break;
    default:
        vertex->mask = (float)fmax(0, fmin(1, vertex->mask + stroke->strength * deposit->peak));
    }
}

SvDeformation sv_deformation_stroke(const SvPatch *patch, const SvStroke *stroke, SvDeformedMesh *deformed)
{
    g_autoptr(SvMesh) mesh = sv_patch_mesh(patch);
    g_auto(SvStars) stars = sv_stars_find(mesh);
    g_autofree SvVec3 *areas = sum_areas(mesh);
    g_autofree Deposit *deposits = g_new0(Deposit, mesh->vertex_count);
    g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree uint32_t *visits = g_new0(uint32_t, mesh->vertex_count);
    Painting job = {stroke, mesh, stars, areas, deposits, near, visits, .leg = 0};
    g_auto(SvDabs) dabs = sv_dabs_new(&stroke->brush, deformed, stroke->rests, stroke->pressures);
    for (int side = 0; side < dabs.row_count; side++)
        paint_row(&job, patch, &dabs.rows[side]);
    if (stroke->kind == SV_STROKE_INFLATE)
        spread_normals(mesh, areas);

    SvDeformation deformation = sv_deformation_brush(patch, &stroke->brush);
    deformation.paints_mask = stroke->kind == SV_STROKE_MASK;
    g_autofree bool *is_reached = g_new(bool, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        is_reached[i] = deposits[i].weight > 0;
        if (is_reached[i])
            apply_deposit(stroke, &deposits[i], areas[i], sv_patch_vertex(deformation.patch, i));
    }
    sv_patch_prune(deformation.patch, is_reached);
    return deformation;
}
