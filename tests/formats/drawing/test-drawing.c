#include "base/error.h"
#include "formats/drawing/dxf-measure.h"
#include "formats/drawing/height-map.h"
#include "formats/mesh/mesh-file.h"
#include "formats/text.h"
#include "tests/support/meshes.h"
#include "tests/support/openscad.h"
#include "tests/support/regions.h"
#include "tests/support/suite.h"

#define PLAIN .fineness = {0, 12, 2}, .dpi = 72, .scale = 1
#define FINE .fineness = {3000, 12, 2}, .dpi = 96, .scale = 1, .as_drawn = true
#define PAGE "<svg width='10mm' height='10mm' viewBox='0 0 10 10'>"
#define ENTITIES "0\nSECTION\n2\nENTITIES\n"

static char *sample_path(const char *name)
{
    g_autofree char *relative = g_build_filename("tests/fuzz/seeds", name, NULL);
    return sv_test_source_path(relative);
}

static SvRegion *parse(const char *name, const char *text, const SvDrawingOptions *options, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return sv_drawing_parse(bytes, name, options, NULL, NULL, error);
}

static const struct {
    const char *name, *arguments;
    SvDrawingOptions options;
} imports[] = {
    {"svg/shapes.svg", "", {PLAIN}},
    {"svg/shapes.svg", ", center = true", {PLAIN, .centred = true}},
    {"dxf/part.dxf", "", {PLAIN}},
    {"dxf/part.dxf",
     ", layer = \"plate\", origin = [3, 4], scale = 2.5, $fn = 17",
     {"plate", {17, 12, 2}, .origin = {3, 4}, .scale = 2.5}},
};

START_TEST(an_import_is_openscads)
{
    g_autofree char *path = sample_path(imports[_i].name);
    g_autoptr(SvRegion) region = sv_drawing_read(path, &imports[_i].options, NULL, NULL, NULL);
    g_autofree char *source = g_strdup_printf("import(\"%s\"%s);", path, imports[_i].arguments);
    sv_test_assert_openscad_outline(source, region, 3e-4);
}
END_TEST

static const char *const pages[] = {
    "",
    "width='100' height='200'",
    "viewBox='5 7 100 200'",
    "width='2in' height='300px' viewBox='0 0 50 100' preserveAspectRatio='none'",
    "width='50%' height='50%' viewBox='4 8 100 200'",
    "width='100pt' viewBox='0 0 50 70' preserveAspectRatio='xMaxYMin slice'",
};

START_TEST(a_page_is_openscads)
{
    g_autofree char *text = g_strdup_printf("<svg %s><path d='M10 10h20v30z'/></svg>", pages[_i]);
    g_autofree char *path = sv_test_write_model("page.svg", text);
    g_autoptr(SvRegion) region = parse(path, text, &(SvDrawingOptions){.dpi = 90}, NULL);
    sv_test_assert_openscad_outline("import(\"page.svg\", dpi = 90);", region, 1e-4);
}
END_TEST

static const struct {
    const char *name;
    SvDrawingOptions options;
    double area, left;
    const char *warning;
} areas[] = {
    {"svg/layers.svg", {FINE}, 200 + 16 + 18 + 20 + 12.5, 0, "text is left out"},
    {"svg/layers.svg", {"Größe", PLAIN}, 216, 10, NULL},
    {"svg/layers.svg", {.id = "plate", PLAIN}, 200, 10, NULL},
    {"dxf/curves.dxf", {"slot", FINE}, 100 * (8 + G_PI), -10, NULL},
    {"dxf/curves.dxf", {"slot", PLAIN}, 8, 0, "become straight"},
    {"dxf/curves.dxf", {"disc", FINE}, 100 * G_PI, 100, NULL},
    {"dxf/curves.dxf", {"nurbs", FINE}, 50 * G_PI, 190, NULL},
    {"dxf/curves.dxf", {"fitted", FINE}, 305, 290, NULL}, /* four Bézier curves with arms of 1/2 */
    {"dxf/curves.dxf", {"grid", FINE}, 600, 400, NULL},
    {"dxf/curves.dxf", {"grid", PLAIN}, 1, 41, "base points"},
    {"dxf/curves.dxf", {"under", FINE}, 100 * G_PI, -60, NULL},
    {"dxf/curves.dxf", {"note", PLAIN}, 0, INFINITY, "TEXT entities"},
    {"dxf/curves.dxf", {"misspelt", PLAIN}, 0, INFINITY, "misspelt"},
};

START_TEST(a_drawing_has_its_area)
{
    g_autofree char *path = sample_path(areas[_i].name);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(SvRegion) region = sv_drawing_read(path, &areas[_i].options, warnings, NULL, NULL);
    ck_assert_double_eq_tol(sv_region_area(region), areas[_i].area, 1e-3);
    ck_assert(region->points->len == 0 || fabs(sv_region_bounds(region).min.x - areas[_i].left) < 1e-3);
    ck_assert_int_eq(warnings->len > 0, areas[_i].warning != NULL);
    ck_assert(!areas[_i].warning || strstr(warnings->pdata[0], areas[_i].warning));
}
END_TEST

