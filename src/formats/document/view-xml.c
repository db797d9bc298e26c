#include "formats/document/view-xml.h"

#include "formats/document/track-xml.h"
#include "model/camera-path.h"

#include <string.h>

#define DEFAULT_FOV 30.0

enum {
    MAX_VIEWS = 10000
};

static const char *const background_names[] = {
    [SV_BACKGROUND_AUTO] = "auto",
    [SV_BACKGROUND_COLOUR] = "colour",
    [SV_BACKGROUND_GRADIENT] = "gradient",
    [SV_BACKGROUND_NONE] = "none",
};

bool sv_xml_colour(SvXmlElement *element, const char *name, SvColour *colour)
{
    const char *text = sv_xml_string(element, name);
    double parts[4] = {0, 0, 0, 1};
    if (text && text[0] == '#') {
        const size_t digits = strspn(text + 1, "0123456789abcdefABCDEF");
        if ((digits != 6 && digits != 8) || text[1 + digits] != '\0') {
            sv_xml_fail(element, SV_ERROR_INVALID, _("“%.60s” is not a colour like #rrggbb or #rrggbbaa"),
                        text);
            return false;
        }
        for (size_t i = 0; i < digits / 2; i++)
            parts[i] =
                (16 * g_ascii_xdigit_value(text[2 * i + 1]) + g_ascii_xdigit_value(text[2 * i + 2])) / 255.0;
    } else if (!sv_xml_numbers(element, name, (SvRange){0, 1}, parts, 4)) {
        return false;
    }
    *colour = (SvColour){parts[0], parts[1], parts[2], parts[3]};
    return true;
}

void sv_xml_put_colour(SvXmlWriter *writer, const char *name, SvColour colour)
{
    double parts[4] = {colour.red, colour.green, colour.blue, colour.alpha};
    unsigned bytes[4];
    bool fits_bytes = true;
    for (int i = 0; i < 4; i++) {
        parts[i] = fmin(fmax(parts[i], 0), 1);
        bytes[i] = (unsigned)lround(parts[i] * 255);
        fits_bytes &= bytes[i] / 255.0 == parts[i];
    }
    if (!fits_bytes) {
        sv_xml_put_numbers(writer, name, parts, 4);
        return;
    }
    char text[sizeof "#rrggbbaa"];
    g_snprintf(text, bytes[3] == 255 ? sizeof "#rrggbb" : sizeof text, "#%02x%02x%02x%02x", bytes[0],
               bytes[1], bytes[2], bytes[3]);
    sv_xml_put_string(writer, name, text);
}

static SvViewpoint read_viewpoint(SvXmlElement *element)
{
    SvViewpoint viewpoint = {.fov = DEFAULT_FOV};
    if (sv_xml_require(element, "eye"))
        sv_xml_vector(element, "eye", &viewpoint.eye);
    sv_xml_vector(element, "target", &viewpoint.target);
    sv_xml_number(element, "fov", (SvRange){0, 180}, &viewpoint.fov);
    sv_xml_number(element, "ortho", SV_NOT_NEGATIVE, &viewpoint.ortho_height);
    if (sv_vec3_distance(viewpoint.eye, viewpoint.target) == 0)
        sv_xml_fail(element, SV_ERROR_INVALID, _("the eye and the target are the same point"));
    if (viewpoint.ortho_height == 0 && (viewpoint.fov == 0 || viewpoint.fov == 180))
        sv_xml_fail(element, SV_ERROR_INVALID, _("the field of view must be above 0 and below 180 degrees"));
    return viewpoint;
}

static void write_viewpoint(SvXmlWriter *writer, const SvViewpoint *viewpoint)
{
    sv_xml_put_vector(writer, "eye", viewpoint->eye);
    sv_xml_put_vector(writer, "target", viewpoint->target);
    sv_xml_put_number(writer, "fov", viewpoint->fov);
    if (viewpoint->ortho_height > 0)
        sv_xml_put_number(writer, "ortho", viewpoint->ortho_height);
}

static void read_camera_key(SvXmlElement *key, double values[SV_KEY_VALUES])
{
    const SvViewpoint viewpoint = read_viewpoint(key);
    sv_viewpoint_to_values(&viewpoint, values);
}

static void write_camera_key(SvXmlWriter *writer, const double values[SV_KEY_VALUES])
{
    const SvViewpoint viewpoint = sv_viewpoint_from_values(values);
    write_viewpoint(writer, &viewpoint);
}

