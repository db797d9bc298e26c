/* Vectors of LANES numbers. Arithmetic is the compiler's; what it has no operator for is here.
 * Masks combine with &, | and ~. */
#pragma once

#include "shaders/common.h"

#include <string.h>

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef float Quad __attribute__((vector_size(16)));

#define INLINE static inline __attribute__((always_inline))

INLINE Floats splat(float value)
{
    return value - (Floats){0};
}
INLINE Ints splat_int(int32_t value)
{
    return value - (Ints){0};
}
INLINE Floats absolute(Floats a)
{
    return (Floats)((Ints)a & INT32_MAX);
}
INLINE Floats to_floats(Ints a)
{
    return __builtin_convertvector(a, Floats);
}
INLINE Ints to_ints(Floats a)
{
    return __builtin_convertvector(a, Ints);
}

INLINE Ints lane_numbers(void)
{
    static const int32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Ints lanes;
    memcpy(&lanes, numbers, sizeof lanes);
    return lanes;
}

#if LANES == 16
typedef __mmask16 Mask;

INLINE Mask less(Floats a, Floats b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}
INLINE Mask at_most(Floats a, Floats b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}
INLINE Mask less_int(Ints a, Ints b)
{
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}
INLINE Mask equal_int(Ints a, Ints b)
{
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}
INLINE unsigned lanes_of(Mask mask)
{
    return mask;
}
INLINE Floats choose(Mask mask, Floats yes, Floats no)
{
    return _mm512_mask_blend_ps(mask, no, yes);
}
INLINE Ints choose_int(Mask mask, Ints yes, Ints no)
{
    return (Ints)_mm512_mask_blend_epi32(mask, (__m512i)no, (__m512i)yes);
}
INLINE Floats minimum(Floats a, Floats b)
{
    return _mm512_min_ps(a, b);
}
INLINE Floats maximum(Floats a, Floats b)
{
    return _mm512_max_ps(a, b);
}
INLINE Floats inverse_root(Floats a)
{
    return _mm512_rsqrt14_ps(a);
}
INLINE Floats round_down(Floats a)
{
    return _mm512_floor_ps(a);
}
INLINE float greatest(Floats a)
{
    return _mm512_reduce_max_ps(a);
}
#else
typedef Ints Mask;

INLINE Mask less(Floats a, Floats b)
{
    return a < b;
}
INLINE Mask at_most(Floats a, Floats b)
{
    return a <= b;
}
INLINE Mask less_int(Ints a, Ints b)
{
    return a < b;
}
INLINE Mask equal_int(Ints a, Ints b)
{
    return a == b;
}

#if LANES == 8
INLINE unsigned lanes_of(Mask mask)
{
    return (unsigned)_mm256_movemask_ps((Floats)mask);
}
INLINE Floats choose(Mask mask, Floats yes, Floats no)
{
    return _mm256_blendv_ps(no, yes, (Floats)mask);
}
INLINE Floats minimum(Floats a, Floats b)
{
    return _mm256_min_ps(a, b);
}
INLINE Floats maximum(Floats a, Floats b)
{
    return _mm256_max_ps(a, b);
}
INLINE Floats inverse_root(Floats a)
{
    return _mm256_rsqrt_ps(a);
}
INLINE Floats round_down(Floats a)
{
    return _mm256_floor_ps(a);
}
#else
INLINE unsigned lanes_of(Mask mask)
{
    const Ints bits = mask & (Ints){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
}

INLINE Floats choose(Mask mask, Floats yes, Floats no)
{
    return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no));
}
INLINE Floats minimum(Floats a, Floats b)
{
    return choose(a < b, a, b);
}
INLINE Floats maximum(Floats a, Floats b)
{
    return choose(a > b, a, b);
}
INLINE Floats inverse_root(Floats a)
{
    return 1 / (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}
INLINE Floats round_down(Floats a)
{
    return (Floats){floorf(a[0]), floorf(a[1]), floorf(a[2]), floorf(a[3])};
}
#endif

INLINE Ints choose_int(Mask mask, Ints yes, Ints no)
{
    return (Ints)choose(mask, (Floats)yes, (Floats)no);
}

INLINE float greatest(Floats a)
{
    float result = a[0];
#pragma GCC unroll 8
    for (int lane = 1; lane < LANES; lane++)
        result = a[lane] > result ? a[lane] : result;
    return result;
}
#endif

INLINE bool any(Mask mask)
{
    return lanes_of(mask) != 0;
}
INLINE int first_lane(Mask mask)
{
    return __builtin_ctz(lanes_of(mask));
}

/* The code that both engines share, on vectors. */
#undef sv_abs
#undef sv_floor
#undef sv_real
#define real Floats
#define sv_abs absolute
#define sv_min minimum
#define sv_max maximum
#define sv_floor round_down
#define sv_real splat
#include "shaders/crossing.h"
#include "shaders/light.h"
#undef real
