/* One object, whose mesh is a closed shell for each part, with its colour as a base material. PrusaSlicer and
 * its kin take components for objects of their own and ignore materials, so a file of theirs says which
 * triangles make each part, and gives each part an extruder. A triangle with a colour of its own is painted
 * with a further one. */
#include "formats/mesh/mesh-writers.h"

#include <string.h>
#include <zip.h>

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

enum {
    COMPRESSION_LEVEL = 4,
    FIXED_DATE = 1 << 5 | 1, /* the first day that ZIP knows, so that equal meshes give equal files */
    MOST_EXTRUDERS = 15,     /* that a slicer paints with */
};

/* The different colours of an object: those of its parts first, in their order. */
typedef struct {
    GArray *colours;     /* SvRgba */
    GHashTable *numbers; /* their places there */
} Palette;

static const char content_types[] = DECLARATION
    "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
    " <Default Extension=\"rels\" "
    "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
    " <Default Extension=\"model\" ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
    " <Default Extension=\"config\" ContentType=\"application/xml\"/>\n"
    "</Types>\n";

static const char relationships[] =
    DECLARATION "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"
                " <Relationship Id=\"rel0\" Target=\"/3D/3dmodel.model\""
                " Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/>\n"
                "</Relationships>\n";

static void add_to_palette(const Palette *palette, SvRgba colour)
{
    if (g_hash_table_contains(palette->numbers, GUINT_TO_POINTER(colour)))
        return;
    g_hash_table_insert(palette->numbers, GUINT_TO_POINTER(colour), GUINT_TO_POINTER(palette->colours->len));
    g_array_append_val(palette->colours, colour);
}

static void fill_palette(const Palette *palette, const SvMeshObject *object)
{
    const SvMeshPart *end = object->parts + object->part_count;
    for (const SvMeshPart *part = object->parts; part < end; part++)
        add_to_palette(palette, part->colour);
    for (const SvMeshPart *part = object->parts; part < end; part++)
        for (size_t i = 0; part->mesh->colours && i < part->mesh->triangle_count; i++)
            add_to_palette(palette, part->mesh->colours[i]);
}

static void append_vertices(GString *text, const SvMesh *mesh)
{
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE], z[G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const SvVec3 point = mesh->vertices[i];
        g_string_append_printf(text, "<vertex x=\"%s\" y=\"%s\" z=\"%s\"/>\n",
                               sv_format_coordinate(x, point.x), sv_format_coordinate(y, point.y),
                               sv_format_coordinate(z, point.z));
    }
}

static void append_triangles(GString *text, const SvMeshPart *part, size_t first_vertex,
                             const Palette *palette)
{
    const SvMesh *mesh = part->mesh;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        g_string_append_printf(text, "<triangle v1=\"%zu\" v2=\"%zu\" v3=\"%zu\"", first_vertex + corner[0],
                               first_vertex + corner[1], first_vertex + corner[2]);
        const SvRgba colour = mesh->colours ? mesh->colours[i] : part->colour;
        const unsigned material =
            GPOINTER_TO_UINT(g_hash_table_lookup(palette->numbers, GUINT_TO_POINTER(colour)));
        if (material > 0)
            g_string_append_printf(text, " pid=\"1\" p1=\"%u\"", material);
        /* The code of a triangle that is painted whole; see read_paint() in 3mf-colours.c. */
        if (colour != part->colour && palette->colours->len <= MOST_EXTRUDERS)
            g_string_append_printf(text, " slic3rpe:mmu_segmentation=\"%0*X\"", material < 2 ? 1 : 2,
                                   material < 2 ? (material + 1) << 2 : (material - 2) << 4 | 0xC);
        g_string_append(text, "/>\n");
    }
}

static void append_item(GString *text, SvVec3 origin)
{
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE], z[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(text, "<item objectid=\"2\" transform=\"1 0 0 0 1 0 0 0 1 %s %s %s\"/>\n",
                           sv_format_coordinate(x, origin.x), sv_format_coordinate(y, origin.y),
                           sv_format_coordinate(z, origin.z));
}

