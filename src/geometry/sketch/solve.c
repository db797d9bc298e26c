/* Each dimension is one equation in the coordinates of one or two points. There are mostly fewer equations
 * than unknowns, so Gauss-Newton takes the shortest step that meets them. Conjugate gradients on the normal
 * equations (CGLS) find that step without forming a matrix, and are not troubled by equations that repeat
 * each other. Only the length of a line that is free to turn is not linear, so one step is usually all. */
#include "geometry/sketch/solve.h"

#include "geometry/disjoint-sets.h"
#include "geometry/planar/vec2.h"

#define TOLERANCE 1e-11 /* of the sketch's size */
#define GRID 1e9 /* places to the millimetre: what was moved is rounded, so that round numbers stay so */

enum {
    MOST_STEPS = 40
};

/* direction . (to - from) = value */
typedef struct {
    size_t from, to;
    SvVec2 direction;
    double value;
    bool turns; /* the direction is that from one point to the other */
} Equation;

typedef struct {
    GArray *equations;
    size_t count;     /* of places: one for each entity, and then the origin */
    SvVec2 *places;   /* where the points are now */
    SvVec2 *mobility; /* 1 along an axis where a place may move, and 0 where it may not */
    double tolerance;
} System;

static void add_equation(const System *system, Equation equation)
{
    g_array_append_val(system->equations, equation);
}

static void add_point_equations(const System *system, const SvSketch *sketch, size_t index)
{
    const SvEntity *point = sv_sketch_entity(sketch, index);
    for (int axis = 0; axis < 2; axis++) {
        const double distance =
            point->dimensions[sv_sketch_axis_dimension(axis)] * sv_datum_direction(point->datums[axis]);
        if (!isnan(distance))
            add_equation(system, (Equation){system->count - 1,
                                            index,
                                            {axis == 0, axis == 1},
                                            sv_sketch_datum(sketch, point->datums[axis], axis) + distance,
                                            false});
    }
}

static void add_chord_equations(const System *system, const SvSketch *sketch, const SvEntity *curve)
{
    const size_t from = sv_sketch_index(sketch, sv_entity_part(curve, 0)),
                 to = sv_sketch_index(sketch, sv_entity_part(curve, 1));
    const double *given = curve->dimensions;
    const double length = curve->type == SV_ENTITY_ARC
                              ? given[SV_SKETCH_RADIUS] * fabs(2 * sv_sin_degrees(given[SV_SKETCH_SWEEP] / 2))
                              : given[SV_SKETCH_LENGTH];
    const bool turns = !sv_entity_has(curve, SV_SKETCH_ANGLE);
    const SvVec2 direction = sv_vec2_from_degrees(turns ? 0 : given[SV_SKETCH_ANGLE]);
    if (!turns)
        add_equation(system, (Equation){from, to, sv_vec2_left(direction), 0, false});
    if (length > 0) /* a straight arc has no radius to keep */
        add_equation(system, (Equation){from, to, direction, length, turns});
}

static double apply(const Equation *equation, const SvVec2 *places)
{
    return sv_vec2_dot(equation->direction, sv_vec2_sub(places[equation->to], places[equation->from]));
}

/* Linearises the equations where the points are now, and returns by how much the worst is missed. */
static double find_misses(const System *system, double *misses)
{
    double worst = 0;
    for (guint i = 0; i < system->equations->len; i++) {
        Equation *equation = &g_array_index(system->equations, Equation, i);
        const SvVec2 chord = sv_vec2_sub(system->places[equation->to], system->places[equation->from]);
        if (equation->turns && sv_vec2_length(chord) > 0)
            equation->direction = sv_vec2_unit(chord);
        misses[i] = equation->value - apply(equation, system->places);
        worst = fmax(worst, fabs(misses[i]));
    }
    return worst;
}

/* The direction in which the misses fall fastest. Returns the square of its length. */
static double find_descent(const System *system, const double *misses, SvVec2 *descent)
{
    memset(descent, 0, system->count * sizeof *descent);
    for (guint i = 0; i < system->equations->len; i++) {
        const Equation *equation = &g_array_index(system->equations, Equation, i);
        const SvVec2 pull = sv_vec2_scale(equation->direction, misses[i]);
        descent[equation->to] = sv_vec2_add(descent[equation->to], pull);
        descent[equation->from] = sv_vec2_sub(descent[equation->from], pull);
    }
    double square = 0;
    for (size_t i = 0; i < system->count; i++) {
        descent[i] = (SvVec2){descent[i].x * system->mobility[i].x, descent[i].y * system->mobility[i].y};
        square += sv_vec2_dot(descent[i], descent[i]);
    }
    return square;
}

