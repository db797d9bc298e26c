/* The static rules, which turn a winding number into in or out. shaders/crossing.h evaluates them. */
#pragma once

#include <stdbool.h>

typedef enum {
    SV_RULE_NONZERO,
    SV_RULE_POSITIVE,
    SV_RULE_ALTERNATING_BORDER,
    SV_RULE_PARITY,
    SV_RULE_NEGATIVE, /* w <= -1. It has no name and no user chooses it: deformation steps subtract with it */
} SvRule;

enum {
    SV_NAMED_RULE_COUNT = SV_RULE_NEGATIVE
};

/* The name in documents and on the command line. */
const char *sv_rule_name(SvRule rule);
bool sv_rule_parse(const char *name, SvRule *rule);
