#include "model/parameters/overrides.h"

#include "model/edit.h"
#include "model/parameters/resolve.h"
#include "model/parameters/step-settings.h"
#include "model/tree.h"

enum {
    MOST_TRIED = 3 /* of the parameters that an expression reads */
};

static void list_driven(const SvNode *node, GPtrArray *nodes)
{
    if (node->drivers)
        g_ptr_array_add(nodes, (gpointer)node);
    for (size_t i = 0; i < node->child_count; i++)
        list_driven(node->children[i], nodes);
}

static void index_nodes(const SvNode *node, GHashTable *by_id)
{
    g_hash_table_insert(by_id, GUINT_TO_POINTER(node->id), (gpointer)node);
    for (size_t i = 0; i < node->child_count; i++)
        index_nodes(node->children[i], by_id);
}

static void list_changed(const SvNode *node, GArray *overrides)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        if (!driver->expression || !sv_node_overrides(node, driver))
            continue;
        if (driver->given.kind != SV_SETTING_VECTOR)
            g_array_append_vals(overrides, &(SvOverride){node, driver->property, false}, 1);
        else
            for (int part = 0; part < driver->given.count; part++)
                if (sv_numbers_differ(sv_field_get(driver->property.field, &node->shape).at[part],
                                      driver->given.numbers[part]))
                    g_array_append_vals(
                        overrides,
                        &(SvOverride){node, sv_property_number(driver->property.field, part), false}, 1);
    }
}

static void list_gone(const SvNode *old, GHashTable *by_id, GArray *overrides)
{
    const SvNode *node = g_hash_table_lookup(by_id, GUINT_TO_POINTER(old->id));
    bool is_ungrouped = false;
    for (size_t i = 0; !node && i < old->child_count; i++)
        is_ungrouped |= sv_id_set_contains(by_id, old->children[i]->id);
    for (size_t i = 0; i < sv_node_driver_count(old); i++) {
        const SvDriver *driver = sv_node_driver(old, i);
        const SvProperty namesake = {node ? sv_node_find_field(node, driver->property.field->name) : NULL,
                                     driver->property.part};
        const bool is_converted = node && !sv_property_exists(node, driver->property) &&
                                  !sv_node_find_expression(node, namesake) &&
                                  (node->kind != old->kind || !sv_field_is_of_shape(driver->property.field));
        const bool goes_with_step =
            sv_field_step_setting(driver->property.field) && node && node->kind == old->kind;
        if (driver->expression && (is_ungrouped || is_converted) && !goes_with_step)
            g_array_append_vals(overrides, &(SvOverride){old, driver->property, true}, 1);
    }
}

GArray *sv_overrides_list(const SvDocument *before, const SvDocument *after)
{
    GArray *overrides = g_array_new(false, false, sizeof(SvOverride));
    g_autoptr(GPtrArray) old = g_ptr_array_new(), driven = g_ptr_array_new();
    list_driven(after->root, driven);
    for (guint i = 0; i < driven->len; i++)
        list_changed(driven->pdata[i], overrides);

    g_autoptr(GHashTable) by_id = g_hash_table_new(NULL, NULL);
    list_driven(before->root, old);
    if (old->len > 0)
        index_nodes(after->root, by_id);
    for (guint i = 0; i < old->len; i++)
        list_gone(old->pdata[i], by_id, overrides);
    return overrides;
}

void sv_edit_settle_keys(SvDocument *draft, double time)
{
    g_autoptr(SvNode) root = sv_node_ref(draft->root);
    g_autoptr(GPtrArray) driven = g_ptr_array_new();
    list_driven(root, driven);
    for (guint i = 0; i < driven->len; i++) {
        const SvNode *node = driven->pdata[i];
        for (size_t j = 0; j < sv_node_driver_count(node); j++) {
            const SvDriver *driver = sv_node_driver(node, j);
            if (driver->track && sv_node_overrides(node, driver))
                sv_node_key_property(sv_edit_node(draft, node->id), driver->property, time);
        }
    }
    sv_edit_resolve(draft, time);
}

static const SvOverride *override_at(const GArray *overrides, guint index)
{
    return &g_array_index(overrides, SvOverride, index);
}

SvDocument *sv_overrides_discard(const SvDocument *after, const GArray *overrides)
{
    SvDocument *draft = sv_document_copy(after);
    for (guint i = 0; i < overrides->len; i++) {
        const SvOverride *override = override_at(overrides, i);
        if (!override->is_gone)
            sv_node_set_expression(sv_edit_node(draft, override->node->id), override->property, NULL);
    }
    return draft;
}

/* What the edit made of a number, less what its expression gave; NAN for anything else. */
static double difference(const SvOverride *override)
{
    g_auto(SvSetting) wanted = sv_property_get(override->node, override->property);
    if (override->is_gone || wanted.kind != SV_SETTING_NUMBER)
        return NAN;
    const SvDriver *driver = sv_node_find_expression(override->node, override->property);
    return wanted.numbers[0] - driver->given.numbers[driver->given.count > 1 ? override->property.part : 0];
}

