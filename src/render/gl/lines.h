/* Feature lines on the resolved surface: shaders/fins.geom tells how. Lines cross the borders of tiles, so
 * the tiles' surfaces are gathered first. Its objects last as long as their context. */
#pragma once

#include "render/gl/tile.h"

enum {
    SV_GL_LINE_TEXTURES = 6
};

typedef struct {
    SvRect rect; /* holds every pixel that a line may touch */
    bool has_quads;
    GLuint textures[SV_GL_LINE_TEXTURES], framebuffer;
    int width, height; /* of the textures */
    SvGlBuffer block_buffer, presses, command;
} SvGlLines;

/* Starts a pass, after the scene is set. `frame` is the part of the picture that is drawn. */
bool sv_gl_lines_begin(SvGlLines *lines, const SvGlScene *gl_scene, SvRect frame, GError **error);

/* Keeps the depths, normals and leaves of the tile that was just drawn. */
void sv_gl_lines_gather(const SvGlLines *lines, const SvGlTile *tile);

/* Draws the lines, to be read back into the part of SvFrame.lines that is within `rect`. */
void sv_gl_lines_draw(SvGlLines *lines, SvGlTile *tile, SvFrame *frame);
