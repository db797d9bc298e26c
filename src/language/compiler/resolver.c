/* Each symbol has a stack of the declarations that are in scope, so a name is looked up in constant time.
 *
 * A variable has no value until its assignment has run, and until then its name means what it does further
 * out. In straight code the resolver knows which holds. A function can be called at either time, so its use
 * of an outer variable gets a fallback, for when the slot is empty. */
#include "language/compiler/resolver.h"

#include "base/error.h"
#include "language/machine/expressions.h"

typedef enum {
    VARIABLE,
    FUNCTION,
    MODULE,
    NAME_KIND_COUNT,
} NameKind;

typedef enum {
    PENDING, /* its assignment has not run when the code at hand does, unless that is in a function */
    UNSURE,
    ASSIGNED,
} State;

typedef struct {
    const SvSymbol *name;
    NameKind kind;
    uint32_t hidden; /* the declaration of that name further out; 0 for none */
    uint32_t level;  /* how many environments are around its own */
    uint32_t function_depth;
    uint32_t slot;
    State state;
    const SvDefinition *definition;
} Declaration;

typedef struct {
    uint32_t innermost[NAME_KIND_COUNT]; /* declarations; 0 for none */
    uint32_t links[SV_NAMESPACE_COUNT];  /* counted from 1 */
    bool is_read;
} Name;

/* The slots of the environment at hand. They are given out like a stack, so scopes side by side share them.
 */
typedef struct {
    uint32_t level, used, most;
} Layout;

typedef struct {
    SvUnit *unit;
    Name *names;          /* by the symbols' indices */
    GArray *declarations; /* Declaration, from index 1 */
    Layout layout;
    uint32_t function_depth;
    uint32_t top_level_end; /* the declarations before it are the file's */
    const SvSymbol *children;
} Resolver;

typedef struct {
    Layout layout;
    guint declarations;
} OpenScope;

/* What may be done with an expression's value. */
typedef enum {
    AS_VALUE,
    AS_ITEMS, /* it is in a list, so it may be a generator */
    AS_TAIL,
} Use;

static void resolve(Resolver *resolver, SvExpression *expression, Use use);
static void resolve_definition(Resolver *resolver, SvDefinition *definition);

static Declaration *declaration_at(const Resolver *resolver, uint32_t index)
{
    return &g_array_index(resolver->declarations, Declaration, index);
}

static uint32_t innermost(const Resolver *resolver, const SvSymbol *name, NameKind kind)
{
    return resolver->names[name->index].innermost[kind];
}

static Declaration *declare(Resolver *resolver, const SvSymbol *name, NameKind kind)
{
    const Declaration declaration = {.name = name,
                                     .kind = kind,
                                     .hidden = innermost(resolver, name, kind),
                                     .level = resolver->layout.level,
                                     .function_depth = resolver->function_depth};
    resolver->names[name->index].innermost[kind] = resolver->declarations->len;
    g_array_append_val(resolver->declarations, declaration);
    return declaration_at(resolver, resolver->declarations->len - 1);
}

static uint32_t take_slot(Resolver *resolver)
{
    resolver->layout.most = MAX(resolver->layout.most, resolver->layout.used + 1);
    return resolver->layout.used++;
}

/* The declarations from `first` on are of the same scope: a name that is among them keeps its slot. */
static void declare_variable(Resolver *resolver, SvBinding *binding, State state, guint first)
{
    if (!binding->name)
        return;
    const uint32_t earlier = innermost(resolver, binding->name, VARIABLE);
    binding->is_repeat = earlier >= first;
    if (binding->is_repeat) {
        binding->slot = declaration_at(resolver, earlier)->slot;
        return;
    }
    Declaration *declaration = declare(resolver, binding->name, VARIABLE);
    declaration->state = state;
    declaration->slot = binding->slot = take_slot(resolver);
}

static void declare_variables(Resolver *resolver, SvBindings bindings, State state, guint first)
{
    for (uint32_t i = 0; i < bindings.count; i++)
        declare_variable(resolver, &bindings.items[i], state, first);
}

static void set_state(Resolver *resolver, const SvBinding *binding, State state)
{
    if (binding->name)
        declaration_at(resolver, innermost(resolver, binding->name, VARIABLE))->state = state;
}

static OpenScope open_scope(Resolver *resolver, bool has_environment)
{
    const OpenScope open = {resolver->layout, resolver->declarations->len};
    if (has_environment)
        resolver->layout = (Layout){.level = open.layout.level + 1};
    return open;
}

