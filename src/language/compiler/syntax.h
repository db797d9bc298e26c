/* The syntax tree, which is also what runs. The parser builds it; the resolver then fills in the fields
 * marked "resolved": a slot for every variable, and for every expression the C function that evaluates it.
 * After that it never changes, so runs on several threads can share it. */
#pragma once

#include "language/compiler/symbol.h"

typedef struct SvMachine SvMachine;
typedef struct SvExpression SvExpression;
typedef struct SvStatement SvStatement;

typedef struct {
    char *path; /* a GRefString; NULL in a definition or a lone expression */
    uint32_t line;
} SvPlace;

/* An argument, a parameter or an assignment. */
typedef struct {
    const SvSymbol *name; /* NULL for an argument by position */
    SvExpression *value;  /* NULL for a parameter without a default */
    uint32_t slot;        /* resolved */
    bool is_repeat;       /* resolved: an earlier one of the list has the same name */
    bool hides_parameter; /* resolved: in a module's body, it gives a parameter a constant */
} SvBinding;

typedef struct {
    SvBinding *items;
    uint32_t count;
    bool has_special; /* among arguments or parameters */
    bool has_name;    /* among arguments */
} SvBindings;

/* Where the variables of a `let`, a loop or a block live. Usually that is some slots in the environment of
 * the function, module or file around it. A scope that a function literal can capture has an environment of
 * its own. */
typedef struct {
    bool is_captured;
    uint32_t first_slot, slot_count; /* resolved; for a captured scope, all of its environment */
} SvVariables;

/* A `let` or a `for`. A `for` has one binding at most, since several make nested loops. */
typedef struct {
    SvBindings bindings;
    SvVariables variables;
} SvHeading;

typedef struct {
    SvBindings assignments; /* each name once, with its last value at the place of its first */
    SvVariables variables;
    SvStatement **statements;
    SvDefinition **definitions; /* only in a file or a module's body */
    uint32_t statement_count, definition_count;
} SvBlock;

typedef enum {
    SV_NAMESPACE_FUNCTIONS,
    SV_NAMESPACE_MODULES,
    SV_NAMESPACE_COUNT,
} SvNamespace;

/* A function, a function literal or a module. */
struct SvDefinition {
    SvNamespace space;
    const SvSymbol *name; /* NULL for a literal */
    SvBindings parameters;
    const SvBinding *this_parameter; /* of a literal that has one named `this` */
    SvExpression *result;            /* of a function */
    SvBlock body;                    /* of a module */
    uint32_t slot_count;             /* resolved */
    uint32_t children_slot;          /* resolved: of a module's $children */
};

/* The function or module that a call names. */
typedef struct {
    const SvSymbol *name;
    const SvDefinition *definition; /* resolved; NULL when it is built in, a library's, or unknown */
    union {
        uint32_t hops; /* resolved: how many environments outward it was defined */
        uint32_t link; /* resolved, with no definition: its index in the table that each run fills in */
    };
} SvCallee;

typedef enum {
    SV_EXPRESSION_CONSTANT,
    SV_EXPRESSION_INPUT,
    SV_EXPRESSION_VARIABLE,
    SV_EXPRESSION_UNARY,
    SV_EXPRESSION_BINARY,
    SV_EXPRESSION_CHOICE, /* condition ? first : second */
    SV_EXPRESSION_INDEX,
    SV_EXPRESSION_MEMBER,
    SV_EXPRESSION_RANGE, /* begin, end, and the step or NULL */
    SV_EXPRESSION_LIST,
    SV_EXPRESSION_CALL,
    SV_EXPRESSION_FUNCTION,
    SV_EXPRESSION_LET,
    SV_EXPRESSION_ASSERT,
    SV_EXPRESSION_ECHO,

    /* Generators, which stand only in a list. They push its items on the machine's stack. */
    SV_EXPRESSION_FOR,
    SV_EXPRESSION_C_FOR,
    SV_EXPRESSION_IF,
    SV_EXPRESSION_EACH,
} SvExpressionKind;

typedef SvValue (*SvEvaluator)(const SvExpression *expression, SvEnvironment *environment,
                               SvMachine *machine);

/* The rest of `for (start; condition; updates)`. */
typedef struct {
    SvExpression *condition;
    SvBindings updates;
} SvLoopControl;

struct SvExpression {
    SvEvaluator evaluate; /* resolved */
    SvExpressionKind kind : 8;
    SvTokenKind operation : 8; /* unary or binary */
    bool is_tail : 1;          /* resolved: its value is that of the function it is in */
    bool is_quiet : 1;         /* a variable that may be unknown without a warning */
    bool is_local : 1; /* resolved: a variable of the environment at hand, which always has a value by then */
    uint32_t line;
    char *path;
    union {
        SvValue constant;
        size_t input;
        SvExpression *operands[3];
        SvDefinition *function;
        struct {
            const SvSymbol *name;
            uint32_t hops, slot;    /* resolved; SV_NO_SLOT when nothing declares it */
            SvExpression *fallback; /* resolved: what the name means while that slot is empty */
        } variable;
        struct {
            SvExpression *whole;
            const SvSymbol *name;
        } member;
        struct {
            SvExpression **items;
            size_t count;
            SvValue constant; /* SV_ABSENT unless all items are constant */
        } list;
        struct {
            SvBindings arguments;
            SvExpression *function; /* with a name: the variable of that name, or NULL when there is none */
            SvCallee *callee;       /* NULL when the function is not given by a name */
        } call;
        struct {
            SvHeading *heading;
            SvExpression *body;
            SvLoopControl *control;
        } scoped;
        struct {
            SvBindings arguments;
            SvExpression *body; /* may be NULL */
        } effect;
    };
};

#define SV_NO_SLOT UINT32_MAX

static inline SvPlace sv_expression_place(const SvExpression *expression)
{
    return (SvPlace){expression->path, expression->line};
}

static inline bool sv_is_generator(const SvExpression *expression)
{
    const SvExpressionKind kind = expression->kind;
    return kind == SV_EXPRESSION_FOR || kind == SV_EXPRESSION_C_FOR || kind == SV_EXPRESSION_IF ||
           kind == SV_EXPRESSION_EACH;
}

/* SV_ABSENT unless it is a literal, or a list of such. */
static inline SvValue sv_expression_constant(const SvExpression *expression)
{
    return expression->kind == SV_EXPRESSION_CONSTANT ? expression->constant
           : expression->kind == SV_EXPRESSION_LIST   ? expression->list.constant
                                                      : SV_ABSENT;
}

typedef struct {
    bool ghost, highlight, root; /* %, # and ! */
} SvModifiers;

typedef enum {
    SV_STATEMENT_CALL,
    SV_STATEMENT_IF,
    SV_STATEMENT_FOR,
    SV_STATEMENT_INTERSECTION_FOR,
    SV_STATEMENT_LET,
    SV_STATEMENT_ASSIGN, /* the old `let`, whose values do not see one another */
    SV_STATEMENT_ECHO,
    SV_STATEMENT_ASSERT,
} SvStatementKind;

struct SvStatement {
    SvStatementKind kind;
    SvModifiers modifiers;
    SvPlace place;
    SvCallee callee;      /* every kind has a name */
    SvBindings arguments; /* of a call, `if`, `echo` or `assert` */
    SvHeading *headings;  /* one for a `let`; one for each variable of a loop */
    uint32_t heading_count;
    SvBlock children;
    SvBlock *otherwise; /* may be NULL */
};
