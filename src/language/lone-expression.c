/* A document has hundreds of these, and they follow a slider. So unlike a model, one runs on its caller's
 * thread, whose stack is enough for a text of limited length. */
#include "language/lone-expression.h"

#include "base/error.h"
#include "language/expression-text.h"
#include "language/limits.h"
#include "language/machine/library.h"
#include "language/machine/settings.h"

#include <math.h>

enum {
    STACK_BYTES = 512 << 10,
    STARTING_STEPS = 20, /* what setting up a run is worth */
};

typedef struct {
    SvSetting value;
    GError *error;
    int64_t steps;
} Outcome;

struct SvLoneExpression {
    char *text;
    GPtrArray *names;
    SvSymbols symbols;
    SvUnit *unit; /* it assigns each name, in their order */

    GMutex lock;       /* of the last run: */
    SvSetting *values; /* NULL before the first */
    Outcome outcome;
};

typedef struct {
    SvHost host;
    char *warning; /* the first */
} QuietHost;

static void note_warning(SvHost *base, SvRunMessageKind kind, const char *text,
                         SvOrigin *origin G_GNUC_UNUSED)
{
    QuietHost *host = (QuietHost *)base;
    if (kind == SV_RUN_MESSAGE_WARNING && !host->warning)
        host->warning = g_strdup(g_str_has_prefix(text, "Ignoring ") ? text + strlen("Ignoring ") : text);
}

static SvTokens *open_nothing(SvIncluder *includer G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                              const char *from_path G_GNUC_UNUSED)
{
    return NULL;
}

static bool compile(SvLoneExpression *self, GError **error)
{
    g_autoptr(GString) assignments = g_string_new(NULL);
    for (guint i = 0; i < self->names->len; i++)
        g_string_append_printf(assignments, "%s=0;", (const char *)self->names->pdata[i]);
    g_autoptr(SvTokens) tokens = sv_tokens_new(self->text, NULL, &self->symbols);
    g_autoptr(SvTokens) definitions = sv_tokens_new(assignments->str, NULL, &self->symbols);
    g_clear_pointer(&self->unit, sv_unit_unref);
    self->unit =
        sv_unit_compile(SV_UNIT_EXPRESSION, tokens, definitions, &self->symbols, &(SvIncluder){open_nothing});
    const char *cause =
        self->unit->includes->len > 0 ? _("an expression cannot include a file") : self->unit->error.text;
    if (cause)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID, cause);
    return !cause;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool find_names(SvLoneExpression *self, GError **error)
{
    g_autoptr(GList) symbols = g_hash_table_get_keys(self->unit->read_names);
    for (const GList *link = symbols; link; link = link->next) {
        const SvSymbol *symbol = link->data;
        if (*symbol->name == '$') {
            g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("“%s” has a value only in a .scad file"),
                        symbol->name);
            return false;
        }
        if (!g_str_equal(symbol->name, "PI"))
            g_ptr_array_add(self->names, symbol->name);
    }
    g_ptr_array_sort(self->names, compare_names);
    return true;
}

SvLoneExpression *sv_lone_expression_new(const char *text, GError **error)
{
    if (strlen(text) > SV_MAX_EXPRESSION_BYTES) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("an expression is longer than the limit of %d bytes"),
                    SV_MAX_EXPRESSION_BYTES);
        return NULL;
    }
    if (sv_expression_has_comment(text)) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID, _("an expression cannot hold a comment"));
        return NULL;
    }
    g_autoptr(SvLoneExpression) self = g_atomic_rc_box_new0(SvLoneExpression);
    self->text = g_strstrip(g_strdup(text));
    self->names = g_ptr_array_new_null_terminated(1, NULL, true);
    self->symbols = sv_symbols_start();
    g_mutex_init(&self->lock);

    /* Compiling tells which names are free. The second time, each gets a slot. */
    const bool is_sound =
        compile(self, error) && find_names(self, error) && (self->names->len == 0 || compile(self, error));
    return is_sound ? g_steal_pointer(&self) : NULL;
}

SvLoneExpression *sv_lone_expression_ref(SvLoneExpression *expression)
{
    return expression ? g_atomic_rc_box_acquire(expression) : NULL;
}

static void forget_run(SvLoneExpression *self)
{
    for (guint i = 0; self->values && i < self->names->len; i++)
        sv_setting_clear(&self->values[i]);
    g_clear_pointer(&self->values, g_free);
    sv_setting_clear(&self->outcome.value);
    g_clear_error(&self->outcome.error);
}