/* `own_end` is how many slots were in use once the scope's own variables had theirs. */
static SvVariables close_scope(Resolver *resolver, OpenScope open, uint32_t own_end)
{
    for (guint i = resolver->declarations->len; i-- > open.declarations;) {
        const Declaration *declaration = declaration_at(resolver, i);
        resolver->names[declaration->name->index].innermost[declaration->kind] = declaration->hidden;
    }
    g_array_set_size(resolver->declarations, open.declarations);
    const Layout inner = resolver->layout;
    resolver->layout = open.layout;
    if (inner.level > open.layout.level)
        return (SvVariables){.is_captured = true, .slot_count = inner.most};
    resolver->layout.most = inner.most;
    return (SvVariables){.first_slot = open.layout.used, .slot_count = own_end - open.layout.used};
}

static void note_reading(Resolver *resolver, const SvSymbol *name)
{
    if (!resolver->names[name->index].is_read)
        g_hash_table_add(resolver->unit->read_names, (gpointer)name);
    resolver->names[name->index].is_read = true;
}

/* Points the variable at the first of the declarations from `index` outward that can have a value. */
static void bind_variable(Resolver *resolver, SvExpression *expression, uint32_t index)
{
    const Declaration *declaration;
    for (; index != 0; index = declaration->hidden) {
        declaration = declaration_at(resolver, index);
        if (declaration->state != PENDING || declaration->function_depth < resolver->function_depth)
            break;
    }
    if (index < resolver->top_level_end)
        note_reading(resolver, expression->variable.name);
    expression->variable.hops = resolver->layout.level - (index ? declaration->level : 0);
    expression->variable.slot = index ? declaration->slot : SV_NO_SLOT;
    const bool is_sure = index && declaration->state == ASSIGNED;
    expression->is_local = is_sure && expression->variable.hops == 0;
    if (!is_sure && index && declaration->hidden) {
        SvExpression *fallback = sv_memory_copy(&resolver->unit->memory, expression, sizeof *expression);
        bind_variable(resolver, fallback, declaration->hidden);
        expression->variable.fallback = fallback;
    }
}

static void resolve_variable(Resolver *resolver, SvExpression *expression)
{
    const SvSymbol *name = expression->variable.name;
    if (name->is_special)
        note_reading(resolver, name);
    else
        bind_variable(resolver, expression, innermost(resolver, name, VARIABLE));
}

static void resolve_callee(Resolver *resolver, SvCallee *callee, SvNamespace space)
{
    const uint32_t index =
        innermost(resolver, callee->name, space == SV_NAMESPACE_MODULES ? MODULE : FUNCTION);
    if (index) {
        callee->definition = declaration_at(resolver, index)->definition;
        callee->hops = resolver->layout.level - declaration_at(resolver, index)->level;
        return;
    }
    uint32_t *link = &resolver->names[callee->name->index].links[space];
    if (*link == 0)
        *link = ++resolver->unit->link_count;
    callee->link = *link - 1;
}

static void resolve_values(Resolver *resolver, SvBindings bindings)
{
    for (uint32_t i = 0; i < bindings.count; i++)
        resolve(resolver, bindings.items[i].value, AS_VALUE);
}

/* For declared variables, each of which sees those before it. */
static void resolve_assignments(Resolver *resolver, SvBindings bindings)
{
    for (uint32_t i = 0; i < bindings.count; i++) {
        resolve(resolver, bindings.items[i].value, AS_VALUE);
        set_state(resolver, &bindings.items[i], ASSIGNED);
    }
}

/* The values of a loop or an `assign` are computed outside its scope. */
static OpenScope open_heading(Resolver *resolver, SvHeading *heading, bool sequential)
{
    if (!sequential)
        resolve_values(resolver, heading->bindings);
    const OpenScope open = open_scope(resolver, heading->variables.is_captured);
    declare_variables(resolver, heading->bindings, sequential ? PENDING : ASSIGNED, open.declarations);
    if (sequential)
        resolve_assignments(resolver, heading->bindings);
    return open;
}

static void resolve_scoped(Resolver *resolver, SvExpression *expression, Use use)
{
    SvHeading *heading = expression->scoped.heading;
    SvLoopControl *control = expression->scoped.control;
    const OpenScope open = open_heading(resolver, heading, expression->kind != SV_EXPRESSION_FOR);
    if (control) {
        declare_variables(resolver, control->updates, UNSURE, open.declarations);
        resolve(resolver, control->condition, AS_VALUE);
        resolve_values(resolver, control->updates);
    }
    resolve(resolver, expression->scoped.body, use);
    heading->variables = close_scope(resolver, open, resolver->layout.used);
}

