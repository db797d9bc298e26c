#include "language/machine/settings.h"

bool sv_setting_from_value(SvValue value, SvSetting *setting)
{
    const size_t count = sv_item_count(value);
    if (sv_is_number(value))
        *setting = sv_setting_of_number(sv_as_number(value));
    else if (sv_is(value, SV_TYPE_BOOLEAN))
        *setting = (SvSetting){.kind = SV_SETTING_SWITCH, .on = sv_is_true(value)};
    else if (sv_is(value, SV_TYPE_STRING))
        *setting = (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(sv_as_string(value)->text)};
    else
        *setting = (SvSetting){.kind = SV_SETTING_VECTOR, .count = (int)count};
    return setting->kind != SV_SETTING_VECTOR || (count > 0 && count <= SV_MAX_PARAMETER_NUMBERS &&
                                                  sv_read_numbers(value, count, setting->numbers));
}

SvValue sv_setting_to_value(const SvSetting *setting, SvMemory *memory)
{
    switch (setting->kind) {
    case SV_SETTING_VECTOR:
        return sv_list_of_numbers(memory, setting->numbers, (size_t)setting->count);
    case SV_SETTING_SWITCH:
        return sv_from_boolean(setting->on);
    case SV_SETTING_TEXT:
        return sv_string_new(memory, setting->text, strlen(setting->text));
    default:
        return sv_from_number(setting->numbers[0]);
    }
}
