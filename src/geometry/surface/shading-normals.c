/* A corner's normal is the mean of the faces around its vertex that lie within the crease angle of its own.
 * A face weighs its area times its angle there: the area keeps a large flat face flat beside a fillet, and
 * the angle makes the result independent of how quads were split.
 *
 * Most vertices are smooth, and all their corners share one mean. Only those on a crease are worked out
 * corner by corner.
 *
 * A coarse CAD mesh also has creases gentler than the crease angle, as where a cone meets a cylinder.
 * Smoothing those would smear the bend along the long triangles beside them, in streaks. What tells one from
 * the facets of a curved surface is that it is alone: it is the only such bend at its vertex, and the surface
 * does not go on bending that way on either side. A second round looks for these, by the normals of the
 * first. */
#include "geometry/surface/shading-normals.h"

#include "base/large-array.h"
#include "geometry/floats.h"
#include "geometry/stars.h"

/* A lone bend is a crease from this angle on. */
#define LONE_DEGREES 16.0

/* Edges that bend by this share of the sharpest are like it, and those that bend less are smoothed. */
#define LIKE_SHARE 0.65f

/* A surface goes on bending if it does by this share of the bend. On an even curve it is a half. */
#define ONWARD_SHARE 0.22f

/* A triangle is long if one of its angles has this cotangent: 20 degrees. */
#define LONG_COTANGENT 2.75f

/* Shading normals that are this close are the same but for rounding. */
#define SAME_COSINE 0.99f

#define NO_CORNER UINT32_MAX

/* At the hub of a huge fan, a corner looks only this far each way along the list of its neighbours. */
enum {
    REACH = 64
};

/* A triangle at one of its corners. */
typedef struct {
    vec3s normal;
    float weight;
    uint32_t corner;
} Wedge;

typedef struct {
    vec3s normal;  /* 0 for a collapsed triangle */
    vec3s weights; /* by corner */
    bool is_long;
} Face;

typedef enum {
    VERTEX_CREASED = 1 << 0, /* some face is more than half the crease angle from the mean */
    VERTEX_BENT = 1 << 1,    /* likewise for a lone bend */
    VERTEX_ON_LONG = 1 << 2,
} VertexTraits;

typedef struct {
    const SvMesh *mesh;
    double scale;                  /* brings the mesh's areas within the range of a float */
    uint8_t *traits;               /* VertexTraits */
    const SvPackedNormal *before;  /* corners that had one normal here keep to one; may be NULL */
    const SvPackedNormal *guesses; /* in the second round, the normals of the first */
    SvPackedNormal *normals;
} Shading;

static inline float cosine_of(double degrees)
{
    return (float)cos(degrees * G_PI / 180);
}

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
                  glms_vec3_scale(angles, (float)(area * scale)), glms_vec3_max(cotangents) > LONG_COTANGENT};
}

static SvPackedNormal mean_about(const Shading *shading, const Wedge *wedges, size_t count, const Wedge *own,
                                 float crease_cosine)
{
    const SvPackedNormal *before = shading->before;
    vec3s sum = {0};
    for (const Wedge *other = wedges; other < wedges + count; other++)
        if (glms_vec3_dot(other->normal, own->normal) >= crease_cosine ||
            (before && glms_vec3_dot(sv_normal_unpack_floats(before[other->corner]),
                                     sv_normal_unpack_floats(before[own->corner])) > SAME_COSINE))
            sum = glms_vec3_muladds(other->normal, other->weight, sum);
    return sv_normal_pack(unit(sum));
}

/* Whether the surface, coming from the face `from`, goes on turning the same way across the face `onto`. That
 * one's corner away from their edge is `steps` after its own. */
static bool bends_on(const Shading *shading, const Wedge *from, const Wedge *onto, uint32_t steps)
{
    const uint32_t far = onto->corner - onto->corner % 3 + (onto->corner + steps) % 3;
    const vec3s bend = glms_vec3_sub(onto->normal, from->normal),
                onward = glms_vec3_sub(sv_normal_unpack_floats(shading->guesses[far]), onto->normal);
    return glms_vec3_dot(onward, bend) > ONWARD_SHARE * glms_vec3_norm2(bend);
}

