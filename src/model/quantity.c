#include "model/quantity.h"

#include <glib.h>
#include <langinfo.h>
#include <math.h>
#include <string.h>

enum {
    MAX_DEPTH = 64
};

/* A name comes before any that it starts with. */
static const struct {
    SvQuantity quantity;
    const char *name;
    double factor;
} units[] = {
    {SV_QUANTITY_LENGTH, "mm", 1},    {SV_QUANTITY_LENGTH, "cm", 10},
    {SV_QUANTITY_LENGTH, "m", 1000},  {SV_QUANTITY_LENGTH, "um", 1e-3},
    {SV_QUANTITY_LENGTH, "µm", 1e-3}, {SV_QUANTITY_LENGTH, "in", 25.4},
    {SV_QUANTITY_LENGTH, "\"", 25.4}, {SV_QUANTITY_ANGLE, "°", 1},
    {SV_QUANTITY_ANGLE, "deg", 1},    {SV_QUANTITY_ANGLE, "rad", 180 / G_PI},
    {SV_QUANTITY_PERCENT, "%", 1},
};

/* A mistake anywhere yields NaN, which survives all the arithmetic above it. */
typedef struct {
    const char *next;
    SvQuantity quantity;
} Reader;

static bool take(Reader *reader, const char *token)
{
    while (g_ascii_isspace(*reader->next))
        reader->next++;
    if (!g_str_has_prefix(reader->next, token))
        return false;
    reader->next += strlen(token);
    return true;
}

static double read_unit(Reader *reader)
{
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (units[i].quantity == reader->quantity && take(reader, units[i].name))
            return units[i].factor;
    return 1;
}

static double read_sum(Reader *reader, int depth);

static double read_factor(Reader *reader, int depth)
{
    if (depth > MAX_DEPTH)
        return NAN;
    if (take(reader, "-") || take(reader, "−"))
        return -read_factor(reader, depth + 1);
    if (take(reader, "+"))
        return read_factor(reader, depth + 1);
    if (take(reader, "(")) {
        const double value = read_sum(reader, depth + 1);
        return take(reader, ")") ? value : NAN;
    }

    char *end;
    const double value = g_ascii_strtod(reader->next, &end);
    if (end == reader->next)
        return NAN;
    reader->next = end;
    return value;
}

/* A unit belongs to the whole product before it, so that 1/4in is a quarter of an inch. */
static double read_product(Reader *reader, int depth)
{
    double value = read_factor(reader, depth);
    for (;;) {
        value *= read_unit(reader);
        if (take(reader, "*") || take(reader, "×"))
            value *= read_factor(reader, depth);
        else if (take(reader, "/"))
            value /= read_factor(reader, depth);
        else
            return value;
    }
}

static double read_sum(Reader *reader, int depth)
{
    double value = read_product(reader, depth);
    for (;;) {
        if (take(reader, "+"))
            value += read_product(reader, depth);
        else if (take(reader, "-") || take(reader, "−"))
            value -= read_product(reader, depth);
        else
            return value;
    }
}

bool sv_quantity_parse(const char *text, SvQuantity quantity, double *value)
{
    g_autofree char *pointed = g_strdelimit(g_ascii_strdown(text, -1), ",", '.');
    Reader reader = {pointed, quantity};
    const double sum = read_sum(&reader, 0);
    if (*reader.next != '\0' || !isfinite(sum))
        return false;
    *value = (quantity == SV_QUANTITY_COUNT ? round(sum) : sum) + 0.0;
    return true;
}

const char *sv_quantity_separator(void)
{
    return *nl_langinfo(RADIXCHAR) == ',' ? "; " : ", ";
}

char *sv_quantity_format(double value, int digits)
{
    return g_strdup_printf("%.*g", digits, value + 0.0);
}
