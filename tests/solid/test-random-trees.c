/* Holds the kernel to the plain ray caster, on every family of hard trees and in both precisions.
 *
 * SELVAGE_SOAK=N tries N trees, from the seed SELVAGE_SEED on, and names each one that fails. With
 * SELVAGE_KEEP=FOLDER they are saved there. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "solid/solid.h"
#include "tests/support/hard-trees.h"
#include "tests/support/meshes.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#include <float.h>
#include <stdio.h>

enum {
    TREES_IN_A_FAMILY = 12,
    RAYS = 60,
    TRIES = 8,
    SOAK_SECONDS = 24 * 60 * 60,
};

/* With a larger reach than this, the mesh is asked for about the tree's own origin, as an export would. */
#define MOST_REACH 3000.0

typedef struct {
    const SvHardTree *tree;
    const SvScene *scene;
    const SvReference *reference;
    const SvSolid *solid; /* moved to where the tree was meant */
    double slack;         /* how far a face may be from the reference's */
    GRand *random;
} Trial;

/* A place where a ray enters or leaves. */
typedef struct {
    double distance, cosine;
    bool entering;
    SvColour colour; /* on entering */
} Passage;

static int by_distance(gconstpointer a, gconstpointer b)
{
    const double first = ((const Passage *)a)->distance, second = ((const Passage *)b)->distance;
    return (first > second) - (first < second);
}

static GArray *pass_mesh(const Trial *trial, SvVec3 origin, SvVec3 direction)
{
    const SvMesh *mesh = trial->solid->mesh;
    GArray *passages = g_array_new(FALSE, FALSE, sizeof(Passage));
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 arms[3];
        for (int k = 0; k < 3; k++)
            arms[k] = sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[k]], origin);
        int turns = 0;
        for (int k = 0; k < 3; k++)
            turns += sv_vec3_dot(direction, sv_vec3_cross(arms[k], arms[(k + 1) % 3])) > 0;
        if (turns % 3 != 0)
            continue;
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
        const double cosine = sv_vec3_dot(normal, direction);
        const Passage passage = {sv_vec3_dot(normal, arms[0]) / cosine, fabs(cosine), cosine < 0,
                                 trial->scene->leaves[trial->solid->sources[i].material].colour};
        g_array_append_val(passages, passage);
    }
    g_array_sort(passages, by_distance);
    return passages;
}

/* Returns NULL when a wall, a gap or a colour on the way is too thin for the mesh to be held to it. */
static GArray *pass_tree(const Trial *trial, SvVec3 origin, SvVec3 direction)
{
    g_autoptr(GArray) changes = sv_reference_cast(trial->reference, origin, direction);
    g_autoptr(GArray) passages = g_array_new(FALSE, FALSE, sizeof(Passage));
    for (guint i = 0; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i), *before = i > 0 ? change - 1 : NULL;
        const Passage passage = {change->distance, -sv_vec3_dot(change->normal, direction),
                                 change->material != NULL, change->colour};
        if (before && (change->distance - before->distance) * passage.cosine < 2 * trial->slack)
            return NULL;
        if (passage.entering != (before && before->material))
            g_array_append_val(passages, passage);
    }
    return g_steal_pointer(&passages);
}

