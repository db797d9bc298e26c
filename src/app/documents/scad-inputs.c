#include "app/documents/scad-inputs.h"

#include <string.h>

struct _SvScadInputs {
    GObject parent_instance;
    SvSession *session;
    GStrv definitions;
    char *openscad;
    SvSourceCache *sources;

    SvPreviewMode preview;
    double animation_time; /* as last announced */
    char *parameter_file;
    char *parameter_set; /* until its values are the parameters' */
    bool learnt;         /* the parameters hold what the command line gave them */
    bool quiet;          /* the parameters are being brought up to date with a run, which needs no other */
};

G_DEFINE_FINAL_TYPE(SvScadInputs, sv_scad_inputs, G_TYPE_OBJECT)

static SvParameterList *parameters_of(SvScadInputs *self)
{
    return sv_session_get_parameters(self->session);
}

static void announce_change(SvScadInputs *self)
{
    if (!self->quiet)
        g_signal_emit_by_name(self, "changed", TRUE);
}

/* A parameter can make a model begin to read $t, so a new document is looked at too. */
static void on_time_changed(SvScadInputs *self)
{
    const double time = CLAMP(sv_session_get_time(self->session) / SV_SCAD_SECONDS, 0, 1);
    if (!sv_session_uses_scad_time(self->session) || time == self->animation_time)
        return;
    self->animation_time = time;
    g_signal_emit_by_name(self, "changed", FALSE);
}

SvScadInputs *sv_scad_inputs_new(SvSession *session, const char *const *definitions)
{
    SvScadInputs *self = g_object_new(SV_TYPE_SCAD_INPUTS, NULL);
    self->session = g_object_ref(session);
    self->definitions = g_strdupv((GStrv)definitions);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(on_time_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "state-changed", G_CALLBACK(on_time_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(parameters_of(self), "changed", G_CALLBACK(announce_change), self,
                            G_CONNECT_SWAPPED);
    return self;
}

const char *const *sv_scad_inputs_get_definitions(SvScadInputs *self)
{
    return (const char *const *)self->definitions;
}

static bool is_defined(SvScadInputs *self, const SvParameter *parameter)
{
    for (size_t i = 0; self->definitions && self->definitions[i]; i++) {
        g_autofree char *name =
            g_strstrip(g_strndup(self->definitions[i], strcspn(self->definitions[i], "=")));
        if (g_str_equal(name, parameter->name))
            return true;
    }
    return false;
}

/* A parameter that the command line defines needs a setting even to have its initial value. */
static GStrv list_settings(SvScadInputs *self)
{
    g_autoptr(GStrvBuilder) settings = g_strv_builder_new();
    SvParameterList *list = parameters_of(self);
    for (size_t i = 0; i < sv_parameter_list_count(list); i++) {
        const SvParameter *parameter = sv_parameter_list_at(list, i);
        if (!sv_parameter_list_is_changed(list, parameter) && !(self->learnt && is_defined(self, parameter)))
            continue;
        g_autofree char *setting = sv_parameter_define(parameter, sv_parameter_list_get(list, parameter));
        g_strv_builder_add(settings, setting);
    }
    return g_strv_builder_end(settings);
}

static SvLoadOptions opening_options(SvScadInputs *self)
{
    return (SvLoadOptions){
        .definitions = sv_scad_inputs_get_definitions(self),
        .preview = SV_PREVIEW_IF_EMPTY,
        .openscad = self->openscad,
        .sources = self->sources,
    };
}

SvLoadOptions *sv_scad_inputs_new_opening_options(SvScadInputs *self)
{
    const SvLoadOptions options = opening_options(self);
    return sv_load_options_copy(&options);
}

SvLoadOptions *sv_scad_inputs_new_options(SvScadInputs *self)
{
    g_auto(GStrv) settings = list_settings(self);
    SvLoadOptions options = opening_options(self);
    options.settings = (const char *const *)settings;
    options.animation_time = self->animation_time;
    options.preview = self->preview;
    options.cache = sv_session_get_document(self->session)->cache;
    options.parameter_set = self->parameter_set;
    options.parameter_file = self->parameter_set ? self->parameter_file : NULL;
    return sv_load_options_copy(&options);
}

void sv_scad_inputs_restart(SvScadInputs *self, const SvLoadOptions *options)
{
    g_free(self->parameter_set);
    g_free(self->parameter_file);
    self->parameter_set = options ? g_strdup(options->parameter_set) : NULL;
    self->parameter_file = options ? g_strdup(options->parameter_file) : NULL;
    self->preview = SV_PREVIEW_IF_EMPTY;
    self->animation_time = 0;
    self->learnt = false;
    self->quiet = true;
    sv_parameter_list_clear(parameters_of(self));
    self->quiet = false;
}

static bool find_current(const SvParameter *parameter, SvSetting *value, gconstpointer parameters)
{
    *value = sv_setting_copy(&sv_parameters_find(parameters, parameter->name)->current);
    return true;
}

/* A source that does not parse has no parameters, but its old ones and their values should outlast the typo.
 */
void sv_scad_inputs_learn(SvScadInputs *self, SvLoadJob *job)
{
    GPtrArray *parameters = sv_load_job_get_report(job)->parameters;
    if (parameters->len == 0 && sv_load_job_get_error(job))
        return;
    sv_parameter_list_declare(parameters_of(self), parameters);
    if (self->learnt || sv_load_job_get_error(job))
        return;

    self->quiet = true;
    sv_parameter_list_set_all(parameters_of(self), find_current, parameters);
    sv_parameter_list_forget_past(parameters_of(self));
    self->quiet = false;
    self->learnt = true;
    g_clear_pointer(&self->parameter_set, g_free);
}

const char *sv_scad_inputs_get_parameter_file(SvScadInputs *self)
{
    return self->parameter_file;
}

SvPreviewMode sv_scad_inputs_get_preview(SvScadInputs *self)
{
    return self->preview;
}

void sv_scad_inputs_set_preview(SvScadInputs *self, SvPreviewMode mode)
{
    if (mode == self->preview)
        return;
    self->preview = mode;
    announce_change(self);
}

void sv_scad_inputs_set_openscad(SvScadInputs *self, const char *program)
{
    const char *chosen = program && *program ? program : NULL;
    if (g_strcmp0(chosen, self->openscad) == 0)
        return;
    g_free(self->openscad);
    self->openscad = g_strdup(chosen);
    announce_change(self);
}

static void sv_scad_inputs_finalize(GObject *object)
{
    SvScadInputs *self = SV_SCAD_INPUTS(object);
    g_free(self->parameter_set);
    g_free(self->parameter_file);
    g_free(self->openscad);
    g_strfreev(self->definitions);
    sv_source_cache_unref(self->sources);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_scad_inputs_parent_class)->finalize(object);
}

static void sv_scad_inputs_class_init(SvScadInputsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_scad_inputs_finalize;
    g_signal_new("changed", SV_TYPE_SCAD_INPUTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_BOOLEAN);
}

static void sv_scad_inputs_init(SvScadInputs *self)
{
    self->sources = sv_source_cache_new();
    self->preview = SV_PREVIEW_IF_EMPTY;
}
