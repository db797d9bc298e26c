/* The kernel for AVX-512: sixteen pixels at once. */
#include "render/cpu/cpu-pass.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx512vl,bmi,popcnt"))),                \
                             apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,avx512vl,bmi,popcnt")
#endif

#define LANES 16
#define KERNEL sv_kernel_avx512
#include "render/cpu/kernel/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
