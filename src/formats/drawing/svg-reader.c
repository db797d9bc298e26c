#include "formats/drawing/svg-shapes.h"
#include "formats/drawing/svg-syntax.h"
#include "formats/drawing/svg-viewport.h"
#include "formats/text.h"

#include <libxml/parser.h>

enum {
    MOST_NESTING = 250,
    MOST_ELEMENTS = 1000000, /* counting every use of one */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlParserCtxt, xmlFreeParserCtxt)

typedef struct {
    const SvReading *reading;
    GHashTable *ids;       /* from an id to its element */
    const xmlNode *chosen; /* by its id or as a layer; NULL for all */
    GPtrArray *regions;
    size_t element_count, point_count;
    GError **error;
} Reader;

typedef struct {
    SvSvgContext context;
    int depth;
    bool is_chosen;
    bool is_hidden; /* a viewer would not show it */
} Place;

/* XML */

typedef struct {
    const char *path;
    GError *first;
} Faults;

static void note_fault(void *parser, xmlError *fault)
{
    Faults *faults = ((xmlParserCtxt *)parser)->_private;
    if (fault->level != XML_ERR_FATAL || !faults || faults->first)
        return;
    g_autofree char *cause =
        g_strdelimit(g_strstrip(g_strdup(fault->message ? fault->message : "")), "\n", ' ');
    sv_file_error(&faults->first, SV_ERROR_INVALID, faults->path, (size_t)MAX(0, fault->line),
                  _("this is not valid XML: %s"), cause);
}

/* Nothing outside the file is loaded. Long attributes are allowed only where no entity can multiply them. */
static xmlDoc *parse_xml(const SvReading *reading, const char *text, GError **error)
{
    const int flags = XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES | XML_PARSE_NOBLANKS |
                      (strstr(text, "<!ENTITY") ? 0 : XML_PARSE_HUGE);
    xmlInitParser();
    g_autoptr(xmlParserCtxt) parser = xmlNewParserCtxt();
    Faults faults = {.path = reading->path};
    parser->_private = &faults;
    parser->sax->serror = (xmlStructuredErrorFunc)note_fault;
    text += strspn(text, " \t\n");
    g_autoptr(xmlDoc) document = xmlCtxtReadMemory(parser, text, (int)strlen(text), NULL, "UTF-8", flags);
    if (faults.first) {
        g_propagate_error(error, faults.first);
        return NULL;
    }
    const xmlNode *root = xmlDocGetRootElement(document);
    if (root && sv_svg_is(root, "svg"))
        return g_steal_pointer(&document);
    sv_file_error(error, SV_ERROR_INVALID, reading->path, 0, _("this is not an SVG drawing"));
    return NULL;
}

static bool refuse_nesting(const Reader *reader, const xmlNode *element)
{
    return sv_file_error(reader->error, SV_ERROR_LIMIT, reader->reading->path,
                         (size_t)MAX(0, xmlGetLineNo(element)),
                         _("elements use themselves, or nest over %d deep"), MOST_NESTING);
}

/* Fills in the ids, and finds what is chosen. An id comes before a layer. */
static bool index_elements(Reader *reader, xmlNode *element, int depth)
{
    if (depth > MOST_NESTING)
        return refuse_nesting(reader, element);
    const SvDrawingOptions *options = reader->reading->options;
    g_autofree char *id = sv_svg_attribute(element, "id");
    g_autofree char *label = sv_svg_is(element, "g") ? sv_svg_attribute(element, "label") : NULL;
    if (!reader->chosen &&
        (sv_is_named(options->id) ? g_strcmp0(id, options->id) == 0
                                  : sv_is_named(label) && g_strcmp0(label, options->layer) == 0))
        reader->chosen = element;
    if (id && !g_hash_table_contains(reader->ids, id))
        g_hash_table_insert(reader->ids, g_steal_pointer(&id), element);
    for (xmlNode *child = xmlFirstElementChild(element); child; child = xmlNextElementSibling(child))
        if (!index_elements(reader, child, depth + 1))
            return false;
    return true;
}

/* Elements */

static bool read_element(Reader *reader, xmlNode *element, Place place);

static bool is_any(const xmlNode *element, const char *const *names)
{
    return g_strv_contains(names, (const char *)element->name);
}

static void apply(Place *place, const SvAffine *transform)
{
    place->context.transform = sv_affine_multiply(&place->context.transform, transform);
}

static void enter_viewport(Place *place, const xmlNode *element)
{
    const SvSvgViewport viewport = sv_svg_inner_viewport(element, place->context.viewport);
    apply(place, &viewport.transform);
    place->context.viewport = viewport.size;
}

static bool read_children(Reader *reader, xmlNode *element, Place place)
{
    for (xmlNode *child = xmlFirstElementChild(element); child; child = xmlNextElementSibling(child))
        if (!read_element(reader, child, place))
            return false;
    return true;
}

static bool read_shape(Reader *reader, const xmlNode *element, const Place *place)
{
    if (place->is_hidden || !place->context.style.is_visible) {
        if (reader->reading->options->as_drawn)
            return true;
        sv_reading_warn(reader->reading, _("hidden shapes are imported too, as in OpenSCAD 2021.01"));
    }
    SvRegion *region = sv_svg_shape_region(reader->reading, element, &place->context, reader->error);
    if (!region)
        return false;
    g_ptr_array_add(reader->regions, region);
    reader->point_count += region->points->len;
    return sv_region_check_size((double)reader->point_count, 0, reader->error) ||
           sv_reading_blame(reader->reading, 0, reader->error);
}

