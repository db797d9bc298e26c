#include "model/parameters/driver.h"

#include "language/expression-text.h"
#include "language/spelling.h"
#include "model/keying.h"

static void clear_driver(SvDriver *driver)
{
    sv_lone_expression_unref(driver->expression);
    sv_track_unref(driver->track);
    sv_setting_clear(&driver->given);
    g_free(driver->problem);
}

static void append(SvNode *node, const SvDriver *driver)
{
    if (!node->drivers) {
        node->drivers = g_array_new(false, false, sizeof(SvDriver));
        g_array_set_clear_func(node->drivers, (GDestroyNotify)clear_driver);
    }
    SvDriver copy = *driver;
    copy.expression = sv_lone_expression_ref(driver->expression);
    copy.track = sv_track_ref(driver->track);
    copy.given = sv_setting_copy(&driver->given);
    copy.problem = g_strdup(driver->problem);
    g_array_append_val(node->drivers, copy);
}

typedef enum {
    EXPRESSIONS = 1 << 0,
    KEYS = 1 << 1,
} Kinds;

/* Makes the array anew, without these kinds of driver for the property or its parts. */
static void drop(SvNode *node, SvProperty property, Kinds kinds)
{
    g_autoptr(GArray) old = g_steal_pointer(&node->drivers);
    for (guint i = 0; old && i < old->len; i++) {
        const SvDriver *driver = &g_array_index(old, SvDriver, i);
        const bool is_dropped = kinds & (driver->track ? KEYS : EXPRESSIONS) &&
                                driver->property.field == property.field &&
                                (property.part == SV_WHOLE || driver->property.part == property.part);
        if (!is_dropped && sv_property_exists(node, driver->property))
            append(node, driver);
    }
}

GArray *sv_node_edit_drivers(SvNode *node)
{
    drop(node, sv_property_whole(NULL), EXPRESSIONS);
    return node->drivers;
}

void sv_node_drop_drivers(SvNode *node, const SvField *field)
{
    drop(node, sv_property_whole(field), EXPRESSIONS | KEYS);
}

const SvDriver *sv_node_find_expression(const SvNode *node, SvProperty property)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++) {
        const SvDriver *driver = sv_node_driver(node, i);
        if (driver->expression && driver->property.field == property.field &&
            (driver->property.part == property.part || driver->property.part == SV_WHOLE))
            return driver;
    }
    return NULL;
}

const SvDriver *sv_node_find_keys(const SvNode *node, SvProperty property)
{
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        if (sv_node_driver(node, i)->track && sv_property_equal(sv_node_driver(node, i)->property, property))
            return sv_node_driver(node, i);
    return NULL;
}

/* NULL unless the field is a vector, and a part of it has an expression. */
static char *join_parts(const SvNode *node, const SvField *field)
{
    const int count = sv_field_number_count(field);
    GString *text = g_string_new("[");
    bool found = false;
    for (int i = 0; count > 1 && i < count; i++) {
        const SvDriver *driver = sv_node_find_expression(node, sv_property_number(field, i));
        if (driver)
            g_string_append(text, sv_lone_expression_text(driver->expression));
        else
            sv_spell_number(text, sv_field_get(field, &node->shape).at[i]);
        g_string_append(text, i + 1 < count ? ", " : "]");
        found |= driver != NULL;
    }
    return g_string_free(text, !found);
}

char *sv_node_expression_text(const SvNode *node, SvProperty property)
{
    const SvDriver *driver = sv_node_find_expression(node, property);
    if (!driver)
        return node->drivers && property.part == SV_WHOLE ? join_parts(node, property.field) : NULL;
    const char *text = sv_lone_expression_text(driver->expression);
    if (driver->property.part == property.part)
        return g_strdup(text);
    g_autofree char *vector = sv_expression_enclose(text);
    return g_strdup_printf("%s.%c", vector, "xyz"[property.part]);
}

char *sv_node_shown_expression(const SvNode *node, SvProperty property)
{
    g_autofree char *text = sv_node_expression_text(node, property);
    return text ? sv_expression_multiply(text, sv_field_shown_factor(property.field)) : NULL;
}

static void add(SvNode *node, SvProperty property, SvLoneExpression *expression, const SvTrack *track)
{
    g_auto(SvSetting) given = sv_property_get(node, property);
    if (expression || track)
        append(node, &(SvDriver){.property = property,
                                 .expression = expression,
                                 .track = (SvTrack *)track,
                                 .given = given});
}

