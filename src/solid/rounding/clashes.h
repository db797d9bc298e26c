/* The kernel's check of its own result: which triangles are flat, or meet where they should not. */
#pragma once

#include "geometry/mesh.h"
#include "solid/box-tree.h"
#include "solid/job.h"

/* Two triangles that cannot be proved apart; or one, twice, that cannot be proved to have an area. */
typedef struct {
    uint32_t one, other;
} SvClash;

typedef SV_ARRAY(SvClash) SvClashes;

typedef struct {
    SvBox *boxes; /* of the triangles */
    SvBoxTree tree;
    SvClashes clashes;
} SvInspection;

/* No triangle may be collapsed. */
SvInspection sv_mesh_inspect(const SvMesh *mesh, SvSolidJob *job);
void sv_inspection_clear(SvInspection *inspection);

bool sv_triangles_clash(const SvMesh *mesh, uint32_t one, uint32_t other);
SvBox sv_mesh_triangle_box(const SvMesh *mesh, uint32_t triangle, double margin);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvInspection, sv_inspection_clear)