/* The cosine of the crease angle at a vertex, which is less than the usual one where a lone bend passes. */
static float find_crease_cosine(const Shading *shading, const Wedge *wedges, size_t count)
{
    const float usual = cosine_of(SV_CREASE_DEGREES);
    struct {
        float cosine;
        bool goes_on;
    } bends[REACH];
    size_t bend_count = 0;
    bool has_sharp_edge = false;
    float sharpest = 1;
    if (count > REACH)
        return usual;
    for (const Wedge *a = wedges; a < wedges + count; a++) {
        const Wedge *b = wedges;
        while (b < wedges + count &&
               sv_corner_vertex(shading->mesh, a->corner, 1) != sv_corner_vertex(shading->mesh, b->corner, 2))
            b++;
        const float cosine = b < wedges + count ? glms_vec3_dot(a->normal, b->normal) : 0;
        has_sharp_edge |= cosine < usual;
        if (cosine < usual)
            continue;
        bends[bend_count].cosine = cosine;
        bends[bend_count++].goes_on = bends_on(shading, a, b, 1) || bends_on(shading, b, a, 2);
        sharpest = fminf(sharpest, cosine);
    }
    if (sharpest > cosine_of(LONE_DEGREES))
        return usual;

    /* A crease passes through the vertex by two edges, or ends at a sharp edge by one. A twisted band
     * zigzags. */
    const float lesser = cosf(LIKE_SHARE * acosf(sharpest));
    int spare_edges = has_sharp_edge ? 1 : 2;
    for (size_t i = 0; i < bend_count; i++)
        if (bends[i].cosine < lesser && (bends[i].goes_on || spare_edges-- == 0))
            return usual;
    return lesser;
}

/* Whether any two of the faces meet at an angle that a lone bend may have. */
static bool has_gentle_bend(const Wedge *wedges, size_t count)
{
    for (size_t i = 1; i < count; i++)
        for (size_t k = 0; k < i; k++) {
            const float cosine = glms_vec3_dot(wedges[i].normal, wedges[k].normal);
            if (cosine >= cosine_of(SV_CREASE_DEGREES) && cosine <= cosine_of(LONE_DEGREES))
                return true;
        }
    return false;
}

/* Works out, corner by corner, the vertices that have all of `traits`. */
static void shade_corners(const Shading *shading, VertexTraits traits)
{
    /* Until it is done, each such corner holds in place of its normal the next one at its vertex. */
    const SvMesh *mesh = shading->mesh;
    SvPackedNormal *normals = shading->normals;
    g_autofree uint32_t *firsts = SV_NEW_LARGE(uint32_t, mesh->vertex_count);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        firsts[vertex] = NO_CORNER;
    for (size_t i = mesh->triangle_count; i-- > 0;)
#pragma GCC unroll 3
        for (int k = 2; k >= 0; k--) {
            const uint32_t vertex = mesh->triangles[i].corner[k], corner = (uint32_t)(3 * i + k);
            if ((shading->traits[vertex] & traits) == traits) {
                normals[corner] = firsts[vertex];
                firsts[vertex] = corner;
            }
        }

    g_autoptr(GArray) room = g_array_new(FALSE, FALSE, sizeof(Wedge));
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        size_t count = 0;
        for (uint32_t corner = firsts[vertex]; corner != NO_CORNER; corner = normals[corner]) {
            const Face face = face_of(mesh, corner / 3, shading->scale);
            if (count == room->len)
                g_array_set_size(room, 2 * count + 8);
            g_array_index(room, Wedge, count++) = (Wedge){face.normal, face.weights.raw[corner % 3], corner};
        }
        const Wedge *wedges = (const Wedge *)room->data;
        if (count > 0 && !shading->guesses && (count > REACH || !has_gentle_bend(wedges, count)))
            shading->traits[vertex] &= ~VERTEX_BENT; /* which spares it the second round */
        const float cosine = count > 0 && shading->guesses ? find_crease_cosine(shading, wedges, count)
                                                           : cosine_of(SV_CREASE_DEGREES);
        for (size_t i = 0; i < count; i++) {
            const size_t from = i > REACH ? i - REACH : 0, to = MIN(count, i + REACH);
            normals[wedges[i].corner] = mean_about(shading, wedges + from, to - from, &wedges[i], cosine);
        }
    }
}

