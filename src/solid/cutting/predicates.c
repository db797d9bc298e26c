#include "solid/cutting/predicates.h"

#include "solid/job.h"

#include <gmp.h>

/* Integers count units of 2^-UNIT_BITS. A site's offset has 48 bits of them. */
enum {
    UNIT_BITS = 158,
    HALF_GRID_BITS = 51,
    OFFSET_BITS = 48,
};

typedef struct {
    mpz_t at[3];
} Vector;

/* A plane is where vector . p = scalar. A point is vector / scalar, with a positive scalar. */
typedef struct {
    Vector vector;
    mpz_t scalar;
} Homogeneous;

struct SvExact {
    const SvSite *sites;
    const SvTriangle *faces;
    Homogeneous planes[3], point;
    SvPoint known; /* what `point` is: the same one tends to be asked about many times */
    Vector vectors[3];
    mpz_t scalars[2];
};

static void visit_numbers(SvExact *exact, void (*visit)(mpz_ptr))
{
    for (int i = 0; i < 3; i++) {
        for (int axis = 0; axis < 3; axis++) {
            visit(exact->planes[i].vector.at[axis]);
            visit(exact->vectors[i].at[axis]);
        }
        visit(exact->planes[i].scalar);
        visit(exact->point.vector.at[i]);
    }
    visit(exact->point.scalar);
    visit(exact->scalars[0]);
    visit(exact->scalars[1]);
}

SvExact *sv_exact_new(const SvSite *sites, const SvTriangle *faces)
{
    SvExact *exact = g_new0(SvExact, 1);
    exact->sites = sites;
    exact->faces = faces;
    visit_numbers(exact, mpz_init);
    return exact;
}

void sv_exact_free(SvExact *exact)
{
    visit_numbers(exact, mpz_clear);
    g_free(exact);
}

static void load_coordinate(mpz_ptr number, double coordinate)
{
    mpz_set_d(number, coordinate * (double)(UINT64_C(1) << HALF_GRID_BITS));
    mpz_mul_2exp(number, number, UNIT_BITS - HALF_GRID_BITS);
}

static void load_site(Vector *vector, const SvSite *site)
{
    for (int axis = 0; axis < 3; axis++) {
        load_coordinate(vector->at[axis], site->at.at[axis]);
        mpz_add_ui(vector->at[axis], vector->at[axis],
                   sv_scramble(3 * site->key + axis) >> (64 - OFFSET_BITS));
    }
}

static void cross(Vector *product, const Vector *a, const Vector *b)
{
    for (int axis = 0; axis < 3; axis++) {
        const int u = (axis + 1) % 3, v = (axis + 2) % 3;
        mpz_mul(product->at[axis], a->at[u], b->at[v]);
        mpz_submul(product->at[axis], a->at[v], b->at[u]);
    }
}

static void dot(mpz_ptr product, const Vector *a, const Vector *b)
{
    mpz_mul(product, a->at[0], b->at[0]);
    mpz_addmul(product, a->at[1], b->at[1]);
    mpz_addmul(product, a->at[2], b->at[2]);
}

static void load_plane(SvExact *exact, Homogeneous *plane, const SvWall *wall)
{
    Vector *corners = exact->vectors;
    for (int i = 0; i < 3; i++) {
        load_site(&corners[i], wall->corners[i]);
        for (int axis = 0; axis < 3 && i > 0; axis++)
            mpz_sub(corners[i].at[axis], corners[i].at[axis], corners[0].at[axis]);
    }
    cross(&plane->vector, &corners[1], &corners[2]);
    dot(plane->scalar, &plane->vector, &corners[0]);
}

static void load_face(SvExact *exact, Homogeneous *plane, uint32_t face)
{
    const SvWall wall = sv_wall_of_face(exact->sites, exact->faces[face]);
    load_plane(exact, plane, &wall);
}

/* Each end is weighted by the other's height above the first plane. */
static void meet_edge(SvExact *exact, const uint32_t ends[2])
{
    for (int i = 0; i < 2; i++) {
        load_site(&exact->vectors[i], &exact->sites[ends[i]]);
        dot(exact->scalars[i], &exact->planes[0].vector, &exact->vectors[i]);
        mpz_sub(exact->scalars[i], exact->scalars[i], exact->planes[0].scalar);
    }
    mpz_sub(exact->point.scalar, exact->scalars[0], exact->scalars[1]);
    for (int axis = 0; axis < 3; axis++) {
        mpz_mul(exact->point.vector.at[axis], exact->scalars[0], exact->vectors[1].at[axis]);
        mpz_submul(exact->point.vector.at[axis], exact->scalars[1], exact->vectors[0].at[axis]);
    }
}

