/* The solids that drills and taps take away. Each has its mouth at z = 0 and goes down along -Z. They have no
 * triangles unless the depth is positive and finite. */
#pragma once

#include "geometry/mesh.h"

enum {
    SV_BORE_SIDES = 48
};

/* A plain bore has no head. Otherwise the mouth is as wide as the head, and goes straight down to
 * `head_depth`, or narrows evenly on the way there. */
typedef struct {
    double radius, depth;
    double head_radius, head_depth;
    bool tapers;
} SvBore;

SvMesh *sv_mesh_new_bore(const SvBore *bore);

/* A right-handed thread with the basic profile of ISO 68-1. `radius` is the major one. */
SvMesh *sv_mesh_new_thread(double radius, double pitch, double depth);
double sv_thread_count_triangles(double pitch, double depth);