/* Finds the vertices' traits, and returns the mean of all the faces around each. */
static SvPackedNormal *shade_vertices(const Shading *shading)
{
    const SvMesh *mesh = shading->mesh;
    uint8_t *restrict traits = shading->traits;
    g_autofree vec3s *facings = SV_NEW_LARGE(vec3s, mesh->triangle_count);
    g_autofree vec3s *means = SV_NEW0_LARGE(vec3s, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const Face face = face_of(mesh, i, shading->scale);
        const SvTriangle triangle = mesh->triangles[i];
        facings[i] = face.normal;
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            means[triangle.corner[k]] =
                glms_vec3_muladds(face.normal, face.weights.raw[k], means[triangle.corner[k]]);
            if (face.is_long)
                traits[triangle.corner[k]] = VERTEX_ON_LONG;
        }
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
        for (int k = 0; k < 3; k++) {
            const float cosine = glms_vec3_dot(facings[i], means[triangle.corner[k]]);
            if (!(cosine >= cosine_of(LONE_DEGREES / 2)))
                traits[triangle.corner[k]] |=
                    cosine >= cosine_of(SV_CREASE_DEGREES / 2) ? VERTEX_BENT : VERTEX_BENT | VERTEX_CREASED;
        }
    }
    return normals;
}

/* Where all the corners at a vertex had one normal, they would all get the mean of its faces. */
static void keep_smooth(const Shading *shading)
{
    const SvMesh *mesh = shading->mesh;
    g_autofree SvPackedNormal *last = SV_NEW_LARGE(SvPackedNormal, mesh->vertex_count);
    g_autofree bool *differs = SV_NEW0_LARGE(bool, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            last[mesh->triangles[i].corner[k]] = shading->before[3 * i + k];
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            differs[mesh->triangles[i].corner[k]] |=
                last[mesh->triangles[i].corner[k]] != shading->before[3 * i + k];
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        shading->traits[vertex] &= differs[vertex] ? UINT8_MAX : ~VERTEX_CREASED;
}

static bool any_vertex_has(const Shading *shading, VertexTraits traits)
{
    for (size_t vertex = 0; vertex < shading->mesh->vertex_count; vertex++)
        if ((shading->traits[vertex] & traits) == traits)
            return true;
    return false;
}

static SvPackedNormal *find_normals(const SvMesh *mesh, const SvPackedNormal *before, bool seeks_lone_bends)
{
    const double size = sv_bounds_diagonal(sv_mesh_bounds(mesh));
    g_autofree uint8_t *traits = SV_NEW0_LARGE(uint8_t, mesh->vertex_count);
    Shading shading = {.mesh = mesh, .scale = 1 / (size * size), .traits = traits, .before = before};
    g_autofree SvPackedNormal *means = shade_vertices(&shading);
    shading.normals = SV_NEW_LARGE(SvPackedNormal, 3 * mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++)
            shading.normals[3 * i + k] = means[mesh->triangles[i].corner[k]];

    const VertexTraits suspect = VERTEX_BENT | VERTEX_ON_LONG;
    if (before && any_vertex_has(&shading, VERTEX_CREASED))
        keep_smooth(&shading);
    if (any_vertex_has(&shading, VERTEX_CREASED))
        shade_corners(&shading, VERTEX_CREASED);
    if (seeks_lone_bends && any_vertex_has(&shading, suspect)) {
        g_autofree SvPackedNormal *guesses =
            g_memdup2(shading.normals, 3 * mesh->triangle_count * sizeof *guesses);
        shading.guesses = guesses;
        shade_corners(&shading, suspect);
    }
    return shading.normals;
}

SvPackedNormal *sv_mesh_shading_normals(const SvMesh *mesh)
{
    return find_normals(mesh, NULL, true);
}

SvPackedNormal *sv_mesh_deformed_normals(const SvMesh *mesh, const SvPackedNormal *before)
{
    return find_normals(mesh, before, false);
}
