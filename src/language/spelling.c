#include "language/spelling.h"

#include "base/shortest.h"

#include <math.h>

void sv_spell_number(GString *text, double number)
{
    if (!isfinite(number)) {
        g_string_append(text, isnan(number) ? "0/0" : number < 0 ? "-1/0" : "1/0");
        return;
    }
    char digits[SV_SHORTEST_BYTES];
    g_string_append_len(text, digits, (gssize)sv_print_shortest(digits, number + 0.0));
}

void sv_spell_string(GString *text, const char *string)
{
    g_string_append_c(text, '"');
    for (const char *at = string; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(text, '\\');
        if (*at == '\n' || *at == '\t' || *at == '\r')
            g_string_append(text, *at == '\n' ? "\\n" : *at == '\t' ? "\\t" : "\\r");
        else if (g_ascii_iscntrl(*at))
            g_string_append_printf(text, "\\x%02x", (unsigned)*at);
        else
            g_string_append_c(text, *at);
    }
    g_string_append_c(text, '"');
}
