/* Numbers as a person types them: sums such as "40/3 + 1in", with a decimal point or comma in any locale. */
#pragma once

#include <stdbool.h>

typedef enum {
    SV_QUANTITY_NUMBER,
    SV_QUANTITY_COUNT,   /* rounded to a whole number */
    SV_QUANTITY_LENGTH,  /* millimetres; also reads um, cm, m, in and " */
    SV_QUANTITY_ANGLE,   /* degrees; also reads rad */
    SV_QUANTITY_PERCENT, /* reads % */
} SvQuantity;

/* Returns false, leaving `value` alone, unless all of `text` is a sum with a finite value. */
bool sv_quantity_parse(const char *text, SvQuantity quantity, double *value);

/* What stands between the numbers of a list: a semicolon where a comma is the decimal mark. */
const char *sv_quantity_separator(void);

/* At most `digits` significant digits, with the locale's decimal mark and no unit. Free it with g_free(). */
char *sv_quantity_format(double value, int digits);
