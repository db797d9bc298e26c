#include "model/parameters/property.h"

#include "base/error.h"
#include "model/parameters/step-settings.h"
#include "model/sketching/sketch-node.h"

enum {
    LIMIT_DIGITS = 14
};

G_STATIC_ASSERT(offsetof(SvNode, shape) == 0);

// clang-format off
#define FIELD(word, as, member) .name = (word), .type = SV_FIELD_##as, .offset = offsetof(SvNode, member)

const SvField sv_node_fields[SV_NODE_FIELD_COUNT + 1] = {
    [SV_PROPERTY_POSITION] = {FIELD("translate", VECTOR, placement.translation),
                              .spec = {N_("Position"), SV_QUANTITY_LENGTH, -1e12, 1e12, 1, false}},
    [SV_PROPERTY_ROTATION] = {FIELD("rotate", VECTOR, placement.rotation),
                              .spec = {N_("Rotation"), SV_QUANTITY_ANGLE, -1e9, 1e9, 1, false}},
    [SV_PROPERTY_SCALE] = {FIELD("scale", VECTOR, placement.scale),
                           .spec = {N_("Scale"), SV_QUANTITY_NUMBER, -1e9, 1e9, 0.05, true}},
    [SV_PROPERTY_COLOUR] = {FIELD("colour", VECTOR, colour),
                            .spec = {N_("Colour"), SV_QUANTITY_NUMBER, 0, 1, 0.01, false}},
    [SV_PROPERTY_OPACITY] = {FIELD("opacity", NUMBER, colour.alpha),
                             .spec = {N_("Opacity"), SV_QUANTITY_PERCENT, 0, 100, 1, false}},
    [SV_PROPERTY_HIDDEN] = {FIELD("hidden", FLAG, hidden), .spec.label = N_("Hidden")},
};
// clang-format on

const SvField *sv_node_find_field(const SvNode *node, const char *name)
{
    const SvField *field = sv_fields_find(sv_node_kind(node)->fields, name);
    return field ? field : sv_fields_find(sv_node_fields, name);
}

bool sv_field_is_of_placement(const SvField *field)
{
    return field == &sv_node_fields[SV_PROPERTY_POSITION] || field == &sv_node_fields[SV_PROPERTY_ROTATION] ||
           field == &sv_node_fields[SV_PROPERTY_SCALE];
}

bool sv_field_takes_expressions(const SvField *field)
{
    return field->spec.label && !(field->flags & SV_FIELD_READS_FILE) &&
           (sv_field_number_count(field) > 0 || field->type == SV_FIELD_TEXT);
}

bool sv_field_takes_keys(const SvField *field)
{
    return sv_field_takes_expressions(field) && !sv_field_is_of_placement(field) &&
           field->type != SV_FIELD_TEXT && field->type != SV_FIELD_CHOICE;
}

double sv_field_shown_factor(const SvField *field)
{
    const SvStepSetting *setting = sv_field_step_setting(field);
    const bool is_share =
        setting ? setting->storage == SV_STORED_AS_SHARE : field == &sv_node_fields[SV_PROPERTY_OPACITY];
    return field->flags & SV_FIELD_DIAMETER ? 2 : is_share ? 100 : 1;
}

bool sv_field_spec_check(const SvFieldSpec *spec, double number, GError **error)
{
    if (number == 0 && spec->nonzero) {
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s cannot be 0"), _(spec->label));
        return false;
    }
    if (number >= spec->minimum && number <= spec->maximum)
        return true;
    g_autofree char *limit = sv_quantity_format(CLAMP(number, spec->minimum, spec->maximum), LIMIT_DIGITS);
    g_set_error(error, SV_ERROR, SV_ERROR_INVALID,
                number < spec->minimum ? _("%s cannot be below %s") : _("%s cannot be above %s"),
                _(spec->label), limit);
    return false;
}

char *sv_property_label(SvProperty property)
{
    if (property.field->type == SV_FIELD_SKETCH)
        return g_strdup(_(sv_sketch_dimensions[sv_sketch_key_dimension(property.part)].label));
    const char *label = _(property.field->spec.label);
    const SvStepSetting *setting = sv_field_step_setting(property.field);
    if (setting)
        property.part = setting->storage == SV_STORED_AS_VECTOR
                            ? (uint32_t)sv_step_property_component(property)
                            : SV_WHOLE;
    const char *letters = property.field == &sv_node_fields[SV_PROPERTY_COLOUR] ? "RGB" : "XYZ";
    return property.part == SV_WHOLE ? g_strdup(label)
                                     : g_strdup_printf("%s %c", label, letters[property.part]);
}

bool sv_property_exists(const SvNode *node, SvProperty property)
{
    if (property.field == &sv_node_fields[SV_PROPERTY_COLOUR] ||
        property.field == &sv_node_fields[SV_PROPERTY_OPACITY])
        return node->has_colour;
    if (sv_field_step_setting(property.field))
        return sv_step_property_get(node, property, &(double){0});
    if (property.field->type == SV_FIELD_SKETCH &&
        !sv_sketch_get_dimension(node->shape.sketch, property.part, &(double){0}))
        return false;
    return !sv_field_is_of_shape(property.field) ||
           sv_fields_find(sv_node_kind(node)->fields, property.field->name) == property.field;
}

