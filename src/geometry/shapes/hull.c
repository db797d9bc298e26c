#include "geometry/shapes/hull.h"

#include <libqhull_r/qhull_ra.h>

static void add_facets(qhT *qh, const SvMesh *points, SvMesh *hull)
{
    g_autofree uint32_t *places = g_new(uint32_t, points->vertex_count);
    for (const vertexT *vertex = qh->vertex_list; vertex && vertex->next; vertex = vertex->next) {
        const int index = qh_pointid(qh, vertex->point);
        places[index] = sv_mesh_add_vertex(hull, points->vertices[index]);
    }
    for (const facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
        uint32_t corner[3];
        for (int i = 0; i < 3; i++)
            corner[i] = places[qh_pointid(qh, SETelemt_(facet->vertices, i, vertexT)->point)];
        const bool turned = facet->toporient ^ qh_ORIENTclock;
        sv_mesh_add_triangle(hull, corner[turned ? 0 : 1], corner[turned ? 1 : 0], corner[2]);
    }
}

/* Returns Qhull's status. It works about the centre, where its own rounding is least. */
static int run_qhull(const SvMesh *points, SvVec3 centre, char *options, SvMesh *hull)
{
    g_autofree coordT *coordinates = g_new(coordT, 3 * points->vertex_count);
    for (size_t i = 0; i < 3 * points->vertex_count; i++)
        coordinates[i] = points->vertices[i / 3].at[i % 3] - centre.at[i % 3];

    char *complaints = NULL;
    size_t length;
    FILE *log = open_memstream(&complaints, &length);
    qhT qh;
    qh_zero(&qh, log);
    const int status =
        qh_new_qhull(&qh, 3, (int)points->vertex_count, coordinates, false, options, NULL, log);
    if (status == qh_ERRnone)
        add_facets(&qh, points, hull);
    int unfreed_count, unfreed_bytes;
    qh_freeqhull(&qh, !qh_ALL);
    qh_memfreeshort(&qh, &unfreed_count, &unfreed_bytes);
    if (log)
        (void)fclose(log);
    free(complaints);
    return status;
}

SvMesh *sv_mesh_new_hull(const SvMesh *points)
{
    SvMesh *hull = sv_mesh_new(0, 0);
    const SvBounds bounds = sv_mesh_bounds(points);
    const SvVec3 size = sv_bounds_size(bounds);
    if (points->vertex_count < 4 || !isnormal(size.x * size.y * size.z) ||
        !isnormal(sv_bounds_diagonal(bounds)))
        return hull;
    char merging[] = "qhull Qt Pp", jogging[] = "qhull QJ Pp";
    const int status = run_qhull(points, sv_bounds_centre(bounds), merging, hull);
    if (status != qh_ERRnone && status != qh_ERRsingular)
        run_qhull(points, sv_bounds_centre(bounds), jogging, hull);
    if (sv_mesh_volume(hull) < 0)
        sv_mesh_reverse(hull);
    hull->error = points->error;
    return hull;
}

/* For each vertex, a cone that holds the directions in which it is the farthest. */
typedef struct {
    SvVec3 axis;
    double cosine, sine; /* of its half angle */
} Cone;

static Cone *new_normal_cones(const SvMesh *hull)
{
    Cone *cones = g_new0(Cone, hull->vertex_count);
    for (size_t i = 0; i < 3 * hull->triangle_count; i++) {
        Cone *cone = &cones[hull->triangles[i / 3].corner[i % 3]];
        cone->axis = sv_vec3_add(cone->axis, sv_vec3_unit(sv_mesh_triangle_normal(hull, i / 3)));
    }
    for (size_t i = 0; i < hull->vertex_count; i++)
        cones[i] = (Cone){sv_vec3_unit(cones[i].axis), 1, 0};
    for (size_t i = 0; i < 3 * hull->triangle_count; i++) {
        Cone *cone = &cones[hull->triangles[i / 3].corner[i % 3]];
        cone->cosine =
            fmin(cone->cosine, sv_vec3_dot(cone->axis, sv_vec3_unit(sv_mesh_triangle_normal(hull, i / 3))));
        cone->sine = sqrt(fmax(0, 1 - cone->cosine * cone->cosine));
    }
    return cones;
}

