/* Tries every row of the table of kinds. */
#include "formats/document/document-file.h"
#include "geometry/sketch/sketch.h"
#include "tests/support/suite.h"

static void print_name(const SvField *field, const SvShape *shape G_GNUC_UNUSED, GString *text)
{
    ck_assert_msg(field, "a pattern names a field that its kind lacks");
    g_string_append(text, field->name);
}

START_TEST(a_row_is_whole)
{
    const SvKind *info = &sv_kinds[_i];
    SvNodeKind found;
    ck_assert(sv_kind_parse(info->name, &found) && found == (SvNodeKind)_i);
    ck_assert(info->label && (info->explanation || sv_kind_is_leaf(found)));
    ck_assert(!info->tessellate == (info->family != SV_FAMILY_PRIMITIVE));
    if (info->menu != SV_MENU_NONE) {
        ck_assert(sv_kind_in_menu(info->menu, info->place, &found) && found == (SvNodeKind)_i);
        ck_assert(info->place == 1 || sv_kind_in_menu(info->menu, info->place - 1, &found));
    }
    for (int other = 0; other < _i; other++)
        ck_assert(!info->key || info->key != sv_kinds[other].key);

    g_autofree char *name =
        g_strdup_printf("ui/icons/sv-node-%s-symbolic.svg", info->icon ? info->icon : info->name);
    g_autofree char *icon = sv_test_source_path(name);
    ck_assert_msg(g_file_test(icon, G_FILE_TEST_EXISTS), "%s is missing", icon);
    g_autoptr(GString) text = g_string_new(NULL);
    sv_shape_fill_in(info->fields, &info->defaults, info->summary ? info->summary : "", print_name, text);
    sv_shape_fill_in(info->fields, &info->defaults, info->scad ? info->scad : "", print_name, text);
}
END_TEST

static void change_field(const SvField *field, SvShape *shape)
{
    const SvVec3 numbers = sv_field_get(field, shape);
    if (field->type == SV_FIELD_TEXT) {
        sv_field_set_text(field, shape, "<\"ä\" &\n$fn>");
    } else if (field->type == SV_FIELD_OUTLINES) {
        shape->outlines = sv_region_new();
        sv_region_add_loop(shape->outlines, (SvVec2[]){{0, 0}, {0.1, 0}, {1.0 / 3, 7}}, 3);
    } else if (field->type == SV_FIELD_SKETCH) {
        shape->sketch = sv_sketch_new();
        sv_sketch_add_point(shape->sketch, (SvVec2){0.1, 7});
    } else if (field->type == SV_FIELD_CHOICE) {
        sv_field_set(field, shape, sv_vec3(numbers.x == 0, 0, 0));
    } else if (field->flags & SV_FIELD_SWITCH) {
        sv_field_set(field, shape, sv_vec3(field->least + field->most - numbers.x, 0, 0));
    } else {
        sv_field_set(field, shape, sv_vec3_add(numbers, sv_vec3(1, 1, 1)));
    }
}

START_TEST(every_field_has_a_member_of_its_own_and_is_saved)
{
    const SvKind *info = &sv_kinds[_i];
    if (info->family == SV_FAMILY_MESH || info->family == SV_FAMILY_SPLINE)
        return; /* their fields describe their meshes, and are tested with those */
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *node = sv_node_new((SvNodeKind)_i);
    sv_node_append(document->root, node);
    for (const SvField *field = info->fields; field->name; field++) {
        const SvDigest before = sv_node_digest_fields(node);
        change_field(field, &node->shape);
        const SvDigest after = sv_node_digest_fields(node);
        ck_assert_msg(!sv_digest_equal(&before, &after), "%s is not in the digest", field->name);
        for (const SvField *other = info->fields; other < field; other++)
            ck_assert_uint_ne(other->offset, field->offset);
    }

    g_autoptr(GBytes) text = sv_document_serialise(document, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) again = sv_document_parse(text, "kind.selvage", NULL, NULL, &error);
    ck_assert_msg(again, "%s", error ? error->message : "");
    const SvDigest saved = sv_node_digest_fields(node),
                   read = sv_node_digest_fields(again->root->children[0]);
    ck_assert(sv_digest_equal(&saved, &read));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("kinds", &tests);
    tcase_add_loop_test(tests, a_row_is_whole, 0, SV_NODE_KIND_COUNT);
    tcase_add_loop_test(tests, every_field_has_a_member_of_its_own_and_is_saved, 0, SV_NODE_KIND_COUNT);
    return suite;
}
