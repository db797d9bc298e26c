#include "model/parameters/table.h"

#include "base/error.h"
#include "language/expression-text.h"
#include "model/parameters/driver.h"

#define LARGEST_VALUE 1e18 /* that a document can hold */

enum {
    LONGEST_NAME = 100,
    LONGEST_CYCLE_SHOWN = 8,
};

struct SvParameterTable {
    GPtrArray *parameters;
    GHashTable *by_name;
};

static void free_parameter(SvDocumentParameter *parameter)
{
    g_free(parameter->name);
    g_free(parameter->description);
    sv_setting_clear(&parameter->value);
    sv_lone_expression_unref(parameter->expression);
    sv_track_unref(parameter->track);
    g_free(parameter->problem);
    g_free(parameter);
}

SvParameterTable *sv_parameter_table_new(void)
{
    SvParameterTable *table = g_atomic_rc_box_new(SvParameterTable);
    table->parameters = g_ptr_array_new_with_free_func((GDestroyNotify)free_parameter);
    table->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    return table;
}

static SvDocumentParameter *append_copy(SvParameterTable *table, const SvDocumentParameter *parameter)
{
    SvDocumentParameter *copy = g_memdup2(parameter, sizeof *parameter);
    copy->name = g_strdup(parameter->name);
    copy->description = g_strdup(parameter->description);
    copy->value = sv_setting_copy(&parameter->value);
    copy->expression = sv_lone_expression_ref(parameter->expression);
    copy->track = sv_track_ref(parameter->track);
    copy->problem = g_strdup(parameter->problem);
    g_ptr_array_add(table->parameters, copy);
    g_hash_table_insert(table->by_name, copy->name, copy);
    return copy;
}

SvParameterTable *sv_parameter_table_copy(const SvParameterTable *table)
{
    SvParameterTable *copy = sv_parameter_table_new();
    for (size_t i = 0; i < sv_parameter_count(table); i++)
        append_copy(copy, sv_parameter_at(table, i));
    return copy;
}

SvParameterTable *sv_parameter_table_ref(const SvParameterTable *table)
{
    return g_atomic_rc_box_acquire((SvParameterTable *)table);
}

static void clear_table(SvParameterTable *table)
{
    g_hash_table_unref(table->by_name);
    g_ptr_array_unref(table->parameters);
}

void sv_parameter_table_unref(SvParameterTable *table)
{
    g_atomic_rc_box_release_full(table, (GDestroyNotify)clear_table);
}

SvParameterTable *sv_edit_parameters(SvDocument *draft)
{
    g_autoptr(SvParameterTable) shared = draft->parameters;
    draft->parameters = sv_parameter_table_copy(shared);
    return draft->parameters;
}

size_t sv_parameter_count(const SvParameterTable *table)
{
    return table->parameters->len;
}

SvDocumentParameter *sv_parameter_at(const SvParameterTable *table, size_t index)
{
    return table->parameters->pdata[index];
}

SvDocumentParameter *sv_parameter_find(const SvParameterTable *table, const char *name)
{
    return g_hash_table_lookup(table->by_name, name);
}

bool sv_parameter_check_name(const SvParameterTable *table, const char *name, GError **error)
{
    const bool is_name = sv_is_variable_name(name) && strlen(name) <= LONGEST_NAME;
    if (is_name && !sv_parameter_find(table, name))
        return true;
    g_autofree char *whole = g_utf8_make_valid(name, -1),
                    *shown = g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), LONGEST_NAME));
    g_set_error(
        error, SV_ERROR, SV_ERROR_INVALID,
        is_name ? _("there is a parameter “%s” already")
                : _("“%s” cannot name a parameter: use letters from A to Z, digits and “_”, with no digit "
                    "first, and no word of OpenSCAD’s such as “let”"),
        shown);
    return false;
}

SvDocumentParameter *sv_parameter_add_copy(SvParameterTable *table, const SvDocumentParameter *parameter,
                                           GError **error)
{
    if (sv_parameter_count(table) >= SV_MAX_PARAMETERS) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a document has at most %d parameters"),
                    SV_MAX_PARAMETERS);
        return NULL;
    }
    return sv_parameter_check_name(table, parameter->name, error) ? append_copy(table, parameter) : NULL;
}

