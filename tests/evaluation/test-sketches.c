/* Sketches and labels, held to formulas and to OpenSCAD. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "interaction/attach.h"
#include "model/parameters/table.h"
#include "model/placement.h"
#include "output/scad-export.h"
#include "solid/solid.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#define FIXTURE "tests/formats/version-2/sketches.selvage"

#define POINT(id, at) "<point id='" #id "' at='" at "'/>"
#define LINE(id, points) "<line id='" #id "' points='" points "'/>"
#define DISC(n, at, diameter)                                                                                \
    POINT(n##0, at) "<circle id='" #n "1' centre='" #n "0' diameter='" #diameter "'/>"

/* Drawn 10 by 6. `corner` goes to each point, and the others to the lower and the right line. */
#define BOX(corner, lower, right)                                                                            \
    "<point id='1' at='0 0' " corner "/><point id='2' at='10 0' " corner "/>"                                \
    "<point id='3' at='10 6' " corner "/><point id='4' at='0 6' " corner "/>"                                \
    "<line id='5' points='1 2' angle='0' " lower "/><line id='6' points='2 3' angle='90' " right "/>"        \
    "<line id='7' points='3 4' angle='180'/><line id='8' points='4 1' angle='-90'/>"
#define PLAIN_BOX BOX("", "", "")

#define EXTRUDED(fields, entities)                                                                           \
    "<extruded-sketch " fields "><entities>" entities "</entities></extruded-sketch>"
#define RAISED(entities) EXTRUDED("height='1' sides='12'", entities)
#define FINE(entities) EXTRUDED("height='1' sides='720'", entities)
#define REVOLVED(fields, axis, entities)                                                                     \
    "<revolved-sketch sides='12' " fields "><entities " axis ">" entities "</entities></revolved-sketch>"
#define IN_BLOCK(cutter) "<difference><box size='20 20 5' translate='-5 -5 -5'/>" cutter "</difference>"

static SvDocument *try_to_parse(const char *nodes, GError **error)
{
    g_autofree char *text = g_strdup_printf("<selvage version='2'>%s</selvage>", nodes);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sv_document_parse(bytes, "sketch.selvage", NULL, NULL, error);
}

/* The solid must come with no note, and be fit for a file. */
static double volume_of(const SvDocument *document, const SvSceneParams *params)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, params);
    ck_assert_msg(scene->note_count == 0, "%s", scene->note_count ? scene->notes[0].text : "");
    g_autoptr(SvSolid) solid = sv_solid_new(scene, &(SvSolidParams){0}, NULL);
    g_autofree char *fault = sv_test_find_mesh_fault(solid->mesh);
    ck_assert_msg(!fault, "%s", fault);
    return sv_mesh_volume(solid->mesh);
}

static void assert_near(double value, double expected)
{
    ck_assert_double_eq_tol(value, expected, 2e-5 * expected);
}

