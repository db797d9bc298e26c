/* The static rules, which turn a winding number into in or out. shaders/crossing.h evaluates them. */
#pragma once

#include <stdbool.h>

/* shaders/crossing.h knows them by these numbers. */
typedef enum {
    SV_RULE_NONZERO = 0,
    SV_RULE_POSITIVE = 1,
    SV_RULE_ALTERNATING_BORDER = 2,
    SV_RULE_PARITY = 3,

    /* These have no names, and no user chooses them. Deformation steps are flattened with them. */
    SV_RULE_NEGATIVE = 4, /* w <= -1 */
    SV_RULE_MULTIPLE = 5, /* w >= 2 */
} SvRule;

typedef struct {
    SvRule rule;
    const char *name, *label, *explanation; /* the last two are untranslated */
} SvNamedRule;

enum {
    SV_RULE_COUNT = 6,
    SV_NAMED_RULE_COUNT = 4,
};

/* Those that a user chooses from. */
extern const SvNamedRule sv_named_rules[SV_NAMED_RULE_COUNT];

/* The place of one of those among them. */
int sv_named_rule_index(SvRule rule);

/* The name in documents and on the command line. */
const char *sv_rule_name(SvRule rule);
bool sv_rule_parse(const char *name, SvRule *rule);
