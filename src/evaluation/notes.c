#include "evaluation/notes.h"

enum {
    MOST_NOTES = 200 /* a faulty loop in a model gives one on every turn */
};

static char *describe(const SvNode *node, const char *cause)
{
    if (!node)
        return g_strdup(cause);
    const SvOrigin *origin = node->origin;
    if (!origin || !origin->path)
        return g_strdup_printf("%s: %s", node->name ? node->name : sv_kind_label(node->kind), cause);
    g_autofree char *file = g_filename_display_name(origin->path);
    return origin->line > 0 ? g_strdup_printf("%s:%u: %s(): %s", file, origin->line, origin->name, cause)
                            : g_strdup_printf("%s: %s(): %s", file, origin->name, cause);
}

void sv_notes_add(SvNotes *notes, const SvNode *node, const char *cause, bool is_fault)
{
    if (!notes->notes)
        notes->notes = g_array_new(false, false, sizeof(SvNote));
    g_autofree char *raw = describe(node, cause);
    g_autofree char *text = g_utf8_make_valid(raw, -1);
    size_t alike = 0;
    for (guint i = 0; i < notes->notes->len; i++) {
        SvNote *known = &g_array_index(notes->notes, SvNote, i);
        alike += known->is_fault == is_fault;
        if (g_str_equal(known->text, text)) {
            known->is_fault |= is_fault;
            return;
        }
    }
    if (alike >= MOST_NOTES)
        return;
    const SvNote note = {node ? node->id : 0, node ? sv_origin_ref(node->origin) : NULL,
                         g_steal_pointer(&text), is_fault};
    g_array_append_val(notes->notes, note);
}

static const SvNode *find_subject(const SvEvaluator *evaluator, const SvNode *node, SvDigest subject)
{
    const SvDigest digest = sv_evaluator_digest(evaluator, node);
    const SvNode *found = sv_digest_equal(&digest, &subject) ? node : NULL;
    for (size_t i = 0; i < node->child_count && !found; i++)
        if (sv_node_is_operand(node->children[i]))
            found = find_subject(evaluator, node->children[i], subject);
    return found;
}

void sv_notes_add_remarks(SvNotes *notes, const SvEvaluator *evaluator, const SvNode *node,
                          const SvProduct *product, bool is_ghost)
{
    for (guint i = 0; i < product->remarks->len; i++) {
        const SvRemark *remark = &g_array_index(product->remarks, SvRemark, i);
        const SvNode *subject = find_subject(evaluator, node, remark->subject);
        sv_notes_add(notes, subject ? subject : node, remark->cause, remark->is_fault && !is_ghost);
    }
}

void sv_notes_give(SvNotes *notes, SvScene *scene)
{
    if (!notes->notes)
        return;
    scene->note_count = notes->notes->len;
    scene->notes = (SvNote *)g_array_free(g_steal_pointer(&notes->notes), false);
}
