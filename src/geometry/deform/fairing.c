/* Implicit fairing with the cotangent Laplacian: Desbrun, Meyer, Schröder and Barr, "Implicit fairing of
 * irregular meshes using diffusion and curvature flow", 1999. The Laplacian of the starting surface serves
 * for all passes, which keeps the flow stable where triangles shrink.
 *
 * That flow moves each point by its curvature, so it shrinks a ball and wears a limb to a thread. Here
 * curvature is parted into form and detail, and only the detail moves the surface. The form is the mean
 * curvature of the neighbourhood, in which creases hardly count. A ball or a limb is all form, so it stays,
 * and a crease is all detail, so it is rounded with no bulge beside it. */
#include "geometry/deform/fairing.h"

/* How far one pass spreads at full strength, as a share of the brush's radius. */
#define REACH 0.2

/* The mean curvature, times that reach, at which a point begins to count as a crease. */
#define CREASE_CURVATURE 0.5

/* A sliver's cotangents are held to this, and the solver stops at this share of its first residual. */
#define LARGEST_COTANGENT 1e3
#define RESIDUAL 1e-3

enum {
    PASSES = 3,
    MOST_ITERATIONS = 200,
};

typedef struct {
    const SvMesh *mesh;
    SvVec3 *cotangents; /* halved, for each triangle by the corner that faces the edge */
    double *areas;      /* of the vertices */

    /* The equation is (inertia + Laplacian) x = b. The inertia is the area over the square of the local
     * reach, and 0 marks a vertex that stays. */
    double *inertias, *diagonal;
} Diffusion;

static Diffusion diffusion_new(const SvDeformation *deformation, const SvMesh *mesh, double reach)
{
    const size_t count = mesh->vertex_count;
    const Diffusion diffusion = {mesh, g_new(SvVec3, mesh->triangle_count), g_new0(double, count),
                                 g_new0(double, count), g_new0(double, count)};
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const double twice_area = sv_vec3_length(sv_mesh_triangle_normal(mesh, i));
        for (int k = 0; k < 3; k++) {
            const uint32_t a = corner[(k + 1) % 3], b = corner[(k + 2) % 3];
            const SvVec3 apex = mesh->vertices[corner[k]];
            const double along =
                sv_vec3_dot(sv_vec3_sub(mesh->vertices[a], apex), sv_vec3_sub(mesh->vertices[b], apex));
            diffusion.cotangents[i].at[k] = twice_area > 0 ? along / twice_area / 2 : 0;
            diffusion.areas[corner[k]] += twice_area / 6;
        }
        const double largest = 2 * sv_vec3_length(diffusion.cotangents[i]);
        if (largest > LARGEST_COTANGENT)
            diffusion.cotangents[i] = sv_vec3_scale(diffusion.cotangents[i], LARGEST_COTANGENT / largest);
        for (int k = 0; k < 3; k++)
            diffusion.diagonal[corner[k]] +=
                diffusion.cotangents[i].at[(k + 1) % 3] + diffusion.cotangents[i].at[(k + 2) % 3];
    }
    for (size_t i = 0; i < count; i++) {
        double weights[SV_BRUSH_SIDES];
        const double weight =
            sv_brush_weights(&deformation->brush, sv_patch_vertex(deformation->patch, i), weights);
        diffusion.inertias[i] = weight > 0 ? diffusion.areas[i] / (weight * reach * reach) : 0;
        diffusion.diagonal[i] += diffusion.inertias[i];
    }
    return diffusion;
}

static void diffusion_clear(Diffusion *diffusion)
{
    g_free(diffusion->cotangents);
    g_free(diffusion->areas);
    g_free(diffusion->inertias);
    g_free(diffusion->diagonal);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Diffusion, diffusion_clear)

/* Of positions, it gives the outward normal times the area and the sum of the two curvatures. */
static void apply_laplacian(const Diffusion *diffusion, const SvVec3 *values, SvVec3 *result)
{
    const SvMesh *mesh = diffusion->mesh;
    memset(result, 0, mesh->vertex_count * sizeof *result);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++) {
            const uint32_t a = mesh->triangles[i].corner[(k + 1) % 3],
                           b = mesh->triangles[i].corner[(k + 2) % 3];
            const SvVec3 flow =
                sv_vec3_scale(sv_vec3_sub(values[a], values[b]), diffusion->cotangents[i].at[k]);
            result[a] = sv_vec3_add(result[a], flow);
            result[b] = sv_vec3_sub(result[b], flow);
        }
}

