/* The kernel for AVX2: eight pixels at once. */
#include "render/cpu/cpu-pass.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,popcnt"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,popcnt")
#endif

#define LANES 8
#define KERNEL sv_kernel_avx2
#include "render/cpu/kernel/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
