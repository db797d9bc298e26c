/* A method and the room that it is given. A frame that runs out of room grows its plan and is drawn again. */
#pragma once

#include "render/gl/gl-scene.h"
#include "render/gl/method.h"

typedef struct {
    const SvGlMethod *method;
    double places;    /* in each cell: on average for a pool, or else of an array that grows */
    int tally_places; /* a power of two */
    int rounds;       /* that are issued, not knowing how many are needed; the GPU skips the rest */
} SvGlPlan;

/* The most that any tile of a frame needed. */
typedef struct {
    double places; /* as in SvGlPlan */
    int rounds;
    uint32_t trouble; /* as in SvGlStatus */
} SvGlNeeds;

/* In bytes. */
typedef struct {
    size_t budget, largest_store;
} SvGlLimits;

typedef struct {
    size_t pixels, places; /* as in SvGlTileBlock */
    size_t counters;
    size_t sizes[SV_GL_STORE_COUNT];
    size_t total; /* SIZE_MAX if the driver has no buffer as large as one of them */
} SvGlLayout;

/* With NULL, the first choice of auto. */
SvGlPlan sv_gl_plan_first(const SvGlMethod *method, const SvGlScene *gl_scene);

SvGlLayout sv_gl_plan_measure(const SvGlPlan *plan, const SvGlScene *gl_scene, SvRect rect,
                              const SvGlLimits *limits);

/* 0 when the tally is in a buffer. */
int sv_gl_plan_tally_registers(const SvGlPlan *plan);

bool sv_gl_plan_meets(const SvGlPlan *plan, const SvGlNeeds *needs);

/* Gives more of what a frame lacked. Returns false when no amount of room would help. */
bool sv_gl_plan_grow(SvGlPlan *plan, const SvGlNeeds *needs);

/* After a frame, gives back slowly what it did not need. */
void sv_gl_plan_settle(SvGlPlan *plan, const SvGlNeeds *needs);

/* Auto goes through methods that are all robust, from the fastest to the most frugal. The first of these
 * tells whether to stay with one, and holds for the last. The second returns false at the last. */
bool sv_gl_plan_suits(const SvGlPlan *plan, const SvGlScene *gl_scene, const SvGlLimits *limits);
bool sv_gl_plan_fall_back(SvGlPlan *plan, const SvGlScene *gl_scene);
