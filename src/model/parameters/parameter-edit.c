#include "model/parameters/parameter-edit.h"

#include "base/error.h"
#include "language/expression-text.h"
#include "model/parameters/driver.h"

typedef struct {
    const char *name, *replacement;
    bool is_removal;
    GError *error; /* the first */
} Rewrite;

static bool reads(const SvLoneExpression *expression, const char *name)
{
    return expression && g_strv_contains(sv_lone_expression_names(expression), name);
}

static size_t count_uses_below(const SvNode *node, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        count += reads(sv_node_driver(node, i)->expression, name);
    for (size_t i = 0; i < node->child_count; i++)
        count += count_uses_below(node->children[i], name);
    return count;
}

size_t sv_document_count_uses(const SvDocument *document, const char *name)
{
    size_t count = count_uses_below(document->root, name);
    for (size_t i = 0; i < sv_parameter_count(document->parameters); i++)
        count += reads(sv_parameter_at(document->parameters, i)->expression, name);
    return count;
}

/* An expression can have variables of its own, by let(), for() or function(). A replacement must neither
 * stand where one is made, nor be caught by one. */
static char *rewrite_text(const Rewrite *rewrite, const SvLoneExpression *expression)
{
    const char *text = sv_lone_expression_text(expression);
    const bool has_variables = strstr(text, "let") || strstr(text, "for") || strstr(text, "function");
    if (has_variables && (rewrite->is_removal ? strchr(text, '(') != NULL
                                              : sv_expression_mentions(text, rewrite->replacement)))
        return g_strdup_printf("let(%s = %s) %s", rewrite->name, rewrite->replacement, text);
    if (g_str_equal(text, rewrite->name))
        return g_strdup(rewrite->replacement);
    g_autofree char *operand = sv_expression_enclose(rewrite->replacement);
    return sv_expression_replace(text, rewrite->name, operand);
}

/* Leaves NULL where a removal leaves nothing to follow. */
static void rewrite_expression(Rewrite *rewrite, SvLoneExpression **expression, const SvSetting *value)
{
    if (!reads(*expression, rewrite->name) || rewrite->error)
        return;
    g_autofree char *text = rewrite_text(rewrite, *expression);
    sv_lone_expression_unref(*expression);
    *expression = sv_lone_expression_new(text, &rewrite->error);
    if (*expression && sv_lone_expression_is_plain(*expression, value))
        g_clear_pointer(expression, sv_lone_expression_unref);
}

static SvNode *rewrite_tree(Rewrite *rewrite, const SvNode *node)
{
    SvNode *copy = NULL;
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        if (!reads(driver->expression, rewrite->name))
            continue;
        g_autoptr(SvLoneExpression) expression = sv_lone_expression_ref(driver->expression);
        rewrite_expression(rewrite, &expression, &driver->given);
        copy = copy ? copy : sv_node_copy(node);
        sv_node_set_expression(copy, driver->property, expression);
    }
    for (size_t i = 0; i < node->child_count; i++) {
        g_autoptr(SvNode) child = rewrite_tree(rewrite, node->children[i]);
        if (child == node->children[i])
            continue;
        copy = copy ? copy : sv_node_copy(node);
        sv_node_unref(copy->children[i]);
        copy->children[i] = g_steal_pointer(&child);
    }
    return copy ? copy : sv_node_ref(node);
}

static void rewrite_table(Rewrite *rewrite, const SvParameterTable *table)
{
    for (size_t i = 0; i < sv_parameter_count(table); i++) {
        SvDocumentParameter *parameter = sv_parameter_at(table, i);
        rewrite_expression(rewrite, &parameter->expression, &parameter->value);
    }
}

static void set_table(SvDocument *draft, const SvParameterTable *table)
{
    g_autoptr(SvParameterTable) old = draft->parameters;
    draft->parameters = sv_parameter_table_ref(table);
}

static bool rewrite_document(SvDocument *draft, Rewrite *rewrite, GError **error)
{
    g_autoptr(SvParameterTable) table = sv_parameter_table_copy(draft->parameters);
    g_autoptr(SvNode) root = rewrite_tree(rewrite, draft->root);
    rewrite_table(rewrite, table);
    if (rewrite->error) {
        g_propagate_error(error, rewrite->error);
        return false;
    }
    if (rewrite->is_removal)
        sv_parameter_remove(table, sv_parameter_find(table, rewrite->name));
    else
        sv_parameter_set_name(table, sv_parameter_find(table, rewrite->name), rewrite->replacement);
    set_table(draft, table);
    sv_document_set_root(draft, g_steal_pointer(&root));
    return true;
}

