#include "language/machine/statements.h"

#include "language/machine/calls.h"
#include "language/machine/expressions.h"
#include "language/machine/iteration.h"
#include "language/machine/value-text.h"

#include <math.h>

enum {
    STEPS_FOR_A_NODE = 10,
    MOST_CHILD_INDICES = 10000,
};

/* The children of a module's call. OpenSCAD 2021.01 computes their variables once, before the module runs.
 * Newer versions do so for each children(), so that they see the module's special variables. */
struct SvChildren {
    const SvBlock *block;
    SvEnvironment *outer; /* of the call */
    SvEnvironment *inner; /* with their variables; NULL when those are computed late */
};

static void run_statement(SvMachine *machine, const SvStatement *statement, SvEnvironment *environment);

void sv_run_statements(SvMachine *machine, const SvBlock *block, SvEnvironment *environment)
{
    for (uint32_t i = 0; i < block->statement_count; i++)
        run_statement(machine, block->statements[i], environment);
}

static void run_block(SvMachine *machine, const SvBlock *block, SvEnvironment *outer)
{
    const uint32_t saved_count = machine->saved_count;
    SvEnvironment *inner = sv_scope_enter(&machine->memory, outer, &block->variables);
    sv_run_assignments(machine, block->assignments, inner);
    sv_run_statements(machine, block, inner);
    sv_scope_leave(&machine->memory, inner, &block->variables);
    sv_unbind_specials(machine, saved_count);
}

/* What end_node() needs to know. */
typedef struct {
    SvModifiers modifiers;
    SvPlace place;
    SvOrigin *origin;
} OpenNode;

static OpenNode begin_node(SvMachine *machine, const SvStatement *statement, SvGroupKind kind, bool is_module)
{
    OpenNode node = {statement->modifiers, statement->place,
                     sv_machine_origin(machine, statement, is_module)};
    machine->place = statement->place;
    if (node.modifiers.root && machine->root) {
        if (machine->root != statement)
            sv_warn(machine, "More than one Root Modifier (!)");
        node.modifiers.root = false;
    } else if (node.modifiers.root) {
        machine->root = statement;
    }
    sv_spend(machine, STEPS_FOR_A_NODE);
    machine->node_count++;
    machine->host->begin_node(machine->host, kind, node.origin);
    return node;
}

static void end_node(SvMachine *machine, const OpenNode *node)
{
    machine->place = node->place;
    machine->host->end_node(machine->host, node->modifiers, machine);
}

static void run_group(SvMachine *machine, const SvStatement *statement, SvGroupKind kind,
                      const SvBlock *block, SvEnvironment *environment)
{
    const OpenNode node = begin_node(machine, statement, kind, false);
    run_block(machine, block, environment);
    end_node(machine, &node);
}

static void run_loops(SvMachine *machine, const SvStatement *statement, uint32_t depth,
                      SvEnvironment *environment)
{
    if (depth == statement->heading_count) {
        run_block(machine, &statement->children, environment);
        return;
    }
    for (SvLoop loop = sv_loop_start(machine, &statement->headings[depth], environment);
         sv_loop_next(machine, &loop);)
        run_loops(machine, statement, depth + 1, loop.environment);
}

static void run_for(SvMachine *machine, const SvStatement *statement, SvGroupKind kind,
                    SvEnvironment *environment)
{
    const OpenNode node = begin_node(machine, statement, kind, false);
    if (statement->heading_count > 0)
        run_loops(machine, statement, 0, environment);
    end_node(machine, &node);
}

/* Returns the scope's environment. */
static SvEnvironment *run_assign(SvMachine *machine, const SvHeading *heading, SvEnvironment *outer)
{
    const size_t first = machine->height;
    for (uint32_t i = 0; i < heading->bindings.count; i++)
        sv_push(machine, sv_evaluate(heading->bindings.items[i].value, outer, machine));
    const SvValue values = sv_pop_list(machine, first);
    SvEnvironment *inner = sv_scope_enter(&machine->memory, outer, &heading->variables);
    for (uint32_t i = 0; i < heading->bindings.count; i++)
        if (heading->bindings.items[i].name)
            sv_assign(machine, inner, &heading->bindings.items[i], sv_retain(sv_item(values, i)));
    sv_release(&machine->memory, values);
    return inner;
}

