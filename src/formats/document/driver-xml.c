#include "formats/document/driver-xml.h"

#include "formats/document/calculator.h"
#include "language/expression-text.h"
#include "language/spelling.h"
#include "model/parameters/resolve.h"
#include "model/parameters/step-settings.h"

/* The plain value is the expression's already, but its reader allows more than a field does. */
static void check_value(SvXmlElement *element, SvNode *node, SvProperty property,
                        SvLoneExpression *expression)
{
    const SvCalculator *calculator = (const SvCalculator *)sv_xml_calculator(element);
    g_auto(SvSetting) value = {0};
    GError *error = NULL;
    if (sv_parameter_table_evaluate(calculator->parameters, expression, NULL, &value, &error) &&
        !sv_property_set(node, property, &value, &error))
        sv_explain_refused_value(&error, sv_lone_expression_text(expression), &value);
    if (error)
        sv_xml_fail_with(element, error);
}

static void read_expression(SvXmlElement *element, const char *name, const char *text, SvNode *node,
                            SvProperty property)
{
    SvLoneExpression *expression = sv_xml_compile(element, name, text);
    if (expression && !sv_xml_has_last_value(element, name))
        check_value(element, node, property, expression);
    sv_node_set_expression(node, property, expression);
}

void sv_expression_xml_read(SvXmlElement *element, const char *name, SvNode *node, SvProperty property)
{
    const char *text = sv_xml_keep_expression(element, name);
    if (!text || sv_xml_failed(element))
        return;
    const int count = property.part == SV_WHOLE ? sv_field_number_count(property.field) : 1;
    g_auto(GStrv) items = count > 1 ? sv_expression_split_vector(text) : NULL;
    if (!items || (int)g_strv_length(items) != count) {
        read_expression(element, name, text, node, property);
        return;
    }
    SvVec3 numbers = sv_field_get(property.field, &node->shape);
    for (int i = 0; i < count; i++) {
        double number;
        if (sv_expression_is_number(items[i], &number))
            numbers.at[i] = number;
    }
    sv_field_set(property.field, &node->shape, numbers);
    for (int i = 0; i < count; i++)
        if (!sv_expression_is_number(items[i], &(double){0}))
            read_expression(element, name, items[i], node, sv_property_number(property.field, i));
}

static void read_expressions(SvXmlElement *element, SvNode *node, const SvField *fields)
{
    for (const SvField *field = fields; field->name; field++)
        if (sv_field_takes_expressions(field))
            sv_expression_xml_read(element, field->name, node, sv_property_whole(field));
}

static void read_keys(SvXmlElement *element, SvNode *node)
{
    sv_xml_since_version_2(element, NULL);
    if (!sv_xml_require(element, "of"))
        return;
    const char *name = sv_xml_string(element, "of");
    const SvProperty property = sv_property_whole(sv_node_find_field(node, name));
    if (!property.field || !sv_field_takes_keys(property.field)) {
        sv_xml_fail_word(element, "of");
    } else if (!sv_property_exists(node, property)) {
        sv_xml_fail(element, SV_ERROR_INVALID, _("keys of “%s” need a “colour” on their node"), name);
    } else if (sv_node_find_keys(node, property)) {
        sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” has keys already"), name);
    } else {
        g_auto(SvSetting) like = sv_property_get(node, property);
        g_autoptr(SvTrack) track = sv_xml_setting_track(element, &like);
        sv_node_set_keys(node, property, track);
    }
}

void sv_drivers_xml_read(SvXmlElement *element, SvNode *node)
{
    if (sv_xml_calculator(element)) {
        read_expressions(element, node, sv_node_kind(node)->fields);
        read_expressions(element, node, sv_node_fields);
    }
    for (SvXmlElement *keys = sv_xml_first(element, "keys"); keys; keys = sv_xml_next(keys, "keys"))
        read_keys(keys, node);
}

/* What is derived from a field is saved too, and holds only for the value that the field had then. */
static bool needs_last_value(const SvNode *node, SvProperty property)
{
    bool needed = false;
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        needed |=
            sv_node_driver(node, i)->property.field == property.field && sv_node_driver(node, i)->problem;
    for (const SvField *field = sv_node_kind(node)->fields; field->name; field++)
        needed |= field->flags & SV_FIELD_DERIVED && sv_field_is_of_shape(property.field);
    return needed;
}

void sv_expression_xml_write(SvXmlWriter *writer, const char *name, const SvNode *node, SvProperty property)
{
    g_autofree char *text = sv_node_expression_text(node, property);
    if (!text)
        return;
    sv_xml_put_expression(writer, name, text);
    g_auto(SvSetting) value = sv_property_get(node, property);
    if (needs_last_value(node, property))
        sv_xml_put_last_value(writer, name, &value);
}

