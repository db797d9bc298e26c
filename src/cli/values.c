#include "cli/values.h"

#include <pango/pango.h>
#include <string.h>

/* Far beyond any model, and small enough that squares and products stay finite, in floats too. */
#define LARGEST_NUMBER 1e15

bool sv_value_numbers(const char *text, int count, double *numbers)
{
    for (int i = 0; i < count; i++) {
        char *end;
        numbers[i] = g_ascii_strtod(text, &end);
        if (end == text || !(fabs(numbers[i]) <= LARGEST_NUMBER) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

char *sv_value_format(const double *numbers, int count, int digits)
{
    g_autofree char *rounding = g_strdup_printf("%%.%dg", digits);
    GString *text = g_string_new(NULL);
    for (int i = 0; i < count; i++) {
        char buffer[G_ASCII_DTOSTR_BUF_SIZE];
        const double rounded =
            g_ascii_strtod(g_ascii_formatd(buffer, sizeof buffer, rounding, numbers[i]), NULL);
        g_string_append_printf(text, "%s%s", i > 0 ? "," : "",
                               g_ascii_formatd(buffer, sizeof buffer, "%.15g", rounded + 0.0));
    }
    return g_string_free(text, FALSE);
}

bool sv_value_number(const char *text, double least, double most, double *number)
{
    return sv_value_numbers(text, 1, number) && *number >= least && *number <= most;
}

bool sv_value_integer(const char *text, int least, int most, int *integer)
{
    gint64 value;
    if (!g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
        return false;
    *integer = (int)value;
    return true;
}

bool sv_value_pair(const char *text, char separator, int least, int most, int *first, int *second)
{
    const char *middle = strchr(text, separator);
    if (!middle)
        return false;
    g_autofree char *head = g_strndup(text, middle - text);
    return sv_value_integer(head, least, most, first) && sv_value_integer(middle + 1, least, most, second);
}

static bool read_colour(const char *text, SvColour *colour)
{
    PangoColor parsed;
    guint16 alpha;
    if (!pango_color_parse_with_alpha(&parsed, &alpha, text))
        return false;
    *colour =
        (SvColour){parsed.red / 65535.0, parsed.green / 65535.0, parsed.blue / 65535.0, alpha / 65535.0};
    return true;
}

bool sv_value_background(const char *text, SvBackground *background)
{
    *background = sv_look_default().background;
    if (strcmp(text, "none") == 0) {
        background->kind = SV_BACKGROUND_NONE;
        return true;
    }
    g_auto(GStrv) colours = g_strsplit(text, ":", 2);
    if (!colours[0] || !read_colour(colours[0], &background->top))
        return false;
    background->kind = colours[1] ? SV_BACKGROUND_GRADIENT : SV_BACKGROUND_COLOUR;
    return !colours[1] || read_colour(colours[1], &background->bottom);
}

static bool read_line_width(const char *text, double widths[SV_LINE_KIND_COUNT])
{
    const char *equals = strchr(text, '=');
    g_autofree char *name = equals ? g_strndup(text, equals - text) : NULL;
    double width;
    if (!sv_value_number(equals ? equals + 1 : text, 0, SV_MAX_LINE_WIDTH, &width))
        return false;

    bool known = false;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (!name || strcmp(name, sv_line_kind_name((SvLineKind)kind)) == 0) {
            widths[kind] = width;
            known = true;
        }
    return known;
}

bool sv_value_line_widths(const char *text, double widths[SV_LINE_KIND_COUNT])
{
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    for (char **item = items; *item; item++)
        if (!read_line_width(*item, widths))
            return false;
    return items[0] != NULL;
}
