#include "formats/openscad/scad-variables.h"

#include "language/expression-text.h"
#include "language/spelling.h"
#include "model/parameters/driver.h"

void sv_scad_write_comment(const char *words, GString *text)
{
    g_autofree char *valid = g_utf8_make_valid(words, -1);
    g_string_append(text, "// ");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(
            text, g_unichar_iscntrl(character) || g_unichar_isspace(character) ? ' ' : character);
    }
    g_string_append_c(text, '\n');
}

static void write_range(const SvDocumentParameter *parameter, GString *text)
{
    const bool has_ends = !isnan(parameter->minimum) && !isnan(parameter->maximum);
    if (parameter->value.count == 0 || (!has_ends && isnan(parameter->step)))
        return;
    g_string_append(text, " // ");
    if (has_ends) {
        sv_spell_number(g_string_append_c(text, '['), parameter->minimum);
        g_string_append_c(text, ':');
    }
    if (!isnan(parameter->step))
        sv_spell_number(text, parameter->step);
    if (has_ends) {
        sv_spell_number(g_string_append(text, isnan(parameter->step) ? "" : ":"), parameter->maximum);
        g_string_append_c(text, ']');
    }
}

static bool is_derived(const SvDocumentParameter *parameter)
{
    return parameter->expression && !parameter->problem;
}

static void write_variable(const SvDocumentParameter *parameter, GString *text)
{
    g_autofree char *value = sv_setting_format(&parameter->value);
    if (parameter->description)
        sv_scad_write_comment(parameter->description, text);
    g_string_append_printf(text, "%s = %s;", parameter->name,
                           is_derived(parameter) ? sv_lone_expression_text(parameter->expression) : value);
    if (!is_derived(parameter))
        write_range(parameter, text);
    g_string_append_c(text, '\n');
}

void sv_scad_write_variables(const SvParameterTable *table, GString *text)
{
    if (sv_parameter_count(table) == 0)
        return;
    for (size_t i = 0; i < sv_parameter_count(table); i++)
        if (!is_derived(sv_parameter_at(table, i)))
            write_variable(sv_parameter_at(table, i), text);
    g_autoptr(GPtrArray) sorted = sv_parameter_table_sort(table);
    const char *gap = "\n";
    for (guint i = 0; i < sorted->len; i++)
        if (is_derived(sorted->pdata[i])) {
            write_variable(sorted->pdata[i], g_string_append(text, gap));
            gap = "";
        }
    g_string_append_c(text, '\n');
}

static const char *sound_expression(const SvNode *node, SvProperty property)
{
    const SvDriver *driver = sv_node_find_expression(node, property);
    return driver && !driver->problem ? sv_lone_expression_text(driver->expression) : NULL;
}

char *sv_scad_field_expression(const SvNode *node, const SvField *field, SvVec3 numbers)
{
    const char *whole = sound_expression(node, sv_property_whole(field));
    const int count = sv_field_number_count(field);
    if (whole && (field->spec.quantity == SV_QUANTITY_COUNT || field->type == SV_FIELD_INTEGER))
        return g_strdup_printf("round(%s)", whole);
    if (whole || count < 2)
        return g_strdup(whole);
    GString *text = g_string_new("[");
    bool found = false;
    for (int i = 0; i < count; i++) {
        const char *part = sound_expression(node, sv_property_number(field, i));
        if (part)
            g_string_append(text, part);
        else
            sv_spell_number(text, numbers.at[i]);
        g_string_append(text, i + 1 < count ? ", " : "]");
        found |= part != NULL;
    }
    return g_string_free(text, !found);
}

void sv_scad_append_operand(GString *text, const char *expression, const char *rest)
{
    size_t end = text->len;
    while (end > 0 && g_ascii_isspace(text->str[end - 1]))
        end--;
    const bool stands_alone = end > 0 && strchr("([,=", text->str[end - 1]) &&
                              ((*rest && strchr(")],", *rest)) || g_str_has_prefix(rest, "{centred?,"));
    g_autofree char *operand = stands_alone ? g_strdup(expression) : sv_expression_enclose(expression);
    g_string_append(text, operand);
}

/* `words` are those of {name?words}, or "@". */
static void append_driven(GString *text, const char *words, const char *end, const char *expression)
{
    /* A brace can only be in a string, where an escape keeps it from being taken for a field. */
    g_autoptr(GString) safe = g_string_new(expression);
    g_string_replace(safe, "{", "\\x7b", 0);
    for (const char *at = words; at < end; at++)
        if (*at == '@')
            sv_scad_append_operand(text, safe->str, at[1] == '}' ? "," : at + 1);
        else
            g_string_append_c(text, *at);
}

static char *rename_loop(char *pattern, const char *name, const SvParameterTable *table)
{
    g_autoptr(GString) other = g_string_new(name);
    while (sv_parameter_find(table, other->str))
        g_string_append_c(other, '_');
    g_autofree char *old = pattern;
    return sv_expression_replace(old, name, other->str);
}