static void read_camera(SvXmlElement *element, SvDocument *document)
{
    document->viewpoint_track = sv_track_xml_read(element, read_camera_key);
    sv_track_xml_read_paths(element, document->viewpoint_track);
    document->has_viewpoint = !document->viewpoint_track || sv_xml_string(element, "eye");
    if (document->has_viewpoint)
        document->viewpoint = read_viewpoint(element);
}

static void write_camera(SvXmlWriter *writer, const SvDocument *document)
{
    if (!document->has_viewpoint && !document->viewpoint_track)
        return;
    sv_xml_open(writer, "camera");
    if (document->has_viewpoint)
        write_viewpoint(writer, &document->viewpoint);
    sv_track_xml_write(writer, document->viewpoint_track, write_camera_key);
    sv_xml_close(writer);
}

static void read_plane(SvXmlElement *element, double values[SV_KEY_VALUES])
{
    if (sv_xml_require(element, "normal"))
        sv_xml_numbers(element, "normal", SV_ANY_NUMBER, values, 3);
    sv_xml_number(element, "offset", SV_ANY_NUMBER, &values[3]);
    if (sv_vec3_length(sv_vec3(values[0], values[1], values[2])) == 0)
        sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” has no direction"), "normal");
}

static void write_plane(SvXmlWriter *writer, const double values[SV_KEY_VALUES])
{
    sv_xml_put_numbers(writer, "normal", values, 3);
    sv_xml_put_number(writer, "offset", values[3]);
}

static void read_sections(SvXmlElement *group, SvDocument *document)
{
    SvSections *sections = &document->sections;
    sv_xml_flag(group, "cutaway", &sections->cutaway);
    for (SvXmlElement *plane = sv_xml_first(group, "plane"); plane; plane = sv_xml_next(plane, "plane")) {
        if (sections->count == SV_MAX_SECTIONS) {
            sv_xml_fail(plane, SV_ERROR_LIMIT, _("there are more than %d section planes"), SV_MAX_SECTIONS);
            return;
        }
        double v[SV_KEY_VALUES] = {0};
        read_plane(plane, v);
        SvSection *section = &sections->planes[sections->count];
        *section = (SvSection){.normal = sv_vec3(v[0], v[1], v[2]), .offset = v[3]};
        sv_xml_flag(plane, "disabled", &section->disabled);
        document->section_tracks[sections->count++] = sv_track_xml_read(plane, read_plane);
    }
}

static void write_sections(SvXmlWriter *writer, const SvDocument *document)
{
    const SvSections *sections = &document->sections;
    if (sections->count == 0 && !sections->cutaway)
        return;
    sv_xml_open(writer, "sections");
    sv_xml_put_flag(writer, "cutaway", sections->cutaway);
    for (int i = 0; i < sections->count; i++) {
        const SvSection *section = &sections->planes[i];
        const SvVec3 normal = section->normal;
        sv_xml_open(writer, "plane");
        write_plane(writer, (double[SV_KEY_VALUES]){normal.x, normal.y, normal.z, section->offset});
        sv_xml_put_flag(writer, "disabled", section->disabled);
        sv_track_xml_write(writer, document->section_tracks[i], write_plane);
        sv_xml_close(writer);
    }
    sv_xml_close(writer);
}

static void read_lines(SvXmlElement *element, SvLines *lines)
{
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        sv_xml_number(element, sv_line_kind_name(kind), (SvRange){0, SV_MAX_LINE_WIDTH},
                      &lines->widths[kind]);
    sv_xml_number(element, "ridge-degrees", (SvRange){0, 180}, &lines->ridge_degrees);
    sv_xml_number(element, "valley-degrees", (SvRange){0, 180}, &lines->valley_degrees);
}

static bool same_lines(const SvLines *a, const SvLines *b)
{
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (a->widths[kind] != b->widths[kind])
            return false;
    return a->ridge_degrees == b->ridge_degrees && a->valley_degrees == b->valley_degrees;
}

static void write_lines(SvXmlWriter *writer, const SvLines *lines)
{
    sv_xml_open(writer, "lines");
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        sv_xml_put_number(writer, sv_line_kind_name(kind), lines->widths[kind]);
    sv_xml_put_number(writer, "ridge-degrees", lines->ridge_degrees);
    sv_xml_put_number(writer, "valley-degrees", lines->valley_degrees);
    sv_xml_close(writer);
}

