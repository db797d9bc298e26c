/* 3MF of the core specification alone: one object, whose colours are base materials. */
#include "formats/mesh/mesh-writers.h"

#include <string.h>
#include <zip.h>

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

enum {
    COMPRESSION_LEVEL = 4,
    FIXED_DATE = 1 << 5 | 1, /* the first day that ZIP knows, so that equal meshes give equal files */
};

static const char content_types[] = DECLARATION
    "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
    " <Default Extension=\"rels\" "
    "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
    " <Default Extension=\"model\" ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
    "</Types>\n";

static const char relationships[] =
    DECLARATION "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"
                " <Relationship Id=\"rel0\" Target=\"/3D/3dmodel.model\""
                " Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/>\n"
                "</Relationships>\n";

/* Returns a table from each colour to its index. The first triangle's is 0. */
static GHashTable *append_materials(GString *text, const uint32_t *colours, size_t count)
{
    GHashTable *indices = g_hash_table_new(NULL, NULL);
    g_string_append(text, "<basematerials id=\"1\">\n");
    for (size_t i = 0; i < count; i++) {
        gpointer key = GUINT_TO_POINTER(colours[i]);
        if (g_hash_table_contains(indices, key))
            continue;
        g_hash_table_insert(indices, key, GUINT_TO_POINTER(g_hash_table_size(indices)));
        g_string_append_printf(text, "<base name=\"#%08X\" displaycolor=\"#%08X\"/>\n", colours[i],
                               colours[i]);
    }
    g_string_append(text, "</basematerials>\n");
    return indices;
}

static void append_mesh(GString *text, const SvMesh *mesh, const uint32_t *colours, GHashTable *indices)
{
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE], z[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, "<mesh>\n<vertices>\n");
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const SvVec3 point = mesh->vertices[i];
        g_string_append_printf(text, "<vertex x=\"%s\" y=\"%s\" z=\"%s\"/>\n",
                               sv_format_coordinate(x, point.x), sv_format_coordinate(y, point.y),
                               sv_format_coordinate(z, point.z));
    }
    g_string_append(text, "</vertices>\n<triangles>\n");
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        g_string_append_printf(text, "<triangle v1=\"%u\" v2=\"%u\" v3=\"%u\"", corner[0], corner[1],
                               corner[2]);
        if (indices && colours[i] != colours[0])
            g_string_append_printf(
                text, " pid=\"1\" p1=\"%u\"",
                GPOINTER_TO_UINT(g_hash_table_lookup(indices, GUINT_TO_POINTER(colours[i]))));
        g_string_append(text, "/>\n");
    }
    g_string_append(text, "</triangles>\n</mesh>\n");
}

static char *model_text(const SvMesh *mesh, const uint32_t *colours)
{
    GString *text = g_string_new(
        DECLARATION
        "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
        "<metadata name=\"Application\">Selvage</metadata>\n<resources>\n");
    g_autoptr(GHashTable) indices = colours ? append_materials(text, colours, mesh->triangle_count) : NULL;
    g_string_append_printf(text, "<object id=\"2\" type=\"model\"%s>\n",
                           colours ? " pid=\"1\" pindex=\"0\"" : "");
    append_mesh(text, mesh, colours, indices);
    g_string_append(text, "</object>\n</resources>\n<build>\n<item objectid=\"2\"/>\n</build>\n</model>\n");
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

static bool pack(zip_source_t *memory, const char *model)
{
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    if (!archive)
        return false;
    zip_source_keep(memory);
    if (add_part(archive, "[Content_Types].xml", content_types) &&
        add_part(archive, "_rels/.rels", relationships) && add_part(archive, "3D/3dmodel.model", model) &&
        zip_close(archive) == 0)
        return true;
    zip_discard(archive);
    return false;
}

static bool write_file(const SvMesh *mesh, const uint32_t *colours, FILE *stream)
{
    g_autofree char *model = model_text(mesh, colours);
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_int64_t length = -1;
    if (memory && pack(memory, model) && zip_source_open(memory) == 0) {
        char block[BUFSIZ];
        while ((length = zip_source_read(memory, block, sizeof block)) > 0)
            fwrite(block, 1, length, stream);
        zip_source_close(memory);
    }
    zip_source_free(memory);
    return length == 0;
}

const SvMeshWriter sv_3mf_writer = {.write = write_file};
