/* The writers behind formats/mesh/mesh-writer.h, one for each format. */
#pragma once

#include "geometry/mesh.h"

#include <stdio.h>

/* The stream keeps its own errors. A writer returns false only when it runs out of memory. */
typedef bool (*SvMeshWriteFunc)(const SvMesh *mesh, const uint32_t *colours, FILE *stream);

bool sv_stl_write(const SvMesh *mesh, const uint32_t *colours, FILE *stream);
bool sv_obj_write(const SvMesh *mesh, const uint32_t *colours, FILE *stream);
bool sv_3mf_write(const SvMesh *mesh, const uint32_t *colours, FILE *stream);

/* Twelve digits: far finer than any export, and without the noise of a double's last places. */
static inline const char *sv_format_coordinate(char text[G_ASCII_DTOSTR_BUF_SIZE], double value)
{
    return g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%.12g", value);
}