SvSetting sv_property_get(const SvNode *node, SvProperty property)
{
    const SvField *field = property.field;
    if (field->type == SV_FIELD_TEXT)
        return (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(sv_field_get_text(field, &node->shape))};
    double dimension = 0;
    if (sv_field_step_setting(field)) {
        sv_step_property_get(node, property, &dimension);
        return sv_setting_of_number(dimension);
    }
    if (field->type == SV_FIELD_SKETCH &&
        sv_sketch_get_dimension(node->shape.sketch, property.part, &dimension))
        return sv_setting_of_number(dimension);
    const SvVec3 numbers = sv_field_get(field, &node->shape);
    const int count = sv_field_number_count(field);
    if (field->type == SV_FIELD_FLAG)
        return (SvSetting){.kind = SV_SETTING_SWITCH, .on = numbers.x != 0};
    if (field->type == SV_FIELD_CHOICE)
        return (SvSetting){.kind = SV_SETTING_TEXT, .text = g_strdup(field->choices[(int)numbers.x].word)};
    if (count == 1 || property.part != SV_WHOLE)
        return sv_setting_of_number(numbers.at[count == 1 ? 0 : property.part]);
    return (SvSetting){
        .kind = SV_SETTING_VECTOR, .numbers = {numbers.x, numbers.y, numbers.z}, .count = count};
}

static bool check_kind(const SvNode *node, SvProperty property, const SvSetting *value, GError **error)
{
    g_auto(SvSetting) present = sv_property_get(node, property);
    if (value->kind == present.kind && value->count == present.count)
        return true;
    g_autofree char *label = sv_property_label(property);
    if (present.kind == SV_SETTING_VECTOR)
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s must be a vector of %d numbers"), label,
                    present.count);
    else
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID,
                    present.kind == SV_SETTING_NUMBER   ? _("%s must be a number")
                    : present.kind == SV_SETTING_SWITCH ? _("%s must be true or false")
                                                        : _("%s must be text"),
                    label);
    return false;
}

static bool set_numbers(SvNode *node, SvProperty property, const SvSetting *value, GError **error)
{
    const SvField *field = property.field;
    SvFieldSpec spec = field->spec;
    if (field->flags & SV_FIELD_SWITCH)
        spec = (SvFieldSpec){spec.label, SV_QUANTITY_COUNT, field->least, field->most, 1, false};
    SvVec3 numbers = sv_field_get(field, &node->shape);
    for (int i = 0; i < value->count; i++) {
        const double number =
            spec.quantity == SV_QUANTITY_COUNT ? round(value->numbers[i]) : value->numbers[i];
        if (!sv_field_spec_check(&spec, number * sv_field_shown_factor(field), error))
            return false;
        numbers.at[property.part == SV_WHOLE ? (uint32_t)i : property.part] = number + 0.0;
    }
    sv_field_set(field, &node->shape, numbers);
    return true;
}

static bool set_dimension(SvNode *node, SvSketchKey key, double number, GError **error)
{
    const SvFieldSpec spec = sv_sketch_dimension_spec(sv_sketch_key_dimension(key));
    double present;
    if (!sv_field_spec_check(&spec, number, error))
        return false;
    if (sv_sketch_get_dimension(node->shape.sketch, key, &present) && present != number) {
        g_autoptr(SvSketch) old = node->shape.sketch;
        node->shape.sketch = sv_sketch_with_dimension(old, key, number + 0.0);
    }
    return true;
}

static bool set_step_number(SvNode *node, SvProperty property, double number, GError **error)
{
    const SvFieldSpec *spec = &property.field->spec;
    number = spec->quantity == SV_QUANTITY_COUNT ? round(number) : number;
    if (!sv_field_spec_check(spec, number * sv_field_shown_factor(property.field), error))
        return false;
    sv_step_property_set(node, property, number + 0.0);
    return true;
}

bool sv_property_set(SvNode *node, SvProperty property, const SvSetting *value, GError **error)
{
    const SvField *field = property.field;
    if (!check_kind(node, property, value, error))
        return false;
    if (sv_field_step_setting(field))
        return set_step_number(node, property, value->numbers[0], error);
    if (field->type == SV_FIELD_SKETCH)
        return set_dimension(node, property.part, value->numbers[0], error);
    if (field->type == SV_FIELD_TEXT) {
        sv_field_set_text(field, &node->shape, value->text);
    } else if (field->type == SV_FIELD_FLAG) {
        sv_field_set(field, &node->shape, sv_vec3(value->on, 0, 0));
    } else if (field->type != SV_FIELD_CHOICE) {
        return set_numbers(node, property, value, error);
    } else if (!sv_field_choose(field, &node->shape, value->text)) {
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("“%.60s” is not a known value of “%s”"), value->text,
                    field->name);
        return false;
    }
    return true;
}

void sv_node_reshape(SvNode *node)
{
    sv_shape_drop_derived(sv_node_kind(node)->fields, &node->shape);
    sv_node_tessellate(node);
}
