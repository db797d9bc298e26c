#include "model/rule.h"

#include <string.h>

static const char *const names[SV_NAMED_RULE_COUNT] = {"nonzero", "positive", "alternating-border", "parity"};

const char *sv_rule_name(SvRule rule)
{
    return names[rule];
}

bool sv_rule_parse(const char *name, SvRule *rule)
{
    for (int i = 0; i < SV_NAMED_RULE_COUNT; i++)
        if (strcmp(name, names[i]) == 0) {
            *rule = (SvRule)i;
            return true;
        }
    return false;
}
