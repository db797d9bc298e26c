#include "tests/support/command.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

static bool exists(SvDesktop *desktop G_GNUC_UNUSED, gconstpointer name)
{
    return sv_scratch_has(name);
}

/* Saves from the dialog that is open, and waits for it to close. */
static void save(SvDesktop *desktop, const char *chooser, const char *typed, const char *written)
{
    sv_desktop_keys(desktop, "alt+s");
    sv_desktop_choose_file(desktop, chooser, typed);
    sv_desktop_wait_until(desktop, exists, written, written);
    sv_desktop_wait_for_title(desktop, "part.selvage");
}

/* The rows are those of the middle, clear of the viewport's own controls. */
static int count_differences(SvDesktop *desktop, const SvTestImage *image)
{
    const SvWidgetPlace canvas = sv_desktop_find(desktop, "SvCanvas");
    int differences = 0;
    for (int y = 200; y < 400; y++)
        for (int x = 130; x < image->width - 130; x++)
            differences += sv_test_image_at(image, x, y) >> 8 !=
                           sv_desktop_pixel(desktop, (SvSpot){canvas.x + x, canvas.y + y});
    return differences;
}

START_TEST(the_file_matches_the_window_and_a_film_follows)
{
    sv_scratch_write(
        "part.selvage",
        "<selvage version='1'><difference><box size='10 10 10'/><sphere radius='6' translate='10 0 10'/>"
        "</difference><camera eye='50 -45 45' target='5 5 5'/>"
        "<look><background kind='colour' top='#204060'/></look></selvage>");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "part.selvage", "part.selvage", NULL);
    const SvSpot middle = sv_desktop_middle(desktop, "SvCanvas");
    sv_desktop_drag(desktop, middle, sv_spot_shift(middle, 40, 10));
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "g ctrl+p");
    sv_desktop_wait_for_title(desktop, "Export Picture");
    save(desktop, "Save Picture", "still", "still.png");

    g_autoptr(SvTestImage) image = sv_scratch_read_png("still.png");
    ck_assert_int_eq(image->width, sv_desktop_find(desktop, "SvCanvas").width);
    ck_assert_uint_eq(sv_test_image_at(image, 0, 0), 0x204060ff);
    ck_assert_uint_ne(sv_test_image_at(image, image->width / 2, image->height / 2), 0x204060ff);
    ck_assert_int_eq(count_differences(desktop, image), 0);

    /* A turn of a tenth of a second. */
    sv_desktop_keys(desktop, "ctrl+shift+p");
    sv_desktop_wait_for_title(desktop, "Export Film");
    sv_desktop_click(desktop, "turn/GtkText");
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_type(desktop, "0.1\t");
    save(desktop, "Save Film", "turn", "turn.mp4");
    g_autofree char *film = sv_scratch_probe("turn.mp4");
    ck_assert_str_eq(film, "h264,1280,720,3");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("picture-export", &tests);
    tcase_add_test(tests, the_file_matches_the_window_and_a_film_follows);
    return suite;
}