static const struct {
    const char *text;
    double area;
} spellings[] = {
    {PAGE "<path d='M0 0a5 5 0 0110 0z'/></svg>", 12.5 * G_PI},
    {PAGE "<path d='M0,0 A1,1,0,0,1,10,0Z'/></svg>", 12.5 * G_PI},
    {PAGE "<path d='m1e0.5 2-.5e1 0 5zl-3 0 0 2z'/></svg>", 5 + 3},
    {PAGE "<path d='M0 0h9v9H0zM1 1h2v2H1z'/></svg>", 81},
    {PAGE "<path fill-rule='evenodd' d='M0 0h9v9H0zM1 1h2v2H1z'/></svg>", 77},
    {PAGE "<path d='M0 0h2v2H0zM5 5L?'/></svg>", 4},
    {PAGE "<line x2='4' stroke='red' stroke-width='2' stroke-linecap='round'/></svg>", 8 + G_PI},
    {"\xEF\xBB\xBF\r\n<svg><!-- \xE9 --><rect width='1in' height='96'/></svg>", 25.4 * 25.4},
    {"<s:svg xmlns:s='http://www.w3.org/2000/svg' width='2cm' viewBox='0 0 1 1'><s:circle r='.5'/></s:svg>",
     100 * G_PI},
    {"999\r\nnote\r\n  0\r\nSECTION\r\n  2\r\nENTITIES\r\n  0\r\nCIRCLE\r\n 40\r\n1,5\r\n  "
     "0\r\nENDSEC\r\n\r\n",
     2.25 * G_PI},
};

static const char *name_for(const char *text)
{
    return strchr(text, '<') ? "input.SVG" : "input.dxf";
}

START_TEST(other_spellings_read_rightly)
{
    g_autoptr(SvRegion) region =
        parse(name_for(spellings[_i].text), spellings[_i].text, &(SvDrawingOptions){FINE}, NULL);
    ck_assert_double_eq_tol(sv_region_area(region), spellings[_i].area, 1e-3);
}
END_TEST

static const struct {
    const char *text, *message;
} faults[] = {
    {"<svg>\n<rect></svg>", "input.SVG:2: this is not valid XML"},
    {"<html/>", "not an SVG"},
    {"<svg><g id='a'><use href='#a'/></g></svg>", "use themselves"},
    {"<svg>\n\n<rect width='1e300' height='1'/></svg>", "input.SVG:3: a flat shape has a coordinate"},
    {"", "ends before"},
    {"solid x\n", "input.dxf:1: “solid x” is no DXF group code"},
    {"AutoCAD Binary DXF\r\n", "binary"},
    {ENTITIES "0\nLINE\n10\nten\n", "input.dxf:8: “ten” is no number"},
    {ENTITIES "0\nLINE\n10\n1\n", "ends before"},
    {ENTITIES "0\nSPLINE\n71\n3\n10\n0\n20\n0\n0\nEOF\n", "input.dxf:5: the degree"},
    {ENTITIES "0\nARC\n40\n1\n51\n1e30\n0\nEOF\n", "corners"},
    {"0\nBLOCK\n2\na\n0\nINSERT\n2\na\n0\nENDBLK\n" ENTITIES "0\nINSERT\n2\na\n0\nEOF\n",
     "insert themselves"},
    {"0\nBLOCK\n2\na\n0\nENDBLK\n" ENTITIES "0\nINSERT\n2\na\n70\n30000\n71\n30000\n0\nEOF\n", "corners"},
};

START_TEST(a_fault_is_named)
{
    g_autoptr(GError) error = NULL;
    ck_assert(!parse(name_for(faults[_i].text), faults[_i].text, &(SvDrawingOptions){FINE}, &error));
    ck_assert_msg(strstr(error->message, faults[_i].message), "%s", error->message);
}
END_TEST

START_TEST(an_entity_brings_in_no_other_file)
{
    g_autofree char *other = sv_test_write_model("other.xml", "<rect width='5' height='5'/>");
    g_autofree char *text = g_strdup_printf(
        "<!DOCTYPE svg [<!ENTITY e SYSTEM '%s'>]>" PAGE "&e;<rect width='1' height='1'/></svg>", other);
    g_autoptr(SvRegion) region = parse("input.svg", text, &(SvDrawingOptions){PLAIN}, NULL);
    ck_assert_double_eq(sv_region_area(region), 1);
}
END_TEST

static const char *const samples[] = {"svg/shapes.svg",  "svg/layers.svg",    "dxf/part.dxf",
                                      "dxf/curves.dxf",  "heights/table.dat", "heights/colours.png",
                                      "heights/grey.png"};

