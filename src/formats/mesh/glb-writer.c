/* Binary glTF 2.0, for viewers and renderers: one mesh, with a primitive and a material for each part, and
 * normals that are smooth where the picture's are. glTF has metres and Y up, so its node scales and turns the
 * mesh. */
#include "formats/mesh/mesh-writers.h"
#include "geometry/surface/shading-normals.h"

enum {
    GL_UNSIGNED_INT_CODE = 5125,
    GL_FLOAT_CODE = 5126,
    GL_ARRAY_BUFFER_CODE = 34962,
    GL_ELEMENT_ARRAY_BUFFER_CODE = 34963,
    FILE_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
};

#define METRE 0.001
#define NO_VERTEX UINT32_MAX

/* The binary chunk, and the lists in the JSON that describe it, each as its items' text. */
typedef struct {
    GArray *words; /* uint32_t, little-endian */
    GString *views, *accessors, *materials, *primitives;
    unsigned accessor_count;
} Asset;

/* A vertex of the mesh with one of its normals. */
typedef struct {
    uint32_t vertex, next; /* the next with the same vertex */
    SvPackedNormal normal;
} ShadedVertex;

static GString *next_item(GString *list)
{
    return list->len > 0 ? g_string_append_c(list, ',') : list;
}

static void append_numbers(GString *text, const char *key, const double *numbers, size_t count)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(text, "\"%s\":[", key);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s%c", sv_format_coordinate(digits, numbers[i]),
                               i + 1 < count ? ',' : ']');
}

static void append_vector(GArray *words, SvVec3 vector)
{
    for (int axis = 0; axis < 3; axis++)
        g_array_append_vals(words, &(uint32_t){sv_float_to_le(vector.at[axis])}, 1);
}

/* For the words from `first` on, which are indices or else vectors. Positions need `bounds`. Returns its
 * number. */
static unsigned add_accessor(Asset *asset, size_t first, bool are_indices, const SvBounds *bounds)
{
    const size_t count = asset->words->len - first;
    g_string_append_printf(next_item(asset->views),
                           "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu,\"target\":%d}",
                           first * sizeof(uint32_t), count * sizeof(uint32_t),
                           are_indices ? GL_ELEMENT_ARRAY_BUFFER_CODE : GL_ARRAY_BUFFER_CODE);
    g_string_append_printf(next_item(asset->accessors),
                           "{\"bufferView\":%u,\"componentType\":%d,\"type\":\"%s\",\"count\":%zu",
                           asset->accessor_count, are_indices ? GL_UNSIGNED_INT_CODE : GL_FLOAT_CODE,
                           are_indices ? "SCALAR" : "VEC3", are_indices ? count : count / 3);
    if (bounds) {
        append_numbers(next_item(asset->accessors), "min", bounds->min.at, 3);
        append_numbers(next_item(asset->accessors), "max", bounds->max.at, 3);
    }
    g_string_append_c(asset->accessors, '}');
    return asset->accessor_count++;
}

