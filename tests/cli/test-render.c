#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <math.h>
#include <signal.h>
#include <sys/resource.h>

/* A plate 4 by 4 and 1 thick, with a block 3 high on its far half. */
#define STEP                                                                                                 \
    "<selvage version='1'><box size='4 4 1'/><box size='4 2 3' translate='0 2 0'/>"                          \
    "<view name='From the ü side' eye='2 2 20' target='2 2 0' ortho='8'/></selvage>"
#define ABOVE "--size 8x8 --eye 2,2,20 --target 2,2,0 --ortho 8"

static float depth_at(const char *name, int x, int row_in_file)
{
    static const char header[] = "Pf\n8 8\n-1.0\n";
    g_autoptr(GBytes) file = sv_scratch_read(name);
    const char *bytes = g_bytes_get_data(file, NULL);
    ck_assert_uint_eq(g_bytes_get_size(file), strlen(header) + 64 * sizeof(float));
    ck_assert_mem_eq(bytes, header, strlen(header));
    union {
        guint32 word;
        float depth;
    } value;
    memcpy(&value, bytes + strlen(header) + 4 * (size_t)(8 * row_in_file + x), 4);
    value.word = GUINT32_FROM_LE(value.word);
    return value.depth;
}

START_TEST(depths_go_bottom_row_first_whatever_the_style)
{
    static const char *const looks[] = {"", "--style xray --samples 9",
                                        "--style hidden-lines --occlusion --grid"};
    sv_scratch_write("step.selvage", STEP);
    sv_command_succeed("render step.selvage -o a.png --depth a.pfm " ABOVE " %s", looks[_i]);
    ck_assert_float_eq_tol(depth_at("a.pfm", 3, 2), 19, 1e-5);
    ck_assert_float_eq_tol(depth_at("a.pfm", 3, 5), 17, 1e-5);
    ck_assert_float_eq(depth_at("a.pfm", 0, 5), 0);
}
END_TEST

START_TEST(sections_remove_beyond_any_or_beyond_all)
{
    sv_scratch_write("step.selvage", STEP);
    sv_command_succeed("render step.selvage -o a.png --depth any.pfm " ABOVE
                       " --section 0,0,2,4 --section=-1,0,0,-2");
    sv_command_succeed("render step.selvage -o a.png --depth all.pfm " ABOVE
                       " --section 0,0,2,4 --section=-1,0,0,-2 --cutaway");
    ck_assert_float_eq(depth_at("any.pfm", 2, 5), 0);
    ck_assert_float_eq_tol(depth_at("any.pfm", 5, 5), 18, 1e-5);
    ck_assert_float_eq_tol(depth_at("all.pfm", 2, 5), 18, 1e-5);
    ck_assert_float_eq_tol(depth_at("all.pfm", 5, 5), 17, 1e-5);
}
END_TEST

START_TEST(a_saved_view_is_found_by_name)
{
    sv_scratch_write("step.selvage", STEP);
    sv_command_succeed("render step.selvage -o given.png " ABOVE);
    sv_command_succeed("render step.selvage -o named.png --size 8x8 --view 'From the ü side'");
    ck_assert(sv_scratch_same("given.png", "named.png"));
    g_autoptr(SvOutcome) unknown = sv_command_run(2, "render step.selvage -o a.png --view side");
    ck_assert_ptr_nonnull(strstr(unknown->messages, "From the ü side"));
}
END_TEST

typedef struct {
    int left, top, right, bottom;
} Cover;

/* Of the opaque pixels in a rectangle. */
static Cover find_cover(const SvTestImage *image, Cover within)
{
    Cover cover = {G_MAXINT, G_MAXINT, 0, 0};
    for (int y = within.top; y < within.bottom; y++)
        for (int x = within.left; x < within.right; x++)
            if ((sv_test_image_at(image, x, y) & 0xff) == 0xff && sv_test_image_at(image, x, y) >> 24 > 0x60)
                cover = (Cover){MIN(cover.left, x), MIN(cover.top, y), MAX(cover.right, x + 1),
                                MAX(cover.bottom, y + 1)};
    return cover;
}

