/* Holds every program of the gl engine to the least that OpenGL 4.3 lets a driver offer,
 * which is far less than llvmpipe does. The programs are linked and looked into, and nothing is drawn. */
#include "render/gl/context.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"

#include <epoxy/egl.h>

#define REAL(function) ((__typeof__(epoxy_##function))eglGetProcAddress(#function))

typedef struct {
    int storage_blocks, images, samplers, uniform_blocks;
} Resources;

static const struct {
    GLenum property;
    const char *name;
    Resources most;
} stages[] = {{GL_REFERENCED_BY_VERTEX_SHADER, "vertex", {0, 0, 16, 14}},
              {GL_REFERENCED_BY_GEOMETRY_SHADER, "geometry", {0, 0, 16, 14}},
              {GL_REFERENCED_BY_FRAGMENT_SHADER, "fragment", {8, 8, 16, 14}}};

enum {
    MOST_COMBINED_OUTPUTS = 8, /* storage blocks, images and colours */
    MOST_BINDINGS = 8,         /* of storage blocks, and of images */
    MOST_ATTRIBUTES = 16,
};

static int linked_programs;

static int count_resources(GLuint program, GLenum interface)
{
    GLint count = 0;
    glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, &count);
    return count;
}

static GLint get_property(GLuint program, GLenum interface, int index, GLenum property)
{
    GLint value = 0;
    glGetProgramResourceiv(program, interface, index, 1, &property, 1, NULL, &value);
    return value;
}

static bool is_image(GLint type)
{
    return type >= GL_IMAGE_1D && type <= GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY;
}

static bool is_sampler(GLint type)
{
    return (type >= GL_SAMPLER_1D && type <= GL_SAMPLER_2D_RECT_SHADOW) ||
           (type >= GL_SAMPLER_1D_ARRAY && type <= GL_SAMPLER_CUBE_SHADOW) ||
           (type >= GL_INT_SAMPLER_1D && type <= GL_UNSIGNED_INT_SAMPLER_BUFFER);
}

static Resources find_resources(GLuint program, GLenum stage)
{
    Resources used = {0};
    for (int i = 0; i < count_resources(program, GL_SHADER_STORAGE_BLOCK); i++) {
        used.storage_blocks += get_property(program, GL_SHADER_STORAGE_BLOCK, i, stage);
        ck_assert_int_lt(get_property(program, GL_SHADER_STORAGE_BLOCK, i, GL_BUFFER_BINDING), MOST_BINDINGS);
    }
    for (int i = 0; i < count_resources(program, GL_UNIFORM_BLOCK); i++)
        used.uniform_blocks += get_property(program, GL_UNIFORM_BLOCK, i, stage);
    for (int i = 0; i < count_resources(program, GL_UNIFORM); i++) {
        const GLint type = get_property(program, GL_UNIFORM, i, GL_TYPE);
        used.images += is_image(type) && get_property(program, GL_UNIFORM, i, stage);
        used.samplers += is_sampler(type) && get_property(program, GL_UNIFORM, i, stage);
        GLint unit = 0;
        if (is_image(type))
            glGetUniformiv(program, get_property(program, GL_UNIFORM, i, GL_LOCATION), &unit);
        ck_assert_int_lt(unit, MOST_BINDINGS);
    }
    return used;
}

/* A driver counts a storage block that a shader declares, whether it is used or not. */
static bool declares_storage_too_early(GLuint program)
{
    GLuint shaders[G_N_ELEMENTS(stages)];
    GLsizei count = 0;
    glGetAttachedShaders(program, G_N_ELEMENTS(shaders), &count, shaders);
    bool found = false;
    for (GLsizei i = 0; i < count; i++) {
        GLint type, length;
        glGetShaderiv(shaders[i], GL_SHADER_TYPE, &type);
        glGetShaderiv(shaders[i], GL_SHADER_SOURCE_LENGTH, &length);
        g_autofree char *text = g_malloc(length);
        glGetShaderSource(shaders[i], length, NULL, text);
        found |= type != GL_FRAGMENT_SHADER && strstr(text, ") buffer ");
    }
    return found;
}

