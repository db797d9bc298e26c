/* Fillets and chamfers, picked as the tool picks them and held to formulas. Every export is checked to be fit
 * for a file. */
#include "evaluation/edge-states.h"
#include "formats/document/document-file.h"
#include "interaction/edge-pick.h"
#include "model/edit.h"
#include "output/scad-export.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

enum {
    SIDES = 48 /* of a new fillet */
};

/* The area between a corner whose faces turn by so many degrees and a fillet of radius 1, with its facets. */
static double corner_area(double degrees)
{
    const double turn = degrees * G_PI / 180, steps = ceil(SIDES * degrees / 360 - 1e-3);
    return tan(turn / 2) - steps * sin(turn / steps) / 2;
}

/* The first and second moments of the square one about either face: the integrals of x and of x squared. */
static double corner_moment(int power)
{
    const int steps = SIDES / 4;
    double sum = 0;
    for (int i = 0; i < steps; i++) {
        const double a = G_PI_2 * i / steps, b = G_PI_2 * (i + 1) / steps;
        const double from = 1 - sin(a), to = 1 - sin(b), rise = cos(a) - cos(b);
        sum += rise * (pow(from, power + 2) - pow(to, power + 2)) / (from - to) / (power + 1) / (power + 2);
    }
    return sum;
}

/* Pappus's rule for a regular polygon: a mitred ring is its area times the perimeter that its centroid has.
 */
static double ring_volume(double radius, int sides, double fillet, int outward)
{
    const double apothem = radius * cos(G_PI / sides);
    return 2 * sides * tan(G_PI / sides) *
           (corner_area(90) * fillet * fillet * apothem + outward * corner_moment(1) * pow(fillet, 3));
}

typedef struct {
    SvVec3 point, direction;
    bool loop;
} Pick;

#define ABOVE(x, y, z)                                                                                       \
    {                                                                                                        \
        {{x, y, z}}, {{0, 0, -1}}, false                                                                     \
    }
#define AROUND(x, y, z)                                                                                      \
    {                                                                                                        \
        {{x, y, z}}, {{0, 0, -1}}, true                                                                      \
    }
#define BELOW_AROUND(x, y, z)                                                                                \
    {                                                                                                        \
        {{x, y, z}}, {{0, 0, 1}}, true                                                                       \
    }
#define FRONT(x, y, z)                                                                                       \
    {                                                                                                        \
        {{x, y, z}}, {{0, 1, 0}}, false                                                                      \
    }
#define BACK(x, y, z)                                                                                        \
    {                                                                                                        \
        {{x, y, z}}, {{0, -1, 0}}, false                                                                     \
    }
#define PICKS(...)                                                                                           \
    (const Pick[])                                                                                           \
    {                                                                                                        \
        __VA_ARGS__,                                                                                         \
        {                                                                                                    \
            {{0, 0, 0}}, {{0, 0, 0}}, false                                                                  \
        }                                                                                                    \
    }

#define BLOCK "<box name='part' size='40 20 10'/>"
#define ANGLE "<union>" BLOCK "<box size='40 5 30' translate='0 15 0'/></union>"
#define FLAT_L "<difference>" BLOCK "<box size='20 10 10' translate='20 0 0'/></difference>"
#define POCKET "<difference>" BLOCK "<box size='20 10 8' translate='10 5 2'/></difference>"
#define DRILLED                                                                                              \
    "<difference>" BLOCK                                                                                     \
    "<cylinder name='hole' radius='4' height='10' sides='32' translate='20 10 0'/></difference>"
#define BOSS BLOCK "<cylinder name='boss' radius='4' height='6' sides='32' translate='20 10 10'/>"
#define EVERY_EDGE                                                                                           \
    PICKS(AROUND(20, 1, 10), BELOW_AROUND(20, 1, 0), FRONT(1, 0, 5), FRONT(39, 0, 5), BACK(1, 20, 5),        \
          BACK(39, 20, 5))

static SvDocument *blend(const char *nodes, SvNodeKind kind, double size, const Pick *picks)
{
    SvDocument *document = sv_test_parse_part(nodes);
    for (const Pick *pick = picks; sv_vec3_length(pick->direction) > 0; pick++)
        sv_test_blend_edge(document, kind, size, pick->point, pick->direction, pick->loop);
    return document;
}

