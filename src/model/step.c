#include "model/step.h"

static const char *const rule_names[SV_STEP_STATIC] = {"confluent", "homogeneous", "add", "subtract",
                                                       "intersect"};

SvStep sv_step_new(SvStepKind kind)
{
    return (SvStep){
        .kind = kind,
        .seconds = 1,
        .brush = {.radius = 1, .refine = true},
        .warp = {.axis = 2, .length = 1},
        .weight = 1,
    };
}

SvStep sv_step_copy(const SvStep *step)
{
    SvStep copy = *step;
    copy.stroke = step->stroke ? g_array_ref(step->stroke) : NULL;
    copy.target = step->target ? sv_mesh_ref(step->target) : NULL;
    copy.source = g_strdup(step->source);
    return copy;
}

void sv_step_clear(SvStep *step)
{
    g_clear_pointer(&step->stroke, g_array_unref);
    g_clear_pointer(&step->target, sv_mesh_unref);
    g_clear_pointer(&step->source, g_free);
}

const char *sv_step_rule_name(SvStepRule rule)
{
    return sv_step_rule_is_static(rule) ? sv_rule_name((SvRule)(rule - SV_STEP_STATIC)) : rule_names[rule];
}

bool sv_step_rule_parse(const char *name, SvStepRule *rule)
{
    for (int i = 0; i < SV_STEP_RULE_COUNT; i++)
        if (g_str_equal(name, sv_step_rule_name((SvStepRule)i))) {
            *rule = (SvStepRule)i;
            return true;
        }
    return false;
}