static void clear_expression(SvLoneExpression *self)
{
    forget_run(self);
    g_mutex_clear(&self->lock);
    sv_unit_unref(self->unit);
    sv_symbols_clear(&self->symbols);
    g_ptr_array_unref(self->names);
    g_free(self->text);
}

void sv_lone_expression_unref(SvLoneExpression *expression)
{
    if (expression)
        g_atomic_rc_box_release_full(expression, (GDestroyNotify)clear_expression);
}

const char *sv_lone_expression_text(const SvLoneExpression *expression)
{
    return expression->text;
}

const char *const *sv_lone_expression_names(const SvLoneExpression *expression)
{
    return (const char *const *)expression->names->pdata;
}

bool sv_lone_expression_is_plain(const SvLoneExpression *expression, const SvSetting *value)
{
    return expression->names->len == 0 && !(value->kind == SV_SETTING_VECTOR && value->count == 1);
}

bool sv_lone_expression_is_newer(const SvLoneExpression *expression)
{
    return expression->unit->is_newer;
}

static bool is_finite(const SvSetting *setting)
{
    for (int i = 0; i < setting->count; i++)
        if (!isfinite(setting->numbers[i]))
            return false;
    return true;
}

static Outcome run(const SvLoneExpression *self)
{
    QuietHost host = {.host.say = note_warning};
    SvMachine machine;
    sv_machine_start(&machine, &host.host, STACK_BYTES);
    sv_machine_start_specials(&machine, self->symbols.special_count);
    machine.is_newer = true;
    machine.step_limit = SV_MAX_EXPRESSION_STEPS;
    SvLibrary *library = sv_library_new(sv_unit_ref(self->unit), NULL);
    SvEnvironment *environment = sv_library_new_environment(&machine, library);
    for (guint i = 0; i < self->names->len; i++) {
        sv_assign(&machine, environment, &self->unit->body.assignments.items[i],
                  sv_setting_to_value(&self->values[i], &machine.memory));
        sv_spend_on_items(&machine, self->values[i].text ? strlen(self->values[i].text) : 0);
    }

    Outcome outcome = {0};
    const SvValue value = sv_evaluate(self->unit->expression, environment, &machine);
    if (host.warning)
        sv_fail(&machine, SV_ERROR_INVALID, "%s", host.warning);
    if (machine.effect_count > 0)
        sv_fail(&machine, SV_ERROR_INVALID, _("an expression cannot use rands(), echo() or parent_module()"));
    if (!sv_setting_from_value(value, &outcome.value) || !is_finite(&outcome.value))
        sv_fail(&machine, SV_ERROR_INVALID,
                _("the result is not a finite number, a vector of them, text, true or false"));
    if (outcome.value.text && strlen(outcome.value.text) > SV_MAX_SETTING_BYTES) {
        sv_setting_clear(&outcome.value);
        sv_fail(&machine, SV_ERROR_LIMIT, _("a text is longer than the limit of %d bytes"),
                SV_MAX_SETTING_BYTES);
    }
    outcome.steps = STARTING_STEPS + (int64_t)strlen(self->text) / 8 + machine.steps - machine.fuel;
    outcome.error = g_steal_pointer(&machine.error);
    sv_library_free(library);
    sv_machine_clear(&machine);
    g_free(host.warning);
    return outcome;
}

static bool ran_with(const SvLoneExpression *self, const SvSetting *const *values)
{
    bool same = self->values != NULL;
    for (guint i = 0; i < self->names->len && same; i++)
        same = sv_setting_equal(&self->values[i], values[i]);
    return same;
}

bool sv_lone_expression_evaluate(SvLoneExpression *self, const SvSetting *const *values, int64_t *budget,
                                 SvSetting *result, GError **error)
{
    if (*budget <= 0) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("the expressions together take more than the limit of steps"));
        return false;
    }
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    if (!ran_with(self, values)) {
        forget_run(self);
        self->values = g_new(SvSetting, self->names->len + 1);
        for (guint i = 0; i < self->names->len; i++)
            self->values[i] = sv_setting_copy(values[i]);
        self->outcome = run(self);
    }
    *budget -= self->outcome.steps;
    if (self->outcome.error)
        g_propagate_error(error, g_error_copy(self->outcome.error));
    else
        *result = sv_setting_copy(&self->outcome.value);
    return !self->outcome.error;
}

bool sv_expression_evaluate(const char *text, SvSetting *result, GError **error)
{
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, error);
    if (expression && expression->names->len > 0) {
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("“%s” has no value here"),
                    (const char *)expression->names->pdata[0]);
        return false;
    }
    return expression && sv_lone_expression_evaluate(expression, NULL, &(int64_t){1}, result, error);
}