/* NULL for a program that every driver has to take. */
static const char *find_excess(GLuint program)
{
    int outputs = count_resources(program, GL_PROGRAM_OUTPUT);
    for (size_t i = 0; i < G_N_ELEMENTS(stages); i++) {
        const Resources used = find_resources(program, stages[i].property), most = stages[i].most;
        if (used.storage_blocks > most.storage_blocks || used.images > most.images ||
            used.samplers > most.samplers || used.uniform_blocks > most.uniform_blocks)
            return stages[i].name;
        outputs += used.storage_blocks + used.images;
    }
    return outputs > MOST_COMBINED_OUTPUTS                                ? "combined outputs"
           : count_resources(program, GL_PROGRAM_INPUT) > MOST_ATTRIBUTES ? "attributes"
           : declares_storage_too_early(program)                          ? "declared storage"
                                                                          : NULL;
}

static void link_and_check(GLuint program)
{
    REAL(glLinkProgram)(program);
    const char *excess = find_excess(program);
    ck_assert_msg(!excess, "a program is over the minimum: %s", excess);
    linked_programs++;
}

static void draw_no_arrays(GLenum mode G_GNUC_UNUSED, GLint first G_GNUC_UNUSED, GLsizei count G_GNUC_UNUSED)
{
}

static void draw_no_instances(GLenum mode G_GNUC_UNUSED, GLint first G_GNUC_UNUSED,
                              GLsizei count G_GNUC_UNUSED, GLsizei instances G_GNUC_UNUSED)
{
}

static void draw_no_elements(GLenum mode G_GNUC_UNUSED, GLenum type G_GNUC_UNUSED,
                             const void *commands G_GNUC_UNUSED, GLsizei count G_GNUC_UNUSED,
                             GLsizei stride G_GNUC_UNUSED)
{
}

/* A section makes peeling count, a frame with lines has the walk fetch its faces, and the slices have
 * programs of their own. No other style or plane adds to what a program uses. */
START_TEST(every_method_keeps_to_the_minimums)
{
    epoxy_glLinkProgram = link_and_check;
    epoxy_glDrawArrays = draw_no_arrays;
    epoxy_glDrawArraysInstanced = draw_no_instances;
    epoxy_glMultiDrawElementsIndirect = draw_no_elements;
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_SELF_CROSSING, 1);
    document->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), 0}}, .count = 1};
    const char *const *methods = sv_engine_methods(SV_ENGINE_GL);
    for (const char *const *method = methods + 1; *method; method++) {
        g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, *method);
        const int before = linked_programs;
        document->look.style = g_str_equal(*method, "seek") ? SV_STYLE_EDGES : SV_STYLE_SLICES;
        sv_frame_free(
            sv_frames_draw(engine, document, 16, 16,
                           SV_PLANE_COLOUR | (method == methods + 1 ? SV_PLANE_LINES : SV_PLANE_SURFACE)));
        ck_assert_int_ge(linked_programs - before, 2);
    }
}
END_TEST

static GLuint link_alone(GLenum stage, const char *body)
{
    const char *const texts[] = {"#version 430\n", body};
    const GLuint program = glCreateShaderProgramv(stage, 2, texts);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    ck_assert(linked);
    return program;
}

START_TEST(the_check_finds_what_is_over)
{
    SvGlContext *context = sv_gl_context_new(false, NULL);
    ck_assert(context && sv_gl_context_enter(context, NULL));
    ck_assert_pstr_eq(
        find_excess(link_alone(GL_VERTEX_SHADER, "buffer B { vec4 b; }; void main() { gl_Position = b; }")),
        "vertex");
    ck_assert_pstr_eq(
        find_excess(link_alone(GL_FRAGMENT_SHADER,
                               "buffer B { vec4 b; } blocks[7]; out vec4 first, second;"
                               "void main() { int i = int(gl_FragCoord.x); first = second = blocks[i].b; }")),
        "combined outputs");
    sv_gl_context_leave(context);
    sv_gl_context_free(context);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl within the minimums", &tests);
    tcase_add_test(tests, the_check_finds_what_is_over);
    tcase_add_test(tests, every_method_keeps_to_the_minimums);
    return suite;
}
