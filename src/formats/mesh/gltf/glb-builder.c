#include "formats/mesh/gltf/glb-builder.h"

#include "formats/mesh/mesh-writers.h"
#include "geometry/surface/shading-normals.h"
#include "geometry/triangles-digest.h"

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

typedef enum {
    DATA_INDICES,
    DATA_VERTICES,
    DATA_TIMES,
    DATA_SCALES,
} DataKind;

static const struct {
    int component_type, width, target;
} layouts[] = {
    [DATA_INDICES] = {GL_UNSIGNED_INT_CODE, 1, GL_ELEMENT_ARRAY_BUFFER_CODE},
    [DATA_VERTICES] = {GL_FLOAT_CODE, 3, GL_ARRAY_BUFFER_CODE},
    [DATA_TIMES] = {GL_FLOAT_CODE, 1, 0},
    [DATA_SCALES] = {GL_FLOAT_CODE, 3, 0},
};

/* Each list has the JSON of its items (char *). */
struct SvGlbBuilder {
    FILE *binary;
    uint64_t binary_size;
    GArray *words; /* uint32_t, little-endian: the data of the next accessor */
    GPtrArray *views, *accessors, *materials, *meshes, *nodes, *samplers, *channels;
    GHashTable *geometries; /* from a mesh's digest to the JSON that names its accessors */
    GHashTable *numbers;    /* from the JSON of a material or a mesh to its number */
};

/* A vertex of the mesh with one of its normals and colours. */
typedef struct {
    uint32_t vertex, next; /* the next with the same vertex */
    SvPackedNormal normal;
    SvRgba colour;
} ShadedVertex;

SvGlbBuilder *sv_glb_builder_new(FILE *binary)
{
    SvGlbBuilder *builder = g_new(SvGlbBuilder, 1);
    *builder = (SvGlbBuilder){
        .binary = binary,
        .words = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
        .views = g_ptr_array_new_with_free_func(g_free),
        .accessors = g_ptr_array_new_with_free_func(g_free),
        .materials = g_ptr_array_new_with_free_func(g_free),
        .meshes = g_ptr_array_new_with_free_func(g_free),
        .nodes = g_ptr_array_new_with_free_func(g_free),
        .samplers = g_ptr_array_new_with_free_func(g_free),
        .channels = g_ptr_array_new_with_free_func(g_free),
        .geometries = g_hash_table_new_full(sv_digest_hash, sv_digest_equal, g_free, g_free),
        .numbers = g_hash_table_new(g_str_hash, g_str_equal),
    };
    return builder;
}

void sv_glb_builder_free(SvGlbBuilder *builder)
{
    g_hash_table_unref(builder->numbers);
    g_hash_table_unref(builder->geometries);
    g_ptr_array_unref(builder->channels);
    g_ptr_array_unref(builder->samplers);
    g_ptr_array_unref(builder->nodes);
    g_ptr_array_unref(builder->meshes);
    g_ptr_array_unref(builder->materials);
    g_ptr_array_unref(builder->accessors);
    g_ptr_array_unref(builder->views);
    g_array_unref(builder->words);
    g_free(builder);
}

/* Takes over `json`. */
static unsigned add_item(GPtrArray *list, char *json)
{
    g_ptr_array_add(list, json);
    return list->len - 1;
}

static unsigned add_unique_item(SvGlbBuilder *builder, GPtrArray *list, const char *json)
{
    gpointer number;
    if (g_hash_table_lookup_extended(builder->numbers, json, NULL, &number))
        return GPOINTER_TO_UINT(number);
    const unsigned added = add_item(list, g_strdup(json));
    g_hash_table_insert(builder->numbers, list->pdata[added], GUINT_TO_POINTER(added));
    return added;
}

static void append_numbers(GString *text, const char *key, const double *numbers, size_t count)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(text, ",\"%s\":[", key);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s%c", sv_format_coordinate(digits, numbers[i]),
                               i + 1 < count ? ',' : ']');
}

static void append_vector(GArray *words, SvVec3 vector)
{
    for (int axis = 0; axis < 3; axis++)
        g_array_append_vals(words, &(uint32_t){sv_float_to_le(vector.at[axis])}, 1);
}