static void resolve_call(Resolver *resolver, SvExpression *call)
{
    SvCallee *callee = call->call.callee;
    if (callee) {
        resolve_callee(resolver, callee, SV_NAMESPACE_FUNCTIONS);
        if (!callee->name->is_special && !innermost(resolver, callee->name, VARIABLE))
            call->call.function = NULL;
    }
    resolve(resolver, call->call.function, AS_VALUE);
    resolve_values(resolver, call->call.arguments);
}

static void resolve(Resolver *resolver, SvExpression *expression, Use use)
{
    if (!expression)
        return;
    if (sv_is_generator(expression) && use != AS_ITEMS)
        sv_unit_fail(resolver->unit, sv_expression_place(expression), _("syntax error: %s"),
                     _("“for”, “if” and “each” give values only as the items of a list"));
    expression->is_tail = use == AS_TAIL;
    const Use result = use == AS_TAIL ? AS_TAIL : AS_VALUE;
    switch ((SvExpressionKind)expression->kind) {
    case SV_EXPRESSION_CONSTANT:
    case SV_EXPRESSION_INPUT:
        break;
    case SV_EXPRESSION_VARIABLE:
        resolve_variable(resolver, expression);
        break;
    case SV_EXPRESSION_UNARY:
    case SV_EXPRESSION_BINARY:
    case SV_EXPRESSION_INDEX:
    case SV_EXPRESSION_RANGE:
        for (size_t i = 0; i < G_N_ELEMENTS(expression->operands); i++)
            resolve(resolver, expression->operands[i], AS_VALUE);
        break;
    case SV_EXPRESSION_CHOICE:
    case SV_EXPRESSION_IF:
        resolve(resolver, expression->operands[0], AS_VALUE);
        for (size_t i = 1; i < G_N_ELEMENTS(expression->operands); i++)
            resolve(resolver, expression->operands[i],
                    expression->kind == SV_EXPRESSION_IF ? AS_ITEMS : result);
        break;
    case SV_EXPRESSION_EACH:
        resolve(resolver, expression->operands[0], AS_ITEMS);
        break;
    case SV_EXPRESSION_MEMBER:
        resolve(resolver, expression->member.whole, AS_VALUE);
        break;
    case SV_EXPRESSION_LIST:
        for (size_t i = 0; sv_is_absent(expression->list.constant) && i < expression->list.count; i++)
            resolve(resolver, expression->list.items[i], AS_ITEMS);
        break;
    case SV_EXPRESSION_CALL:
        resolve_call(resolver, expression);
        break;
    case SV_EXPRESSION_FUNCTION:
        resolve_definition(resolver, expression->function);
        break;
    case SV_EXPRESSION_LET:
    case SV_EXPRESSION_FOR:
    case SV_EXPRESSION_C_FOR:
        resolve_scoped(resolver, expression, use);
        break;
    case SV_EXPRESSION_ASSERT:
    case SV_EXPRESSION_ECHO:
        resolve_values(resolver, expression->effect.arguments);
        resolve(resolver, expression->effect.body, result);
        break;
    }
    expression->evaluate = sv_choose_evaluator(expression);
}

static void resolve_statements(Resolver *resolver, const SvBlock *block);

/* The arguments of a call may be computed before or after its children's variables, and then they see them.
 */
static void resolve_children(Resolver *resolver, SvBlock *block, SvBindings arguments)
{
    const OpenScope open = open_scope(resolver, block->variables.is_captured);
    declare_variables(resolver, block->assignments, UNSURE, open.declarations);
    resolve_values(resolver, arguments);
    for (uint32_t i = 0; i < block->assignments.count; i++)
        set_state(resolver, &block->assignments.items[i], PENDING);
    resolve_assignments(resolver, block->assignments);
    resolve_statements(resolver, block);
    block->variables = close_scope(resolver, open, resolver->layout.used);
}

static void resolve_headings(Resolver *resolver, SvStatement *statement, uint32_t first)
{
    if (first == statement->heading_count) {
        resolve_children(resolver, &statement->children, (SvBindings){0});
        return;
    }
    SvHeading *heading = &statement->headings[first];
    const OpenScope open = open_heading(resolver, heading, statement->kind == SV_STATEMENT_LET);
    resolve_headings(resolver, statement, first + 1);
    heading->variables = close_scope(resolver, open, resolver->layout.used);
}

