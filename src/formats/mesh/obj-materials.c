#include "formats/mesh/obj-materials.h"

#include <string.h>

enum {
    MOST_LIBRARY_BYTES = 16 << 20,
    MOST_LIBRARIES = 64,
};

typedef struct {
    char *name;
    double channels[4];
    bool has_colour, has_texture, has_opacity;
} Material;

SvObjMaterials sv_obj_materials_init(const SvMeshSource *source, SvWords words)
{
    return (SvObjMaterials){source, words, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

void sv_obj_materials_clear(SvObjMaterials *materials)
{
    g_hash_table_unref(materials->colours);
    g_hash_table_unref(materials->paths);
}

/* The rest of the line. Names have spaces in them, and begin with # when they are made from a colour. */
static char *read_name(SvWords *words)
{
    sv_words_on_line(words);
    return g_strstrip(g_strndup(words->cursor, strcspn(words->cursor, "\n")));
}

/* Returns how many of the line's next words are numbers. */
static int read_numbers(SvWords *words, double *values, int most)
{
    int count = 0;
    for (SvNumber number; count < most && sv_words_read_number(words, &number, NULL);)
        values[count++] = number.value;
    return count;
}

static void read_property(SvWords *words, Material *material)
{
    double values[3] = {0};
    if (sv_words_accept(words, "kd")) {
        const int count = read_numbers(words, values, 3);
        material->has_colour = count == 1 || count == 3;
        for (int i = 0; i < 3; i++)
            material->channels[i] = values[count == 1 ? 0 : i];
    } else if (sv_words_accept(words, "d")) {
        material->has_opacity = read_numbers(words, &material->channels[3], 1) == 1;
    } else if (sv_words_accept(words, "tr")) {
        if (!material->has_opacity && read_numbers(words, values, 1) == 1)
            material->channels[3] = 1 - values[0];
    } else {
        material->has_texture |= sv_words_accept(words, "map_kd");
    }
}

/* Black under a texture only says that the texture has all the colour. */
static void end_material(SvObjMaterials *materials, Material *material)
{
    const SvRgba colour = sv_mesh_file_colour(material->channels);
    const bool counts = material->has_colour && !(material->has_texture && colour >> 8 == 0);
    if (material->name)
        g_hash_table_insert(materials->colours, material->name,
                            GUINT_TO_POINTER(counts ? colour : SV_NO_RGBA));
    *material = (Material){0};
}

void sv_obj_materials_parse(SvObjMaterials *materials, const char *text)
{
    SvWords words = {.cursor = text, .path = materials->source->path, .has_comments = true};
    Material material = {0};
    for (; sv_words_remain(&words); sv_words_skip_line(&words)) {
        if (sv_words_accept(&words, "newmtl")) {
            end_material(materials, &material);
            material.name = read_name(&words);
        } else {
            read_property(&words, &material);
        }
    }
    end_material(materials, &material);
}

static char *read_text(const char *path, GError **error)
{
    size_t size;
    g_autoptr(GBytes) bytes = sv_file_read_part(path, 0, MOST_LIBRARY_BYTES, &size, error);
    if (bytes && size <= MOST_LIBRARY_BYTES)
        return sv_text_decode(bytes, path, error);
    if (bytes)
        sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("the file is past the limit of %d MiB"),
                      MOST_LIBRARY_BYTES >> 20);
    return NULL;
}

/* A name is only ever a path. One from another computer is looked for beside the OBJ file too. */
static char *locate(const SvMeshSource *source, const char *name)
{
    g_autofree char *whole = g_canonicalize_filename(source->path, NULL), *folder = g_path_get_dirname(whole);
    g_autofree char *slashed = g_strdelimit(g_strdup(name), "\\", '/'), *base = g_path_get_basename(slashed);
    g_autofree char *path = g_canonicalize_filename(slashed, folder),
                    *beside = g_build_filename(folder, base, NULL);
    return g_strdup(!g_file_test(path, G_FILE_TEST_EXISTS) && g_file_test(beside, G_FILE_TEST_IS_REGULAR)
                        ? beside
                        : path);
}

static void read_library(SvObjMaterials *materials, const char *name)
{
    if (!*name || g_hash_table_size(materials->paths) > MOST_LIBRARIES)
        return;
    char *path = locate(materials->source, name);
    if (!g_hash_table_add(materials->paths, path))
        return;
    if (g_hash_table_size(materials->paths) > MOST_LIBRARIES) {
        sv_mesh_source_warn(materials->source, _("Left out the material files past the limit of %d"),
                            MOST_LIBRARIES);
        return;
    }
    sv_load_report_depend(materials->source->report, path);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = read_text(path, &error);
    if (text)
        sv_obj_materials_parse(materials, text);
    else
        sv_mesh_source_warn(materials->source, _("Left out the colours of a material file: %s"),
                            error->message);
}

/* A line lists several files, or one with spaces in its name. */
static void read_libraries(SvObjMaterials *materials, const char *line)
{
    g_autofree char *path = locate(materials->source, line), *lower = g_ascii_strdown(line, -1);
    if (!strstr(lower, ".mtl ") || g_file_test(path, G_FILE_TEST_EXISTS)) {
        read_library(materials, line);
        return;
    }
    g_auto(GStrv) names = g_strsplit_set(line, " \t", 0);
    for (char **name = names; *name && **name != '#'; name++)
        read_library(materials, *name);
}

SvRgba sv_obj_materials_find(SvObjMaterials *materials, SvWords *words)
{
    g_autofree char *name = read_name(words);
    gpointer colour = NULL;
    SvWords *rest = &materials->unsearched;
    while (!g_hash_table_lookup_extended(materials->colours, name, NULL, &colour) && sv_words_remain(rest)) {
        while (sv_words_remain(rest) && !sv_words_accept(rest, "mtllib"))
            sv_words_skip_line(rest);
        g_autofree char *line = read_name(rest);
        sv_words_skip_line(rest);
        read_libraries(materials, line);
    }
    return GPOINTER_TO_UINT(colour);
}
