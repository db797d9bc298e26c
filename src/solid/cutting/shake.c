#include "solid/cutting/shake.h"

#include "base/large-array.h"
#include "geometry/stars.h"
#include "solid/cutting/flush.h"
#include "solid/cutting/pinning.h"

/* No site is further from its vertex than about this share of the job's rounding. The further, the more often
 * doubles can tell faces apart. */
#define SHAKE (1.0 / 32)
#define MOST_SHAKE 0x1p-31 /* in the sites' space */

/* Planes that meet at a low angle would send a vertex far along them. It goes no further than this many times
 * the distance that it has to rise. */
#define MOST_SLIDE 64

enum {
    BATCH_VERTICES = 4096
};

typedef struct {
    SvSoup *soup;
    const SvSolidJob *job;
    SvSiteSpace space;
    double reach; /* of the shaking, in the sites' space */
    SvSite *sites;
    bool *is_flush; /* for each vertex */
    SvStars stars;  /* only when some are */
} Shaking;

SvSiteSpace sv_site_space(const SvSolidJob *job)
{
    const SvVec3 size = sv_bounds_size(job->bounds);
    return (SvSiteSpace){sv_bounds_centre(job->bounds), ldexp(1, ilogb(MAX(size.x, MAX(size.y, size.z))))};
}

static SvVec3 to_site_space(const Shaking *self, SvVec3 position)
{
    return sv_vec3_scale(sv_vec3_sub(position, self->space.centre), 1 / self->space.size);
}

/* The facet at a vertex that holds it most firmly in a new direction, or SV_NO_INDEX. Flush ones come first.
 * Others count when they have several faces, since they would no longer be flat if it left them. */
static uint32_t firmest_facet(const Shaking *self, uint32_t vertex, const SvPinning *pinning, double limit)
{
    const SvSoup *soup = self->soup;
    uint32_t best = SV_NO_INDEX;
    double best_score = 0;
    for (uint32_t i = self->stars.first[vertex]; i < self->stars.first[vertex + 1]; i++) {
        const uint32_t index = soup->faces[self->stars.corners[i] / 3].facet;
        const SvFacet *facet = &soup->facets[index];
        if (!facet->is_flush && soup->faces[index].next == SV_NO_INDEX)
            continue;
        const double sine = sv_vec3_length(sv_pinning_freedom(pinning, facet->plane.normal));
        const double score = sine + facet->is_flush;
        if (score > best_score && sine > 1e-4 &&
            fabs(sv_plane_height(facet->plane, pinning->point)) <= limit * sine) {
            best = index;
            best_score = score;
        }
    }
    return best;
}

/* Moves the vertex to its planes, and returns how far its site is from there. */
static SvVec3 pin_vertex(const Shaking *self, uint32_t vertex, uint32_t body, SvVec3 shift)
{
    const SvSoup *soup = self->soup;
    double limit = 0;
    SvPinning place = {.point = soup->mesh->vertices[vertex]}, site = {.point = shift};
    for (uint32_t i = self->stars.first[vertex]; i < self->stars.first[vertex + 1]; i++) {
        const SvFacet *facet = sv_soup_facet(soup, self->stars.corners[i] / 3);
        limit = MAX(limit, MOST_SLIDE * fabs(sv_plane_height(facet->plane, place.point)));
    }
    limit += self->job->rounding / 16;

    for (uint32_t index; (index = firmest_facet(self, vertex, &place, limit)) != SV_NO_INDEX;) {
        const SvPlane plane = soup->facets[index].plane;
        const double height = sv_plane_height(plane, place.point);
        sv_pinning_raise(&place, plane.normal, -height, INFINITY);

        /* The uneven steps keep the diagonals of flush boxes from meeting each other's edges. */
        const double unevenness = sv_vec3_dot(shift, plane.normal) / self->reach;
        const double growth =
            self->reach * (soup->bodies[body].level + 1 + unevenness) / (soup->top_level + 1);
        if (soup->facets[index].is_flush)
            sv_pinning_raise(&site, plane.normal, growth - sv_vec3_dot(site.point, plane.normal),
                             MOST_SLIDE * self->reach);
    }

    /* What is only the noise of that arithmetic must not spoil a round number. */
    const double noise = 0x1p-50 * sv_vec3_length(place.point);
    if (sv_vec3_distance(place.point, soup->mesh->vertices[vertex]) > noise)
        soup->mesh->vertices[vertex] = place.point;
    return site.point;
}

static void shake_vertices(SvBatch batch, gpointer data)
{
    const Shaking *self = data;
    const SvBody *bodies = self->soup->bodies;
    uint32_t body = 0;
    for (size_t step = self->soup->body_count; (step /= 2) > 0;)
        while (body + step < self->soup->body_count && bodies[body + step].first_vertex <= batch.first)
            body += step;

    for (uint32_t vertex = (uint32_t)batch.first; vertex < batch.end; vertex++) {
        while (vertex >= bodies[body].first_vertex + bodies[body].vertex_count)
            body++;
        SvVec3 shift = sv_vec3_scale(sv_solid_job_random(self->job, body), self->reach / 4);
        if (self->is_flush[vertex])
            shift = pin_vertex(self, vertex, body, shift);
        const SvVec3 position = to_site_space(self, self->soup->mesh->vertices[vertex]);
        self->sites[vertex] =
            sv_site(sv_vec3_add(position, shift), vertex + ((uint64_t)self->job->attempt << 32));
    }
}

SvSite *sv_soup_shake(SvSoup *soup, SvSolidJob *job)
{
    const SvMesh *mesh = soup->mesh;
    g_autofree bool *is_flush = g_new0(bool, mesh->vertex_count + 1);
    bool any = false;
    for (uint32_t face = 0; face < mesh->triangle_count; face++)
        for (int k = 0; k < 3 && sv_soup_facet(soup, face)->is_flush; k++)
            any = is_flush[mesh->triangles[face].corner[k]] = true;

    g_auto(SvStars) stars = any ? sv_stars_find(mesh) : (SvStars){0};
    const SvSiteSpace space = sv_site_space(job);
    Shaking self = {soup,
                    job,
                    space,
                    MIN(SHAKE * job->rounding / space.size, MOST_SHAKE),
                    SV_NEW_LARGE(SvSite, mesh->vertex_count),
                    is_flush,
                    stars};
    sv_solid_job_run(job, mesh->vertex_count, BATCH_VERTICES, shake_vertices, &self);
    return self.sites;
}
