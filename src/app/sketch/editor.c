#include "app/sketch/editor.h"

#include "app/sketch/survey.h"
#include "base/error.h"
#include "geometry/sketch/solve.h"
#include "interaction/attach.h"
#include "model/edit.h"
#include "model/kinds/split.h"
#include "model/placement.h"
#include "model/tree.h"

#define GRAZING 0.02 /* the sine of the angle between a ray and the plane */

enum {
    MOST_POINTS_AT_ONCE = 4000
};

G_DEFINE_FINAL_TYPE(SvSketchEditor, sv_sketch_editor, G_TYPE_OBJECT)

void sv_sketch_editor_announce(SvSketchEditor *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void forget(SvSketchEditor *self)
{
    g_cancellable_cancel(self->surveying);
    g_clear_object(&self->surveying);
    g_clear_pointer(&self->node, sv_node_unref);
    g_clear_pointer(&self->blank, sv_node_unref);
    g_clear_pointer(&self->face, sv_face_free);
    g_clear_pointer(&self->profile, sv_profile_free);
    g_clear_pointer(&self->surroundings, sv_region_free);
    g_array_set_size(self->selection, 0);
    sv_pen_lift(&self->pen);
}

void sv_sketch_editor_close(SvSketchEditor *self)
{
    forget(self);
    sv_sketch_editor_announce(self);
}

/* A draft of `document` that has the sketch's node, if that is new. */
static SvDocument *new_draft(const SvSketchEditor *self, const SvDocument *document)
{
    SvDocument *draft = sv_document_copy(document);
    if (!self->blank || sv_tree_find(draft->root, self->blank->id))
        return draft;
    if (self->face)
        sv_edit_put_on_face(draft, sv_node_copy(self->blank), self->face, SV_FEATURE_ADDS,
                            sv_session_get_time(self->session));
    else
        sv_edit_insert(draft, draft->root->id, SIZE_MAX, sv_node_copy(self->blank));
    return draft;
}

static void prune_selection(SvSketchEditor *self)
{
    for (guint i = self->selection->len; i-- > 0;)
        if (!sv_sketch_find(self->profile->solved, g_array_index(self->selection, SvEntityId, i)))
            g_array_remove_index(self->selection, i);
}

/* A large one is filled by the survey. */
static SvProfile *new_profile(const SvSketch *sketch, SvFineness fineness)
{
    g_autoptr(SvProfile) unfilled = sv_profile_new_unfilled(sketch, fineness, NULL);
    size_t points = 0;
    for (guint i = 0; unfilled && i < unfilled->strands->all->len; i++)
        points += sv_strand(unfilled->strands, i)->points->len;
    return !unfilled || points > MOST_POINTS_AT_ONCE ? g_steal_pointer(&unfilled)
                                                     : sv_profile_new(sketch, fineness, NULL, NULL);
}

/* Returns false when the sketch is gone, or cannot be shown. */
static bool load(SvSketchEditor *self, SvNodeId id)
{
    g_autoptr(SvDocument) document = new_draft(self, sv_session_get_document(self->session));
    g_autoptr(GPtrArray) path = sv_tree_path(document->root, id);
    const SvNode *node = path->len > 0 ? path->pdata[path->len - 1] : NULL;
    if (!node || !sv_kind_is_sketch(node->kind))
        return false;
    self->to_world = sv_face_name_transform(&self->copy, (const SvNode *const *)path->pdata, path->len,
                                            sv_session_get_time(self->session));
    if (node != self->node) {
        g_autoptr(SvSketch) sketch = sv_node_copy_sketch(node);
        g_clear_pointer(&self->node, sv_node_unref);
        g_clear_pointer(&self->profile, sv_profile_free);
        self->node = sv_node_ref(node);
        self->profile = new_profile(sketch, node->shape.fineness);
    }
    return self->profile && sv_affine_invert(&self->to_world, &self->to_sketch);
}

static void follow(SvSketchEditor *self, SvNodeId id)
{
    if (!load(self, id)) {
        sv_sketch_editor_close(self);
        return;
    }
    prune_selection(self);
    g_cancellable_cancel(self->surveying);
    g_clear_object(&self->surveying);
    if (!sv_session_is_previewing(self->session))
        self->surveying = sv_sketch_survey(self);
    sv_sketch_editor_announce(self);
}

static void on_document_changed(SvSketchEditor *self)
{
    if (!self->node)
        return;
    /* What is under way may start from a point that an undo has taken away. */
    const guint known = self->profile->solved->entities->len;
    follow(self, self->node->id);
    if (self->node && self->profile->solved->entities->len < known)
        sv_pen_lift(&self->pen);
}

void sv_sketch_editor_start(SvSketchEditor *self, const SvAffine *frame, const SvFace *face)
{
    forget(self);
    self->blank = sv_node_carry(sv_node_new(SV_NODE_SKETCH), frame);
    self->face = face ? sv_face_copy(face) : NULL;
    self->copy = face ? face->name : (SvFaceName){0};
    self->pen.shape = SV_PEN_LINE;
    follow(self, self->blank->id);
}

/* Names the half that the sketch is on, of each split above it. */
static SvFaceName find_halves(const SvNode *root, SvNodeId id, double time)
{
    g_autoptr(GPtrArray) path = sv_tree_path(root, id);
    const SvNode *const *nodes = (const SvNode *const *)path->pdata;
    const SvVec3 middle = sv_bounds_centre(sv_sketch_bounds(nodes[path->len - 1]->shape.sketch));
    SvFaceName name = {0};
    for (guint i = 0, count = 0; i < path->len && count < SV_MAX_NAMED_COPIES; i++) {
        if (nodes[i]->kind != SV_NODE_SPLIT || sv_node_copy_count(nodes[i]) < 2)
            continue;
        const SvAffine way = sv_face_name_transform(&name, nodes + i + 1, path->len - i - 1, time);
        const SvAffine clip = sv_split_copy_clip(&nodes[i]->shape, 0);
        if (sv_vec3_dot(sv_vec3_sub(sv_affine_point(&way, middle), sv_affine_column(&clip, 3)),
                        sv_affine_column(&clip, 2)) > 0)
            name.copies[count++] = (SvCopyName){nodes[i]->id, 1};
    }
    return name;
}

void sv_sketch_editor_open(SvSketchEditor *self, SvNodeId id, const SvFaceName *picked)
{
    forget(self);
    self->copy = picked ? *picked
                        : find_halves(sv_session_get_document(self->session)->root, id,
                                      sv_session_get_time(self->session));
    self->pen.shape = SV_PEN_NONE;
    follow(self, id);
}

void sv_sketch_editor_select(SvSketchEditor *self, const SvEntityId *ids, size_t count)
{
    sv_pen_lift(&self->pen);
    self->pen.shape = SV_PEN_NONE;
    g_array_set_size(self->selection, 0);
    g_array_append_vals(self->selection, ids, (guint)count);
    if (self->node)
        prune_selection(self);
    sv_sketch_editor_announce(self);
}

const SvEntity *sv_sketch_editor_selected(SvSketchEditor *self)
{
    const GArray *ids = self->selection;
    return ids->len > 0 ? sv_sketch_find(self->profile->solved, g_array_index(ids, SvEntityId, ids->len - 1))
                        : NULL;
}

void sv_sketch_change_init(SvSketchChange *change, SvSketchEditor *editor)
{
    change->draft = new_draft(editor, sv_undo_stack_current(sv_session_get_undo_stack(editor->session)));
    change->node = sv_edit_node(change->draft, editor->node->id);
    change->sketch = sv_node_copy_sketch(change->node);
    change->driven = sv_node_driven_dimensions(change->node);
    sv_sketch_solve(change->sketch, NULL, 0);
}

void sv_sketch_change_clear(SvSketchChange *change)
{
    g_array_unref(change->driven);
    sv_sketch_unref(change->sketch);
    sv_document_unref(change->draft);
}

void sv_sketch_editor_apply(SvSketchEditor *self, SvSketchChange *change, const char *label,
                            SvEditPhase phase)
{
    const SvNodeId id = change->node->id;
    const guint count = change->sketch->entities->len;
    if (count > SV_MAX_SKETCH_ENTITIES ||
        (count > 0 && sv_sketch_entity(change->sketch, count - 1)->id > SV_MAX_ENTITY_ID)) {
        g_autofree char *message =
            g_strdup_printf(_("A sketch holds at most %d entities"), SV_MAX_SKETCH_ENTITIES);
        sv_session_notify(self->session, message);
        return;
    }
    sv_node_set_sketch(change->node, change->sketch);
    if (phase == SV_EDIT_CANCEL) {
        sv_session_cancel_preview(self->session);
    } else if (phase == SV_EDIT_PREVIEW) {
        sv_session_preview(self->session, change->draft);
    } else {
        sv_node_anchor_sketch(change->node);
        sv_session_commit_step(self->session, change->draft, label, phase == SV_EDIT_STEP ? self : NULL);
        sv_session_set_selection(self->session, &id, 1);
    }
}

bool sv_sketch_editor_locate(const SvSketchEditor *self, const SvRay *ray, SvVec2 *place)
{
    const SvVec3 origin = sv_affine_point(&self->to_sketch, ray->origin);
    const SvVec3 direction = sv_vec3_unit(sv_affine_direction(&self->to_sketch, ray->direction));
    const SvVec3 hit = sv_vec3_add_scaled(origin, direction, -origin.z / direction.z);
    if (fabs(direction.z) < GRAZING || origin.z * direction.z > 0 ||
        !(hypot(hit.x, hit.y) < SV_MAX_SKETCH_LENGTH / 2))
        return false;
    *place = (SvVec2){hit.x, hit.y};
    return true;
}

double sv_sketch_editor_pixel(const SvSketchEditor *self, const SvCamera *camera, SvVec2 place)
{
    SvVec3 seen;
    const double size = sv_camera_project(camera, sv_sketch_editor_lift(self, place), &seen)
                            ? sv_camera_pixel_size_at(camera, seen.z)
                            : camera->pixel_size;
    return size / sv_vec3_length(sv_affine_column(&self->to_world, 0));
}

SvSketchEditor *sv_sketch_editor_new(SvSession *session)
{
    SvSketchEditor *self = g_object_new(SV_TYPE_SKETCH_EDITOR, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void sv_sketch_editor_finalize(GObject *object)
{
    SvSketchEditor *self = SV_SKETCH_EDITOR(object);
    forget(self);
    g_array_unref(self->selection);
    g_array_unref(self->pen.clicks);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_sketch_editor_parent_class)->finalize(object);
}

static void sv_sketch_editor_class_init(SvSketchEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_sketch_editor_finalize;
    g_signal_new("changed", SV_TYPE_SKETCH_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_sketch_editor_init(SvSketchEditor *self)
{
    self->selection = g_array_new(false, false, sizeof(SvEntityId));
    self->pen.clicks = g_array_new(false, false, sizeof(SvSketchSnap));
}
