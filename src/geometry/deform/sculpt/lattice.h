/* A box of control points that bends the space inside it: Sederberg and Parry, "Free-form deformation of
 * solid geometric models", 1986. What lies outside the box moves as the nearest point of the box does. */
#pragma once

#include "geometry/deform/deformation.h"

#define SV_MIN_LATTICE_SIZE 1e-9

enum {
    SV_MIN_LATTICE_POINTS = 2, /* along each axis */
    SV_MAX_LATTICE_POINTS = 8,
};

typedef struct {
    SvVec3 start, size;
    int counts[3];
    GArray *offsets; /* SvVec3, for each point: x runs fastest, and then y */
} SvLattice;

static inline size_t sv_lattice_point_count(const SvLattice *lattice)
{
    return (size_t)lattice->counts[0] * lattice->counts[1] * lattice->counts[2];
}

/* Offsets that move nothing. */
GArray *sv_lattice_new_offsets(const SvLattice *lattice);

/* From a point's number to its place along each axis, and back. */
void sv_lattice_place(const SvLattice *lattice, size_t point, int place[3]);
size_t sv_lattice_point(const SvLattice *lattice, const int place[3]);

/* Where a control point is before it moves. */
SvVec3 sv_lattice_home(const SvLattice *lattice, size_t point);

/* The whole mesh, cut finely enough for the lattice if `refine`. That does not depend on the offsets. */
SvPatch *sv_lattice_cut(const SvLattice *lattice, const SvDeformedMesh *deformed, bool refine);

/* It owns a copy of `patch`. The offsets count `strength` times. */
SvDeformation sv_deformation_lattice(const SvPatch *patch, const SvLattice *lattice, double strength);