/* Writes out the words, as a buffer view and its accessor. Positions and times need `bounds`. */
static unsigned add_accessor(SvGlbBuilder *builder, DataKind kind, const SvBounds *bounds)
{
    const size_t size = builder->words->len * sizeof(uint32_t), width = layouts[kind].width;
    GString *view = g_string_new(NULL), *accessor = g_string_new(NULL);
    g_string_printf(view, "{\"buffer\":0,\"byteOffset\":%" G_GUINT64_FORMAT ",\"byteLength\":%zu",
                    builder->binary_size, size);
    if (layouts[kind].target)
        g_string_append_printf(view, ",\"target\":%d", layouts[kind].target);
    g_string_printf(accessor, "{\"bufferView\":%u,\"componentType\":%d,\"type\":\"%s\",\"count\":%zu",
                    add_item(builder->views, g_string_free(g_string_append_c(view, '}'), FALSE)),
                    layouts[kind].component_type, width == 1 ? "SCALAR" : "VEC3",
                    builder->words->len / width);
    if (bounds) {
        append_numbers(accessor, "min", bounds->min.at, width);
        append_numbers(accessor, "max", bounds->max.at, width);
    }
    fwrite(builder->words->data, size, 1, builder->binary);
    builder->binary_size += size;
    g_array_set_size(builder->words, 0);
    return add_item(builder->accessors, g_string_free(g_string_append_c(accessor, '}'), FALSE));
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
        const SvRgba colour = sv_mesh_colour(mesh, corner / 3);
        while (index != NO_VERTEX && (g_array_index(shaded, ShadedVertex, index).normal != normals[corner] ||
                                      g_array_index(shaded, ShadedVertex, index).colour != colour))
            index = g_array_index(shaded, ShadedVertex, index).next;
        if (index == NO_VERTEX) {
            g_array_append_vals(shaded, &(ShadedVertex){vertex, latest[vertex], normals[corner], colour}, 1);
            index = latest[vertex] = shaded->len - 1;
        }
        g_array_append_vals(words, &(uint32_t){GUINT32_TO_LE(index)}, 1);
    }
    return shaded;
}

