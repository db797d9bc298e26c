/* The functions of numbers. Models compare and round what these give, so each agrees with OpenSCAD to the
 * last bit. */
#include "language/library/functions.h"

#include <float.h>
#include <math.h>

#define RADIANS_PER_DEGREE (G_PI / 180)
#define DEGREES_PER_RADIAN (180 / G_PI)

/* The sine of an angle up to 90 degrees, given with its complement: exact where the value is 0, 1/2 or 1, and
 * correctly rounded at 45 and 60. */
static double quadrant_sine(double angle, double complement)
{
    if (angle == 30)
        return 0.5;
    if (angle == 45 || angle == 60)
        return angle == 45 ? M_SQRT1_2 : sqrt(3) / 2;
    return angle < 45 ? sin(angle * RADIANS_PER_DEGREE) : cos(complement * RADIANS_PER_DEGREE);
}

/* NaN for an angle so large that it does not resolve one turn. */
static double within_period(double degrees, double period)
{
    if (fabs(degrees) >= 360 * 0x1p52)
        return NAN;
    return degrees >= 0 && degrees < period ? degrees : degrees - period * floor(degrees / period);
}

static double sine(double degrees)
{
    const double angle = within_period(degrees, 360), half = angle >= 180 ? angle - 180 : angle;
    const double folded = half > 90 ? 180 - half : half, size = quadrant_sine(folded, 90 - folded);
    return angle >= 180 ? -size : size;
}

static double cosine(double degrees)
{
    const double angle = within_period(degrees, 360), half = angle >= 180 ? angle - 180 : angle;
    const double folded = half > 90 ? 180 - half : half, size = quadrant_sine(90 - folded, folded);
    return (angle >= 180) != (half > 90) ? -size : size;
}

static double tangent(double degrees)
{
    const double angle = within_period(degrees, 180), folded = angle > 90 ? 180 - angle : angle;
    if (folded == 0 || folded == 90)
        return sine(degrees) / fabs(cosine(degrees));
    const double size = folded == 30   ? sqrt(3) / 3
                        : folded == 45 ? 1
                        : folded == 60 ? sqrt(3)
                                       : tan(folded * RADIANS_PER_DEGREE);
    return angle > 90 ? -size : size;
}

/* In degrees. A whole number of them is preferred when `function` of it is just `value`. */
static double invert(double (*function)(double), double radians, double value)
{
    const double degrees = radians * DEGREES_PER_RADIAN, whole = round(degrees);
    return function(whole) == value ? whole : degrees;
}

static double arc_sine(double x)
{
    return invert(sine, asin(x), x);
}

static double arc_cosine(double x)
{
    return invert(cosine, acos(x), x);
}

static double arc_tangent(double x)
{
    return invert(tangent, atan(x), x);
}

static double direction(double y, double x)
{
    const double degrees = atan2(y, x) * DEGREES_PER_RADIAN, whole = round(degrees);
    return fabs(degrees - whole) < 3e-14 ? whole : degrees;
}

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

static bool all_numbers(const SvCall *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (!sv_is_number(call->arguments[i]))
            return false;
    return true;
}

/* A function of the numbers x and y. With one argument, they are the same. */
#define NUMERIC_FUNCTION(name, formula)                                                                      \
    static SvValue name(const SvCall *call)                                                                  \
    {                                                                                                        \
        const double x = sv_as_number(call->arguments[0]);                                                   \
        const double y G_GNUC_UNUSED = sv_as_number(call->arguments[call->count - 1]);                       \
        return all_numbers(call) ? sv_from_number(formula) : sv_refuse_arguments(call);                      \
    }

NUMERIC_FUNCTION(call_abs, fabs(x))
NUMERIC_FUNCTION(call_sign, sign(x))
NUMERIC_FUNCTION(call_floor, floor(x))
NUMERIC_FUNCTION(call_ceil, ceil(x))
NUMERIC_FUNCTION(call_round, round(x))
NUMERIC_FUNCTION(call_sqrt, sqrt(x))
NUMERIC_FUNCTION(call_pow, pow(x, y))
NUMERIC_FUNCTION(call_exp, exp(x))
NUMERIC_FUNCTION(call_ln, log(x))
NUMERIC_FUNCTION(call_log, log(y) / log(call->count == 2 ? x : 10))
NUMERIC_FUNCTION(call_sin, sine(x))
NUMERIC_FUNCTION(call_cos, cosine(x))
NUMERIC_FUNCTION(call_tan, tangent(x))
NUMERIC_FUNCTION(call_asin, arc_sine(x))
NUMERIC_FUNCTION(call_acos, arc_cosine(x))
NUMERIC_FUNCTION(call_atan, arc_tangent(x))
NUMERIC_FUNCTION(call_atan2, direction(x, y))