/* The change in volume that the node named "blend" makes. */
static double change_of(const SvDocument *document)
{
    g_autofree char *notes = sv_test_part_notes(document);
    ck_assert_str_eq(notes, "");
    g_autoptr(SvDocument) sharp = sv_document_copy(document);
    sv_node_set_edges(sv_test_edit_named(sharp, "blend"), NULL);
    return sv_test_part_volume(document) - sv_test_part_volume(sharp);
}

static double fillet_change(const char *nodes, double radius, const Pick *picks)
{
    g_autoptr(SvDocument) document = blend(nodes, SV_NODE_FILLET, radius, picks);
    return change_of(document);
}

static double chamfer_change(const char *nodes, double distance, const Pick *picks)
{
    g_autoptr(SvDocument) document = blend(nodes, SV_NODE_CHAMFER, distance, picks);
    return change_of(document);
}

#define ASSERT_NEAR(found, wanted) ck_assert_double_eq_tol(found, wanted, 5e-3)

START_TEST(a_straight_edge_is_cut_or_filled)
{
    ASSERT_NEAR(fillet_change(BLOCK, 3, PICKS(ABOVE(20, 1, 10))), -40 * 9 * corner_area(90));
    ASSERT_NEAR(chamfer_change(BLOCK, 3, PICKS(ABOVE(20, 1, 10))), -40 * 4.5);
    ASSERT_NEAR(fillet_change(ANGLE, 3, PICKS(ABOVE(20, 14, 10))), 40 * 9 * corner_area(90));
    ASSERT_NEAR(chamfer_change(ANGLE, 3, PICKS(ABOVE(20, 14, 10))), 40 * 4.5);
}
END_TEST

START_TEST(an_edge_stops_at_a_wall_and_spans_flush_leaves)
{
    ASSERT_NEAR(fillet_change(ANGLE, 3, PICKS(ABOVE(1, 7, 10))), -15 * 9 * corner_area(90));
    ASSERT_NEAR(fillet_change(BLOCK "<box size='10 20 10' translate='40 0 0'/>", 3, PICKS(ABOVE(20, 1, 10))),
                -50 * 9 * corner_area(90));
}
END_TEST

START_TEST(faces_meet_at_any_angle)
{
    static const int sides[] = {3, 5, 6, 8};
    const double half = G_PI / sides[_i];
    g_autofree char *prism = g_strdup_printf("<prism radius='20' height='10' sides='%d'/>", sides[_i]);
    const Pick *picks = PICKS({{{20 - sin(half), cos(half), 5}}, {{-cos(half), -sin(half), 0}}, false});
    ASSERT_NEAR(fillet_change(prism, 3, picks), -10 * 9 * corner_area(360.0 / sides[_i]));
    ASSERT_NEAR(chamfer_change(prism, 3, picks), -10 * 4.5 * sin(2 * half));
}
END_TEST

/* A prism that is cut aslant has its area times the length at its centroid. */
START_TEST(an_edge_ends_against_slanted_faces)
{
    const char *wedge =
        "<intersection>" BLOCK "<half-space translate='30 0 10' rotate='0 45 0'/></intersection>";
    ASSERT_NEAR(fillet_change(wedge, 3, PICKS(ABOVE(15, 1, 10))),
                -30 * 9 * corner_area(90) - 27 * corner_moment(1));
    const char *ramp = BLOCK "<box size='9 30 30' translate='30 -5 10' rotate='0 45 0'/>"
                             "<box size='9 30 9' translate='30 -5 10' rotate='0 135 0'/>";
    ASSERT_NEAR(fillet_change(ramp, 3, PICKS(ABOVE(15, 1, 10))),
                -30 * 9 * corner_area(90) + 27 * corner_moment(1));
}
END_TEST

START_TEST(rims_and_feet_follow_pappus)
{
    ASSERT_NEAR(fillet_change(DRILLED, 2, PICKS(ABOVE(24.5, 10.3, 10))), -ring_volume(4, 32, 2, 1));
    ASSERT_NEAR(fillet_change(BOSS, 2, PICKS(ABOVE(24.5, 10.3, 10))), ring_volume(4, 32, 2, 1));
    ASSERT_NEAR(fillet_change(BOSS, 2, PICKS(ABOVE(23.5, 10.3, 16))), -ring_volume(4, 32, 2, -1));
}
END_TEST

