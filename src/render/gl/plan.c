#include "render/gl/plan.h"

#define SPARE_ROOM 1.4

enum {
    MOST_TALLY_REGISTERS = 16,
    SMALL_POOL = 4096,
    FIRST_ROUNDS = 8,
    LATE_ROUND = 32, /* starting again after this many costs more than too much room does */
};

/* Each with the side of the smallest tile that is worth drawing the scene for, before the next is better. */
static const struct {
    const char *name;
    int least_side;
} automatic[] = {{"seek", 192}, {"array", 192}, {"list", 48}, {"peel-list", 0}, {"peel-2p", 0}};

SvGlPlan sv_gl_plan_first(const SvGlMethod *method, const SvGlScene *gl_scene)
{
    /* Seeking scans a pixel's crossings for each leaf that is rasterised, so it pays where those are few. */
    const bool is_opaque = gl_scene->block.settings.mode == SV_MODE_OPAQUE;
    if (!method || method->direction == SV_GL_SEEKING) {
        const bool seeks = is_opaque && (method || 2 * gl_scene->interval_count >= gl_scene->slot_count);
        method = sv_gl_method_find(seeks ? "seek" : "array");
    }
    if (method->direction == SV_GL_SEEKING)
        return (SvGlPlan){method, .places = 6, .rounds = 1};

    /* With one material, the tally holds little more than groups. */
    const bool few = gl_scene->block.settings.options & SV_OPTION_ONE_MATERIAL;
    if (method->direction == SV_GL_CAPTURE)
        return (SvGlPlan){method, .places = 12.0 / method->cells,
                          .tally_places = few ? 4 : MOST_TALLY_REGISTERS, .rounds = 1};
    return (SvGlPlan){method, .places = 2, .tally_places = 8, .rounds = FIRST_ROUNDS};
}

int sv_gl_plan_tally_registers(const SvGlPlan *plan)
{
    return plan->method->direction == SV_GL_CAPTURE && plan->tally_places <= MOST_TALLY_REGISTERS
               ? plan->tally_places
               : 0;
}

/* A small pool is rounded up, which costs nothing and saves starting again. */
static size_t count_places(const SvGlPlan *plan, size_t cells, const SvGlLimits *limits)
{
    if (!sv_gl_method_is_pooled(plan->method))
        return plan->method->places > 0 ? (size_t)plan->method->places : (size_t)plan->places;
    return MAX((size_t)ceil(plan->places * (double)cells), MIN(SMALL_POOL, limits->budget / 256));
}

SvGlLayout sv_gl_plan_measure(const SvGlPlan *plan, const SvGlScene *gl_scene, SvRect rect,
                              const SvGlLimits *limits)
{
    const SvGlMethod *method = plan->method;
    const bool pooled = sv_gl_method_is_pooled(method);
    const size_t pixels = (size_t)((sv_rect_width(rect) + 7) & ~7) * ((sv_rect_height(rect) + 7) & ~7);
    const bool seeks = method->direction == SV_GL_SEEKING;
    const size_t cells =
        seeks && gl_scene->interval_count == gl_scene->slot_count ? 0 : pixels * method->cells;
    const size_t counters = sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_BUCKET_COUNTERS) ? method->cells : 1;
    const size_t places = count_places(plan, cells / counters, limits);
    const size_t head_words = method->hold == SV_GL_HOLD_PAIR ? 3 : method->hold == SV_GL_HOLD_SPANS ? 2 : 1;
    const size_t resumed = seeks || sv_gl_plan_tally_registers(plan) > 0 ? 0 : pixels;
    const size_t walks = method->direction == SV_GL_DUAL ? 2 * resumed : resumed;
    const size_t counted = !seeks && method->direction != SV_GL_CAPTURE && gl_scene->meets_start ? pixels : 0;
    SvGlLayout layout = {
        .pixels = pixels,
        .places = places,
        .counters = counters,
        .sizes =
            {
                [SV_GL_STORE_STATUS] =
                    sizeof(SvGlStatus) + MAX(walks * plan->tally_places, 1) * SV_GL_TALLY_ENTRY_BYTES,
                [SV_GL_STORE_WALKS] = walks * SV_WALK_BYTES,
                [SV_GL_STORE_WINDINGS] = counted * plan->tally_places * SV_GL_TALLY_ENTRY_BYTES,
                [SV_GL_STORE_HEADS] = cells * head_words * sizeof(uint32_t),
                [SV_GL_STORE_RECORDS] = places * (pooled ? counters : cells) * SV_GL_RECORD_BYTES,
                [SV_GL_STORE_LINKS] =
                    method->hold == SV_GL_HOLD_LIST ? places * counters * sizeof(uint32_t) : 0,
                [SV_GL_STORE_WINDOWS] = resumed * SV_GL_WINDOW_BYTES,
            },
    };
    for (int store = 0; store < SV_GL_STORE_COUNT && layout.total != SIZE_MAX; store++)
        layout.total =
            layout.sizes[store] > limits->largest_store ? SIZE_MAX : layout.total + layout.sizes[store];
    return layout;
}

