#include "formats/mesh/gltf/gltf-file.h"

#include "base/limits.h"

#include <string.h>

enum {
    FILE_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    NUMBERS_PER_BYTE = 200, /* primitives may share their data, and morph targets leave out their zeros */
    ALWAYS_ALLOWED_NUMBERS = 4000000,
    MOST_NUMBERS = 500000000,
};

bool sv_gltf_fail(SvGltf *gltf, SvError code, const char *format, ...)
{
    if (gltf->error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return sv_file_error(&gltf->error, code, gltf->source->path, 0, "%s", cause);
}

bool sv_gltf_refuse(SvGltf *gltf, const char *key)
{
    return sv_gltf_fail(gltf, SV_ERROR_INVALID, _("“%s” is missing or malformed"), key);
}

bool sv_gltf_afford(SvGltf *gltf, uint64_t numbers)
{
    const uint64_t allowed = CLAMP(gltf->bytes * NUMBERS_PER_BYTE, ALWAYS_ALLOWED_NUMBERS, MOST_NUMBERS);
    if (numbers > allowed - gltf->unpacked)
        return sv_gltf_fail(gltf, SV_ERROR_LIMIT,
                            _("the file expands past the limit of %d numbers for each byte, or %d in all"),
                            NUMBERS_PER_BYTE, MOST_NUMBERS);
    gltf->unpacked += numbers;
    /* A number mostly comes from four bytes. */
    const double done = fmin(4.0 * (double)gltf->unpacked / (double)gltf->bytes, 1);
    return !gltf->error && sv_progress_update(gltf->source->progress, done, &gltf->error);
}

/* Values */

JsonNode *sv_gltf_member(JsonObject *object, const char *key)
{
    JsonNode *member = object ? json_object_get_member(object, key) : NULL;
    return member && !JSON_NODE_HOLDS_NULL(member) ? member : NULL;
}

static JsonNode *typed_member(SvGltf *gltf, JsonObject *object, const char *key, GType type)
{
    JsonNode *member = sv_gltf_member(object, key);
    return member && (json_node_get_value_type(member) == type || sv_gltf_refuse(gltf, key)) ? member : NULL;
}

JsonObject *sv_gltf_object(SvGltf *gltf, JsonObject *object, const char *key)
{
    JsonNode *member = typed_member(gltf, object, key, JSON_TYPE_OBJECT);
    return member ? json_node_get_object(member) : NULL;
}

JsonArray *sv_gltf_array(SvGltf *gltf, JsonObject *object, const char *key)
{
    JsonNode *member = typed_member(gltf, object, key, JSON_TYPE_ARRAY);
    return member ? json_node_get_array(member) : NULL;
}

const char *sv_gltf_string(SvGltf *gltf, JsonObject *object, const char *key, const char *fallback)
{
    JsonNode *member = typed_member(gltf, object, key, G_TYPE_STRING);
    return member ? json_node_get_string(member) : fallback;
}

bool sv_gltf_flag(SvGltf *gltf, JsonObject *object, const char *key)
{
    JsonNode *member = typed_member(gltf, object, key, G_TYPE_BOOLEAN);
    return member && json_node_get_boolean(member);
}

/* NaN for a value of another type. */
static double as_number(JsonNode *node)
{
    const GType type = json_node_get_value_type(node);
    return type == G_TYPE_INT64 || type == G_TYPE_DOUBLE ? json_node_get_double(node) : NAN;
}

static uint64_t as_size(SvGltf *gltf, JsonNode *node, const char *name, uint64_t fallback)
{
    const double number = as_number(node);
    if (number >= 0 && number <= (double)SV_MAX_FILE_BYTES && number == floor(number))
        return (uint64_t)number;
    sv_gltf_refuse(gltf, name);
    return fallback;
}

uint64_t sv_gltf_size(SvGltf *gltf, JsonObject *object, const char *key, uint64_t fallback)
{
    JsonNode *member = sv_gltf_member(object, key);
    return member ? as_size(gltf, member, key, fallback) : fallback;
}

bool sv_gltf_numbers(SvGltf *gltf, JsonObject *object, const char *key, double *numbers, size_t count)
{
    JsonArray *array = sv_gltf_array(gltf, object, key);
    if (!array)
        return false;
    if (sv_gltf_length(array) != count)
        return sv_gltf_refuse(gltf, key);
    for (guint i = 0; i < count; i++) {
        const double number = as_number(json_array_get_element(array, i));
        if (!(fabs(number) <= SV_MAX_COORDINATE))
            return sv_gltf_refuse(gltf, key);
        numbers[i] = number;
    }
    return true;
}

JsonObject *sv_gltf_item(SvGltf *gltf, JsonArray *array, uint64_t index, const char *name)
{
    if (index >= sv_gltf_length(array)) {
        sv_gltf_fail(gltf, SV_ERROR_INVALID, _("“%s” has no item %llu"), name, (unsigned long long)index);
        return NULL;
    }
    JsonNode *item = json_array_get_element(array, (guint)index);
    return JSON_NODE_HOLDS_OBJECT(item) || sv_gltf_refuse(gltf, name) ? json_node_get_object(item) : NULL;
}

JsonObject *sv_gltf_follow(SvGltf *gltf, JsonNode *index, const char *list)
{
    if (!index)
        return NULL;
    return sv_gltf_item(gltf, sv_gltf_array(gltf, gltf->root, list), as_size(gltf, index, list, UINT64_MAX),
                        list);
}

JsonObject *sv_gltf_require(SvGltf *gltf, JsonObject *object, const char *key, const char *list)
{
    JsonNode *index = sv_gltf_member(object, key);
    if (!index)
        sv_gltf_refuse(gltf, key);
    return sv_gltf_follow(gltf, index, list);
}

/* Buffers */

static GBytes *decode_data_uri(SvGltf *gltf, const char *uri)
{
    static const char marker[] = ";base64,";
    const char *code = strstr(uri, marker);
    if (!code) {
        sv_gltf_refuse(gltf, "uri");
        return NULL;
    }
    size_t size;
    guchar *data = g_base64_decode(code + strlen(marker), &size);
    return g_bytes_new_take(data, size);
}

static GBytes *read_beside(SvGltf *gltf, const char *uri, uint64_t most)
{
    /* Some programs write a name as it is, with a percent sign that escapes nothing. */
    g_autofree char *unescaped = g_uri_unescape_string(uri, NULL);
    const char *name = unescaped ? unescaped : uri;
    if (g_uri_peek_scheme(uri) || g_path_is_absolute(name)) {
        sv_gltf_fail(
            gltf, SV_ERROR_INVALID,
            _("the address “%s” is not followed: a buffer must be embedded, or have a relative path"), uri);
        return NULL;
    }
    if (gltf->bytes + most > SV_MAX_FILE_BYTES) {
        sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("the buffers are larger than the limit of %d GiB"),
                     (int)(SV_MAX_FILE_BYTES >> 30));
        return NULL;
    }
    g_autofree char *folder = g_path_get_dirname(gltf->source->path);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GError) fault = NULL;
    size_t size;
    sv_load_report_depend(gltf->source->report, path);
    GBytes *bytes = sv_file_read_part(path, 0, most, &size, &fault);
    if (bytes)
        gltf->bytes += g_bytes_get_size(bytes);
    else
        sv_gltf_fail(gltf, SV_ERROR_INVALID, "%s", fault->message);
    return bytes;
}

