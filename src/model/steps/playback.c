#include "model/steps/playback.h"

#include "base/serial.h"
#include "geometry/deform/lock.h"
#include "model/spline.h"
#include "model/steps/fuse/fuse-playback.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/fuse/operands.h"
#include "model/steps/history-solid.h"
#include "model/steps/step-deformation.h"
#include "model/steps/steps-private.h"

/* As shares of the first mesh's size: how far from the surface the lock looks for the solid, and over what
 * distance it lets go of a warp. It lets go of a brush over a share of the radius. */
#define LOCK_GAP 1e-7
#define WARP_FADE 0.05
#define BRUSH_FADE 0.3

/* A step that would send a vertex beyond this moves nothing. */
#define LARGEST_COORDINATE 1e18

/* How many of each are kept: for undo, for copies of the leaf, and for levels of tessellation. */
enum {
    KEPT_ORIGINS = 4,
    KEPT_OUTCOMES = 2, /* of each step */
    KEPT_STEPS = 8,    /* with more under way at once, each is played again for every frame */
    KEPT_SURFACES = 4,
};

/* The shape that a history starts from. */
typedef struct {
    SvStepOutcome *outcome;
    SvMesh *given, *mesh; /* the leaf's, and its tessellation */
    SvNodeKind kind;
    SvRule rule;
    int level, sides;
    bool has_plain_normals;

    /* For a fused group, which has no mesh. */
    SvDeformedMesh *operands;
    SvDigest digest;
} Origin;

typedef struct {
    uint64_t serial;
    SvKeptSurface kind;
    SvSurface *surface;
} KeptSurface;

/* Its lists run from what was used longest ago. */
struct SvReplay {
    GMutex lock;
    GPtrArray *origins, *played_steps, *surfaces;
    SvDeformedMesh *deformed;
    uint64_t mesh_serial;

    SvPatch *cut; /* the last patch that was cut */
    SvStep cut_step;
    uint64_t cut_serial;
};

static void free_outcome(gpointer data)
{
    SvStepOutcome *outcome = data;
    g_clear_pointer(&outcome->change, sv_mesh_change_free);
    for (size_t i = 0; i < G_N_ELEMENTS(outcome->summaries); i++)
        sv_summary_clear(&outcome->summaries[i]);
    g_clear_pointer(&outcome->kept_sweep, sv_surface_unref);
    g_clear_pointer(&outcome->fusion, sv_fusion_unref);
    g_free(outcome);
}

GPtrArray *sv_step_outcomes_new(void)
{
    return g_ptr_array_new_with_free_func(free_outcome);
}

static void free_origin(gpointer data)
{
    Origin *origin = data;
    free_outcome(origin->outcome);
    g_clear_pointer(&origin->given, sv_mesh_unref);
    g_clear_pointer(&origin->operands, sv_deformed_mesh_free);
    sv_mesh_unref(origin->mesh);
    g_free(origin);
}

static void free_played_step(gpointer data)
{
    SvPlayedStep *step = data;
    sv_deformation_clear(&step->deformation);
    sv_pose_clear(&step->pose);
    g_array_unref(step->locked);
    g_free(step);
}

static void free_surface(gpointer data)
{
    sv_surface_unref(((KeptSurface *)data)->surface);
    g_free(data);
}

SvReplay *sv_replay_new(void)
{
    SvReplay *replay = g_atomic_rc_box_new0(SvReplay);
    g_mutex_init(&replay->lock);
    replay->origins = g_ptr_array_new_with_free_func(free_origin);
    replay->played_steps = g_ptr_array_new_with_free_func(free_played_step);
    replay->surfaces = g_ptr_array_new_with_free_func(free_surface);
    return replay;
}

SvReplay *sv_replay_ref(SvReplay *replay)
{
    return g_atomic_rc_box_acquire(replay);
}

