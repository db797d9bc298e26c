/* The static rules, which turn a winding number into in or out. shaders/crossing.h evaluates them. */
#pragma once

#include <stdbool.h>

/* shaders/crossing.h knows them by these numbers. */
typedef enum {
    SV_RULE_NONZERO = 0,
    SV_RULE_POSITIVE = 1,
    SV_RULE_ALTERNATING_BORDER = 2,
    SV_RULE_PARITY = 3,

    /* w <= -1. It has no name and no user chooses it: deformation steps subtract with it. */
    SV_RULE_NEGATIVE = 4,
} SvRule;

typedef struct {
    SvRule rule;
    const char *name, *label, *explanation; /* the last two are untranslated */
} SvNamedRule;

enum {
    SV_RULE_COUNT = 5,
    SV_NAMED_RULE_COUNT = 4,
};

/* Those that a user chooses from. */
extern const SvNamedRule sv_named_rules[SV_NAMED_RULE_COUNT];

/* The place of one of those among them. */
int sv_named_rule_index(SvRule rule);

/* The name in documents and on the command line. */
const char *sv_rule_name(SvRule rule);
bool sv_rule_parse(const char *name, SvRule *rule);