static char *compare_ray(const Trial *trial, SvVec3 origin, SvVec3 direction)
{
    g_autoptr(GArray) expected = pass_tree(trial, origin, direction);
    if (!expected)
        return NULL;
    g_autoptr(GArray) found = pass_mesh(trial, origin, direction);
    for (guint i = 0; i < MAX(expected->len, found->len); i++) {
        const Passage *meant = i < expected->len ? &g_array_index(expected, Passage, i) : NULL;
        const Passage *got = i < found->len ? &g_array_index(found, Passage, i) : NULL;
        const bool placed = meant && got && meant->entering == got->entering &&
                            fabs(meant->distance - got->distance) * meant->cosine <= trial->slack;
        if (placed && (!got->entering || fabs(got->colour.red - meant->colour.red) +
                                                 fabs(got->colour.green - meant->colour.green) +
                                                 fabs(got->colour.blue - meant->colour.blue) <
                                             0.1))
            continue;
        const bool extra = !meant || (got && got->distance < meant->distance);
        const SvVec3 place = sv_vec3_add_scaled(origin, direction, (extra ? got : meant)->distance);
        return g_strdup_printf("%s at (%.9g, %.9g, %.9g)",
                               placed  ? "the material is wrong"
                               : extra ? "the mesh has a face too many"
                                       : "the mesh lacks a face",
                               place.x, place.y, place.z);
    }
    return NULL;
}

static SvVec3 random_vector(GRand *random, double reach)
{
    SvVec3 vector;
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] = g_rand_double_range(random, -reach, reach);
    return vector;
}

/* A ray that grazes an edge may fairly differ, but then its neighbours do not. */
static char *compare_near(const Trial *trial, SvVec3 target)
{
    const SvVec3 direction = sv_vec3_unit(random_vector(trial->random, 1));
    char *fault = NULL;
    for (int i = 0; i == 0 || (fault && i < TRIES); i++) {
        const SvVec3 point = sv_vec3_add(target, random_vector(trial->random, 100 * trial->slack));
        g_free(fault);
        fault =
            compare_ray(trial, sv_vec3_add_scaled(point, direction, -2 * SV_RANDOM_TREE_RADIUS), direction);
    }
    return fault;
}