START_TEST(a_loop_has_mitred_corners)
{
    const double length = 4 * corner_area(90), corner = 2 * 8 * corner_moment(1);
    ASSERT_NEAR(fillet_change(BLOCK, 2, PICKS(AROUND(20, 1, 10))), -120 * length + 4 * corner);
    ASSERT_NEAR(fillet_change(FLAT_L, 2, PICKS(AROUND(10, 1, 10))), -120 * length + 4 * corner);
    ASSERT_NEAR(fillet_change(POCKET, 2, PICKS(AROUND(20, 4.5, 10))), -60 * length - 4 * corner);
    ASSERT_NEAR(fillet_change(POCKET, 2, PICKS(AROUND(20, 6, 2))), 60 * length - 4 * corner);
    ASSERT_NEAR(fillet_change(BLOCK, 2, PICKS(ABOVE(20, 1, 10), ABOVE(1, 10, 10))), -60 * length + corner);
}
END_TEST

/* Two half discs and a rectangle, each a leaf of its own. */
START_TEST(a_rim_of_arcs_and_lines_is_one_edge)
{
    const char *slot =
        "<extrusion height='8'><rectangle size='20 10' translate='0 -5 0'/>"
        "<circle radius='5' sides='32'/><circle radius='5' sides='32' translate='20 0 0'/></extrusion>";
    ck_assert_double_eq_tol(fillet_change(slot, 2, PICKS(ABOVE(10, 4, 8))),
                            -ring_volume(5, 32, 2, -1) - 40 * 4 * corner_area(90), 0.02);
}
END_TEST

/* Every level of the fillet is the rim, offset inward; past the corners' radius, those turn sharp. */
START_TEST(a_rounded_rim_takes_any_radius)
{
    const double radius = 1 + _i;
    const char *box = "<hull><cylinder radius='2' height='9' sides='64' translate='2 2 0'/>"
                      "<cylinder radius='2' height='9' sides='64' translate='38 2 0'/>"
                      "<cylinder radius='2' height='9' sides='64' translate='38 18 0'/>"
                      "<cylinder radius='2' height='9' sides='64' translate='2 18 0'/></hull>";
    double wanted = 0;
    for (int i = 0; i < 1200; i++) {
        const double a = G_PI_2 * floor(i / 100.0) / 12, b = a + G_PI_2 / 12, share = (i % 100 + 0.5) / 100;
        const double inset = radius * (1 - sin(a) - share * (sin(b) - sin(a))), left = fmax(0, 2 - inset);
        const double lost = 800 - (40 - 2 * inset) * (20 - 2 * inset) + (4 - G_PI) * (left * left - 4);
        wanted -= lost * radius * (cos(a) - cos(b)) / 100;
    }
    ck_assert_double_eq_tol(fillet_change(box, radius, PICKS(ABOVE(20, 1, 9))), wanted, -2e-3 * wanted);
}
END_TEST

/* Steiner's formula. The ball's facets lose it a little. */
START_TEST(three_fillets_meet_in_a_ball)
{
    const double r = _i == 0 ? 3 : 5;
    const double lengths = 4 * (70 - 6 * r), corners = (8 - 4 * G_PI / 3) * pow(r, 3);
    ck_assert_double_eq_tol(fillet_change(BLOCK, r, EVERY_EDGE), -lengths * r * r * corner_area(90) - corners,
                            0.008 * 4 * pow(r, 3));
}
END_TEST

START_TEST(three_chamfers_meet_in_a_triangle)
{
    ASSERT_NEAR(chamfer_change(BLOCK, 3, EVERY_EDGE), -4 * 52 * 4.5 - 8 * 27 * 5.0 / 6);
}
END_TEST

START_TEST(a_pocket_s_corner_is_filled_with_a_ball)
{
    const double change = fillet_change(POCKET, 2, PICKS(ABOVE(20, 6, 2), ABOVE(11, 10, 2), BACK(11, 5, 6)));
    ck_assert_double_eq_tol(change, (18 + 8 + 6) * 4 * corner_area(90) + 8 * (1 - G_PI / 6), 0.04);
}
END_TEST

/* The rim goes around the filled corner, as a quarter of the rim of a hole. */
START_TEST(a_convex_rim_goes_around_a_concave_corner)
{
    const double change = fillet_change(FLAT_L, 2, PICKS(AROUND(10, 1, 10), FRONT(21, 10, 5)));
    const double area = 4 * corner_area(90);
    ck_assert_double_eq_tol(
        change, 10 * area - 116 * area + 5 * 16 * corner_moment(1) - ring_volume(2, SIDES, 2, 1) / 4, 0.03);
}
END_TEST

