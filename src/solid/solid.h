/* The exact kernel: the result of a scene as one closed mesh. docs/contributing/kernel.md says how it works.
 */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef enum {
    /* For files. Every coordinate is a float, and the mesh is a manifold with no flat or crossing triangle,
     * even when its vertices are joined by position. Parts that touched are parted by a few roundings. */
    SV_SOLID_SINGLE,
    /* For further geometry, and quicker. The mesh is closed and faces outward, but parts may share an edge or
     * a vertex, and slivers may be as thin as a double's rounding. */
    SV_SOLID_DOUBLE,
} SvSolidPrecision;

/* All zeros give the exact solid in single precision. */
typedef struct {
    SvSolidPrecision precision;
    const SvSections *sections; /* cut the solid by these; may be NULL */
    SvVec3 origin;              /* is subtracted from every vertex, before any rounding */
    double accuracy;            /* above 0, the surface may be simplified by this much */
    bool keeps_paint; /* the triangles of painted leaves give theirs their colours, and are not merged across
                         them */
    int threads;      /* 0 means one for each processor. The result does not depend on it */
    const SvProgress *progress; /* may be NULL */
} SvSolidParams;

/* Where a triangle comes from. Flush faces of one colour are merged, and then any of their leaves stands for
 * all. */
typedef struct {
    uint32_t leaf;     /* whose face it lies in: in a hole, the cutter. SV_NO_INDEX for a section's cap */
    uint32_t material; /* the first leaf that has the colour of the material behind it; but see below */
} SvSolidSource;

/* With `keeps_paint`, a triangle that has a colour of its own has this bit and its 0xRRGGBB as its material.
 */
#define SV_PAINT_MATERIAL (UINT32_C(1) << 31)

typedef struct {
    SvMesh *mesh;           /* closed and facing outward; with no triangles when the result is empty */
    SvSolidSource *sources; /* one for each triangle */
} SvSolid;

/* Blocks; any thread may call it. `params` may be NULL. Fails when cancelled, with SV_ERROR_LIMIT when the
 * solid is too large to number, or with SV_ERROR_FAILED and a message that says what and where when the
 * result does not pass the kernel's own check. */
SvSolid *sv_solid_new(const SvScene *scene, const SvSolidParams *params, GError **error);
void sv_solid_free(SvSolid *solid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSolid, sv_solid_free)