/* The area or the volume; NAN, with an error that names the file, when it is refused. */
static double measure(const char *name, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvRegion) region = NULL;
    g_autoptr(SvMesh) mesh = NULL;
    if (sv_path_is_drawing(name))
        region =
            sv_drawing_parse(bytes, name, &(SvDrawingOptions){PLAIN, .as_drawn = true}, NULL, NULL, &error);
    else
        mesh = sv_height_map_parse(bytes, name, (SvHeightMapOptions){0}, NULL, &error);
    ck_assert(region || mesh ? !error : g_str_has_prefix(error->message, name));
    return region ? sv_region_area(region) : mesh ? sv_mesh_volume(mesh) : NAN;
}

/* A table has no end to miss, and an empty file is an empty table. */
START_TEST(every_truncation_is_refused_or_whole)
{
    g_autofree char *path = sample_path(samples[_i]);
    g_autoptr(GBytes) bytes = sv_file_read(path, NULL);
    const double whole = measure(samples[_i], bytes);
    ck_assert_double_gt(whole, 0);
    for (size_t size = 1; size < g_bytes_get_size(bytes); size++) {
        g_autoptr(GBytes) part = g_bytes_new(g_bytes_get_data(bytes, NULL), size);
        const double result = measure(samples[_i], part);
        ck_assert_msg(isnan(result) || result == whole || g_str_has_suffix(path, ".dat"), "%zu bytes", size);
    }
}
END_TEST

START_TEST(marks_have_their_values)
{
    static const struct {
        const char *name;
        double value;
    } dimensions[] = {{NULL, 80}, {"width", 80}, {"diagonal", 10}, {"angle", 45}, {"radius", 20}};
    g_autofree char *path = sample_path("dxf/part.dxf");
    const SvDrawingOptions options = {"mark", {0, 12, 2}, .origin = {1, 1}, .scale = 2};
    double value;
    for (size_t i = 0; i < G_N_ELEMENTS(dimensions); i++) {
        ck_assert(sv_dxf_dimension(path, &options, dimensions[i].name, &value, NULL));
        ck_assert_double_eq_tol(value, dimensions[i].value, 1e-12);
    }
    SvVec2 cross;
    ck_assert(sv_dxf_cross(path, &options, &cross, NULL));
    ck_assert(cross.x == 122 && cross.y == 4);
    ck_assert(!sv_dxf_dimension(path, &options, "depth", &value, NULL));
    ck_assert(!sv_dxf_cross(path, &(SvDrawingOptions){"plate", PLAIN}, &cross, NULL));
}
END_TEST

START_TEST(a_height_map_is_openscads)
{
    g_autofree char *path = sample_path(samples[4 + _i]);
    const SvHeightMapOptions options = {.centred = _i == 0, .inverted = _i == 1};
    g_autoptr(SvMesh) mesh = sv_height_map_read(path, options, NULL, NULL);
    g_autofree char *source =
        g_strdup_printf("surface(\"%s\", center = %s, invert = %s);", path,
                        options.centred ? "true" : "false", options.inverted ? "true" : "false");
    g_autofree char *model = sv_test_write_model("surface.scad", source);
    g_autofree char *stl = sv_test_scratch_path("surface.stl");
    ck_assert(sv_test_export_exact(model, stl));
    g_autoptr(SvMesh) exact = sv_mesh_file_read_raw(stl, NULL);
    ck_assert_uint_eq(sv_test_open_edges(mesh), 0);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), sv_mesh_volume(exact), 1e-3);
    for (size_t i = 0; i < exact->vertex_count; i++) {
        double nearest = INFINITY;
        for (size_t j = 0; j < mesh->vertex_count; j++)
            nearest = fmin(nearest, sv_vec3_distance(exact->vertices[i], mesh->vertices[j]));
        const bool is_sample = fmod(exact->vertices[i].x, 1) == 0;
        ck_assert(nearest < 1e-4 || !is_sample);
    }
}
END_TEST

START_TEST(a_bad_height_is_named)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static("1 2\n3,5 4\n", 10);
    g_autoptr(GError) error = NULL;
    ck_assert(!sv_height_map_parse(bytes, "hills.dat", (SvHeightMapOptions){0}, NULL, &error));
    ck_assert(g_str_has_prefix(error->message, "hills.dat:2: “3,5”"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("drawing", &tests);
    tcase_add_loop_test(tests, an_import_is_openscads, 0, G_N_ELEMENTS(imports));
    tcase_add_loop_test(tests, a_page_is_openscads, 0, G_N_ELEMENTS(pages));
    tcase_add_loop_test(tests, a_drawing_has_its_area, 0, G_N_ELEMENTS(areas));
    tcase_add_loop_test(tests, other_spellings_read_rightly, 0, G_N_ELEMENTS(spellings));
    tcase_add_loop_test(tests, a_fault_is_named, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, an_entity_brings_in_no_other_file);
    tcase_add_loop_test(tests, every_truncation_is_refused_or_whole, 0, G_N_ELEMENTS(samples));
    tcase_add_test(tests, marks_have_their_values);
    tcase_add_loop_test(tests, a_height_map_is_openscads, 0, 3);
    tcase_add_test(tests, a_bad_height_is_named);
    return suite;
}
