#include "model/rule.h"

#include "base/error.h"

const SvNamedRule sv_named_rules[SV_NAMED_RULE_COUNT] = {
    {SV_RULE_NONZERO, "nonzero", N_("Nonzero"),
     N_("Solid wherever the surface wraps around, even inside out.")},
    {SV_RULE_POSITIVE, "positive", N_("Positive"), N_("Overlaps merge; what is inside out is empty.")},
    {SV_RULE_ALTERNATING_BORDER, "alternating-border", N_("Alternating border"),
     N_("Solid and empty swap at every second crossing, so a part pushed through the far wall makes a "
        "tunnel.")},
    {SV_RULE_PARITY, "parity", N_("Parity"),
     N_("Solid and empty swap at every crossing, so overlaps are hollow.")},
};

int sv_named_rule_index(SvRule rule)
{
    int index = 0;
    while (index + 1 < SV_NAMED_RULE_COUNT && sv_named_rules[index].rule != rule)
        index++;
    return index;
}

const char *sv_rule_name(SvRule rule)
{
    return sv_named_rules[sv_named_rule_index(rule)].name;
}

bool sv_rule_parse(const char *name, SvRule *rule)
{
    for (int i = 0; i < SV_NAMED_RULE_COUNT; i++)
        if (g_str_equal(name, sv_named_rules[i].name)) {
            *rule = sv_named_rules[i].rule;
            return true;
        }
    return false;
}
