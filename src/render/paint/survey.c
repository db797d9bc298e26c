#include "render/paint/survey.h"

#include "render/paint/vectors.h"

enum {
    SIDE = SV_PATCH_SIDE,
    ROOM = SIDE + SV_VECTOR_WIDTH,
};

typedef enum {
    TOP,
    BOTTOM,
    LEFT,
    RIGHT,
    BORDER_COUNT,
} BorderSide;

typedef struct {
    float depths[ROOM];
    SvPackedNormal normals[ROOM];
    uint32_t leaves[ROOM];
} Border;

struct SvSurveyedPatch {
    bool seen; /* otherwise it is empty, and its borders are out of date */
    Border borders[BORDER_COUNT];
    SvMark *marks;
    size_t mark_count, mark_capacity;
};

static SvSurveyedPatch *patch_at(const SvSurvey *survey, int column, int row)
{
    return &survey->patches[(size_t)(row - survey->grid.y) * survey->grid.width + (column - survey->grid.x)];
}

/* The part of a patch that is in the frame. */
static SvArea area_of(const SvSurvey *survey, int column, int row)
{
    return sv_area_intersect((SvArea){column * SIDE, row * SIDE, SIDE, SIDE}, survey->area);
}

static void add_marks(SvSurveyedPatch *patch, const SvMark *marks, size_t count)
{
    if (count == 0)
        return;
    if (patch->mark_count + count > patch->mark_capacity) {
        patch->mark_capacity = 2 * (patch->mark_count + count);
        patch->marks = g_renew(SvMark, patch->marks, patch->mark_capacity);
    }
    memcpy(patch->marks + patch->mark_count, marks, count * sizeof *marks);
    patch->mark_count += count;
}

SV_INLINE void keep_border(const SvFrame *frame, size_t first, size_t stride, Border *restrict border)
{
    for (size_t i = 0; i < SIDE; i++) {
        border->depths[i] = frame->depth[first + i * stride];
        border->normals[i] = frame->normals[first + i * stride];
        border->leaves[i] = frame->leaves[first + i * stride];
    }
}

static void inspect(const SvFrame *frame, int x, int y, gpointer inspector)
{
    const SvSurvey *survey = inspector;
    SvSurveyedPatch *patch = patch_at(survey, x / SIDE, y / SIDE);
    const SvArea area = area_of(survey, x / SIDE, y / SIDE);
    const SvSamples samples = {.frame = *frame, .x = x, .y = y};
    SvMark marks[2 * SIDE * SIDE];
    add_marks(patch, marks,
              sv_marker_mark_rows(&survey->marker, &samples, area, area.y, area.y + area.height, marks));

    patch->seen = true;
    keep_border(frame, 0, 1, &patch->borders[TOP]);
    keep_border(frame, (SIDE - 1) * SIDE, 1, &patch->borders[BOTTOM]);
    keep_border(frame, 0, SIDE, &patch->borders[LEFT]);
    keep_border(frame, SIDE - 1, SIDE, &patch->borders[RIGHT]);
}

void sv_survey_begin(SvSurvey *survey, const SvLines *lines, const SvSamples *samples, SvPass *pass)
{
    const SvArea area = {samples->x, samples->y, samples->frame.width, samples->frame.height};
    survey->marker = sv_marker_new(lines, &samples->camera, samples->side, false);
    survey->area = area;
    survey->grid = (SvArea){area.x / SIDE, area.y / SIDE, (area.x % SIDE + area.width + SIDE - 1) / SIDE,
                            (area.y % SIDE + area.height + SIDE - 1) / SIDE};

    const size_t count = (size_t)survey->grid.width * survey->grid.height;
    if (count > survey->capacity) {
        sv_survey_clear(survey);
        survey->patches = g_new0(SvSurveyedPatch, count);
        survey->capacity = count;
    }
    for (size_t i = 0; i < count; i++) {
        survey->patches[i].seen = false;
        survey->patches[i].mark_count = 0;
    }
    pass->inspect = inspect;
    pass->inspector = survey;
}

static SvRun border_run(const SvSurveyedPatch *patch, BorderSide side, int first)
{
    static const Border nothing;
    const Border *border = patch->seen ? &patch->borders[side] : &nothing;
    return (SvRun){border->depths + first, border->normals + first, border->leaves + first};
}

/* Each patch takes the marks along its right side and its bottom. */
static void mark_seams(size_t task, int worker G_GNUC_UNUSED, gpointer job)
{
    const SvSurvey *survey = job;
    const SvArea grid = survey->grid;
    const int row = grid.y + (int)task;
    for (int column = grid.x; column < grid.x + grid.width; column++) {
        SvSurveyedPatch *patch = patch_at(survey, column, row);
        const SvArea area = area_of(survey, column, row);
        SvMark marks[SIDE];
        if (column + 1 < grid.x + grid.width && (patch->seen || patch[1].seen))
            add_marks(patch, marks,
                      sv_marker_mark_seam(&survey->marker, border_run(patch, RIGHT, area.y % SIDE),
                                          border_run(patch + 1, LEFT, area.y % SIDE), false,
                                          area.x + area.width - 1, area.y, area.height, marks));
        if (row + 1 < grid.y + grid.height && (patch->seen || patch[grid.width].seen))
            add_marks(patch, marks,
                      sv_marker_mark_seam(&survey->marker, border_run(patch, BOTTOM, area.x % SIDE),
                                          border_run(patch + grid.width, TOP, area.x % SIDE), true, area.x,
                                          area.y + area.height - 1, area.width, marks));
    }
}

void sv_survey_finish(SvSurvey *survey, SvWorkers *workers)
{
    sv_workers_run(workers, survey->grid.height, mark_seams, survey);
}

void sv_survey_trace(const SvSurvey *survey, const SvTracer *tracer, SvArea rect, SvInk *ink)
{
    const SvArea near = sv_area_intersect(
        sv_area_scale(sv_area_grow(rect, tracer->apron), survey->marker.side), survey->area);
    const SvSurveyedPatch *end = patch_at(survey, survey->grid.x, (near.y + near.height - 1) / SIDE + 1);
    sv_ink_reset(ink, rect, tracer->apron);
    for (const SvSurveyedPatch *patch = patch_at(survey, survey->grid.x, near.y / SIDE); patch < end; patch++)
        if (patch->mark_count > 0)
            sv_tracer_press(tracer, patch->marks, patch->mark_count, rect, ink);
}

void sv_survey_clear(SvSurvey *survey)
{
    for (size_t i = 0; i < survey->capacity; i++)
        g_free(survey->patches[i].marks);
    g_clear_pointer(&survey->patches, g_free);
    survey->capacity = 0;
}