/* The ball rests on the dome itself, and not on its lowest facets. */
START_TEST(a_dome_s_foot_is_filled)
{
    const double big = 6, r = 2, out = sqrt(big * big + 2 * big * r), top = r * big / (big + r);
    double wanted = 0;
    for (int i = 0; i < 1000; i++) {
        const double z = top * (i + 0.5) / 1000, x = out - sqrt(r * r - (r - z) * (r - z));
        wanted += G_PI * (x * x - big * big + z * z) * top / 1000;
    }
    const double change = fillet_change(BLOCK "<sphere radius='6' sides='128' translate='20 10 10'/>", r,
                                        PICKS(ABOVE(26.5, 10.3, 10)));
    ck_assert_double_eq_tol(change, wanted, 0.02 * wanted);
}
END_TEST

START_TEST(a_loop_between_two_curved_faces_is_followed)
{
    const char *pin = "<cylinder radius='8' height='10' sides='32'/>"
                      "<cone radius='8' top-radius='2' height='6' sides='32' translate='0 0 10'/>";
    const double change = chamfer_change(pin, 1, PICKS({{{8, 0.3, 9.5}}, {{-1, 0, 0}}, false}));
    ck_assert_double_eq_tol(change, -G_SQRT2 / 4 * 2 * G_PI * (8 - G_SQRT2 / 6), 0.1);
}
END_TEST

START_TEST(it_follows_dimensions_and_survives_saving)
{
    g_autoptr(SvDocument) made =
        blend(DRILLED, SV_NODE_FILLET, 2, PICKS(ABOVE(24.5, 10.3, 10), ABOVE(20, 1, 10)));
    g_autoptr(SvDocument) document = sv_test_reopen(made);
    sv_test_set_field(document, "part", "size", sv_vec3(70, 25, 8));
    sv_test_set_field(document, "hole", "radius", sv_vec3(3, 0, 0));
    sv_test_set_field(document, "hole", "sides", sv_vec3(21, 0, 0));
    sv_test_edit_named(document, "blend")->placement.rotation = sv_vec3(10, 20, 30);
    ASSERT_NEAR(change_of(document), -ring_volume(3, 21, 2, 1) - 70 * 4 * corner_area(90));
}
END_TEST

START_TEST(a_rim_is_found_again_with_finer_facets)
{
    g_autoptr(SvDocument) document = blend(DRILLED, SV_NODE_FILLET, 2, PICKS(ABOVE(24.5, 10.3, 10)));
    sv_test_set_field(document, "hole", "sides", sv_vec3(128, 0, 0));
    ASSERT_NEAR(change_of(document), -ring_volume(4, 128, 2, 1));
}
END_TEST

static SvEdgeState state_of(const SvDocument *document, size_t edge)
{
    g_autoptr(SvDocument) checked = sv_document_check_edges(document, &(SvSceneParams){.time = INFINITY});
    return sv_test_find_named(checked, "blend")->edges->edges[edge].state;
}

START_TEST(an_edge_that_goes_is_marked_and_comes_back)
{
    g_autoptr(SvDocument) made =
        blend(DRILLED, SV_NODE_FILLET, 2, PICKS(ABOVE(20, 1, 10), ABOVE(24.5, 10.3, 10)));
    const double change = change_of(made);
    sv_test_set_field(made, "hole", "height", sv_vec3(5, 0, 0));
    g_autoptr(SvDocument) document = sv_test_reopen(made);
    g_autofree char *notes = sv_test_part_notes(document);
    ck_assert_str_eq(notes, "blend: 1 of its edges is gone, and is kept in case it returns\n");
    ck_assert_int_eq(state_of(document, 0), SV_EDGE_BLENDED);
    ck_assert_int_eq(state_of(document, 1), SV_EDGE_LOST);
    sv_test_set_field(document, "hole", "height", sv_vec3(10, 0, 0));
    ASSERT_NEAR(change_of(document), change);
}
END_TEST

