/* The result of a scene as one closed mesh.
 *
 * Rays along three axes find the exact crossings with the edges of a grid. Those are joined across the grid's
 * faces and then through its cells, as in cubical marching squares (Ho, Wu, Chen, Chuang and Ouhyoung, 2005),
 * with two additions. An edge may have any number of crossings, so a wall may be far thinner than a cell. And
 * each crease and corner that the normals predict is confirmed, or corrected, by one more ray. So flat faces
 * come back exactly, and are then merged. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef struct {
    /* The spacing of the rays: a detail that is smaller than this in two directions may be lost or blunted.
     * 0 means sv_solid_mesh_default_accuracy(). */
    double accuracy;
    const SvSections *sections; /* cut the solid by these; may be NULL */
    const SvProgress *progress; /* may be NULL */
} SvSolidMeshParams;

typedef struct {
    SvMesh *mesh;      /* closed and facing outward; with no triangles when the result is empty */
    uint32_t *colours; /* for each triangle, sRGB as 0xRRGGBBAA */
    double accuracy;   /* that was used */
    double deviation;  /* the furthest from the true surface that a probed triangle's middle lay */

    /* The thinnest wall that the rays met, and where; INFINITY without one. */
    double thinnest_wall;
    SvVec3 thinnest_place;
} SvSolidMesh;

/* A round number that keeps an export to a few seconds. */
double sv_solid_mesh_default_accuracy(const SvScene *scene);

/* Blocks, and uses every processor. Fails when cancelled, or with SV_ERROR_LIMIT for too fine an accuracy. */
SvSolidMesh *sv_solid_mesh_new(const SvScene *scene, const SvSolidMeshParams *params, GError **error);
void sv_solid_mesh_free(SvSolidMesh *solid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSolidMesh, sv_solid_mesh_free)
