#include "formats/openscad/scad-text.h"

static void append_numbers(GString *text, const double *numbers, size_t count)
{
    g_string_append_c(text, '[');
    for (size_t i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        sv_spell_number(text, numbers[i]);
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
