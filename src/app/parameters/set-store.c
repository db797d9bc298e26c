#include "app/parameters/set-store.h"

#include "formats/openscad/parameter-sets.h"
#include "formats/watch.h"

#include <gio/gio.h>

struct _SvSetStore {
    GObject parent_instance;
    SvParameterList *list;
    char *path;
    SvWatch *watch;
    GQueue operations; /* the first is running */
    SvParameterSets *sets;
    GStrv names;
    GError *error;
};

G_DEFINE_FINAL_TYPE(SvSetStore, sv_set_store, G_TYPE_OBJECT)

/* Reads the file, and with a `set` changes it and writes it back. */
typedef struct {
    char *path, *set;
    GPtrArray *values; /* SvParameter, each with the value to save as its initial one; NULL removes the set */
} Operation;

static void free_operation(Operation *operation)
{
    g_clear_pointer(&operation->values, g_ptr_array_unref);
    g_free(operation->path);
    g_free(operation->set);
    g_free(operation);
}

static bool change(SvParameterSets *sets, const Operation *operation, GError **error)
{
    if (!operation->values)
        sv_parameter_sets_remove(sets, operation->set);
    for (guint i = 0; operation->values && i < operation->values->len; i++) {
        const SvParameter *parameter = operation->values->pdata[i];
        sv_parameter_sets_put(sets, operation->set, parameter->name, &parameter->initial);
    }
    return sv_parameter_sets_write(sets, operation->path, error);
}

static void operate(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                    GCancellable *cancellable G_GNUC_UNUSED)
{
    const Operation *operation = data;
    GError *error = NULL;
    g_autoptr(SvParameterSets) sets = g_file_test(operation->path, G_FILE_TEST_EXISTS)
                                          ? sv_parameter_sets_read(operation->path, &error)
                                          : sv_parameter_sets_new();
    if (sets && (!operation->set || change(sets, operation, &error)))
        g_task_return_pointer(task, g_steal_pointer(&sets), (GDestroyNotify)sv_parameter_sets_free);
    else
        g_task_return_error(task, error);
}

/* Takes over both, of which either may be NULL. */
static void set_contents(SvSetStore *self, SvParameterSets *sets, GError *error)
{
    g_clear_pointer(&self->sets, sv_parameter_sets_free);
    g_clear_error(&self->error);
    g_strfreev(self->names);
    self->sets = sets ? sets : sv_parameter_sets_new();
    self->names = sv_parameter_sets_names(self->sets);
    self->error = error;
    g_signal_emit_by_name(self, "changed");
}

static void start_first(SvSetStore *self);

static void on_operated(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSetStore *self = SV_SET_STORE(source);
    const Operation *operation = g_queue_peek_head(&self->operations);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvParameterSets) sets = g_task_propagate_pointer(G_TASK(result), &error);
    if (error && operation->set)
        g_signal_emit_by_name(self, "failed", error);
    else if (g_strcmp0(operation->path, self->path) == 0)
        set_contents(self, g_steal_pointer(&sets), g_steal_pointer(&error));
    free_operation(g_queue_pop_head(&self->operations));
    if (self->operations.length > 0)
        start_first(self);
}

static void start_first(SvSetStore *self)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, on_operated, NULL);
    g_task_set_task_data(task, g_queue_peek_head(&self->operations), NULL);
    g_task_run_in_thread(task, operate);
}

/* Takes over `values`. */
static void queue_operation(SvSetStore *self, const char *set, GPtrArray *values)
{
    Operation *operation = g_new(Operation, 1);
    *operation = (Operation){g_strdup(self->path), g_strdup(set), values};
    g_queue_push_tail(&self->operations, operation);
    if (self->operations.length == 1)
        start_first(self);
}

static void read_file(gpointer data)
{
    SvSetStore *self = data;
    if (self->path)
        queue_operation(self, NULL, NULL);
}

SvSetStore *sv_set_store_new(SvParameterList *list)
{
    SvSetStore *self = g_object_new(SV_TYPE_SET_STORE, NULL);
    self->list = g_object_ref(list);
    return self;
}

void sv_set_store_set_path(SvSetStore *self, const char *path)
{
    g_autofree char *old = self->path;
    self->path = path ? g_canonicalize_filename(path, NULL) : NULL;
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    if (path)
        g_ptr_array_add(paths, self->path);
    sv_watch_set_files(self->watch, paths, g_get_real_time());
    set_contents(self, NULL, NULL);
    read_file(self);
}

const char *sv_set_store_get_path(SvSetStore *self)
{
    return self->path;
}

const GError *sv_set_store_get_error(SvSetStore *self)
{
    return self->error;
}

const char *const *sv_set_store_get_names(SvSetStore *self)
{
    return (const char *const *)self->names;
}

bool sv_set_store_matches(SvSetStore *self, const char *name)
{
    for (size_t i = 0; i < sv_parameter_list_count(self->list); i++) {
        const SvParameter *parameter = sv_parameter_list_at(self->list, i);
        g_auto(SvSetting) value = {0};
        const bool given = sv_parameter_sets_get(self->sets, name, parameter, &value);
        if (!sv_setting_equal(given ? &value : &parameter->initial,
                              sv_parameter_list_get(self->list, parameter)))
            return false;
    }
    return true;
}

typedef struct {
    const SvParameterSets *sets;
    const char *name;
} NamedSet;

static bool find_in_set(const SvParameter *parameter, SvSetting *value, gconstpointer data)
{
    const NamedSet *set = data;
    return sv_parameter_sets_get(set->sets, set->name, parameter, value);
}

void sv_set_store_apply(SvSetStore *self, const char *name)
{
    sv_parameter_list_set_all(self->list, find_in_set, &(NamedSet){self->sets, name});
}

void sv_set_store_save(SvSetStore *self, const char *name)
{
    GPtrArray *values = sv_parameters_new();
    for (size_t i = 0; i < sv_parameter_list_count(self->list); i++) {
        const SvParameter *parameter = sv_parameter_list_at(self->list, i);
        g_ptr_array_add(
            values,
            sv_parameter_new(parameter->name, sv_setting_copy(sv_parameter_list_get(self->list, parameter))));
    }
    queue_operation(self, name, values);
}

void sv_set_store_remove(SvSetStore *self, const char *name)
{
    queue_operation(self, name, NULL);
}

static void sv_set_store_finalize(GObject *object)
{
    SvSetStore *self = SV_SET_STORE(object);
    sv_watch_free(self->watch);
    sv_parameter_sets_free(self->sets);
    g_clear_error(&self->error);
    g_strfreev(self->names);
    g_free(self->path);
    g_object_unref(self->list);
    G_OBJECT_CLASS(sv_set_store_parent_class)->finalize(object);
}

static void sv_set_store_class_init(SvSetStoreClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_set_store_finalize;
    g_signal_new("changed", SV_TYPE_SET_STORE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("failed", SV_TYPE_SET_STORE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_ERROR);
}

static void sv_set_store_init(SvSetStore *self)
{
    self->watch = sv_watch_new(read_file, self);
    self->sets = sv_parameter_sets_new();
    self->names = sv_parameter_sets_names(self->sets);
}
