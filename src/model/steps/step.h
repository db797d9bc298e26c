/* One step of a deformation history. It records the gesture and not its result, so it is small, its numbers
 * can be changed afterwards, and it follows when the steps before it change. Everything is in the leaf's
 * space. */
#pragma once

#include "geometry/deform/sculpt/lattice.h"
#include "geometry/deform/sculpt/stroke.h"
#include "model/rule.h"
#include "model/steps/steps.h"
#include "model/track.h"

typedef enum {
    SV_STEP_PAUSE,   /* nothing moves, but the rule applies */
    SV_STEP_MORPH,   /* target, source */
    SV_STEP_MAGNET,  /* brush, anchor, offset, curved, normal, passes */
    SV_STEP_SMOOTH,  /* brush, stroke, and passes or else fair and strength */
    SV_STEP_WARP,    /* warp, brush.refine */
    SV_STEP_CONTROL, /* point, offset, weight, brush.symmetry */
    SV_STEP_STROKE,  /* stroke_kind, strength, brush, stroke, pressures */
    SV_STEP_INVERT_MASK,
    SV_STEP_CLEAR_MASK,
    SV_STEP_LATTICE, /* lattice, strength, brush.refine */
    SV_STEP_FUSE,    /* fuse. Its rule is always the positive one */
} SvStepKind;

/* How the solid after a step follows from the solid before it and the change in the winding number. */
typedef enum {
    SV_STEP_CONFLUENT,   /* gains where the number rose, and loses where it fell */
    SV_STEP_HOMOGENEOUS, /* the same, while tools lock what geometry/deform/lock.h describes */
    SV_STEP_ADD,         /* gains where it changed */
    SV_STEP_SUBTRACT,    /* loses where it changed */
    SV_STEP_INTERSECT,   /* keeps only where it changed */

    /* The static rule of that name on the new shape, whatever came before. */
    SV_STEP_NONZERO,
    SV_STEP_POSITIVE,
    SV_STEP_ALTERNATING_BORDER,
    SV_STEP_PARITY,
    SV_STEP_RULE_COUNT,
} SvStepRule;

#define SV_MAX_STEP_SECONDS 86400.0
#define SV_MIN_BRUSH_RADIUS 1e-9
#define SV_MIN_WEIGHT 0.01
#define SV_MAX_WEIGHT 100.0

enum {
    SV_MAX_STEPS = 20000, /* on one leaf */

    /* From an `intersect` step up to the next static rule, and among steps that overlap in time. These cannot
     * be summarised, and each may nest the flattened tree two deeper. */
    SV_MAX_PLAIN_STEPS = 1000,
    SV_MAX_STROKE_POINTS = 1000,
};

typedef struct SvFuse SvFuse; /* in model/steps/fuse/fuse.h */

struct SvStep {
    SvStepKind kind;
    SvStepRule rule;
    double delay; /* from when all the steps before it have ended; below 0, it overlaps them */
    double seconds;
    SvEasing easing;

    SvBrush brush;
    SvVec3 anchor;  /* a rest position; see geometry/deform/deformed-mesh.h */
    GArray *stroke; /* SvVec3: rest positions, at least one */
    SvVec3 offset;
    bool curved;   /* the pull follows an arc */
    SvVec3 normal; /* that the arc leaves along. Zero, as in format version 1, takes the surface's own */
    int passes;    /* of Laplacian smoothing */
    bool fair;     /* it smooths as geometry/deform/fairing.h does instead */

    SvStrokeKind stroke_kind;
    double strength;   /* from -1 to 1 */
    GArray *pressures; /* double, from 0 to 1 for each point of the stroke; NULL when all are 1 */

    SvWarp warp;
    SvLattice lattice;

    uint32_t point; /* which control point */
    double weight;  /* what its weight is multiplied by */

    SvMesh *target;  /* where the vertices of the leaf's mesh go; NULL when its file is missing */
    char *source;    /* the absolute path of that file; NULL when the target is embedded */
    bool renumbered; /* the target's vertices are not in that file's order */

    SvFuse *fuse; /* NULL for other kinds */
};

/* A confluent step of one second that moves nothing yet. */
SvStep sv_step_new(SvStepKind kind);

/* The copy shares the fuse, and the arrays and the target, which are constant. */
SvStep sv_step_copy(const SvStep *step);
void sv_step_clear(SvStep *step);

/* The name in documents. */
const char *sv_step_rule_name(SvStepRule rule);
bool sv_step_rule_parse(const char *name, SvStepRule *rule);

/* Whether a tool makes the step from a patch of the surface. Only such steps can be locked. */
static inline bool sv_step_has_patch(const SvStep *step)
{
    return step->kind == SV_STEP_MAGNET || step->kind == SV_STEP_SMOOTH || step->kind == SV_STEP_WARP ||
           step->kind == SV_STEP_STROKE || step->kind == SV_STEP_LATTICE;
}

/* Whether that patch is the whole surface, and not what lies under a brush. */
static inline bool sv_step_is_broad(const SvStep *step)
{
    return step->kind == SV_STEP_WARP || step->kind == SV_STEP_LATTICE;
}

static inline bool sv_step_paints_mask(const SvStep *step)
{
    return step->kind == SV_STEP_STROKE && step->stroke_kind == SV_STROKE_MASK;
}

static inline bool sv_step_records_normal(const SvStep *step)
{
    return step->curved && sv_vec3_length(step->normal) > 0;
}

bool sv_step_rule_is_static(SvStepRule rule);
SvRule sv_step_static_rule(SvStepRule rule);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvStep, sv_step_clear)