static void clear_replay(gpointer data)
{
    SvReplay *replay = data;
    g_mutex_clear(&replay->lock);
    g_ptr_array_unref(replay->origins);
    g_ptr_array_unref(replay->played_steps);
    g_ptr_array_unref(replay->surfaces);
    g_clear_pointer(&replay->deformed, sv_deformed_mesh_free);
    g_clear_pointer(&replay->cut, sv_patch_free);
    sv_step_clear(&replay->cut_step);
}

void sv_replay_unref(SvReplay *replay)
{
    g_atomic_rc_box_release_full(replay, clear_replay);
}

static gpointer keep(GPtrArray *list, guint most, gpointer item)
{
    if (list->len == most)
        g_ptr_array_remove_index(list, 0);
    g_ptr_array_add(list, item);
    return item;
}

static gpointer use_again(GPtrArray *list, guint index)
{
    return keep(list, G_MAXUINT, g_ptr_array_steal_index(list, index));
}

static SvStepOutcome *outcome_new(uint64_t parent)
{
    SvStepOutcome *outcome = g_new(SvStepOutcome, 1);
    *outcome = (SvStepOutcome){.serial = sv_next_serial(), .parent = parent};
    return outcome;
}

static bool needs_plain_normals(const SvSteps *steps)
{
    for (size_t i = 0; i < sv_steps_count(steps); i++)
        if (sv_steps_get(steps, i)->curved && !sv_step_records_normal(sv_steps_get(steps, i)))
            return true;
    return false;
}

static const Origin *find_origin(SvReplay *replay, const SvNode *leaf, int level)
{
    const bool plain_normals = needs_plain_normals(leaf->steps);
    for (guint i = 0; i < replay->origins->len; i++) {
        const Origin *origin = replay->origins->pdata[i];
        if (origin->given == leaf->mesh && origin->kind == leaf->kind && origin->rule == leaf->rule &&
            origin->level == level && origin->sides == leaf->shape.sides &&
            origin->has_plain_normals == plain_normals)
            return use_again(replay->origins, i);
    }
    Origin *origin = g_new(Origin, 1);
    *origin = (Origin){.outcome = outcome_new(0),
                       .given = sv_mesh_ref(leaf->mesh),
                       .kind = leaf->kind,
                       .rule = leaf->rule,
                       .level = level,
                       .sides = leaf->shape.sides,
                       .has_plain_normals = plain_normals};
    if (sv_node_is_spline(leaf)) {
        g_auto(SvControls) controls = sv_spline_controls(leaf, 0);
        origin->mesh = sv_spline_tessellate(leaf, &controls, level);
    } else {
        origin->mesh = sv_mesh_ref(leaf->mesh);
    }
    return keep(replay->origins, KEPT_ORIGINS, origin);
}

/* Takes the lock, but not while the operands play: one may be a copy of the group, and share it. */
static const Origin *find_group_origin(SvReplay *replay, const SvNode *group)
{
    const SvDigest digest = sv_operands_digest(group);
    g_mutex_lock(&replay->lock);
    for (guint i = 0; i < replay->origins->len; i++)
        if (sv_digest_equal(&((const Origin *)replay->origins->pdata[i])->digest, &digest))
            return use_again(replay->origins, i);
    g_mutex_unlock(&replay->lock);

    Origin *origin = g_new(Origin, 1);
    *origin = (Origin){.outcome = outcome_new(0), .operands = sv_operands_gather(group), .digest = digest};
    origin->outcome->signature = sv_operands_sign(group);
    origin->mesh = sv_mesh_ref(origin->operands->mesh);
    g_mutex_lock(&replay->lock);
    return keep(replay->origins, KEPT_ORIGINS, origin);
}

