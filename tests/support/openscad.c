#include "tests/support/openscad.h"

#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "scene/ray.h"
#include "solid/solid.h"
#include "tests/support/suite.h"

enum {
    ALLOWED_WRONG_RAYS = 2
};

typedef struct {
    SvCaster *tested, *exact;
    SvAffine frame; /* the rays run along its Z */
    double spacing, tolerance;
    double tested_length, exact_length;
} Comparison;

char *sv_test_write_model(const char *name, const char *text)
{
    char *path = sv_test_scratch_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    return path;
}

SvDocument *sv_test_load(const char *path)
{
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_load(path, NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

bool sv_test_export_exact(const char *model_path, const char *stl_path)
{
    const char *command[] = {"openscad", "--export-format", "binstl", "-o", stl_path, model_path, NULL};
    g_autofree char *messages = NULL;
    int status;
    ck_assert_msg(g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, &messages,
                               &status, NULL),
                  "the tests need openscad");
    const bool solid =
        !strstr(messages, "top level object is empty") && !strstr(messages, "is not a 3D object");
    ck_assert_msg(!strstr(messages, "ERROR:") && (status == 0 || !solid), "%s: %.500s", model_path, messages);
    return solid;
}

/* The depth of the first hit, or a great one. Adds the length inside to `length`. */
static double cast(const Comparison *comparison, SvCaster *caster, double x, double y, double *length)
{
    const SvRay ray = {
        sv_affine_point(&comparison->frame, sv_vec3(x * comparison->spacing, y * comparison->spacing, 0)),
        sv_affine_column(&comparison->frame, 2)};
    size_t count;
    const SvBoundary *boundaries = sv_caster_boundaries(caster, &ray, &count);
    for (size_t i = 0; i < count; i++)
        *length += boundaries[i].entering ? -boundaries[i].distance : boundaries[i].distance;
    return count > 0 ? boundaries[0].distance : G_MAXFLOAT;
}

static bool is_right(Comparison *comparison, double x, double y)
{
    const double depth = cast(comparison, comparison->tested, x, y, &comparison->tested_length);
    double nearest = cast(comparison, comparison->exact, x, y, &comparison->exact_length), farthest = nearest;
    for (int corner = 0; corner < 4 && fabs(depth - nearest) > comparison->tolerance; corner++) {
        double unused = 0;
        const double beside = cast(comparison, comparison->exact, x + (corner & 1 ? 1 : -1) / 16.0,
                                   y + (corner & 2 ? 1 : -1) / 16.0, &unused);
        nearest = fmin(nearest, beside);
        farthest = fmax(farthest, beside);
    }
    return depth >= nearest - comparison->tolerance && depth <= farthest + comparison->tolerance;
}

/* The rays pass only through the reference's bounds, and would miss whatever lay beyond. */
static void assert_within(const SvScene *scene, SvBounds bounds, const char *stl_path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvSolid) solid = sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE}, &error);
    ck_assert_msg(solid, "%s: %s", stl_path, error->message);
    const double diagonal = sv_bounds_diagonal(bounds);
    const double excess = sv_bounds_diagonal(sv_bounds_unite(bounds, sv_mesh_bounds(solid->mesh))) - diagonal;
    ck_assert_msg(excess < 1e-3 * diagonal, "%s: the solid reaches %g further", stl_path, excess);
}

void sv_test_assert_same_solid(const SvDocument *document, const char *stl_path, int across)
{
    g_autoptr(SvDocument) exact = sv_test_load(stl_path);
    g_autoptr(SvScene) tested_scene = sv_scene_new(document, NULL);
    g_autoptr(SvScene) exact_scene = sv_scene_new(exact, NULL);
    g_autoptr(SvCaster) tested_caster = sv_caster_new(tested_scene, NULL);
    g_autoptr(SvCaster) exact_caster = sv_caster_new(exact_scene, NULL);
    assert_within(tested_scene, exact_scene->bounds, stl_path);
    const double size = sv_bounds_diagonal(exact_scene->bounds);
    const SvAffine centre = sv_affine_translation(sv_bounds_centre(exact_scene->bounds));
    for (int view = 0; view < 2; view++) {
        const SvAffine turn = sv_affine_rotation(view ? sv_vec3(47, 11, 203) : sv_vec3(233, -7, 37));
        Comparison comparison = {tested_caster,
                                 exact_caster,
                                 sv_affine_multiply(&centre, &turn),
                                 size / across,
                                 1e-4 * size,
                                 0,
                                 0};
        int wrong = 0;
        for (int row = 0; row < across; row++)
            for (int column = 0; column < across; column++)
                wrong += !is_right(&comparison, column - across / 2.0 + 0.3, row - across / 2.0 + 0.4);
        ck_assert_msg(wrong <= ALLOWED_WRONG_RAYS, "%s: %d wrong rays", stl_path, wrong);
        ck_assert_msg(fabs(comparison.tested_length / comparison.exact_length - 1) < 2e-3,
                      "%s: the volumes are as %g to %g", stl_path, comparison.tested_length,
                      comparison.exact_length);
    }
}
