/* A corner's normal is the mean of the faces around its vertex that lie within the crease angle of its own.
 * A face weighs its area times its angle there: the area keeps a large flat face flat beside a fillet, and
 * the angle makes the result independent of how quads were split. */
#include "geometry/shading-normals.h"

#include "base/large-array.h"
#include "geometry/stars.h"

/* At the hub of a huge fan, a corner looks only this far each way along the list of its neighbours. */
enum {
    REACH = 64
};

enum {
    WORTH_A_THREAD = 3000 /* triangles */
};

typedef struct {
    SvVec3 normal;
    double weight;
} Wedge;

/* Within 7e-5 of acos(), which a weight does not notice (Abramowitz and Stegun, 4.4.45). */
static double quick_angle(double cosine)
{
    const double x = MIN(fabs(cosine), 1);
    const double acute = sqrt(1 - x) * (1.5707288 + x * (-0.2121144 + x * (0.0742610 - x * 0.0187293)));
    return cosine < 0 ? G_PI - acute : acute;
}

static Wedge wedge_at(const SvMesh *mesh, uint32_t corner)
{
    const uint32_t *vertex = mesh->triangles[corner / 3].corner;
    const SvVec3 apex = mesh->vertices[vertex[corner % 3]];
    const SvVec3 a = sv_vec3_sub(mesh->vertices[vertex[(corner + 1) % 3]], apex);
    const SvVec3 b = sv_vec3_sub(mesh->vertices[vertex[(corner + 2) % 3]], apex);
    const SvVec3 normal = sv_vec3_cross(a, b);
    const double area = sv_vec3_length(normal), along = sv_vec3_dot(a, b);
    if (!(area > 0))
        return (Wedge){0};
    return (Wedge){sv_vec3_scale(normal, 1 / area),
                   area * quick_angle(along / sqrt(along * along + area * area))};
}

static SvVec3 mean_normal(const Wedge *wedges, size_t count, SvVec3 about, double least_cosine)
{
    SvVec3 sum = {{0}};
    for (size_t i = 0; i < count; i++)
        if (sv_vec3_dot(wedges[i].normal, about) >= least_cosine)
            sum = sv_vec3_add_scaled(sum, wedges[i].normal, wedges[i].weight);
    return sv_vec3_unit(sum);
}

static void shade_star(const Wedge *wedges, const uint32_t *corners, size_t count, SvPackedNormal *normals)
{
    const SvVec3 mean = mean_normal(wedges, count, sv_vec3(0, 0, 0), 0);
    bool smooth = true;
    for (size_t i = 0; i < count; i++)
        smooth &= sv_vec3_dot(wedges[i].normal, mean) >= cos(SV_CREASE_DEGREES * G_PI / 360);

    const SvPackedNormal packed = sv_normal_pack(mean);
    for (size_t i = 0; i < count; i++) {
        const size_t from = i > REACH ? i - REACH : 0, to = MIN(count, i + REACH);
        normals[corners[i]] = smooth ? packed
                                     : sv_normal_pack(mean_normal(wedges + from, to - from, wedges[i].normal,
                                                                  cos(SV_CREASE_DEGREES * G_PI / 180)));
    }
}

SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh)
{
    SvPackedNormal *normals = SV_NEW_LARGE(SvPackedNormal, 3 * mesh->triangle_count);
    g_auto(SvStars) stars = sv_stars_find(mesh);
    size_t valence = 0;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        valence = MAX(valence, stars.first[vertex + 1] - stars.first[vertex]);

    g_autofree Wedge *wedges = g_new(Wedge, valence);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const uint32_t *corners = stars.corners + stars.first[vertex];
        const size_t count = stars.first[vertex + 1] - stars.first[vertex];
        for (size_t i = 0; i < count; i++)
            wedges[i] = wedge_at(mesh, corners[i]);
        shade_star(wedges, corners, count, normals);
    }
    return normals;
}

static gpointer derive(gpointer mesh)
{
    return sv_mesh_shading_normals(mesh);
}

SvNormalsJob sv_normals_job_start(const SvMesh *mesh)
{
    const bool large = mesh->triangle_count >= WORTH_A_THREAD;
    return (SvNormalsJob){mesh, large ? g_thread_try_new("normals", derive, (gpointer)mesh, NULL) : NULL};
}

SvPackedNormal *sv_normals_job_finish(SvNormalsJob job)
{
    return job.thread ? g_thread_join(job.thread) : sv_mesh_shading_normals(job.mesh);
}
