#include "render/gl/programs.h"

#include "base/resources.h"
#include "model/rule.h"
#include "model/view.h"

/* GLSL has no #include, so each shader is these files in a row. */
#define EVERY_SHADER "common.h crossing.h walk-types.h tile.glsl "
#define HOLD "status.glsl hold.glsl "
#define LINES "line-thresholds.h lines.glsl "
#define PROGRESS "walk-ray.h progress.glsl "
#define WALK                                                                                                 \
    HOLD "light.h palette.h tally.glsl walk-tree.h " PROGRESS                                                \
         "walk-shading.h walk-modes.h hybrid.glsl walk.h line-thresholds.h hints.glsl "

static const struct {
    const char *vertex, *geometry, *fragment;
} sources[] = {
    [SV_GL_PROGRAM_CAPTURE] = {"face.vert", "face.geom", "face.glsl " HOLD "capture.frag"},
    [SV_GL_PROGRAM_SPANS] = {"cover.vert", NULL, HOLD "spans.frag"},
    [SV_GL_PROGRAM_COUNT] = {"face.vert", "face.geom", "face.glsl status.glsl " PROGRESS "count.frag"},
    [SV_GL_PROGRAM_PEEL] = {"face.vert", "face.geom", "face.glsl " HOLD PROGRESS "peel.frag"},
    [SV_GL_PROGRAM_COHERENT] = {"face.vert", "face.geom", "face.glsl " HOLD PROGRESS "coherent.frag"},
    [SV_GL_PROGRAM_REMAINING] = {"cover.vert", NULL, "status.glsl " PROGRESS "remaining.frag"},
    [SV_GL_PROGRAM_WALK_SORTED] = {"cover.vert", NULL, WALK "resolve.glsl walk-sorted.frag"},
    [SV_GL_PROGRAM_WALK_LAYERS] = {"cover.vert", NULL, WALK "resolve.glsl walk-layers.frag"},
    [SV_GL_PROGRAM_SEEK] = {"cover.vert", NULL, WALK "planes.glsl resolve.glsl seek.frag"},
    [SV_GL_PROGRAM_SLICES] = {"slices.vert", NULL, WALK "slices.frag"},
    [SV_GL_PROGRAM_FINS] = {"face.vert", LINES "fins.geom", LINES "fins.frag"},
    [SV_GL_PROGRAM_TRAP] = {"cover.vert", NULL, LINES "trap.frag"},
    [SV_GL_PROGRAM_PEN] = {LINES "pen.vert", NULL, "pen.frag"},
};

struct SvGlPrograms {
    GHashTable *linked; /* from the bytes of an SvGlVariant to its program */
    GError *error;
};

SvGlPrograms *sv_gl_programs_new(void)
{
    SvGlPrograms *programs = g_new0(SvGlPrograms, 1);
    programs->linked =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    return programs;
}

void sv_gl_programs_free(SvGlPrograms *programs)
{
    g_hash_table_unref(programs->linked);
    g_clear_error(&programs->error);
    g_free(programs);
}

/* Gives the shaders the model's enums under their C names. */
static void define_enums(GString *text)
{
#define NAMED(value)                                                                                         \
    {                                                                                                        \
#value, value                                                                                        \
    }
    static const struct {
        const char *name;
        int value;
    } values[] = {NAMED(SV_RULE_NONZERO), NAMED(SV_RULE_POSITIVE), NAMED(SV_RULE_ALTERNATING_BORDER),
                  NAMED(SV_RULE_PARITY),  NAMED(SV_RULE_NEGATIVE), NAMED(SV_LINE_SILHOUETTE),
                  NAMED(SV_LINE_RIDGE),   NAMED(SV_LINE_VALLEY),   NAMED(SV_LINE_INTERSECTION),
                  NAMED(SV_LINE_CAP)};
#undef NAMED
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        g_string_append_printf(text, "#define %s %d\n", values[i].name, values[i].value);
}