static void run_let(SvMachine *machine, const SvStatement *statement, SvEnvironment *outer)
{
    static const SvHeading nothing = {0};
    const SvHeading *heading = statement->heading_count > 0 ? statement->headings : &nothing;
    SvEnvironment *inner;
    if (statement->kind == SV_STATEMENT_ASSIGN) {
        sv_say(machine, SV_RUN_MESSAGE_DEPRECATION,
               "The assign() module will be removed in future releases. Use a regular assignment instead.");
        inner = run_assign(machine, heading, outer);
    } else {
        inner = sv_scope_enter(&machine->memory, outer, &heading->variables);
        sv_run_let(machine, heading->bindings, inner);
    }
    run_group(machine, statement, SV_GROUP_UNION, &statement->children, inner);
    sv_scope_leave(&machine->memory, inner, &heading->variables);
}

static void run_child(SvMachine *machine, const SvBlock *block, SvValue index, SvEnvironment *environment)
{
    const double position = trunc(sv_as_number(index));
    if (!sv_is_number(index)) {
        g_autofree char *text = sv_value_text(machine, index);
        sv_warn(machine, "Bad parameter type (%s) for children, only accept: empty, number, vector, range",
                text);
    } else if (position < 0) {
        sv_warn(machine, "Negative children index (%.0f) not allowed", position);
    } else if (position < block->statement_count) {
        run_statement(machine, block->statements[(size_t)position], environment);
    } else {
        sv_warn(machine, "Children index (%.0f) out of bounds (%u children)", position,
                block->statement_count);
    }
}

static void run_chosen_children(SvMachine *machine, const SvStatement *statement, const SvBlock *block,
                                SvValue which, SvEnvironment *environment)
{
    const bool several = sv_is(which, SV_TYPE_LIST) || sv_is(which, SV_TYPE_RANGE);
    machine->place = statement->place;
    if (sv_is(which, SV_TYPE_RANGE) &&
        sv_range_count(sv_as_range(which)) >= MAX(MOST_CHILD_INDICES, block->statement_count + 1)) {
        sv_warn(machine, "Bad range parameter for children: too many elements (%u)",
                sv_range_count(sv_as_range(which)));
        return;
    }
    /* In 2021.01, one child stands by itself, without even the modifiers of this call. */
    if (!sv_is_absent(which) && !several && !machine->is_newer) {
        run_child(machine, block, which, environment);
        return;
    }
    const OpenNode node = begin_node(machine, statement, SV_GROUP_UNION, false);
    if (sv_is_absent(which))
        sv_run_statements(machine, block, environment);
    SvIteration indices = sv_iteration_start(machine, which, statement->place);
    for (SvValue index; sv_iteration_next(machine, &indices, &index); sv_release(&machine->memory, index)) {
        machine->place = statement->place;
        run_child(machine, block, index, environment);
    }
    end_node(machine, &node);
}

/* children(), and child() for the first of them. */
static void run_children(SvMachine *machine, const SvStatement *statement, SvEnvironment *environment,
                         SvValue otherwise)
{
    static const SvSignature signature = {1, {"index"}};
    SvValue arguments[SV_MAX_BUILTIN_PARAMETERS];
    sv_match_signature(machine, &signature, statement->arguments, environment, statement->place, arguments);
    const SvValue which = sv_is_absent(arguments[0]) ? otherwise : arguments[0];
    while (environment && !environment->children)
        environment = environment->parent;
    const SvChildren *children = environment ? environment->children : NULL;
    if (children && children->inner) {
        run_chosen_children(machine, statement, children->block, which, children->inner);
    } else if (children) {
        SvEnvironment *inner = sv_scope_enter(&machine->memory, children->outer, &children->block->variables);
        sv_run_assignments(machine, children->block->assignments, inner);
        run_chosen_children(machine, statement, children->block, which, inner);
        sv_scope_leave(&machine->memory, inner, &children->block->variables);
    }
    sv_release(&machine->memory, which);
}

