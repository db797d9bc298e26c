/* Random trees of flush boxes, each placed by matrices of its own, must give the same solid from six digits
 * as from seventeen. */
#include "evaluation/evaluation.h"
#include "formats/csg/csg-file.h"
#include "scene/ray.h"
#include "tests/support/suite.h"

typedef struct {
    GRand *random;
    GString *text;
    int digits;
    double unit; /* of the lattice */
    SvAffine turn;
} Writer;

static void open_matrix(Writer *writer, const SvAffine *map)
{
    g_string_append(writer->text, "multmatrix([");
    for (int i = 0; i < 12; i++)
        g_string_append_printf(writer->text, "%s%.*g%s, ", i % 4 == 0 ? "[" : "", writer->digits,
                               map->m[i / 4][i % 4], i % 4 == 3 ? "]" : "");
    g_string_append(writer->text, "[0, 0, 0, 1]]) {");
}

static SvVec3 lattice_point(Writer *writer, int low, int high)
{
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = writer->unit * g_rand_int_range(writer->random, low, high + 1);
    return point;
}

static void write_box(Writer *writer)
{
    const SvAffine move = sv_affine_translation(lattice_point(writer, 0, 2));
    const SvAffine whole = sv_affine_multiply(&writer->turn, &move);
    const SvVec3 size = lattice_point(writer, 1, 3);
    const bool folded = g_rand_boolean(writer->random);
    open_matrix(writer, folded ? &whole : &writer->turn);
    if (!folded)
        open_matrix(writer, &move);
    g_string_append_printf(writer->text, "cube(size = [%.*g, %.*g, %.*g]);%s", writer->digits, size.x,
                           writer->digits, size.y, writer->digits, size.z, folded ? "}" : "}}");
}

static void write_tree(Writer *writer, int depth)
{
    static const char *const operators[] = {"union() {", "difference() {", "difference() {",
                                            "intersection() {"};
    if (depth == 0) {
        write_box(writer);
        return;
    }
    g_string_append(writer->text, operators[g_rand_int_range(writer->random, 0, depth == 1 ? 4 : 3)]);
    write_tree(writer, depth - 1);
    write_tree(writer, depth - 1);
    g_string_append_c(writer->text, '}');
}

/* By turns the lattice is upright, at round angles, or at any; and at the origin, or away from it. */
static SvCaster *new_caster(guint32 seed, int digits, SvAffine *from_lattice)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    SvPlacement placement = {.scale = sv_vec3(1, 1, 1)};
    for (int axis = 0; axis < 3; axis++) {
        const double degrees = g_rand_double_range(random, -180, 180);
        placement.rotation.at[axis] = seed % 3 == 0 ? 0 : seed % 3 == 1 ? round(degrees) : degrees;
        placement.translation.at[axis] = seed % 2 ? g_rand_double_range(random, -200, 200) : 0;
    }
    Writer writer = {random, text, digits, g_rand_double_range(random, 5, 60),
                     sv_placement_to_affine(&placement)};
    write_tree(&writer, 3);
    placement.scale = sv_vec3(writer.unit, writer.unit, writer.unit);
    *from_lattice = sv_placement_to_affine(&placement);

    g_autoptr(SvDocument) document = sv_document_new();
    sv_document_set_root(document,
                         sv_csg_read(text->str, &(SvCsgSource){.path = "flush.csg", .sealed = true}, NULL));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return sv_caster_new(scene, NULL);
}

START_TEST(rounding_leaves_no_skin)
{
    const guint32 seed_count = 300;
    size_t met = 0;
    for (guint32 seed = 0; seed < seed_count; seed++) {
        SvAffine frame;
        g_autoptr(SvCaster) rounded = new_caster(seed, 6, &frame);
        g_autoptr(SvCaster) meant = new_caster(seed, 17, &frame);
        int wrong = 0;
        /* Down the middle of every row of cells, where no edge is near. */
        for (int row = 0; row < 75; row++) {
            const int axis = row / 25, across = row / 5 % 5;
            SvVec3 point = {0};
            point.at[(axis + 1) % 3] = across + 0.5;
            point.at[(axis + 2) % 3] = row % 5 + 0.4;
            const SvRay ray = {sv_affine_point(&frame, point), sv_vec3_unit(sv_affine_column(&frame, axis))};
            size_t count, meant_count;
            sv_caster_boundaries(rounded, &ray, &count);
            sv_caster_boundaries(meant, &ray, &meant_count);
            wrong += count != meant_count;
            met += meant_count;
        }
        ck_assert_msg(wrong == 0, "seed %u: %d rays differ", seed, wrong);
    }
    ck_assert_uint_gt(met, seed_count);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("flush", &tests);
    tcase_add_test(tests, rounding_leaves_no_skin);
    return suite;
}
