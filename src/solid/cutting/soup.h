/* The triangles of all a problem's operands, placed in one mesh. */
#pragma once

#include "geometry/half-edges.h"
#include "geometry/plane.h"

#include "solid/cutting/body-mesh.h"
#include "solid/job.h"

/* The faces of one operand. A triangle that several of its leaves have is one face, with a term for each, so
 * no two faces have the same corners. */
typedef struct {
    uint32_t first_vertex, vertex_count, first_face, face_count;
    uint32_t level; /* higher than that of every earlier body that it is flush with */
    bool is_simple; /* it is one outward surface that is known not to cross itself */
} SvBody;

/* Facets and components are named by their first faces. */
typedef struct {
    uint32_t body, first_term, term_count;
    SvSolidSource source; /* as in SvBodyMesh */
    uint32_t component;   /* the faces that are joined through edges with exactly two */
    uint32_t facet;       /* those of a component that are joined and lie in one plane */
    uint32_t next;        /* in the facet, or SV_NO_INDEX */
} SvFace;

typedef struct {
    SvPlane plane;
    float area, width, tolerance;
    uint32_t sheet; /* the facet that names all those that are flush with this one */
    bool is_flush;  /* it lies on another surface, and has been moved to their common plane */
    bool is_ragged; /* it has a triangle that is too thin to keep */
} SvFacet;

typedef struct {
    const SvProblem *problem;
    SvMesh *mesh;
    uint32_t *links; /* as from sv_mesh_link_half_edges() */
    SvFace *faces;
    SvFacet *facets; /* only the entries of their first faces are set */
    SvTerm *terms;
    SvBody *bodies;
    size_t body_count;
    uint32_t top_level;
} SvSoup;

/* NULL when the job has failed. It borrows the problem. */
SvSoup *sv_soup_new(const SvProblem *problem, SvSolidJob *job);
void sv_soup_free(SvSoup *soup);

/* The half-edge that runs the other way, or SV_NO_INDEX at the border of a component. */
static inline uint32_t sv_soup_twin(const SvSoup *soup, uint32_t half_edge)
{
    const uint32_t other = soup->links[half_edge];
    return soup->links[other] == half_edge &&
                   sv_half_edge_from(soup->mesh, other) != sv_half_edge_from(soup->mesh, half_edge)
               ? other
               : SV_NO_INDEX;
}

static inline SvFacet *sv_soup_facet(const SvSoup *soup, uint32_t face)
{
    return &soup->facets[soup->faces[face].facet];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSoup, sv_soup_free)
