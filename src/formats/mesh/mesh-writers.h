/* The writers behind formats/mesh/mesh-writer.h, one for each format. */
#pragma once

#include "geometry/mesh.h"

#include <stdio.h>

typedef struct SvMeshWriter {
    /* The stream keeps its own errors. Returns false only when it runs out of memory. */
    bool (*write)(const SvMesh *mesh, const uint32_t *colours, FILE *stream);
} SvMeshWriter;

extern const SvMeshWriter sv_stl_writer, sv_3mf_writer, sv_obj_writer;

/* Twelve digits: far finer than any export, and without the noise of a double's last places. */
static inline const char *sv_format_coordinate(char text[G_ASCII_DTOSTR_BUF_SIZE], double value)
{
    return g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%.12g", value);
}
