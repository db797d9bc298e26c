#include "solid/solid.h"

#include "base/error.h"
#include "geometry/repair/weld.h"
#include "solid/cutting/flush.h"
#include "solid/cutting/shake.h"
#include "solid/cutting/subdivision.h"
#include "solid/cutting/trace.h"
#include "solid/knitting/fill.h"
#include "solid/knitting/knit.h"
#include "solid/rounding/parting.h"
#include "solid/rounding/untangle.h"

/* In double precision, the rounding is the larger of these shares of the solid's size and of its coordinates.
 * The first is well above the shaking. */
#define DOUBLE_SIZE_ROUNDING 0x1p-31
#define DOUBLE_REACH_ROUNDING 0x1p-44

/* Vertices that are this many roundings apart are still apart, and on the same side of each edge, when
 * rounded. */
#define RESOLUTION 2.5

/* Floats must tell apart at least this many places across the solid. */
#define LEAST_FLOAT_STEPS 256

/* Each attempt shakes the faces differently, and has the resolution of the first times one of these. */
static const double coarsenings[] = {1, 1.5, 2.5, 4, 8, 16};

enum {
    LEAST_SHARED_TRIANGLES = 512 /* fewer are not worth starting threads for */
};

static bool cut(SvSolidJob *job, const SvScene *scene, const SvSolidParams *params, SvPolyhedron *polyhedron)
{
    g_autoptr(SvSoup) soup = sv_soup_new(job, scene, params->sections, params->origin);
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

static SvSolid *attempt(SvSolidJob *job, const SvScene *scene, const SvSolidParams *params)
{
    g_auto(SvPolyhedron) polyhedron = {0};
    if (!cut(job, scene, params, &polyhedron) || !sv_solid_job_report(job, 0.7) ||
        !sv_polyhedron_knit(&polyhedron, job) || !sv_polyhedron_fill(&polyhedron, job) ||
        !sv_solid_job_report(job, 0.8))
        return NULL;

    g_auto(SvShells) shells = {.mesh = g_steal_pointer(&polyhedron.mesh), .sources = polyhedron.sources};
    polyhedron.sources.items = NULL;
    sv_mesh_drop_unused(shells.mesh);
    if (!sv_shells_link(&shells, scene, job))
        return NULL;
    if (job->single) {
        sv_shells_part(&shells, job);
        if (!sv_solid_job_report(job, 0.85) || !sv_shells_untangle(&shells, job))
            return NULL;
    }
    sv_mesh_drop_unused(shells.mesh);

    SvSolid *solid = g_new(SvSolid, 1);
    *solid = (SvSolid){g_steal_pointer(&shells.mesh), g_steal_pointer(&shells.sources.items)};
    return solid;
}

static void explain(const SvSolidJob *job, SvVec3 origin, GError **error)
{
    const SvVec3 place = sv_vec3_add(job->flaw_place, origin);
    const char *what = NULL;
    switch (job->flaw) {
    case SV_FLAW_NONE:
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

static bool choose_rounding(SvBounds bounds, bool single, double *rounding, GError **error)
{
    const SvVec3 far = sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)),
                 sides = sv_bounds_size(bounds);
    const double reach = MAX(far.x, MAX(far.y, far.z)), size = MAX(sides.x, MAX(sides.y, sides.z));
    *rounding = single ? ldexp(FLT_EPSILON, ilogb(reach))
                       : MAX(DOUBLE_SIZE_ROUNDING * size, DOUBLE_REACH_ROUNDING * reach);
    if (!(reach < 1e30 && size > 1e-20))
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("The solid is too large or too small to be made into a mesh"));
    else if (*rounding * LEAST_FLOAT_STEPS > size)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("The solid is too far from the origin, for its size, to be made into a mesh"));
    else
        return true;
    return false;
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
    const SvBounds bounds = {sv_vec3_sub(scene->bounds.min, given.origin),
                             sv_vec3_sub(scene->bounds.max, given.origin)};
    const bool single = given.precision == SV_SOLID_SINGLE;
    double rounding;
    if (!choose_rounding(bounds, single, &rounding, error))
        return NULL;

    g_autoptr(SvWorkers) workers =
        sv_workers_new(scene->triangle_count < LEAST_SHARED_TRIANGLES ? 1 : given.threads);
    for (uint32_t i = 0;; i++) {
        SvSolidJob job = {workers,
                          given.progress,
                          i,
                          bounds,
                          single,
                          rounding,
                          .resolution = RESOLUTION * coarsenings[i] * rounding};
        SvSolid *solid = attempt(&job, scene, &given);
        if (solid) {
            sv_progress_update(given.progress, 1, NULL);
            return solid;
        }
        g_debug("attempt %u at a solid has flaw %d near %.9g %.9g %.9g", i, job.flaw, job.flaw_place.x,
                job.flaw_place.y, job.flaw_place.z);
        if (job.flaw == SV_FLAW_CANCELLED || job.flaw == SV_FLAW_TOO_LARGE ||
            i + 1 == G_N_ELEMENTS(coarsenings)) {
            explain(&job, given.origin, error);
            return NULL;
        }
    }
}

void sv_solid_free(SvSolid *solid)
{
    sv_mesh_unref(solid->mesh);
    g_free(solid->sources);
    g_free(solid);
}
