/* The first stage of meshing: where the surface crosses the edges of the lattice. */
#pragma once

#include "base/workers.h"
#include "scene/meshing/lattice.h"
#include "scene/meshing/probe.h"
#include "scene/solid-mesh.h"

/* The most that an export may take on, which is a few gigabytes. */
#define SV_MAX_EDGE_CROSSINGS 12000000
#define SV_MAX_LATTICE_NODES 2e9

typedef struct {
    SvFacet facet;
    int node[3]; /* the low end of its edge */
    uint8_t axis;
    bool entering; /* as the coordinate rises */
} SvEdgeCrossing;

/* The three rays through a node always agree on whether it is inside, so the crossings around any face of the
 * lattice enter and leave by turns. The mesh is closed because of this alone, whatever the geometry. */
typedef struct {
    SvLattice lattice;
    SvEdgeCrossing *crossings; /* line after line, rising along each */
    uint32_t count;
    uint32_t *line_starts[3];

    double tolerance; /* what later stages may leave out; far below the spacing */
    const SvProgress *progress;
    SvWorkers *workers;
    SvProbe *probes; /* one for each worker */
} SvSampling;

/* Borrows the scene, which is not empty. The accuracy is above 0. */
SvSampling *sv_sampling_new(const SvScene *scene, const SvSolidMeshParams *params, GError **error);
void sv_sampling_free(SvSampling *sampling);

/* The crossings of the edge that leaves `node` along `axis`: returns how many, and the index of the first. */
uint32_t sv_sampling_edge(const SvSampling *sampling, int axis, const int node[3], uint32_t *first);

/* Whether two facets are of one colour and, across a whole cell, of one plane. */
static inline bool sv_sampling_same_face(const SvSampling *sampling, const SvFacet *a, const SvFacet *b)
{
    const SvVec3 turn = sv_vec3_scale(sv_vec3_sub(a->normal, b->normal), sampling->lattice.spacing);
    const double tolerance = sampling->tolerance;
    return a->colour == b->colour && sv_vec3_dot(turn, turn) <= tolerance * tolerance &&
           fabs(sv_facet_height(a, b->point)) <= tolerance;
}

/* The stages that run on the workers, each of which is an equal share of the progress. */
typedef enum {
    SV_STAGE_ALONG_X,
    SV_STAGE_ALONG_Y,
    SV_STAGE_ALONG_Z,
    SV_STAGE_ARCS,
    SV_STAGE_PATCHES,
    SV_STAGE_MERGING,
    SV_STAGE_COUNT,
} SvMeshingStage;

/* Returns false when cancelled, with some tasks left out. */
bool sv_sampling_run(const SvSampling *sampling, SvMeshingStage stage, size_t task_count, SvTaskFunc run,
                     gpointer job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSampling, sv_sampling_free)
