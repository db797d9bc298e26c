/* An expression is exported as it is. But some numbers come from geometry that OpenSCAD does not have: the
 * frame of a face that a node is attached to, the corners of a sketch. Most of those move in a straight line
 * with the parameters, and so are found by trial:
 *
 *   1. Write the tree again with one parameter changed a little, and compare each statement with the first
 * writing. A number that moved has a slope. Anything else that changed does not follow that parameter.
 *   2. Try the slopes on other values: to the other side, at the ends of the range, and all changed at once.
 *   3. Put a sum in the place of each number whose slopes held.
 *
 * Every parameter counts as independent, since -D can set one that has an expression. */
#include "output/scad-fitting.h"

#include "base/error.h"
#include "evaluation/attachments.h"
#include "formats/openscad/scad-variables.h"
#include "language/compiler/lexer.h"
#include "language/spelling.h"
#include "model/parameters/resolve.h"

#define SAME 1e-9 /* of a number's size, or of 1 */

/* A number of a parameter; or the whole of a switch or a text, which has no slope. */
typedef struct {
    const SvDocumentParameter *parameter;
    int index;
    double step; /* of the trial that found its slopes */
} Variable;

typedef struct {
    guint variable;
    double *slopes; /* for each number of the statement; NULL when the statement does not follow it */
} Influence;

/* A statement, as its numbers and all else. */
typedef struct {
    SvNodeId id;
    GString *words;
    GArray *numbers;    /* double */
    GArray *influences; /* Influence; for the first writing */
} Form;

typedef struct {
    SvDocument *document; /* whose parameters are all plain */
    const SvSceneParams *params;
    size_t problem_count;
    GArray *variables, *forms;
} Fitting;

static void clear_influence(Influence *influence)
{
    g_free(influence->slopes);
}

static void clear_form(Form *form)
{
    g_string_free(form->words, true);
    g_array_unref(form->numbers);
    g_array_unref(form->influences);
}

/* Returns the end of the word at `at`. `number` gets NAN unless that is a number, with any minus sign. */
static const char *scan_word(const char *at, double *number)
{
    const char *digits = at + (*at == '-'), *end = sv_word_end(g_ascii_isdigit(*digits) ? digits : at);
    char *number_end = NULL;
    *number = g_ascii_isdigit(*digits) ? g_ascii_strtod(at, &number_end) : NAN;
    if (number_end != end)
        *number = NAN;
    return end;
}

static Form read_form(const char *text, const SvScadStatement *statement)
{
    Form form = {statement->node->id, g_string_new(NULL), g_array_new(false, false, sizeof(double)),
                 g_array_new(false, false, sizeof(Influence))};
    g_array_set_clear_func(form.influences, (GDestroyNotify)clear_influence);
    for (const char *at = text + statement->start, *end; at < text + statement->end; at = end) {
        double number;
        end = scan_word(at, &number);
        g_string_append_len(form.words, isnan(number) ? at : "0", isnan(number) ? end - at : 1);
        if (!isnan(number))
            g_array_append_val(form.numbers, number);
    }
    return form;
}

static void digest_content(const SvNode *node, double time, SvDigest *digest)
{
    sv_shape_digest(sv_node_kind(node)->fields, &node->shape, digest);
    for (size_t i = 0; i < node->child_count; i++) {
        const SvAffine transform = sv_node_transform(node->children[i], time);
        for (int row = 0; row < 3; row++)
            sv_digest_add_numbers(digest, transform.m[row], 4);
        sv_digest_add(digest, node->children[i]->hidden);
        digest_content(node->children[i], time, digest);
    }
}

/* In the place of a mesh, a name that changes when the mesh would. */
static bool write_digest(const SvNode *node, GString *text, gpointer owner)
{
    const Fitting *fitting = owner;
    SvDigest digest = sv_digest_start("mesh");
    digest_content(node, fitting->params->time, &digest);
    g_string_append_printf(text, "mesh%x();", sv_digest_hash(&digest));
    return true;
}

