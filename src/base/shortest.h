/* Prints a number with the fewest digits that read back as just that number, whatever the locale. */
#pragma once

#include <stddef.h>

enum {
    SV_SHORTEST_BYTES = 32
};

/* For a finite number. Like "%g", it gives an exponent below 0.0001, and from 1e15 on. Returns the length; no
 * zero is appended. */
size_t sv_print_shortest(char digits[SV_SHORTEST_BYTES], double number);