/* Half of the rays go through triangles, so that small ones are not passed over. */
static char *compare_rays(const Trial *trial)
{
    const SvMesh *mesh = trial->solid->mesh;
    char *fault = NULL;
    for (int i = 0; i < RAYS && !fault; i++) {
        SvVec3 target = random_vector(trial->random, 3 * SV_RANDOM_TREE_CELL), corners[3];
        if (i % 2 && mesh->triangle_count > 0) {
            sv_triangle_gather(mesh->triangles[g_rand_int(trial->random) % mesh->triangle_count],
                               mesh->vertices, corners);
            target = sv_vec3_mix(sv_vec3_mix(corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
        }
        fault = compare_near(trial, target);
    }
    return fault;
}

/* Counts the lattice's full cells, and the faces between full and empty ones. Any skin adds to the area. */
static char *compare_cells(const Trial *trial)
{
    enum {
        SIDE = 7
    }; /* the last of each row is empty, and stands for both ends */
    const SvAffine turn = sv_node_transform(trial->tree->meant->root, 0);
    bool full[SIDE][SIDE][SIDE];
    int cells = 0, faces = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
            const int x = i % SIDE, y = i / SIDE % SIDE, z = i / SIDE / SIDE;
            const SvVec3 centre = sv_vec3_scale(sv_vec3(x - 2.5, y - 2.5, z - 2.5), SV_RANDOM_TREE_CELL);
            if (pass == 0)
                cells += full[x][y][z] =
                    sv_reference_contains(trial->reference, sv_affine_point(&turn, centre));
            else
                faces += (full[x][y][z] != full[(x + 1) % SIDE][y][z]) +
                         (full[x][y][z] != full[x][(y + 1) % SIDE][z]) +
                         (full[x][y][z] != full[x][y][(z + 1) % SIDE]);
        }
    const double volume = sv_mesh_volume(trial->solid->mesh) / pow(SV_RANDOM_TREE_CELL, 3);
    const double area = sv_test_mesh_area(trial->solid->mesh) / pow(SV_RANDOM_TREE_CELL, 2);
    if (fabs(volume - cells) <= faces * trial->slack && fabs(area - faces) <= faces * trial->slack)
        return NULL;
    return g_strdup_printf("%.9g cells and %.9g faces, not %d and %d", volume, area, cells, faces);
}

static char *find_fault(const SvHardTree *tree, guint32 seed, SvSolidPrecision precision)
{
    const SvVec3 origin = sv_vec3_length(tree->shift) > MOST_REACH ? tree->shift : sv_vec3(0, 0, 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvScene) scene = sv_scene_new(tree->given, NULL);
    g_autoptr(SvSolid) solid = sv_solid_new(
        scene, &(SvSolidParams){.precision = precision, .sections = &tree->given->sections, .origin = origin},
        &error);
    if (!solid)
        return g_strdup(error->message);
    char *fault = precision == SV_SOLID_SINGLE      ? sv_test_find_mesh_fault(solid->mesh)
                  : sv_test_open_edges(solid->mesh) ? g_strdup("the mesh is open")
                                                    : NULL;
    if (fault)
        return fault;

    const SvVec3 rest = sv_vec3_sub(origin, tree->shift);
    const SvAffine back = sv_affine_translation(rest);
    sv_mesh_transform(solid->mesh, &back);
    g_autoptr(SvReference) reference = sv_reference_new(tree->meant, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const double slack = tree->rounding + 8 * FLT_EPSILON * (SV_RANDOM_TREE_RADIUS + sv_vec3_length(rest));
    const Trial trial = {tree, scene, reference, solid, slack, random};
    fault = compare_rays(&trial);
    return fault || !tree->is_lattice ? fault : compare_cells(&trial);
}

static bool passes(guint32 seed)
{
    g_auto(SvHardTree) tree = sv_hard_tree_new(seed);
    g_autofree char *in_doubles = find_fault(&tree, seed, SV_SOLID_DOUBLE);
    g_autofree char *in_floats = in_doubles ? NULL : find_fault(&tree, seed, SV_SOLID_SINGLE);
    if (!in_doubles && !in_floats)
        return true;
    fprintf(stderr, "seed %u, %s, in %s precision: %s\n", seed, tree.family, in_doubles ? "double" : "single",
            in_doubles ? in_doubles : in_floats);
    if (g_getenv("SELVAGE_KEEP")) {
        g_autofree char *path = g_strdup_printf("%s/%u.selvage", g_getenv("SELVAGE_KEEP"), seed);
        ck_assert(sv_document_save(tree.given, path, NULL));
    }
    return false;
}

START_TEST(each_family_matches_the_reference)
{
    int failures = 0;
    for (guint32 i = 0; i < TREES_IN_A_FAMILY; i++)
        failures += !passes(i * SV_HARD_FAMILY_COUNT + _i);
    ck_assert_int_eq(failures, 0);
}
END_TEST

/* These have wedges that are hard to knit, fins that must be cut again, and shells at the floor of the
 * tolerance. */
static const guint32 hard_seeds[] = {611, 739, 931, 979, 1763, 2378, 2931, 3116};

START_TEST(the_hardest_known_trees_match_the_reference)
{
    ck_assert(passes(hard_seeds[_i]));
}
END_TEST

static guint32 read_number(const char *variable)
{
    return g_getenv(variable) ? (guint32)g_ascii_strtoull(g_getenv(variable), NULL, 10) : 0;
}

START_TEST(soak)
{
    const guint32 first = read_number("SELVAGE_SEED"), count = read_number("SELVAGE_SOAK");
    guint32 failures = 0;
    for (guint32 i = 0; i < count; i++)
        failures += !passes(first + i);
    ck_assert_msg(failures == 0, "%u of %u trees failed", failures, count);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("random trees", &tests);
    if (read_number("SELVAGE_SOAK") > 0) {
        tcase_set_timeout(tests, SOAK_SECONDS);
        tcase_add_test(tests, soak);
    } else {
        tcase_add_loop_test(tests, each_family_matches_the_reference, 0, SV_HARD_FAMILY_COUNT);
        tcase_add_loop_test(tests, the_hardest_known_trees_match_the_reference, 0, G_N_ELEMENTS(hard_seeds));
    }
    return suite;
}