bool sv_gl_plan_meets(const SvGlPlan *plan, const SvGlNeeds *needs)
{
    return !needs->trouble && needs->rounds <= plan->rounds;
}

bool sv_gl_plan_grow(SvGlPlan *plan, const SvGlNeeds *needs)
{
    /* A walk that lacked crossings may have filled its tally only for that reason, so places come first. */
    const bool in_registers = sv_gl_plan_tally_registers(plan) > 0;
    if (needs->trouble & SV_GL_LACKED_PLACES)
        plan->places = sv_gl_method_is_pooled(plan->method) ? SPARE_ROOM * needs->places
                                                            : ceil(SPARE_ROOM * needs->places);
    else if (needs->trouble & SV_GL_TALLY_FULL)
        plan->tally_places *= needs->rounds > LATE_ROUND ? 8 : in_registers ? 4 : 2;
    else if (needs->trouble && in_registers)
        plan->tally_places = 2 * MOST_TALLY_REGISTERS; /* it was cut short, and this walk can resume */
    else if (needs->trouble)
        return false;
    else
        plan->rounds = MAX(4 * plan->rounds, FIRST_ROUNDS);
    return true;
}

void sv_gl_plan_settle(SvGlPlan *plan, const SvGlNeeds *needs)
{
    if (plan->method->direction == SV_GL_CAPTURE && sv_gl_method_is_pooled(plan->method))
        plan->places = MAX(SPARE_ROOM * needs->places, MAX(0.9 * plan->places, 1));
    if (plan->rounds > 1)
        plan->rounds = (int)MAX(SPARE_ROOM * needs->rounds + 2, 0.75 * plan->rounds);
}

static size_t automatic_place(const SvGlPlan *plan)
{
    size_t place = 0;
    while (place + 1 < G_N_ELEMENTS(automatic) && strcmp(automatic[place].name, plan->method->name) != 0)
        place++;
    return place;
}

bool sv_gl_plan_suits(const SvGlPlan *plan, const SvGlScene *gl_scene, const SvGlLimits *limits)
{
    const int side = automatic[automatic_place(plan)].least_side;
    const SvRect least = {0, 0, MIN(side, sv_rect_width(gl_scene->rect)),
                          MIN(side, sv_rect_height(gl_scene->rect))};
    return side == 0 || sv_gl_plan_measure(plan, gl_scene, least, limits).total <= limits->budget;
}

bool sv_gl_plan_fall_back(SvGlPlan *plan, const SvGlScene *gl_scene)
{
    const size_t next = automatic_place(plan) + 1;
    if (next == G_N_ELEMENTS(automatic))
        return false;
    *plan = sv_gl_plan_first(sv_gl_method_find(automatic[next].name), gl_scene);
    return true;
}
