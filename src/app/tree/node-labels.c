#include "app/tree/node-labels.h"

#include "app/faces/face-labels.h"
#include "base/error.h"
#include "model/quantity.h"
#include "model/steps/fuse/fused.h"

bool sv_node_is_missing(const SvNode *node)
{
    return node->source && !node->mesh && !node->shape.outlines;
}

bool sv_node_is_imported(const SvNode *node)
{
    return sv_node_kind(node)->family == SV_FAMILY_MESH || node->kind == SV_NODE_DRAWING;
}

char *sv_kind_icon_name(SvNodeKind kind)
{
    return g_strdup_printf("sv-node-%s-symbolic",
                           sv_kinds[kind].icon ? sv_kinds[kind].icon : sv_kinds[kind].name);
}

char *sv_node_icon_name(const SvNode *node)
{
    return node->fault || sv_node_is_missing(node) || sv_node_has_face_trouble(node)
               ? g_strdup("dialog-warning-symbolic")
               : sv_kind_icon_name(node->kind);
}

char *sv_node_default_title(const SvNode *node)
{
    return node->source ? g_filename_display_basename(node->source) : g_strdup(sv_kind_label(node->kind));
}

static void print_field(const SvField *field, const SvShape *shape, GString *text)
{
    enum {
        MOST_CHARACTERS = 12
    };
    if (field->type == SV_FIELD_CHOICE) {
        g_string_append(text, _(field->choices[(int)sv_field_get(field, shape).x].label));
        return;
    }
    if (field->type == SV_FIELD_TEXT) {
        const char *words = sv_field_get_text(field, shape);
        const glong length = g_utf8_strlen(words, -1);
        g_autofree char *start = g_utf8_substring(words, 0, MIN(length, MOST_CHARACTERS));
        g_string_append_printf(text, "%s%s", g_strdelimit(start, "\n\r\t", ' '),
                               length > MOST_CHARACTERS ? "…" : "");
    }
    const SvVec3 numbers =
        sv_vec3_scale(sv_field_get(field, shape), field->flags & SV_FIELD_DIAMETER ? 2 : 1);
    for (int i = 0; i < sv_field_number_count(field); i++) {
        g_autofree char *number = sv_quantity_format(numbers.at[i], field->type == SV_FIELD_INTEGER ? 9 : 4);
        g_string_append_printf(text, "%s%s", i > 0 ? "×" : "", number);
    }
}

char *sv_node_summary(const SvNode *node)
{
    const SvKind *kind = sv_node_kind(node);
    GString *text = g_string_new(sv_node_is_missing(node) ? _("missing") : "");
    if (sv_node_is_fused_group(node))
        g_string_append(text, _("fused"));
    else if (kind->summary)
        sv_shape_fill_in(kind->fields, &node->shape, kind->summary, print_field, text);
    return g_string_free(text, FALSE);
}