/* Takes one step of Gauss-Newton, which uses up `misses`. Returns false when no step would help. */
static bool step(const System *system, double *misses)
{
    const guint rows = system->equations->len;
    const double negligible = 1e-8 * system->tolerance * system->tolerance;
    g_autofree double *gains = g_new(double, rows);
    g_autofree SvVec2 *descent = g_new(SvVec2, system->count);
    double square = find_descent(system, misses, descent);
    g_autofree SvVec2 *search = g_memdup2(descent, system->count * sizeof *descent);
    const double first_square = square;
    for (guint round = 0; round < 2 * rows + 8 && square > fmax(negligible, 1e-26 * first_square); round++) {
        double gain = 0;
        for (guint i = 0; i < rows; i++) {
            gains[i] = apply(&g_array_index(system->equations, Equation, i), search);
            gain += gains[i] * gains[i];
        }
        const double stride = square / gain, before = square;
        for (guint i = 0; i < rows; i++)
            misses[i] -= stride * gains[i];
        square = find_descent(system, misses, descent);
        for (size_t i = 0; i < system->count; i++) {
            system->places[i] = sv_vec2_add(system->places[i], sv_vec2_scale(search[i], stride));
            search[i] = sv_vec2_add(descent[i], sv_vec2_scale(search[i], square / before));
        }
    }
    return first_square > 1e-4 * system->tolerance * system->tolerance;
}

static bool converge(const System *system)
{
    g_autofree double *misses = g_new(double, system->equations->len + 1);
    for (int i = 0; find_misses(system, misses) > system->tolerance; i++)
        if (i == MOST_STEPS || !step(system, misses))
            return false;
    return true;
}

/* Pins the first of each set of points that equations tie together, along each axis where none is held. */
static void pin_loose_figures(const System *system, int axis)
{
    g_autofree uint32_t *sets = sv_sets_new(system->count);
    const uint32_t origin = (uint32_t)system->count - 1;
    for (guint i = 0; i < system->equations->len; i++) {
        const Equation *equation = &g_array_index(system->equations, Equation, i);
        if (equation->from != origin || sv_vec2_along(equation->direction, axis) != 0)
            sv_sets_unite(sets, (uint32_t)equation->from, (uint32_t)equation->to);
    }
    for (uint32_t i = 0; i < origin; i++)
        if (sv_vec2_along(system->mobility[i], axis) == 0)
            sv_sets_unite(sets, i, origin);
    for (uint32_t i = 0; i < origin; i++)
        if (sv_sets_find(sets, i) != sv_sets_find(sets, origin)) {
            sv_vec2_set_along(&system->mobility[i], axis, 0);
            sv_sets_unite(sets, i, origin);
        }
}

static double settle(double drawn, double solved, double tolerance)
{
    return fabs(solved - drawn) <= tolerance || !isfinite(solved) ? drawn : round(solved * GRID) / GRID + 0.0;
}

bool sv_sketch_solve(SvSketch *sketch, const SvEntityId *pinned, size_t pinned_count)
{
    const size_t count = sketch->entities->len;
    g_autoptr(GArray) equations = g_array_new(false, false, sizeof(Equation));
    g_autofree SvVec2 *places = g_new0(SvVec2, count + 1);
    g_autofree SvVec2 *mobility = g_new0(SvVec2, count + 1);
    System system = {equations, count + 1, places, mobility, 0};
    for (size_t i = 0; i < count; i++) {
        const SvEntity *entity = sv_sketch_entity(sketch, i);
        places[i] = entity->at;
        mobility[i] = (SvVec2){1, 1};
        if (entity->type == SV_ENTITY_POINT)
            add_point_equations(&system, sketch, i);
        else if (entity->type == SV_ENTITY_LINE || entity->type == SV_ENTITY_ARC)
            add_chord_equations(&system, sketch, entity);
    }
    double size = fmax(1, sv_points_magnitude(places, count));
    for (guint i = 0; i < equations->len; i++)
        size = fmax(size, fabs(g_array_index(equations, Equation, i).value));
    system.tolerance = TOLERANCE * size;

    for (size_t i = 0; i < pinned_count; i++)
        mobility[sv_sketch_index(sketch, pinned[i])] = (SvVec2){0, 0};
    pin_loose_figures(&system, 0);
    pin_loose_figures(&system, 1);
    bool met = converge(&system);
    if (!met) {
        for (size_t i = 0; i < count; i++)
            mobility[i] = (SvVec2){1, 1};
        met = converge(&system);
    }
    for (size_t i = 0; i < count; i++) {
        SvVec2 *at = &sv_sketch_entity(sketch, i)->at;
        *at = (SvVec2){settle(at->x, places[i].x, system.tolerance),
                       settle(at->y, places[i].y, system.tolerance)};
    }
    return met;
}
