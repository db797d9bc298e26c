#include "app/parameters/parameter-list.h"

#include <math.h>

struct _SvParameterList {
    GObject parent_instance;
    GPtrArray *parameters;
    GHashTable *values;       /* from a name to an SvSetting that differs from the initial one */
    GPtrArray *past, *undone; /* earlier and later such tables, the nearest last */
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

bool sv_parameters_look_alike(const SvParameter *a, const SvParameter *b)
{
    bool same = g_str_equal(a->name, b->name) && g_str_equal(a->group, b->group) &&
                g_str_equal(a->description, b->description) && a->initial.kind == b->initial.kind &&
                a->initial.count == b->initial.count && same_limit(a->minimum, b->minimum) &&
                same_limit(a->maximum, b->maximum) && a->step == b->step &&
                a->choices->len == b->choices->len;
    for (guint i = 0; same && i < a->choices->len; i++) {
        const SvChoice *first = &g_array_index(a->choices, SvChoice, i),
                       *second = &g_array_index(b->choices, SvChoice, i);
        same = g_str_equal(first->label, second->label) && sv_setting_equal(&first->value, &second->value);
    }
    return same;
}

static bool same_declaration(const SvParameter *a, const SvParameter *b)
{
    return sv_parameters_look_alike(a, b) && sv_setting_equal(&a->initial, &b->initial);
}

static void free_value(gpointer value)
{
    sv_setting_clear(value);
    g_free(value);
}

static GHashTable *new_values(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
}

static void put_value(gpointer name, gpointer value, gpointer values)
{
    SvSetting *copy = g_new(SvSetting, 1);
    *copy = sv_setting_copy(value);
    g_hash_table_insert(values, g_strdup(name), copy);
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
    sv_parameter_list_forget_past(self);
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

static void store(GHashTable *values, const SvParameter *parameter, const SvSetting *value)
{
    if (sv_setting_equal(value, &parameter->initial))
        g_hash_table_remove(values, parameter->name);
    else
        put_value(parameter->name, (gpointer)value, values);
}

static gboolean is_missing_from(gpointer name, gpointer value, gpointer values)
{
    const SvSetting *other = g_hash_table_lookup(values, name);
    return !other || !sv_setting_equal(value, other);
}

static bool same_values(GHashTable *a, GHashTable *b)
{
    return g_hash_table_size(a) == g_hash_table_size(b) && !g_hash_table_find(a, is_missing_from, b);
}

/* Takes over `values`. */
static void change(SvParameterList *self, GHashTable *values, bool continues)
{
    if (same_values(values, self->values)) {
        g_hash_table_unref(values);
        return;
    }
    if (continues && self->past->len > 0 && self->undone->len == 0)
        g_hash_table_unref(self->values);
    else
        g_ptr_array_add(self->past, self->values);
    self->values = values;
    sv_parameter_list_forget_undone(self);
    g_signal_emit_by_name(self, "changed");
}

void sv_parameter_list_set(SvParameterList *self, const SvParameter *parameter, const SvSetting *value,
                           bool continues)
{
    GHashTable *values = new_values();
    g_hash_table_foreach(self->values, put_value, values);
    store(values, parameter, value);
    change(self, values, continues);
}

void sv_parameter_list_set_all(SvParameterList *self, SvSettingFinder find, gconstpointer data)
{
    GHashTable *values = new_values();
    for (guint i = 0; find && i < self->parameters->len; i++) {
        g_auto(SvSetting) value = {0};
        if (find(self->parameters->pdata[i], &value, data))
            store(values, self->parameters->pdata[i], &value);
    }
    change(self, values, false);
}

bool sv_parameter_list_can_undo(SvParameterList *self)
{
    return self->past->len > 0;
}

bool sv_parameter_list_can_redo(SvParameterList *self)
{
    return self->undone->len > 0;
}

/* The source may have declared other parameters since. */
static void step(SvParameterList *self, GPtrArray *from, GPtrArray *to)
{
    if (from->len == 0)
        return;
    g_ptr_array_add(to, self->values);
    self->values = g_ptr_array_steal_index(from, from->len - 1);
    g_hash_table_foreach_remove(self->values, is_obsolete, self->parameters);
    g_signal_emit_by_name(self, "changed");
}

void sv_parameter_list_undo(SvParameterList *self)
{
    step(self, self->past, self->undone);
}

void sv_parameter_list_redo(SvParameterList *self)
{
    step(self, self->undone, self->past);
}

void sv_parameter_list_forget_undone(SvParameterList *self)
{
    g_ptr_array_set_size(self->undone, 0);
}

void sv_parameter_list_forget_past(SvParameterList *self)
{
    const bool had_any = self->past->len + self->undone->len > 0;
    g_ptr_array_set_size(self->past, 0);
    sv_parameter_list_forget_undone(self);
    if (had_any)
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
    g_ptr_array_unref(self->past);
    g_ptr_array_unref(self->undone);
    G_OBJECT_CLASS(sv_parameter_list_parent_class)->finalize(object);
}

static void sv_parameter_list_class_init(SvParameterListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_parameter_list_finalize;
    g_signal_new("retiring", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("declared", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("changed", SV_TYPE_PARAMETER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_parameter_list_init(SvParameterList *self)
{
    self->parameters = sv_parameters_new();
    self->values = new_values();
    self->past = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    self->undone = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
}