START_TEST(too_large_a_radius_is_told_what_fits)
{
    const struct {
        const char *nodes;
        const Pick *picks;
        double most;
    } cases[] = {
        {BLOCK, PICKS(ABOVE(20, 1, 10)), 10},
        {BLOCK, EVERY_EDGE, 5},
        {BLOCK, PICKS(FRONT(20, 0, 9), FRONT(20, 0, 1)), 5},
        {BOSS, PICKS(ABOVE(23.5, 10.3, 16)), 3.98},
        {BOSS, PICKS(ABOVE(24.5, 10.3, 10)), 6},
        {"<union>" BOSS "</union>", PICKS(ABOVE(20, 1, 10)), 6},
    };
    g_autoptr(SvDocument) document = blend(cases[_i].nodes, SV_NODE_FILLET, 12, cases[_i].picks);
    g_autofree char *notes = sv_test_part_notes(document);
    const char *room = strstr(notes, "there is room for ");
    ck_assert_msg(g_str_has_prefix(notes, "blend: 12 mm does not fit") && room, "%s", notes);
    const double most = g_ascii_strtod(room + strlen("there is room for "), NULL);
    ck_assert_double_eq_tol(most, cases[_i].most, 0.05);
    ck_assert_int_eq(state_of(document, 0), SV_EDGE_CRAMPED);
    sv_test_set_field(document, "blend", "radius", sv_vec3(most, 0, 0));
    ck_assert_double_ne(change_of(document), 0);
}
END_TEST

START_TEST(a_pattern_repeats_a_fillet_and_a_duplicate_has_its_own)
{
    const char *row = "<linear-array count='3' step='0 30 0'>" BLOCK "</linear-array>";
    g_autoptr(SvDocument) document = blend(row, SV_NODE_CHAMFER, 2, PICKS(ABOVE(20, 61, 10)));
    g_autoptr(GArray) copies = sv_edit_duplicate(document, &document->root->children[0]->id, 1);
    sv_edit_node(document, g_array_index(copies, SvNodeId, 0))->placement.translation.z = 20;
    ASSERT_NEAR(sv_test_part_volume(document), 6 * (8000 - 80));
}
END_TEST

static SvDocument *load_fixture(GBytes **text)
{
    g_autofree char *path = sv_test_source_path("tests/formats/version-2/faces.selvage");
    g_autoptr(GFile) file = g_file_new_for_path(path);
    *text = g_file_load_bytes(file, NULL, NULL, NULL);
    return sv_test_load(path);
}

/* A plate with two pockets, a peg in one and a hole. Its top and the hole's rim are rounded, and one lower
 * edge is bevelled. */
START_TEST(the_saved_fixture_keeps_its_solid_and_its_text)
{
    g_autoptr(GBytes) text = NULL;
    g_autoptr(SvDocument) document = load_fixture(&text);
    g_autoptr(GBytes) again = sv_document_serialise(document, NULL);
    ck_assert(g_bytes_equal(text, again));
    const double plate = 12000 - 2 * 600 + 12 - 10 * 16 * 16 * sin(G_PI / 16);
    const double rounding = 160 * 4 * corner_area(90) - 4 * 16 * corner_moment(1) + ring_volume(4, 32, 2, 1);
    ASSERT_NEAR(sv_test_part_volume(document), plate - rounding - 30);
}
END_TEST

START_TEST(openscad_makes_the_same_solid_of_the_fixture)
{
    g_autoptr(GBytes) text = NULL;
    g_autoptr(SvDocument) document = load_fixture(&text);
    g_autofree char *scad = sv_test_scratch_path("faces.scad"), *stl = sv_test_scratch_path("faces.stl");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, scad, NULL, warnings, NULL));
    ck_assert_uint_gt(warnings->len, 0);
    ck_assert_ptr_nonnull(strstr(warnings->pdata[0], "Bevel"));
    ck_assert(sv_test_export_exact(scad, stl));
    sv_test_assert_same_solid(document, stl, 40);
}
END_TEST

static void append_random_solid(GRand *random, GString *text)
{
    const int x = g_rand_int_range(random, -4, 36), y = g_rand_int_range(random, -4, 16);
    const int z = g_rand_int_range(random, -1, 5) * 2, size = g_rand_int_range(random, 4, 14);
    const int lean = g_rand_int_range(random, 0, 3) == 0 ? g_rand_int_range(random, -30, 30) : 0;
    const int turn = g_rand_boolean(random) ? g_rand_int_range(random, 0, 90) : 0;
    if (g_rand_boolean(random))
        g_string_append_printf(text, "<box size='%d 9 12'", size);
    else
        g_string_append_printf(text, "<cylinder radius='%d' height='12' sides='24'", size / 2);
    g_string_append_printf(text, " translate='%d %d %d' rotate='%d 0 %d'/>", x, y, z, lean, turn);
}

