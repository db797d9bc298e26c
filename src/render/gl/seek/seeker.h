/* The method `seek`: what makes the cpu engine fast, for the opaque mode. Convex leaves are not rasterised,
 * each cell of the picture has a tree of its own, and a ray stops where it first enters the solid. */
#pragma once

#include "render/gl/tile.h"

typedef struct SvGlSeeker SvGlSeeker;

SvGlSeeker *sv_gl_seeker_new(void);
void sv_gl_seeker_free(SvGlSeeker *seeker);

/* Compiles and uploads the code for the whole of the scene's rectangle. Returns false if it is too hard. */
bool sv_gl_seeker_prepare(SvGlSeeker *seeker, const SvGlScene *gl_scene, const SvGlLimits *limits);

/* Draws a tile, as the other directions of tile.h do. */
void sv_gl_seek(const SvGlSeeker *seeker, SvGlTile *tile);
