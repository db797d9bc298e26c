/* Built for SVG, for DXF and for height maps. Whatever opens must be finite, and must enclose what it does
 * not leave empty. */
#include "formats/drawing/drawing.h"
#include "formats/drawing/height-map.h"
#include "geometry/half-edges.h"
#include "tests/fuzz/fuzz.h"

static void read_drawing(GBytes *bytes, bool as_drawn)
{
    SvDrawingOptions options = SV_DEFAULT_DRAWING_OPTIONS;
    options.as_drawn = options.centred = as_drawn;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvRegion) region = sv_drawing_parse(bytes, FUZZED_PATH, &options, warnings, NULL, &error);
    sv_fuzz_check_outcome(region, error, FUZZED_PATH);
    for (guint i = 0; i < warnings->len; i++)
        g_assert(g_utf8_validate(warnings->pdata[i], -1, NULL));
    if (region)
        g_assert(isfinite(sv_region_magnitude(region)) &&
                 sv_region_area(region) >= -sv_region_noise(region) * sv_region_magnitude(region));
}

static void read_heights(GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvMesh) mesh = sv_height_map_parse(bytes, FUZZED_PATH, (SvHeightMapOptions){0}, NULL, &error);
    sv_fuzz_check_outcome(mesh, error, FUZZED_PATH);
    g_autofree uint32_t *links = mesh ? sv_mesh_link_half_edges(mesh) : NULL;
    g_assert(!mesh || (sv_mesh_is_manifold(mesh, links) && isfinite(sv_mesh_volume(mesh))));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    if (sv_path_is_drawing(FUZZED_PATH))
        read_drawing(bytes, size % 2 == 1);
    else
        read_heights(bytes);
    return 0;
}
