/* Makes the documents that one gesture shows, so that the tool acts on what the user sees.
 *
 * Tools write the positive rule, under which surface that is trimmed off stays so however it moves. Where
 * that is not enough, a fuse goes in before the step. Under any other rule the step goes in alone. */
#pragma once

#include "geometry/deform/deformed-mesh.h"
#include "interaction/step-site.h"
#include "scene/scene.h"

/* A step as tools start from it. A step that is read from a file starts from sv_step_new() instead. */
SvStep sv_gesture_step_new(SvStepKind kind);

typedef struct SvGesture SvGesture;

/* `scene` shows the document, and may be NULL for a tool that is no brush. It copies the site. */
SvGesture *sv_gesture_new(const SvDocument *document, const SvScene *scene, const SvStepSite *site);
void sv_gesture_free(SvGesture *gesture);

typedef struct {
    SvDocument *draft;
    SvNode *node; /* in it: the site's leaf, or a group that was fused with that in it */
    size_t index; /* of the step */
} SvGestureDraft;

/* The document with `step`, as it now is. `surface` is that at the site; brushes need it, and it
 * spares any step a wait for the replay. */
SvGestureDraft sv_gesture_apply(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *step);

/* A long stroke is shown as a row of parts that stay, which go before that step until they are dropped. */
void sv_gesture_add_part(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *part);
void sv_gesture_drop_parts(SvGesture *gesture);

/* The document in which `step` takes the place of the step before the site. */
SvGestureDraft sv_gesture_amend(const SvGesture *gesture, const SvStep *step);

void sv_gesture_draft_clear(SvGestureDraft *draft);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvGesture, sv_gesture_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvGestureDraft, sv_gesture_draft_clear)
