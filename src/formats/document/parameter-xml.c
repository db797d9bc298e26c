#include "formats/document/parameter-xml.h"

#include <float.h>

/* Its words tell its kind. */
static void read_value(SvXmlElement *element, const char *name, SvSetting *value)
{
    const char *text = sv_xml_string(element, name);
    g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
    int count = 0;
    for (size_t i = 0; words[i]; i++)
        count += *words[i] != '\0';
    if (g_str_equal(text, "true") || g_str_equal(text, "false"))
        *value = (SvSetting){.kind = SV_SETTING_SWITCH};
    else if (count > 1)
        *value = (SvSetting){.kind = SV_SETTING_VECTOR, .count = MIN(count, SV_MAX_PARAMETER_NUMBERS)};
    sv_xml_setting(element, name, value);
}

/* Returns whether either attribute is there. */
static bool read_plain(SvXmlElement *element, const char *value_name, const char *text_name, SvSetting *value)
{
    const char *text = sv_xml_string(element, text_name);
    if (text && strlen(text) > SV_MAX_SETTING_BYTES)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("a text is longer than the limit of %d bytes"),
                    SV_MAX_SETTING_BYTES);
    else if (text)
        *value = (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(text)};
    else if (sv_xml_string(element, value_name))
        read_value(element, value_name, value);
    else
        return false;
    return true;
}

static void read_range(SvXmlElement *element, SvDocumentParameter *parameter)
{
    sv_xml_number(element, "min", SV_ANY_NUMBER, &parameter->minimum);
    sv_xml_number(element, "max", SV_ANY_NUMBER, &parameter->maximum);
    sv_xml_number(element, "step", (SvRange){DBL_MIN, SV_XML_LARGEST}, &parameter->step);
    if (parameter->minimum > parameter->maximum)
        sv_xml_fail(element, SV_ERROR_INVALID, _("“min” is above “max”"));
}

static void read_parameter(SvXmlElement *element, SvParameterTable *table)
{
    sv_xml_since_version_2(element, NULL);
    if (!sv_xml_require(element, "name"))
        return;
    GError *error = NULL;
    SvDocumentParameter *parameter = sv_parameter_add(table, sv_xml_string(element, "name"), &error);
    if (!parameter) {
        sv_xml_fail_with(element, error);
        return;
    }
    parameter->description = g_strdup(sv_xml_string(element, "description"));
    const char *expression = sv_xml_keep_expression(element, "value");
    expression = expression ? expression : sv_xml_keep_expression(element, "text");
    if (expression) {
        sv_parameter_set_expression(parameter, sv_xml_compile(element, "value", expression));
        read_plain(element, SV_XML_LAST_PREFIX "value", SV_XML_LAST_PREFIX "text", &parameter->value);
    } else if (!read_plain(element, "value", "text", &parameter->value)) {
        sv_xml_require(element, "value");
    } else if (parameter->value.kind != SV_SETTING_TEXT) {
        parameter->track = sv_xml_setting_track(element, &parameter->value);
    }
}

/* As for a .scad, a name that the model lacks is only warned of. */
static void define(SvXmlElement *root, SvParameterTable *table, const char *definition, GPtrArray *defined,
                   SvLoadReport *report)
{
    g_autoptr(GError) error = NULL;
    SvDocumentParameter *parameter = sv_parameter_table_define(table, definition, &error);
    if (parameter) {
        g_ptr_array_add(defined, parameter);
        return;
    }
    g_autofree char *raw = g_strdup_printf("-D %s: %s", definition, error->message);
    g_autofree char *cause = g_utf8_make_valid(raw, -1), *place = sv_xml_place(root);
    if (error->code == SV_ERROR_UNAVAILABLE)
        sv_load_report_warn(report, place, cause);
    else
        sv_xml_fail(root, error->code, "%s", cause);
}

static void conclude(SvXmlElement *element, SvDocumentParameter *parameter, bool is_defined,
                     SvLoadReport *report)
{
    const bool has_last = sv_xml_has_last_value(element, "value") || sv_xml_has_last_value(element, "text");
    if (parameter->problem && (is_defined || !has_last))
        sv_xml_fail(element, SV_ERROR_INVALID, _("parameter “%s”: %s"), parameter->name, parameter->problem);
    read_range(element, parameter);
    if (is_defined && !sv_parameter_allows(parameter, &parameter->value)) {
        g_autofree char *place = sv_xml_place(element);
        g_autofree char *cause = g_strdup_printf(_("-D sets “%s” outside its range"), parameter->name);
        sv_load_report_warn(report, place, cause);
    }
}

void sv_parameters_xml_read(SvXmlElement *root, SvCalculator *calculator, const char *const *definitions,
                            SvLoadReport *report)
{
    SvParameterTable *table = calculator->parameters;
    g_autoptr(GHashTable) elements = g_hash_table_new(NULL, NULL);
    for (SvXmlElement *element = sv_xml_first(root, "parameter"); element && !sv_xml_failed(root);
         element = sv_xml_next(element, "parameter")) {
        read_parameter(element, table);
        if (!sv_xml_failed(root))
            g_hash_table_insert(elements, sv_parameter_at(table, sv_parameter_count(table) - 1), element);
    }

    g_autoptr(GPtrArray) defined = g_ptr_array_new();
    for (; definitions && *definitions; definitions++) {
        sv_parameter_table_resolve(table, INFINITY, &(int64_t){SV_MAX_RESOLVING_STEPS});
        define(root, table, *definitions, defined, report);
    }
    sv_parameter_table_resolve(table, INFINITY, &calculator->steps);

    /* In this order, the first fault is the cause of the others. */
    g_autoptr(GPtrArray) sorted = sv_parameter_table_sort(table);
    for (guint i = 0; i < sorted->len && !sv_xml_failed(root); i++)
        conclude(g_hash_table_lookup(elements, sorted->pdata[i]), sorted->pdata[i],
                 g_ptr_array_find(defined, sorted->pdata[i], NULL), report);
}

static void put_if_given(SvXmlWriter *writer, const char *name, double number)
{
    if (!isnan(number))
        sv_xml_put_number(writer, name, number);
}

static void write_parameter(SvXmlWriter *writer, const SvDocumentParameter *parameter)
{
    const SvSetting *value = &parameter->value;
    const char *plain_name = value->kind == SV_SETTING_TEXT ? "text" : "value";
    sv_xml_need_version_2(writer);
    sv_xml_open(writer, "parameter");
    sv_xml_put_string(writer, "name", parameter->name);
    if (parameter->expression)
        sv_xml_put_expression(writer, "value", sv_lone_expression_text(parameter->expression));
    else
        sv_xml_put_setting(writer, plain_name, value);
    if (parameter->problem)
        sv_xml_put_last_value(writer, plain_name, value);
    put_if_given(writer, "min", parameter->minimum);
    put_if_given(writer, "max", parameter->maximum);
    put_if_given(writer, "step", parameter->step);
    if (parameter->description)
        sv_xml_put_string(writer, "description", parameter->description);
    sv_xml_put_setting_track(writer, parameter->track, value);
    sv_xml_close(writer);
}

void sv_parameters_xml_write(SvXmlWriter *writer, const SvParameterTable *table)
{
    for (size_t i = 0; i < sv_parameter_count(table); i++)
        write_parameter(writer, sv_parameter_at(table, i));
}
