#include "evaluation/fusing.h"

#include "base/error.h"
#include "evaluation/attachments.h"
#include "evaluation/flattening.h"
#include "evaluation/fused-surface.h"
#include "evaluation/fuser.h"
#include "model/parameters/resolve.h"
#include "model/steps/fuse/fuse-replay.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/replay.h"

/* A fusion is the same whoever asks for it: at any time, and under any rule from the command line. */
typedef struct {
    SvCache *cache;
    double tolerance;
    const SvProgress *progress;
    char **fault; /* gets that of the last that was made; may be NULL */
    size_t left;  /* how many more may be made */
} Fusing;

static bool should_stop(const Fusing *fusing)
{
    return fusing->left == 0 || sv_progress_is_cancelled(fusing->progress);
}

static SvScene *new_scene_before(const Fusing *fusing, const SvNode *node, size_t index)
{
    const SvSceneParams params = {.time = INFINITY, .progress = fusing->progress};
    SvEvaluator evaluator = {fusing->cache, &params, fusing->tolerance, .triangle_limit = SV_MAX_TRIANGLES};
    g_autoptr(GArray) pieces = node->mesh || index > 0 ? sv_replay_solid_after(node, index) : NULL;
    g_autoptr(SvNode) unfused = sv_node_copy(node);
    if (!pieces)
        g_clear_pointer(&unfused->steps, sv_steps_unref);
    SvNotes notes = {0};
    SvScene *scene = sv_flatten_alone(&evaluator, unfused, pieces, &notes);
    sv_notes_give(&notes, scene);
    return scene;
}

/* Passes progress on to the caller, and to those who wait for the same fusion. */
typedef struct {
    SvFuse *fuse;
    const SvProgress *progress;
} Relay;

static void relay_progress(double fraction, gpointer data)
{
    const Relay *relay = data;
    sv_fuse_report(relay->fuse, fraction);
    sv_progress_update(relay->progress, fraction, NULL);
}

static SvSplice *new_splice(const Fusing *fusing, const SvNode *node, size_t index, GError **error)
{
    if (sv_node_dimension(node) == SV_DIMENSION_FLAT) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                            _("A flat shape has no mesh. Extrude it first."));
        return NULL;
    }
    Relay relay = {sv_steps_get(node->steps, index)->fuse, fusing->progress};
    const SvProgress progress = {fusing->progress ? fusing->progress->cancellable : NULL, relay_progress,
                                 &relay};
    sv_progress_update(&progress, 0, NULL);
    g_autoptr(SvScene) scene = new_scene_before(fusing, node, index);
    if (!sv_progress_update(&progress, 0, error) || !sv_scene_check(scene, error))
        return NULL;
    g_autoptr(SvDeformedMesh) before = sv_replay_surface(node, index);
    g_autoptr(SvSplice) splice =
        sv_splice_new_to_solid(before, scene, sv_fuse_shard_fate(relay.fuse), &progress, error);
    if (splice && !sv_splice_fits(splice, before->mesh)) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("The new surface is not closed."));
        return NULL;
    }
    return g_steal_pointer(&splice);
}

static void make_fusion(Fusing *fusing, const SvNode *node, const SvFuseState *state)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvFusion) fusion = sv_fusion_new(&state->of);
    fusion->splice = new_splice(fusing, node, state->index, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    fusion->fault = error ? g_strdup(error->message) : NULL;
    sv_fuse_keep(sv_steps_get(node->steps, state->index)->fuse, g_steal_pointer(&fusion));
}

/* The last that sv_replay_fuses() lists, or NULL. */
static const SvFuseState *last_state(const GArray *states)
{
    return states && states->len > 0 ? &g_array_index(states, SvFuseState, states->len - 1) : NULL;
}

