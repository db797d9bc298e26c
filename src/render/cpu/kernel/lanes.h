/* Vectors of LANES numbers. Arithmetic is the compiler's; what it has no operator for is here.
 * Masks combine with &, | and ~. */
#pragma once

#include "shaders/common.h"

#include <string.h>

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef double Doubles __attribute__((vector_size(4 * LANES)));
typedef float Half __attribute__((vector_size(2 * LANES)));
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

INLINE Half to_half(Doubles a)
{
    return __builtin_convertvector(a, Half);
}

INLINE Floats load(const float *aligned)
{
    return *(const Floats *)aligned;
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
INLINE Floats root(Floats a)
{
    return _mm512_sqrt_ps(a);
}

INLINE Doubles double_root(Doubles a)
{
    return _mm512_sqrt_pd(a);
}

INLINE Floats join(const Half halves[2])
{
    return _mm512_insertf32x8(_mm512_castps256_ps512(halves[0]), halves[1], 1);
}

INLINE float pick(Floats a, int lane)
{
    return _mm512_permutexvar_ps((__m512i)splat_int(lane), a)[0];
}

INLINE Floats gather(const float *numbers, const uint32_t *indices, int count)
{
    const Mask first = (Mask)((1U << count) - 1);
    return _mm512_mask_i32gather_ps(splat(0), first, _mm512_maskz_loadu_epi32(first, indices), numbers, 4);
}

INLINE int store_chosen(uint32_t *target, Mask mask, Ints values)
{
    _mm512_storeu_si512(target, _mm512_maskz_compress_epi32(mask, (__m512i)values));
    return __builtin_popcount(mask);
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

INLINE Floats root(Floats a)
{
    return _mm256_sqrt_ps(a);
}

INLINE Doubles double_root(Doubles a)
{
    return _mm256_sqrt_pd(a);
}

INLINE Floats join(const Half halves[2])
{
    return _mm256_set_m128(halves[1], halves[0]);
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
INLINE Floats root(Floats a)
{
    return (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}

INLINE Doubles double_root(Doubles a)
{
    return (Doubles){sqrt(a[0]), sqrt(a[1])};
}

INLINE Floats inverse_root(Floats a)
{
    return 1 / root(a);
}

INLINE Floats join(const Half halves[2])
{
    return (Floats){halves[0][0], halves[0][1], halves[1][0], halves[1][1]};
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
#if LANES == 8
    a = maximum(a, __builtin_shufflevector(a, a, 4, 5, 6, 7, 0, 1, 2, 3));
    a = maximum(a, __builtin_shufflevector(a, a, 2, 3, 0, 1, 6, 7, 4, 5));
#else
    a = maximum(a, __builtin_shufflevector(a, a, 2, 3, 0, 1));
#endif
    return a[0] > a[1] ? a[0] : a[1];
}

INLINE float pick(Floats a, int lane)
{
    return a[lane];
}

/* The lanes from `count` on are zero. */
INLINE Floats gather(const float *numbers, const uint32_t *indices, int count)
{
    Floats result = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        result[lane] = numbers[indices[lane < count ? lane : 0]];
    return choose(lane_numbers() < count, result, splat(0));
}

/* Packs the chosen lanes' values, and returns their number. The target has room for a whole vector. */
INLINE int store_chosen(uint32_t *target, Mask mask, Ints values)
{
    int count = 0;
    for (unsigned lanes = lanes_of(mask); lanes; lanes &= lanes - 1)
        target[count++] = (uint32_t)values[__builtin_ctz(lanes)];
    return count;
}
#endif

/* The lanes from `count` on are zero. */
INLINE Doubles gather_doubles(const double *numbers, const uint32_t *indices, int count)
{
#define LANE(i) ((i) < count ? numbers[indices[i]] : 0)
#if LANES == 16
    return (Doubles){LANE(0), LANE(1), LANE(2), LANE(3), LANE(4), LANE(5), LANE(6), LANE(7)};
#elif LANES == 8
    return (Doubles){LANE(0), LANE(1), LANE(2), LANE(3)};
#else
    return (Doubles){LANE(0), LANE(1)};
#endif
#undef LANE
}

INLINE float least(Floats a)
{
    return -greatest(-a);
}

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
