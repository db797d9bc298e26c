/* The result's root has two children: the stock's tree of segments, less the triangles that are replaced, and
 * the part's tree. A segment that loses triangles keeps its sphere and its cone, which still hold. */
#include "geometry/surface/graft.h"

#include "base/large-array.h"
#include "base/serial.h"

#include <float.h>
#include <string.h>

typedef struct {
    SvSurface *result;
    const SvSurface *source;
    const uint32_t *places; /* in the result, of each of the source's triangles or the next that is kept */
    SvVec3 shift;           /* of the centres, which are measured from that of the bounds */
} Copying;

static uint32_t kept_count(const Copying *job, const SvSegment *segment)
{
    return job->places[segment->first + segment->count] - job->places[segment->first];
}

/* The segment has a triangle left. */
static void copy_segment(const Copying *job, uint32_t index)
{
    const SvSegment *segment = &job->source->segments[index];
    const uint32_t count = kept_count(job, segment);
    if (count > SV_SEGMENT_TRIANGLES && kept_count(job, segment + 1) % count == 0) {
        copy_segment(job, kept_count(job, segment + 1) > 0 ? index + 1 : segment[1].end);
        return;
    }
    SvSegment *copy = &job->result->segments[job->result->segment_count++];
    *copy = *segment;
    copy->first = job->places[segment->first];
    copy->count = count;
    for (int axis = 0; axis < 3; axis++) {
        copy->centre[axis] = (float)(segment->centre[axis] + job->shift.at[axis]);
        copy->radius += FLT_EPSILON * (fabsf(copy->centre[axis]) + segment->radius);
    }
    if (sv_segment_has_children(copy)) {
        copy_segment(job, index + 1);
        copy_segment(job, segment[1].end);
    }
    copy->end = (uint32_t)job->result->segment_count;
}

/* Appends the triangles that are not marked, by their origins, in `dropped`, which may be NULL. */
static void append(SvSurface *result, const SvSurface *source, const bool *dropped)
{
    g_autofree uint32_t *places = g_new(uint32_t, source->triangle_count + 1);
    for (size_t first = 0, end = 0; first <= source->triangle_count; first = ++end) {
        const size_t place = result->triangle_count;
        for (; end < source->triangle_count && !(dropped && dropped[source->origins[end]]); end++)
            places[end] = (uint32_t)(place + end - first);
        const size_t count = end - first;
        memcpy(&result->triangles[place], &source->triangles[first], count * sizeof *source->triangles);
        memcpy(&result->origins[place], &source->origins[first], count * sizeof *source->origins);
        memcpy(&result->normals[3 * place], &source->normals[3 * first], 3 * count * sizeof *source->normals);
        if (result->colours)
            memcpy(&result->colours[place], &source->colours[first], count * sizeof *source->colours);
        places[end] = (uint32_t)(result->triangle_count += count);
    }
    const SvVec3 shift = sv_vec3_sub(sv_bounds_centre(source->bounds), sv_bounds_centre(result->bounds));
    copy_segment(&(Copying){result, source, places, shift}, 0);
}

static void place_vertices(SvSurface *result, const SvSurface *stock, const SvSurface *part,
                           const uint32_t *numbers)
{
    result->vertex_count = stock->vertex_count;
    for (size_t i = 0; i < part->vertex_count; i++)
        result->vertex_count += numbers[i] >= stock->vertex_count;
    result->vertices = SV_NEW_LARGE(SvVec3, result->vertex_count);
    memcpy(result->vertices, stock->vertices, stock->vertex_count * sizeof *stock->vertices);
    result->grafted = part->bounds;
    for (size_t i = 0; i < part->vertex_count; i++) {
        if (numbers[i] < stock->vertex_count)
            result->grafted = sv_bounds_add(result->grafted, stock->vertices[numbers[i]]);
        result->vertices[numbers[i]] = part->vertices[i];
    }
    result->bounds =
        sv_mesh_bounds(&(SvMesh){.vertices = result->vertices, .vertex_count = result->vertex_count});
}

SvSurface *sv_surface_graft(const SvSurface *stock, const SvSurface *part, const uint32_t *vertex_numbers)
{
    size_t count = stock->triangle_count;
    g_autofree bool *replaced = g_new0(bool, stock->triangle_count + part->triangle_count);
    for (size_t i = 0; i < part->triangle_count; i++) {
        replaced[part->origins[i]] = true;
        count += part->origins[i] >= stock->triangle_count;
    }
    g_assert(part->triangle_count > 0 && count > MAX(part->triangle_count, SV_SEGMENT_TRIANGLES));

    SvSurface *result = g_atomic_rc_box_new(SvSurface);
    *result = (SvSurface){
        .serial = sv_next_serial(),
        .triangles = SV_NEW_LARGE(SvTriangle, count),
        .origins = SV_NEW_LARGE(uint32_t, count),
        .normals = SV_NEW_LARGE(SvPackedNormal, 3 * count),
        .colours = stock->colours && part->colours ? SV_NEW_LARGE(SvRgba, count) : NULL,
        .segments = SV_NEW_LARGE(SvSegment, 1 + stock->segment_count + part->segment_count),
        .segment_count = 1,
        .error = stock->error,
        .stock = stock->serial,
    };
    place_vertices(result, stock, part, vertex_numbers);
    append(result, stock, replaced);
    append(result, part, NULL);
    for (size_t i = count - part->triangle_count; i < count; i++)
        for (int k = 0; k < 3; k++)
            result->triangles[i].corner[k] = vertex_numbers[result->triangles[i].corner[k]];
    result->segments[0] =
        (SvSegment){.radius = (float)((0.5 + FLT_EPSILON) * sv_bounds_diagonal(result->bounds)),
                    .spread = -1,
                    .count = (uint32_t)count,
                    .end = (uint32_t)result->segment_count};
    return result;
}
