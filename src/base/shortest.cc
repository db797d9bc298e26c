/* C has no such function, and searching with printf() and strtod() is far slower. */
#include <charconv>
#include <cmath>

extern "C" {
#include "base/shortest.h"
}

size_t sv_print_shortest(char digits[SV_SHORTEST_BYTES], double number)
{
    const bool is_plain = number == 0 || (std::fabs(number) >= 1e-4 && std::fabs(number) < 1e15);
    const std::chars_format format = is_plain ? std::chars_format::fixed : std::chars_format::scientific;
    return std::to_chars(digits, digits + SV_SHORTEST_BYTES, number, format).ptr - digits;
}
