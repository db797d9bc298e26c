#include "geometry/remesh/band.h"

#include "base/heap.h"
#include "geometry/disjoint-sets.h"

#define CREASE_DEGREES 25.0

/* In edges of the seam: how far the band reaches to each side. */
#define WIDTH 2.2

/* Beyond the band, edges are longer by this share of the distance. */
#define GRADING 0.7

/* Both surfaces put vertices on a seam, so its edges are about this many times shorter than theirs. */
#define CROWDING 2.0

/* A seam is divided into at least so many edges. Lest scraps of seam draw in swarms of triangles, these need
 * be no shorter than a share of the solid's size, or than its edges are on average. */
#define FEWEST_EDGES 40
#define LEAST_SIZE 5e-3

/* As a share of a seam's edges, before that limit. */
#define TOLERANCE 0.03

static double edge_length(const SvMesh *mesh, uint32_t half_edge)
{
    return sv_vec3_distance(mesh->vertices[sv_half_edge_from(mesh, half_edge)],
                            mesh->vertices[sv_half_edge_to(mesh, half_edge)]);
}

static void mark_edges(const SvLinkedMesh *linked, const bool *is_seam, double noise)
{
    const SvMesh *mesh = linked->mesh;
    g_autofree SvVec3 *normals = g_new0(SvVec3, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        if (sv_triangle_height(corners[0], corners[1], corners[2]) > noise)
            normals[i] = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
    }
    const double crease_cosine = sv_cos_degrees(CREASE_DEGREES);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const SvVec3 one = normals[i / 3], other = normals[sv_linked_twin(linked, i) / 3];
        if (is_seam[i])
            sv_linked_mesh_set_kind(linked, i, SV_EDGE_SEAM);
        else if (sv_vec3_dot(one, other) < crease_cosine * sv_vec3_dot(one, one) * sv_vec3_dot(other, other))
            sv_linked_mesh_set_kind(linked, i, SV_EDGE_CREASE);
    }
}

/* Each connected seam has one size. */
static void size_seams(const SvBand *band, const bool *is_seam)
{
    const SvMesh *mesh = band->linked.mesh;
    g_autofree uint32_t *seams = sv_sets_new(mesh->vertex_count);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        if (is_seam[i])
            sv_sets_unite(seams, sv_half_edge_from(mesh, i), sv_half_edge_to(mesh, i));

    g_autofree double *lengths = g_new0(double, mesh->vertex_count),
                      *counts = g_new0(double, mesh->vertex_count);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        if (is_seam[i]) {
            const uint32_t seam = sv_sets_find(seams, sv_half_edge_from(mesh, i));
            lengths[seam] += edge_length(mesh, i) / 2;
            counts[seam] += 0.5;
        }

    double mean = 0;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        mean += edge_length(mesh, i) / (3 * (double)mesh->triangle_count);
    const double least = fmin(mean, LEAST_SIZE * sv_bounds_diagonal(sv_mesh_bounds(mesh)));
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const uint32_t seam = sv_sets_find(seams, vertex);
        if (counts[seam] == 0)
            continue;
        const double size = lengths[seam] / fmax(FEWEST_EDGES, counts[seam] / CROWDING);
        sv_band_vertex(band, vertex)->size = fmax(least, size);
        sv_band_vertex(band, vertex)->tolerance = TOLERANCE * size;
        g_array_append_val(band->near, vertex);
    }
}

SvBand sv_band_new(const SvMesh *mesh, const uint32_t *twins, const bool *is_seam, double noise)
{
    const SvBand band = {sv_linked_mesh_new(mesh, twins), g_array_new(FALSE, FALSE, sizeof(SvBandVertex)),
                         g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        const SvBandVertex vertex = {.distance = INFINITY,
                                     .home = sv_linked_first_spoke(&band.linked, i) / 3};
        g_array_append_val(band.vertices, vertex);
    }
    mark_edges(&band.linked, is_seam, noise);
    size_seams(&band, is_seam);
    return band;
}

void sv_band_clear(SvBand *band)
{
    sv_linked_mesh_clear(&band->linked);
    g_array_unref(band->vertices);
    g_array_unref(band->near);
}

static double graded_size(double size, double distance)
{
    return size + GRADING * fmax(0, distance - WIDTH * size / 2);
}

double sv_band_size_at(const SvBand *band, uint32_t vertex, SvVec3 point)
{
    const SvBandVertex *from = sv_band_vertex(band, vertex);
    return isfinite(from->distance) ? graded_size(from->size, sv_vec3_distance(point, from->seam_point))
                                    : INFINITY;
}

bool sv_band_holds(const SvBand *band, uint32_t vertex)
{
    return sv_band_vertex(band, vertex)->distance < WIDTH * sv_band_vertex(band, vertex)->size;
}

static void start_at_seams(const SvBand *band, SvHeap *front)
{
    for (guint i = 0; i < band->near->len; i++) {
        const uint32_t number = g_array_index(band->near, uint32_t, i);
        SvBandVertex *vertex = sv_band_vertex(band, number);
        vertex->distance = INFINITY;
        SV_EACH_SPOKE (spoke, &band->linked, number)
            if (sv_linked_kind(&band->linked, spoke) == SV_EDGE_SEAM)
                vertex->distance = 0;
        vertex->seam_point = band->linked.mesh->vertices[number];
        if (vertex->distance == 0)
            sv_heap_push(front, 0, number);
    }
    g_array_set_size(band->near, 0);
}

/* Dijkstra's search, in which each vertex hands its seam point on to its neighbours. It ends where the edges
 * that are there are well short of what they may be. */
void sv_band_measure(const SvBand *band)
{
    const SvMesh *mesh = band->linked.mesh;
    g_auto(SvHeap) front = {0};
    g_autofree bool *is_done = g_new0(bool, mesh->vertex_count);
    start_at_seams(band, &front);
    while (front.count > 0) {
        const uint32_t number = sv_heap_pop(&front).item;
        if (is_done[number])
            continue;
        is_done[number] = true;
        g_array_append_val(band->near, number);
        const SvBandVertex vertex = *sv_band_vertex(band, number);
        SV_EACH_SPOKE (spoke, &band->linked, number) {
            const uint32_t to = sv_half_edge_to(mesh, spoke);
            const double distance = sv_vec3_distance(mesh->vertices[to], vertex.seam_point);
            SvBandVertex *next = sv_band_vertex(band, to);
            if (is_done[to] || distance >= next->distance ||
                (!sv_band_holds(band, number) &&
                 edge_length(mesh, spoke) < graded_size(vertex.size, vertex.distance) / 2))
                continue;
            *next = (SvBandVertex){vertex.seam_point, distance, vertex.size, vertex.tolerance, next->home};
            sv_heap_push(&front, distance, to);
        }
    }
}
