#include "model/parameters/resolve.h"

#include "base/error.h"
#include "model/tree.h"

enum {
    LONGEST_VALUE_SHOWN = 60
};

typedef struct {
    const SvParameterTable *parameters;
    double time;
    int64_t steps;        /* that are left for expressions */
    double triangles;     /* that are left for new meshes */
    bool has_more_copies; /* some pattern has grown */
    bool holds_copies;    /* none may, since the tree would be past its limit */
} Pass;

void sv_explain_refused_value(GError **error, const char *expression, const SvSetting *value)
{
    g_autofree char *whole = value->kind == SV_SETTING_NUMBER ? sv_quantity_format(value->numbers[0], 10)
                                                              : sv_setting_format(value);
    g_autofree char *shown = g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), LONGEST_VALUE_SHOWN));
    g_prefix_error(error, _("“%s” is %s, but "), expression, shown);
}

static void follow_keys(const Pass *pass, SvNode *node, const SvDriver *driver, GError **error)
{
    SvSetting value = sv_track_sample_setting(driver->track, pass->time, &driver->given);
    if (driver->property.part == SV_WHOLE && value.count > 0) {
        const SvVec3 keyed = sv_vec3(value.numbers[0], value.numbers[1], value.numbers[2]);
        memcpy(value.numbers, sv_node_prefer_expressions(node, driver->property.field, keyed).at,
               sizeof keyed);
    }
    sv_property_set(node, driver->property, &value, error);
}

static SvDigest digest_inputs(const Pass *pass, const SvLoneExpression *expression)
{
    SvDigest digest = {.low = 1};
    for (const char *const *name = sv_lone_expression_names(expression); *name; name++) {
        const SvDocumentParameter *parameter = sv_parameter_find(pass->parameters, *name);
        const SvSetting *value = parameter ? &parameter->value : &(SvSetting){0};
        sv_digest_add(&digest, value->kind | (uint64_t)value->count << 8 | (uint64_t)value->on << 16);
        sv_digest_add_numbers(&digest, value->numbers, (size_t)value->count);
        if (value->text)
            sv_digest_add_string(&digest, value->text);
    }
    return digest;
}

/* The steps that its expressions took count all the same, so that a document which resolves also opens. */
static bool is_up_to_date(Pass *pass, const SvNode *node)
{
    int64_t steps = 0;
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        if (driver->track || driver->problem || !sv_property_exists(node, driver->property))
            return false;
        const SvDigest inputs = digest_inputs(pass, driver->expression);
        g_auto(SvSetting) plain = sv_property_get(node, driver->property);
        if (!sv_digest_equal(&inputs, &driver->inputs) || !sv_setting_equal(&plain, &driver->given))
            return false;
        steps += driver->steps;
    }
    if (steps >= pass->steps)
        return false;
    pass->steps -= steps;
    return true;
}

static void follow_expression(Pass *pass, SvNode *node, SvDriver *driver, GError **error)
{
    const char *text = sv_lone_expression_text(driver->expression);
    const int64_t steps_before = pass->steps;
    g_auto(SvSetting) value = {0};
    if (!sv_parameter_table_evaluate(pass->parameters, driver->expression, &pass->steps, &value, error))
        g_prefix_error(error, _("in “%s”, "), text);
    else if (!sv_property_set(node, driver->property, &value, error))
        sv_explain_refused_value(error, text, &value);
    driver->inputs = *error ? (SvDigest){0} : digest_inputs(pass, driver->expression);
    driver->steps = steps_before - pass->steps;
}

/* What shows only once all the parts have their values. NULL when the field is sound. */
static const char *judge_field(const Pass *pass, const SvNode *node, const SvField *field, const SvNode *old)
{
    if (field->type == SV_FIELD_DIRECTION && sv_vec3_length(sv_field_get(field, &node->shape)) == 0)
        return _("a direction cannot be 0 along every axis");
    if (field->type == SV_FIELD_INTEGER && sv_node_kind(node)->count_triangles &&
        sv_node_kind(node)->count_triangles(&node->shape) > pass->triangles)
        return _("the primitives would have too many triangles");
    if (field->type == SV_FIELD_INTEGER && pass->holds_copies &&
        sv_node_copy_count(node) > sv_node_copy_count(old))
        return _("the model would have too many solids");
    return NULL;
}

static void follow(Pass *pass, SvNode *node, SvDriver *driver)
{
    g_autoptr(GError) error = NULL;
    if (driver->expression)
        follow_expression(pass, node, driver, &error);
    else if (!sv_node_find_expression(node, driver->property))
        follow_keys(pass, node, driver, &error);
    g_free(driver->problem);
    driver->problem = error ? g_strdup(error->message) : NULL;
}