/* With 12 sides, a circle's area is 3 r². */
// clang-format off
static const struct {
    const char *nodes;
    double volume;
} solids[] = {
    {RAISED(PLAIN_BOX), 60},
    {"<sketch><entities>" PLAIN_BOX "</entities></sketch>", 60},
    {"<extrusion height='3'><sketch><entities>" PLAIN_BOX "</entities></sketch></extrusion>", 180},
    {"<hull>" RAISED(PLAIN_BOX DISC(2, "5 3", 4)) "</hull>", 60},
    {"<shell thickness='1'>" EXTRUDED("height='4'", PLAIN_BOX) "</shell>", 240 - 64},
    {RAISED(BOX("", "length='25'", "length='2'")), 50},
    {RAISED(BOX("rounding='2'", "", "")), 60 - 16 + 12},
    {RAISED(BOX("rounding='3'", "", "")), 60 - 36 + 27},
    {RAISED(POINT(1, "0 0") POINT(2, "5 1") POINT(3, "1 2") "<line id='4' points='1 2' length='3'/>"
            "<line id='5' points='2 3' length='4'/><line id='6' points='3 1' length='5'/>"), 6},

    /* Holes, islands, and outlines that cross or share a line */
    {RAISED(PLAIN_BOX DISC(2, "5 3", 4)), 60 - 12},
    {RAISED(PLAIN_BOX DISC(2, "5 3", 2) DISC(3, "5 3", 4)), 60 - 12 + 3},
    {RAISED(PLAIN_BOX DISC(2, "10 3", 4)), 60 + 6},
    {RAISED(PLAIN_BOX LINE(9, "1 3")), 60},
    {RAISED(PLAIN_BOX POINT(9, "14 3") LINE(10, "2 9") LINE(11, "3 9")), 60 + 12},
    {RAISED(PLAIN_BOX POINT(9, "14 3") "<line id='10' points='2 9' guide='true'/>"), 60},
    {RAISED(POINT(1, "0 0") POINT(2, "4 4") POINT(3, "4 0") POINT(4, "0 4")
            LINE(5, "1 2") LINE(6, "2 3") LINE(7, "3 4") LINE(8, "4 1") DISC(2, "2 2", 1)), 8 + 0.75 / 2},

    /* Triangles that share a corner of the box: within it, across its edge, and along its edge */
    {RAISED(PLAIN_BOX POINT(9, "4 0") POINT(10, "0 3") LINE(11, "1 9") LINE(12, "9 10") LINE(13, "10 1")), 60 - 6},
    {RAISED(PLAIN_BOX POINT(9, "4 -2") POINT(10, "4 2") LINE(11, "1 9") LINE(12, "9 10") LINE(13, "10 1")), 60 + 4},
    {RAISED(PLAIN_BOX POINT(9, "5 -2") LINE(10, "1 2") LINE(11, "2 9") LINE(12, "9 1")), 60 + 10},

    /* Arcs and splines */
    {RAISED(POINT(1, "0 0") POINT(2, "4 0") LINE(3, "1 2") "<arc id='4' points='2 1' sweep='180'/>"), 6},
    {RAISED(POINT(1, "0 0") POINT(2, "4 0") LINE(3, "1 2") "<arc id='4' points='1 2' sweep='-180' radius='3'/>"), 13.5},
    {FINE(POINT(1, "0 0") POINT(2, "8 0") POINT(3, "4 3") LINE(4, "1 2") "<spline id='5' points='2 3 1'/>"), 15},

    /* A quarter disc of radius 3, whose corner at (3, 0) is rounded by 1: the centre is then at (√3, 1). */
    {FINE(POINT(1, "0 0") "<point id='2' at='3 0' rounding='1'/>" POINT(3, "0 3") LINE(4, "1 2")
          "<arc id='5' points='2 3' sweep='90'/>" LINE(6, "3 1")), 9 * G_PI / 6 + 0.8660254 + G_PI / 3},

    /* Offsets and drawings */
    {RAISED(PLAIN_BOX "<offset id='9' of='6' distance='-1'/>"), 60 - 32},
    {RAISED(PLAIN_BOX "<offset id='9' of='6' distance='1'/>"), 96 - 60},
    {FINE(POINT(1, "0 0") POINT(2, "10 0") LINE(3, "1 2") "<offset id='4' of='3' distance='1'/>"), 20 + G_PI},
    {EXTRUDED("height='1' offset='1' sides='12'", PLAIN_BOX), 60 + 32 + 3},
    {RAISED(PLAIN_BOX POINT(9, "1 1") "<drawing id='10' origin='9' width='4'><outlines>"
            "<loop>0 0\n2 0\n0 1</loop></outlines></drawing>"), 60 - 4},

    /* Extrusions */
    {EXTRUDED("height='3' top-scale='0 0'", PLAIN_BOX), 60},
    {IN_BLOCK(EXTRUDED("height='2' inward='true'", PLAIN_BOX)), 2000 - 120},
    {IN_BLOCK(EXTRUDED("height='2' centred='true'", PLAIN_BOX)), 2000 - 60},
    {IN_BLOCK(EXTRUDED("height='2'", PLAIN_BOX)), 2000},
    {IN_BLOCK(EXTRUDED("height='3' inward='true' top-scale='0 0'", PLAIN_BOX)), 2000 - 60},

    /* Through everything */
    {IN_BLOCK(EXTRUDED("height='1' through='true' inward='true'", PLAIN_BOX)), 2000 - 300},
    {IN_BLOCK(EXTRUDED("height='1' through='true' centred='true' translate='0 0 -1'", PLAIN_BOX)), 2000 - 300},
    {IN_BLOCK(EXTRUDED("height='1' through='true' rotate='0 90 0' translate='-50 0 8'", PLAIN_BOX)), 2000 - 20 * 6 * 2},
    {IN_BLOCK("") EXTRUDED("height='1' through='true' translate='0 0 -9'", PLAIN_BOX), 2000 + 240},

    /* Dimensions that are expressions */
    {"<parameter name='side' value='4'/>" RAISED(BOX("rounding='=side / 2'", "length='=2 * side'", "")), 48 - 16 + 12},

    /* Revolutions */
    {REVOLVED("", "", PLAIN_BOX), 3 * 100 * 6},
    {REVOLVED("", "axis='5'", PLAIN_BOX), 3 * 36 * 10},
    {REVOLVED("degrees='90'", "axis='7'", PLAIN_BOX), 3 * 36 * 10 / 4.0},
    {REVOLVED("", "axis='11'", PLAIN_BOX POINT(9, "12 0") POINT(10, "12 1") LINE(11, "9 10")), 3 * (144 - 4) * 6},
    {IN_BLOCK(REVOLVED("degrees='90' inward='true'", "", BOX("", "length='2'", ""))), 2000 - 3 * 4 * 6 / 4.0},
    {IN_BLOCK(REVOLVED("degrees='90'", "", BOX("", "length='2'", ""))), 2000},

    /* A label keeps its outlines, here a triangle. */
    {IN_BLOCK("<label words='x' font='None' height='2' inward='true'><outlines><loop>0 0\n3 0\n0 2</loop>"
              "</outlines></label>"), 2000 - 6},
};
// clang-format on