SvDocumentParameter *sv_parameter_add(SvParameterTable *table, const char *name, GError **error)
{
    const SvDocumentParameter parameter = {
        .name = (char *)name, .value = sv_setting_of_number(0), .minimum = NAN, .maximum = NAN, .step = NAN};
    return sv_parameter_add_copy(table, &parameter, error);
}

void sv_parameter_remove(SvParameterTable *table, SvDocumentParameter *parameter)
{
    g_hash_table_remove(table->by_name, parameter->name);
    g_ptr_array_remove(table->parameters, parameter);
}

void sv_parameter_set_name(SvParameterTable *table, SvDocumentParameter *parameter, const char *name)
{
    g_autofree char *old = parameter->name;
    g_hash_table_remove(table->by_name, old);
    parameter->name = g_strdup(name);
    g_hash_table_insert(table->by_name, parameter->name, parameter);
}

void sv_parameter_set_expression(SvDocumentParameter *parameter, SvLoneExpression *expression)
{
    g_autoptr(SvLoneExpression) old = parameter->expression;
    parameter->expression = sv_lone_expression_ref(expression);
    g_clear_pointer(&parameter->track, sv_track_unref);
    g_clear_pointer(&parameter->problem, g_free);
}

void sv_parameter_set_value(SvDocumentParameter *parameter, const SvSetting *value)
{
    g_auto(SvSetting) old = parameter->value;
    parameter->value = sv_setting_copy(value);
    sv_parameter_set_expression(parameter, NULL);
}

void sv_parameter_change_value(SvDocumentParameter *parameter, const SvSetting *value, double time)
{
    const bool is_keyed =
        parameter->track && value->kind == parameter->value.kind && value->count == parameter->value.count;
    SvTrack *track = is_keyed ? sv_track_with_setting(parameter->track, time, value) : NULL;
    sv_parameter_set_value(parameter, value);
    parameter->track = track;
}

bool sv_parameter_allows(const SvDocumentParameter *parameter, const SvSetting *value)
{
    for (int i = 0; i < value->count; i++)
        if (fabs(value->numbers[i]) > LARGEST_VALUE || value->numbers[i] < parameter->minimum ||
            value->numbers[i] > parameter->maximum)
            return false;
    return true;
}

bool sv_parameter_check_range(const SvDocumentParameter *parameter, GError **error)
{
    if (parameter->expression || sv_parameter_allows(parameter, &parameter->value))
        return true;
    g_autofree char *value = sv_setting_format(&parameter->value);
    g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s is outside the range of “%s”"), value,
                parameter->name);
    return false;
}

SvDocumentParameter *sv_parameter_table_define(SvParameterTable *table, const char *definition,
                                               GError **error)
{
    const size_t length = strcspn(definition, "=");
    g_autofree char *name = g_strstrip(g_strndup(definition, length));
    SvDocumentParameter *parameter = sv_parameter_find(table, name);
    if (!parameter) {
        g_set_error(error, SV_ERROR, SV_ERROR_UNAVAILABLE, _("there is no parameter “%s”"), name);
        return NULL;
    }
    g_autofree char *text = g_strchomp(g_strdup(definition + length + (definition[length] == '=')));
    if (g_str_has_suffix(text, ";"))
        text[strlen(text) - 1] = '\0';
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, error);
    g_auto(SvSetting) value = {0};
    if (!expression || !sv_parameter_table_evaluate(table, expression, NULL, &value, error))
        return NULL;
    sv_parameter_set_value(parameter, &value);
    if (!sv_lone_expression_is_plain(expression, &value))
        sv_parameter_set_expression(parameter, expression);
    return parameter;
}

