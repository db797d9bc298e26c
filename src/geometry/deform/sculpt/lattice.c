/* All of this is part of the document format. */
#include "geometry/deform/sculpt/lattice.h"

#include "base/parallel.h"
#include "geometry/deform/flip.h"

enum {
    SLICES = 24 /* along each axis */
};

GArray *sv_lattice_new_offsets(const SvLattice *lattice)
{
    return g_array_set_size(g_array_new(FALSE, TRUE, sizeof(SvVec3)), sv_lattice_point_count(lattice));
}

void sv_lattice_place(const SvLattice *lattice, size_t point, int place[3])
{
    for (int axis = 0; axis < 3; axis++) {
        place[axis] = (int)(point % lattice->counts[axis]);
        point /= lattice->counts[axis];
    }
}

size_t sv_lattice_point(const SvLattice *lattice, const int place[3])
{
    return ((size_t)place[2] * lattice->counts[1] + place[1]) * lattice->counts[0] + place[0];
}

SvVec3 sv_lattice_home(const SvLattice *lattice, size_t point)
{
    int place[3];
    sv_lattice_place(lattice, point, place);
    SvVec3 home = lattice->start;
    for (int axis = 0; axis < 3; axis++)
        home.at[axis] += lattice->size.at[axis] * place[axis] / (lattice->counts[axis] - 1);
    return home;
}

SvPatch *sv_lattice_cut(const SvLattice *lattice, const SvDeformedMesh *deformed, bool refine)
{
    SvPatch *patch = sv_patch_cut_whole(deformed);
    if (!refine)
        return patch;
    for (int axis = 0; axis < 3; axis++)
        sv_warp_slice(patch, axis, lattice->start.at[axis], lattice->start.at[axis] + lattice->size.at[axis],
                      SLICES);
    sv_patch_flip(patch);
    return patch;
}

/* The `count` Bernstein polynomials at `t`. */
static void find_weights(int count, double t, double weights[SV_MAX_LATTICE_POINTS])
{
    weights[0] = 1;
    for (int degree = 1; degree < count; degree++) {
        weights[degree] = 0;
        for (int i = degree; i > 0; i--)
            weights[i] = (1 - t) * weights[i] + t * weights[i - 1];
        weights[0] *= 1 - t;
    }
}

static SvVec3 displacement(const SvLattice *lattice, SvVec3 point)
{
    double weights[3][SV_MAX_LATTICE_POINTS];
    for (int axis = 0; axis < 3; axis++) {
        const double t = (point.at[axis] - lattice->start.at[axis]) / lattice->size.at[axis];
        find_weights(lattice->counts[axis], CLAMP(t, 0, 1), weights[axis]);
    }
    const SvVec3 *offset = &g_array_index(lattice->offsets, SvVec3, 0);
    SvVec3 sum = {{0}};
    for (int z = 0; z < lattice->counts[2]; z++)
        for (int y = 0; y < lattice->counts[1]; y++)
            for (int x = 0; x < lattice->counts[0]; x++)
                sum = sv_vec3_add_scaled(sum, *offset++, weights[2][z] * weights[1][y] * weights[0][x]);
    return sum;
}

typedef struct {
    SvPatch *patch;
    const SvLattice *lattice;
    double strength;
} Bending;

static void bend_vertices(size_t first, size_t end, gpointer data)
{
    const Bending *job = data;
    for (size_t i = first; i < end; i++) {
        SvPatchVertex *vertex = sv_patch_vertex(job->patch, i);
        vertex->drift = sv_vec3_scale(displacement(job->lattice, vertex->before), job->strength);
    }
}

SvDeformation sv_deformation_lattice(const SvPatch *patch, const SvLattice *lattice, double strength)
{
    const SvDeformation deformation = {.patch = sv_patch_copy(patch)};
    sv_parallel_for(patch->vertices->len, SV_PATCH_GRAIN, bend_vertices,
                    &(Bending){deformation.patch, lattice, strength});
    return deformation;
}