/* Appends an index for each corner to `words`, and returns the vertices (ShadedVertex) that they count. */
static GArray *split_at_creases(const SvMesh *mesh, GArray *words)
{
    GArray *shaded = g_array_new(FALSE, FALSE, sizeof(ShadedVertex));
    g_autofree SvPackedNormal *normals = sv_mesh_shading_normals(mesh);
    g_autofree uint32_t *latest = g_new(uint32_t, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        latest[i] = NO_VERTEX;
    for (size_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const uint32_t vertex = mesh->triangles[corner / 3].corner[corner % 3];
        uint32_t index = latest[vertex];
        while (index != NO_VERTEX && g_array_index(shaded, ShadedVertex, index).normal != normals[corner])
            index = g_array_index(shaded, ShadedVertex, index).next;
        if (index == NO_VERTEX) {
            g_array_append_vals(shaded, &(ShadedVertex){vertex, latest[vertex], normals[corner]}, 1);
            index = latest[vertex] = shaded->len - 1;
        }
        g_array_append_vals(words, &(uint32_t){GUINT32_TO_LE(index)}, 1);
    }
    return shaded;
}

static void add_primitive(Asset *asset, const SvMesh *mesh, size_t material)
{
    size_t first = asset->words->len;
    g_autoptr(GArray) shaded = split_at_creases(mesh, asset->words);
    const unsigned indices = add_accessor(asset, first, true, NULL);

    first = asset->words->len;
    for (guint i = 0; i < shaded->len; i++)
        append_vector(asset->words, mesh->vertices[g_array_index(shaded, ShadedVertex, i).vertex]);
    const SvBounds bounds = sv_mesh_bounds(mesh);
    const unsigned positions = add_accessor(asset, first, false, &bounds);

    first = asset->words->len;
    for (guint i = 0; i < shaded->len; i++) {
        const SvPackedNormal normal = g_array_index(shaded, ShadedVertex, i).normal;
        append_vector(asset->words, normal ? sv_vec3_unit(sv_normal_unpack(normal)) : sv_vec3(0, 0, 1));
    }
    g_string_append_printf(next_item(asset->primitives),
                           "{\"attributes\":{\"POSITION\":%u,\"NORMAL\":%u},\"indices\":%u,\"material\":%zu}",
                           positions, add_accessor(asset, first, false, NULL), indices, material);
}

static void add_material(Asset *asset, uint32_t colour)
{
    double linear[4];
    for (int i = 0; i < 4; i++) {
        const double value = (uint8_t)(colour >> (24 - 8 * i)) / 255.0;
        linear[i] = i == 3 ? value : value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    }
    g_string_append_printf(next_item(asset->materials),
                           "{\"name\":\"#%08X\",\"alphaMode\":\"%s\",\"pbrMetallicRoughness\":{"
                           "\"metallicFactor\":0,\"roughnessFactor\":0.5,",
                           colour, linear[3] < 1 ? "BLEND" : "OPAQUE");
    append_numbers(asset->materials, "baseColorFactor", linear, 4);
    g_string_append(asset->materials, "}}");
}

static GString *describe(const Asset *asset, SvVec3 origin)
{
    GString *json = g_string_new("{\"asset\":{\"version\":\"2.0\",\"generator\":\"Selvage\"},\"scene\":0,"
                                 "\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0,");
    append_numbers(json, "matrix",
                   (double[]){METRE, 0, 0, 0, 0, 0, -METRE, 0, 0, METRE, 0, 0, METRE * origin.x,
                              METRE * origin.z, -METRE * origin.y, 1},
                   16);
    g_string_append_printf(json,
                           "}],\"meshes\":[{\"primitives\":[%s]}],\"materials\":[%s],\"accessors\":[%s],"
                           "\"bufferViews\":[%s],\"buffers\":[{\"byteLength\":%zu}]}",
                           asset->primitives->str, asset->materials->str, asset->accessors->str,
                           asset->views->str, asset->words->len * sizeof(uint32_t));
    while (json->len % sizeof(uint32_t) != 0)
        g_string_append_c(json, ' ');
    return json;
}

static void write_word(size_t word, FILE *stream)
{
    fwrite(&(uint32_t){GUINT32_TO_LE((uint32_t)word)}, sizeof(uint32_t), 1, stream);
}

static void write_chunk(const char type[4], const void *bytes, size_t size, FILE *stream)
{
    write_word(size, stream);
    fwrite(type, 4, 1, stream);
    fwrite(bytes, size, 1, stream);
}

static bool write_file(const SvMeshObject *object, FILE *stream)
{
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GString) views = g_string_new(NULL), accessors = g_string_new(NULL);
    g_autoptr(GString) materials = g_string_new(NULL), primitives = g_string_new(NULL);
    Asset asset = {words, views, accessors, materials, primitives, 0};
    for (size_t i = 0; i < object->part_count; i++) {
        add_material(&asset, object->parts[i].colour);
        add_primitive(&asset, object->parts[i].mesh, i);
    }
    g_autoptr(GString) json = describe(&asset, object->origin);
    const size_t binary_size = words->len * sizeof(uint32_t);
    const size_t size = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + json->len + CHUNK_HEADER_BYTES + binary_size;
    if (size > UINT32_MAX)
        return false;
    fputs("glTF", stream);
    write_word(2, stream);
    write_word(size, stream);
    write_chunk("JSON", json->str, json->len, stream);
    write_chunk("BIN", words->data, binary_size, stream);
    return true;
}

const SvMeshWriter sv_glb_writer = {.write = write_file, .keeps_colours = true, .keeps_origin = true};
