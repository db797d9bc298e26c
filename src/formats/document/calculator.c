#include "formats/document/calculator.h"

#include "formats/document/track-xml.h"
#include "language/expression-text.h"
#include "language/spelling.h"
#include "model/parameters/driver.h"

static void fail(SvXmlElement *element, const char *name, const GError *error)
{
    sv_xml_fail(element, error->code, _("in the expression of “%s”, %s"), name, error->message);
}

SvLoneExpression *sv_xml_compile(SvXmlElement *element, const char *name, const char *text)
{
    GHashTable *expressions = ((SvCalculator *)sv_xml_calculator(element))->expressions;
    SvLoneExpression *expression = g_hash_table_lookup(expressions, text);
    if (!expression && g_hash_table_size(expressions) >= SV_MAX_EXPRESSIONS)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("the document has more than %d different expressions"),
                    SV_MAX_EXPRESSIONS);
    if (expression || sv_xml_failed(element))
        return expression;
    g_autoptr(GError) error = NULL;
    if ((expression = sv_lone_expression_new(text, &error)))
        g_hash_table_insert(expressions, g_strdup(text), expression);
    else
        fail(element, name, error);
    return expression;
}

static void append_setting(GString *text, const SvSetting *value)
{
    if (value->kind == SV_SETTING_TEXT)
        g_string_append(text, value->text);
    else if (value->kind == SV_SETTING_SWITCH)
        g_string_append(text, value->on ? "true" : "false");
    for (int i = 0; i < value->count; i++)
        sv_spell_number(g_string_append(text, i > 0 ? " " : ""), value->numbers[i]);
}

static void append_value(GString *text, SvXmlElement *element, const char *name, const char *source)
{
    SvCalculator *self = (SvCalculator *)sv_xml_calculator(element);
    g_auto(SvSetting) value = sv_setting_of_number(0);
    g_autoptr(GError) error = NULL;
    SvLoneExpression *expression =
        sv_expression_is_number(source, value.numbers) ? NULL : sv_xml_compile(element, name, source);
    if (expression &&
        !sv_parameter_table_evaluate(self->parameters, expression, &self->steps, &value, &error))
        fail(element, name, error);
    append_setting(text, &value);
}

static const char *last_value(SvXmlElement *element, const char *name)
{
    g_autofree char *last_name = g_strconcat(SV_XML_LAST_PREFIX, name, NULL);
    return sv_xml_string(element, last_name);
}

bool sv_xml_has_last_value(SvXmlElement *element, const char *name)
{
    return last_value(element, name) != NULL;
}

/* The items of a vector are expressions of their own, as they are in the model. */
static char *calculate(SvXmlCalculator *base G_GNUC_UNUSED, SvXmlElement *element, const char *name,
                       const char *expression)
{
    if (!g_str_has_prefix(name, SV_XML_LAST_PREFIX) && sv_xml_has_last_value(element, name))
        return g_strdup(last_value(element, name));
    GString *text = g_string_new(NULL);
    g_auto(GStrv) items = sv_expression_split_vector(expression);
    for (size_t i = 0; items && items[i]; i++)
        append_value(g_string_append(text, i > 0 ? " " : ""), element, name, items[i]);
    if (!items)
        append_value(text, element, name, expression);
    return g_string_free(text, sv_xml_failed(element));
}

SvCalculator *sv_calculator_new(SvParameterTable *parameters)
{
    SvCalculator *self = g_new(SvCalculator, 1);
    *self = (SvCalculator){.base.calculate = calculate,
                           .parameters = parameters,
                           .expressions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                                                (GDestroyNotify)sv_lone_expression_unref),
                           .steps = SV_MAX_RESOLVING_STEPS};
    return self;
}

void sv_calculator_free(SvCalculator *calculator)
{
    g_hash_table_unref(calculator->expressions);
    g_free(calculator);
}

void sv_xml_put_setting(SvXmlWriter *writer, const char *name, const SvSetting *value)
{
    if (value->count > 0)
        sv_xml_put_numbers(writer, name, value->numbers, (size_t)value->count);
    else
        sv_xml_put_string(writer, name, value->text ? value->text : value->on ? "true" : "false");
}

void sv_xml_put_last_value(SvXmlWriter *writer, const char *name, const SvSetting *value)
{
    g_autofree char *last_name = g_strconcat(SV_XML_LAST_PREFIX, name, NULL);
    sv_xml_put_setting(writer, last_name, value);
}

void sv_xml_setting(SvXmlElement *element, const char *name, SvSetting *value)
{
    if (value->kind == SV_SETTING_SWITCH)
        sv_xml_flag(element, name, &value->on);
    else
        sv_xml_numbers(element, name, SV_ANY_NUMBER, value->numbers, (size_t)value->count);
}

SvTrack *sv_xml_setting_track(SvXmlElement *owner, const SvSetting *like)
{
    SvTrack *track = sv_track_xml_read(owner, NULL);
    SvXmlElement *element = sv_xml_first(owner, "key");
    for (size_t i = 0; track && i < track->key_count; i++, element = sv_xml_next(element, "key")) {
        SvSetting value = {.kind = like->kind, .count = like->count};
        if (sv_xml_require(element, "value"))
            sv_xml_setting(element, "value", &value);
        sv_key_put_setting(track->keys[i].values, &value);
    }
    return track;
}

void sv_xml_put_setting_track(SvXmlWriter *writer, const SvTrack *track, const SvSetting *like)
{
    for (size_t i = 0; track && i < track->key_count; i++) {
        const SvSetting value = sv_key_get_setting(track->keys[i].values, like);
        sv_track_xml_open_key(writer, &track->keys[i]);
        sv_xml_put_setting(writer, "value", &value);
        sv_xml_close(writer);
    }
}