/* The forms of the statements with `steps` added to the variables; NULL when those values make a problem. */
static GArray *write_trial(const Fitting *fitting, const double *steps)
{
    g_autoptr(SvDocument) draft = sv_document_copy(fitting->document);
    const SvParameterTable *table = sv_edit_parameters(draft);
    for (guint i = 0; steps && i < fitting->variables->len; i++) {
        const Variable *variable = &g_array_index(fitting->variables, Variable, i);
        SvSetting *value = &sv_parameter_find(table, variable->parameter->name)->value;
        value->numbers[variable->index] += value->count > 0 ? steps[i] : 0;
        value->on ^= value->kind == SV_SETTING_SWITCH && steps[i] != 0;
        if (value->text && steps[i] != 0) {
            g_autofree char *old = value->text;
            value->text = g_strconcat(old, "x", NULL);
        }
    }
    sv_edit_resolve(draft, fitting->params->time);
    g_autoptr(GArray) problems = sv_document_list_problems(draft);
    if (problems->len > fitting->problem_count)
        return NULL;

    g_autoptr(SvDocument) followed = sv_document_follow_faces(draft, fitting->params);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) statements = sv_scad_statements_new();
    sv_scad_write_tree(followed->root,
                       &(SvScadParams){.time = fitting->params->time,
                                       .parameters = table,
                                       .write_mesh = write_digest,
                                       .owner = (gpointer)fitting,
                                       .statements = statements,
                                       .is_trial = true},
                       text);
    GArray *forms = g_array_new(false, false, sizeof(Form));
    g_array_set_clear_func(forms, (GDestroyNotify)clear_form);
    for (guint i = 0; i < statements->len; i++) {
        const Form form = read_form(text->str, &g_array_index(statements, SvScadStatement, i));
        g_array_append_val(forms, form);
    }
    return forms;
}

static GArray *write_trial_of(const Fitting *fitting, guint variable, double step)
{
    g_autofree double *steps = g_new0(double, fitting->variables->len);
    steps[variable] = step;
    return write_trial(fitting, steps);
}

/* The numbers that a trial has for statement `index`; NULL when it differs in more than those. */
static const double *find_numbers(const Fitting *fitting, const GArray *trial, guint index)
{
    static const double none[1];
    const Form *form = &g_array_index(fitting->forms, Form, index);
    const Form *tried = index < trial->len ? &g_array_index(trial, Form, index) : NULL;
    if (!tried || tried->id != form->id || !g_string_equal(tried->words, form->words))
        return NULL;
    return tried->numbers->len > 0 ? (const double *)tried->numbers->data : none;
}

static bool is_same(double a, double b)
{
    return fabs(a - b) <= SAME * fmax(1, fabs(b));
}

static Influence *find_influence(const Form *form, guint variable)
{
    for (guint i = 0; i < form->influences->len; i++)
        if (g_array_index(form->influences, Influence, i).variable == variable)
            return &g_array_index(form->influences, Influence, i);
    return NULL;
}

static void give_up(const Form *form, guint variable)
{
    Influence *influence = find_influence(form, variable);
    if (influence)
        g_clear_pointer(&influence->slopes, g_free);
    else
        g_array_append_vals(form->influences, &(Influence){variable, NULL}, 1);
}

static void find_slopes(const Fitting *fitting, guint variable, const GArray *trial)
{
    const Variable *changed = &g_array_index(fitting->variables, Variable, variable);
    for (guint i = 0; i < fitting->forms->len; i++) {
        const Form *form = &g_array_index(fitting->forms, Form, i);
        const double *numbers = find_numbers(fitting, trial, i);
        double *slopes = NULL;
        for (guint j = 0; numbers && j < form->numbers->len; j++) {
            const double first = g_array_index(form->numbers, double, j);
            if (is_same(numbers[j], first))
                continue;
            slopes = slopes ? slopes : g_new0(double, form->numbers->len);
            slopes[j] = sv_round_off((numbers[j] - first) / changed->step);
        }
        if (slopes)
            g_array_append_vals(form->influences, &(Influence){variable, slopes}, 1);
        if (!numbers || (slopes && changed->parameter->value.count == 0))
            give_up(form, variable);
    }
}

/* Whether the slopes foretell a trial's numbers. What is known not to follow is not judged again. */
static bool foretells(const Form *form, const double *steps, const double *numbers)
{
    for (guint i = 0; i < form->influences->len; i++) {
        const Influence *influence = &g_array_index(form->influences, Influence, i);
        if (!influence->slopes && steps[influence->variable] != 0)
            return true;
    }
    for (guint j = 0; numbers && j < form->numbers->len; j++) {
        double expected = g_array_index(form->numbers, double, j);
        for (guint i = 0; i < form->influences->len; i++) {
            const Influence *influence = &g_array_index(form->influences, Influence, i);
            expected += influence->slopes ? influence->slopes[j] * steps[influence->variable] : 0;
        }
        if (!is_same(expected, numbers[j]))
            return false;
    }
    return numbers != NULL;
}