SvPlayback sv_playback_begin(const SvNode *leaf, double pixel_size, const SvProgress *progress)
{
    SvSteps *steps = leaf->steps ? sv_steps_ref(leaf->steps) : sv_steps_new(NULL, 0);
    const int level = sv_node_is_spline(leaf) ? sv_spline_level(leaf, pixel_size) : 0;
    const Origin *origin;
    if (sv_node_is_fused_group(leaf)) {
        origin = find_group_origin(steps->replay, leaf);
    } else {
        g_mutex_lock(&steps->replay->lock);
        origin = find_origin(steps->replay, leaf, level);
    }
    GPtrArray *outcomes = g_ptr_array_new();
    g_ptr_array_add(outcomes, origin->outcome);
    return (SvPlayback){
        leaf,     steps,   steps->replay, origin->mesh, origin->operands, level, origin->has_plain_normals,
        progress, outcomes};
}

void sv_playback_end(SvPlayback *playback)
{
    g_ptr_array_unref(playback->outcomes);
    g_mutex_unlock(&playback->replay->lock);
    sv_steps_unref(playback->steps);
}

static uint64_t serial_after(const SvPlayback *playback, size_t count)
{
    return sv_playback_outcome(playback, count)->serial;
}

/* Changes go only forward, so an earlier shape is reached from the start. */
SvDeformedMesh *sv_playback_mesh_after(SvPlayback *playback, size_t count)
{
    SvReplay *replay = playback->replay;
    size_t applied = count;
    while (applied > 0 && serial_after(playback, applied) != replay->mesh_serial)
        applied--;
    if (serial_after(playback, applied) != replay->mesh_serial) {
        g_clear_pointer(&replay->deformed, sv_deformed_mesh_free);
        replay->deformed = playback->operands
                               ? sv_deformed_mesh_copy(playback->operands)
                               : sv_deformed_mesh_new(playback->first_mesh, playback->has_plain_normals);
    }
    while (applied < count)
        sv_mesh_change_apply(sv_playback_outcome(playback, ++applied)->change, replay->deformed);
    replay->mesh_serial = serial_after(playback, count);
    return replay->deformed;
}

SvMeshChange *sv_played_step_change(const SvPlayedStep *step, double fraction, const SvDeformedMesh *before)
{
    g_auto(SvPose) pose = sv_pose_new(&step->deformation, fraction);
    return sv_mesh_change_new(&pose, step->deformation.patch, before);
}

static bool pieces_contain(SvVec3 point, gconstpointer pieces)
{
    return sv_pieces_contain(pieces, point);
}

const SvPatch *sv_playback_patch(SvPlayback *playback, size_t index)
{
    SvReplay *replay = playback->replay;
    const SvStep *step = sv_steps_get(playback->steps, index);
    if (replay->cut_serial == serial_after(playback, index) && replay->cut_step.rule == step->rule &&
        sv_step_cuts_alike(&replay->cut_step, step))
        return replay->cut;

    g_autoptr(GArray) solid =
        step->rule == SV_STEP_HOMOGENEOUS ? sv_history_solid_after(playback, index) : NULL;
    g_clear_pointer(&replay->cut, sv_patch_free);
    sv_step_clear(&replay->cut_step);
    replay->cut = sv_step_cut(step, sv_playback_mesh_after(playback, index));
    replay->cut_step = sv_step_copy(step);
    replay->cut_serial = serial_after(playback, index);
    if (solid)
        sv_patch_mark_trimmed(replay->cut, LOCK_GAP * sv_bounds_diagonal(replay->deformed->rest_bounds),
                              pieces_contain, solid);
    return replay->cut;
}

static SvDeformation make_deformation(SvPlayback *playback, size_t index, GArray *locked)
{
    const SvStep *step = sv_steps_get(playback->steps, index);
    if (sv_playback_mesh_after(playback, index)->mesh->triangle_count == 0)
        return sv_deformation_drift(sv_playback_mesh_after(playback, index), NULL);
    if (!sv_step_has_patch(step))
        return sv_step_move_vertices(playback->leaf, index, sv_playback_mesh_after(playback, index),
                                     playback->level);

    const SvPatch *patch = sv_playback_patch(playback, index);
    SvDeformedMesh *deformed = sv_playback_mesh_after(playback, index);
    SvDeformation deformation = sv_step_move_patch(step, deformed, patch);
    if (step->rule == SV_STEP_HOMOGENEOUS)
        sv_deformation_lock(&deformation,
                            sv_step_is_broad(step) ? WARP_FADE * sv_bounds_diagonal(deformed->rest_bounds)
                                                   : BRUSH_FADE * step->brush.radius,
                            locked);
    return deformation;
}