bool sv_parameter_table_evaluate(const SvParameterTable *table, SvLoneExpression *expression, int64_t *budget,
                                 SvSetting *result, GError **error)
{
    const char *const *names = sv_lone_expression_names(expression);
    g_autofree const SvSetting **values = g_new(const SvSetting *, g_strv_length((GStrv)names));
    for (size_t i = 0; names[i]; i++) {
        const SvDocumentParameter *parameter = sv_parameter_find(table, names[i]);
        if (!parameter) {
            g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("there is no parameter “%s”"), names[i]);
            return false;
        }
        values[i] = &parameter->value;
    }
    return sv_lone_expression_evaluate(expression, values, budget ? budget : &(int64_t){1}, result, error);
}

/* A search in depth, which finds the cycles too. */
typedef struct {
    const SvParameterTable *table;
    GPtrArray *path, *sorted;
    GHashTable *seen;
    GHashTable *cycles; /* from each parameter that was found on one, to the words for it */
} Search;

static void note_cycle(const Search *search, guint first)
{
    const guint length = search->path->len - first;
    for (guint i = 0; i < length; i++) {
        SvDocumentParameter *const *cycle = (SvDocumentParameter *const *)search->path->pdata + first;
        if (g_hash_table_contains(search->cycles, cycle[i]))
            continue;
        g_autoptr(GString) way = g_string_new(NULL);
        for (guint j = 0; j < MIN(length, LONGEST_CYCLE_SHOWN); j++)
            g_string_append_printf(way, "%s → ", cycle[(i + j) % length]->name);
        g_string_append(g_string_append(way, length > LONGEST_CYCLE_SHOWN ? "… → " : ""), cycle[i]->name);
        g_hash_table_insert(search->cycles, cycle[i],
                            g_strdup_printf(_("it depends on itself, in the cycle %s"), way->str));
    }
}

static void visit(const Search *search, SvDocumentParameter *parameter)
{
    guint place;
    if (!g_hash_table_add(search->seen, parameter)) {
        if (g_ptr_array_find(search->path, parameter, &place))
            note_cycle(search, place);
        return;
    }
    g_ptr_array_add(search->path, parameter);
    for (const char *const *name = parameter->expression ? sv_lone_expression_names(parameter->expression)
                                                         : NULL;
         name && *name; name++)
        if (sv_parameter_find(search->table, *name))
            visit(search, sv_parameter_find(search->table, *name));
    g_ptr_array_add(search->sorted, g_ptr_array_steal_index(search->path, search->path->len - 1));
}

static GPtrArray *sort(const SvParameterTable *table, GHashTable *cycles)
{
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    const Search search = {table, path, g_ptr_array_new(), seen, cycles};
    for (size_t i = 0; i < sv_parameter_count(table); i++)
        visit(&search, sv_parameter_at(table, i));
    return search.sorted;
}

GPtrArray *sv_parameter_table_sort(const SvParameterTable *table)
{
    g_autoptr(GHashTable) cycles = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    return sort(table, cycles);
}

/* Returns whether anything changed. */
static bool resolve_parameter(const SvParameterTable *table, SvDocumentParameter *parameter,
                              const char *cycle, double time, int64_t *budget)
{
    g_auto(SvSetting) old = parameter->value;
    g_autofree char *old_problem = parameter->problem;
    g_autoptr(GError) error = NULL;
    SvSetting value;
    if (parameter->track)
        value = sv_track_sample_setting(parameter->track, time, &old);
    else if (cycle || !parameter->expression ||
             !sv_parameter_table_evaluate(table, parameter->expression, budget, &value, &error))
        value = sv_setting_copy(&old);
    parameter->value = value;
    parameter->problem = g_strdup(error ? error->message : cycle);
    return !sv_setting_equal(&old, &value) || g_strcmp0(old_problem, parameter->problem) != 0;
}

bool sv_parameter_table_resolve(SvParameterTable *table, double time, int64_t *budget)
{
    g_autoptr(GHashTable) cycles = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GPtrArray) sorted = sort(table, cycles);
    bool changed = false;
    for (guint i = 0; i < sorted->len; i++)
        changed |= resolve_parameter(table, sorted->pdata[i], g_hash_table_lookup(cycles, sorted->pdata[i]),
                                     time, budget);
    return changed;
}