static void write_expressions(SvXmlWriter *writer, const SvNode *node, const SvField *fields)
{
    for (const SvField *field = fields; field->name; field++)
        if (sv_field_takes_expressions(field))
            sv_expression_xml_write(writer, field->name, node, sv_property_whole(field));
}

void sv_drivers_xml_write_expressions(SvXmlWriter *writer, const SvNode *node)
{
    if (!node->drivers)
        return;
    write_expressions(writer, node, sv_node_kind(node)->fields);
    write_expressions(writer, node, sv_node_fields);
    g_autofree char *colour =
        sv_node_expression_text(node, sv_property_whole(&sv_node_fields[SV_PROPERTY_COLOUR]));
    if (colour && node->colour.alpha != 1)
        sv_xml_put_number(writer, "opacity", node->colour.alpha);
}

void sv_drivers_xml_write_keys(SvXmlWriter *writer, const SvNode *node)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        if (!driver->track)
            continue;
        sv_xml_need_version_2(writer);
        sv_xml_open(writer, "keys");
        sv_xml_put_string(writer, "of", driver->property.field->name);
        sv_xml_put_setting_track(writer, driver->track, &driver->given);
        sv_xml_close(writer);
    }
}

static int count_numbers(const SvStep *step, const SvStepSetting *setting, bool of_movement)
{
    return sv_step_has_setting(step, setting) && (setting->offset != offsetof(SvStep, seconds)) == of_movement
               ? sv_step_setting_number_count(setting)
               : 0;
}

void sv_step_expressions_xml_read(SvXmlElement *element, SvNode *node, size_t index, bool of_movement)
{
    for (const SvStepSetting *setting = sv_step_settings; setting < sv_step_settings + SV_STEP_SETTING_COUNT;
         setting++) {
        const char *name = setting->field.name;
        const int count = count_numbers(sv_steps_get(node->steps, index), setting, of_movement);
        const char *text =
            count > 0 && !sv_xml_failed(element) ? sv_xml_keep_expression(element, name) : NULL;
        if (!text)
            continue;
        g_auto(GStrv) items = count > 1 ? sv_expression_split_vector(text) : NULL;
        const bool has_items = items && (int)g_strv_length(items) == count;
        g_autofree char *vector = sv_expression_enclose(text);
        for (int i = 0; i < count; i++) {
            g_autofree char *own = has_items    ? g_strdup(items[i])
                                   : count == 1 ? g_strdup(text)
                                                : g_strdup_printf("%s.%c", vector, "xyz"[i]);
            if (count == 1 || !sv_expression_is_number(own, &(double){0}))
                read_expression(element, name, own, node, sv_step_property(node, index, setting, i));
        }
    }
}

static void write_step_setting(SvXmlWriter *writer, const SvNode *node, size_t index,
                               const SvStepSetting *setting)
{
    const int count = sv_step_setting_number_count(setting);
    const SvVec3 numbers = sv_step_setting_get(setting, sv_steps_get(node->steps, index));
    g_autoptr(GString) text = g_string_new(count > 1 ? "[" : "");
    bool is_driven = false, has_problem = false;
    for (int i = 0; i < count; i++) {
        const SvDriver *driver = sv_node_find_expression(node, sv_step_property(node, index, setting, i));
        if (driver)
            g_string_append(text, sv_lone_expression_text(driver->expression));
        else
            sv_spell_number(text, numbers.at[i]);
        g_string_append(text, count == 1 ? "" : i + 1 < count ? ", " : "]");
        is_driven |= driver != NULL;
        has_problem |= driver && driver->problem;
    }
    if (is_driven)
        sv_xml_put_expression(writer, setting->field.name, text->str);
    if (has_problem)
        sv_xml_put_last_value(writer, setting->field.name,
                              &(SvSetting){.kind = count > 1 ? SV_SETTING_VECTOR : SV_SETTING_NUMBER,
                                           .numbers = {numbers.x, numbers.y, numbers.z},
                                           .count = count});
}

void sv_step_expressions_xml_write(SvXmlWriter *writer, const SvNode *node, size_t index, bool of_movement)
{
    for (size_t i = 0; node->drivers && i < SV_STEP_SETTING_COUNT; i++)
        if (count_numbers(sv_steps_get(node->steps, index), &sv_step_settings[i], of_movement) > 0)
            write_step_setting(writer, node, index, &sv_step_settings[i]);
}