static void read_background(SvXmlElement *element, SvBackground *background)
{
    background->kind =
        sv_xml_choice(element, "kind", background_names, G_N_ELEMENTS(background_names), background->kind);
    sv_xml_colour(element, "top", &background->top);
    sv_xml_colour(element, "bottom", &background->bottom);
}

static bool same_background(const SvBackground *a, const SvBackground *b)
{
    return a->kind == b->kind && sv_colour_equal(a->top, b->top) && sv_colour_equal(a->bottom, b->bottom);
}

static void write_background(SvXmlWriter *writer, const SvBackground *background)
{
    sv_xml_open(writer, "background");
    sv_xml_put_string(writer, "kind", background_names[background->kind]);
    sv_xml_put_colour(writer, "top", background->top);
    sv_xml_put_colour(writer, "bottom", background->bottom);
    sv_xml_close(writer);
}

static void read_look(SvXmlElement *element, SvLook *look)
{
    const char *style = sv_xml_string(element, "style");
    if (style && !sv_style_parse(style, &look->style))
        sv_xml_fail_word(element, "style");
    sv_xml_integer(element, "slices", 1, SV_MAX_SLICES, &look->slice_count);
    sv_xml_flag(element, "tint-cuts", &look->tint_cuts);
    sv_xml_flag(element, "show-trimmed", &look->show_trimmed);
    sv_xml_flag(element, "occlusion", &look->occlusion);
    sv_xml_flag(element, "ground-shadow", &look->ground_shadow);

    SvXmlElement *lines = sv_xml_first(element, "lines");
    if (lines)
        read_lines(lines, &look->lines);
    SvXmlElement *background = sv_xml_first(element, "background");
    if (background)
        read_background(background, &look->background);
}

static void write_look(SvXmlWriter *writer, const SvLook *look)
{
    const SvLook usual = sv_look_default();
    sv_xml_open(writer, "look");
    sv_xml_put_string(writer, "style", sv_style_info(look->style)->name);
    if (look->slice_count != usual.slice_count)
        sv_xml_put_number(writer, "slices", look->slice_count);
    sv_xml_put_flag(writer, "tint-cuts", look->tint_cuts);
    sv_xml_put_flag(writer, "show-trimmed", look->show_trimmed);
    sv_xml_put_flag(writer, "occlusion", look->occlusion);
    sv_xml_put_flag(writer, "ground-shadow", look->ground_shadow);
    if (!same_lines(&look->lines, &usual.lines))
        write_lines(writer, &look->lines);
    if (!same_background(&look->background, &usual.background))
        write_background(writer, &look->background);
    sv_xml_close(writer);
}

static void read_named_view(SvXmlElement *element, SvDocument *document)
{
    if (sv_xml_failed(element) || !sv_xml_require(element, "name"))
        return;
    const char *name = sv_xml_string(element, "name");
    if (sv_document_find_view(document, name))
        sv_xml_fail(element, SV_ERROR_INVALID, _("there are two views named “%s”"), name);
    if (document->view_count == MAX_VIEWS)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("there are more than %d named views"), MAX_VIEWS);
    const SvViewpoint viewpoint = read_viewpoint(element);
    sv_document_set_view(document, name, &viewpoint);
}

void sv_view_xml_read(SvXmlElement *root, SvDocument *document)
{
    SvXmlElement *camera = sv_xml_first(root, "camera");
    if (camera)
        read_camera(camera, document);
    SvXmlElement *sections = sv_xml_first(root, "sections");
    if (sections)
        read_sections(sections, document);
    SvXmlElement *look = sv_xml_first(root, "look");
    if (look)
        read_look(look, &document->look);
    for (SvXmlElement *view = sv_xml_first(root, "view"); view; view = sv_xml_next(view, "view"))
        read_named_view(view, document);
}

void sv_view_xml_write(SvXmlWriter *writer, const SvDocument *document)
{
    write_camera(writer, document);
    write_sections(writer, document);
    write_look(writer, &document->look);
    for (size_t i = 0; i < document->view_count; i++) {
        sv_xml_open(writer, "view");
        sv_xml_put_string(writer, "name", document->views[i].name);
        write_viewpoint(writer, &document->views[i].viewpoint);
        sv_xml_close(writer);
    }
}