/* Conjugate gradients, preconditioned by the diagonal. It uses up `residual`, which starts as the right side.
 */
static SvVec3 *solve(const Diffusion *diffusion, SvVec3 *residual)
{
    const size_t count = diffusion->mesh->vertex_count;
    SvVec3 *solution = g_new0(SvVec3, count);
    g_autofree SvVec3 *way = g_new0(SvVec3, count), *image = g_new(SvVec3, count);
    double first = 0, last = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        double size = 0, curvature = 0;
        for (size_t i = 0; i < count; i++)
            size += diffusion->inertias[i] > 0
                        ? sv_vec3_dot(residual[i], residual[i]) / diffusion->diagonal[i]
                        : 0;
        first = iteration == 0 ? size : first;
        if (!(size > RESIDUAL * RESIDUAL * first))
            break;
        for (size_t i = 0; i < count; i++)
            if (diffusion->inertias[i] > 0)
                way[i] = sv_vec3_add_scaled(sv_vec3_scale(way[i], size / last), residual[i],
                                            1 / diffusion->diagonal[i]);
        apply_laplacian(diffusion, way, image);
        for (size_t i = 0; i < count; i++) {
            image[i] = sv_vec3_add_scaled(image[i], way[i], diffusion->inertias[i]);
            curvature += sv_vec3_dot(way[i], image[i]);
        }
        for (size_t i = 0; i < count; i++) {
            solution[i] = sv_vec3_add_scaled(solution[i], way[i], size / curvature);
            residual[i] = sv_vec3_add_scaled(residual[i], image[i], -size / curvature);
        }
        last = size;
    }
    return solution;
}

static SvVec3 *find_normals(const SvMesh *mesh)
{
    SvVec3 *normals = g_new0(SvVec3, mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        for (int k = 0; k < 3; k++)
            normals[mesh->triangles[i].corner[k]] =
                sv_vec3_add(normals[mesh->triangles[i].corner[k]], normal);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        normals[i] = sv_vec3_unit(normals[i]);
    return normals;
}

/* For each vertex, x over y is the form's curvature. `bends` is the Laplacian of the positions. */
static SvVec3 *find_form(const Diffusion *diffusion, const SvVec3 *bends, const SvVec3 *normals, double reach)
{
    g_autofree SvVec3 *votes = g_new0(SvVec3, diffusion->mesh->vertex_count);
    for (size_t i = 0; i < diffusion->mesh->vertex_count; i++) {
        if (diffusion->inertias[i] == 0)
            continue;
        const double curvature = sv_vec3_dot(bends[i], normals[i]) / diffusion->areas[i];
        const double sharpness = curvature * reach / CREASE_CURVATURE;
        const double weight = diffusion->areas[i] / (1 + sharpness * sharpness * sharpness * sharpness);
        votes[i] = sv_vec3(weight * curvature * reach, weight, 0);
    }
    return solve(diffusion, votes);
}

static void fair_once(const Diffusion *diffusion, SvMesh *mesh, double reach)
{
    g_autofree SvVec3 *normals = find_normals(mesh), *forces = g_new(SvVec3, mesh->vertex_count);
    apply_laplacian(diffusion, mesh->vertices, forces);
    g_autofree SvVec3 *form = find_form(diffusion, forces, normals, reach);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const double curvature = form[i].y > 0 ? CLAMP(form[i].x / form[i].y, -1, 1) / reach : 0;
        forces[i] = sv_vec3_sub(sv_vec3_scale(normals[i], diffusion->areas[i] * curvature), forces[i]);
    }
    g_autofree SvVec3 *moves = solve(diffusion, forces);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = sv_vec3_add(mesh->vertices[i], moves[i]);
}

void sv_deformation_fair(SvDeformation *deformation, double strength)
{
    const double reach = REACH * sqrt(strength) * deformation->brush.radius;
    g_autoptr(SvMesh) mesh = sv_patch_mesh(deformation->patch);
    if (mesh->vertex_count == 0 || !(reach * reach > 0))
        return;
    deformation->erases_facets = true;
    g_auto(Diffusion) diffusion = diffusion_new(deformation, mesh, reach);
    for (int pass = 0; pass < PASSES; pass++)
        fair_once(&diffusion, mesh, reach);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        SvPatchVertex *vertex = sv_patch_vertex(deformation->patch, i);
        vertex->drift = sv_vec3_sub(mesh->vertices[i], vertex->before);
    }
}
