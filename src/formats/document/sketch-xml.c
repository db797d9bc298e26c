#include "formats/document/sketch-xml.h"

#include "formats/document/driver-xml.h"
#include "formats/document/shape-xml.h"
#include "model/sketching/sketch-node.h"

static const struct {
    const char *name;
    const char *parts; /* the attribute that lists them */
    guint fewest, most;
} types[SV_ENTITY_TYPE_COUNT] = {
    [SV_ENTITY_POINT] = {"point", NULL, 0, 0},
    [SV_ENTITY_LINE] = {"line", "points", 2, 2},
    [SV_ENTITY_ARC] = {"arc", "points", 2, 2},
    [SV_ENTITY_CIRCLE] = {"circle", "centre", 1, 1},
    [SV_ENTITY_SPLINE] = {"spline", "points", 2, SV_MAX_SKETCH_ENTITIES},
    [SV_ENTITY_DRAWING] = {"drawing", "origin", 1, 1},
    [SV_ENTITY_OFFSET] = {"offset", "of", 1, 1},
};

static const char *const datum_attributes[] = {"x-from", "y-from"};
static const char *const datum_names[] = {[SV_DATUM_ORIGIN] = "origin",
                                          [SV_DATUM_LOW] = "low",
                                          [SV_DATUM_MIDDLE] = "middle",
                                          [SV_DATUM_HIGH] = "high"};

static void read_pair(SvXmlElement *element, const char *name, SvVec2 *pair)
{
    double numbers[2];
    if (sv_xml_numbers(element, name, SV_ANY_NUMBER, numbers, 2))
        *pair = (SvVec2){numbers[0], numbers[1]};
}

static void put_pair(SvXmlWriter *writer, const char *name, SvVec2 pair)
{
    sv_xml_put_numbers(writer, name, (double[]){pair.x, pair.y}, 2);
}

/* A word that is no id becomes 0, which names nothing. */
static void read_parts(SvXmlElement *element, SvEntity *entity)
{
    const char *attribute = types[entity->type].parts;
    if (!attribute || !sv_xml_require(element, attribute))
        return;
    g_auto(GStrv) words = g_strsplit(sv_xml_string(element, attribute), " ", -1);
    for (char **word = words; *word; word++) {
        guint64 id = 0;
        g_ascii_string_to_unsigned(*word, 10, 1, SV_MAX_ENTITY_ID, &id, NULL);
        if (**word)
            g_array_append_vals(entity->parts, &(SvEntityId){(SvEntityId)id}, 1);
    }
    if (entity->parts->len < types[entity->type].fewest || entity->parts->len > types[entity->type].most)
        sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” has too few or too many entries"), attribute);
}

static void read_dimensions(SvXmlElement *element, SvEntity *entity)
{
    for (int i = 0; i < SV_SKETCH_DIMENSION_COUNT; i++) {
        const SvSketchDimensionInfo *info = &sv_sketch_dimensions[i];
        if (info->owner == entity->type && (!info->required || sv_xml_require(element, info->name)))
            sv_xml_number(element, info->name, (SvRange){info->least, info->most}, &entity->dimensions[i]);
    }
}

static void read_entity(SvXmlElement *element, SvEntityType type, SvSketch *sketch)
{
    SvEntity *entity = sv_sketch_add(sketch, type, NULL, 0);
    int id = 0;
    if (sv_xml_require(element, "id") && sv_xml_integer(element, "id", 1, SV_MAX_ENTITY_ID, &id) &&
        (SvEntityId)id < entity->id)
        sv_xml_fail(element, SV_ERROR_INVALID, _("each entity must have a higher “id” than the one before"));
    entity->id = (SvEntityId)id;
    read_parts(element, entity);
    read_dimensions(element, entity);
    if (type == SV_ENTITY_POINT && sv_xml_require(element, "at")) {
        read_pair(element, "at", &entity->at);
        for (int axis = 0; axis < 2; axis++)
            entity->datums[axis] = sv_xml_choice(element, datum_attributes[axis], datum_names,
                                                 G_N_ELEMENTS(datum_names), SV_DATUM_ORIGIN);
    } else if (type == SV_ENTITY_DRAWING) {
        entity->outlines = sv_shape_xml_read_outlines(element);
        if (!entity->outlines || !(sv_bounds_size(sv_region_bounds(entity->outlines)).x > 0))
            sv_xml_fail(element, SV_ERROR_INVALID, _("the drawing has no outlines"));
    } else if (sv_entity_is_curve(entity)) {
        sv_xml_flag(element, "guide", &entity->is_guide);
    }
}

static bool has_sound_parts(const SvSketch *sketch, const SvEntity *entity)
{
    for (guint i = 0; i < entity->parts->len; i++) {
        const SvEntity *part = sv_sketch_find(sketch, sv_entity_part(entity, i));
        if (!part || (i > 0 && part->id == sv_entity_part(entity, i - 1)))
            return false;
        if (entity->type == SV_ENTITY_OFFSET ? part->id > entity->id || !sv_entity_can_be_offset(part)
                                             : part->type != SV_ENTITY_POINT)
            return false;
    }
    return true;
}

