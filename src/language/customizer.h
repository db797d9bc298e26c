/* Finds a model's parameters, as OpenSCAD's Customizer does: the constants that it assigns before its first
 * brace.
 *
 *     [Size], as a block comment     begins a group; "Hidden" ones are left out
 *     // Outer width                 describes the assignment on the next line
 *     width = 50; // [30:5:120]      limits it, or lists its choices
 */
#pragma once

#include "language/parameter.h"

/* A new array of SvParameter. Lines end in "\n". What cannot be read is passed over. */
GPtrArray *sv_find_parameters(const char *text);