/* Notes what the driver left in the node. */
static void conclude(const Pass *pass, SvNode *node, SvDriver *driver, const SvNode *old)
{
    const SvField *field = driver->property.field;
    const char *cause = judge_field(pass, node, field, old);
    if (cause) {
        sv_field_set(field, &node->shape, sv_field_get(field, &old->shape));
        g_free(driver->problem);
        driver->problem = g_strdup(cause);
    }
    sv_setting_clear(&driver->given);
    driver->given = sv_property_get(node, driver->property);
}

static bool values_differ(const SvNode *a, const SvNode *b, SvProperty property)
{
    g_auto(SvSetting) first = sv_property_get(a, property), second = sv_property_get(b, property);
    return !sv_setting_equal(&first, &second);
}

/* A copy of the node with its own properties resolved; NULL when they are already. */
static SvNode *resolve_properties(Pass *pass, const SvNode *old)
{
    g_autoptr(SvNode) node = sv_node_copy(old);
    GArray *drivers = sv_node_edit_drivers(node);
    g_autoptr(GPtrArray) in_force = g_ptr_array_new();
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        if (!sv_node_overrides(node, sv_node_driver(node, i)))
            g_ptr_array_add(in_force, &g_array_index(drivers, SvDriver, i));
    for (guint i = 0; i < in_force->len; i++)
        follow(pass, node, in_force->pdata[i]);
    for (guint i = 0; i < in_force->len; i++)
        conclude(pass, node, in_force->pdata[i], old);

    bool changed = sv_node_driver_count(node) != sv_node_driver_count(old), reshaped = false;
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        const bool is_new = values_differ(node, old, driver->property);
        reshaped |= is_new && sv_field_is_of_shape(driver->property.field);
        changed |= is_new || g_strcmp0(driver->problem, sv_node_driver(old, i)->problem) != 0 ||
                   !sv_digest_equal(&driver->inputs, &sv_node_driver(old, i)->inputs);
    }
    pass->has_more_copies |= sv_node_copy_count(node) > sv_node_copy_count(old);
    if (reshaped) {
        sv_node_reshape(node);
        pass->triangles -= sv_node_kind(node)->tessellate ? (double)node->mesh->triangle_count : 0;
    }
    return changed ? g_steal_pointer(&node) : NULL;
}

/* NULL when nothing at or below the node changes. */
static SvNode *resolve_tree(Pass *pass, const SvNode *node)
{
    SvNode *copy = node->drivers && !is_up_to_date(pass, node) ? resolve_properties(pass, node) : NULL;
    for (size_t i = 0; i < node->child_count; i++) {
        SvNode *child = resolve_tree(pass, node->children[i]);
        if (!child)
            continue;
        copy = copy ? copy : sv_node_copy(node);
        sv_node_unref(copy->children[i]);
        copy->children[i] = child;
    }
    return copy;
}

void sv_edit_resolve(SvDocument *draft, double time)
{
    Pass pass = {.time = time, .steps = SV_MAX_RESOLVING_STEPS, .triangles = SV_MAX_TRIANGLES};
    g_autoptr(SvParameterTable) copy = sv_parameter_table_copy(draft->parameters);
    if (sv_parameter_table_resolve(copy, time, &pass.steps)) {
        sv_parameter_table_unref(draft->parameters);
        draft->parameters = sv_parameter_table_ref(copy);
    }
    pass.parameters = copy;
    Pass again = pass;
    SvNode *root = resolve_tree(&pass, draft->root);
    if (pass.has_more_copies && !sv_tree_is_within_limits(root)) {
        sv_node_unref(root);
        again.holds_copies = true;
        root = resolve_tree(&again, draft->root);
    }
    if (root)
        sv_document_set_root(draft, root);
}

SvDocument *sv_document_resolve(const SvDocument *document, double time)
{
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    sv_edit_resolve(draft, time);
    const bool changed = draft->root != document->root || draft->parameters != document->parameters;
    return sv_document_ref(changed ? draft : document);
}

static void list_problems_below(const SvNode *node, GArray *problems)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const char *cause = sv_node_driver(node, i)->problem;
        if (cause)
            g_array_append_vals(problems, &(SvProblem){node, g_strdup(cause)}, 1);
    }
    for (size_t i = 0; i < node->child_count; i++)
        list_problems_below(node->children[i], problems);
}

static void clear_problem(SvProblem *problem)
{
    g_free(problem->cause);
}

GArray *sv_document_list_problems(const SvDocument *document)
{
    GArray *problems = g_array_new(false, false, sizeof(SvProblem));
    g_array_set_clear_func(problems, (GDestroyNotify)clear_problem);
    for (size_t i = 0; i < sv_parameter_count(document->parameters); i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(document->parameters, i);
        if (!parameter->problem)
            continue;
        const SvProblem problem = {
            NULL, g_strdup_printf(_("parameter “%s”: %s"), parameter->name, parameter->problem)};
        g_array_append_val(problems, problem);
    }
    list_problems_below(document->root, problems);
    return problems;
}
