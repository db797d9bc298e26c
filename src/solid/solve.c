#include "solid/solve.h"

#include "geometry/float-rounding.h"
#include "geometry/repair/weld.h"
#include "solid/cutting/flush.h"
#include "solid/cutting/shake.h"
#include "solid/cutting/subdivision.h"
#include "solid/cutting/trace.h"
#include "solid/knitting/fill.h"
#include "solid/knitting/knit.h"
#include "solid/rounding/parting.h"
#include "solid/rounding/simplify.h"
#include "solid/rounding/untangle.h"

/* In double precision, the rounding is the larger of these shares of the solid's size and of its coordinates.
 * The first leaves room below it for shaking that doubles can still see. */
#define DOUBLE_SIZE_ROUNDING 0x1p-31
#define DOUBLE_REACH_ROUNDING 0x1p-44

/* Vertices that are this many roundings apart are still apart, and on the same side of each edge, when
 * rounded. */
#define RESOLUTION 3.0

/* Every face has at least this tolerance, in resolutions: two faces whose edges are joined must be flush. */
#define LEAST_TOLERANCE 0.55

/* Each attempt shakes the faces differently, and has the resolution of the first times one of these. */
static const double coarsenings[] = {1, 1.3, 2, 3, 6, 12};

enum {
    MOST_RECUTS = 3
};

static double largest_part(SvVec3 a)
{
    return fabs(a.at[sv_vec3_main_axis(a)]);
}

double sv_solid_rounding(SvBounds bounds, bool single)
{
    const double reach = MAX(largest_part(bounds.min), largest_part(bounds.max));
    return single ? ldexp(FLT_EPSILON, ilogb(reach))
                  : MAX(DOUBLE_SIZE_ROUNDING * largest_part(sv_bounds_size(bounds)),
                        DOUBLE_REACH_ROUNDING * reach);
}

static bool cut(const SvProblem *problem, SvSolidJob *job, SvPolyhedron *polyhedron)
{
    g_autoptr(SvSoup) soup = sv_soup_new(problem, job);
    if (soup && soup->mesh->triangle_count == 0) {
        polyhedron->mesh = sv_mesh_new(0, 0);
        return true;
    }
    if (!soup || !sv_solid_job_report(job, 0.08) || !sv_soup_find_sheets(soup, job))
        return false;
    g_autofree SvSite *sites = sv_soup_shake(soup, job);
    g_auto(SvMarks) marks = {0};
    return sv_soup_find_marks(soup, sites, job, 0.2, 0.65, &marks) &&
           sv_soup_trace(soup, sites, &marks, job, polyhedron);
}

static void round_vertices(SvMesh *mesh, size_t first, const SvSolidJob *job)
{
    for (size_t i = first; i < mesh->vertex_count && job->goal == SV_GOAL_SINGLE; i++)
        mesh->vertices[i] = sv_vec3_round_to_floats(mesh->vertices[i]);
}

/* Faces are triangulated as they will be written. Repeats are copied from the vertices as they were. */
static bool fill(const SvProblem *problem, SvSolidJob *job, SvPolyhedron *polyhedron)
{
    SvMesh *mesh = polyhedron->mesh;
    const size_t count = mesh->vertex_count;
    g_autofree SvVec3 *exact =
        problem->repeats.count > 0 ? g_memdup2(mesh->vertices, count * sizeof *exact) : NULL;
    round_vertices(mesh, 0, job);
    if (!sv_polyhedron_fill(polyhedron, job))
        return false;
    if (exact) {
        sv_repeats_place(&problem->repeats, exact, mesh, &polyhedron->sources);
        round_vertices(mesh, count, job);
    }
    return true;
}

static bool finish(SvShells *shells, const SvScene *scene, SvSolidJob *job)
{
    if (job->goal == SV_GOAL_OPERAND)
        return true;
    if (!sv_shells_link(shells, scene, job))
        return false;
    if (job->goal == SV_GOAL_SINGLE) {
        sv_shells_part(shells, job);
        if (!sv_solid_job_report(job, 0.85) || !sv_shells_untangle(shells, job))
            return false;
    }
    return !(job->accuracy > 0) || sv_shells_simplify(shells, job->accuracy, job);
}

/* Returns a solid if the job is sound, and also if its only flaw is that triangles cross. */
static SvSolid *run_stages(const SvProblem *problem, SvSolidJob *job)
{
    job->has_failed = false;
    job->flaw = SV_FLAW_NONE;
    job->waste = 0;
    g_auto(SvPolyhedron) polyhedron = {0};
    if (!cut(problem, job, &polyhedron) || !sv_solid_job_report(job, 0.7) ||
        !sv_polyhedron_knit(&polyhedron, job) || !fill(problem, job, &polyhedron) ||
        !sv_solid_job_report(job, 0.8))
        return NULL;

    g_auto(SvShells) shells = {.mesh = g_steal_pointer(&polyhedron.mesh), .sources = polyhedron.sources};
    polyhedron.sources.items = NULL;
    if (!finish(&shells, problem->scene, job) && job->flaw != SV_FLAW_CROSSING)
        return NULL;
    sv_mesh_drop_unused(shells.mesh);
    SvSolid *solid = g_new(SvSolid, 1);
    *solid = (SvSolid){g_steal_pointer(&shells.mesh), g_steal_pointer(&shells.sources.items)};
    return solid;
}

/* Crossings that no small edit mends are cut exactly, and the result is rounded again (as in Valque and
 * Lazard's iterative snap rounding, 2025). */
static SvSolid *attempt(const SvProblem *problem, SvSolidJob *job)
{
    SvSolid *solid = run_stages(problem, job);
    for (int i = 0; i < MOST_RECUTS && solid && job->flaw == SV_FLAW_CROSSING; i++) {
        g_debug("cutting a solid again, for a crossing near %.9g %.9g %.9g", job->flaw_place.x,
                job->flaw_place.y, job->flaw_place.z);
        g_auto(SvProblem) recut = sv_problem_new_recut(problem, solid);
        solid = run_stages(&recut, job);
    }
    if (job->has_failed)
        g_clear_pointer(&solid, sv_solid_free);
    return solid;
}

SvSolid *sv_problem_solve(const SvProblem *problem, SvSolidJob *job)
{
    job->bounds = problem->bounds;
    job->rounding = sv_solid_rounding(problem->bounds, job->goal == SV_GOAL_SINGLE);
    for (job->attempt = 0; job->attempt < G_N_ELEMENTS(coarsenings); job->attempt++) {
        job->resolution = RESOLUTION * coarsenings[job->attempt] * job->rounding;
        job->least_tolerance = LEAST_TOLERANCE * MAX(job->resolution, RESOLUTION * job->flush_rounding);
        SvSolid *solid = attempt(problem, job);
        if (solid || job->flaw == SV_FLAW_CANCELLED || job->flaw == SV_FLAW_TOO_LARGE ||
            job->flaw == SV_FLAW_CROWDED)
            return solid;
        g_debug("attempt %u at a solid has flaw %d near %.9g %.9g %.9g", job->attempt, job->flaw,
                job->flaw_place.x, job->flaw_place.y, job->flaw_place.z);
    }
    return NULL;
}
