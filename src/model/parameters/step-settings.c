#include "model/parameters/step-settings.h"

#include "base/error.h"
#include "geometry/deform/smoothing.h"
#include "model/steps/step-edit.h"

#define LONGEST 1e9

/* The kinds of step that have a setting, as a set of bits. Each kind of warp has a bit of its own, and so has
 * fairing. */
enum {
    WARP_BITS = 16,
    MAGNET = 1 << SV_STEP_MAGNET,
    SMOOTH = 1 << SV_STEP_SMOOTH,
    CONTROL = 1 << SV_STEP_CONTROL,
    STROKE = 1 << SV_STEP_STROKE,
    LATTICE = 1 << SV_STEP_LATTICE,
    TWIST = 1 << (WARP_BITS + SV_WARP_TWIST),
    BEND = 1 << (WARP_BITS + SV_WARP_BEND),
    TAPER = 1 << (WARP_BITS + SV_WARP_TAPER),
    FAIR = 1 << (WARP_BITS - 1),
    FUSE = 1 << SV_STEP_FUSE,
    BRUSHES = MAGNET | SMOOTH | FAIR | STROKE,
    WARPS = TWIST | BEND | TAPER,
    ALL = 0xffffff,
};

enum {
    COMPONENTS = 3 /* a property's part is so many times its step's key, plus its own */
};

// clang-format off
#define SETTING(word, as, member, ...) \
    .field = {.name = (word), .type = SV_FIELD_NUMBER, .offset = offsetof(SvNode, steps), .spec = {__VA_ARGS__}}, \
    .storage = SV_STORED_AS_##as, .offset = offsetof(SvStep, member)
#define LENGTH(least) SV_QUANTITY_LENGTH, least, LONGEST, 1, false
#define ANGLE SV_QUANTITY_ANGLE, -SV_MAX_WARP_DEGREES, SV_MAX_WARP_DEGREES, 5, false
#define PASSES SV_QUANTITY_COUNT, 0, SV_MAX_SMOOTHING_PASSES, 1, false
#define PERCENT(least, most) SV_QUANTITY_PERCENT, least, most, 5, false

const SvStepSetting sv_step_settings[SV_STEP_SETTING_COUNT] = {
    {SETTING("rule", CHOICE, rule, .label = N_("Rule")), .kinds = ALL & ~FUSE, .for_tool = true},
    {SETTING("seconds", NUMBER, seconds, N_("Seconds"), SV_QUANTITY_NUMBER, 0.01, SV_MAX_STEP_SECONDS, 0.1, false),
     .kinds = ALL, .for_tool = true},
    {SETTING("easing", CHOICE, easing, .label = N_("Easing")), .kinds = ALL & ~FUSE, .for_tool = true},
    {SETTING("by", VECTOR, offset, N_("Move by"), LENGTH(-LONGEST)), .kinds = MAGNET | CONTROL},
    {SETTING("weight", NUMBER, weight, N_("Weight factor"), SV_QUANTITY_NUMBER, SV_MIN_WEIGHT, SV_MAX_WEIGHT, 0.1, false),
     .kinds = CONTROL},
    {SETTING("radius", NUMBER, brush.radius, N_("Radius"), SV_QUANTITY_LENGTH, SV_MIN_BRUSH_RADIUS, LONGEST, 0.5, false),
     .kinds = BRUSHES},
    {SETTING("strength", SHARE, strength, N_("Strength"), PERCENT(-100, 100)), .kinds = STROKE | LATTICE},
    {SETTING("core", SHARE, brush.core, N_("Full-strength core"), PERCENT(0, 100 * SV_MAX_BRUSH_CORE)),
     .kinds = BRUSHES, .for_tool = true},
    {SETTING("strength", SHARE, strength, N_("Strength"), PERCENT(0, 100)), .kinds = FAIR},
    {SETTING("passes", COUNT, passes, N_("Smoothing passes"), PASSES), .kinds = SMOOTH},
    {SETTING("passes", COUNT, passes, N_("Smoothing passes"), PASSES), .kinds = MAGNET, .for_tool = true},
    {SETTING("degrees", NUMBER, warp.amount, N_("Angle"), ANGLE), .kinds = TWIST | BEND},
    {SETTING("scale", NUMBER, warp.amount, N_("Scale at the end"), SV_QUANTITY_NUMBER, SV_MIN_WARP_SCALE, SV_MAX_WARP_SCALE, 0.05, false),
     .kinds = TAPER},
    {SETTING("towards", NUMBER, warp.towards, N_("Towards"), ANGLE), .kinds = BEND, .for_tool = true},
    {SETTING("axis", CHOICE, warp.axis, .label = N_("Axis")), .kinds = WARPS},
    {SETTING("start", VECTOR, warp.start, N_("Start"), LENGTH(-LONGEST)), .kinds = WARPS},
    {SETTING("length", NUMBER, warp.length, N_("Length"), SV_QUANTITY_LENGTH, -LONGEST, LONGEST, 1, true), .kinds = WARPS},
    {SETTING("start", VECTOR, lattice.start, N_("Start"), LENGTH(-LONGEST)), .kinds = LATTICE},
    {SETTING("size", VECTOR, lattice.size, N_("Size"), LENGTH(SV_MIN_LATTICE_SIZE)), .kinds = LATTICE},
    {SETTING("mirror", CHOICE, brush.symmetry, .label = N_("Mirror")), .kinds = BRUSHES | CONTROL},
    {SETTING("curved", FLAG, curved, .label = N_("Follow an arc")), .kinds = MAGNET},
    {SETTING("refine", FLAG, brush.refine, .label = N_("Refine triangles")), .kinds = BRUSHES | WARPS | LATTICE,
     .for_tool = true},
};
// clang-format on