START_TEST(a_sketch_has_its_volume_and_keeps_it_in_files)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(solids[_i].nodes);
    assert_near(volume_of(document, NULL), solids[_i].volume);

    g_autoptr(SvDocument) again = sv_test_reopen(document);
    assert_near(volume_of(again, NULL), solids[_i].volume);
    if (strstr(solids[_i].nodes, "<label"))
        return; /* a source has the words, not the outlines */

    g_autofree char *path = sv_test_scratch_path("exported.scad");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    g_autoptr(SvDocument) source = sv_test_load(path);
    assert_near(volume_of(source, NULL), solids[_i].volume);
}
END_TEST

START_TEST(openscad_makes_the_same_solid_of_an_export)
{
    // clang-format off
    g_autoptr(SvDocument) document = sv_test_parse_part(
        EXTRUDED("height='4' twist='50' top-scale='0.5 0.8' slices='3' sides='8' inward='true'",
                 BOX("rounding='1'", "", "") DISC(2, "4 3", 2))
        REVOLVED("degrees='120' translate='0 9 0'", "axis='6'", BOX("", "length='3'", ""))
        "<label words='LT' height='2' inward='true' translate='12 12 0' rotate='20 0 0'/>");
    // clang-format on
    g_autofree char *path = sv_test_scratch_path("all.scad"), *stl_path = sv_test_scratch_path("all.stl");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    ck_assert(sv_test_export_exact(path, stl_path));
    sv_test_assert_same_solid(document, stl_path, 80);
}
END_TEST

START_TEST(a_label_adds_or_takes_the_volume_of_its_text)
{
    g_autoptr(SvDocument) text = sv_test_parse_part("<text words='Og 8' size='3' sides='32'/>");
    g_autoptr(SvDocument) engraved = sv_test_parse_part(
        IN_BLOCK("<label words='Og 8' size='3' height='2' inward='true' translate='5 5 0'/>"));
    g_autoptr(SvDocument) raised =
        sv_test_parse_part(IN_BLOCK("") "<label words='Og 8' size='3' height='2' translate='5 5 0'/>");
    const double letters = 2 * volume_of(text, NULL);
    ck_assert_double_eq_tol(volume_of(engraved, NULL), 2000 - letters, 1e-3);
    ck_assert_double_eq_tol(volume_of(raised, NULL), 2000 + letters, 1e-3);
}
END_TEST

START_TEST(a_cut_from_a_boss_goes_on_through_what_it_stands_on)
{
    g_autoptr(SvDocument) draft =
        sv_test_parse_part("<box size='20 20 5'/><box size='5 5 5' translate='0 0 -9'/>");
    for (int height = 5; height <= 15; height += 10) {
        g_autoptr(SvDocument) tool = sv_test_parse_part(
            height == 5 ? EXTRUDED("height='10'", PLAIN_BOX)
                        : EXTRUDED("height='1' through='true' inward='true'", DISC(1, "2 2", 2)));
        g_autoptr(SvFace) face = sv_test_pick_face(draft, sv_vec3(2, 2, height), sv_vec3(0, 0, -1));
        const SvAffine frame = sv_face_frame_at(face, sv_vec3(1, 1, height));
        sv_edit_put_on_face(draft, sv_node_carry(sv_node_copy(tool->root->children[0]), &frame), face,
                            height == 5 ? SV_FEATURE_ADDS : SV_FEATURE_CUTS, 0);
    }
    assert_near(volume_of(draft, NULL), 2000 + 125 + 600 - 15 * 32 * sin(G_PI / 32));
}
END_TEST

