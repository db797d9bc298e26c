/* A box of space with all that matters in it, and the winding numbers of its points. */
#pragma once

#include "solid/box-tree.h"
#include "solid/cutting/marks.h"
#include "solid/cutting/soup.h"

typedef struct {
    SvBounds bounds;  /* in the sites' space, between the planes of their grid */
    SvSite reference; /* the point within it that the formula's winding numbers are for */
    SvFormula formula;
    SvIndices faces; /* in rising order: each one of the formula's leaves that may reach into the cell */
    int stalls;      /* how many of the splits that led to it gained nothing */
} SvCell;

void sv_cell_clear(SvCell *cell);

/* What one thread needs to work in a cell. */
typedef struct {
    const SvSoup *soup;
    const SvSite *sites;
    const SvBox *boxes; /* of the faces */
    SvExact *exact;

    const SvCell *cell;
    uint32_t *gates; /* for each leaf, its gate in the cell's formula; the others' entries are stale */
} SvProbe;

void sv_probe_enter(SvProbe *probe, const SvCell *cell);

/* SV_NO_INDEX when the leaf does not matter in the cell. */
static inline uint32_t sv_probe_gate(const SvProbe *probe, uint32_t leaf)
{
    const uint32_t gate = probe->gates[leaf];
    const SvFormula *formula = &probe->cell->formula;
    return gate < formula->count && formula->gates[gate].leaf == leaf ? gate : SV_NO_INDEX;
}

bool sv_probe_face_matters(const SvProbe *probe, uint32_t face);

/* `windings` has an entry for each gate. This sets them to those of the reference point, */
void sv_probe_start(const SvProbe *probe, int32_t *windings);

/* and this takes them through a face: downward, from above it, or else upward. */
void sv_probe_pass(const SvProbe *probe, uint32_t face, bool downward, int32_t *windings);

/* Takes them from the reference point to a site in the cell, or rather to a point that has left `sites[0]` by
 * an infinitesimal step towards `sites[1]`, and by a smaller one towards `sites[2]`. So it may start at a
 * vertex, and end in a face, which is then not passed. For a site that is no vertex, one is enough. */
void sv_probe_walk(const SvProbe *probe, const SvSite *const *sites, int32_t *windings);

/* The part of the probe's cell that lies within `bounds`. Its formula and faces are pruned, and are empty
 * when the result has no surface there. */
SvCell sv_probe_narrow(const SvProbe *probe, SvBounds bounds, SvSite reference);

static inline SvBox sv_cell_box(SvBounds bounds)
{
    return sv_box_unite(sv_box_around(bounds.min, 0), sv_box_around(bounds.max, 0));
}
