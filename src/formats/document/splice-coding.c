#include "formats/document/splice-coding.h"

#include "base/limits.h"
#include "formats/document/xml-reader.h"

enum {
    CHECK_BYTES = 4,
    DIGIT_BITS = 7,
    MORE_DIGITS = 1 << DIGIT_BITS,
};

/* What the next vertex is written as a difference from. The differences wrap around. */
typedef struct {
    uint32_t position[3], shift[3], source;
} Previous;

static uint32_t bits_of(double number)
{
    const float single = (float)number;
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return bits;
}

static void find_check(const guint8 *bytes, size_t size, guint8 check[CHECK_BYTES])
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 digest[32];
    gsize digest_size = sizeof digest;
    g_checksum_update(checksum, bytes, (gssize)size);
    g_checksum_get_digest(checksum, digest, &digest_size);
    memcpy(check, digest, CHECK_BYTES);
}

static void put_number(GByteArray *bytes, uint32_t number)
{
    do {
        const guint8 digit = number % MORE_DIGITS + (number >= MORE_DIGITS ? MORE_DIGITS : 0);
        g_byte_array_append(bytes, &digit, 1);
    } while (number >>= DIGIT_BITS);
}

/* Differences of 0, -1, 1, -2 and so on are the numbers 0, 1, 2, 3 and so on. */
static void put_difference(GByteArray *bytes, uint32_t number, uint32_t *previous)
{
    const uint32_t difference = number - *previous;
    put_number(bytes, difference << 1 ^ -(difference >> 31));
    *previous = number;
}

static void put_vertex(GByteArray *bytes, const SvSpliceVertex *vertex, Previous *previous)
{
    for (int axis = 0; axis < 3; axis++) {
        const uint32_t position = bits_of(vertex->position.at[axis]);
        put_difference(bytes, position, &previous->position[axis]);
        put_difference(bytes, bits_of(vertex->rest.at[axis]) - position, &previous->shift[axis]);
    }
    put_difference(bytes, vertex->source, &previous->source);
}

char *sv_splice_encode(const SvSplice *splice)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const uint32_t counts[] = {splice->old_vertex_count, splice->old_triangle_count, splice->removed->len,
                               splice->vertices->len, splice->triangles->len};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        put_number(bytes, counts[i]);
    for (uint32_t i = 0, end = 0; i < splice->removed->len; i++) {
        const SvTriangleRun run = g_array_index(splice->removed, SvTriangleRun, i);
        put_number(bytes, run.first - end);
        put_number(bytes, run.count);
        end = run.first + run.count;
    }
    Previous previous = {0};
    for (guint i = 0; i < splice->vertices->len; i++)
        put_vertex(bytes, &g_array_index(splice->vertices, SvSpliceVertex, i), &previous);
    for (uint32_t i = 0, corner = 0; i < 3 * splice->triangles->len; i++)
        put_difference(bytes, g_array_index(splice->triangles, SvTriangle, i / 3).corner[i % 3], &corner);

    guint8 check[CHECK_BYTES];
    find_check(bytes->data, bytes->len, check);
    g_byte_array_append(bytes, check, CHECK_BYTES);
    return g_base64_encode(bytes->data, bytes->len);
}

/* After a fault, numbers are 0. */
typedef struct {
    const guint8 *at, *end;
    bool is_sound;
} Reader;

static uint32_t get_number(Reader *reader, uint32_t most)
{
    uint64_t number = 0;
    bool goes_on = true;
    for (int shift = 0; goes_on && shift < 32 && reader->at < reader->end; shift += DIGIT_BITS) {
        number |= (uint64_t)(*reader->at % MORE_DIGITS) << shift;
        goes_on = *reader->at++ >= MORE_DIGITS;
    }
    reader->is_sound &= !goes_on && number <= most;
    return reader->is_sound ? (uint32_t)number : 0;
}

static uint32_t get_difference(Reader *reader, uint32_t *previous)
{
    const uint32_t number = get_number(reader, UINT32_MAX);
    return *previous += number >> 1 ^ -(number & 1);
}

static double coordinate_of(Reader *reader, uint32_t bits)
{
    float single;
    memcpy(&single, &bits, sizeof single);
    reader->is_sound &= fabsf(single) <= SV_XML_LARGEST;
    return single;
}

static void get_runs(Reader *reader, SvSplice *splice, uint32_t count)
{
    for (uint32_t end = 0; splice->removed->len < count && reader->is_sound;) {
        SvTriangleRun run = {.first = end + get_number(reader, splice->old_triangle_count - end)};
        run.count = get_number(reader, splice->old_triangle_count - run.first);
        end = run.first + run.count;
        reader->is_sound &= run.count > 0;
        g_array_append_val(splice->removed, run);
    }
}

static void get_vertices(Reader *reader, SvSplice *splice, uint32_t count)
{
    for (Previous previous = {0}; splice->vertices->len < count && reader->is_sound;) {
        SvSpliceVertex vertex;
        for (int axis = 0; axis < 3; axis++) {
            const uint32_t position = get_difference(reader, &previous.position[axis]);
            vertex.position.at[axis] = coordinate_of(reader, position);
            vertex.rest.at[axis] =
                coordinate_of(reader, position + get_difference(reader, &previous.shift[axis]));
        }
        vertex.source = get_difference(reader, &previous.source);
        reader->is_sound &= vertex.source < splice->old_triangle_count || vertex.source == SV_NO_SOURCE;
        g_array_append_val(splice->vertices, vertex);
    }
}

static void get_triangles(Reader *reader, SvSplice *splice, uint32_t count)
{
    for (uint32_t corner = 0; splice->triangles->len < count && reader->is_sound;) {
        SvTriangle triangle;
        for (int k = 0; k < 3; k++) {
            triangle.corner[k] = get_difference(reader, &corner);
            reader->is_sound &= corner < splice->old_vertex_count + splice->vertices->len;
        }
        g_array_append_val(splice->triangles, triangle);
    }
}

SvSplice *sv_splice_decode(const char *text)
{
    gsize size;
    g_autofree guint8 *bytes = g_base64_decode(text, &size);
    if (size < CHECK_BYTES)
        return NULL;
    Reader reader = {bytes, bytes + size - CHECK_BYTES, true};
    guint8 check[CHECK_BYTES];
    find_check(bytes, size - CHECK_BYTES, check);

    uint32_t counts[5];
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        counts[i] = get_number(&reader, SV_MAX_TRIANGLES);
    g_autoptr(SvSplice) splice = sv_splice_new(counts[0], counts[1]);
    get_runs(&reader, splice, counts[2]);
    get_vertices(&reader, splice, counts[3]);
    get_triangles(&reader, splice, counts[4]);
    const bool is_whole =
        reader.is_sound && reader.at == reader.end && memcmp(check, reader.end, CHECK_BYTES) == 0;
    return is_whole ? g_steal_pointer(&splice) : NULL;
}