static bool cones_may_meet(const Cone *a, const Cone *b)
{
    return a->cosine <= 0 || b->cosine <= 0 ||
           sv_vec3_dot(a->axis, b->axis) >= a->cosine * b->cosine - a->sine * b->sine - 1e-6;
}

SvMesh *sv_mesh_new_convex_sum(const SvMesh *a, const SvMesh *b, const SvProgress *progress)
{
    g_autoptr(SvMesh) first = sv_mesh_new_hull(a);
    g_autoptr(SvMesh) second = sv_mesh_new_hull(b);
    g_autofree Cone *first_cones = new_normal_cones(first);
    g_autofree Cone *second_cones = new_normal_cones(second);
    g_autoptr(SvMesh) sums = sv_mesh_new(0, 0);
    /* A sum of vertices is a vertex only if some direction finds both the farthest. */
    for (size_t i = 0; i < first->vertex_count && !sv_progress_is_cancelled(progress); i++)
        for (size_t j = 0; j < second->vertex_count; j++)
            if (cones_may_meet(&first_cones[i], &second_cones[j]))
                sv_mesh_add_vertex(sums, sv_vec3_add(first->vertices[i], second->vertices[j]));
    sums->error = sv_vec3_add(a->error, b->error);
    return sv_mesh_new_hull(sums);
}

static int compare_points(gconstpointer first, gconstpointer second)
{
    const SvVec2 *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static bool turns_left(SvVec2 a, SvVec2 b, SvVec2 c)
{
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
}

/* Andrew's monotone chain: the lower side from the left, then the upper side back. */
SvRegion *sv_region_new_hull(const SvRegion *points)
{
    SvRegion *hull = sv_region_new();
    const size_t count = points->points->len;
    if (count < 3)
        return hull;
    g_autofree SvVec2 *sorted = g_memdup2(points->points->data, count * sizeof(SvVec2));
    g_autofree SvVec2 *chain = g_new(SvVec2, 2 * count);
    qsort(sorted, count, sizeof *sorted, compare_points);
    size_t length = 0;
    for (int back = 0; back < 2; back++) {
        const size_t start = length;
        for (size_t i = 0; i < count; i++) {
            const SvVec2 point = sorted[back ? count - 1 - i : i];
            while (length >= start + 2 && !turns_left(chain[length - 2], chain[length - 1], point))
                length--;
            chain[length++] = point;
        }
        length--;
    }
    sv_region_add_loop(hull, chain, length);
    hull->error = points->error;
    return hull;
}

static SvVec2 edge_after(const SvRegion *loop, size_t index)
{
    const SvVec2 from = sv_region_point(loop, index % loop->points->len);
    const SvVec2 to = sv_region_point(loop, (index + 1) % loop->points->len);
    return (SvVec2){to.x - from.x, to.y - from.y};
}

/* Both hulls start at their leftmost point, and their edges are merged in the order of their directions. */
SvRegion *sv_region_new_convex_sum(const SvRegion *a, const SvRegion *b)
{
    g_autoptr(SvRegion) first = sv_region_new_hull(a);
    g_autoptr(SvRegion) second = sv_region_new_hull(b);
    g_autoptr(SvRegion) sums = sv_region_new();
    const size_t first_count = first->points->len, second_count = second->points->len;
    for (size_t i = 0, j = 0; first_count > 0 && second_count > 0 && i + j < first_count + second_count;) {
        const SvVec2 p = sv_region_point(first, i % first_count),
                     q = sv_region_point(second, j % second_count);
        const SvVec2 sum = {p.x + q.x, p.y + q.y};
        g_array_append_val(sums->points, sum);
        if (j == second_count ||
            (i < first_count && turns_left((SvVec2){0}, edge_after(first, i), edge_after(second, j))))
            i++;
        else
            j++;
    }
    sums->error = sv_vec3_add(a->error, b->error);
    return sv_region_new_hull(sums);
}
