/* Vectors of LANES numbers. Arithmetic is the compiler's, and what it has no operator for is here. Masks
 * combine with &, | and ~. There are two ways to use it:
 *
 *  - Define LANES as 4, 8 or 16 first. Eight then means AVX2 and sixteen AVX-512, which the file has to be
 *    compiled for. The cpu engine's kernel does this, once for each width.
 *  - Define nothing, and mark the hot functions SV_VECTORISED. Vectors then have eight lanes and need no
 * particular processor. A Mask is an Ints that is -1 where it holds, so that C's comparisons give one. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 8
#define SIMD_PORTABLE 1
#pragma GCC diagnostic ignored "-Wpsabi" /* everything is inlined, so no vector is passed in a call */
#else
#define SIMD_PORTABLE (LANES == 4)
#endif

#ifdef __x86_64__
#include <xmmintrin.h>

/* Compiles a function for each kind of processor, and chooses when the program starts. */
#define SV_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define SV_VECTORISED
#endif

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));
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

/* These need no alignment. */
INLINE Floats load(const float *numbers)
{
    Floats vector;
    memcpy(&vector, numbers, sizeof vector);
    return vector;
}
INLINE Ints load_ints(const uint32_t *words)
{
    Ints vector;
    memcpy(&vector, words, sizeof vector);
    return vector;
}
INLINE void store_ints(uint32_t *words, Ints vector)
{
    memcpy(words, &vector, sizeof vector);
}

/* For the end of a row: only the first `count` lanes, if there are more. The others load as zero. */
INLINE Words load_some(const uint32_t *words, int count)
{
    if (count >= LANES)
        return (Words)load_ints(words);
    Words vector = {0};
    memcpy(&vector, words, count * sizeof *words);
    return vector;
}
INLINE void store_some(uint32_t *words, int count, Words vector)
{
    if (count >= LANES)
        store_ints(words, (Ints)vector);
    else
        memcpy(words, (Words[]){vector}, count * sizeof *words);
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

INLINE int compress_store(uint32_t *target, Mask mask, Ints values)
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

#if !SIMD_PORTABLE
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
    unsigned bits = 0;
#ifdef __x86_64__
    bits = (unsigned)_mm_movemask_ps((__m128)__builtin_shufflevector(mask, mask, 0, 1, 2, 3));
#if LANES == 8
    bits |= (unsigned)_mm_movemask_ps((__m128)__builtin_shufflevector(mask, mask, 4, 5, 6, 7)) << 4;
#endif
#else
    for (int lane = 0; lane < LANES; lane++)
        bits |= (mask[lane] & 1U) << lane;
#endif
    return bits;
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
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        a[lane] = sqrtf(a[lane]);
    return a;
}

INLINE Doubles double_root(Doubles a)
{
#pragma GCC unroll 4
    for (int lane = 0; lane < LANES / 2; lane++)
        a[lane] = sqrt(a[lane]);
    return a;
}

INLINE Floats inverse_root(Floats a)
{
    return 1 / root(a);
}

INLINE Floats join(const Half halves[2])
{
    Floats whole;
    memcpy(&whole, halves, sizeof whole);
    return whole;
}
INLINE Floats round_down(Floats a)
{
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        a[lane] = floorf(a[lane]);
    return a;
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
INLINE int compress_store(uint32_t *target, Mask mask, Ints values)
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

/* From 0 to 1; what is not a number becomes 0. */
INLINE Floats saturate(Floats a)
{
    return minimum(maximum(a, splat(0)), splat(1));
}

INLINE bool any(Mask mask)
{
#if SIMD_PORTABLE && LANES == 8 && defined(__x86_64__)
    return _mm_movemask_ps((__m128)(__builtin_shufflevector(mask, mask, 0, 1, 2, 3) |
                                    __builtin_shufflevector(mask, mask, 4, 5, 6, 7)));
#else
    return lanes_of(mask) != 0;
#endif
}
INLINE int first_lane(Mask mask)
{
    return __builtin_ctz(lanes_of(mask));
}
