/* The part of a surface that is remeshed: what lies near its seams, and how long the edges should be there.
 * Private to geometry/remesh. */
#pragma once

#include "geometry/remesh/linked-mesh.h"

typedef struct {
    SvVec3 seam_point; /* the nearest vertex of a seam */
    double distance;   /* to it; INFINITY for a vertex that is too far to matter */
    double size;       /* the length of edges on that seam */
    double tolerance;  /* how far the surface may move there */
    uint32_t home;     /* a triangle of the original surface, at or near the vertex */
} SvBandVertex;

typedef struct {
    SvLinkedMesh linked;
    GArray *vertices; /* SvBandVertex, for each of the mesh's */
    GArray *near;     /* uint32_t: those with a finite distance. Some may have been collapsed */
} SvBand;

/* Arguments are as for sv_mesh_remesh_seams(). Triangles lower than `noise` have no direction to go by. */
SvBand sv_band_new(const SvMesh *mesh, const uint32_t *twins, const bool *is_seam, double noise);
void sv_band_clear(SvBand *band);

/* Brings the distances and `near` up to date after edits. */
void sv_band_measure(const SvBand *band);

/* The length that edges should have at a point, as seen from a vertex nearby. It grows away from the seam. */
double sv_band_size_at(const SvBand *band, uint32_t vertex, SvVec3 point);

/* Whether the vertex is so close to a seam that it may move. */
bool sv_band_holds(const SvBand *band, uint32_t vertex);

static inline SvBandVertex *sv_band_vertex(const SvBand *band, uint32_t vertex)
{
    return &g_array_index(band->vertices, SvBandVertex, vertex);
}

/* The least height of a triangle. */
static inline double sv_triangle_height(SvVec3 a, SvVec3 b, SvVec3 c)
{
    const double longest = fmax(sv_vec3_distance(a, b), fmax(sv_vec3_distance(b, c), sv_vec3_distance(c, a)));
    return longest > 0 ? sv_vec3_length(sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(c, a))) / longest : 0;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvBand, sv_band_clear)