static bool parse_type(const char *name, SvEntityType *type)
{
    for (*type = 0; *type < SV_ENTITY_TYPE_COUNT; (*type)++)
        if (g_str_equal(name, types[*type].name))
            return true;
    return false;
}

static void read_expressions(SvXmlElement *element, SvNode *node, SvEntityId id)
{
    for (int i = 0; i < SV_SKETCH_DIMENSION_COUNT; i++)
        if (sv_entity_has(sv_sketch_find(node->shape.sketch, id), i))
            sv_expression_xml_read(element, sv_sketch_dimensions[i].name, node,
                                   sv_sketch_property(node, sv_sketch_key(id, i)));
}

/* Returns the element of each entity. */
static GPtrArray *read_entities(SvXmlElement *list, SvSketch *sketch)
{
    GPtrArray *elements = g_ptr_array_new();
    for (SvXmlElement *child = sv_xml_first(list, NULL); child && !sv_xml_failed(list);
         child = sv_xml_next(child, NULL)) {
        SvEntityType type;
        if (!parse_type(sv_xml_name(child), &type))
            continue;
        if (elements->len == SV_MAX_SKETCH_ENTITIES)
            sv_xml_fail(child, SV_ERROR_LIMIT, _("the sketch has more than %d entities"),
                        SV_MAX_SKETCH_ENTITIES);
        read_entity(child, type, sketch);
        g_ptr_array_add(elements, child);
    }
    for (guint i = 0; i < elements->len && !sv_xml_failed(list); i++) {
        const SvEntity *entity = sv_sketch_entity(sketch, i);
        if (!has_sound_parts(sketch, entity))
            sv_xml_fail(elements->pdata[i], SV_ERROR_INVALID,
                        _("“%s” names an entity that is missing, repeated or of the wrong type"),
                        types[entity->type].parts);
    }
    return elements;
}

void sv_sketch_xml_read(SvXmlElement *element, SvNode *node)
{
    SvXmlElement *list = sv_xml_first(element, "entities");
    if (!list)
        return;
    SvSketch *sketch = node->shape.sketch = sv_sketch_new();
    read_pair(list, "face-low", &sketch->face_low);
    read_pair(list, "face-high", &sketch->face_high);
    g_autoptr(GPtrArray) elements = read_entities(list, sketch);
    int axis = 0;
    const SvEntity *line = sv_xml_integer(list, "axis", 1, SV_MAX_ENTITY_ID, &axis)
                               ? sv_sketch_find(sketch, (SvEntityId)axis)
                               : NULL;
    if (axis && (!line || line->type != SV_ENTITY_LINE))
        sv_xml_fail(list, SV_ERROR_INVALID, _("“axis” names no line"));
    sketch->axis = (SvEntityId)axis;
    for (guint i = 0; i < elements->len && !sv_xml_failed(list); i++)
        read_expressions(elements->pdata[i], node, sv_sketch_entity(node->shape.sketch, i)->id);
}

static void write_entity(SvXmlWriter *writer, const SvNode *node, const SvEntity *entity)
{
    sv_xml_open(writer, types[entity->type].name);
    sv_xml_put_number(writer, "id", entity->id);
    g_autoptr(GString) parts = g_string_new(NULL);
    for (guint i = 0; i < entity->parts->len; i++)
        g_string_append_printf(parts, "%s%u", i > 0 ? " " : "", sv_entity_part(entity, i));
    if (entity->type == SV_ENTITY_POINT)
        put_pair(writer, "at", entity->at);
    else
        sv_xml_put_string(writer, types[entity->type].parts, parts->str);
    for (int i = 0; i < SV_SKETCH_DIMENSION_COUNT; i++)
        if (sv_entity_has(entity, i)) {
            sv_expression_xml_write(writer, sv_sketch_dimensions[i].name, node,
                                    sv_sketch_property(node, sv_sketch_key(entity->id, i)));
            sv_xml_put_number(writer, sv_sketch_dimensions[i].name, entity->dimensions[i]);
        }
    for (int axis = 0; axis < 2; axis++)
        if (entity->datums[axis] != SV_DATUM_ORIGIN)
            sv_xml_put_string(writer, datum_attributes[axis], datum_names[entity->datums[axis]]);
    sv_xml_put_flag(writer, "guide", entity->is_guide);
    if (entity->outlines)
        sv_shape_xml_write_outlines(writer, entity->outlines);
    sv_xml_close(writer);
}

void sv_sketch_xml_write(SvXmlWriter *writer, const SvNode *node)
{
    const SvSketch *sketch = node->shape.sketch;
    if (!sketch)
        return;
    sv_xml_open(writer, "entities");
    if (sketch->axis)
        sv_xml_put_number(writer, "axis", sketch->axis);
    if (sv_sketch_has_face(sketch)) {
        put_pair(writer, "face-low", sketch->face_low);
        put_pair(writer, "face-high", sketch->face_high);
    }
    for (guint i = 0; i < sketch->entities->len; i++)
        write_entity(writer, node, sv_sketch_entity(sketch, i));
    sv_xml_close(writer);
}