char *sv_scad_drive_pattern(const SvNode *node, const char *pattern, const SvParameterTable *table)
{
    g_autofree char *renamed = rename_loop(rename_loop(g_strdup(pattern), "i", table), "j", table);
    GString *text = g_string_new(NULL);
    const char *at = renamed;
    for (const char *open; node->drivers && (open = strchr(at, '{'));) {
        const char *mark = open + strcspn(open, "?}"), *close = strchr(open, '}');
        g_autofree char *name = g_strndup(open + 1, mark - open - 1);
        const SvField *field = sv_fields_find(sv_node_kind(node)->fields, name);
        g_autofree char *expression =
            sv_scad_field_expression(node, field, sv_field_get(field, &node->shape));
        g_string_append_len(text, at, (expression ? open : close + 1) - at);
        at = close + 1;
        if (expression && mark < close) {
            append_driven(text, mark + 1, close, expression);
        } else if (expression) {
            g_autofree char *words = g_strconcat("@", at, NULL);
            append_driven(text, words, words + 1, expression);
        }
    }
    return g_string_free(g_string_append(text, at), false);
}

static void clear_case(SvScadCase *each)
{
    g_free(each->condition);
    g_clear_pointer(&each->node, sv_node_unref);
}

/* Value number `index` of a flag, a switch or a choice. Returns false past the last. */
static bool get_option(const SvField *field, int index, SvSetting *value)
{
    if (field->type == SV_FIELD_CHOICE)
        *value = (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(field->choices[index].word)};
    else if (field->type == SV_FIELD_FLAG)
        *value = (SvSetting){.kind = SV_SETTING_SWITCH, .on = index == 0};
    else
        *value = sv_setting_of_number(field->least + index);
    return field->type == SV_FIELD_CHOICE ? value->text != NULL : index < 2;
}

static char *new_condition(const char *expression, const SvSetting *value)
{
    g_autofree char *operand = sv_expression_enclose(expression), *literal = sv_setting_format(value);
    if (value->kind == SV_SETTING_SWITCH)
        return value->on ? g_strdup(expression) : g_strconcat("!", operand, NULL);
    return g_strdup_printf("%s == %s", operand, literal);
}

/* `owner` has the field: it is the node, or one of its children. */
static GArray *list_cases(const SvNode *node, const SvNode *owner, const SvField *field)
{
    GArray *cases = g_array_new(false, false, sizeof(SvScadCase));
    g_array_set_clear_func(cases, (GDestroyNotify)clear_case);
    const SvProperty property = sv_property_whole(field);
    g_autofree char *expression = sv_scad_field_expression(owner, field, sv_vec3(0, 0, 0));
    g_auto(SvSetting) present = sv_property_get(owner, property);
    for (int index = 0;; index++) {
        g_auto(SvSetting) value = {0};
        if (!get_option(field, index, &value))
            return cases;
        SvNode *changed = sv_node_copy(owner), *whole = changed;
        sv_node_drop_drivers(changed, field);
        sv_property_set(changed, property, &value, NULL);
        if (sv_field_is_of_shape(field) && !sv_setting_equal(&value, &present))
            sv_node_reshape(changed);
        for (size_t i = 0; i < node->child_count; i++)
            if (node->children[i] == owner) {
                whole = sv_node_copy(node);
                sv_node_unref(whole->children[i]);
                whole->children[i] = changed;
            }
        if (whole->hidden)
            g_clear_pointer(&whole, sv_node_unref);
        const SvScadCase each = {new_condition(expression, &value), whole,
                                 sv_setting_equal(&value, &present)};
        g_array_append_val(cases, each);
    }
}

static bool may_hide(const SvNode *node)
{
    return sound_expression(node, sv_property_whole(&sv_node_fields[SV_PROPERTY_HIDDEN])) != NULL;
}

/* A hidden node is no operand, but an `if` that fails is an empty one. Returns a child for which that
 * matters. */
static const SvNode *find_needed_operand(const SvNode *node)
{
    const bool needs_all = node->kind == SV_NODE_INTERSECTION || node->kind == SV_NODE_MINKOWSKI;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        if (may_hide(child) && (needs_all || node->kind == SV_NODE_DIFFERENCE))
            return child;
        if (sv_node_is_operand(child) && !needs_all)
            break;
    }
    return NULL;
}

GArray *sv_scad_list_cases(const SvNode *node, const char *pattern)
{
    const SvField *hidden = &sv_node_fields[SV_PROPERTY_HIDDEN];
    if (may_hide(node))
        return list_cases(node, node, hidden);
    if (!pattern || node->hidden)
        return NULL;
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvField *field = sv_node_driver(node, i)->property.field;
        g_autofree char *place = g_strdup_printf("{%s}", field->name);
        if ((field->type == SV_FIELD_FLAG || field->type == SV_FIELD_CHOICE ||
             field->flags & SV_FIELD_SWITCH) &&
            sound_expression(node, sv_property_whole(field)) && !strstr(pattern, place))
            return list_cases(node, node, field);
    }
    const SvNode *operand = find_needed_operand(node);
    return operand ? list_cases(node, operand, hidden) : NULL;
}

static bool tree_needs_newer(const SvNode *node)
{
    bool found = false;
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        found |= sv_node_driver(node, i)->expression &&
                 sv_lone_expression_is_newer(sv_node_driver(node, i)->expression);
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = tree_needs_newer(node->children[i]);
    return found;
}

bool sv_scad_needs_newer(const SvDocument *document)
{
    bool found = tree_needs_newer(document->root);
    for (size_t i = 0; i < sv_parameter_count(document->parameters); i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(document->parameters, i);
        found |= parameter->expression && sv_lone_expression_is_newer(parameter->expression);
    }
    return found;
}