static bool read_use(Reader *reader, const xmlNode *element, Place place)
{
    if (!reader->reading->options->as_drawn && !reader->chosen) {
        sv_reading_warn(reader->reading,
                        _("clones (<use>) are left out, as in OpenSCAD 2021.01; unlink them"));
        return true;
    }
    g_autofree char *link = sv_svg_attribute(element, "href");
    xmlNode *target = link && *link == '#' ? g_hash_table_lookup(reader->ids, link + 1) : NULL;
    if (!target) {
        sv_reading_warn(reader->reading, _("“%.80s” is not in this file, and is left out"), link ? link : "");
        return true;
    }
    const SvVec2 room = place.context.viewport;
    const SvAffine move = sv_affine_translation(
        sv_vec3(sv_svg_length(element, "x", room.x, 0), sv_svg_length(element, "y", room.y, 0), 0));
    apply(&place, &move);
    if (!sv_svg_is(target, "symbol"))
        return read_element(reader, target, place);
    place.context.viewport = (SvVec2){sv_svg_length(element, "width", room.x, room.x),
                                      sv_svg_length(element, "height", room.y, room.y)};
    place.context.style = sv_svg_inherit_style(target, place.context.style);
    enter_viewport(&place, target);
    return read_children(reader, target, place);
}

static void warn_of_losses(const Reader *reader, const xmlNode *element)
{
    if (is_any(element, (const char *[]){"text", "flowRoot", NULL}))
        sv_reading_warn(reader->reading, _("text is left out; convert it to paths"));
    if (sv_svg_is(element, "image"))
        sv_reading_warn(reader->reading, _("pictures are left out"));
    if (sv_svg_has_property(element, "clip-path") || sv_svg_has_property(element, "mask"))
        sv_reading_warn(reader->reading,
                        _("shapes are imported whole, without their clipping paths and masks"));
}

static bool read_element(Reader *reader, xmlNode *element, Place place)
{
    if (++place.depth > MOST_NESTING)
        return refuse_nesting(reader, element);
    if (++reader->element_count > MOST_ELEMENTS)
        return sv_file_error(reader->error, SV_ERROR_LIMIT, reader->reading->path, 0,
                             _("a drawing may have at most %d elements"), MOST_ELEMENTS);
    if (!sv_reading_goes_on(reader->reading, reader->error))
        return false;
    if (sv_svg_is(element, "defs"))
        return true;

    g_autofree char *text = sv_svg_attribute(element, "transform");
    SvAffine transform;
    if (sv_svg_parse_transform(text, &transform))
        apply(&place, &transform);
    else if (text && strcmp(text, "none") != 0)
        sv_reading_warn(reader->reading, _("“%.80s” is no transform, and is ignored"), text);
    place.context.style = sv_svg_inherit_style(element, place.context.style);
    place.is_hidden |=
        !sv_svg_is_displayed(element) ||
        is_any(element, (const char *[]){"clipPath", "mask", "marker", "pattern", "symbol", NULL});
    if (element == reader->chosen) {
        place.is_chosen = true;
        place.is_hidden = false;
    }
    if (sv_svg_is(element, "svg"))
        enter_viewport(&place, element);

    if (place.is_chosen && !place.is_hidden)
        warn_of_losses(reader, element);
    if (place.is_chosen && sv_svg_is_shape(element))
        return read_shape(reader, element, &place);
    if (place.is_chosen && sv_svg_is(element, "use"))
        return read_use(reader, element, place);
    return read_children(reader, element, place);
}

/* OpenSCAD 2021.01 has no layers in SVG, and so takes any name for one. */
static bool check_choice(const Reader *reader)
{
    const SvDrawingOptions *options = reader->reading->options;
    if (!reader->chosen && sv_is_named(options->id))
        return sv_file_error(reader->error, SV_ERROR_INVALID, reader->reading->path, 0,
                             _("there is no element with the id “%s”"), options->id);
    if (!reader->chosen && sv_is_named(options->layer))
        sv_reading_warn(reader->reading, _("there is no layer “%s”, so all of the drawing is imported"),
                        options->layer);
    return true;
}

SvRegion *sv_svg_parse(const SvReading *reading, const char *text, GError **error)
{
    g_autoptr(xmlDoc) document = parse_xml(reading, text, error);
    if (!document)
        return NULL;
    xmlNode *root = xmlDocGetRootElement(document);
    g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) regions = g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
    Reader reader = {.reading = reading, .ids = ids, .regions = regions, .error = error};
    if (!index_elements(&reader, root, 0) || !check_choice(&reader))
        return NULL;
    const SvSvgViewport page = sv_svg_page(root, reading->options);
    const Place place = {{page.transform, page.size, sv_svg_inherit_style(root, SV_SVG_INITIAL_STYLE)},
                         .is_chosen = !reader.chosen || reader.chosen == root};
    if (!read_children(&reader, root, place))
        return NULL;
    SvRegion *region = sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *const *)regions->pdata,
                                             regions->len, reading->progress, error);
    if (!region)
        sv_reading_blame(reading, 0, error);
    else if (region->points->len == 0)
        sv_reading_warn(reading, _("there is no outline in the drawing"));
    else if (reading->options->centred)
        sv_region_centre_on(region, page.centre);
    return region;
}
