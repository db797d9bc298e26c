/* Picks an edge of the result with the pointer, and has a fillet or a chamfer act on it. */
#pragma once

#include "render/camera.h"
#include "scene/edges.h"

/* A place on an edge. */
typedef struct {
    SvEdgeSegment segment; /* its first face is the one under the pointer */
    SvVec3 point;
    bool loop; /* the pointer is well inside the face, and so means all the way around it */
} SvEdgeSpot;

typedef struct {
    SvEdgeName name;
    GPtrArray *runs; /* SvEdgeRun *, in the world */
    GArray *sources; /* SvNodeId: the nodes whose faces make the edge or end it */
} SvPickedEdge;

/* The edge within a few pixels of `at`, or else the nearest of the flat face there. It casts some dozens of
 * rays. `view` is of the tracer's scene, with the sections that are shown. */
bool sv_edge_spot_find(SvEdgeTracer *tracer, SvCaster *view, const SvCamera *camera, SvVec2 at,
                       SvEdgeSpot *spot);

/* The same for a point on a face: its nearest edge. */
bool sv_edge_spot_near(SvEdgeTracer *tracer, SvVec3 point, SvVec3 normal, SvEdgeSpot *spot);

/* Names the edge, and traces what the name stands for. The tracer's scene was made from `root` at `time`.
 * NULL when it cannot be named. */
SvPickedEdge *sv_picked_edge_new(SvEdgeTracer *tracer, const SvNode *root, double time,
                                 const SvEdgeSpot *spot);
void sv_picked_edge_free(SvPickedEdge *edge);

/* Whether a point is on one of the runs (SvEdgeRun *), as near as the tracer can tell. */
bool sv_edge_runs_pass(const GPtrArray *runs, const SvEdgeTracer *tracer, SvVec3 point);

/* Adds the edge to the fillet or chamfer `target`, if there is one and it can take in the edge's solids.
 * Otherwise a copy of `model`, which has no children, is put around the part. Returns the id of whichever it
 * was, or 0 when the edge's nodes are gone. */
SvNodeId sv_edit_blend_edge(SvDocument *draft, const SvPickedEdge *edge, SvNodeId target, const SvNode *model,
                            double time);

void sv_edit_remove_edge(SvDocument *draft, SvNodeId id, size_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPickedEdge, sv_picked_edge_free)
