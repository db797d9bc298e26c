#include "formats/mesh/gltf/gltf-accessor.h"

#include <string.h>

typedef struct {
    unsigned code; /* OpenGL's */
    unsigned size;
    bool is_signed, is_float;
} Component;

typedef struct {
    const Component *component;
    bool is_normalised;
    size_t width, count;
} Layout;

static const Component *find_component(SvGltf *gltf, JsonObject *object)
{
    static const Component components[] = {{5120, 1, true, false},  {5121, 1, false, false},
                                           {5122, 2, true, false},  {5123, 2, false, false},
                                           {5125, 4, false, false}, {5126, 4, false, true}};
    const uint64_t code = sv_gltf_size(gltf, object, "componentType", 0);
    for (size_t i = 0; i < G_N_ELEMENTS(components); i++)
        if (components[i].code == code)
            return &components[i];
    sv_gltf_refuse(gltf, "componentType");
    return &components[0];
}

static double decode(const uint8_t *bytes, const Layout *layout)
{
    const Component *component = layout->component;
    uint32_t bits = 0;
    for (unsigned i = 0; i < component->size; i++)
        bits |= (uint32_t)bytes[i] << 8 * i;
    if (component->is_float) {
        float value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    const double range = (double)(UINT64_C(1) << 8 * component->size);
    const double most = (component->is_signed ? range / 2 : range) - 1;
    const double value = bits > most ? bits - range : bits;
    return layout->is_normalised ? fmax(value / most, -1) : value;
}

/* Fills `numbers` from the buffer view that `user` names. */
static bool read_view(SvGltf *gltf, JsonObject *user, const Layout *layout, double *numbers)
{
    JsonObject *view = sv_gltf_require(gltf, user, "bufferView", "bufferViews");
    GBytes *buffer = sv_gltf_buffer(gltf, sv_gltf_require(gltf, view, "buffer", "buffers"));
    const uint64_t size = layout->component->size, element = layout->width * size;
    const uint64_t start = sv_gltf_size(gltf, view, "byteOffset", 0);
    const uint64_t length = sv_gltf_size(gltf, view, "byteLength", 0);
    const uint64_t offset = sv_gltf_size(gltf, user, "byteOffset", 0);
    const uint64_t stated_stride = sv_gltf_size(gltf, view, "byteStride", 0);
    const uint64_t stride = stated_stride > 0 ? stated_stride : element;
    if (gltf->error)
        return false;
    if (stride < element)
        return sv_gltf_refuse(gltf, "byteStride");
    if (start + length > g_bytes_get_size(buffer) || offset + element > length ||
        layout->count - 1 > (length - offset - element) / stride)
        return sv_gltf_fail(gltf, SV_ERROR_INVALID, _("an accessor reaches past the end of its data"));

    const uint8_t *data = (const uint8_t *)g_bytes_get_data(buffer, NULL) + start + offset;
    for (size_t i = 0; i < layout->count; i++)
        for (size_t k = 0; k < layout->width; k++, numbers++) {
            *numbers = decode(data + i * stride + k * size, layout);
            if (!isfinite(*numbers))
                return sv_gltf_fail(gltf, SV_ERROR_INVALID,
                                    _("a value of an accessor is infinite or not a number (NaN)"));
        }
    return true;
}

static void apply_sparse(SvGltf *gltf, JsonObject *sparse, const Layout *whole, const GArray *numbers)
{
    JsonObject *indices = sv_gltf_object(gltf, sparse, "indices");
    const size_t count = sv_gltf_size(gltf, sparse, "count", 0), width = whole->width;
    const Layout index_layout = {find_component(gltf, indices), false, 1, count};
    const Layout value_layout = {whole->component, whole->is_normalised, width, count};
    if (count == 0 || count > whole->count) {
        sv_gltf_refuse(gltf, "sparse");
        return;
    }
    g_autofree double *places = g_new0(double, count), *values = g_new0(double, count *width);
    if (!read_view(gltf, indices, &index_layout, places) ||
        !read_view(gltf, sv_gltf_object(gltf, sparse, "values"), &value_layout, values))
        return;
    for (size_t i = 0; i < count; i++)
        if (places[i] >= 0 && places[i] < (double)whole->count)
            memcpy(sv_gltf_element(numbers, (size_t)places[i], width), values + i * width,
                   width * sizeof *values);
        else
            sv_gltf_refuse(gltf, "sparse");
}

size_t sv_gltf_accessor_width(SvGltf *gltf, JsonObject *accessor)
{
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    const char *type = sv_gltf_string(gltf, accessor, "type", "");
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (strcmp(type, types[i]) == 0)
            return i + 1;
    return 0;
}

GArray *sv_gltf_accessor_read(SvGltf *gltf, JsonObject *accessor, size_t width)
{
    if (!accessor)
        return NULL;
    const Layout layout = {find_component(gltf, accessor), sv_gltf_flag(gltf, accessor, "normalized"), width,
                           sv_gltf_size(gltf, accessor, "count", 0)};
    if (sv_gltf_accessor_width(gltf, accessor) != width)
        sv_gltf_refuse(gltf, "type");
    if (layout.count == 0)
        sv_gltf_refuse(gltf, "count");

    /* The buffer is read first, since its size adds to what can be afforded. */
    JsonObject *view = sv_gltf_follow(gltf, sv_gltf_member(accessor, "bufferView"), "bufferViews");
    if (view)
        sv_gltf_buffer(gltf, sv_gltf_require(gltf, view, "buffer", "buffers"));
    if (!sv_gltf_afford(gltf, layout.count * width))
        return NULL;

    g_autoptr(GArray) numbers = g_array_new(false, true, sizeof(double));
    g_array_set_size(numbers, layout.count * width);
    if (view)
        read_view(gltf, accessor, &layout, sv_gltf_element(numbers, 0, width));
    JsonObject *sparse = sv_gltf_object(gltf, accessor, "sparse");
    if (sparse)
        apply_sparse(gltf, sparse, &layout, numbers);
    return gltf->error ? NULL : g_steal_pointer(&numbers);
}
