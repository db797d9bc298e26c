/* The grid on which a scene is sampled: three families of planes, not evenly spaced. */
#pragma once

#include "scene/scene.h"

typedef struct {
    double *planes[3]; /* rising; the first and last lie outside the scene's bounds */
    int counts[3];
    double spacing; /* no two neighbours are further apart */
} SvLattice;

/* Small leaves get more planes through them, so that none falls between the rays. The scene is not empty. */
SvLattice sv_lattice_new(const SvScene *scene, double spacing);
void sv_lattice_clear(SvLattice *lattice);

/* The cell whose lowest node is `node`. */
static inline SvBounds sv_lattice_cell(const SvLattice *lattice, const int node[3])
{
    SvBounds cell;
    for (int axis = 0; axis < 3; axis++) {
        cell.min.at[axis] = lattice->planes[axis][node[axis]];
        cell.max.at[axis] = lattice->planes[axis][node[axis] + 1];
    }
    return cell;
}

/* The axis that comes `turns` after `axis` in the cycle x, y, z. */
static inline int sv_axis_after(int axis, int turns)
{
    return (axis + turns) % 3;
}
