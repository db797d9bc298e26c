/* A property addresses a value of a node: a field of its kind, or one that every node has, or a part of
 * either; or a number of one of its steps, as in model/parameters/step-settings.h. */
#pragma once

#include "language/parameter.h"
#include "model/node.h"

/* The fields that every node has. Their names are those of the attributes in documents. */
typedef enum {
    SV_PROPERTY_POSITION,
    SV_PROPERTY_ROTATION,
    SV_PROPERTY_SCALE,
    SV_PROPERTY_COLOUR, /* red, green and blue */
    SV_PROPERTY_OPACITY,
    SV_PROPERTY_HIDDEN,
    SV_NODE_FIELD_COUNT,
} SvNodeField;

extern const SvField sv_node_fields[SV_NODE_FIELD_COUNT + 1];

#define SV_WHOLE UINT32_MAX

typedef struct {
    const SvField *field; /* of sv_node_fields, or of a kind */
    uint32_t part;        /* a component of a vector, or SV_WHOLE, which a single number always is */
} SvProperty;

static inline SvProperty sv_property_whole(const SvField *field)
{
    return (SvProperty){field, SV_WHOLE};
}

/* Number `index` of the field, whether it has one or several. */
static inline SvProperty sv_property_number(const SvField *field, int index)
{
    return (SvProperty){field, sv_field_number_count(field) > 1 ? (uint32_t)index : SV_WHOLE};
}

static inline bool sv_property_equal(SvProperty a, SvProperty b)
{
    return a.field == b.field && a.part == b.part;
}

/* Among the fields of its kind, and then those of every node. NULL when there is none of that name. */
const SvField *sv_node_find_field(const SvNode *node, const char *name);

static inline bool sv_field_is_of_shape(const SvField *field)
{
    return field->offset < sizeof(SvShape);
}

bool sv_field_is_of_placement(const SvField *field);

/* Whether an expression can drive the field, and whether a track of its own can. The parts of a placement
 * share the node's. */
bool sv_field_takes_expressions(const SvField *field);
bool sv_field_takes_keys(const SvField *field);

/* How many times as large its numbers are shown: a radius as a diameter, a fraction in percent. */
double sv_field_shown_factor(const SvField *field);

/* Whether a person may enter this number, which is as it is shown. */
bool sv_field_spec_check(const SvFieldSpec *spec, double number, GError **error);

/* Translated, such as "Size X". */
char *sv_property_label(SvProperty property);

/* False once the node has changed so that it has no such value. */
bool sv_property_exists(const SvNode *node, SvProperty property);

/* A flag is a switch, and a choice is its word. The caller clears it. */
SvSetting sv_property_get(const SvNode *node, SvProperty property);

/* For a node that is not yet shared. A count is rounded. A value of the wrong kind, or out of the field's
 * range, changes nothing and is explained. After a change of its shape, the node needs sv_node_reshape(). */
bool sv_property_set(SvNode *node, SvProperty property, const SvSetting *value, GError **error);

/* Drops what was derived from the node's fields, and makes its mesh again. */
void sv_node_reshape(SvNode *node);