GBytes *sv_gltf_buffer(SvGltf *gltf, JsonObject *buffer)
{
    GBytes *bytes = g_hash_table_lookup(gltf->buffers, buffer);
    if (bytes || gltf->error)
        return bytes;
    const char *uri = sv_gltf_string(gltf, buffer, "uri", NULL);
    const uint64_t size = sv_gltf_size(gltf, buffer, "byteLength", 0);
    if (uri)
        bytes = g_strcmp0(g_uri_peek_scheme(uri), "data") == 0 ? decode_data_uri(gltf, uri)
                                                               : read_beside(gltf, uri, size);
    else if (gltf->binary_chunk)
        bytes = g_bytes_ref(gltf->binary_chunk);
    else
        sv_gltf_refuse(gltf, "uri");
    if (!bytes)
        return NULL;
    g_hash_table_insert(gltf->buffers, buffer, bytes);
    if (g_bytes_get_size(bytes) < size)
        sv_gltf_fail(gltf, SV_ERROR_INVALID, _("a buffer is truncated"));
    return bytes;
}

/* The container */

static uint32_t word_at(const char *data, size_t offset)
{
    uint32_t word;
    memcpy(&word, data + offset, sizeof word);
    return GUINT32_FROM_LE(word);
}

static void refuse_version(SvGltf *gltf, const char *version)
{
    sv_gltf_fail(gltf, SV_ERROR_INVALID, _("this is glTF %s, and only version 2.0 is read"), version);
}

