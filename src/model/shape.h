/* The settings of a node, and the fields that describe them. Files, the inspector and the cache reach a shape
 * only through its kind's fields (model/kinds.h), so they need no code for any one kind. */
#pragma once

#include "base/digest.h"
#include "geometry/planar/fineness.h"
#include "geometry/planar/region.h"
#include "model/quantity.h"

typedef struct SvSketch SvSketch;

/* Each kind uses a few members. Strings are GRefStrings, and NULL when empty. */
typedef struct {
    SvVec3 size, step, axis;
    double radius, second_radius, height, degrees;
    int sides, second_sides, count;
    int level; /* of tessellation; 0 follows the view */
    bool centred;
    bool finer;          /* curves are divided as by OpenSCAD's versions after 2021.01 */
    SvFineness fineness; /* for curves whose size is known only once the operands are */
    SvRegion *outlines;
    SvSketch *sketch; /* NULL is an empty one */
    double growth;    /* by which a sketch's outline is offset */
    bool inward;      /* the solid lies behind its XY plane, in the face that it is on */
    bool endless;     /* it reaches through all the others, whatever its height */

    union {
        struct {
            SvVec2 top_scale;
            int slices;   /* 0 follows the fineness */
            int segments; /* the fewest edges in a loop of a bent extrusion */
        } extrusion;
        struct {
            double start;
        } revolution;
        struct {
            double distance;
            int join; /* an SvJoin */
        } offset;
        struct {
            bool cut;
        } projection;
        struct {
            bool follows[3]; /* an axis with no size takes the factor of the one with the largest */
        } resize;
        struct {
            char *words, *font, *direction, *language, *script;
            char *font_files; /* absolute paths, a line each */
            double size, spacing;
            int across, upward; /* alignments, among the field's choices */
        } text;
        struct {
            char *layer, *id;
            double dpi, scale;
            SvVec2 origin;
            bool as_openscad; /* with its departures from the format */
        } drawing;
        struct {
            bool inverted;
        } height_map;
        struct {
            double size;
            int edges;   /* an SvRoundedEdges, or for a cylinder an SvRoundedRims */
            int profile; /* an SvEdgeProfile */
            int sides;
        } rounding;
        struct {
            int style, size, fit, extent; /* of the enums in model/kinds/hole.h */
            double allowance;             /* is added to its diameters */
        } hole;
        struct {
            double thickness;
            int opening; /* an SvOpening */
        } shell;
        struct {
            double distance; /* of the plane from the origin, along `axis` */
            SvVec3 turn;     /* of the upper half, before it moves by `step` */
            int keep;        /* an SvHalves */
            char *lower_name, *upper_name;
        } split;
        struct {
            int rows;
            SvVec3 row_step;
        } grid;
    };
} SvShape;

/* Whether an extrusion has no twist and no taper. */
static inline bool sv_extrusion_is_straight(const SvShape *shape)
{
    return shape->degrees == 0 && shape->extrusion.top_scale.x == 1 && shape->extrusion.top_scale.y == 1;
}

typedef enum {
    SV_FIELD_NUMBER,    /* double */
    SV_FIELD_PAIR,      /* two doubles */
    SV_FIELD_VECTOR,    /* SvVec3 */
    SV_FIELD_DIRECTION, /* an SvVec3 that is never zero */
    SV_FIELD_INTEGER,   /* int; 0 means that it is not set */
    SV_FIELD_FLAG,      /* bool */
    SV_FIELD_CHOICE,    /* int: an index into the field's choices */
    SV_FIELD_TEXT,      /* GRefString */
    SV_FIELD_OUTLINES,  /* SvRegion *, which may be NULL */
    SV_FIELD_SKETCH,    /* the shape's sketch */
} SvFieldType;

typedef enum {
    SV_FIELD_REQUIRED = 1 << 0, /* a document must give it */
    SV_FIELD_DIAMETER =
        1 << 1, /* a radius that is shown doubled, which is how holes and shafts are specified */
    SV_FIELD_SWITCH = 1 << 2,  /* an integer of two values, shown as off and on */
    SV_FIELD_FONT = 1 << 3,    /* text that is a Fontconfig pattern */
    SV_FIELD_DERIVED = 1 << 4, /* made from the other fields, and dropped when one of them changes */
    SV_FIELD_SINCE_VERSION_2 =
        1 << 5,                   /* of a kind that is older: it is saved only when it is not the default */
    SV_FIELD_READS_FILE = 1 << 6, /* a change has the linked file read again */
} SvFieldFlags;

/* How a person enters a number. */
typedef struct {
    const char *label; /* untranslated; the accessible name */
    SvQuantity quantity;
    double minimum, maximum, step;
    bool nonzero;
} SvFieldSpec;

typedef struct {
    const char *word, *label;
} SvFieldChoice;

/* A list of fields ends with one that has no name, and a list of choices with one that has no word. */
typedef struct {
    const char *name; /* in documents and patterns */
    SvFieldType type;
    size_t offset; /* in SvShape */
    SvFieldFlags flags;
    SvFieldSpec spec; /* without a label, the inspector does not show the field */
    const char *hint; /* untranslated; may be NULL */
    int least, most;  /* what a document may give for an integer */
    const SvFieldChoice *choices;
    bool (*applies)(const SvShape *shape); /* whether it has any effect, and so is shown; NULL for always */
} SvField;

/* NULL when there is none of that name. */
const SvField *sv_fields_find(const SvField *fields, const char *name);

/* How many numbers the field holds: none for text and outlines, and one for a flag or a choice. */
int sv_field_number_count(const SvField *field);

/* Those numbers, from x on. */
SvVec3 sv_field_get(const SvField *field, const SvShape *shape);
void sv_field_set(const SvField *field, SvShape *shape, SvVec3 numbers);

/* Never NULL. */
const char *sv_field_get_text(const SvField *field, const SvShape *shape);
void sv_field_set_text(const SvField *field, SvShape *shape, const char *text);

/* Sets a choice by its word. Returns false, changing nothing, when it has no such word. */
bool sv_field_choose(const SvField *field, SvShape *shape, const char *word);

/* A plain copy of a shape needs the first, to share the strings and outlines; the second lets go of them. */
void sv_shape_acquire(const SvField *fields, SvShape *shape);
void sv_shape_release(const SvField *fields, SvShape *shape);

/* To be called after a field has been changed. */
void sv_shape_drop_derived(const SvField *fields, SvShape *shape);

void sv_shape_digest(const SvField *fields, const SvShape *shape, SvDigest *digest);

typedef void (*SvFieldPrinter)(const SvField *field, const SvShape *shape, GString *text);

/* Appends `pattern`, where {name} stands for what `print` makes of that field. {name?words} stands for the
 * words, with the field in place of any @, but for nothing when the field is zero or empty. */
void sv_shape_fill_in(const SvField *fields, const SvShape *shape, const char *pattern, SvFieldPrinter print,
                      GString *text);
