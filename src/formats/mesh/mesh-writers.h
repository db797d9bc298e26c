/* What formats/mesh/mesh-writer.c needs of each mesh format that is written. */
#pragma once

#include "formats/mesh/mesh-writer.h"

#include <stdio.h>
#include <string.h>

typedef struct SvMeshWriter {
    /* The stream keeps its own errors. Returns false only when it runs out of memory. */
    bool (*write)(const SvMeshObject *object, FILE *stream);
    bool keeps_colours, keeps_origin;
} SvMeshWriter;

extern const SvMeshWriter sv_stl_writer, sv_3mf_writer, sv_obj_writer, sv_glb_writer, sv_gltf_writer;

/* With all its digits, so that a reader gets the very same mesh whether it holds floats or doubles. */
static inline const char *sv_format_coordinate(char text[G_ASCII_DTOSTR_BUF_SIZE], double value)
{
    return g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%.17g", value + 0.0);
}

/* The bits of a float, little-endian. Adding zero turns -0 into 0, for readers that compare bytes. */
static inline uint32_t sv_float_to_le(double value)
{
    uint32_t bits;
    memcpy(&bits, &(float){(float)value + 0.0f}, sizeof bits);
    return GUINT32_TO_LE(bits);
}
