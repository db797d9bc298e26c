#include "geometry/sketch/sketch.h"

#include "base/error.h"
#include "geometry/planar/vec2.h"

#define LONGEST SV_MAX_SKETCH_LENGTH
#define SHORTEST 1e-6

const SvSketchDimensionInfo sv_sketch_dimensions[SV_SKETCH_DIMENSION_COUNT] = {
    [SV_SKETCH_X] = {"x", N_("X"), SV_ENTITY_POINT, -LONGEST, LONGEST},
    [SV_SKETCH_Y] = {"y", N_("Y"), SV_ENTITY_POINT, -LONGEST, LONGEST},
    [SV_SKETCH_ROUNDING] = {"rounding", N_("Rounding"), SV_ENTITY_POINT, 0, LONGEST},
    [SV_SKETCH_LENGTH] = {"length", N_("Length"), SV_ENTITY_LINE, SHORTEST, LONGEST},
    [SV_SKETCH_ANGLE] = {"angle", N_("Angle"), SV_ENTITY_LINE, -360, 360, .in_degrees = true},
    [SV_SKETCH_RADIUS] = {"radius", N_("Radius"), SV_ENTITY_ARC, SHORTEST, LONGEST},
    [SV_SKETCH_SWEEP] = {"sweep", N_("Sweep"), SV_ENTITY_ARC, -359, 359, .required = true,
                         .in_degrees = true},
    [SV_SKETCH_DIAMETER] = {"diameter", N_("Diameter"), SV_ENTITY_CIRCLE, SHORTEST, LONGEST,
                            .required = true},
    [SV_SKETCH_WIDTH] = {"width", N_("Width"), SV_ENTITY_DRAWING, SHORTEST, LONGEST, .required = true},
    [SV_SKETCH_DISTANCE] = {"distance", N_("Offset"), SV_ENTITY_OFFSET, -LONGEST, LONGEST, .required = true},
};

static void clear_entity(gpointer data)
{
    SvEntity *entity = data;
    g_array_unref(entity->parts);
    g_clear_pointer(&entity->outlines, sv_region_free);
}

SvSketch *sv_sketch_new(void)
{
    SvSketch *sketch = g_atomic_rc_box_new0(SvSketch);
    sketch->entities = g_array_new(false, false, sizeof(SvEntity));
    g_array_set_clear_func(sketch->entities, clear_entity);
    return sketch;
}

SvSketch *sv_sketch_copy(const SvSketch *sketch)
{
    SvSketch *copy = sv_sketch_new();
    if (!sketch)
        return copy;
    *copy = (SvSketch){copy->entities, sketch->axis, sketch->face_low, sketch->face_high};
    g_array_append_vals(copy->entities, sketch->entities->data, sketch->entities->len);
    for (guint i = 0; i < copy->entities->len; i++) {
        const SvEntity *entity = sv_sketch_entity(copy, i);
        g_array_ref(entity->parts);
        if (entity->outlines)
            sv_region_ref(entity->outlines);
    }
    return copy;
}

SvSketch *sv_sketch_ref(const SvSketch *sketch)
{
    return g_atomic_rc_box_acquire((SvSketch *)sketch);
}

static void clear_sketch(gpointer sketch)
{
    g_array_unref(((SvSketch *)sketch)->entities);
}

void sv_sketch_unref(SvSketch *sketch)
{
    g_atomic_rc_box_release_full(sketch, clear_sketch);
}

SvEntity *sv_sketch_add(SvSketch *sketch, SvEntityType type, const SvEntityId *parts, size_t part_count)
{
    const guint count = sketch->entities->len;
    SvEntity entity = {.id = count > 0 ? sv_sketch_entity(sketch, count - 1)->id + 1 : 1,
                       .type = type,
                       .parts = g_array_new(false, false, sizeof(SvEntityId))};
    g_array_append_vals(entity.parts, parts, (guint)part_count);
    for (int i = 0; i < SV_SKETCH_DIMENSION_COUNT; i++)
        entity.dimensions[i] = NAN;
    g_array_append_val(sketch->entities, entity);
    return sv_sketch_entity(sketch, count);
}