static void check_one(const Fitting *fitting, guint variable, double step)
{
    g_autofree double *steps = g_new0(double, fitting->variables->len);
    steps[variable] = step;
    g_autoptr(GArray) trial = isfinite(step) && step != 0 ? write_trial(fitting, steps) : NULL;
    for (guint i = 0; trial && i < fitting->forms->len; i++)
        if (!foretells(&g_array_index(fitting->forms, Form, i), steps, find_numbers(fitting, trial, i)))
            give_up(&g_array_index(fitting->forms, Form, i), variable);
}

/* A product of two parameters is straight in each. */
static void check_all(const Fitting *fitting)
{
    g_autofree double *steps = g_new0(double, fitting->variables->len);
    for (guint i = 0; i < fitting->variables->len; i++) {
        const Variable *variable = &g_array_index(fitting->variables, Variable, i);
        steps[i] = variable->parameter->value.count > 0 ? variable->step : 0;
    }
    g_autoptr(GArray) trial = write_trial(fitting, steps);
    for (guint i = 0; trial && i < fitting->forms->len; i++) {
        const Form *form = &g_array_index(fitting->forms, Form, i);
        if (!foretells(form, steps, find_numbers(fitting, trial, i)))
            for (guint j = 0; j < form->influences->len; j++)
                g_clear_pointer(&g_array_index(form->influences, Influence, j).slopes, g_free);
    }
}

static void fit_variable(const Fitting *fitting, guint index)
{
    Variable *variable = &g_array_index(fitting->variables, Variable, index);
    const SvDocumentParameter *parameter = variable->parameter;
    const double value = parameter->value.numbers[variable->index];

    /* A power of two adds no noise. A whole number may be a count, which a smaller step would leave alone. */
    variable->step = fmax(exp2(floor(log2(fmax(fabs(value), 0.25) / 16))), value == round(value));
    g_autoptr(GArray) trial = write_trial_of(fitting, index, variable->step);
    if (!trial)
        trial = write_trial_of(fitting, index, variable->step *= -1);
    if (trial)
        find_slopes(fitting, index, trial);
    if (parameter->value.count == 0)
        return;
    check_one(fitting, index, -variable->step);
    check_one(fitting, index, parameter->minimum - value);
    check_one(fitting, index, isnan(parameter->maximum) ? 4 * variable->step : parameter->maximum - value);
}

static void append_term(GString *sum, double factor, const char *term)
{
    if (factor == 0)
        return;
    g_string_append(sum, sum->len == 0 ? (factor < 0 ? "-" : "") : factor < 0 ? " - " : " + ");
    if (fabs(factor) != 1 || !term)
        sv_spell_number(sum, fabs(factor));
    if (term)
        g_string_append_printf(sum, "%s%s", fabs(factor) != 1 ? " * " : "", term);
}

/* Like "width - 2" where that gives the very number, and else like "78.1 + (width - 80)". NULL when it is
 * fixed. */
static char *new_sum(const Fitting *fitting, const Form *form, guint index)
{
    const double number = g_array_index(form->numbers, double, index);
    g_autoptr(GString) plain = g_string_new(NULL), relative = g_string_new(NULL);
    append_term(relative, number, NULL);
    double total = 0;
    for (guint i = 0; i < form->influences->len; i++) {
        const Influence *influence = &g_array_index(form->influences, Influence, i);
        const Variable *variable = &g_array_index(fitting->variables, Variable, influence->variable);
        const SvSetting *value = &variable->parameter->value;
        if (!influence->slopes || influence->slopes[index] == 0)
            continue;
        g_autoptr(GString) name = g_string_new(variable->parameter->name);
        if (value->kind == SV_SETTING_VECTOR)
            g_string_append_printf(name, "[%d]", variable->index);
        append_term(plain, influence->slopes[index], name->str);
        append_term(g_string_prepend_c(name, '('), -value->numbers[variable->index], NULL);
        append_term(relative, influence->slopes[index], g_string_append_c(name, ')')->str);
        total += influence->slopes[index] * value->numbers[variable->index];
    }
    if (plain->len == 0)
        return NULL;
    const double constant = sv_round_off(number - total);
    append_term(plain, constant, NULL);
    return g_strdup(total + constant == number ? plain->str : relative->str);
}

