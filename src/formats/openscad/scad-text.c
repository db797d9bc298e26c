#include "formats/openscad/scad-text.h"

void sv_scad_append_number(GString *text, double number)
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

static void append_numbers(GString *text, const double *numbers, size_t count)
{
    g_string_append_c(text, '[');
    for (size_t i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        sv_scad_append_number(text, numbers[i]);
    }
    g_string_append_c(text, ']');
}

void sv_scad_append_matrix(GString *text, const SvAffine *map)
{
    g_string_append_c(text, '[');
    for (int row = 0; row < 3; row++) {
        append_numbers(text, map->m[row], 4);
        g_string_append(text, ", ");
    }
    g_string_append(text, "[0, 0, 0, 1]]");
}

void sv_scad_append_string(GString *text, const char *string)
{
    g_string_append_c(text, '"');
    for (const char *at = string; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(text, '\\');
        if (g_ascii_iscntrl(*at))
            g_string_append_printf(text, "\\x%02x", (unsigned)*at);
        else
            g_string_append_c(text, *at);
    }
    g_string_append_c(text, '"');
}
