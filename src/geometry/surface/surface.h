/* A mesh prepared for drawing and for rays: triangles in a coherent order, a tree of segments over that
 * order, and shading normals. A surface is constant, counted by reference, and readable from any thread. */
#pragma once

#include "geometry/mesh.h"

/* Faces that meet at less than this many degrees are shaded as one smooth surface. */
#define SV_CREASE_DEGREES 31.0

enum {
    SV_SEGMENT_TRIANGLES = 16 /* the most that a segment without children holds */
};

/* A unit vector as three signed 10-bit fractions, x lowest: GL_INT_2_10_10_10_REV. */
typedef uint32_t SvPackedNormal;

/* A run of triangles. Segments are stored in preorder: a segment's first child follows it, and its second
 * is at the first's `end`. */
typedef struct {
    float centre[3], radius; /* a bounding sphere, measured from the centre of the surface's bounds */
    float axis[3], spread;   /* every normal n has n . axis >= spread */
    uint32_t first, count;   /* the triangles */
    uint32_t end;            /* the index after the last descendant */
} SvSegment;

typedef struct SvPolytope SvPolytope;

struct SvSurface {
    uint64_t serial; /* never used twice, so it can key a cache */
    SvVec3 *vertices;
    SvTriangle *triangles;   /* in drawing order, which is not the mesh's */
    uint32_t *origins;       /* for each triangle, the mesh's triangle that it lies in */
    SvPackedNormal *normals; /* three for each triangle */
    SvRgba *colours;         /* one for each triangle; NULL when none has a colour */
    SvSegment *segments;
    size_t vertex_count, triangle_count, segment_count;
    SvBounds bounds;
    SvVec3 error;         /* as in SvMesh */
    bool is_strip;        /* made by geometry/strips */
    bool is_simple;       /* known to face outward and not to cross itself: see strips/simple.h */
    SvPolytope *polytope; /* NULL unless the mesh is convex and has few enough faces */

    /* Outside `grafted`, it is just the surface with this serial: its own, unless it came from graft.h. */
    uint64_t stock;
    SvBounds grafted;
};

/* The mesh's surface, made on first use and kept with the mesh. Returns a new reference. */
SvSurface *sv_mesh_get_surface(const SvMesh *mesh);

/* The same, but NULL when it has yet to be made. */
SvSurface *sv_mesh_find_surface(const SvMesh *mesh);

/* Makes `surface` the one that sv_mesh_get_surface() returns from now on. It must be the same shape. */
void sv_mesh_set_surface(const SvMesh *mesh, const SvSurface *surface);

typedef struct {
    bool keep_order;               /* the triangles are in a coherent order already */
    const uint32_t *origins;       /* NULL: each triangle is its own origin */
    const SvPackedNormal *normals; /* three for each triangle; NULL: derive them from the mesh */
    /* With `keep_order`: for each segment with children, in preorder, how many triangles the first has. NULL
     * splits in the middle. */
    const uint32_t *splits;
    /* Quicker to make: each segment's spread is -1, so none is rejected for facing away. */
    bool without_cones;
} SvSurfaceParams;

/* Copies what it needs of the mesh and of `params`, which may be NULL. */
SvSurface *sv_surface_new(const SvMesh *mesh, const SvSurfaceParams *params);
SvSurface *sv_surface_ref(const SvSurface *surface);
void sv_surface_unref(SvSurface *surface);

static inline bool sv_segment_has_children(const SvSegment *segment)
{
    return segment->count > SV_SEGMENT_TRIANGLES;
}

static inline SvPackedNormal sv_normal_pack(SvVec3 unit)
{
    SvPackedNormal packed = 0;
    for (int axis = 0; axis < 3; axis++)
        packed |= (((uint32_t)(unit.at[axis] * 511 + 512.5) - 512) & 1023) << (10 * axis);
    return packed;
}

static inline SvPackedNormal sv_normal_reverse(SvPackedNormal packed)
{
    return (-packed & 1023) | (-(packed & 1023 << 10) & 1023 << 10) | (-(packed & 1023 << 20) & 1023 << 20);
}

static inline SvVec3 sv_normal_unpack(SvPackedNormal packed)
{
    return sv_vec3_scale(
        sv_vec3((int32_t)(packed << 22) >> 22, (int32_t)(packed << 12) >> 22, (int32_t)(packed << 2) >> 22),
        1.0 / 511);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSurface, sv_surface_unref)
