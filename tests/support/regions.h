/* Plain measurements of flat shapes, which share no code with what they check. */
#pragma once

#include "geometry/planar/region.h"

int sv_test_region_winding(const SvRegion *region, SvVec2 point);

/* From the point to the nearest edge. */
double sv_test_region_distance(const SvRegion *region, SvVec2 point);

/* One loop, from a list of x and y. */
SvRegion *sv_test_region_new(const double *coordinates, size_t count);
#define SV_TEST_LOOP(...)                                                                                    \
    sv_test_region_new((const double[]){__VA_ARGS__}, G_N_ELEMENTS(((const double[]){__VA_ARGS__})))

/* Fails the running test unless OpenSCAD's outline of the flat `source` has the region's area, and each
 * corner of either is within `tolerance` of the other's edges. The source runs in the scratch folder. */
void sv_test_assert_openscad_outline(const char *source, const SvRegion *region, double tolerance);