static void resolve_statements(Resolver *resolver, const SvBlock *block)
{
    for (uint32_t i = 0; i < block->statement_count; i++) {
        SvStatement *statement = block->statements[i];
        if (statement->kind == SV_STATEMENT_CALL) {
            resolve_callee(resolver, &statement->callee, SV_NAMESPACE_MODULES);
            resolve_children(resolver, &statement->children, statement->arguments);
            continue;
        }
        resolve_values(resolver, statement->arguments);
        resolve_headings(resolver, statement, 0);
        if (statement->otherwise)
            resolve_children(resolver, statement->otherwise, (SvBindings){0});
    }
}

static void resolve_definitions(Resolver *resolver, const SvBlock *body, SvNamespace space)
{
    for (uint32_t i = 0; i < body->definition_count; i++)
        if (body->definitions[i]->space == space)
            resolve_definition(resolver, body->definitions[i]);
}

/* Of a file or a module, whose variables are declared. Its modules run only after all its assignments. */
static void resolve_body(Resolver *resolver, const SvBlock *body)
{
    for (uint32_t i = 0; i < body->definition_count; i++) {
        const SvDefinition *definition = body->definitions[i];
        declare(resolver, definition->name, definition->space == SV_NAMESPACE_MODULES ? MODULE : FUNCTION)
            ->definition = definition;
    }
    resolve_definitions(resolver, body, SV_NAMESPACE_FUNCTIONS);
    resolve_assignments(resolver, body->assignments);
    resolve_definitions(resolver, body, SV_NAMESPACE_MODULES);
    resolve_statements(resolver, body);
}

static void resolve_module_body(Resolver *resolver, SvDefinition *module, guint first_parameter)
{
    SvBinding children = {.name = resolver->children};
    declare_variable(resolver, &children, ASSIGNED, first_parameter);
    module->children_slot = children.slot;
    for (uint32_t i = 0; i < module->body.assignments.count; i++) {
        SvBinding *assignment = &module->body.assignments.items[i];
        assignment->hides_parameter = innermost(resolver, assignment->name, VARIABLE) >= first_parameter &&
                                      !sv_is_absent(sv_expression_constant(assignment->value));
    }
    declare_variables(resolver, module->body.assignments, PENDING, resolver->declarations->len);
    resolve_body(resolver, &module->body);
}

/* Of parameters with one name, the first stands for all, and has the last default. */
static void merge_repeats(SvBindings parameters)
{
    for (uint32_t i = 0; i < parameters.count; i++)
        for (uint32_t j = 0; parameters.items[i].is_repeat && j < i; j++)
            if (parameters.items[j].name == parameters.items[i].name && !parameters.items[j].is_repeat)
                parameters.items[j].value = parameters.items[i].value;
}

/* Defaults are computed in the new environment, but see none of its names. */
static void resolve_definition(Resolver *resolver, SvDefinition *definition)
{
    const OpenScope open = open_scope(resolver, true);
    resolver->function_depth++;
    resolver->layout.used = resolver->layout.most = definition->parameters.count;
    resolve_values(resolver, definition->parameters);
    resolver->layout.used = 0;
    declare_variables(resolver, definition->parameters, ASSIGNED, open.declarations);
    merge_repeats(definition->parameters);
    if (definition->space == SV_NAMESPACE_MODULES)
        resolve_module_body(resolver, definition, open.declarations);
    else
        resolve(resolver, definition->result, AS_TAIL);
    resolver->function_depth--;
    definition->slot_count = close_scope(resolver, open, 0).slot_count;
}

void sv_resolve_unit(SvUnit *unit, SvSymbols *symbols)
{
    const SvSymbol *children = sv_symbols_get(symbols, "$children");
    g_autofree Name *names = g_new0(Name, symbols->count);
    g_autoptr(GArray) declarations = g_array_new(false, true, sizeof(Declaration));
    g_array_set_size(declarations, 1);
    Resolver resolver = {.unit = unit, .names = names, .declarations = declarations, .children = children};

    declare_variables(&resolver, unit->body.assignments, PENDING, 1);
    resolver.top_level_end = declarations->len;
    resolve_body(&resolver, &unit->body);
    resolve(&resolver, unit->expression, AS_VALUE);
    unit->slot_count = resolver.layout.most;
    for (uint32_t i = 0; i < unit->body.definition_count; i++) {
        SvDefinition *definition = unit->body.definitions[i];
        g_hash_table_insert(unit->exports[definition->space], (gpointer)definition->name, definition);
    }
}
