/* A variable that a model offers for changing, as its Customizer comments describe it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum {
    SV_MAX_PARAMETER_NUMBERS = 4
};

typedef enum {
    SV_SETTING_NUMBER,
    SV_SETTING_VECTOR,
    SV_SETTING_SWITCH,
    SV_SETTING_TEXT,
} SvSettingKind;

/* A parameter's value. */
typedef struct {
    SvSettingKind kind;
    double numbers[SV_MAX_PARAMETER_NUMBERS];
    int count;  /* of the numbers: 1 for a number */
    bool on;    /* of a switch */
    char *text; /* owned; NULL but for text */
} SvSetting;

static inline SvSetting sv_setting_of_number(double number)
{
    return (SvSetting){.kind = SV_SETTING_NUMBER, .numbers = {number}, .count = 1};
}

SvSetting sv_setting_copy(const SvSetting *setting);
void sv_setting_clear(SvSetting *setting);
bool sv_setting_equal(const SvSetting *a, const SvSetting *b);

/* As source, at full precision: 2.5, [1, 2], true or "text". */
char *sv_setting_format(const SvSetting *setting);

typedef struct {
    char *label;
    SvSetting value;
} SvChoice;

typedef struct {
    char *name;
    char *group, *description; /* empty when there is none */
    unsigned line;
    SvSetting initial; /* what the source assigns; its kind is the parameter's */
    SvSetting
        current; /* what it was in the run that listed it, after any definitions and set; of the same kind */
    double minimum,
        maximum;     /* NAN when not given. A number with both is a slider; text has a longest length */
    double step;     /* 0 when not given */
    GArray *choices; /* SvChoice. When there are any, the initial value is one of them */
} SvParameter;

/* With no group, description, limits or choices. Takes over `initial`. */
SvParameter *sv_parameter_new(const char *name, SvSetting initial);
void sv_parameter_free(SvParameter *parameter);

/* Copies the value, unless it is of another kind or length than the initial one. */
void sv_parameter_set_current(SvParameter *parameter, const SvSetting *value);

/* "name=value", as -D and SvLoadOptions take it. */
char *sv_parameter_define(const SvParameter *parameter, const SvSetting *value);

/* An empty array that owns its SvParameters. */
GPtrArray *sv_parameters_new(void);

/* NULL when there is none of that name. */
const SvParameter *sv_parameters_find(const GPtrArray *parameters, const char *name);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvSetting, sv_setting_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvParameter, sv_parameter_free)