/* The seed is the number modulo the prime 2³¹ - 1, as Python hashes a float. Modulo that prime, multiplying
 * by a power of two only rotates the bits. */
static guint32 seed_from(double number)
{
    enum {
        BITS = 31
    };
    const uint64_t prime = (UINT64_C(1) << BITS) - 1;
    if (!isfinite(number))
        return isnan(number) ? 0 : number > 0 ? 314159 : (guint32)-314159;
    int exponent;
    const uint64_t significand = (uint64_t)ldexp(frexp(fabs(number), &exponent), DBL_MANT_DIG);
    const int rotation = ((exponent - DBL_MANT_DIG) % BITS + BITS) % BITS;
    const guint32 residue = (guint32)((significand % prime << rotation) % prime);
    return number < 0 ? -residue : residue;
}

/* GLib's generator is the Mersenne Twister, as OpenSCAD's is. Two of its words make a fraction, the low one
 * first. */
static double random_fraction(GRand *random)
{
    const double low = g_rand_int(random), high = g_rand_int(random);
    return fmin((low + high * 0x1p32) * 0x1p-64, 1 - DBL_EPSILON / 2);
}

static double finite_bound(SvMachine *machine, double bound, const char *which, double otherwise)
{
    if (isfinite(bound))
        return bound;
    sv_warn(machine, "rands() range %s cannot be infinite", which);
    return otherwise;
}

static SvValue rands(const SvCall *call)
{
    SvMachine *machine = call->machine;
    if (!all_numbers(call))
        return SV_UNDEFINED;
    const double first = finite_bound(machine, sv_as_number(call->arguments[0]), "min", -DBL_MAX / 2);
    const double second = finite_bound(machine, sv_as_number(call->arguments[1]), "max", DBL_MAX / 2);
    double count = floor(fabs(sv_as_number(call->arguments[2])));
    if (!isfinite(count)) {
        sv_warn(machine, "rands() cannot create an infinite number of results");
        count = 1;
    }
    if (!sv_afford_list(machine, count) || !sv_spend(machine, 100 + (int64_t)count))
        return SV_UNDEFINED;
    machine->effect_count++;
    if (!machine->random)
        machine->random = g_rand_new_with_seed(g_random_int());
    if (call->count == 4)
        g_rand_set_seed(machine->random, seed_from(sv_as_number(call->arguments[3])));
    const double least = fmin(first, second), most = fmax(first, second);
    SvList *list = sv_list_new(&machine->memory, (size_t)count);
    for (size_t i = 0; i < list->count; i++)
        list->items[i] =
            sv_from_number(least == most ? least : random_fraction(machine->random) * (most - least) + least);
    return sv_from_list(list);
}

const SvBuiltinFunction sv_math_functions[] = {
    {"abs", call_abs, 1, 1, NULL},
    {"sign", call_sign, 1, 1, NULL},
    {"floor", call_floor, 1, 1, NULL},
    {"ceil", call_ceil, 1, 1, NULL},
    {"round", call_round, 1, 1, NULL},
    {"sqrt", call_sqrt, 1, 1, NULL},
    {"pow", call_pow, 2, 2, NULL},
    {"exp", call_exp, 1, 1, NULL},
    {"ln", call_ln, 1, 1, NULL},
    {"log", call_log, 1, 2, NULL},
    {"sin", call_sin, 1, 1, NULL},
    {"cos", call_cos, 1, 1, NULL},
    {"tan", call_tan, 1, 1, NULL},
    {"asin", call_asin, 1, 1, NULL},
    {"acos", call_acos, 1, 1, NULL},
    {"atan", call_atan, 1, 1, NULL},
    {"atan2", call_atan2, 2, 2, NULL},
    {"rands", rands, 3, 4, NULL},
    {0},
};
