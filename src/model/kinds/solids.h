/* The meshes of the basic solids, from their fields. The table of kinds refers to these. */
#pragma once

#include "geometry/shapes/rounded.h"
#include "model/kinds.h"

/* Which edges of a box or a prism are rounded. */
typedef enum {
    SV_EDGES_ALL,
    SV_EDGES_UPRIGHT,
    SV_EDGES_UPRIGHT_AND_TOP,
    SV_EDGES_UPRIGHT_AND_BOTTOM,
    SV_EDGES_TOP,
    SV_EDGES_BOTTOM,
    SV_EDGES_TOP_AND_BOTTOM,
} SvRoundedEdges;

/* The same for a cylinder, whose side counts as smooth. */
typedef enum {
    SV_RIMS_BOTH,
    SV_RIMS_TOP,
    SV_RIMS_BOTTOM,
} SvRoundedRims;

typedef enum {
    SV_PROFILE_ROUND,
    SV_PROFILE_CHAMFER,
} SvEdgeProfile;

extern const SvFieldChoice sv_edge_choices[], sv_rim_choices[], sv_profile_choices[];

bool sv_shape_is_rounded(const SvShape *shape);
bool sv_shape_has_arcs(const SvShape *shape);

/* `kind` is a box, a cylinder or a prism. */
SvRounding sv_shape_rounding(const SvShape *shape, SvNodeKind kind);

SvMesh *sv_tessellate_box(const SvShape *shape);
SvMesh *sv_tessellate_sphere(const SvShape *shape);
SvMesh *sv_tessellate_cylinder(const SvShape *shape);
SvMesh *sv_tessellate_prism(const SvShape *shape);
SvMesh *sv_tessellate_cone(const SvShape *shape);
SvMesh *sv_tessellate_torus(const SvShape *shape);

/* About how many triangles those have. */
double sv_estimate_box(const SvShape *shape);
double sv_estimate_sphere(const SvShape *shape);
double sv_estimate_cylinder(const SvShape *shape); /* a prism and a cone too */
double sv_estimate_torus(const SvShape *shape);
