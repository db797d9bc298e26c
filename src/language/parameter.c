#include "language/parameter.h"

#include "language/spelling.h"

#include <math.h>

SvSetting sv_setting_copy(const SvSetting *setting)
{
    SvSetting copy = *setting;
    copy.text = g_strdup(setting->text);
    return copy;
}

void sv_setting_clear(SvSetting *setting)
{
    g_clear_pointer(&setting->text, g_free);
}

bool sv_setting_equal(const SvSetting *a, const SvSetting *b)
{
    if (a->kind != b->kind)
        return false;
    if (a->kind == SV_SETTING_SWITCH)
        return a->on == b->on;
    if (a->kind == SV_SETTING_TEXT)
        return g_str_equal(a->text, b->text);
    for (int i = 0; i < a->count; i++)
        if (a->numbers[i] != b->numbers[i])
            return false;
    return a->count == b->count;
}

char *sv_setting_format(const SvSetting *setting)
{
    GString *text = g_string_new(NULL);
    switch (setting->kind) {
    case SV_SETTING_NUMBER:
        sv_spell_number(text, setting->numbers[0]);
        break;
    case SV_SETTING_VECTOR:
        g_string_append_c(text, '[');
        for (int i = 0; i < setting->count; i++) {
            g_string_append(text, i > 0 ? ", " : "");
            sv_spell_number(text, setting->numbers[i]);
        }
        g_string_append_c(text, ']');
        break;
    case SV_SETTING_SWITCH:
        g_string_append(text, setting->on ? "true" : "false");
        break;
    case SV_SETTING_TEXT:
        sv_spell_string(text, setting->text);
        break;
    }
    return g_string_free(text, false);
}

static void clear_choice(SvChoice *choice)
{
    g_free(choice->label);
    sv_setting_clear(&choice->value);
}

SvParameter *sv_parameter_new(const char *name, SvSetting initial)
{
    SvParameter *parameter = g_new(SvParameter, 1);
    *parameter = (SvParameter){.name = g_strdup(name),
                               .group = g_strdup(""),
                               .description = g_strdup(""),
                               .initial = initial,
                               .current = sv_setting_copy(&initial),
                               .minimum = NAN,
                               .maximum = NAN,
                               .choices = g_array_new(false, false, sizeof(SvChoice))};
    g_array_set_clear_func(parameter->choices, (GDestroyNotify)clear_choice);
    return parameter;
}

void sv_parameter_free(SvParameter *parameter)
{
    g_free(parameter->name);
    g_free(parameter->group);
    g_free(parameter->description);
    sv_setting_clear(&parameter->initial);
    sv_setting_clear(&parameter->current);
    g_array_unref(parameter->choices);
    g_free(parameter);
}

void sv_parameter_set_current(SvParameter *parameter, const SvSetting *value)
{
    if (value->kind != parameter->initial.kind || value->count != parameter->initial.count)
        return;
    sv_setting_clear(&parameter->current);
    parameter->current = sv_setting_copy(value);
}

char *sv_parameter_define(const SvParameter *parameter, const SvSetting *value)
{
    g_autofree char *text = sv_setting_format(value);
    return g_strconcat(parameter->name, "=", text, NULL);
}

GPtrArray *sv_parameters_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)sv_parameter_free);
}

const SvParameter *sv_parameters_find(const GPtrArray *parameters, const char *name)
{
    for (guint i = 0; i < parameters->len; i++) {
        const SvParameter *parameter = parameters->pdata[i];
        if (g_str_equal(parameter->name, name))
            return parameter;
    }
    return NULL;
}
