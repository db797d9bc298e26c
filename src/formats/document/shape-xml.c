#include "formats/document/shape-xml.h"

#include <stddef.h>
#include <string.h>

enum {
    MAX_FIELDS = 5,
    MAX_LEVEL = 16,
};

typedef enum {
    FIELD_NUMBER,
    FIELD_VECTOR,
    FIELD_DIRECTION,
    FIELD_INTEGER,
    FIELD_FLAG,
} FieldType;

/* An attribute, and the member of SvShape that it holds. */
typedef struct {
    const char *name;
    FieldType type;
    size_t offset;
    bool required;
    int least, most; /* for integers; one that is 0 is left out */
} Field;

typedef struct {
    const char *name;
    Field fields[MAX_FIELDS + 1];
} Kind;

// clang-format off
#define REQUIRED(name, type, member) {name, type, offsetof(SvShape, member), true, 0, 0}
#define OPTIONAL(name, type, member) {name, type, offsetof(SvShape, member), false, 0, 0}
#define INTEGER(name, member, least, most) {name, FIELD_INTEGER, offsetof(SvShape, member), false, least, most}
// clang-format on
#define RADIUS REQUIRED("radius", FIELD_NUMBER, radius)
#define HEIGHT REQUIRED("height", FIELD_NUMBER, height)
#define CENTRED OPTIONAL("centred", FIELD_FLAG, centred)
#define SIDES INTEGER("sides", sides, 3, SV_MAX_TRIANGLES)
#define ROWS INTEGER("rows", second_sides, 1, SV_MAX_TRIANGLES)
#define LEVEL INTEGER("level", level, 0, MAX_LEVEL)
#define COUNT(most) INTEGER("count", count, 1, most)

static const Kind kinds[SV_NODE_KIND_COUNT] = {
    [SV_NODE_UNION] = {.name = "union"},
    [SV_NODE_INTERSECTION] = {.name = "intersection"},
    [SV_NODE_DIFFERENCE] = {.name = "difference"},
    [SV_NODE_LINEAR_ARRAY] = {"linear-array", {COUNT(SV_MAX_LEAVES), REQUIRED("step", FIELD_VECTOR, step)}},
    [SV_NODE_CIRCULAR_ARRAY] = {"circular-array",
                                {COUNT(SV_MAX_LEAVES), OPTIONAL("axis", FIELD_DIRECTION, axis),
                                 OPTIONAL("degrees", FIELD_NUMBER, degrees)}},
    [SV_NODE_MIRROR] = {"mirror", {COUNT(2), REQUIRED("normal", FIELD_DIRECTION, axis)}},
    [SV_NODE_BOX] = {"box", {REQUIRED("size", FIELD_VECTOR, size), CENTRED}},
    [SV_NODE_SPHERE] = {"sphere", {RADIUS, SIDES}},
    [SV_NODE_CYLINDER] = {"cylinder", {RADIUS, HEIGHT, SIDES, CENTRED}},
    [SV_NODE_CONE] = {"cone",
                      {RADIUS, OPTIONAL("top-radius", FIELD_NUMBER, second_radius), HEIGHT, SIDES, CENTRED}},
    [SV_NODE_PRISM] = {"prism", {RADIUS, HEIGHT, SIDES, CENTRED}},
    [SV_NODE_TORUS] = {"torus",
                       {RADIUS, REQUIRED("tube-radius", FIELD_NUMBER, second_radius), SIDES,
                        INTEGER("tube-sides", second_sides, 3, SV_MAX_TRIANGLES)}},
    [SV_NODE_HALF_SPACE] = {.name = "half-space"},
    [SV_NODE_MESH] = {.name = "mesh"},
    [SV_NODE_SUBDIVISION] = {"subdivision", {LEVEL}},
    [SV_NODE_NURBS_SPHERE] = {"nurbs-sphere", {SIDES, ROWS, LEVEL}},
    [SV_NODE_NURBS_TORUS] = {"nurbs-torus", {SIDES, ROWS, LEVEL}},
};

const char *sv_shape_xml_name(SvNodeKind kind)
{
    return kinds[kind].name;
}

bool sv_shape_xml_parse_name(const char *name, SvNodeKind *kind)
{
    for (int i = 0; i < SV_NODE_KIND_COUNT; i++)
        if (strcmp(name, kinds[i].name) == 0) {
            *kind = (SvNodeKind)i;
            return true;
        }
    return false;
}

static void read_field(SvXmlElement *element, const Field *field, SvShape *shape)
{
    gpointer member = G_STRUCT_MEMBER_P(shape, field->offset);
    switch (field->type) {
    case FIELD_NUMBER:
        sv_xml_number(element, field->name, SV_ANY_NUMBER, member);
        break;
    case FIELD_VECTOR:
        sv_xml_vector(element, field->name, member);
        break;
    case FIELD_DIRECTION:
        if (sv_xml_vector(element, field->name, member) && sv_vec3_length(*(SvVec3 *)member) == 0)
            sv_xml_fail(element, SV_ERROR_INVALID, _("“%s” has no direction"), field->name);
        break;
    case FIELD_INTEGER:
        sv_xml_integer(element, field->name, field->least, field->most, member);
        break;
    case FIELD_FLAG:
        sv_xml_flag(element, field->name, member);
        break;
    }
}

void sv_shape_xml_read(SvXmlElement *element, SvNode *node)
{
    for (const Field *field = kinds[node->kind].fields; field->name; field++)
        if (!field->required || sv_xml_require(element, field->name))
            read_field(element, field, &node->shape);
}

static void write_field(SvXmlWriter *writer, const Field *field, const SvShape *shape)
{
    gconstpointer member = (const char *)shape + field->offset;
    switch (field->type) {
    case FIELD_NUMBER:
        sv_xml_put_number(writer, field->name, *(const double *)member);
        break;
    case FIELD_VECTOR:
    case FIELD_DIRECTION:
        sv_xml_put_vector(writer, field->name, *(const SvVec3 *)member);
        break;
    case FIELD_INTEGER:
        if (*(const int *)member != 0)
            sv_xml_put_number(writer, field->name, *(const int *)member);
        break;
    case FIELD_FLAG:
        sv_xml_put_flag(writer, field->name, *(const bool *)member);
        break;
    }
}

void sv_shape_xml_write(SvXmlWriter *writer, const SvNode *node)
{
    for (const Field *field = kinds[node->kind].fields; field->name; field++)
        write_field(writer, field, &node->shape);
}
