#include "formats/document/shape-xml.h"

#include "formats/document/sketch-xml.h"

static void read_numbers(SvXmlElement *element, const SvField *field, SvShape *shape)
{
    SvVec3 numbers = {0};
    if (!sv_xml_numbers(element, field->name, SV_ANY_NUMBER, numbers.at,
                        (size_t)sv_field_number_count(field)))
        return;
    if (field->type == SV_FIELD_DIRECTION && sv_vec3_length(numbers) == 0)
        sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” has no direction"), field->name);
    sv_field_set(field, shape, numbers);
}

static void read_loop(SvXmlElement *element, SvRegion *region)
{
    g_autoptr(GArray) rows = sv_xml_rows(element, 2);
    sv_region_add_loop(region, (const SvVec2 *)rows->data, rows->len / 2);
}

SvRegion *sv_shape_xml_read_outlines(SvXmlElement *element)
{
    SvXmlElement *outlines = sv_xml_first(element, "outlines");
    if (!outlines)
        return NULL;
    SvRegion *region = sv_region_new();
    sv_xml_numbers(outlines, "error", SV_NOT_NEGATIVE, region->error.at, 3);
    for (SvXmlElement *loop = sv_xml_first(outlines, "loop"); loop; loop = sv_xml_next(loop, "loop"))
        read_loop(loop, region);
    return region;
}

static void read_attribute(SvXmlElement *element, const SvField *field, SvShape *shape)
{
    int integer;
    bool flag;
    const char *word;
    if (field->flags & SV_FIELD_SINCE_VERSION_2)
        sv_xml_since_version_2(element, field->name);
    switch (field->type) {
    case SV_FIELD_INTEGER:
        if (sv_xml_integer(element, field->name, field->least, field->most, &integer))
            sv_field_set(field, shape, sv_vec3(integer, 0, 0));
        break;
    case SV_FIELD_FLAG:
        if (sv_xml_flag(element, field->name, &flag))
            sv_field_set(field, shape, sv_vec3(flag, 0, 0));
        break;
    case SV_FIELD_CHOICE:
        word = sv_xml_string(element, field->name);
        if (word && !sv_field_choose(field, shape, word))
            sv_xml_fail_word(element, field->name);
        break;
    case SV_FIELD_TEXT:
        sv_field_set_text(field, shape, sv_xml_string(element, field->name));
        break;
    default:
        read_numbers(element, field, shape);
        break;
    }
}

void sv_shape_xml_read(SvXmlElement *element, SvNode *node)
{
    for (const SvField *field = sv_node_kind(node)->fields; field->name; field++)
        if (field->type == SV_FIELD_OUTLINES)
            node->shape.outlines = sv_shape_xml_read_outlines(element);
        else if (field->type == SV_FIELD_SKETCH)
            sv_sketch_xml_read(element, node);
        else if (!(field->flags & SV_FIELD_REQUIRED) || sv_xml_require(element, field->name))
            read_attribute(element, field, &node->shape);
}

static void write_attribute(SvXmlWriter *writer, const SvField *field, const SvShape *shape)
{
    const SvVec3 numbers = sv_field_get(field, shape);
    if (field->flags & SV_FIELD_SINCE_VERSION_2)
        sv_xml_need_version_2(writer);
    switch (field->type) {
    case SV_FIELD_FLAG:
        sv_xml_put_flag(writer, field->name, numbers.x != 0);
        break;
    case SV_FIELD_CHOICE:
        sv_xml_put_string(writer, field->name, field->choices[(int)numbers.x].word);
        break;
    case SV_FIELD_TEXT:
        if (*sv_field_get_text(field, shape))
            sv_xml_put_string(writer, field->name, sv_field_get_text(field, shape));
        break;
    case SV_FIELD_OUTLINES:
    case SV_FIELD_SKETCH:
        break;
    default:
        if (field->type != SV_FIELD_INTEGER || numbers.x != 0)
            sv_xml_put_numbers(writer, field->name, numbers.at, (size_t)sv_field_number_count(field));
        break;
    }
}

void sv_shape_xml_write(SvXmlWriter *writer, const SvNode *node)
{
    for (const SvField *field = sv_node_kind(node)->fields; field->name; field++)
        if (!sv_node_omits_field(node, field))
            write_attribute(writer, field, &node->shape);
}

void sv_shape_xml_write_outlines(SvXmlWriter *writer, const SvRegion *region)
{
    sv_xml_open(writer, "outlines");
    if (!sv_vec3_equal(region->error, sv_vec3(0, 0, 0)))
        sv_xml_put_vector(writer, "error", region->error);
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *point = loops.points;
    for (size_t loop = 0; loop < loops.count; loop++) {
        sv_xml_open(writer, "loop");
        for (size_t i = 0; i < loops.sizes[loop]; i++, point++)
            sv_xml_put_row(writer, (double[]){point->x, point->y}, 2);
        sv_xml_close(writer);
    }
    sv_xml_close(writer);
}