bool sv_edit_rename_parameter(SvDocument *draft, const char *name, const char *new_name, GError **error)
{
    if (g_str_equal(name, new_name) || !sv_parameter_find(draft->parameters, name))
        return true;
    return sv_parameter_check_name(draft->parameters, new_name, error) &&
           rewrite_document(draft, &(Rewrite){.name = name, .replacement = new_name}, error);
}

bool sv_edit_remove_parameter(SvDocument *draft, const char *name, GError **error)
{
    const SvDocumentParameter *parameter = sv_parameter_find(draft->parameters, name);
    if (!parameter)
        return true;
    g_autofree char *replacement = parameter->expression && !parameter->problem
                                       ? g_strdup(sv_lone_expression_text(parameter->expression))
                                       : sv_setting_format(&parameter->value);
    return rewrite_document(draft, &(Rewrite){name, replacement, true, NULL}, error);
}

static void note_names(const SvLoneExpression *expression, const SvParameterTable *table, GHashTable *needed)
{
    for (const char *const *name = expression ? sv_lone_expression_names(expression) : NULL; name && *name;
         name++) {
        SvDocumentParameter *parameter = sv_parameter_find(table, *name);
        if (parameter && g_hash_table_add(needed, parameter))
            note_names(parameter->expression, table, needed);
    }
}

static void note_names_below(const SvNode *node, const SvParameterTable *table, GHashTable *needed)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        note_names(sv_node_driver(node, i)->expression, table, needed);
    for (size_t i = 0; i < node->child_count; i++)
        note_names_below(node->children[i], table, needed);
}

static bool same_tracks(const SvTrack *a, const SvTrack *b)
{
    bool same = a && b && a->key_count == b->key_count;
    for (size_t i = 0; same && i < a->key_count; i++) {
        same = a->keys[i].time == b->keys[i].time && a->keys[i].easing == b->keys[i].easing;
        for (int j = 0; j < SV_MAX_PARAMETER_NUMBERS; j++)
            same &= a->keys[i].values[j] == b->keys[i].values[j];
    }
    return same;
}

static bool same_definition(const SvDocumentParameter *a, const SvDocumentParameter *b)
{
    if (a->track || b->track)
        return same_tracks(a->track, b->track);
    if (a->expression && b->expression)
        return g_str_equal(sv_lone_expression_text(a->expression), sv_lone_expression_text(b->expression));
    return !a->expression && !b->expression && sv_setting_equal(&a->value, &b->value);
}

/* The first of name_2, name_3 and so on that is free in both tables, or that an earlier paste made. */
static char *choose_name(const SvDocumentParameter *parameter, const SvParameterTable *own,
                         const SvParameterTable *foreign)
{
    for (int number = 2;; number++) {
        g_autofree char *name = g_strdup_printf("%.90s_%d", parameter->name, number);
        const SvDocumentParameter *namesake = sv_parameter_find(own, name);
        if (!sv_parameter_find(foreign, name) && (!namesake || same_definition(namesake, parameter)))
            return g_steal_pointer(&name);
    }
}

SvNode *sv_edit_adopt(SvDocument *draft, const SvNode *tree, const SvParameterTable *parameters,
                      bool prefers_own, GError **error)
{
    g_autoptr(SvDocument) foreign = sv_document_new();
    sv_document_set_root(foreign, sv_node_ref(tree));
    set_table(foreign, parameters);
    g_autoptr(GHashTable) needed = g_hash_table_new(NULL, NULL);
    note_names_below(tree, parameters, needed);

    /* In this order, a parameter is compared once those that it reads have their new names. */
    g_autoptr(GPtrArray) sorted = sv_parameter_table_sort(parameters);
    g_autoptr(SvParameterTable) own = sv_parameter_table_copy(draft->parameters);
    for (guint i = 0; i < sorted->len; i++) {
        if (!g_hash_table_contains(needed, sorted->pdata[i]))
            continue;
        const char *old_name = ((const SvDocumentParameter *)sorted->pdata[i])->name;
        const SvDocumentParameter *parameter = sv_parameter_find(foreign->parameters, old_name);
        const SvDocumentParameter *namesake = sv_parameter_find(own, old_name);
        g_autofree char *name = namesake && !prefers_own && !same_definition(namesake, parameter)
                                    ? choose_name(parameter, own, foreign->parameters)
                                    : g_strdup(old_name);
        if (!sv_edit_rename_parameter(foreign, old_name, name, error) ||
            (!sv_parameter_find(own, name) &&
             !sv_parameter_add_copy(own, sv_parameter_find(foreign->parameters, name), error)))
            return NULL;
    }
    if (sv_parameter_count(own) > sv_parameter_count(draft->parameters))
        set_table(draft, own);
    return sv_node_ref(foreign->root);
}
