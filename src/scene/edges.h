/* Traces the edges of a scene's result, with rays alone. No mesh holds the edges that booleans make. */
#pragma once

#include "scene/faces.h"

/* Faces that meet at less than this many degrees have no edge to speak of. */
#define SV_LEAST_EDGE_DEGREES 8.0

enum {
    SV_NEAR_GAPS = 100 /* points on edges that are within so many of a tracer's gaps are one */
};

/* A straight part of an edge. Seen from outside, its first face lies to its left. */
typedef struct {
    SvPlane faces[2]; /* their normals point out of the result */
    SvVec3 from, direction;
    double length;
} SvEdgeSegment;

/* The face at which an edge ends. */
typedef struct {
    SvPlane plane;
    /* Whether that face stands out beside the edge, as a wall does at a convex edge that runs into it.
     * Otherwise it cuts the edge off, as at the corner of a box. */
    bool blocks;
    bool blocks_both; /* it goes on around the edge, as the floor does around the corner of a post */
} SvEdgeStop;

/* As much of an edge as has no sharp corner. */
typedef struct {
    GArray *segments; /* SvEdgeSegment, each starting where the one before ends */
    bool convex, closed;
    SvEdgeStop stops[2]; /* at its start and at its end, unless it is closed */
} SvEdgeRun;

/* It has a caster, so each thread needs its own. */
typedef struct {
    SvScene *scene;
    SvCaster *caster;
    double gap;          /* a distance that clears every face's tolerance, and is too small to matter */
    GHashTable *traced;  /* the segments of the runs that it has given */
    GHashTable *sources; /* a set of the ids of the nodes whose faces end or turn those runs */
} SvEdgeTracer;

SvEdgeTracer *sv_edge_tracer_new(const SvScene *scene);
void sv_edge_tracer_free(SvEdgeTracer *tracer);

/* Forgets the runs that it has given. */
void sv_edge_tracer_reset(SvEdgeTracer *tracer);

/* The runs (SvEdgeRun *) of a named edge, less those that the tracer has given already. NULL when the edge is
 * gone. The scene was made from `root` at `time`. */
GPtrArray *sv_edge_trace(SvEdgeTracer *tracer, const SvNode *root, double time, const SvEdgeName *name);

/* Finds the segment of an edge between the two planes that passes `point`. */
bool sv_edge_find_segment(SvEdgeTracer *tracer, const SvPlane faces[2], bool convex, SvVec3 point,
                          SvEdgeSegment *segment);

/* The shortest vector that has these heights along two unit normals, which are not parallel. */
SvVec3 sv_vec3_from_heights(SvVec3 first, double first_height, SvVec3 second, double second_height);

static inline SvVec3 sv_edge_segment_point(const SvEdgeSegment *segment, double distance)
{
    return sv_vec3_add_scaled(segment->from, segment->direction, distance);
}

/* The unit vector from the edge into one of its faces. */
static inline SvVec3 sv_edge_segment_inward(const SvEdgeSegment *segment, int side)
{
    return sv_vec3_scale(sv_vec3_cross(segment->faces[side].normal, segment->direction), side == 0 ? 1 : -1);
}

static inline const SvEdgeSegment *sv_edge_run_segment(const SvEdgeRun *run, guint index)
{
    return &g_array_index(run->segments, SvEdgeSegment, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvEdgeTracer, sv_edge_tracer_free)
