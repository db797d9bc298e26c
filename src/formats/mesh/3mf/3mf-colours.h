/* The colours of a 3MF package: its materials and colour groups, and the filaments of a slicer's project.
 * None of them shapes the solid, so one that is malformed or missing only gives no colour. */
#pragma once

#include "formats/mesh/3mf/package.h"
#include "geometry/mesh.h"

/* The groups of colours in one part of the package, and which of them the object that is being read has. */
typedef struct {
    GHashTable *groups; /* by id, a GArray of SvRgba */
    GArray *group;      /* the one being read, or NULL */
    GPtrArray *layers;  /* when that is a <multiproperties>: its groups, of which some may be NULL */
    const GArray *object_group;
    SvRgba object_colour;
} Sv3mfColours;

Sv3mfColours sv_3mf_colours_init(void);
void sv_3mf_colours_clear(Sv3mfColours *colours);

/* Takes each child of <resources>, and each of their own children, of the core or the materials extension. */
void sv_3mf_colours_read_resource(Sv3mfColours *colours, const SvTag *element);
void sv_3mf_colours_read_entry(const Sv3mfColours *colours, const SvTag *element);

/* The colour of a <triangle>: the filament that a slicer has painted it with, or else its properties. */
SvRgba sv_3mf_triangle_colour(const Sv3mfColours *colours, const GArray *filaments, const SvTag *element);

/* The colour (SvRgba) of each extruder in a slicer's project. Empty for any other file. */
GArray *sv_3mf_read_filaments(SvPackage *package);

/* Extruders count from 1. SV_NO_RGBA for any other number. */
SvRgba sv_3mf_filament(const GArray *filaments, int64_t extruder);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sv3mfColours, sv_3mf_colours_clear)
