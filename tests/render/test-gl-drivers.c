/* The gl engine on drivers that are not llvmpipe at its best. libepoxy calls OpenGL through pointers, so
 * these tests put functions of their own in the way: to pose as a graphics card, to break it, and to keep
 * count. */
#include "evaluation/evaluation.h"
#include "output/bands.h"
#include "render/gl/gl-engine.h"
#include "tests/support/command.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <sys/stat.h>

#define REAL(function) ((__typeof__(epoxy_##function))eglGetProcAddress(#function))

enum {
    SIDE = 48
};

typedef enum {
    SOUND,
    REFUSES_SHADERS,
    LOSES_CONTEXT,
    RUNS_OUT_OF_MEMORY,
    DRAWS_NOTHING,
} Fault;

static struct {
    char *name;
    Fault fault;
    int reads, flushes;
} card;

/* The engine looks for a device before it loads a driver. */
gboolean g_file_test(const gchar *filename, GFileTest test G_GNUC_UNUSED)
{
    struct stat status;
    return g_str_equal(filename, "/dev/dri") || stat(filename, &status) == 0;
}

static const GLubyte *get_string(GLenum name)
{
    return name == GL_RENDERER ? (const GLubyte *)card.name : REAL(glGetString)(name);
}

static void shader_source(GLuint shader, GLsizei count, const GLchar *const *texts, const GLint *lengths)
{
    const GLchar *const beyond[] = {"#version 430\n#error too hard\n"};
    REAL(glShaderSource)(shader, count, card.fault == REFUSES_SHADERS ? beyond : texts, lengths);
}

static GLenum get_reset_status(void)
{
    return card.fault == LOSES_CONTEXT ? GL_UNKNOWN_CONTEXT_RESET : GL_NO_ERROR;
}

static GLenum get_error(void)
{
    return card.fault == RUNS_OUT_OF_MEMORY ? GL_OUT_OF_MEMORY : REAL(glGetError)();
}

static void use_program(GLuint program)
{
    REAL(glUseProgram)(program);
    (card.fault == DRAWS_NOTHING ? glEnable : glDisable)(GL_RASTERIZER_DISCARD);
}

static void *map_buffer(GLenum target, GLintptr offset, GLsizeiptr length, GLbitfield access)
{
    card.reads++;
    return REAL(glMapBufferRange)(target, offset, length, access);
}

static void get_buffer_data(GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    card.reads++;
    REAL(glGetBufferSubData)(target, offset, size, data);
}

static void read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                        void *pixels)
{
    GLint buffer;
    glGetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &buffer);
    card.reads += buffer == 0;
    REAL(glReadPixels)(x, y, width, height, format, type, pixels);
}

static void flush(void)
{
    card.flushes++;
    REAL(glFlush)();
}

/* Each card has a name of its own, and so no verdict yet. */
static void insert_card(Fault fault)
{
    g_free(card.name);
    card.name = g_uuid_string_random();
    card.fault = fault;
    epoxy_glGetString = get_string;
    epoxy_glShaderSource = shader_source;
    epoxy_glGetGraphicsResetStatusARB = get_reset_status;
    epoxy_glGetError = get_error;
    epoxy_glUseProgram = use_program;
    epoxy_glMapBufferRange = map_buffer;
    epoxy_glGetBufferSubData = get_buffer_data;
    epoxy_glReadPixels = read_pixels;
    epoxy_glFlush = flush;
}

static GBytes *paint(SvPainter *painter, GError **error)
{
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_CURVED, 1);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    const SvPicture picture = {.scene = scene,
                               .viewpoint = document->viewpoint,
                               .look = sv_look_default(),
                               .width = SIDE,
                               .height = SIDE,
                               .samples = 1,
                               .scale = 1};
    SvPixel pixels[SIDE * SIDE];
    return sv_painter_paint(painter, &picture, 0, SIDE, pixels, error) ? g_bytes_new(pixels, sizeof pixels)
                                                                       : NULL;
}

/* With NULL for `cause`, nothing may be said. */
static void assert_paints_with_cpu(SvPainter *painter, const char *cause)
{
    g_autoptr(SvPainter) cpu = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    g_autoptr(GBytes) expected = paint(cpu, NULL);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < 2; i++) {
        g_autoptr(GBytes) pixels = paint(painter, NULL);
        ck_assert(pixels && g_bytes_equal(pixels, expected));
        sv_add_painter_warnings(painter, warnings);
    }
    ck_assert_int_eq(sv_painter_engine(painter)->kind, SV_ENGINE_CPU);
    ck_assert_uint_eq(warnings->len, cause ? 1 : 0);
    ck_assert_msg(!cause || strstr(warnings->pdata[0], cause), "said: %s", (const char *)warnings->pdata[0]);
}

static const char *const causes[] = {[REFUSES_SHADERS] = "refused a shader",
                                     [LOSES_CONTEXT] = "was reset",
                                     [RUNS_OUT_OF_MEMORY] = "out of memory",
                                     [DRAWS_NOTHING] = "wrongly"};

