/* A glTF 2.0 file that is being read: its JSON, with each value's type checked, and its buffers.
 *
 * The first fault is kept in `error`. What is absent or faulty is returned as NULL or as its default, and
 * every function takes NULL for an object or an array, so a caller need only check before it trusts a size.
 */
#pragma once

#include "formats/json-file.h"
#include "formats/mesh/mesh-builder.h"

typedef struct {
    const SvMeshSource *source;
    JsonObject *root;
    GError *error;

    GBytes *binary_chunk;     /* NULL unless a .glb has one */
    GHashTable *buffers;      /* the JsonObject of each that has been read, to its GBytes */
    uint64_t bytes, unpacked; /* read from files, and the count of numbers that were made of them */
} SvGltf;

/* Takes either container, whatever the file is called. `source` is borrowed. */
SvGltf sv_gltf_open(GBytes *bytes, const SvMeshSource *source);
void sv_gltf_clear(SvGltf *gltf);

/* Returns false. */
bool sv_gltf_fail(SvGltf *gltf, SvError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same, for the value of `key`. */
bool sv_gltf_refuse(SvGltf *gltf, const char *key);

/* To be asked before making so many numbers, since a few bytes can describe billions. False after any fault,
 * and when reading is cancelled. */
bool sv_gltf_afford(SvGltf *gltf, uint64_t numbers);

JsonNode *sv_gltf_member(JsonObject *object, const char *key);
JsonObject *sv_gltf_object(SvGltf *gltf, JsonObject *object, const char *key);
JsonArray *sv_gltf_array(SvGltf *gltf, JsonObject *object, const char *key);
const char *sv_gltf_string(SvGltf *gltf, JsonObject *object, const char *key, const char *fallback);
bool sv_gltf_flag(SvGltf *gltf, JsonObject *object, const char *key);

/* A whole number from 0 to SV_MAX_FILE_BYTES. */
uint64_t sv_gltf_size(SvGltf *gltf, JsonObject *object, const char *key, uint64_t fallback);

/* Reads an array of just `count` numbers. Returns false, and leaves the defaults, when there is none. */
bool sv_gltf_numbers(SvGltf *gltf, JsonObject *object, const char *key, double *numbers, size_t count);

static inline guint sv_gltf_length(JsonArray *array)
{
    return array ? json_array_get_length(array) : 0;
}

/* The object at `index` of an array, which messages call `name`. */
JsonObject *sv_gltf_item(SvGltf *gltf, JsonArray *array, uint64_t index, const char *name);

/* The object that `index`, a JSON number, stands for in one of the file's lists, such as "meshes". */
JsonObject *sv_gltf_follow(SvGltf *gltf, JsonNode *index, const char *list);

/* The same for the value of `key`, whose absence is a fault. */
JsonObject *sv_gltf_require(SvGltf *gltf, JsonObject *object, const char *key, const char *list);

/* The contents of a buffer, borrowed: the binary chunk, a data URI, or a file at a relative path. */
GBytes *sv_gltf_buffer(SvGltf *gltf, JsonObject *buffer);

/* From glTF's axes, with Y up, to ours. */
static inline SvVec3 sv_gltf_direction(const double v[3])
{
    return sv_vec3(v[0], 0 - v[2], v[1]);
}

/* The same, and from metres to millimetres. */
static inline SvVec3 sv_gltf_point(const double v[3])
{
    return sv_vec3_scale(sv_gltf_direction(v), 1000);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvGltf, sv_gltf_clear)
