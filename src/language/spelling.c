#include "language/spelling.h"

#include <math.h>

void sv_spell_number(GString *text, double number)
{
    if (!isfinite(number)) {
        g_string_append(text, isnan(number) ? "0/0" : number < 0 ? "-1/0" : "1/0");
        return;
    }
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, "%.15g", number + 0.0);
    if (g_ascii_strtod(digits, NULL) != number)
        g_ascii_dtostr(digits, sizeof digits, number);
    g_string_append(text, digits);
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
