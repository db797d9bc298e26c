#include "evaluation/evaluation.h"

#include "base/error.h"
#include "evaluation/attachments.h"
#include "evaluation/flattening.h"
#include "model/faces/attachment.h"
#include "model/parameters/resolve.h"

static const SvSceneParams at_the_end = {.time = INFINITY};

/* Notes the leaves that could not be read, and the nodes that have lost their faces. Returns whether any
 * ghost shows. */
static bool inspect(const SvNode *node, bool in_ghost, SvNotes *notes)
{
    if (node->hidden)
        return false;
    in_ghost |= node->role == SV_ROLE_GHOST;
    if (node->fault)
        sv_notes_add(notes, node, node->fault, !in_ghost);
    if (node->attachment && sv_attachment_trouble(node->attachment))
        sv_notes_add(notes, node, sv_attachment_trouble(node->attachment), false);
    bool has_ghosts = node->role != SV_ROLE_SOLID;
    for (size_t i = 0; i < node->child_count; i++)
        has_ghosts |= inspect(node->children[i], in_ghost, notes);
    return has_ghosts;
}

static void note_problems(const SvDocument *document, SvNotes *notes)
{
    g_autoptr(GArray) problems = sv_document_list_problems(document);
    for (guint i = 0; i < problems->len; i++) {
        const SvProblem *problem = &g_array_index(problems, SvProblem, i);
        g_autofree char *cause = g_strdup_printf(_("%s; the last good value stays"), problem->cause);
        sv_notes_add(notes, problem->node, cause, false);
    }
}

SvScene *sv_scene_new(const SvDocument *document, const SvSceneParams *params)
{
    params = params ? params : &at_the_end;
    g_autoptr(SvDocument) resolved = sv_document_resolve(document, params->time);
    g_autoptr(SvDocument) followed = sv_document_follow_faces(resolved, params);
    document = followed;
    SvEvaluator evaluator = sv_evaluator_for(document, params);
    SvNotes notes = {0};
    note_problems(document, &notes);
    const bool has_ghosts = inspect(document->root, false, &notes);
    SvScene *scene = sv_flatten(&evaluator, document->root, false, &notes);
    if (has_ghosts) {
        scene->ghosts = sv_flatten(&evaluator, document->root, true, &notes);
        if (scene->ghosts->leaf_count == 0)
            g_clear_pointer(&scene->ghosts, sv_scene_unref);
    }
    sv_notes_give(&notes, scene);
    sv_cache_trim(document->cache);
    if (sv_progress_is_cancelled(params->progress))
        g_clear_pointer(&scene, sv_scene_unref);
    return scene;
}