START_TEST(a_card_that_fails_its_trial_is_told_of_once_and_not_tried_again)
{
    insert_card(_i);
    g_autoptr(SvPainter) first = sv_painter_new(&(SvEngineParams){0}, NULL);
    assert_paints_with_cpu(first, causes[_i]);

    card.fault = SOUND;
    g_autoptr(SvPainter) later = sv_painter_new(&(SvEngineParams){0}, NULL);
    assert_paints_with_cpu(later, NULL);
    g_autoptr(SvPainter) window =
        sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_GL, .falls_back = true}, NULL);
    assert_paints_with_cpu(window, causes[_i]);
}
END_TEST

/* Under the card is llvmpipe, which takes many times as long as cpu. */
static void remember_as_faster(void)
{
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "selvage", "drivers", NULL);
    g_autoptr(GDir) verdicts = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(verdicts));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GKeyFile) file = g_key_file_new();
        ck_assert(g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL));
        g_key_file_set_boolean(file, "Verdict", "faster", true);
        ck_assert(g_key_file_save_to_file(file, path, NULL));
    }
}

START_TEST(auto_takes_a_sound_card_only_if_it_is_faster_and_leaves_it_when_it_fails)
{
    insert_card(SOUND);
    g_autoptr(SvPainter) slow = sv_painter_new(&(SvEngineParams){0}, NULL);
    assert_paints_with_cpu(slow, NULL);

    remember_as_faster();
    for (Fault fault = REFUSES_SHADERS; fault <= RUNS_OUT_OF_MEMORY; fault++) {
        card.fault = SOUND;
        card.reads = 0;
        g_autoptr(SvPainter) painter = sv_painter_new(&(SvEngineParams){0}, NULL);
        g_autoptr(SvPainter) named = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_GL}, NULL);
        ck_assert_int_eq(sv_painter_engine(painter)->kind, SV_ENGINE_GL);
        ck_assert_int_eq(card.reads, 0);

        card.fault = fault;
        assert_paints_with_cpu(painter, causes[fault]);
        g_autoptr(GError) error = NULL;
        ck_assert_ptr_null(paint(named, &error));
        ck_assert_ptr_nonnull(strstr(error->message, causes[fault]));
    }
}
END_TEST

START_TEST(a_frame_is_read_back_once)
{
    static const char *const methods[] = {"auto", "list", "peel-list"};
    insert_card(SOUND);
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_CURVED, 3);
    g_autoptr(SvEngine) engine = sv_engine_new(
        &(SvEngineParams){.kind = SV_ENGINE_GL, .method = methods[_i], .memory_budget = 4 << 20}, NULL);
    ck_assert(sv_gl_engine_driver(engine).is_robust);
    for (int frame = 0; frame < 2; frame++) {
        card.reads = 0;
        sv_frame_free(
            sv_frames_draw(engine, document, 300, 200, SV_PLANE_COLOUR | SV_PLANE_DEPTH | SV_PLANE_LINES));
    }
    ck_assert_int_eq(card.reads, 1);
}
END_TEST

START_TEST(only_a_software_driver_is_flushed_within_a_mesh)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    SvNode *ring = sv_node_new(SV_NODE_TORUS);
    ring->shape = (SvShape){.radius = 6, .second_radius = 2, .sides = 200, .second_sides = 100};
    sv_node_tessellate(ring);
    sv_node_append(document->root, ring);
    for (int software = 0; software < 2; software++) {
        insert_card(SOUND);
        if (software)
            g_strlcpy(card.name, "llvmpipe", strlen(card.name));
        g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, "list");
        card.flushes = 0;
        sv_frame_free(sv_frames_draw(engine, document, SIDE, SIDE, SV_PLANE_COLOUR | SV_PLANE_DEPTH));
        ck_assert_int_eq(card.flushes > 0, software);
    }
}
END_TEST

START_TEST(the_doctor_names_the_driver_and_times_a_method_beside_cpu)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(0, "doctor --method array");
    ck_assert_msg(g_regex_match_simple("^gl: .*, 4\\.\\d.*\\n(.*\\n)+cpu +[0-9.]+ +[0-9.]+ +right\\narray "
                                       "+[0-9.]+ +[0-9.]+ +right\\n\\nauto takes",
                                       outcome->output, G_REGEX_MULTILINE, 0),
                  "%s", outcome->output);
    sv_outcome_free(sv_command_run(2, "doctor model.stl"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl on other drivers", &tests);
    tcase_add_loop_test(tests, a_card_that_fails_its_trial_is_told_of_once_and_not_tried_again,
                        REFUSES_SHADERS, DRAWS_NOTHING + 1);
    tcase_add_test(tests, auto_takes_a_sound_card_only_if_it_is_faster_and_leaves_it_when_it_fails);
    tcase_add_loop_test(tests, a_frame_is_read_back_once, 0, 3);
    tcase_add_test(tests, only_a_software_driver_is_flushed_within_a_mesh);
    tcase_add_test(tests, the_doctor_names_the_driver_and_times_a_method_beside_cpu);
    return suite;
}