/* Cramer's rule. */
static void meet_faces(SvExact *exact, const uint32_t faces[2])
{
    Homogeneous *planes = exact->planes;
    load_face(exact, &planes[1], faces[0]);
    load_face(exact, &planes[2], faces[1]);
    for (int i = 0; i < 3; i++)
        cross(&exact->vectors[i], &planes[(i + 1) % 3].vector, &planes[(i + 2) % 3].vector);
    dot(exact->point.scalar, &planes[0].vector, &exact->vectors[0]);
    for (int axis = 0; axis < 3; axis++) {
        mpz_set_ui(exact->point.vector.at[axis], 0);
        for (int i = 0; i < 3; i++)
            mpz_addmul(exact->point.vector.at[axis], planes[i].scalar, exact->vectors[i].at[axis]);
    }
}

static void load_point(SvExact *exact, const SvPoint *point)
{
    const SvPoint *known = &exact->known;
    if (known->face == point->face && known->line[0] == point->line[0] && known->line[1] == point->line[1] &&
        known->is_on_edge == point->is_on_edge)
        return;
    exact->known = *point;
    load_face(exact, &exact->planes[0], point->face);
    (point->is_on_edge ? meet_edge : meet_faces)(exact, point->line);
    if (mpz_sgn(exact->point.scalar) > 0)
        return;
    mpz_neg(exact->point.scalar, exact->point.scalar);
    for (int axis = 0; axis < 3; axis++)
        mpz_neg(exact->point.vector.at[axis], exact->point.vector.at[axis]);
}

bool sv_exact_is_site_above(SvExact *exact, const SvWall *wall, const SvSite *site)
{
    load_plane(exact, &exact->planes[0], wall);
    load_site(&exact->vectors[0], site);
    dot(exact->scalars[0], &exact->planes[0].vector, &exact->vectors[0]);
    return mpz_cmp(exact->scalars[0], exact->planes[0].scalar) > 0;
}

bool sv_exact_is_point_above(SvExact *exact, const SvWall *wall, const SvPoint *point)
{
    load_point(exact, point);
    load_plane(exact, &exact->planes[0], wall);
    dot(exact->scalars[0], &exact->planes[0].vector, &exact->point.vector);
    mpz_submul(exact->scalars[0], exact->planes[0].scalar, exact->point.scalar);
    return mpz_sgn(exact->scalars[0]) > 0;
}

bool sv_exact_is_beyond(SvExact *exact, const SvPoint *point, int axis, double coordinate)
{
    load_point(exact, point);
    load_coordinate(exact->scalars[0], coordinate);
    mpz_mul(exact->scalars[0], exact->scalars[0], exact->point.scalar);
    return mpz_cmp(exact->point.vector.at[axis], exact->scalars[0]) > 0;
}

void sv_exact_refine(SvExact *exact, SvPoint *point)
{
    load_point(exact, point);
    long below, above;
    const double divisor = mpz_get_d_2exp(&below, exact->point.scalar);
    for (int axis = 0; axis < 3; axis++) {
        const double dividend = mpz_get_d_2exp(&above, exact->point.vector.at[axis]);
        point->at.at[axis] = ldexp(dividend / divisor, (int)(above - below) - UNIT_BITS);
    }
    point->error = 0x1p-50 * sv_vec3_norm1(point->at);
}

void sv_point_estimate(SvPoint *point, const SvWall *wall, SvVec3 from, SvVec3 to, double error)
{
    const SvHeight near = sv_wall_height(wall, from, error), far = sv_wall_height(wall, to, error);
    const double fall = fabs(near.value) + fabs(far.value), doubt = near.error + far.error;
    const bool is_sure = fall > 4 * doubt;
    const SvVec3 way = sv_vec3_sub(to, from);
    point->at = sv_vec3_add_scaled(from, way, is_sure ? fabs(near.value) / fall : 0.5);
    point->error = error + SV_SITE_OFFSET + 0x1p-52 * sv_vec3_norm1(point->at) +
                   sv_vec3_norm1(way) * (is_sure ? 1.4 * doubt / fall + 0x1p-50 : 1);
}