/* Another thread may make it meanwhile, which counts the same. */
static void settle(Fusing *fusing, const SvNode *node, const SvFuseState *state)
{
    SvFuse *fuse = sv_steps_get(node->steps, state->index)->fuse;
    if (!sv_fuse_claim(fuse, fusing->progress))
        return;
    g_autoptr(GArray) states = sv_replay_fuses(node, state->index + 1, fusing->progress);
    if (last_state(states) && !last_state(states)->fusion)
        make_fusion(fusing, node, state);
    sv_fuse_release(fuse);

    g_autoptr(SvFusion) made = sv_fuse_find(fuse, &state->of);
    if (made && fusing->fault)
        *fusing->fault = g_strdup(made->fault);
    fusing->left--;
}

/* Returns the cause of a failure among the first `count` steps, old or new. */
static char *fuse_steps(Fusing *fusing, const SvNode *node, size_t count)
{
    while (!should_stop(fusing)) {
        g_autoptr(GArray) states = sv_replay_fuses(node, count, fusing->progress);
        const SvFuseState *last = last_state(states);
        if (!last || last->fusion)
            return last ? g_strdup(last->fusion->fault) : NULL;
        settle(fusing, node, last);
    }
    return NULL;
}

static void fuse_below(Fusing *fusing, const SvNode *node)
{
    for (size_t i = 0; i < node->child_count && !should_stop(fusing); i++) {
        const SvNode *child = node->children[i];
        if (child->hidden)
            continue;
        fuse_below(fusing, child);
        if (child->steps)
            g_free(fuse_steps(fusing, child, sv_steps_count(child->steps)));
    }
}

char *sv_evaluator_fuse(const SvEvaluator *evaluator, const SvNode *node)
{
    const size_t count = sv_steps_moment(node->steps, evaluator->params->time).begun;
    if (!sv_steps_have_fuse(node->steps, count))
        return NULL;
    const SvProgress *progress = evaluator->params->progress;
    const SvProgress silent = {.cancellable = progress ? progress->cancellable : NULL};
    Fusing fusing = {evaluator->cache, evaluator->tolerance, &silent, NULL, SIZE_MAX};
    fuse_below(&fusing, node);
    g_autofree char *fault = fuse_steps(&fusing, node, count);
    return fault ? g_strdup_printf(_("it could not be fused: %s"), fault) : NULL;
}

/* As a scene of the document's end would have them. Returns how many of the `most` were not needed. */
static size_t fuse_document(const SvDocument *document, size_t most, const SvProgress *progress, char **fault)
{
    if (!sv_tree_has_fuse(document->root))
        return most;
    g_autoptr(SvDocument) resolved = sv_document_resolve(document, INFINITY);
    g_autoptr(SvDocument) followed =
        sv_document_follow_faces(resolved, &(SvSceneParams){.time = INFINITY, .progress = progress});
    Fusing fusing = {document->cache, document->tolerance, progress, fault, most};
    fuse_below(&fusing, followed->root);
    return fusing.left;
}

bool sv_document_fuse_next(const SvDocument *document, const SvProgress *progress, char **fault)
{
    return fuse_document(document, 1, progress, fault) == 0;
}

void sv_document_fuse_all(const SvDocument *document)
{
    fuse_document(document, SIZE_MAX, NULL, NULL);
}

void sv_document_fuse_node(const SvDocument *document, const SvNode *node, size_t count,
                           const SvProgress *progress)
{
    Fusing fusing = {document->cache, document->tolerance, progress, NULL, SIZE_MAX};
    fuse_below(&fusing, node);
    g_free(fuse_steps(&fusing, node, count));
}

bool sv_steps_left_shards(const SvDocument *document, const SvNode *node, size_t first, size_t count,
                          const SvProgress *progress)
{
    sv_document_fuse_node(document, node, count, progress);
    if (sv_progress_is_cancelled(progress) || !sv_replay_makes_crossing(node, first, count))
        return false;
    g_autoptr(SvScene) scene =
        new_scene_before(&(Fusing){document->cache, document->tolerance, .progress = progress}, node, count);
    g_autoptr(SvDeformedMesh) surface = sv_replay_surface(node, count);
    return sv_solid_has_shards(surface, scene, progress);
}