SvDocument *sv_overrides_add_differences(const SvDocument *after, const GArray *overrides)
{
    g_autoptr(SvDocument) draft = sv_document_copy(after);
    for (guint i = 0; i < overrides->len; i++) {
        const SvOverride *override = override_at(overrides, i);
        if (isnan(difference(override)) ||
            !sv_node_add_to_expression(sv_edit_node(draft, override->node->id), override->property,
                                       difference(override)))
            return NULL;
    }
    return g_steal_pointer(&draft);
}

/* The edited document, with the expressions back in force and the parameter at `value`. */
static SvDocument *try_value(const SvDocument *after, const GArray *overrides, double time, const char *name,
                             const SvSetting *value)
{
    SvDocument *draft = sv_document_copy(after);
    for (guint i = 0; i < overrides->len; i++) {
        const SvOverride *override = override_at(overrides, i);
        const SvDriver *driver = sv_node_find_expression(override->node, override->property);
        sv_node_set_expression(sv_edit_node(draft, override->node->id), driver->property, driver->expression);
    }
    sv_parameter_change_value(sv_parameter_find(sv_edit_parameters(draft), name), value, time);
    sv_edit_settle_keys(draft, time);
    return draft;
}

static SvSetting outcome(const SvDocument *document, const SvOverride *override)
{
    return sv_property_get(sv_tree_find(document->root, override->node->id), override->property);
}

static bool is_satisfied(const SvDocument *document, const SvOverride *override)
{
    g_auto(SvSetting) got = outcome(document, override),
                      wanted = sv_property_get(override->node, override->property);
    return !sv_settings_differ(&got, &wanted) &&
           !sv_node_find_expression(sv_tree_find(document->root, override->node->id), override->property)
                ->problem;
}

/* The value that would satisfy the first override, if a number follows the parameter in a straight line, and
 * anything else is the parameter itself or its opposite. */
static SvSetting guess_value(const SvDocument *after, const GArray *overrides, double time,
                             const SvDocumentParameter *parameter)
{
    const SvOverride *first = override_at(overrides, 0);
    if (parameter->value.kind == SV_SETTING_SWITCH)
        return (SvSetting){.kind = SV_SETTING_SWITCH, .on = !parameter->value.on};
    g_auto(SvSetting) wanted = sv_property_get(first->node, first->property);
    if (parameter->value.kind != SV_SETTING_NUMBER || wanted.kind != SV_SETTING_NUMBER)
        return sv_setting_copy(wanted.kind == parameter->value.kind ? &wanted : &parameter->value);
    const double start = parameter->value.numbers[0], given = wanted.numbers[0] - difference(first);
    const SvSetting probe = sv_setting_of_number(start + 1);
    g_autoptr(SvDocument) probed = try_value(after, overrides, time, parameter->name, &probe);
    const double slope = outcome(probed, first).numbers[0] - given;
    return sv_setting_of_number(slope != 0 ? sv_round_off(start + difference(first) / slope) : start);
}

/* The names in the order of their first place in the text, so that in "width - 2 * wall" the width changes.
 */
static int compare_places(gconstpointer a, gconstpointer b, gpointer text)
{
    const char *first = strstr(text, *(const char *const *)a),
               *second = strstr(text, *(const char *const *)b);
    return (first > second) - (first < second);
}

SvDocument *sv_overrides_change_parameter(const SvDocument *after, const GArray *overrides, double time,
                                          char **name)
{
    for (guint i = 0; i < overrides->len; i++)
        if (override_at(overrides, i)->is_gone)
            return NULL;
    const SvOverride *first = override_at(overrides, 0);
    const SvLoneExpression *expression = sv_node_find_expression(first->node, first->property)->expression;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const char *const *each = sv_lone_expression_names(expression); *each; each++)
        g_ptr_array_add(names, (gpointer)*each);
    g_ptr_array_sort_with_data(names, compare_places, (gpointer)sv_lone_expression_text(expression));

    for (guint i = 0; i < MIN(names->len, MOST_TRIED); i++) {
        const SvDocumentParameter *parameter = sv_parameter_find(after->parameters, names->pdata[i]);
        if (!parameter || parameter->expression)
            continue;
        g_auto(SvSetting) value = guess_value(after, overrides, time, parameter);
        g_autoptr(SvDocument) tried = try_value(after, overrides, time, parameter->name, &value);
        bool fits = sv_parameter_allows(parameter, &value);
        for (guint j = 0; j < overrides->len && fits; j++)
            fits = is_satisfied(tried, override_at(overrides, j));
        if (fits) {
            *name = g_strdup(parameter->name);
            return g_steal_pointer(&tried);
        }
    }
    return NULL;
}
