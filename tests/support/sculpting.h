/* For tests of the tools: gestures made as the window makes them, and what the exact kernel says of the
 * result. */
#pragma once

#include "interaction/sculpting/gesture.h"

/* Steps for a ball of radius 10. The hole comes out around (8.8, -4.7, 0), and the handle lands near (6,
 * -4, 6.5). */
#define SV_TEST_HOLE                                                                                         \
    "<step><magnet at='-8.8087 -4.711 0.0001' by='25.1 0 0' radius='5.2' core='0.25'/></step>"
#define SV_TEST_HANDLE                                                                                       \
    "<step><magnet at='-3.3524 -4.229 8.4132' by='7.71 0 -3.02' curved='true' radius='5.2' "                 \
    "core='0.25'/></step>"
#define SV_TEST_FUSE "<step><fuse/></step>"
#define SV_TEST_BALL(steps) "<sphere radius='10' sides='48'>" steps "</sphere>"

/* The text may use version 2. It fails the test when it cannot be read. */
SvDocument *sv_test_document(const char *nodes);

/* The document after one more gesture on the node, whose step is given with positions on the present surface
 * in place of rest positions. It clears the step. */
SvDocument *sv_test_gesture(const SvDocument *document, const SvNode *node, SvStep *step);

/* The Smooth tool's step, with its own settings, through `count` points. */
SvStep sv_test_smoothing(double radius, const SvVec3 *points, size_t count);

/* The exact solid at a time. It fails the test if the scene has a fault. */
SvMesh *sv_test_exact_mesh(const SvDocument *document, double time);

typedef struct {
    int shells, genus;
} SvTopology;

SvTopology sv_test_topology(const SvMesh *mesh);

/* The largest angle, in degrees, between neighbouring triangles at an edge within a ball. Specks do not
 * count. */
double sv_test_sharpest_bend(const SvMesh *mesh, SvVec3 centre, double radius);