static bool is_within_range(const SvMesh *mesh)
{
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!(sv_vec3_dot(mesh->vertices[i], mesh->vertices[i]) < LARGEST_COORDINATE * LARGEST_COORDINATE))
            return false;
    return true;
}

/* Leaves the mesh as it is before the step. */
static SvPlayedStep *play_step(SvPlayback *playback, size_t index, uint64_t serial)
{
    SvPlayedStep *step = g_new0(SvPlayedStep, 1);
    step->serial = serial;
    step->locked = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    step->deformation = make_deformation(playback, index, step->locked);
    sv_deformation_prune(&step->deformation);
    step->pose = sv_pose_new(&step->deformation, 1);
    if (!is_within_range(step->pose.mesh)) {
        sv_pose_clear(&step->pose);
        sv_deformation_clear(&step->deformation);
        step->deformation = sv_deformation_drift(sv_playback_mesh_after(playback, index), NULL);
        step->pose = sv_pose_new(&step->deformation, 1);
    }
    return keep(playback->replay->played_steps, KEPT_STEPS, step);
}

SvPlayedStep *sv_playback_step(SvPlayback *playback, size_t index)
{
    GPtrArray *played = playback->replay->played_steps;
    for (guint i = 0; i < played->len; i++)
        if (((const SvPlayedStep *)played->pdata[i])->serial == serial_after(playback, index + 1))
            return use_again(played, i);
    return play_step(playback, index, serial_after(playback, index + 1));
}

/* Returns NULL when cancelled. */
static SvStepOutcome *find_outcome(SvPlayback *playback, size_t index)
{
    SvStepEntry *entry = playback->steps->entries[index];
    for (guint i = 0; i < entry->outcomes->len; i++) {
        const SvStepOutcome *known = entry->outcomes->pdata[i];
        if (known->parent == serial_after(playback, index) && !sv_outcome_is_superseded(known, &entry->step))
            return use_again(entry->outcomes, i);
    }
    if (sv_progress_is_cancelled(playback->progress))
        return NULL;

    SvStepOutcome *outcome = outcome_new(serial_after(playback, index));
    if (entry->step.kind == SV_STEP_FUSE) {
        sv_playback_fuse(playback, index, outcome);
    } else {
        const SvPlayedStep *step = play_step(playback, index, outcome->serial);
        outcome->change =
            sv_mesh_change_new(&step->pose, step->deformation.patch, sv_playback_mesh_after(playback, index));
    }
    return keep(entry->outcomes, KEPT_OUTCOMES, outcome);
}

bool sv_playback_play(SvPlayback *playback, size_t count)
{
    while (playback->outcomes->len <= count) {
        SvStepOutcome *outcome = find_outcome(playback, playback->outcomes->len - 1);
        if (!outcome)
            return false;
        g_ptr_array_add(playback->outcomes, outcome);
    }
    return true;
}

SvSurface *sv_playback_find_surface(const SvPlayback *playback, size_t count, SvKeptSurface kind)
{
    GPtrArray *surfaces = playback->replay->surfaces;
    for (guint i = 0; i < surfaces->len; i++) {
        const KeptSurface *kept = surfaces->pdata[i];
        if (kept->serial == serial_after(playback, count) && kept->kind == kind)
            return sv_surface_ref(((const KeptSurface *)use_again(surfaces, i))->surface);
    }
    return NULL;
}

void sv_playback_keep_surface(const SvPlayback *playback, size_t count, SvKeptSurface kind,
                              const SvSurface *surface)
{
    const KeptSurface kept = {serial_after(playback, count), kind, sv_surface_ref(surface)};
    keep(playback->replay->surfaces, KEPT_SURFACES, g_memdup2(&kept, sizeof kept));
}
