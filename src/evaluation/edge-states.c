#include "evaluation/edge-states.h"

#include "evaluation/evaluator.h"
#include "model/edit.h"
#include "model/faces/face-name.h"

static void list_requests(const SvNode *node, GArray *requests)
{
    if (node->edges)
        g_array_append_vals(requests, &(SvRequest){.node = node, .goal = SV_GOAL_BLENDS}, 1);
    for (size_t i = 0; i < node->child_count; i++)
        if (!node->children[i]->hidden)
            list_requests(node->children[i], requests);
}

SvDocument *sv_document_check_edges(const SvDocument *document, const SvSceneParams *params)
{
    g_autoptr(GArray) requests = g_array_new(false, false, sizeof(SvRequest));
    list_requests(document->root, requests);
    SvEvaluator evaluator = sv_evaluator_for(document, params);
    g_autoptr(GPtrArray) products =
        sv_evaluator_produce(&evaluator, (const SvRequest *)requests->data, requests->len, false);
    SvDocument *draft = NULL;
    for (guint i = 0; i < requests->len && !sv_progress_is_cancelled(params->progress); i++) {
        const SvNode *node = g_array_index(requests, SvRequest, i).node;
        const SvEdgeState *states = (const SvEdgeState *)((SvProduct *)products->pdata[i])->edge_states->data;
        bool changed = false;
        for (size_t j = 0; j < node->edges->count; j++)
            changed |= node->edges->edges[j].state != states[j];
        if (!changed)
            continue;
        SvEdgeList *edges = sv_edge_list_new(node->edges->edges, node->edges->count);
        for (size_t j = 0; j < edges->count; j++)
            edges->edges[j].state = states[j];
        draft = draft ? draft : sv_document_copy(document);
        sv_node_set_edges(sv_edit_node(draft, node->id), edges);
    }
    return draft ? draft : sv_document_ref(document);
}
