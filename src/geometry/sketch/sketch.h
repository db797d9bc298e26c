/* A sketch as it was drawn: points, the curves through them, and the dimensions that were typed.
 *
 * Curves that name the same point are joined there. Points keep the places where they were drawn, and only
 * solving (solve.h) moves them to meet the dimensions. So a dimension that is changed and changed back gives
 * the same shape again. A sketch is counted by reference, and constant once shared. */
#pragma once

#include "base/digest.h"
#include "geometry/planar/region.h"

/* docs/limits.md states the same numbers. */
#define SV_MAX_SKETCH_LENGTH 1e6
enum {
    SV_MAX_SKETCH_ENTITIES = 10000,
    SV_MAX_ENTITY_ID = 100000000,
};

/* Names an entity across edits, and in documents. It is never 0. */
typedef uint32_t SvEntityId;

/* The comments say what each has for parts. */
typedef enum {
    SV_ENTITY_POINT,
    SV_ENTITY_LINE,    /* two points */
    SV_ENTITY_ARC,     /* two points; it runs counter-clockwise from the first for a positive sweep */
    SV_ENTITY_CIRCLE,  /* its centre */
    SV_ENTITY_SPLINE,  /* the points that it passes; it is a smooth loop when the last is the first */
    SV_ENTITY_DRAWING, /* the point that its outlines are relative to */
    SV_ENTITY_OFFSET,  /* a curve or a drawing: it follows that, and all that is joined to it */
    SV_ENTITY_TYPE_COUNT,
} SvEntityType;

typedef enum {
    SV_SKETCH_X,
    SV_SKETCH_Y,
    SV_SKETCH_ROUNDING, /* the radius of a corner where just two curves meet */
    SV_SKETCH_LENGTH,
    SV_SKETCH_ANGLE, /* from the X axis; this is also what keeps a line horizontal or vertical */
    SV_SKETCH_RADIUS,
    SV_SKETCH_SWEEP,
    SV_SKETCH_DIAMETER,
    SV_SKETCH_WIDTH,
    SV_SKETCH_DISTANCE, /* outward */
    SV_SKETCH_DIMENSION_COUNT,
} SvSketchDimension;

typedef struct {
    const char *name;  /* in documents */
    const char *label; /* untranslated */
    SvEntityType owner;
    double least, most;
    bool required; /* the entity has no shape without it */
    bool in_degrees;
} SvSketchDimensionInfo;

extern const SvSketchDimensionInfo sv_sketch_dimensions[SV_SKETCH_DIMENSION_COUNT];

/* What a point's X or Y is measured from. */
typedef enum {
    SV_DATUM_ORIGIN,
    SV_DATUM_LOW, /* the face's left or lower limit */
    SV_DATUM_MIDDLE,
    SV_DATUM_HIGH, /* from here, it is measured the other way: into the face */
} SvDatum;

typedef struct {
    SvEntityId id;
    SvEntityType type;
    GArray *parts; /* SvEntityId; copies share it, so replace it to change it */
    double dimensions[SV_SKETCH_DIMENSION_COUNT]; /* NAN where none is set */
    SvVec2 at;                                    /* of a point */
    SvDatum datums[2];                            /* of a point */
    bool is_guide;                                /* a curve that holds its points, but bounds nothing */
    SvRegion *outlines;                           /* of a drawing; resolved */
} SvEntity;

typedef struct SvSketch {
    GArray *entities;           /* SvEntity, by rising id */
    SvEntityId axis;            /* the line that a revolution turns about; 0 for the Y axis */
    SvVec2 face_low, face_high; /* the limits of the face that it lies on */
} SvSketch;

SvSketch *sv_sketch_new(void);

/* A copy that may be changed. That of NULL is empty. */
SvSketch *sv_sketch_copy(const SvSketch *sketch);
SvSketch *sv_sketch_ref(const SvSketch *sketch);
void sv_sketch_unref(SvSketch *sketch);

/* Appends an entity with the next id and no dimensions. It stays where it is until one is added or removed.
 */
SvEntity *sv_sketch_add(SvSketch *sketch, SvEntityType type, const SvEntityId *parts, size_t part_count);
SvEntityId sv_sketch_add_point(SvSketch *sketch, SvVec2 at);