/* Returns the JSON of a .glb, and keeps its binary chunk. */
static GBytes *split_chunks(SvGltf *gltf, GBytes *bytes)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size >= FILE_HEADER_BYTES && word_at(data, 4) != 2) {
        g_autofree char *version = g_strdup_printf("%u", word_at(data, 4));
        refuse_version(gltf, version);
        return NULL;
    }
    g_autoptr(GBytes) json = NULL;
    const size_t end = size >= FILE_HEADER_BYTES && word_at(data, 8) <= size ? word_at(data, 8) : 0;
    size_t offset = FILE_HEADER_BYTES;
    while (offset + CHUNK_HEADER_BYTES <= end && word_at(data, offset) <= end - offset - CHUNK_HEADER_BYTES) {
        const char *type = data + offset + 4;
        const size_t start = offset + CHUNK_HEADER_BYTES;
        size_t length = word_at(data, offset);
        offset = start + length;
        if (!json && memcmp(type, "JSON", 4) == 0) {
            /* It should be padded with spaces. */
            while (length > 0 && data[start + length - 1] == 0)
                length--;
            json = g_bytes_new_from_bytes(bytes, start, length);
        } else if (!gltf->binary_chunk && memcmp(type, "BIN", 4) == 0) {
            gltf->binary_chunk = g_bytes_new_from_bytes(bytes, start, length);
        }
    }
    if (json && offset == end)
        return g_steal_pointer(&json);
    sv_gltf_fail(gltf, SV_ERROR_INVALID, _("the file is truncated"));
    return NULL;
}

/* Those about materials, textures and lights change no shape. */
static bool can_do(const char *extension)
{
    static const char *const prefixes[] = {"KHR_mesh_quantization", "KHR_materials_", "KHR_texture_",
                                           "EXT_texture_", "KHR_lights_"};
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++)
        if (g_str_has_prefix(extension, prefixes[i]))
            return true;
    return false;
}

static void check_requirements(SvGltf *gltf)
{
    JsonObject *asset = sv_gltf_object(gltf, gltf->root, "asset");
    const char *version = sv_gltf_string(gltf, asset, "version", NULL);
    const char *least = sv_gltf_string(gltf, asset, "minVersion", "2.0");
    if (!version)
        sv_gltf_fail(gltf, SV_ERROR_INVALID, _("this is not a glTF file"));
    else if (strcmp(version, "2") != 0 && !g_str_has_prefix(version, "2."))
        refuse_version(gltf, version);
    else if (strcmp(least, "2.0") != 0)
        refuse_version(gltf, least);

    JsonArray *required = sv_gltf_array(gltf, gltf->root, "extensionsRequired");
    g_autoptr(GString) lacking = g_string_new(NULL);
    for (guint i = 0; i < sv_gltf_length(required); i++) {
        JsonNode *name = json_array_get_element(required, i);
        if (json_node_get_value_type(name) != G_TYPE_STRING)
            sv_gltf_refuse(gltf, "extensionsRequired");
        else if (!can_do(json_node_get_string(name)))
            g_string_append_printf(lacking, "%s%s", lacking->len > 0 ? ", " : "", json_node_get_string(name));
    }
    if (lacking->len > 0)
        sv_gltf_fail(gltf, SV_ERROR_INVALID,
                     _("the file requires glTF extensions that are not supported: %s"), lacking->str);
}

SvGltf sv_gltf_open(GBytes *bytes, const SvMeshSource *source)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    SvGltf gltf = {.source = source,
                   .buffers = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref),
                   .bytes = size};
    g_autoptr(GBytes) text =
        size >= 4 && memcmp(data, "glTF", 4) == 0 ? split_chunks(&gltf, bytes) : g_bytes_ref(bytes);
    g_autoptr(JsonNode) json = text ? sv_json_parse(text, source->path, &gltf.error) : NULL;
    if (json && JSON_NODE_HOLDS_OBJECT(json))
        gltf.root = json_node_dup_object(json);
    check_requirements(&gltf);
    return gltf;
}

void sv_gltf_clear(SvGltf *gltf)
{
    g_clear_pointer(&gltf->root, json_object_unref);
    g_clear_pointer(&gltf->binary_chunk, g_bytes_unref);
    g_clear_pointer(&gltf->buffers, g_hash_table_unref);
    g_clear_error(&gltf->error);
}