START_TEST(without_a_camera_the_result_is_framed)
{
    static const char *const cameras[] = {"", "--view front", "--fov 80", "--ortho fit"};
    sv_scratch_write("cut.selvage",
                     "<selvage version='1'><difference translate='5000 0 0'><box size='90 5 5'/>"
                     "<box size='90 5 5' translate='5 0 0'/></difference></selvage>");
    sv_command_succeed("render cut.selvage -o a.png --size 150x100 --background none --style shaded %s",
                       cameras[_i]);
    g_autoptr(SvTestImage) image = sv_scratch_read_png("a.png");
    const Cover cover = find_cover(image, (Cover){0, 0, 150, 100});
    ck_assert_msg(cover.top >= 4 && cover.top <= 9 && cover.bottom >= 91 && cover.bottom <= 96, "%d to %d",
                  cover.top, cover.bottom);
    ck_assert_int_le(ABS(cover.left + cover.right - 150), 3);
}
END_TEST

START_TEST(a_sheet_aligns_three_views_at_one_scale)
{
    sv_scratch_write("bar.selvage", "<selvage version='1'><box size='40 20 10' colour='#ff0000'/></selvage>");
    sv_command_succeed("render bar.selvage -o a.png --sheet --size 301x241 --background none --style shaded");
    g_autoptr(SvTestImage) image = sv_scratch_read_png("a.png");
    const Cover top = find_cover(image, (Cover){0, 0, 150, 120}),
                front = find_cover(image, (Cover){0, 121, 150, 241});
    const Cover side = find_cover(image, (Cover){151, 121, 301, 241});
    const double scale = (front.right - front.left) / 40.0;
    ck_assert(top.left == front.left && top.right == front.right);
    ck_assert(ABS(side.top - front.top) <= 1 && ABS(side.bottom - front.bottom) <= 1);
    ck_assert_double_eq_tol(top.bottom - top.top, 20 * scale, 2);
    ck_assert_double_eq_tol(side.right - side.left, 20 * scale, 2);
    ck_assert_double_eq_tol(front.bottom - front.top, 10 * scale, 2);
}
END_TEST

START_TEST(files_have_the_background_and_format_asked_for)
{
    sv_scratch_write("step.selvage", STEP);
    sv_command_succeed("render step.selvage -o a.PNG " ABOVE " --background '#33669980'");
    sv_command_succeed("render step.selvage -o a.jpg --size 33x17 --background none");
    g_autoptr(SvTestImage) image = sv_scratch_read_png("a.PNG");
    for (int channel = 0; channel < 4; channel++)
        ck_assert_int_le(ABS(image->pixels[0][channel] - (0x33669980 >> (24 - 8 * channel) & 0xff)), 1);
    g_autofree char *jpeg = sv_scratch_probe("a.jpg");
    ck_assert_str_eq(jpeg, "mjpeg,33,17,1");
}
END_TEST

START_TEST(a_legend_shows_the_palette)
{
    sv_scratch_write("step.selvage", STEP);
    sv_command_succeed("render step.selvage -o a.png --size 200x150 --style interference --legend");
    g_autoptr(SvTestImage) image = sv_scratch_read_png("a.png");
    int swatch = 0;
    for (int i = 0; i < 200 * 150; i++)
        swatch += sv_test_image_at(image, i % 200, i / 200) == 0xf5a211ff;
    ck_assert_int_eq(swatch, 11 * 11);
}
END_TEST

START_TEST(a_lossy_method_says_what_it_lost)
{
    sv_scratch_write("stack.selvage",
                     "<selvage version='1'><linear-array count='60' step='0.01 0.01 0'><box size='4 4 1'/>"
                     "</linear-array></selvage>");
    g_autoptr(SvOutcome) outcome =
        sv_command_run(0, "render stack.selvage -o a.png --method peel-array --style shaded " ABOVE);
    ck_assert_msg(strstr(outcome->messages, "“peel-array” dropped"), "%s", outcome->messages);
}
END_TEST

