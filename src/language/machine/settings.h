/* Between the language's values and the settings of parameters. */
#pragma once

#include "language/parameter.h"
#include "language/value.h"

/* Returns whether the value is of a kind that a setting can have. The caller clears `setting` either way. */
bool sv_setting_from_value(SvValue value, SvSetting *setting);
SvValue sv_setting_to_value(const SvSetting *setting, SvMemory *memory);