SvEntityId sv_sketch_add_point(SvSketch *sketch, SvVec2 at)
{
    SvEntity *point = sv_sketch_add(sketch, SV_ENTITY_POINT, NULL, 0);
    point->at = at;
    return point->id;
}

static int compare_id(const void *id, const void *entity)
{
    const SvEntityId wanted = *(const SvEntityId *)id, own = ((const SvEntity *)entity)->id;
    return (wanted > own) - (wanted < own);
}

SvEntity *sv_sketch_find(const SvSketch *sketch, SvEntityId id)
{
    const GArray *entities = sketch->entities;
    return entities->len > 0 ? bsearch(&id, entities->data, entities->len, sizeof(SvEntity), compare_id)
                             : NULL;
}

void sv_entity_replace_part(SvEntity *entity, SvEntityId old, SvEntityId replacement)
{
    g_autoptr(GArray) shared = entity->parts;
    entity->parts = g_array_copy(shared);
    for (guint i = 0; i < entity->parts->len; i++)
        if (sv_entity_part(entity, i) == old)
            g_array_index(entity->parts, SvEntityId, i) = replacement;
}

/* Takes the doomed parts from a curve, and returns whether it can do without them. */
static bool survives(const SvSketch *sketch, SvEntity *curve, const bool *doomed)
{
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(SvEntityId));
    for (guint i = 0; i < curve->parts->len; i++) {
        const SvEntityId part = sv_entity_part(curve, i);
        if (!doomed[sv_sketch_index(sketch, part)] &&
            (kept->len == 0 || part != g_array_index(kept, SvEntityId, kept->len - 1)))
            g_array_append_val(kept, part);
    }
    if (kept->len == curve->parts->len)
        return true;
    if (curve->type != SV_ENTITY_SPLINE || kept->len < 2)
        return false;
    const SvEntityId first = g_array_index(kept, SvEntityId, 0);
    const bool is_loop = sv_entity_part(curve, 0) == sv_entity_part(curve, curve->parts->len - 1);
    if (is_loop && first != g_array_index(kept, SvEntityId, kept->len - 1))
        g_array_append_val(kept, first);
    if (is_loop && kept->len < 4)
        return false;
    g_array_unref(curve->parts);
    curve->parts = g_steal_pointer(&kept);
    return true;
}

void sv_sketch_remove(SvSketch *sketch, const SvEntityId *ids, size_t count)
{
    const guint total = sketch->entities->len;
    g_autofree bool *doomed = g_new0(bool, total + 1);
    g_autofree bool *used = g_new0(bool, total + 1);
    for (size_t i = 0; i < count; i++)
        if (sv_sketch_find(sketch, ids[i]))
            doomed[sv_sketch_index(sketch, ids[i])] = true;

    /* An offset comes after its curve, so one pass reaches it. */
    for (guint i = 0; i < total; i++) {
        SvEntity *entity = sv_sketch_entity(sketch, i);
        doomed[i] = doomed[i] || !survives(sketch, entity, doomed);
        for (guint part = 0; part < entity->parts->len && !doomed[i]; part++)
            used[sv_sketch_index(sketch, sv_entity_part(entity, part))] = true;
    }
    for (guint i = total; i-- > 0;)
        if (doomed[i] || (sv_sketch_entity(sketch, i)->type == SV_ENTITY_POINT && !used[i]))
            g_array_remove_index(sketch->entities, i);
    if (!sv_sketch_find(sketch, sketch->axis))
        sketch->axis = 0;
}

double sv_sketch_datum(const SvSketch *sketch, SvDatum datum, int axis)
{
    const double low = sv_vec2_along(sketch->face_low, axis), high = sv_vec2_along(sketch->face_high, axis);
    const double places[] = {[SV_DATUM_ORIGIN] = 0,
                             [SV_DATUM_LOW] = low,
                             [SV_DATUM_MIDDLE] = (low + high) / 2,
                             [SV_DATUM_HIGH] = high};
    return places[datum];
}

