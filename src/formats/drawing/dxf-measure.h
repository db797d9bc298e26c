/* Numbers that a DXF drawing marks: OpenSCAD's dxf_dim() and dxf_cross(). Of the options, `layer`, `origin`
 * and `scale` count. A drawing without such a mark is an error. */
#pragma once

#include "formats/drawing/drawing.h"

/* The length, or the angle in degrees, of the first dimension whose text is `name`. NULL or "" matches any.
 */
bool sv_dxf_dimension(const char *path, const SvDrawingOptions *options, const char *name, double *value,
                      GError **error);

/* Where the first two lone lines cross. */
bool sv_dxf_cross(const char *path, const SvDrawingOptions *options, SvVec2 *point, GError **error);
