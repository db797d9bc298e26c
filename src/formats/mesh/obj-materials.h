/* The colours of an OBJ file's materials, from the MTL files that it names. One that cannot be read gives a
 * warning, and the shape opens without its colours. */
#pragma once

#include "formats/mesh/mesh-builder.h"

typedef struct {
    const SvMeshSource *source;
    SvWords unsearched;  /* the part of the OBJ file that may name further libraries */
    GHashTable *colours; /* by name */
    GHashTable *paths;   /* of the libraries that have been tried */
} SvObjMaterials;

/* `words` is at the start of the OBJ file, whose text is borrowed. */
SvObjMaterials sv_obj_materials_init(const SvMeshSource *source, SvWords words);
void sv_obj_materials_clear(SvObjMaterials *materials);

/* The colour of the material that the rest of the line names, or SV_NO_RGBA. Libraries are read when they are
 * needed, wherever in the file they are named. */
SvRgba sv_obj_materials_find(SvObjMaterials *materials, SvWords *words);

/* Adds the materials in the text of an MTL file. What it cannot make out, it passes over. */
void sv_obj_materials_parse(SvObjMaterials *materials, const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvObjMaterials, sv_obj_materials_clear)