SvBounds sv_sketch_bounds(const SvSketch *sketch)
{
    SvBounds bounds = sv_bounds_empty();
    for (guint i = 0; sketch && i < sketch->entities->len; i++) {
        const SvEntity *point = sv_sketch_entity(sketch, i);
        if (point->type == SV_ENTITY_POINT)
            bounds = sv_bounds_add(bounds, sv_vec3(point->at.x, point->at.y, 0));
    }
    return sv_bounds_is_empty(bounds) ? (SvBounds){0} : bounds;
}

GArray *sv_sketch_list_ids(const SvSketch *sketch)
{
    GArray *ids = g_array_new(false, false, sizeof(SvEntityId));
    for (guint i = 0; i < sketch->entities->len; i++)
        g_array_append_val(ids, sv_sketch_entity(sketch, i)->id);
    return ids;
}

static SvVec2 chord_of(const SvSketch *sketch, const SvEntity *curve)
{
    return sv_vec2_sub(sv_sketch_place(sketch, curve, 1), sv_sketch_place(sketch, curve, 0));
}

double sv_sketch_measure(const SvSketch *sketch, const SvEntity *entity, SvSketchDimension dimension)
{
    if (sv_entity_has(entity, dimension))
        return entity->dimensions[dimension];
    switch (dimension) {
    case SV_SKETCH_X:
        return (entity->at.x - sv_sketch_datum(sketch, entity->datums[0], 0)) *
               sv_datum_direction(entity->datums[0]);
    case SV_SKETCH_Y:
        return (entity->at.y - sv_sketch_datum(sketch, entity->datums[1], 1)) *
               sv_datum_direction(entity->datums[1]);
    case SV_SKETCH_LENGTH:
        return sv_vec2_length(chord_of(sketch, entity));
    case SV_SKETCH_ANGLE:
        return sv_vec2_degrees(chord_of(sketch, entity));
    case SV_SKETCH_RADIUS:
        return fmin(LONGEST, sv_vec2_length(chord_of(sketch, entity)) /
                                 fabs(2 * sv_sin_degrees(entity->dimensions[SV_SKETCH_SWEEP] / 2)));
    default:
        return 0;
    }
}

bool sv_sketch_get_dimension(const SvSketch *sketch, SvSketchKey key, double *value)
{
    const SvEntity *entity = sketch ? sv_sketch_find(sketch, sv_sketch_key_entity(key)) : NULL;
    if (!entity || !sv_entity_has(entity, sv_sketch_key_dimension(key)))
        return false;
    *value = entity->dimensions[sv_sketch_key_dimension(key)];
    return true;
}

SvSketch *sv_sketch_with_dimension(const SvSketch *sketch, SvSketchKey key, double value)
{
    SvSketch *copy = sv_sketch_copy(sketch);
    sv_sketch_find(copy, sv_sketch_key_entity(key))->dimensions[sv_sketch_key_dimension(key)] = value;
    return copy;
}

static void digest_entity(const SvEntity *entity, SvDigest *digest)
{
    const double numbers[] = {entity->id,       entity->type,      entity->at.x,      entity->at.y,
                              entity->is_guide, entity->datums[0], entity->datums[1], entity->parts->len};
    sv_digest_add_numbers(digest, numbers, G_N_ELEMENTS(numbers));
    sv_digest_add_numbers(digest, entity->dimensions, SV_SKETCH_DIMENSION_COUNT);
    for (guint i = 0; i < entity->parts->len; i++)
        sv_digest_add(digest, sv_entity_part(entity, i));
    sv_region_digest(entity->outlines, digest);
}

void sv_sketch_digest(const SvSketch *sketch, SvDigest *digest)
{
    const guint count = sketch ? sketch->entities->len : 0;
    sv_digest_add(digest, count);
    if (count == 0)
        return;
    const double numbers[] = {sketch->axis, sketch->face_low.x, sketch->face_low.y, sketch->face_high.x,
                              sketch->face_high.y};
    sv_digest_add_numbers(digest, numbers, G_N_ELEMENTS(numbers));
    for (guint i = 0; i < count; i++)
        digest_entity(sv_sketch_entity(sketch, i), digest);
}
