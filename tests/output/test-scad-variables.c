/* An exported document follows -D in OpenSCAD as it does here. */
#include "formats/load.h"
#include "formats/text.h"
#include "interaction/attach.h"
#include "model/parameters/resolve.h"
#include "model/placement.h"
#include "output/scad-export.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

/* Returns the path of the source. `warning` is a part of the only one that is expected, or NULL. */
static char *export(const SvDocument *document, const char *warning)
{
    char *path = sv_test_scratch_path("part.scad");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    const char *last = warnings->len > 0 ? warnings->pdata[warnings->len - 1] : NULL;
    ck_assert_msg(warning ? last && strstr(last, warning) : !last, "%s", last ? last : "no warning");
    return path;
}

static void assert_follows(const SvDocument *document, const char *path, const char *definitions)
{
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    g_autofree char *stl_path = g_strconcat(path, ".stl", NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "openscad", "-q", "-o", stl_path, path, NULL);
    g_auto(GStrv) each = g_strsplit(definitions, " ", -1);
    for (size_t i = 0; each[i]; i++) {
        ck_assert_ptr_nonnull(sv_parameter_table_define(sv_edit_parameters(draft), each[i], NULL));
        g_strv_builder_add_many(builder, "-D", each[i], NULL);
    }
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    int status = -1;
    ck_assert(
        g_spawn_sync(NULL, arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status, NULL));
    ck_assert_int_eq(status, 0);
    sv_test_assert_same_solid(draft, stl_path, 60);
}

static const struct {
    const char *nodes, *definitions;
} parts[] = {
    {"<parameter name='wall' value='=width / 40'/><parameter name='width' value='80'/>"
     "<box size='=[width, 40, wall]'/><hull translate='0 50 0'><box size='10 10 10'/>"
     "<box size='10 10 10' translate='=[width - 10, 0, 0]'/></hull>",
     "width=120"},

    /* A loop must not hide a parameter, and a count is rounded. */
    {"<parameter name='i' value='4'/><parameter name='v' value='1 2 3'/>"
     "<circular-array count='=i / 2' degrees='=100 + i' rotate='=v * 10'>"
     "<cylinder radius='=i - 1' height='=v.z' sides='=i * 0.7' translate='20 0 0'/></circular-array>",
     "i=7 v=[3,1,5]"},

    /* Flags and choices make cases, and so do operands that may be hidden. */
    {"<parameter name='on' value='false'/><parameter name='how' text='sharp'/><parameter name='turn' "
     "value='0'/>"
     "<difference><box size='30 30 4' hidden='=on'/><box size='20 20 9' centred='=on'/>"
     "<box size='3 3 30' hidden='=!on'/></difference>"
     "<intersection translate='50 0 0'><box size='9 9 9'/><box size='3 3 3' hidden='=on'/></intersection>"
     "<mirror normal='0 1 0' count='=on ? 1 : 2'><extrusion height='5' centred='=on' twist='=turn' "
     "slices='1' "
     "translate='0 50 0'><offset distance='3' corners='=how'><rectangle size='9 "
     "9'/></offset></extrusion></mirror>",
     "on=true how=\"chamfered\""},
    {"<parameter name='a' value='360'/><revolution degrees='=a' start='=a / 8' sides='5'>"
     "<rectangle size='3 4' translate='5 0 0'/></revolution>",
     "a=200"},
    {"<parameter name='r' value='0'/><parameter name='w' value='30'/>"
     "<split distance='=w / 4' shift='=[w + 5, 0, 0]'><shell thickness='=w / 20'><box size='=[w, 20, "
     "15]'/></shell></split>"
     "<box size='9 9 9' rounding='=r' rounding-sides='4' translate='0 40 0'/>",
     "r=2 w=44"},
};

START_TEST(openscad_gives_the_same_solid)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(parts[_i].nodes);
    g_autofree char *path = export(document, NULL);
    assert_follows(document, path, "");
    assert_follows(document, path, parts[_i].definitions);
}
END_TEST

START_TEST(parameters_are_the_customizers_variables)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(
        "<parameter name='wall' value='=width / 40'/>"
        "<parameter name='width' value='80' min='20' max='200' step='5' description='Outer&#10;{ cube(9);'/>"
        "<parameter name='words' text='a&quot;{'/><box size='=[width, len(str(words, \"{\")), wall]'/>");
    g_autofree char *path = export(document, NULL);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) read = sv_load(path, NULL, report, NULL);
    ck_assert_double_eq_tol(sv_test_part_volume(read), 80 * 4 * 2, 1e-6);
    ck_assert_uint_eq(report->parameters->len, 2);
    const SvParameter *width = sv_parameters_find(report->parameters, "width");
    ck_assert(width->minimum == 20 && width->maximum == 200 && width->step == 5);
    ck_assert_str_eq(width->description, "Outer { cube(9);");
}
END_TEST

static SvDocument *new_block_with_peg(const char *size)
{
    g_autofree char *nodes =
        g_strdup_printf("<parameter name='w' value='30'/><parameter name='h' value='=w / 3'/>"
                        "<box size='=%s'/>",
                        size);
    g_autoptr(SvDocument) block = sv_test_parse_part(nodes);
    SvDocument *draft = sv_document_copy(block);
    const SvVec3 point = sv_vec3(27, 17, 10);
    g_autoptr(SvFace) top = sv_test_pick_face(block, point, sv_vec3(0, 0, -1));
    const SvAffine frame = sv_face_frame_at(top, point);
    SvNode *peg = sv_node_new(SV_NODE_PRISM);
    peg->name = g_strdup("Peg");
    peg->shape.radius = 2;
    sv_node_tessellate(peg);
    sv_edit_put_on_face(draft, sv_node_carry(peg, &frame), top, SV_FEATURE_ADDS, 0);
    return draft;
}

START_TEST(an_attached_node_follows_its_face)
{
    g_autoptr(SvDocument) document = new_block_with_peg("[w, 20, h]");
    g_autofree char *path = export(document, NULL);
    assert_follows(document, path, "w=57");
    assert_follows(document, path, "w=41 h=3");
}
END_TEST

START_TEST(what_cannot_follow_is_said)
{
    g_autoptr(SvDocument) curved = new_block_with_peg("[w * w / 30, 20, h]");
    g_autofree char *path = export(curved, "Peg: in OpenSCAD, not all of it follows w");
    g_autofree char *text = sv_text_read(path, NULL);
    ck_assert_msg(strstr(text, "// Peg: in OpenSCAD, not all of it follows w\n"), "%s", text);
    assert_follows(curved, path, "h=4");

    g_autoptr(SvDocument) meshed =
        sv_test_parse_part("<parameter name='r' value='9'/><torus name='Ring' radius='=r' tube-radius='2' "
                           "sides='5' tube-sides='3'/>");
    g_free(export(meshed, "Ring: in OpenSCAD, not all of it follows r"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scad variables", &tests);
    tcase_add_loop_test(tests, openscad_gives_the_same_solid, 0, G_N_ELEMENTS(parts));
    tcase_add_test(tests, parameters_are_the_customizers_variables);
    tcase_add_test(tests, an_attached_node_follows_its_face);
    tcase_add_test(tests, what_cannot_follow_is_said);
    return suite;
}
