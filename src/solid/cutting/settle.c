#include "solid/cutting/settle.h"

#include "solid/cutting/pinning.h"
#include "solid/cutting/shake.h"

#include <string.h>

/* Faces that are nearly parallel meet far from where their sites do, or nowhere. A point that would have to
 * move more than this share of the solid's size stays, and is as close to each of them as the sites are. */
#define MOST_MOVE 0x1p-22

enum {
    BATCH_POINTS = 4096
};

typedef struct {
    const SvMesh *mesh;
    const SvSite *sites;
    const SvPoint *points;
    SvSiteSpace space;
    SvVec3 *settled;
} Settling;

static SvVec3 first_corner(const SvMesh *mesh, uint32_t face)
{
    return mesh->vertices[mesh->triangles[face].corner[0]];
}

/* A point of a face that lies square to an axis gets that face's very coordinate. */
static SvVec3 keep_square(const SvMesh *mesh, uint32_t face, SvVec3 point)
{
    SvVec3 corners[3];
    sv_triangle_gather(mesh->triangles[face], mesh->vertices, corners);
    for (int axis = 0; axis < 3; axis++)
        if (corners[0].at[axis] == corners[1].at[axis] && corners[0].at[axis] == corners[2].at[axis])
            point.at[axis] = corners[0].at[axis];
    return point;
}

static SvVec3 settle_on_edge(const Settling *self, const SvPoint *point)
{
    const SvVec3 start = self->sites[point->line[0]].at,
                 run = sv_vec3_sub(self->sites[point->line[1]].at, start);
    const int axis = sv_vec3_main_axis(run);
    double share = run.at[axis] != 0 ? (point->at.at[axis] - start.at[axis]) / run.at[axis] : 0;

    const SvVec3 from = self->mesh->vertices[point->line[0]],
                 way = sv_vec3_sub(self->mesh->vertices[point->line[1]], from);
    const SvVec3 normal = sv_mesh_triangle_normal(self->mesh, point->face);
    const double slope = sv_vec3_dot(normal, way);
    const double exact =
        sv_vec3_dot(normal, sv_vec3_sub(first_corner(self->mesh, point->face), from)) / slope;
    if (fabs(exact - share) * sv_vec3_norm1(way) <= MOST_MOVE * self->space.size)
        share = exact;
    return sv_vec3_add_scaled(from, way, CLAMP(share, 0, 1));
}

static SvVec3 settle_on_faces(const Settling *self, const SvPoint *point)
{
    const uint32_t faces[3] = {point->face, point->line[0], point->line[1]};
    SvPinning pinning = {.point = sv_vec3_add_scaled(self->space.centre, point->at, self->space.size)};
    for (int i = 0; i < 3; i++) {
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(self->mesh, faces[i]));
        sv_pinning_raise(&pinning, normal,
                         sv_vec3_dot(normal, sv_vec3_sub(first_corner(self->mesh, faces[i]), pinning.point)),
                         MOST_MOVE * self->space.size);
    }
    return keep_square(self->mesh, faces[1], keep_square(self->mesh, faces[2], pinning.point));
}

static void settle_points(SvBatch batch, gpointer data)
{
    const Settling *self = data;
    for (size_t i = batch.first; i < batch.end; i++) {
        const SvPoint *point = &self->points[i];
        self->settled[i] =
            keep_square(self->mesh, point->face,
                        point->is_on_edge ? settle_on_edge(self, point) : settle_on_faces(self, point));
    }
}

SvMesh *sv_soup_settle(const SvSoup *soup, const SvSite *sites, const SvMarks *marks, SvSolidJob *job)
{
    const size_t count = soup->mesh->vertex_count;
    SvMesh *mesh = sv_mesh_new(count + marks->points.count, 0);
    mesh->vertex_count = count + marks->points.count;
    memcpy(mesh->vertices, soup->mesh->vertices, count * sizeof *mesh->vertices);
    Settling self = {soup->mesh, sites, marks->points.items, sv_site_space(job), mesh->vertices + count};
    sv_solid_job_run(job, marks->points.count, BATCH_POINTS, settle_points, &self);
    return mesh;
}