/* Gives each part of a vector its share of the expression for the whole. */
static void split_expression(SvNode *node, const SvField *field)
{
    SvLoneExpression *parts[3] = {0};
    for (int i = 0; i < sv_field_number_count(field); i++) {
        g_autofree char *text = sv_node_expression_text(node, sv_property_number(field, i));
        parts[i] = sv_lone_expression_new(text, NULL);
    }
    drop(node, sv_property_whole(field), EXPRESSIONS);
    for (int i = 0; i < sv_field_number_count(field); i++) {
        add(node, sv_property_number(field, i), parts[i], NULL);
        sv_lone_expression_unref(parts[i]);
    }
}

void sv_node_set_expression(SvNode *node, SvProperty property, SvLoneExpression *expression)
{
    g_autoptr(SvLoneExpression) kept = sv_lone_expression_ref(expression);
    if (property.part != SV_WHOLE && sv_node_find_expression(node, sv_property_whole(property.field)))
        split_expression(node, property.field);
    drop(node, property, EXPRESSIONS);
    add(node, property, kept, NULL);
}

bool sv_node_add_to_expression(SvNode *node, SvProperty property, double amount)
{
    g_autofree char *old = sv_node_expression_text(node, property);
    g_autofree char *text = sv_expression_add(old, sv_round_off(amount));
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, NULL);
    if (expression)
        sv_node_set_expression(node, property, expression);
    return expression != NULL;
}

bool sv_numbers_differ(double a, double b)
{
    return fabs(a - b) > 1e-10 * fmax(1, fabs(b));
}

bool sv_settings_differ(const SvSetting *a, const SvSetting *b)
{
    if (a->count == 0 || a->kind != b->kind || a->count != b->count)
        return !sv_setting_equal(a, b);
    bool differ = false;
    for (int i = 0; i < a->count; i++)
        differ |= sv_numbers_differ(a->numbers[i], b->numbers[i]);
    return differ;
}

double sv_round_off(double number)
{
    const double rounded = round(number * 1e6) / 1e6;
    return sv_numbers_differ(number, rounded) ? number : rounded + 0.0;
}

bool sv_node_overrides(const SvNode *node, const SvDriver *driver)
{
    if (!sv_property_exists(node, driver->property))
        return false;
    g_auto(SvSetting) plain = sv_property_get(node, driver->property);
    if (driver->track && driver->property.part == SV_WHOLE && plain.count <= 1 &&
        sv_node_find_expression(node, driver->property))
        return false;
    for (int i = 0; driver->track && plain.count > 1 && i < plain.count; i++)
        if (sv_node_find_expression(node, sv_property_number(driver->property.field, i)))
            plain.numbers[i] = driver->given.numbers[i];
    return sv_settings_differ(&plain, &driver->given);
}

void sv_node_set_keys(SvNode *node, SvProperty property, const SvTrack *track)
{
    g_autoptr(SvTrack) kept = sv_track_ref(track);
    drop(node, property, KEYS);
    add(node, property, NULL, kept);
}

void sv_node_key_property(SvNode *node, SvProperty property, double time)
{
    const SvDriver *keys = sv_node_find_keys(node, property);
    g_auto(SvSetting) value = sv_property_get(node, property);
    g_autoptr(SvTrack) track = sv_track_with_setting(keys ? keys->track : NULL, time, &value);
    sv_node_set_keys(node, property, track);
}

SvVec3 sv_node_prefer_expressions(const SvNode *node, const SvField *field, SvVec3 numbers)
{
    for (int i = 0; node->drivers && i < sv_field_number_count(field); i++)
        if (sv_node_find_expression(node, sv_property_number(field, i)))
            numbers.at[i] = sv_field_get(field, &node->shape).at[i];
    return numbers;
}

void sv_key_put_setting(double values[SV_KEY_VALUES], const SvSetting *setting)
{
    values[0] = setting->on;
    memcpy(values, setting->numbers, (size_t)setting->count * sizeof *values);
}

SvSetting sv_key_get_setting(const double values[SV_KEY_VALUES], const SvSetting *like)
{
    SvSetting setting = {
        .kind = like->kind, .count = like->count, .on = like->kind == SV_SETTING_SWITCH && values[0] != 0};
    memcpy(setting.numbers, values, (size_t)setting.count * sizeof *values);
    return setting;
}

SvTrack *sv_track_with_setting(const SvTrack *track, double time, const SvSetting *setting)
{
    double values[SV_KEY_VALUES] = {0};
    sv_key_put_setting(values, setting);
    return sv_track_with_values(track, time, values);
}

SvSetting sv_track_sample_setting(const SvTrack *track, double time, const SvSetting *like)
{
    if (like->kind != SV_SETTING_SWITCH)
        return sv_key_get_setting(sv_track_sample(track, time).values, like);
    const size_t reached = sv_track_next(track, nextafter(time, INFINITY));
    return sv_key_get_setting(track->keys[MAX(reached, 1) - 1].values, like);
}
