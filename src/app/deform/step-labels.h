/* What steps and their choices are called in the window. */
#pragma once

#include "model/steps/step.h"

/* Translated. */
const char *sv_step_label(const SvStep *step);
const char *sv_step_rule_explanation(SvStepRule rule);

/* Untranslated, in the order of the values, ending in NULL. */
extern const char *const sv_step_rule_labels[SV_STEP_RULE_COUNT + 1];
extern const char *const sv_easing_labels[SV_EASING_COUNT + 1];
extern const char *const sv_symmetry_labels[SV_SYMMETRY_COUNT + 1];
extern const char *const sv_axis_labels[3 + 1];
