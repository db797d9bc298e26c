/* The table of what a person can change about a deformation step. Its numbers are properties of the step's
 * node, so expressions can drive them. */
#pragma once

#include "model/parameters/property.h"
#include "model/steps/step.h"

typedef enum {
    SV_STORED_AS_CHOICE, /* an enum or an int */
    SV_STORED_AS_FLAG,
    SV_STORED_AS_COUNT,
    SV_STORED_AS_NUMBER,
    SV_STORED_AS_SHARE, /* and shown in percent */
    SV_STORED_AS_VECTOR,
} SvStepStorage;

typedef struct {
    SvField field; /* its name is that of its attribute */
    SvStepStorage storage;
    size_t offset;  /* in SvStep */
    unsigned kinds; /* private */
    bool for_tool;  /* neither the gesture nor the tool's own bar decides it */
} SvStepSetting;

enum {
    SV_STEP_SETTING_COUNT = 22
};

extern const SvStepSetting sv_step_settings[SV_STEP_SETTING_COUNT];

bool sv_step_has_setting(const SvStep *step, const SvStepSetting *setting);

/* None for a choice or a flag, which no expression drives. */
int sv_step_setting_number_count(const SvStepSetting *setting);

/* Its numbers as they are stored, from x on. */
SvVec3 sv_step_setting_get(const SvStepSetting *setting, const SvStep *step);
void sv_step_setting_set(const SvStepSetting *setting, SvStep *step, SvVec3 numbers);

/* One number of a setting. It stays with its step when others come and go. */
SvProperty sv_step_property(const SvNode *node, size_t index, const SvStepSetting *setting, int number);

/* NULL for the field of any other property. */
const SvStepSetting *sv_field_step_setting(const SvField *field);

/* For model/parameters/property.c. The first returns false when the step is gone. */
bool sv_step_property_get(const SvNode *node, SvProperty property, double *number);
void sv_step_property_set(SvNode *node, SvProperty property, double number);
int sv_step_property_component(SvProperty property);
