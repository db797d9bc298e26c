/* What stops a source that would never finish, or would fill the memory. docs/limits.md states the same. */
#pragma once

#include <stdint.h>

#define SV_MAX_RUN_BYTES (INT64_C(1) << 30) /* of the values alive at once; the same for the nodes */

enum {
    SV_MAX_SOURCE_BYTES = 256 << 20,
    SV_MAX_TOKENS = 20000000, /* of a file with all that it includes */
    SV_MAX_INCLUDE_DEPTH = 100,
    SV_MAX_SYNTAX_DEPTH = 10000,
    SV_MAX_ARGUMENTS = 10000,

    SV_MAX_EXPRESSION_BYTES = 2000, /* of one that stands alone */
    SV_MAX_EXPRESSION_STEPS = 200000,

    SV_MAX_STEPS = 200000000,   /* calls, turns of loops and operations on lists */
    SV_MAX_CALL_DEPTH = 100000, /* of functions */
    SV_MAX_MODULE_DEPTH = 10000,
    SV_MAX_TURNS = 1000000, /* of one range, C-style loop or chain of tail calls, as in OpenSCAD */
    SV_MAX_ITEMS = 20000000,
    SV_MAX_STRING_BYTES = 100000000,
    SV_MAX_MESSAGES = 100000,    /* of each kind; later ones are dropped */
    SV_RUN_MESSAGE_BYTES = 1000, /* a longer message counts as several */
};