static void append_statement(const Fitting *fitting, const Form *form, const char *start, const char *stop,
                             GString *text)
{
    guint index = 0;
    for (const char *at = start, *end; at < stop; at = end) {
        double number;
        end = scan_word(at, &number);
        g_autofree char *sum =
            !isnan(number) && index < form->numbers->len ? new_sum(fitting, form, index++) : NULL;
        if (sum)
            sv_scad_append_operand(text, sum, end);
        else
            g_string_append_len(text, at, end - at);
    }
}

/* NULL when the statement follows every parameter. */
static char *list_unfollowed(const Fitting *fitting, const Form *form)
{
    GString *names = g_string_new(NULL);
    const SvDocumentParameter *last = NULL;
    for (guint i = 0; i < form->influences->len; i++) {
        const Influence *influence = &g_array_index(form->influences, Influence, i);
        const SvDocumentParameter *parameter =
            g_array_index(fitting->variables, Variable, influence->variable).parameter;
        if (influence->slopes || parameter == last)
            continue;
        g_string_append_printf(names, "%s%s", last ? ", " : "", parameter->name);
        last = parameter;
    }
    return g_string_free(names, !last);
}

static void remark(const SvScadStatement *statement, const char *names, GString *text, GPtrArray *remarks)
{
    const SvNode *node = statement->node;
    const char *title = node->name ? node->name : sv_kind_label(node->kind);
    char *sentence =
        names ? g_strdup_printf(_("%s: in OpenSCAD, not all of it follows %s"), title, names)
              : g_strdup_printf(_("%s: in OpenSCAD it keeps its present form, since it has too many cases"),
                                title);
    const char *margin = text->str + text->len;
    while (margin > text->str && margin[-1] == ' ')
        margin--;
    g_autofree char *spaces = g_strdup(margin);
    sv_scad_write_comment(sentence, text);
    g_string_append(text, spaces);
    if (g_ptr_array_find_with_equal_func(remarks, sentence, g_str_equal, NULL))
        g_free(sentence);
    else
        g_ptr_array_add(remarks, sentence);
}

static char *rewrite(const Fitting *fitting, const char *old, const GArray *statements, GPtrArray *remarks)
{
    GString *text = g_string_new(NULL);
    size_t done = 0;
    for (guint i = 0; i < statements->len; i++) {
        const SvScadStatement *statement = &g_array_index(statements, SvScadStatement, i);
        const Form *form = &g_array_index(fitting->forms, Form, i);
        g_string_append_len(text, old + done, (gssize)(statement->start - done));
        g_autofree char *names = list_unfollowed(fitting, form);
        if (names || statement->is_frozen)
            remark(statement, names, text, remarks);
        append_statement(fitting, form, old + statement->start, old + statement->end, text);
        done = statement->end;
    }
    return g_string_free(g_string_append(text, old + done), false);
}

char *sv_scad_fit(const SvDocument *document, const SvSceneParams *params, const char *text,
                  const GArray *statements, GPtrArray *remarks, const SvProgress *progress, GError **error)
{
    if (sv_parameter_count(document->parameters) == 0)
        return g_strdup(text);
    g_autoptr(SvDocument) plain = sv_document_copy(document);
    g_autoptr(GArray) variables = g_array_new(false, false, sizeof(Variable));
    g_autoptr(GArray) problems = sv_document_list_problems(document);
    const SvParameterTable *table = sv_edit_parameters(plain);
    for (size_t i = 0; i < sv_parameter_count(table); i++) {
        SvDocumentParameter *parameter = sv_parameter_at(table, i);
        sv_parameter_set_expression(parameter, NULL);
        for (int j = 0; j < MAX(parameter->value.count, 1); j++)
            g_array_append_vals(variables, &(Variable){parameter, j, 0}, 1);
    }

    Fitting fitting = {plain, params, problems->len, variables, NULL};
    g_autoptr(GArray) forms = fitting.forms = write_trial(&fitting, NULL);
    if (!forms || forms->len != statements->len) {
        g_ptr_array_add(remarks, g_strdup(_("in OpenSCAD, only the expressions follow the parameters")));
        return g_strdup(text);
    }
    for (guint i = 0; i < variables->len; i++) {
        if (!sv_progress_update(progress, (double)i / variables->len, error))
            return NULL;
        fit_variable(&fitting, i);
    }
    check_all(&fitting);
    return rewrite(&fitting, text, statements, remarks);
}
