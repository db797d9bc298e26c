/* Leaves whose mesh holds the control points of a smooth surface: Loop subdivision and NURBS. */
#pragma once

#include "model/node.h"
#include "model/steps/step.h"

static inline bool sv_node_is_spline(const SvNode *node)
{
    return sv_node_kind(node)->family == SV_FAMILY_SPLINE;
}

/* A leaf of one of those kinds, about the origin, as large as a new sphere or torus. */
SvNode *sv_spline_new(SvNodeKind kind);

/* Makes a leaf that is not yet shared the Loop surface of its mesh. */
void sv_spline_subdivide(SvNode *leaf);

typedef struct {
    SvMesh *mesh;    /* the leaf's, with its vertices moved */
    double *weights; /* one for each vertex; only NURBS heed them */
} SvControls;

/* The control points after the first `step_count` steps. */
SvControls sv_spline_controls(const SvNode *leaf, size_t step_count);
void sv_controls_clear(SvControls *controls);

/* The edges between control points, as pairs of uint32_t. */
GArray *sv_spline_cage(const SvNode *leaf);

/* The leaf's own level, or else one that looks smooth where a pixel shows `pixel_size` (0 when unknown). The
 * whole surface has one level, so it cannot crack. Once a tool has worked on the triangles themselves, the
 * view no longer matters. */
int sv_spline_level(const SvNode *leaf, double pixel_size);

/* The triangles depend on the leaf and the level, and not on `controls`. */
SvMesh *sv_spline_tessellate(const SvNode *leaf, const SvControls *controls, int level);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvControls, sv_controls_clear)
