/* Writes outlines at true scale, in millimetres, for laser cutters and drawings. */
#pragma once

#include "geometry/planar/region.h"

#include <stdio.h>

typedef struct SvDrawingWriter {
    void (*write)(const SvRegion *region, FILE *stream); /* the stream keeps its own errors */
} SvDrawingWriter;

extern const SvDrawingWriter sv_svg_writer, sv_dxf_writer;
