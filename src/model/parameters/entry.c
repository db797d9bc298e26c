#include "model/parameters/entry.h"

#include "base/error.h"
#include "language/expression-text.h"
#include "language/spelling.h"
#include "model/parameters/driver.h"

/* A unit belongs to the whole product before it, as in a plain sum. */
static gboolean replace_unit(const GMatchInfo *match, GString *text, gpointer quantity)
{
    g_autofree char *whole = g_match_info_fetch(match, 0), *number = g_match_info_fetch(match, 1);
    g_autofree char *unit = g_match_info_fetch(match, 2), *one = g_strconcat("1", unit, NULL);
    double factor;
    if (!sv_quantity_parse(one, *(const SvQuantity *)quantity, &factor))
        g_string_append(text, whole);
    else if (factor == 1)
        g_string_append(text, number);
    else
        sv_spell_number(g_string_append(g_string_append(text, number), " * "), factor);
    return false;
}

/* Outside brackets a comma can only be a decimal mark. */
static void replace_decimal_commas(char *text)
{
    int depth = 0;
    for (char *at = text; *at; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (*at == ',' && depth == 0 && at > text && g_ascii_isdigit(at[-1]) && g_ascii_isdigit(at[1]))
            *at = '.';
    }
}

/* Puts what a plain sum may hold into the language's words. */
static char *to_language(const char *typed, SvQuantity quantity)
{
    if (strchr(typed, '"'))
        return g_strdup(typed);
    g_autoptr(GString) text = g_string_new(typed);
    g_string_replace(text, "×", "*", 0);
    g_string_replace(text, "−", "-", 0);
    replace_decimal_commas(text->str);
    g_autoptr(GRegex) measure =
        g_regex_new("(?<![\\w.])(\\d+\\.?\\d*|\\.\\d+) *([a-zµ°]+)(?![\\w(])", 0, 0, NULL);
    return g_regex_replace_eval(measure, text->str, -1, 0, 0, replace_unit, &quantity, NULL);
}

/* `kept` gets NULL for a plain value. */
static bool read_value(const char *typed, SvQuantity quantity, const SvParameterTable *table,
                       SvSetting *value, SvLoneExpression **kept, GError **error)
{
    *value = sv_setting_of_number(0);
    if (sv_quantity_parse(typed, quantity, value->numbers))
        return true;
    const bool is_forced = *typed == '=';
    g_autofree char *text = to_language(typed + is_forced, quantity);
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, error);
    if (!expression || !sv_parameter_table_evaluate(table, expression, NULL, value, error))
        return false;
    if (is_forced || !sv_lone_expression_is_plain(expression, value))
        *kept = g_steal_pointer(&expression);
    return true;
}

static void change(SvDocumentParameter *parameter, const SvSetting *value, SvLoneExpression *expression,
                   double time)
{
    sv_parameter_change_value(parameter, value, time);
    if (expression)
        sv_parameter_set_expression(parameter, expression);
}

/* For one that has just been changed. */
static bool check_parameter(SvParameterTable *table, const char *name, double time, GError **error)
{
    sv_parameter_table_resolve(table, time, &(int64_t){SV_MAX_RESOLVING_STEPS});
    const SvDocumentParameter *parameter = sv_parameter_find(table, name);
    if (parameter->problem)
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("parameter “%s”: %s"), name, parameter->problem);
    return !parameter->problem && sv_parameter_check_range(parameter, error);
}

static bool check_definition(const SvEntry *entry, const SvParameterTable *table, GError **error)
{
    g_autoptr(SvParameterTable) tried = sv_parameter_table_copy(table);
    if (!sv_parameter_find(tried, entry->name) && !sv_parameter_add(tried, entry->name, error))
        return false;
    sv_entry_define(entry, tried, INFINITY);
    return check_parameter(tried, entry->name, INFINITY, error);
}

bool sv_entry_read(SvEntry *entry, const char *text, SvQuantity quantity, const SvParameterTable *table,
                   GError **error)
{
    g_autofree char *typed = g_strstrip(g_strdup(text));
    char *equals = typed + strcspn(typed, "=<>!(\"[");
    if (equals == typed || equals[0] != '=' || equals[1] == '=')
        return read_value(typed, quantity, table, &entry->value, &entry->expression, error);

    entry->name = g_strchomp(g_strndup(typed, equals - typed));
    return read_value(g_strchug(equals + 1), quantity, table, &entry->value, &entry->definition, error) &&
           check_definition(entry, table, error) &&
           (entry->expression = sv_lone_expression_new(entry->name, error));
}

void sv_entry_clear(SvEntry *entry)
{
    sv_setting_clear(&entry->value);
    g_clear_pointer(&entry->expression, sv_lone_expression_unref);
    g_clear_pointer(&entry->name, g_free);
    g_clear_pointer(&entry->definition, sv_lone_expression_unref);
}

void sv_entry_define(const SvEntry *entry, SvParameterTable *table, double time)
{
    if (!entry->name)
        return;
    SvDocumentParameter *parameter = sv_parameter_find(table, entry->name);
    parameter = parameter ? parameter : sv_parameter_add(table, entry->name, NULL);
    if (parameter)
        change(parameter, &entry->value, entry->definition, time);
}

bool sv_entry_assign_parameter(const SvEntry *entry, SvParameterTable *table, const char *name, double time,
                               GError **error)
{
    sv_entry_define(entry, table, time);
    if (g_strcmp0(entry->name, name) != 0)
        change(sv_parameter_find(table, name), &entry->value, entry->expression, time);
    return check_parameter(table, name, time, error);
}

static bool assign_text(SvNode *node, SvProperty property, const char *shown, GError **error)
{
    g_autofree char *text = sv_expression_divide(shown, sv_field_shown_factor(property.field));
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, error);
    if (expression)
        sv_node_set_expression(node, property, expression);
    return expression != NULL;
}

bool sv_entry_assign(const SvEntry *entry, SvNode *node, SvProperty property, GError **error)
{
    SvSetting value = entry->value;
    for (int i = 0; i < value.count; i++)
        value.numbers[i] /= sv_field_shown_factor(property.field);
    if (!sv_property_set(node, property, &value, error))
        return false;
    sv_node_set_expression(node, property, NULL);
    if (!entry->expression)
        return true;
    const char *text = sv_lone_expression_text(entry->expression);
    g_auto(GStrv) items = value.kind == SV_SETTING_VECTOR ? sv_expression_split_vector(text) : NULL;
    for (int i = 0; items && items[i]; i++)
        if (!sv_expression_is_number(items[i], &(double){0}) &&
            !assign_text(node, sv_property_number(property.field, i), items[i], error))
            return false;
    return items || assign_text(node, property, text, error);
}
