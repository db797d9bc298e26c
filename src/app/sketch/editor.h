/* A sketch while it is open in the viewport: its plane, what it now looks like, and what is selected in it.
 * Every change goes through the session, and comes back from there, so undo needs nothing of its own.
 *
 * Signal, with no arguments: "changed", for any of the members below. */
#pragma once

#include "app/inspector/number-field.h"
#include "app/viewport/tools/tool.h"
#include "interaction/sketching/pen.h"
#include "model/sketching/sketch-node.h"
#include "scene/faces.h"

#define SV_TYPE_SKETCH_EDITOR (sv_sketch_editor_get_type())
G_DECLARE_FINAL_TYPE(SvSketchEditor, sv_sketch_editor, SV, SKETCH_EDITOR, GObject)

/* Others only read these, but for the pen and the selection; then they call sv_sketch_editor_announce(). */
struct _SvSketchEditor {
    GObject parent_instance;
    SvSession *session;
    SvPen pen;
    GArray *selection; /* SvEntityId, the latest last */

    /* While it is open. */
    SvNode *node; /* as the session shows it; a new sketch enters the document with its first entity */
    SvAffine to_world, to_sketch;
    SvProfile *profile;     /* that of a large sketch is unfilled at first */
    SvRegion *surroundings; /* the outline of the rest of the solid in its plane; NULL until that is known */

    /* Private */
    SvNode *blank;   /* a new sketch, placed in the world */
    SvFace *face;    /* that the blank goes on; NULL for a ground plane */
    SvFaceName copy; /* says which copy is shown, of a sketch that is repeated */
    GCancellable *surveying;
};

SvSketchEditor *sv_sketch_editor_new(SvSession *session);

/* Opens a new sketch in a frame of the world. `face`, on which that lies, may be NULL. */
void sv_sketch_editor_start(SvSketchEditor *self, const SvAffine *frame, const SvFace *face);

/* Opens a sketch of the document. `picked` names one of its faces, or is NULL for its first copy. */
void sv_sketch_editor_open(SvSketchEditor *self, SvNodeId id, const SvFaceName *picked);
void sv_sketch_editor_close(SvSketchEditor *self);
void sv_sketch_editor_announce(SvSketchEditor *self);

/* Replaces the selection, and puts the pen away. */
void sv_sketch_editor_select(SvSketchEditor *self, const SvEntityId *ids, size_t count);

/* The entity that was selected last, or NULL. */
const SvEntity *sv_sketch_editor_selected(SvSketchEditor *self);

/* A change that is being made: a draft of the document without any preview, and a solved sketch to change. */
typedef struct {
    SvDocument *draft;
    SvNode *node; /* the draft's, for changes to its drivers */
    SvSketch *sketch;
    GArray *driven; /* as in interaction/sketching/reshape.h */
} SvSketchChange;

void sv_sketch_change_init(SvSketchChange *change, SvSketchEditor *editor);
void sv_sketch_change_clear(SvSketchChange *change);

/* Hands the change to the session. `label` is translated. */
void sv_sketch_editor_apply(SvSketchEditor *self, SvSketchChange *change, const char *label,
                            SvEditPhase phase);

/* Where a ray meets the plane. Returns false when it passes by, or only grazes it. */
bool sv_sketch_editor_locate(const SvSketchEditor *self, const SvRay *ray, SvVec2 *place);

/* The length in the sketch that a pixel shows at a place. */
double sv_sketch_editor_pixel(const SvSketchEditor *self, const SvCamera *camera, SvVec2 place);

static inline SvVec3 sv_sketch_editor_lift(const SvSketchEditor *self, SvVec2 place)
{
    return sv_affine_point(&self->to_world, sv_vec3(place.x, place.y, 0));
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvSketchChange, sv_sketch_change_clear)
