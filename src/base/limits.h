/* What Selvage refuses before allocating for it. docs/limits.md states the same numbers. */
#pragma once

#include <stdint.h>

#define SV_MAX_FILE_BYTES (UINT64_C(8) << 30)

enum {
    SV_MAX_TRIANGLES = 50000000, /* in one mesh; the same for its vertices */
    SV_MAX_LEAVES = 2000000,
    SV_MAX_NESTING = 2000,
    SV_MAX_PARAMETERS = 1000,
    SV_MAX_EXPRESSIONS = 20000,       /* different ones in a document */
    SV_MAX_RESOLVING_STEPS = 2000000, /* for all of them: some hundredths of a second */
    SV_MAX_SECTIONS = 6,
    SV_MAX_SLICES = 256,
    SV_MAX_PICTURE_SIDE = 32768,
};
