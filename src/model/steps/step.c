#include "model/steps/step.h"

#include "model/steps/fuse/fuse.h"

static const struct {
    const char *name; /* NULL for a static rule, which has its own */
    SvRule static_rule;
} rules[SV_STEP_RULE_COUNT] = {
    [SV_STEP_CONFLUENT] = {.name = "confluent"},
    [SV_STEP_HOMOGENEOUS] = {.name = "homogeneous"},
    [SV_STEP_ADD] = {.name = "add"},
    [SV_STEP_SUBTRACT] = {.name = "subtract"},
    [SV_STEP_INTERSECT] = {.name = "intersect"},
    [SV_STEP_NONZERO] = {.static_rule = SV_RULE_NONZERO},
    [SV_STEP_POSITIVE] = {.static_rule = SV_RULE_POSITIVE},
    [SV_STEP_ALTERNATING_BORDER] = {.static_rule = SV_RULE_ALTERNATING_BORDER},
    [SV_STEP_PARITY] = {.static_rule = SV_RULE_PARITY},
};

SvStep sv_step_new(SvStepKind kind)
{
    return (SvStep){
        .kind = kind,
        .seconds = 1,
        .brush = {.radius = 1, .refine = true},
        .warp = {.axis = 2, .length = 1},
        .strength = 1,
        .weight = 1,
    };
}

SvStep sv_step_copy(const SvStep *step)
{
    SvStep copy = *step;
    copy.stroke = step->stroke ? g_array_ref(step->stroke) : NULL;
    copy.pressures = step->pressures ? g_array_ref(step->pressures) : NULL;
    copy.lattice.offsets = step->lattice.offsets ? g_array_ref(step->lattice.offsets) : NULL;
    copy.target = step->target ? sv_mesh_ref(step->target) : NULL;
    copy.fuse = step->fuse ? sv_fuse_ref(step->fuse) : NULL;
    copy.source = g_strdup(step->source);
    return copy;
}

void sv_step_clear(SvStep *step)
{
    g_clear_pointer(&step->stroke, g_array_unref);
    g_clear_pointer(&step->pressures, g_array_unref);
    g_clear_pointer(&step->lattice.offsets, g_array_unref);
    g_clear_pointer(&step->target, sv_mesh_unref);
    g_clear_pointer(&step->fuse, sv_fuse_unref);
    g_clear_pointer(&step->source, g_free);
}

bool sv_step_rule_is_static(SvStepRule rule)
{
    return !rules[rule].name;
}

SvRule sv_step_static_rule(SvStepRule rule)
{
    return rules[rule].static_rule;
}

const char *sv_step_rule_name(SvStepRule rule)
{
    return sv_step_rule_is_static(rule) ? sv_rule_name(rules[rule].static_rule) : rules[rule].name;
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