static char *model_text(const SvMeshObject *object)
{
    const SvMeshPart *parts = object->parts;
    GString *text = g_string_new(
        DECLARATION
        "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\""
        " xmlns:slic3rpe=\"http://schemas.slic3r.org/3mf/2017/06\">\n"
        "<metadata name=\"Application\">Selvage</metadata>\n<resources>\n");
    if (parts[0].mesh->triangle_count == 0)
        return g_string_free(g_string_append(text, "</resources>\n<build/>\n</model>\n"), FALSE);
    g_autoptr(GArray) colours = g_array_new(FALSE, FALSE, sizeof(SvRgba));
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    const Palette palette = {colours, numbers};
    fill_palette(&palette, object);
    g_string_append(text, "<basematerials id=\"1\">\n");
    for (guint i = 0; i < colours->len; i++)
        g_string_append_printf(text, "<base name=\"#%08X\" displaycolor=\"#%08X\"/>\n",
                               g_array_index(colours, SvRgba, i), g_array_index(colours, SvRgba, i));
    g_string_append(
        text,
        "</basematerials>\n<object id=\"2\" type=\"model\" pid=\"1\" pindex=\"0\">\n<mesh>\n<vertices>\n");
    for (size_t i = 0; i < object->part_count; i++)
        append_vertices(text, parts[i].mesh);
    g_string_append(text, "</vertices>\n<triangles>\n");
    for (size_t i = 0, first = 0; i < object->part_count; first += parts[i++].mesh->vertex_count)
        append_triangles(text, &parts[i], first, &palette);
    g_string_append(text, "</triangles>\n</mesh>\n</object>\n</resources>\n<build>\n");
    append_item(text, object->origin);
    g_string_append(text, "</build>\n</model>\n");
    return g_string_free(text, FALSE);
}

static char *slicer_text(const SvMeshObject *object)
{
    GString *text = g_string_new(DECLARATION "<config>\n<object id=\"2\" instances_count=\"1\">\n");
    for (size_t i = 0, first = 0; i < object->part_count; i++) {
        const size_t end = first + object->parts[i].mesh->triangle_count;
        g_string_append_printf(text,
                               "<volume firstid=\"%zu\" lastid=\"%zu\">\n"
                               " <metadata type=\"volume\" key=\"name\" value=\"#%06X\"/>\n"
                               " <metadata type=\"volume\" key=\"volume_type\" value=\"ModelPart\"/>\n"
                               " <metadata type=\"volume\" key=\"extruder\" value=\"%zu\"/>\n"
                               "</volume>\n",
                               first, end - 1, object->parts[i].colour >> 8, i + 1);
        first = end;
    }
    g_string_append(text, "</object>\n</config>\n");
    return g_string_free(text, FALSE);
}

/* The text must last until the archive is closed. */
static bool add_part(zip_t *archive, const char *name, const char *text)
{
    zip_source_t *source = zip_source_buffer(archive, text, strlen(text), 0);
    const zip_int64_t index = source ? zip_file_add(archive, name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    return zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, COMPRESSION_LEVEL) == 0 &&
           zip_file_set_dostime(archive, index, 0, FIXED_DATE, 0) == 0;
}

static bool pack(zip_source_t *memory, const SvMeshObject *object)
{
    g_autofree char *model = model_text(object), *settings = slicer_text(object);
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    if (!archive)
        return false;
    zip_source_keep(memory);
    if (add_part(archive, "[Content_Types].xml", content_types) &&
        add_part(archive, "_rels/.rels", relationships) && add_part(archive, "3D/3dmodel.model", model) &&
        (object->part_count == 1 || add_part(archive, "Metadata/Slic3r_PE_model.config", settings)) &&
        zip_close(archive) == 0)
        return true;
    zip_discard(archive);
    return false;
}

static bool write_file(const SvMeshObject *object, FILE *stream)
{
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_int64_t length = -1;
    if (memory && pack(memory, object) && zip_source_open(memory) == 0) {
        char block[BUFSIZ];
        while ((length = zip_source_read(memory, block, sizeof block)) > 0)
            fwrite(block, 1, length, stream);
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return length == 0;
}

const SvMeshWriter sv_3mf_writer = {.write = write_file, .keeps_colours = true, .keeps_origin = true};
