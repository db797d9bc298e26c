/* The objects of a 3MF package as it lists them, in millimetres. formats/mesh/3mf/3mf-reader.h makes a tree
 * of them.
 */
#pragma once

#include "formats/mesh/3mf/package.h"
#include "formats/mesh/mesh-builder.h"

/* What a slicer does with a part. */
typedef enum {
    SV_3MF_SOLID,
    SV_3MF_NEGATIVE,
    SV_3MF_MODIFIER, /* it changes settings or supports, and is not printed */
} Sv3mfRole;

typedef struct Sv3mfObject Sv3mfObject;

/* A use of an object, in another or in the build. */
typedef struct {
    char *part;
    int64_t id;
    Sv3mfObject *object; /* borrowed; NULL until sv_3mf_model_resolve() */
    SvAffine transform, transform_error;
    Sv3mfRole role;
    SvRgba filament; /* as in Sv3mfObject, for this use of it */
} Sv3mfComponent;

struct Sv3mfObject {
    char *name;         /* may be NULL */
    SvMesh *mesh;       /* NULL when it has no triangles */
    GArray *components; /* Sv3mfComponent */
    SvRgba filament;    /* that a slicer prints it with, unless a part of it has another; may be SV_NO_RGBA */
    bool is_modifier;   /* wherever it is used: a support, or one of Cura's blockers and modifiers */
};

typedef struct {
    const SvMeshSource *source;
    SvPackage *package;
    char *root_part;
    Sv3mfObject *build;  /* its components are the build's items */
    GPtrArray *objects;  /* owns them all */
    GHashTable *by_name; /* "id part" to an object */
    GHashTable *parts_read;
    GArray *filaments; /* from sv_3mf_read_filaments() */
} Sv3mfModel;

/* Reads the root part. `source` is borrowed. */
Sv3mfModel *sv_3mf_model_read(GBytes *bytes, const SvMeshSource *source, GError **error);
void sv_3mf_model_free(Sv3mfModel *model);

/* Finds a component's object, and reads its part when that is new. */
bool sv_3mf_model_resolve(Sv3mfModel *model, Sv3mfComponent *component, GError **error);

/* An object of the root part, or NULL. */
Sv3mfObject *sv_3mf_model_find(const Sv3mfModel *model, int64_t id);

/* An empty object that the model owns. */
Sv3mfObject *sv_3mf_model_add_object(Sv3mfModel *model);

/* Reads a required attribute that is a whole number. */
bool sv_3mf_read_integer(const SvTag *element, const char *name, int64_t *value, GError **error);

/* Gives components the roles and filaments that Bambu Studio's or PrusaSlicer's settings have for them. The
 * volumes of a PrusaSlicer object become its components. */
bool sv_3mf_model_apply_slicer_settings(Sv3mfModel *model, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sv3mfModel, sv_3mf_model_free)
