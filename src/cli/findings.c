#include "cli/findings.h"

#include "base/error.h"
#include "cli/json.h"
#include "cli/terminal.h"
#include "cli/values.h"

#include <stdio.h>

static void name_leaves(const SvNode *node, GHashTable *names)
{
    if (sv_node_is_leaf(node))
        g_hash_table_insert(names, GUINT_TO_POINTER(node->id),
                            node->name ? g_strdup(node->name)
                                       : g_strdup_printf("#%u", g_hash_table_size(names) + 1));
    for (size_t i = 0; i < node->child_count; i++)
        name_leaves(node->children[i], names);
}

static GHashTable *names_new(const SvDocument *document)
{
    GHashTable *names = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    name_leaves(document->root, names);
    return names;
}

static const char *name_of(GHashTable *names, SvNodeId id)
{
    return g_hash_table_lookup(names, GUINT_TO_POINTER(id));
}

static char *describe(const SvFinding *finding, const char *first, const char *second)
{
    g_autofree char *place = sv_value_format(finding->point.at, 3, 6),
                    *area = sv_value_format(&finding->area, 1, 4);
    switch (finding->kind) {
    case SV_FINDING_OVERLAP:
        return g_strdup_printf(_("%s overlaps %s at %s"), first, second, place);
    case SV_FINDING_SELF_CROSSING:
        return g_strdup_printf(_("%s crosses itself at %s"), first, place);
    case SV_FINDING_TOUCH:
        return g_strdup_printf(_("%s touches %s at %s"), first, second, place);
    default:
        return g_strdup_printf(_("%s and %s are flush over %s mm² at %s"), first, second, area, place);
    }
}

void sv_findings_print(const GArray *findings, const SvDocument *document)
{
    g_autoptr(GHashTable) names = names_new(document);
    for (guint i = 0; i < findings->len; i++) {
        const SvFinding *finding = &g_array_index(findings, SvFinding, i);
        g_autofree char *line =
            describe(finding, name_of(names, finding->first), name_of(names, finding->second));
        g_autofree char *safe = sv_terminal_escape(g_strdelimit(line, "\n", ' '));
        puts(safe);
    }
}

void sv_findings_add_json(const GArray *findings, const SvDocument *document, JsonBuilder *builder)
{
    static const char *const kinds[] = {
        [SV_FINDING_OVERLAP] = "overlap",
        [SV_FINDING_SELF_CROSSING] = "self-crossing",
        [SV_FINDING_TOUCH] = "touch",
        [SV_FINDING_FLUSH] = "flush",
    };
    g_autoptr(GHashTable) names = names_new(document);
    for (guint i = 0; i < findings->len; i++) {
        const SvFinding *finding = &g_array_index(findings, SvFinding, i);
        json_builder_begin_object(builder);
        sv_json_add_string(builder, "kind", kinds[finding->kind]);
        sv_json_add_string(builder, "first", name_of(names, finding->first));
        sv_json_add_string(builder, "second", name_of(names, finding->second));
        sv_json_add_point(builder, "point", finding->point);
        if (finding->kind == SV_FINDING_FLUSH)
            sv_json_add_number(builder, "area", finding->area);
        json_builder_end_object(builder);
    }
}
