/* Eight pixels at a time, in the compiler's portable vectors. A comparison gives -1 where it holds. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __x86_64__
#include <xmmintrin.h>

/* Compiles a function for each kind of processor, and chooses when the program starts. */
#define SV_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define SV_VECTORISED
#endif

/* What such a function calls is inlined into every copy, so no vector is ever passed in a call. */
#define SV_INLINE static inline __attribute__((always_inline))
#pragma GCC diagnostic ignored "-Wpsabi"

enum {
    SV_VECTOR_WIDTH = 8
};

/* They have the alignment of their elements, so that any place in a row can be read as one. */
typedef float SvFloat8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t SvInt8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef uint32_t SvWord8 __attribute__((vector_size(32), aligned(4), may_alias));

#define SV_VECTOR_INDICES ((SvInt8){0, 1, 2, 3, 4, 5, 6, 7})
#define SV_TO_FLOAT8(integers) __builtin_convertvector(integers, SvFloat8)
#define SV_TO_INT8(numbers) __builtin_convertvector(numbers, SvInt8)
#define SV_FLOAT8(number) ((number) - (SvFloat8){0})
#define SV_INT8(integer) ((SvInt8){0} + (integer))

SV_INLINE SvInt8 sv_int8_choose(SvInt8 mask, SvInt8 yes, SvInt8 no)
{
    return (mask & yes) | (~mask & no);
}

SV_INLINE SvFloat8 sv_float8_choose(SvInt8 mask, SvFloat8 yes, SvFloat8 no)
{
    return (SvFloat8)sv_int8_choose(mask, (SvInt8)yes, (SvInt8)no);
}

SV_INLINE SvFloat8 sv_float8_abs(SvFloat8 a)
{
    return (SvFloat8)((SvInt8)a & INT32_MAX);
}

SV_INLINE SvFloat8 sv_float8_min(SvFloat8 a, SvFloat8 b)
{
    return sv_float8_choose(a < b, a, b);
}

SV_INLINE SvFloat8 sv_float8_max(SvFloat8 a, SvFloat8 b)
{
    return sv_float8_choose(a > b, a, b);
}

/* From 0 to 1; what is not a number becomes 0. */
SV_INLINE SvFloat8 sv_float8_saturate(SvFloat8 a)
{
    return sv_float8_choose(a > 1, SV_FLOAT8(1), (SvFloat8)((SvInt8)a & (a > 0)));
}

/* Bit i is lane i of the mask. */
SV_INLINE unsigned sv_int8_bits(SvInt8 mask)
{
#ifdef __x86_64__
    return _mm_movemask_ps((__m128)__builtin_shufflevector(mask, mask, 0, 1, 2, 3)) |
           _mm_movemask_ps((__m128)__builtin_shufflevector(mask, mask, 4, 5, 6, 7)) << 4;
#else
    unsigned bits = 0;
    for (int lane = 0; lane < SV_VECTOR_WIDTH; lane++)
        bits |= (mask[lane] & 1U) << lane;
    return bits;
#endif
}

SV_INLINE bool sv_int8_any(SvInt8 mask)
{
#ifdef __x86_64__
    return _mm_movemask_ps((__m128)(__builtin_shufflevector(mask, mask, 0, 1, 2, 3) |
                                    __builtin_shufflevector(mask, mask, 4, 5, 6, 7)));
#else
    return sv_int8_bits(mask);
#endif
}