bool sv_step_has_setting(const SvStep *step, const SvStepSetting *setting)
{
    const unsigned kind = step->kind == SV_STEP_WARP ? 1U << (WARP_BITS + step->warp.kind)
                          : step->fair               ? FAIR
                                                     : 1U << step->kind;
    return (setting->kinds & kind) != 0;
}

int sv_step_setting_number_count(const SvStepSetting *setting)
{
    return setting->storage == SV_STORED_AS_VECTOR
               ? COMPONENTS
               : setting->storage != SV_STORED_AS_CHOICE && setting->storage != SV_STORED_AS_FLAG;
}

SvVec3 sv_step_setting_get(const SvStepSetting *setting, const SvStep *step)
{
    if (setting->storage == SV_STORED_AS_VECTOR)
        return G_STRUCT_MEMBER(SvVec3, step, setting->offset);
    if (setting->storage == SV_STORED_AS_FLAG)
        return sv_vec3(G_STRUCT_MEMBER(bool, step, setting->offset), 0, 0);
    if (setting->storage == SV_STORED_AS_CHOICE || setting->storage == SV_STORED_AS_COUNT)
        return sv_vec3(G_STRUCT_MEMBER(int, step, setting->offset), 0, 0);
    return sv_vec3(G_STRUCT_MEMBER(double, step, setting->offset), 0, 0);
}

void sv_step_setting_set(const SvStepSetting *setting, SvStep *step, SvVec3 numbers)
{
    if (setting->storage == SV_STORED_AS_VECTOR)
        G_STRUCT_MEMBER(SvVec3, step, setting->offset) = numbers;
    else if (setting->storage == SV_STORED_AS_FLAG)
        G_STRUCT_MEMBER(bool, step, setting->offset) = numbers.x != 0;
    else if (setting->storage == SV_STORED_AS_CHOICE || setting->storage == SV_STORED_AS_COUNT)
        G_STRUCT_MEMBER(int, step, setting->offset) = (int)numbers.x;
    else
        G_STRUCT_MEMBER(double, step, setting->offset) = numbers.x;
    if (fabs(step->warp.length) < SV_MIN_WARP_LENGTH)
        step->warp.length = SV_MIN_WARP_LENGTH;
}

SvProperty sv_step_property(const SvNode *node, size_t index, const SvStepSetting *setting, int number)
{
    return (SvProperty){&setting->field, COMPONENTS * sv_steps_key(node->steps, index) + (uint32_t)number};
}

const SvStepSetting *sv_field_step_setting(const SvField *field)
{
    return field->offset == offsetof(SvNode, steps) ? (const SvStepSetting *)field : NULL;
}

int sv_step_property_component(SvProperty property)
{
    return (int)(property.part % COMPONENTS);
}

bool sv_step_property_get(const SvNode *node, SvProperty property, double *number)
{
    const SvStepSetting *setting = sv_field_step_setting(property.field);
    const size_t index = sv_steps_find_key(node->steps, property.part / COMPONENTS);
    if (index == sv_steps_count(node->steps) ||
        !sv_step_has_setting(sv_steps_get(node->steps, index), setting))
        return false;
    *number = sv_step_setting_get(setting, sv_steps_get(node->steps, index))
                  .at[sv_step_property_component(property)];
    return true;
}

/* A step that keeps its value is not played again. */
void sv_step_property_set(SvNode *node, SvProperty property, double number)
{
    double present;
    if (!sv_step_property_get(node, property, &present) || present == number)
        return;
    const SvStepSetting *setting = sv_field_step_setting(property.field);
    const size_t index = sv_steps_find_key(node->steps, property.part / COMPONENTS);
    SvStep step = *sv_steps_get(node->steps, index);
    SvVec3 numbers = sv_step_setting_get(setting, &step);
    numbers.at[sv_step_property_component(property)] = number;
    sv_step_setting_set(setting, &step, numbers);
    sv_node_replace_step(node, index, &step);
}