START_TEST(bad_input_names_its_file_and_exits_with_1)
{
    sv_scratch_write("bad/ü.selvage", "<selvage version='1'>\n<box size='1 1'/></selvage>");
    g_autoptr(SvOutcome) broken = sv_command_run(1, "render bad/ü.selvage -o bad/a.png");
    g_autoptr(SvOutcome) missing = sv_command_run(1, "render 'bad/\033[2J.stl' -o bad/a.png");
    ck_assert_ptr_nonnull(strstr(broken->messages, "ü.selvage:2"));
    ck_assert(strstr(missing->messages, "[2J.stl") && !strchr(missing->messages, '\033'));
    g_autofree char *left = sv_scratch_list("bad");
    ck_assert_str_eq(left, "ü.selvage ");
}
END_TEST

START_TEST(the_model_is_never_overwritten)
{
    sv_scratch_write("step.selvage", STEP);
    sv_scratch_write("copy", STEP);
    sv_outcome_free(sv_command_run(1, "render step.selvage -o a.png --depth ./step.selvage " ABOVE));
    ck_assert(sv_scratch_same("step.selvage", "copy"));
}
END_TEST

static void limit_files(gpointer data G_GNUC_UNUSED)
{
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, 1000});
}

static void assert_only_the_old_file(const char *folder, const char *name)
{
    g_autofree char *left = sv_scratch_list(folder), *path = g_build_filename(folder, name, NULL);
    ck_assert_str_eq(g_strchomp(left), name);
    sv_scratch_write("old", "old");
    ck_assert(sv_scratch_same(path, "old"));
}

START_TEST(a_failed_write_leaves_the_old_file_whole)
{
    const char *name = _i == 0 ? "a.png" : "a.jpg";
    g_autofree char *folder = g_strdup_printf("full%d", _i), *path = g_build_filename(folder, name, NULL);
    g_autofree char *arguments =
        g_strconcat("render step.selvage --size 400x300 --samples 1 -o ", path, NULL);
    sv_scratch_write("step.selvage", STEP);
    sv_scratch_write(path, "old");
    g_autoptr(GSubprocess) process = sv_command_start(arguments, limit_files);
    g_autoptr(SvOutcome) outcome = sv_command_finish(process, 1);
    ck_assert_msg(strstr(outcome->messages, path) && strstr(outcome->messages, "too large"), "%s",
                  outcome->messages);
    assert_only_the_old_file(folder, name);
}
END_TEST

START_TEST(an_interrupt_leaves_the_old_file_whole)
{
    sv_scratch_write("step.selvage", STEP);
    sv_scratch_write("stopped/a.png", "old");
    g_autoptr(GSubprocess) process =
        sv_command_start("render step.selvage --size 32768x32768 --samples 1 -o stopped/a.png", NULL);
    sv_scratch_wait_for_entries("stopped", 2);
    g_subprocess_send_signal(process, SIGINT);
    g_autoptr(SvOutcome) outcome = sv_command_finish(process, 1);
    ck_assert_str_eq(outcome->messages, "selvage: cancelled\n");
    assert_only_the_old_file("stopped", "a.png");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("render", &tests);
    tcase_add_loop_test(tests, depths_go_bottom_row_first_whatever_the_style, 0, 3);
    tcase_add_test(tests, sections_remove_beyond_any_or_beyond_all);
    tcase_add_test(tests, a_saved_view_is_found_by_name);
    tcase_add_loop_test(tests, without_a_camera_the_result_is_framed, 0, 4);
    tcase_add_test(tests, a_sheet_aligns_three_views_at_one_scale);
    tcase_add_test(tests, files_have_the_background_and_format_asked_for);
    tcase_add_test(tests, a_legend_shows_the_palette);
    tcase_add_test(tests, a_lossy_method_says_what_it_lost);
    tcase_add_test(tests, bad_input_names_its_file_and_exits_with_1);
    tcase_add_test(tests, the_model_is_never_overwritten);
    tcase_add_loop_test(tests, a_failed_write_leaves_the_old_file_whole, 0, 2);
    tcase_add_test(tests, an_interrupt_leaves_the_old_file_whole);
    return suite;
}
