#include "formats/drawing/reading.h"

#include "formats/text.h"

enum {
    MOST_WARNINGS = 50,
    MOST_BYTES = 1 << 30,
};

void sv_reading_warn(const SvReading *reading, const char *format, ...)
{
    if (!reading->warnings || reading->warnings->len >= MOST_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GError) placed = NULL;
    sv_file_error(&placed, SV_ERROR_INVALID, reading->path, 0, "%s", cause);
    if (!g_ptr_array_find_with_equal_func(reading->warnings, placed->message, g_str_equal, NULL))
        g_ptr_array_add(reading->warnings, g_strdup(placed->message));
}

bool sv_reading_blame(const SvReading *reading, size_t line, GError **error)
{
    if (!error || (*error)->domain != SV_ERROR)
        return false;
    g_autoptr(GError) cause = g_steal_pointer(error);
    return sv_file_error(error, cause->code, reading->path, line, "%s", cause->message);
}

char *sv_reading_decode(const SvReading *reading, GBytes *bytes, GError **error)
{
    if (g_bytes_get_size(bytes) > MOST_BYTES) {
        sv_file_error(error, SV_ERROR_LIMIT, reading->path, 0, _("a drawing may have at most 1 GiB"));
        return NULL;
    }
    g_autofree char *text = sv_text_decode(bytes, reading->path, error);
    if (!text || g_utf8_validate(text, -1, NULL))
        return g_steal_pointer(&text);
    char *converted = g_convert(text, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return converted ? converted : g_utf8_make_valid(text, -1);
}

void sv_region_centre_on(SvRegion *region, SvVec2 place)
{
    const SvVec3 centre = sv_bounds_centre(sv_region_bounds(region));
    const SvAffine move = sv_affine_translation(sv_vec3(place.x - centre.x, place.y - centre.y, 0));
    sv_region_transform(region, &move);
}
