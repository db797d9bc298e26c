#include "solid/separation.h"

#include <glib.h>

/* Bounds the rounding of a sum of a few products of differences, as a share of the product of their norms. */
#define ROUNDING 0x1p-50

bool sv_triangle_has_area(const SvVec3 *const corners[3])
{
    const SvVec3 a = sv_vec3_sub(*corners[1], *corners[0]), b = sv_vec3_sub(*corners[2], *corners[0]);
    return sv_vec3_norm1(sv_vec3_cross(a, b)) > ROUNDING * sv_vec3_norm1(a) * sv_vec3_norm1(b);
}

/* Triangles on one edge meet only when they are folded flat on each other. */
static bool are_unfolded(SvVec3 edge, SvVec3 one, SvVec3 other)
{
    const SvVec3 m = sv_vec3_cross(edge, one), n = sv_vec3_cross(edge, other);
    const double m_error = ROUNDING * sv_vec3_norm1(edge) * sv_vec3_norm1(one);
    const double n_error = ROUNDING * sv_vec3_norm1(edge) * sv_vec3_norm1(other);
    return fabs(sv_vec3_dot(m, other)) > m_error * sv_vec3_norm1(other) ||
           sv_vec3_dot(m, n) < -(m_error * sv_vec3_norm1(n) + n_error * sv_vec3_norm1(m) + m_error * n_error);
}

/* Whether, seen along an axis, one of the arms has all the others within half a turn to its left. */
static bool fit_half_plane(const SvVec3 arms[4], int axis)
{
    SvVec2 flat[4];
    for (int i = 0; i < 4; i++)
        flat[i] = (SvVec2){arms[i].at[axis == 0], arms[i].at[axis == 2 ? 1 : 2]};
    for (int i = 0; i < 4; i++) {
        bool fits = true;
        for (int k = 0; k < 4 && fits; k++) {
            const SvVec2 a = flat[i], b = flat[k];
            const double turn = a.x * b.y - a.y * b.x;
            const double error = ROUNDING * (fabs(a.x) + fabs(a.y)) * (fabs(b.x) + fabs(b.y));
            fits = turn > 8 * error || (turn >= -error && a.x * b.x + a.y * b.y > 0);
        }
        if (fits)
            return true;
    }
    return false;
}

/* Two wedges from one point meet when a, b, -p and -q have a positive combination that is zero. The weights
 * of that combination are determinants, so two of opposite signs rule it out. */
static bool wedges_are_apart(SvVec3 a, SvVec3 b, SvVec3 p, SvVec3 q)
{
    const SvVec3 m = sv_vec3_cross(a, b), n = sv_vec3_cross(p, q);
    const double size_a = sv_vec3_norm1(a), size_b = sv_vec3_norm1(b), size_p = sv_vec3_norm1(p),
                 size_q = sv_vec3_norm1(q);
    const double m_error = ROUNDING * size_a * size_b, n_error = ROUNDING * size_p * size_q;
    const double weights[4] = {sv_vec3_dot(b, n), -sv_vec3_dot(a, n), -sv_vec3_dot(q, m), sv_vec3_dot(p, m)};
    const double errors[4] = {size_b * n_error, size_a * n_error, size_q * m_error, size_p * m_error};
    bool positive = false, negative = false;
    for (int i = 0; i < 4; i++) {
        positive |= weights[i] > errors[i];
        negative |= weights[i] < -errors[i];
    }
    if (positive & negative)
        return true;
    const SvVec3 arms[4] = {a, b, sv_vec3_scale(p, -1), sv_vec3_scale(q, -1)};
    return fit_half_plane(arms, sv_vec3_main_axis(sv_vec3_norm1(m) > sv_vec3_norm1(n) ? m : n));
}

/* Both triangles, measured from a corner of the first. */
typedef struct {
    SvVec3 corners[2][3];
    double error;
} Pair;

static inline bool separates(const Pair *pair, SvVec3 axis)
{
    double low[2], high[2];
    for (int i = 0; i < 2; i++) {
        const double a = sv_vec3_dot(axis, pair->corners[i][0]), b = sv_vec3_dot(axis, pair->corners[i][1]),
                     c = sv_vec3_dot(axis, pair->corners[i][2]);
        low[i] = MIN(a, MIN(b, c));
        high[i] = MAX(a, MAX(b, c));
    }
    return MAX(low[0] - high[1], low[1] - high[0]) > pair->error * sv_vec3_norm1(axis);
}

/* The separating axis theorem. Any axis that separates is a proof, so the axes need not be exact. */
static bool are_disjoint(const SvVec3 *const one[3], const SvVec3 *const other[3])
{
    Pair pair = {.error = 0};
    SvVec3 edges[2][3], normals[2];
    for (int k = 0; k < 3; k++) {
        pair.corners[0][k] = sv_vec3_sub(*one[k], *one[0]);
        pair.corners[1][k] = sv_vec3_sub(*other[k], *one[0]);
        pair.error += ROUNDING * (sv_vec3_norm1(pair.corners[0][k]) + sv_vec3_norm1(pair.corners[1][k]));
        edges[0][k] = sv_vec3_sub(*one[(k + 1) % 3], *one[k]);
        edges[1][k] = sv_vec3_sub(*other[(k + 1) % 3], *other[k]);
    }
    for (int i = 0; i < 2; i++) {
        normals[i] = sv_vec3_cross(edges[i][0], edges[i][1]);
        if (separates(&pair, normals[i]))
            return true;
    }
    for (int i = 0; i < 6; i++)
        if (separates(&pair, sv_vec3_cross(normals[i % 2], edges[i % 2][i / 2])))
            return true;
    for (int i = 0; i < 9; i++)
        if (separates(&pair, sv_vec3_cross(edges[0][i / 3], edges[1][i % 3])))
            return true;
    return false;
}

bool sv_triangles_are_apart(const SvVec3 *const one[3], const SvVec3 *const other[3])
{
    static const int after[] = {1, 2, 0, 1};
    int shared = 0, own = 0, others = 0; /* the last two sum the places of the shared corners */
    for (int i = 0; i < 3; i++) {
        const int found = (one[i] == other[0]) + (one[i] == other[1]) + (one[i] == other[2]);
        shared += found;
        own += found * i;
        others += (one[i] == other[1]) + 2 * (one[i] == other[2]);
    }
    if (shared == 0)
        return are_disjoint(one, other);
    if (shared == 1) {
        const SvVec3 hub = *one[own];
        return wedges_are_apart(sv_vec3_sub(*one[after[own]], hub), sv_vec3_sub(*one[after[own + 1]], hub),
                                sv_vec3_sub(*other[after[others]], hub),
                                sv_vec3_sub(*other[after[others + 1]], hub));
    }
    if (shared > 2)
        return false;
    const int apex = 3 - own;
    const SvVec3 hub = *one[after[apex]];
    return are_unfolded(sv_vec3_sub(*one[after[apex + 1]], hub), sv_vec3_sub(*one[apex], hub),
                        sv_vec3_sub(*other[3 - others], hub));
}