static void run_module_body(SvMachine *machine, const SvDefinition *module, SvEnvironment *environment)
{
    const SvBindings assignments = module->body.assignments;
    for (uint32_t i = 0; i < assignments.count; i++)
        if (assignments.items[i].hides_parameter) {
            machine->place = sv_expression_place(assignments.items[i].value);
            sv_warn(machine, "Module %s: Parameter %s is overwritten with a literal", module->name->name,
                    assignments.items[i].name->name);
        }
    sv_run_assignments(machine, assignments, environment);
    sv_run_statements(machine, &module->body, environment);
}

/* `inner` is the scope of the call's children, in which its arguments are computed. */
static void call_module(SvMachine *machine, const SvStatement *statement, SvCallTarget target,
                        SvEnvironment *outer, SvEnvironment *inner)
{
    if (machine->module_depth >= SV_MAX_MODULE_DEPTH || !sv_has_stack(machine)) {
        sv_fail(machine, SV_ERROR_LIMIT, _("Recursion detected calling module '%s'; the limit is %d calls"),
                statement->callee.name->name, SV_MAX_MODULE_DEPTH);
        return;
    }
    const SvChildren children = {&statement->children, outer, machine->is_newer ? NULL : inner};
    if (children.inner)
        sv_run_assignments(machine, children.block->assignments, inner);
    SvEnvironment *callee = sv_prepare_call(machine, target, statement->arguments, inner, statement->place);
    callee->children = &children;
    sv_environment_set(&machine->memory, callee, target.definition->children_slot,
                       sv_from_number(children.block->statement_count));
    sv_bind_special(machine, SV_SPECIAL_PARENT_MODULES, sv_from_number(++machine->module_depth));

    const OpenNode node = begin_node(machine, statement, SV_GROUP_UNION, true);
    const SvCallRecord call = {statement->place, statement->callee.name, node.origin, machine->calls};
    machine->calls = &call;
    run_module_body(machine, target.definition, callee);
    machine->calls = call.caller;
    end_node(machine, &node);

    machine->module_depth--;
    callee->children = NULL;
    sv_environment_finish(&machine->memory, callee);
}

/* In 2021.01 these come before the module reads $fn and its kin, but do not replace what its arguments bound
 * from `saved_count` on. */
static void assign_early(SvMachine *machine, SvBindings assignments, SvEnvironment *environment,
                         uint32_t saved_count)
{
    for (uint32_t i = 0; i < assignments.count; i++) {
        const SvBinding *assignment = &assignments.items[i];
        if (!assignment->name->is_special ||
            machine->specials[assignment->name->special].height <= saved_count)
            sv_assign(machine, environment, assignment, sv_evaluate(assignment->value, environment, machine));
    }
}

/* Not inlined, so that its arguments are off the stack while the children run. */
static G_GNUC_NO_INLINE OpenNode begin_builtin(SvMachine *machine, const SvStatement *statement,
                                               const SvBuiltinModule *module, SvEnvironment *environment)
{
    const SvBindings arguments = statement->arguments, assignments = statement->children.assignments;
    const uint32_t saved_count = machine->saved_count;
    SvValue values[SV_MAX_BUILTIN_PARAMETERS];
    sv_match_signature(machine, &module->signature, arguments, environment, statement->place, values);
    if (module->is_leaf) {
        if (statement->children.statement_count + assignments.count > 0)
            sv_warn(machine, "module %s() does not support child modules", module->name);
    } else if (!machine->is_newer && assignments.count > 0) {
        assign_early(machine, assignments, environment, saved_count);
        /* 2021.01 also computes a height that is given by position only now, among those variables. */
        if (arguments.count > 0 && !arguments.items->name && g_str_equal(module->name, "linear_extrude")) {
            sv_release(&machine->memory, values[0]);
            values[0] = sv_evaluate(arguments.items->value, environment, machine);
        }
    }
    const OpenNode node = begin_node(machine, statement, SV_GROUP_UNION, false);
    if (!machine->error)
        module->describe(&(SvCall){machine, values, G_N_ELEMENTS(values), module->name, arguments});
    sv_release_values(machine, values, G_N_ELEMENTS(values));
    return node;
}

