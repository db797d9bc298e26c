/* The arrays of numbers in a glTF file, however they are stored: interleaved, quantised or sparse. */
#pragma once

#include "formats/mesh/gltf/gltf-file.h"

/* The numbers in each element: 1 for a scalar, 2 to 4 for a vector, and 0 for anything else. */
size_t sv_gltf_accessor_width(SvGltf *gltf, JsonObject *accessor);

/* Its numbers (double), which are finite and fill at least one element. NULL for no accessor, and after any
 * fault, as which another width counts. */
GArray *sv_gltf_accessor_read(SvGltf *gltf, JsonObject *accessor, size_t width);

static inline double *sv_gltf_element(const GArray *numbers, size_t index, size_t width)
{
    return &g_array_index(numbers, double, index *width);
}
