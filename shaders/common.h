/* The subset that C and GLSL share. Code written in it runs on both engines, so they cannot drift apart.
 *
 * `real` is a float. The cpu engine also compiles the files that have no branch on a `real` with it as a
 * vector of floats. GLSL has no #include, so the gl
 * engine puts these files before each shader. */
#ifndef SV_COMMON_H
#define SV_COMMON_H

#ifdef GL_core_profile
#define SV_FUNCTION
#define SV_PRECISE precise /* the same bits in every program; it does not reach into a call */
#define SV_INOUT(type) inout type
#define SV_AT(name) name
#define SV_ADDRESS(name) name
#define real float
#define sv_abs abs
#define sv_min min
#define sv_max max
#define sv_floor floor
#define sv_inverse_sqrt inversesqrt
#define sv_real(value) float(value)
#else
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define SV_FUNCTION static inline
#define SV_PRECISE
#define SV_INOUT(type) type *restrict // NOLINT(bugprone-macro-parentheses): a type takes none
#define SV_AT(name) (*(name))
#define SV_ADDRESS(name) (&(name))
typedef uint32_t uint;

typedef float real;
#define sv_abs fabsf
#define sv_floor floorf
#define sv_real(value) ((float)(value))

SV_FUNCTION real sv_min(real a, real b)
{
    return a < b ? a : b;
}
SV_FUNCTION real sv_max(real a, real b)
{
    return a > b ? a : b;
}
SV_FUNCTION real sv_inverse_sqrt(real a)
{
    return 1.0f / sqrtf(a);
}
#endif

#endif
