/* A corner's normal is the mean of the faces around its vertex that lie within the crease angle of its own.
 * A face weighs its area times its angle there: the area keeps a large flat face flat beside a fillet, and
 * the angle makes the result independent of how quads were split.
 *
 * Most vertices are smooth, and all their corners share one mean. Only those on a crease are worked out
 * corner by corner. */
#include "geometry/surface/shading-normals.h"

#include "base/large-array.h"
#include "geometry/floats.h"

#define NO_CORNER UINT32_MAX
#define CREASED UINT32_MAX /* no packed normal has its highest bits set */

/* At the hub of a huge fan, a corner looks only this far each way along the list of its neighbours. */
enum {
    REACH = 64
};

/* A triangle at one of its corners. */
typedef struct {
    vec3s normal;
    float weight;
} Wedge;

typedef struct {
    vec3s normal;  /* 0 for a collapsed triangle */
    vec3s weights; /* by corner */
} Face;

/* glms_vec3_normalize() takes short vectors for zero, and a sum of small faces is short. */
static inline SvVec3 unit(vec3s a)
{
    return sv_vec3_unit(sv_vec3_from_floats(a));
}

/* The angle that has this cotangent, within 0.001, which a weight does not notice. */
static inline float quick_angle(float cotangent)
{
    const float ratio = 2 / (1 + fabsf(cotangent)) - 1, square = ratio * ratio;
    const float short_of_right =
        GLM_PI_4f - ratio * (GLM_PI_4f + (1 - square) * (0.2095f - 0.0765f * square));
    return GLM_PI_2f - short_of_right * copysignf(1, cotangent);
}

/* `scale` brings the mesh's areas within the range of a float. */
G_ALWAYS_INLINE static inline Face face_of(const SvMesh *mesh, size_t triangle, double scale)
{
    SvVec3 p[3];
    sv_triangle_gather(mesh->triangles[triangle], mesh->vertices, p);
    const SvVec3 a = sv_vec3_sub(p[1], p[0]), b = sv_vec3_sub(p[2], p[0]), normal = sv_vec3_cross(a, b);
    const double area = sv_vec3_length(normal), along = sv_vec3_dot(a, b);
    if (!(area > 0))
        return (Face){0};
    const SvVec3 dots = sv_vec3(along, sv_vec3_dot(a, a) - along, sv_vec3_dot(b, b) - along);
    const vec3s cotangents = sv_vec3_to_floats(sv_vec3_scale(dots, 1 / area));
    const vec3s angles = {{quick_angle(cotangents.x), quick_angle(cotangents.y), quick_angle(cotangents.z)}};
    return (Face){sv_vec3_to_floats(sv_vec3_scale(normal, 1 / area)),
                  glms_vec3_scale(angles, (float)(area * scale))};
}

static SvPackedNormal mean_about(const Wedge *wedges, size_t count, vec3s normal)
{
    vec3s sum = {0};
    for (size_t i = 0; i < count; i++)
        if (glms_vec3_dot(wedges[i].normal, normal) >= (float)cos(SV_CREASE_DEGREES * G_PI / 180))
            sum = glms_vec3_muladds(wedges[i].normal, wedges[i].weight, sum);
    return sv_normal_pack(unit(sum));
}

/* Each creased corner holds, in place of its normal, the next one at its vertex. `firsts` starts those lists.
 */
static void shade_creases(const SvMesh *mesh, double scale, const uint32_t *firsts, SvPackedNormal *normals)
{
    g_autoptr(GArray) wedges = g_array_new(FALSE, FALSE, sizeof(Wedge));
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        size_t count = 0;
        for (uint32_t corner = firsts[vertex]; corner != NO_CORNER; corner = normals[corner]) {
            const Face face = face_of(mesh, corner / 3, scale);
            if (count == wedges->len)
                g_array_set_size(wedges, 2 * count + 8);
            g_array_index(wedges, Wedge, count++) = (Wedge){face.normal, face.weights.raw[corner % 3]};
        }
        uint32_t corner = firsts[vertex];
        for (size_t i = 0; i < count; i++) {
            const size_t from = i > REACH ? i - REACH : 0, to = MIN(count, i + REACH);
            const uint32_t next = normals[corner];
            normals[corner] = mean_about(&g_array_index(wedges, Wedge, from), to - from,
                                         g_array_index(wedges, Wedge, i).normal);
            corner = next;
        }
    }
}

/* The one normal of each vertex, or CREASED where some face is more than half the crease angle from it. */
static SvPackedNormal *shade_vertices(const SvMesh *mesh, double scale)
{
    g_autofree vec3s *facings = SV_NEW_LARGE(vec3s, mesh->triangle_count);
    g_autofree vec3s *means = SV_NEW0_LARGE(vec3s, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const Face face = face_of(mesh, i, scale);
        const SvTriangle triangle = mesh->triangles[i];
        facings[i] = face.normal;
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++)
            means[triangle.corner[k]] =
                glms_vec3_muladds(face.normal, face.weights.raw[k], means[triangle.corner[k]]);
    }

    SvPackedNormal *normals = SV_NEW_LARGE(SvPackedNormal, mesh->vertex_count);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const SvVec3 mean = unit(means[vertex]);
        means[vertex] = sv_vec3_to_floats(mean);
        normals[vertex] = sv_normal_pack(mean);
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvTriangle triangle = mesh->triangles[i];
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++)
            if (!(glms_vec3_dot(facings[i], means[triangle.corner[k]]) >=
                  (float)cos(SV_CREASE_DEGREES * G_PI / 360)))
                normals[triangle.corner[k]] = CREASED;
    }
    return normals;
}

SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh)
{
    const double size = sv_bounds_diagonal(sv_mesh_bounds(mesh)), scale = 1 / (size * size);
    g_autofree SvPackedNormal *shared = shade_vertices(mesh, scale);
    g_autofree uint32_t *firsts = SV_NEW_LARGE(uint32_t, mesh->vertex_count);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        firsts[vertex] = NO_CORNER;

    SvPackedNormal *normals = SV_NEW_LARGE(SvPackedNormal, 3 * mesh->triangle_count);
    for (size_t i = mesh->triangle_count; i-- > 0;) {
        const SvTriangle triangle = mesh->triangles[i];
#pragma GCC unroll 3
        for (int k = 2; k >= 0; k--) {
            const uint32_t vertex = triangle.corner[k], corner = (uint32_t)(3 * i + k);
            const bool is_creased = shared[vertex] == CREASED;
            normals[corner] = is_creased ? firsts[vertex] : shared[vertex];
            if (is_creased)
                firsts[vertex] = corner;
        }
    }
    shade_creases(mesh, scale, firsts, normals);
    return normals;
}
