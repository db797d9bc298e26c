#include "interaction/hiding.h"

#include "model/edit.h"

void sv_hidden_collect(GHashTable *hidden, const SvNode *root)
{
    if (root->hidden)
        g_hash_table_add(hidden, GUINT_TO_POINTER(root->id));
    else
        g_hash_table_remove(hidden, GUINT_TO_POINTER(root->id));
    for (size_t i = 0; i < root->child_count; i++)
        sv_hidden_collect(hidden, root->children[i]);
}

void sv_hidden_apply(GHashTable *hidden, SvDocument *draft)
{
    guint count;
    g_autofree gpointer *keys = g_hash_table_get_keys_as_array(hidden, &count);
    if (count == 0)
        return;
    g_autofree SvNodeId *ids = g_new(SvNodeId, count);
    for (guint i = 0; i < count; i++)
        ids[i] = GPOINTER_TO_UINT(keys[i]);
    g_autoptr(GPtrArray) nodes = sv_edit_nodes(draft, ids, count);
    for (guint i = 0; i < nodes->len; i++)
        ((SvNode *)nodes->pdata[i])->hidden = true;
}