START_TEST(a_sketch_on_the_side_of_a_sketch_follows_it)
{
    g_autoptr(SvDocument) draft = sv_test_parse_part(
        "<parameter name='side' value='10'/>" EXTRUDED("height='4'", BOX("", "length='=side'", "")));
    g_autoptr(SvDocument) tool =
        sv_test_parse_part(EXTRUDED("height='1' inward='true'", BOX("", "length='2'", "length='2'")));
    g_autoptr(SvFace) face = sv_test_pick_face(draft, sv_vec3(10, 1, 1), sv_vec3(-1, 0, 0));
    const SvAffine frame = sv_face_frame_at(face, sv_vec3(10, 1, 1));
    sv_edit_put_on_face(draft, sv_node_carry(sv_node_copy(tool->root->children[0]), &frame), face,
                        SV_FEATURE_CUTS, 0);
    ck_assert(sv_parameter_table_define(sv_edit_parameters(draft), "side=7", NULL));
    assert_near(volume_of(draft, NULL), 7 * 6 * 4 - 4);
}
END_TEST

START_TEST(version_2_keeps_its_solid_and_its_bytes)
{
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(SvDocument) document = sv_test_load(path);
    g_autoptr(GBytes) saved = sv_document_serialise(document, path);
    ck_assert(g_bytes_get_size(saved) == strlen(text) &&
              memcmp(g_bytes_get_data(saved, NULL), text, strlen(text)) == 0);

    /* Each node's name is its volume. */
    for (size_t i = 0; i < document->root->child_count; i++) {
        const SvNode *node = document->root->children[i];
        ck_assert_double_eq_tol(volume_of(document, &(SvSceneParams){.only = &node->id, .only_count = 1}),
                                g_ascii_strtod(node->name, NULL), 2e-3);
    }
}
END_TEST

static const struct {
    const char *nodes, *note;
    bool is_fault;
} flawed[] = {
    {RAISED(PLAIN_BOX POINT(9, "14 3") LINE(10, "2 9")), "not closed", false},
    {RAISED(BOX("rounding='3.1'", "", "")), "does not fit", false},
    {RAISED(BOX("", "length='3'", "length='4'") "<line id='9' points='1 3' length='6'/>"), "contradict",
     false},
    {REVOLVED("", "", DISC(1, "0 0", 2)), "both sides", true},
    {EXTRUDED("height='1' sides='1e12'", DISC(1, "0 0", 2)), "corners", true},
};

START_TEST(a_flaw_is_told)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(flawed[_i].nodes);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_uint_eq(scene->note_count, 1);
    ck_assert_msg(strstr(scene->notes[0].text, flawed[_i].note), "%s", scene->notes[0].text);
    ck_assert(scene->notes[0].is_fault == flawed[_i].is_fault);
}
END_TEST

static const struct {
    const char *nodes, *message;
} refused[] = {
    {RAISED(POINT(2, "0 0") POINT(2, "1 1")), "higher “id”"},
    {RAISED(POINT(1, "0 0") LINE(2, "1")), "too few"},
    {RAISED(POINT(1, "0 0") LINE(2, "1 1")), "repeated"},
    {RAISED(POINT(1, "0 0") LINE(2, "1 x")), "missing"},
    {RAISED(PLAIN_BOX LINE(9, "1 5")), "wrong type"},
    {RAISED("<offset id='1' of='1' distance='1'/>"), "wrong type"},
    {RAISED(DISC(1, "0 0", 0)), "diameter"},
    {RAISED(POINT(1, "0 0") "<circle id='2' centre='1'/>"), "diameter"},
    {RAISED(POINT(1, "0 0") "<drawing id='2' origin='1' width='1'/>"), "no outlines"},
    {RAISED("<point id='1' at='0 0' length='3'/>"), "length"},
    {RAISED("<ellipse id='1'/>"), "ellipse"},
    {RAISED(BOX("", "length='=0 - 1'", "")), "length"},
    {REVOLVED("", "axis='1'", PLAIN_BOX), "names no line"},
};

START_TEST(a_bad_sketch_is_refused)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_to_parse(refused[_i].nodes, &error));
    ck_assert_msg(strstr(error->message, "sketch.selvage:1") && strstr(error->message, refused[_i].message),
                  "%s", error->message);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sketches", &tests);
    tcase_add_loop_test(tests, a_sketch_has_its_volume_and_keeps_it_in_files, 0, G_N_ELEMENTS(solids));
    tcase_add_test(tests, openscad_makes_the_same_solid_of_an_export);
    tcase_add_test(tests, a_label_adds_or_takes_the_volume_of_its_text);
    tcase_add_test(tests, a_cut_from_a_boss_goes_on_through_what_it_stands_on);
    tcase_add_test(tests, a_sketch_on_the_side_of_a_sketch_follows_it);
    tcase_add_test(tests, version_2_keeps_its_solid_and_its_bytes);
    tcase_add_loop_test(tests, a_flaw_is_told, 0, G_N_ELEMENTS(flawed));
    tcase_add_loop_test(tests, a_bad_sketch_is_refused, 0, G_N_ELEMENTS(refused));
    return suite;
}