/* NULL when there is none. It may be changed when the sketch may. */
SvEntity *sv_sketch_find(const SvSketch *sketch, SvEntityId id);

/* Wherever it has that part. */
void sv_entity_replace_part(SvEntity *entity, SvEntityId old, SvEntityId replacement);

/* Removes the entities, what is built on them, and the points that this leaves unused. A spline that can do
 * without a point only loses that. */
void sv_sketch_remove(SvSketch *sketch, const SvEntityId *ids, size_t count);

/* Where a datum is on an axis, which is 0 for X and 1 for Y. */
double sv_sketch_datum(const SvSketch *sketch, SvDatum datum, int axis);

static inline double sv_datum_direction(SvDatum datum)
{
    return datum == SV_DATUM_HIGH ? -1 : 1;
}

static inline bool sv_sketch_has_face(const SvSketch *sketch)
{
    return sketch->face_low.x < sketch->face_high.x;
}

/* Of its points, as they were drawn. For none, or for NULL, it is the origin. */
SvBounds sv_sketch_bounds(const SvSketch *sketch);

/* Of all its entities (SvEntityId). */
GArray *sv_sketch_list_ids(const SvSketch *sketch);

/* A dimension's value; or where none is set, what it would be now. */
double sv_sketch_measure(const SvSketch *sketch, const SvEntity *entity, SvSketchDimension dimension);

static inline SvSketchDimension sv_sketch_axis_dimension(int axis)
{
    return axis == 0 ? SV_SKETCH_X : SV_SKETCH_Y;
}

/* Names one dimension of one entity, for whatever drives it. */
typedef uint32_t SvSketchKey;

static inline SvSketchKey sv_sketch_key(SvEntityId id, SvSketchDimension dimension)
{
    return id * SV_SKETCH_DIMENSION_COUNT + dimension;
}

static inline SvEntityId sv_sketch_key_entity(SvSketchKey key)
{
    return key / SV_SKETCH_DIMENSION_COUNT;
}

static inline SvSketchDimension sv_sketch_key_dimension(SvSketchKey key)
{
    return key % SV_SKETCH_DIMENSION_COUNT;
}

/* Returns false when it is not set, or `sketch` is NULL. */
bool sv_sketch_get_dimension(const SvSketch *sketch, SvSketchKey key, double *value);

/* A new sketch. The entity must exist, and `value` must be within the dimension's range, or NAN. */
SvSketch *sv_sketch_with_dimension(const SvSketch *sketch, SvSketchKey key, double value);

/* NULL counts as empty. */
void sv_sketch_digest(const SvSketch *sketch, SvDigest *digest);

static inline SvEntity *sv_sketch_entity(const SvSketch *sketch, size_t index)
{
    return &g_array_index(sketch->entities, SvEntity, index);
}

static inline size_t sv_sketch_index(const SvSketch *sketch, SvEntityId id)
{
    return (size_t)(sv_sketch_find(sketch, id) - sv_sketch_entity(sketch, 0));
}

static inline SvEntityId sv_entity_part(const SvEntity *entity, size_t index)
{
    return g_array_index(entity->parts, SvEntityId, index);
}

/* Where a part that is a point lies. */
static inline SvVec2 sv_sketch_place(const SvSketch *sketch, const SvEntity *entity, size_t part)
{
    return sv_sketch_find(sketch, sv_entity_part(entity, part))->at;
}

static inline bool sv_entity_is_curve(const SvEntity *entity)
{
    return entity->type == SV_ENTITY_LINE || entity->type == SV_ENTITY_ARC ||
           entity->type == SV_ENTITY_CIRCLE || entity->type == SV_ENTITY_SPLINE;
}

static inline bool sv_entity_can_be_offset(const SvEntity *entity)
{
    return sv_entity_is_curve(entity) || entity->type == SV_ENTITY_DRAWING;
}

static inline bool sv_entity_has(const SvEntity *entity, SvSketchDimension dimension)
{
    return !isnan(entity->dimensions[dimension]);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSketch, sv_sketch_unref)