/* Red, green, blue and opacity are the channels 0 to 3. */
static double linear_channel(SvRgba colour, int channel)
{
    const double value = (uint8_t)(colour >> (24 - 8 * channel)) / 255.0;
    return channel == 3 ? value : value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static char *add_geometry(SvGlbBuilder *builder, const SvMesh *mesh)
{
    g_autoptr(GArray) shaded = split_at_creases(mesh, builder->words);
    const unsigned indices = add_accessor(builder, DATA_INDICES, NULL);

    for (guint i = 0; i < shaded->len; i++)
        append_vector(builder->words, mesh->vertices[g_array_index(shaded, ShadedVertex, i).vertex]);
    const SvBounds bounds = sv_mesh_bounds(mesh);
    const unsigned positions = add_accessor(builder, DATA_VERTICES, &bounds);

    for (guint i = 0; i < shaded->len; i++) {
        const SvPackedNormal normal = g_array_index(shaded, ShadedVertex, i).normal;
        append_vector(builder->words, normal ? sv_vec3_unit(sv_normal_unpack(normal)) : sv_vec3(0, 0, 1));
    }
    GString *json = g_string_new(NULL);
    g_string_printf(json, "\"attributes\":{\"POSITION\":%u,\"NORMAL\":%u", positions,
                    add_accessor(builder, DATA_VERTICES, NULL));

    if (mesh->colours) {
        for (guint i = 0; i < shaded->len; i++) {
            const SvRgba colour = g_array_index(shaded, ShadedVertex, i).colour;
            append_vector(builder->words, sv_vec3(linear_channel(colour, 0), linear_channel(colour, 1),
                                                  linear_channel(colour, 2)));
        }
        g_string_append_printf(json, ",\"COLOR_0\":%u", add_accessor(builder, DATA_VERTICES, NULL));
    }
    g_string_append_printf(json, "},\"indices\":%u", indices);
    return g_string_free(json, FALSE);
}

static const char *find_geometry(SvGlbBuilder *builder, const SvMesh *mesh)
{
    SvDigest digest = sv_triangles_digest(mesh->vertices, mesh->triangles, mesh->triangle_count);
    for (size_t i = 0; mesh->colours && i < mesh->triangle_count; i++)
        sv_digest_add(&digest, mesh->colours[i]);
    if (!g_hash_table_contains(builder->geometries, &digest))
        g_hash_table_insert(builder->geometries, g_memdup2(&digest, sizeof digest),
                            add_geometry(builder, mesh));
    return g_hash_table_lookup(builder->geometries, &digest);
}

/* It multiplies the colours of the vertices, so where there are any it is white. */
static unsigned add_material(SvGlbBuilder *builder, const SvMeshPart *part)
{
    const SvRgba colour = part->mesh->colours ? part->colour | 0xffffff00 : part->colour;
    double linear[4];
    for (int i = 0; i < 4; i++)
        linear[i] = linear_channel(colour, i);
    g_autoptr(GString) json = g_string_new(NULL);
    g_string_printf(json,
                    "{\"name\":\"#%08X\",\"alphaMode\":\"%s\",\"pbrMetallicRoughness\":{"
                    "\"metallicFactor\":0,\"roughnessFactor\":0.5",
                    colour, linear[3] < 1 ? "BLEND" : "OPAQUE");
    append_numbers(json, "baseColorFactor", linear, 4);
    return add_unique_item(builder, builder->materials, g_string_append(json, "}}")->str);
}

unsigned sv_glb_builder_add_mesh(SvGlbBuilder *builder, const SvMeshPart *parts, size_t count)
{
    g_autoptr(GString) json = g_string_new("{\"primitives\":[");
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(json, "%s{%s,\"material\":%u}", i > 0 ? "," : "",
                               find_geometry(builder, parts[i].mesh), add_material(builder, &parts[i]));
    return add_unique_item(builder, builder->meshes, g_string_append(json, "]}")->str);
}

unsigned sv_glb_builder_add_node(SvGlbBuilder *builder, unsigned mesh, bool shown)
{
    return add_item(builder->nodes,
                    g_strdup_printf("{\"mesh\":%u%s}", mesh, shown ? "" : ",\"scale\":[0,0,0]"));
}

void sv_glb_builder_animate(SvGlbBuilder *builder, unsigned node, const SvGlbSwitch *switches, size_t count)
{
    for (size_t i = 0; i < count; i++)
        g_array_append_vals(builder->words, &(uint32_t){sv_float_to_le(switches[i].time)}, 1);
    const SvBounds span = {sv_vec3((float)switches[0].time, 0, 0),
                           sv_vec3((float)switches[count - 1].time, 0, 0)};
    const unsigned times = add_accessor(builder, DATA_TIMES, &span);

    for (size_t i = 0; i < count; i++)
        append_vector(builder->words, sv_vec3(switches[i].shown, switches[i].shown, switches[i].shown));
    const unsigned sampler =
        add_item(builder->samplers, g_strdup_printf("{\"input\":%u,\"output\":%u,\"interpolation\":\"STEP\"}",
                                                    times, add_accessor(builder, DATA_SCALES, NULL)));
    add_item(builder->channels,
             g_strdup_printf("{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"scale\"}}", sampler, node));
}

bool sv_glb_builder_fits(const SvGlbBuilder *builder)
{
    return builder->binary_size <= UINT32_MAX;
}

/* glTF allows no empty list. */
static void append_list(GString *json, const char *key, const GPtrArray *list)
{
    if (list->len == 0)
        return;
    g_string_append_printf(json, ",\"%s\":[", key);
    for (guint i = 0; i < list->len; i++)
        g_string_append_c(g_string_append(json, list->pdata[i]), i + 1 < list->len ? ',' : ']');
}

/* The root is the last of them. */
static void append_nodes(GString *json, const GPtrArray *nodes, SvVec3 origin)
{
    g_string_append_printf(json, ",\"scene\":0,\"scenes\":[{\"nodes\":[%u]}],\"nodes\":[", nodes->len);
    for (guint i = 0; i < nodes->len; i++)
        g_string_append_c(g_string_append(json, nodes->pdata[i]), ',');
    g_string_append(json, "{\"name\":\"Model\"");
    append_numbers(json, "matrix",
                   (double[]){METRE, 0, 0, 0, 0, 0, -METRE, 0, 0, METRE, 0, 0, METRE * origin.x,
                              METRE * origin.z, -METRE * origin.y, 1},
                   16);
    for (guint i = 0; i < nodes->len; i++)
        g_string_append_printf(json, "%s%u%c", i == 0 ? ",\"children\":[" : "", i,
                               i + 1 < nodes->len ? ',' : ']');
    g_string_append(json, "}]");
}

/* `base64` is NULL for a buffer that follows as a chunk. */
static GString *describe(const SvGlbBuilder *builder, SvVec3 origin, const char *base64)
{
    GString *json = g_string_new("{\"asset\":{\"version\":\"2.0\",\"generator\":\"Selvage\"}");
    append_nodes(json, builder->nodes, origin);
    append_list(json, "meshes", builder->meshes);
    append_list(json, "materials", builder->materials);
    if (builder->channels->len > 0) {
        g_string_append(json, ",\"animations\":[{\"name\":\"Animation\"");
        append_list(json, "samplers", builder->samplers);
        append_list(json, "channels", builder->channels);
        g_string_append(json, "}]");
    }
    append_list(json, "accessors", builder->accessors);
    append_list(json, "bufferViews", builder->views);
    if (builder->binary_size > 0) {
        g_string_append_printf(json, ",\"buffers\":[{\"byteLength\":%" G_GUINT64_FORMAT,
                               builder->binary_size);
        if (base64) {
            g_string_append(json, ",\"uri\":\"data:application/octet-stream;base64,");
            g_string_append_c(g_string_append(json, base64), '"');
        }
        g_string_append(json, "}]");
    }
    g_string_append_c(json, '}');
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

bool sv_glb_builder_write(const SvGlbBuilder *builder, SvVec3 origin, const void *binary, FILE *stream)
{
    g_autoptr(GString) json = describe(builder, origin, NULL);
    const uint64_t size = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + json->len +
                          (builder->binary_size > 0 ? CHUNK_HEADER_BYTES + builder->binary_size : 0);
    if (size > UINT32_MAX)
        return false;
    fputs("glTF", stream);
    write_word(2, stream);
    write_word(size, stream);
    write_chunk("JSON", json->str, json->len, stream);
    if (builder->binary_size > 0)
        write_chunk("BIN", binary, builder->binary_size, stream);
    return true;
}

void sv_glb_builder_write_text(const SvGlbBuilder *builder, SvVec3 origin, const void *binary, FILE *stream)
{
    g_autofree char *base64 = g_base64_encode(binary, builder->binary_size);
    g_autoptr(GString) json = describe(builder, origin, base64);
    fputs(g_strchomp(json->str), stream);
    fputc('\n', stream);
}
