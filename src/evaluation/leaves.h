/* The state of a flattening, and how it adds leaves to its scene; flattening.c walks the tree. Each function
 * that adds returns false, having added nothing, when there is nothing. Private to src/evaluation. */
#pragma once

#include "evaluation/notes.h"
#include "model/steps/replay.h"
#include "scene/scene-builder.h"

typedef struct {
    SvEvaluator *evaluator;
    const SvSceneParams *params;
    bool making_ghosts; /* the chosen subtrees are those with a role, not those of the parameters */
    GHashTable *chosen; /* SvSceneParams.only, as a set */

    SvNotes *notes; /* where remarks go, or else to the task */
    const SvTask *task;

    bool in_own_space;    /* of the root, which is then left where it is */
    const GArray *pieces; /* that stand for the root; may be NULL */

    GHashTable *products;      /* by node; NULL for one that is in `missing`. Made when it is first needed */
    GArray *missing;           /* SvRequest */
    GHashTable *put_off;       /* the meshes whose surfaces are made between passes */
    size_t prepared_triangles; /* of those that were made on the way */
    SvSceneBuilder *builder;
} SvFlattening;

/* The heights between which a flat shape is a leaf. */
typedef struct {
    double bottom, height;
    bool extruded; /* they are the model's, and not merely a way to show flat shapes */
} SvSlab;

/* What a node takes over from those above it. */
typedef struct {
    SvAffine to_world;
    SvVec3 error, part_error;
    SvSlab slab;
    const SvColour *colour;
    bool fixed_colour;  /* a ghost has one colour throughout */
    bool lent_colour;   /* it is that of another operand of an intersection */
    bool painted;       /* as SvLeaf.painted */
    bool alone;         /* nothing lies outside the node, so its error moves everything alike */
    bool in_correction; /* as SvLeaf.correction */
} SvFlatContext;

void sv_flattening_add_note(const SvFlattening *flattening, const SvNode *node, const char *cause,
                            bool is_fault);

/* Takes over the reference to the piece's surface. Without one, it is the half-space. */
bool sv_flattening_add_surface(const SvFlattening *flattening, const SvNode *node,
                               const SvFlatContext *context, SvSlot slot, const SvPiece *piece);

/* The solid that the first `count` pieces make. */
bool sv_flattening_add_pieces(const SvFlattening *flattening, const SvNode *node,
                              const SvFlatContext *context, SvSlot slot, const SvPiece *pieces, size_t count);

/* Makes the surfaces that a pass has put off, in parallel. */
void sv_flattening_prepare_put_off(const SvFlattening *flattening);

/* Returns false, with a note, when one of the node's fuses has failed. */
bool sv_flattening_make_fusions(const SvFlattening *flattening, const SvNode *node);

/* What the node's steps have made of it. */
bool sv_flattening_add_history(const SvFlattening *flattening, const SvNode *node,
                               const SvFlatContext *context, SvSlot slot);

/* A leaf of the document that needs no product. */
bool sv_flattening_add_leaf(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                            SvSlot slot);

/* Whether a mesh here would show the colours of its own triangles: no node above it gives it another. */
bool sv_flattening_shows_mesh_colours(const SvFlatContext *context);

/* The context for a mesh that does, and is filled with `material`. The result may point to `storage`. */
SvFlatContext sv_flattening_enter_material(const SvFlatContext *outer, SvRgba material, SvColour *storage);

/* One mesh of a product, and the union of several. */
bool sv_flattening_add_mesh(const SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                            SvSlot slot, const SvMesh *mesh);
bool sv_flattening_add_meshes(const SvFlattening *flattening, const SvNode *node,
                              const SvFlatContext *context, SvSlot slot, const GPtrArray *meshes);