static char *write_preamble(SvGlVariant variant)
{
    static const char *const switches[] = {"COUNT",       "PUT",          "SEEK",
                                           "FIND_FIRST",  "FIND_BREAK",   "SORTED_TRIANGLES",
                                           "RUNS",        "ONE_MATERIAL", "CARRIES_NORMALS",
                                           "EARLY_DEPTH", "PLANES",       "MESHES",
                                           "NESTED",      "SECTIONS",     "SLICES"};
    static const char *const holds[] = {"LIST", "SPANS", "ARRAY", "KBUFFER", "PAIR"};
    GString *text = g_string_new("#version 430 core\n");
    g_string_append_printf(text,
                           "#define PROGRAM %d\n#define HOLD %d\n#define CELLS %d\n#define MODE %d\n"
                           "#define TALLY_REGISTERS %d\n",
                           variant.program, variant.hold, variant.cells, variant.mode,
                           variant.tally_registers);
    define_enums(text);
    for (size_t i = 0; i < G_N_ELEMENTS(holds); i++)
        g_string_append_printf(text, "#define HOLD_%s %zu\n", holds[i], i);
    for (size_t i = 0; i < G_N_ELEMENTS(switches); i++)
        g_string_append_printf(text, "#define %s %s\n#define WITH_%s %d\n", switches[i],
                               variant.switches >> i & 1 ? "true" : "false", switches[i],
                               (int)(variant.switches >> i & 1));
    return g_string_free(text, FALSE);
}

/* A compiler's message names a file by its number in the row, from 1. */
static GLuint attach(GLuint program, GLenum stage, const char *preamble, const char *files)
{
    if (!files)
        return 0;
    g_autofree char *row = g_strconcat(EVERY_SHADER, files, NULL);
    g_auto(GStrv) names = g_strsplit(row, " ", -1);
    g_autoptr(GString) text = g_string_new(preamble);
    for (int i = 0; names[i]; i++) {
        g_autofree char *path = g_strconcat(SV_RESOURCE_ROOT "/shaders/", names[i], NULL);
        g_autoptr(GBytes) bytes = g_resource_lookup_data(sv_shaders_get_resource(), path, 0, NULL);
        g_assert(bytes);
        g_string_append_printf(text, "#line 1 %d\n%s", i + 1, (const char *)g_bytes_get_data(bytes, NULL));
    }
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, (const char *const *)&text->str, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader); /* once the program is */
    return shader;
}

static GLuint link_program(SvGlProgram which, const char *preamble, GError **error)
{
    const GLuint program = glCreateProgram();
    const GLuint shaders[] = {attach(program, GL_VERTEX_SHADER, preamble, sources[which].vertex),
                              attach(program, GL_FRAGMENT_SHADER, preamble, sources[which].fragment),
                              attach(program, GL_GEOMETRY_SHADER, preamble, sources[which].geometry)};
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;

    char log[1024] = "";
    for (size_t i = 0; i < G_N_ELEMENTS(shaders) && shaders[i]; i++) {
        GLint compiled = GL_FALSE;
        glGetShaderiv(shaders[i], GL_COMPILE_STATUS, &compiled);
        if (!compiled)
            glGetShaderInfoLog(shaders[i], sizeof log, NULL, log);
    }
    if (!log[0])
        glGetProgramInfoLog(program, sizeof log, NULL, log);
    const char *last_file = strrchr(sources[which].fragment, ' ');
    log[strcspn(log, "\n")] = '\0';
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("The OpenGL driver refused a shader (%s): %s"),
                last_file ? last_file + 1 : sources[which].fragment, log);
    glDeleteProgram(program);
    return 0;
}

void sv_gl_programs_use(SvGlPrograms *programs, SvGlVariant variant)
{
    g_autoptr(GBytes) key = g_bytes_new(&variant, sizeof variant);
    GLuint program = GPOINTER_TO_UINT(g_hash_table_lookup(programs->linked, key));
    if (!program && !programs->error) {
        g_autofree char *preamble = write_preamble(variant);
        program = link_program(variant.program, preamble, &programs->error);
        g_hash_table_insert(programs->linked, g_steal_pointer(&key), GUINT_TO_POINTER(program));
    }
    glUseProgram(program);
}

bool sv_gl_programs_check(SvGlPrograms *programs, GError **error)
{
    if (!programs->error)
        return true;
    g_propagate_error(error, g_steal_pointer(&programs->error));
    return false;
}