static bool blend_random_edge(GRand *random, SvDocument *document, const SvScene *sharp, const SvNode *model,
                              SvNodeId *target)
{
    g_autoptr(SvEdgeTracer) tracer = sv_edge_tracer_new(sharp);
    SvVec3 aim, direction;
    for (int axis = 0; axis < 3; axis++) {
        aim.at[axis] = g_rand_double_range(random, sharp->bounds.min.at[axis], sharp->bounds.max.at[axis]);
        direction.at[axis] = g_rand_double_range(random, -1, 1);
    }
    direction = sv_vec3_unit(direction);
    SvBoundary hit;
    SvEdgeSpot spot;
    if (!sv_caster_pick(tracer->caster, &(SvRay){sv_vec3_add_scaled(aim, direction, -99), direction}, &hit) ||
        !sv_edge_spot_near(tracer, hit.point, hit.normal, &spot))
        return false;
    spot.loop = g_rand_boolean(random);
    g_autoptr(SvPickedEdge) edge = sv_picked_edge_new(tracer, document->root, INFINITY, &spot);
    ck_assert(edge || spot.loop);
    if (edge) {
        ck_assert(sv_edge_runs_pass(edge->runs, tracer, spot.point));
        *target = sv_edit_blend_edge(document, edge, *target, model, INFINITY);
    }
    return edge;
}

/* Whatever can be pointed at is found again by its name, and gives a sound solid or a message. */
START_TEST(random_edges_of_random_parts_export_cleanly)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autoptr(GString) text = g_string_new("<difference><union>" BLOCK);
    for (int i = 0; i < 4; i++) {
        append_random_solid(random, text);
        g_string_append(text, i == 1 ? "</union>" : i == 3 ? "</difference>" : "");
    }
    g_autoptr(SvDocument) document = sv_test_parse_part(text->str);
    g_autoptr(SvScene) sharp = sv_scene_new(document, NULL);
    g_autoptr(SvNode) model = sv_node_new(_i % 3 == 0 ? SV_NODE_CHAMFER : SV_NODE_FILLET);
    model->name = g_strdup("blend");
    model->shape.radius = 0.5 * g_rand_int_range(random, 1, 4);
    SvNodeId target = 0;
    for (int made = 0; made < 4;)
        made += blend_random_edge(random, document, sharp, model, &target);

    g_autoptr(SvDocument) reopened = sv_test_reopen(document);
    for (size_t i = 0, count = 4; i < count; i++) {
        const SvEdgeState state = state_of(reopened, i);
        ck_assert_int_ne(state, SV_EDGE_LOST);
        if (state == SV_EDGE_CRAMPED) {
            sv_edit_remove_edge(reopened, sv_test_find_named(reopened, "blend")->id, i--);
            count--;
        }
    }
    ck_assert_double_lt(fabs(change_of(reopened)), 400 * pow(model->shape.radius, 2));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("fillets", &tests);
    tcase_add_test(tests, a_straight_edge_is_cut_or_filled);
    tcase_add_test(tests, an_edge_stops_at_a_wall_and_spans_flush_leaves);
    tcase_add_loop_test(tests, faces_meet_at_any_angle, 0, 4);
    tcase_add_test(tests, an_edge_ends_against_slanted_faces);
    tcase_add_test(tests, rims_and_feet_follow_pappus);
    tcase_add_test(tests, a_loop_has_mitred_corners);
    tcase_add_test(tests, a_rim_of_arcs_and_lines_is_one_edge);
    tcase_add_loop_test(tests, a_rounded_rim_takes_any_radius, 0, 3);
    tcase_add_loop_test(tests, three_fillets_meet_in_a_ball, 0, 2);
    tcase_add_test(tests, three_chamfers_meet_in_a_triangle);
    tcase_add_test(tests, a_pocket_s_corner_is_filled_with_a_ball);
    tcase_add_test(tests, a_convex_rim_goes_around_a_concave_corner);
    tcase_add_test(tests, a_dome_s_foot_is_filled);
    tcase_add_test(tests, a_loop_between_two_curved_faces_is_followed);
    tcase_add_test(tests, it_follows_dimensions_and_survives_saving);
    tcase_add_test(tests, a_rim_is_found_again_with_finer_facets);
    tcase_add_test(tests, an_edge_that_goes_is_marked_and_comes_back);
    tcase_add_loop_test(tests, too_large_a_radius_is_told_what_fits, 0, 6);
    tcase_add_test(tests, a_pattern_repeats_a_fillet_and_a_duplicate_has_its_own);
    tcase_add_test(tests, the_saved_fixture_keeps_its_solid_and_its_text);
    tcase_add_test(tests, openscad_makes_the_same_solid_of_the_fixture);
    tcase_add_loop_test(tests, random_edges_of_random_parts_export_cleanly, 0, 40);
    return suite;
}
