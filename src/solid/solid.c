#include "solid/solid.h"

#include "base/error.h"
#include "solid/reduce.h"
#include "solid/solve.h"

/* The result's coordinates must tell apart at least this many places across it. */
#define LEAST_STEPS 256

enum {
    LEAST_SHARED_TRIANGLES = 512, /* fewer are not worth starting threads for */

    /* All the leaves are cut at once until that has wasted so many pairs, and so many more for each triangle.
     */
    LEAST_PATIENCE = 200000,
    PATIENCE_PER_TRIANGLE = 40,
};

static void explain(const SvSolidJob *job, SvVec3 origin, GError **error)
{
    const SvVec3 place = sv_vec3_add(job->flaw_place, origin);
    const char *what = NULL;
    switch (job->flaw) {
    case SV_FLAW_NONE:
    case SV_FLAW_CROWDED:
    case SV_FLAW_CANCELLED:
        sv_progress_update(job->progress, 1, error);
        return;
    case SV_FLAW_TOO_LARGE:
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("The solid has too many triangles to be made into one mesh"));
        return;
    case SV_FLAW_OPEN:
        what = _("its surface is not closed");
        break;
    case SV_FLAW_TANGLED:
        what = _("the outline of a face crosses itself");
        break;
    case SV_FLAW_CROSSING:
        what = _("triangles are flat or cross each other in single precision");
        break;
    }
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED,
                _("The solid’s mesh failed its check: %s, near %.7g, %.7g, %.7g"), what, place.x, place.y,
                place.z);
}

static bool check_size(SvBounds bounds, double rounding, GError **error)
{
    const double size = sv_bounds_diagonal(bounds);
    if (!(size + rounding < 1e20 && size > 1e-20))
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("The solid is too large or too small to be made into a mesh"));
    else if (rounding * LEAST_STEPS > size)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("The solid is too far from the origin, for its size, to be made into a mesh"));
    else
        return true;
    return false;
}

static SvSolid *solve(SvProblem *problem, SvSolidJob *job)
{
    sv_problem_set_repeats_aside(problem, job->flush_rounding);
    job->patience = LEAST_PATIENCE + PATIENCE_PER_TRIANGLE * problem->scene->triangle_count;
    SvSolid *solid = sv_problem_solve(problem, job);
    if (solid || job->flaw != SV_FLAW_CROWDED)
        return solid;
    job->patience = 0;
    return sv_problem_reduce(problem, job) ? sv_problem_solve(problem, job) : NULL;
}

SvSolid *sv_solid_new(const SvScene *scene, const SvSolidParams *params, GError **error)
{
    const SvSolidParams given = params ? *params : (SvSolidParams){0};
    if (!sv_progress_update(given.progress, 0, error))
        return NULL;
    if (sv_bounds_diagonal(scene->bounds) == 0) {
        SvSolid *empty = g_new0(SvSolid, 1);
        empty->mesh = sv_mesh_new(0, 0);
        return empty;
    }
    g_auto(SvProblem) problem = sv_problem_new(scene, given.sections, given.origin);
    problem.keeps_paint = given.keeps_paint;
    const bool single = given.precision == SV_SOLID_SINGLE;
    const double rounding = sv_solid_rounding(problem.bounds, single);
    if (!check_size(problem.bounds, rounding, error))
        return NULL;

    g_autoptr(SvWorkers) workers =
        sv_workers_new(scene->triangle_count < LEAST_SHARED_TRIANGLES ? 1 : given.threads);
    const SvVec3 half = sv_vec3_scale(sv_bounds_size(problem.bounds), 0.5);
    SvSolidJob job = {.workers = workers,
                      .progress = given.progress,
                      .goal = single ? SV_GOAL_SINGLE : SV_GOAL_DOUBLE,
                      .accuracy = given.accuracy,
                      .flush_rounding =
                          MAX(rounding, sv_solid_rounding((SvBounds){sv_vec3_scale(half, -1), half}, true))};
    SvSolid *solid = solve(&problem, &job);
    if (solid)
        sv_solid_job_report(&job, 1);
    else
        explain(&job, given.origin, error);
    return solid;
}

void sv_solid_free(SvSolid *solid)
{
    sv_mesh_unref(solid->mesh);
    g_free(solid->sources);
    g_free(solid);
}
