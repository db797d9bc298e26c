#include "app/deform/fuse/fuse-command.h"

#include "base/error.h"
#include "interaction/step-site.h"
#include "model/steps/fuse/fuse-edit.h"
#include "model/tree.h"

void sv_command_fuse(SvSession *session)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(session));
    const SvFusePlace place = sv_edit_fuse(draft, ids, count, sv_session_get_time(session));
    const SvNode *node = sv_tree_find(draft->root, place.node);
    if (!node || sv_node_dimension(node) != SV_DIMENSION_SOLID) {
        sv_session_notify(session, _("Only a solid can be fused"));
        return;
    }
    sv_session_commit(session, draft, _("Fuse"));
    sv_session_set_selection(session, &place.node, 1);
    if (sv_steps_fraction(node->steps, place.index, sv_session_get_time(session)) < 1)
        sv_session_set_time(session, sv_step_end_time(draft, node, place.index));
}