static void call_builtin(SvMachine *machine, const SvStatement *statement, const SvBuiltinModule *module,
                         SvEnvironment *inner)
{
    const OpenNode node = begin_builtin(machine, statement, module, inner);
    if (!module->is_leaf && machine->is_newer)
        sv_run_assignments(machine, statement->children.assignments, inner);
    if (!module->is_leaf)
        sv_run_statements(machine, &statement->children, inner);
    end_node(machine, &node);
}

static void run_call(SvMachine *machine, const SvStatement *statement, SvEnvironment *outer)
{
    const SvCallee *callee = &statement->callee;
    const SvLink *link =
        callee->definition ? NULL : sv_library_link(machine, outer->library, callee, SV_NAMESPACE_MODULES);
    SvEnvironment *inner = sv_scope_enter(&machine->memory, outer, &statement->children.variables);
    if (!link) {
        call_module(machine, statement,
                    (SvCallTarget){callee->definition, sv_environment_outward(outer, callee->hops), NULL},
                    outer, inner);
    } else if (link->definition) {
        call_module(machine, statement, (SvCallTarget){link->definition, NULL, link->library}, outer, inner);
    } else if (link->module) {
        call_builtin(machine, statement, link->module, inner);
    } else if (g_str_equal(callee->name->name, "children")) {
        run_children(machine, statement, inner, SV_ABSENT);
    } else if (g_str_equal(callee->name->name, "child")) {
        sv_say(machine, SV_RUN_MESSAGE_DEPRECATION,
               "child() will be removed in future releases. Use children() instead.");
        run_children(machine, statement, inner, sv_from_number(0));
    } else {
        sv_warn(machine, "Ignoring unknown module '%s'", callee->name->name);
    }
    sv_scope_leave(&machine->memory, inner, &statement->children.variables);
}

static void run_statement(SvMachine *machine, const SvStatement *statement, SvEnvironment *environment)
{
    machine->place = statement->place;
    if (!sv_has_stack(machine))
        sv_fail(machine, SV_ERROR_LIMIT, _("statements are nested too deeply"));
    if (!sv_spend(machine, 1))
        return;
    const uint32_t saved_count = machine->saved_count;
    switch (statement->kind) {
    case SV_STATEMENT_CALL:
        run_call(machine, statement, environment);
        break;
    case SV_STATEMENT_IF:
        if (sv_evaluate_truth(statement->arguments.items->value, environment, machine))
            run_group(machine, statement, SV_GROUP_UNION, &statement->children, environment);
        else if (statement->otherwise)
            run_group(machine, statement, SV_GROUP_UNION, statement->otherwise, environment);
        break;
    case SV_STATEMENT_FOR:
        run_for(machine, statement, SV_GROUP_UNION, environment);
        break;
    case SV_STATEMENT_INTERSECTION_FOR:
        run_for(machine, statement, SV_GROUP_INTERSECTION, environment);
        break;
    case SV_STATEMENT_LET:
    case SV_STATEMENT_ASSIGN:
        run_let(machine, statement, environment);
        break;
    case SV_STATEMENT_ECHO:
    case SV_STATEMENT_ASSERT:
        (statement->kind == SV_STATEMENT_ECHO ? sv_run_echo : sv_run_assert)(machine, statement->arguments,
                                                                             environment, statement->place);
        if (statement->children.statement_count + statement->children.assignments.count > 0)
            run_group(machine, statement, SV_GROUP_OPTIONAL, &statement->children, environment);
        break;
    }
    sv_unbind_specials(machine, saved_count);
}
