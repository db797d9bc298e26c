#include "app/parameters/parameter-list.h"

#include <math.h>

struct _SvParameterList {
    GObject parent_instance;
    GPtrArray *parameters;
    GHashTable *values; /* from a name to an SvSetting that differs from the initial one */
};

G_DEFINE_FINAL_TYPE(SvParameterList, sv_parameter_list, G_TYPE_OBJECT)

SvParameterList *sv_parameter_list_new(void)
{
    return g_object_new(SV_TYPE_PARAMETER_LIST, NULL);
}

static bool same_limit(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool same_declaration(const SvParameter *a, const SvParameter *b)
{
    bool same = g_str_equal(a->name, b->name) && g_str_equal(a->group, b->group) &&
                g_str_equal(a->description, b->description) && sv_setting_equal(&a->initial, &b->initial) &&
                same_limit(a->minimum, b->minimum) && same_limit(a->maximum, b->maximum) &&
                a->step == b->step && a->choices->len == b->choices->len;
    for (guint i = 0; same && i < a->choices->len; i++) {
        const SvChoice *first = &g_array_index(a->choices, SvChoice, i),
                       *second = &g_array_index(b->choices, SvChoice, i);
        same = g_str_equal(first->label, second->label) && sv_setting_equal(&first->value, &second->value);
    }
    return same;
}

static gboolean is_obsolete(gpointer name, gpointer data, gpointer parameters)
{
    const SvSetting *value = data;
    const SvParameter *parameter = sv_parameters_find(parameters, name);
    return !parameter || value->kind != parameter->initial.kind ||
           sv_setting_equal(value, &parameter->initial) ||
           (value->kind == SV_SETTING_VECTOR && value->count != parameter->initial.count);
}

void sv_parameter_list_declare(SvParameterList *self, GPtrArray *parameters)
{
    bool same = parameters->len == self->parameters->len;
    for (guint i = 0; same && i < parameters->len; i++)
        same = same_declaration(parameters->pdata[i], self->parameters->pdata[i]);
    if (same)
        return;

    g_signal_emit_by_name(self, "retiring");
    g_ptr_array_unref(self->parameters);
    self->parameters = g_ptr_array_ref(parameters);
    const guint dropped = g_hash_table_foreach_remove(self->values, is_obsolete, parameters);
    g_signal_emit_by_name(self, "declared");
    if (dropped > 0)
        g_signal_emit_by_name(self, "changed");
}

void sv_parameter_list_clear(SvParameterList *self)
{
    g_autoptr(GPtrArray) none = sv_parameters_new();
    sv_parameter_list_declare(self, none);
}

size_t sv_parameter_list_count(SvParameterList *self)
{
    return self->parameters->len;
}

const SvParameter *sv_parameter_list_at(SvParameterList *self, size_t index)
{
    return self->parameters->pdata[index];
}

const SvSetting *sv_parameter_list_get(SvParameterList *self, const SvParameter *parameter)
{
    const SvSetting *value = g_hash_table_lookup(self->values, parameter->name);
    return value ? value : &parameter->initial;
}

/* Returns whether the value is new. */
static bool store(SvParameterList *self, const SvParameter *parameter, const SvSetting *value)
{
    if (sv_setting_equal(value, sv_parameter_list_get(self, parameter)))
        return false;
    if (sv_setting_equal(value, &parameter->initial))
        return g_hash_table_remove(self->values, parameter->name);
    SvSetting *copy = g_new(SvSetting, 1);
    *copy = sv_setting_copy(value);
    g_hash_table_insert(self->values, g_strdup(parameter->name), copy);
    return true;
}

void sv_parameter_list_set(SvParameterList *self, const SvParameter *parameter, const SvSetting *value)
{
    if (store(self, parameter, value))
        g_signal_emit_by_name(self, "changed");
}

void sv_parameter_list_set_all(SvParameterList *self, SvSettingFinder find, gconstpointer data)
{
    bool changed = false;
    for (guint i = 0; i < self->parameters->len; i++) {
        const SvParameter *parameter = self->parameters->pdata[i];
        g_auto(SvSetting) value = {0};
        changed |=
            store(self, parameter, find && find(parameter, &value, data) ? &value : &parameter->initial);
    }
    if (changed)
        g_signal_emit_by_name(self, "changed");
}

void sv_parameter_list_reset(SvParameterList *self)
{
    sv_parameter_list_set_all(self, NULL, NULL);
}

bool sv_parameter_list_is_changed(SvParameterList *self, const SvParameter *parameter)
{
    return parameter ? g_hash_table_contains(self->values, parameter->name)
                     : g_hash_table_size(self->values) > 0;
}

static void sv_parameter_list_finalize(GObject *object)
{
    SvParameterList *self = SV_PARAMETER_LIST(object);
    g_ptr_array_unref(self->parameters);
    g_hash_table_unref(self->values);
    G_OBJECT_CLASS(sv_parameter_list_parent_class)->finalize(object);
}

static void sv_parameter_list_class_init(SvParameterListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_parameter_list_finalize;
    g_signal_new("retiring", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("declared", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("changed", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void free_value(gpointer value)
{
    sv_setting_clear(value);
    g_free(value);
}

static void sv_parameter_list_init(SvParameterList *self)
{
    self->parameters = sv_parameters_new();
    self->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
}
