#include "app/deform/step-labels.h"

#include "base/error.h"

const char *const sv_step_rule_labels[] = {
    [SV_STEP_CONFLUENT] = N_("Confluent"),
    [SV_STEP_HOMOGENEOUS] = N_("Homogeneous"),
    [SV_STEP_ADD] = N_("Add"),
    [SV_STEP_SUBTRACT] = N_("Subtract"),
    [SV_STEP_INTERSECT] = N_("Intersect"),
    [SV_STEP_NONZERO] = N_("Nonzero"),
    [SV_STEP_POSITIVE] = N_("Positive"),
    [SV_STEP_ALTERNATING_BORDER] = N_("Alternating border"),
    [SV_STEP_PARITY] = N_("Parity"),
    [SV_STEP_RULE_COUNT] = NULL,
};
const char *const sv_easing_labels[] = {
    [SV_EASING_LINEAR] = N_("Linear"), [SV_EASING_IN] = N_("Ease in"),
    [SV_EASING_OUT] = N_("Ease out"),  [SV_EASING_IN_OUT] = N_("Ease in and out"),
    [SV_EASING_COUNT] = NULL,
};
const char *const sv_symmetry_labels[] = {
    [SV_SYMMETRY_NONE] = N_("None"), [SV_SYMMETRY_X] = "X",      [SV_SYMMETRY_Y] = "Y",
    [SV_SYMMETRY_Z] = "Z",           [SV_SYMMETRY_COUNT] = NULL,
};
const char *const sv_axis_labels[] = {"X", "Y", "Z", NULL};

const char *sv_step_label(const SvStep *step)
{
    static const char *const warps[] = {
        [SV_WARP_TWIST] = N_("Twist"),
        [SV_WARP_BEND] = N_("Bend"),
        [SV_WARP_TAPER] = N_("Taper"),
    };
    static const char *const strokes[SV_STROKE_KIND_COUNT][2] = {
        [SV_STROKE_DRAW] = {N_("Draw"), N_("Carve")},
        [SV_STROKE_INFLATE] = {N_("Inflate"), N_("Deflate")},
        [SV_STROKE_FLATTEN] = {N_("Flatten"), N_("Deepen")},
        [SV_STROKE_CREASE] = {N_("Crease"), N_("Ridge")},
        [SV_STROKE_MASK] = {N_("Mask"), N_("Unmask")},
    };
    static const char *const others[] = {
        [SV_STEP_PAUSE] = N_("Pause"),
        [SV_STEP_MORPH] = N_("Morph"),
        [SV_STEP_FUSE] = N_("Fuse"),
        [SV_STEP_MAGNET] = N_("Magnet"),
        [SV_STEP_SMOOTH] = N_("Smooth"),
        [SV_STEP_CONTROL] = N_("Control Point"),
        [SV_STEP_INVERT_MASK] = N_("Invert Mask"),
        [SV_STEP_CLEAR_MASK] = N_("Clear Mask"),
        [SV_STEP_LATTICE] = N_("Lattice"),
    };
    if (step->kind == SV_STEP_STROKE)
        return _(strokes[step->stroke_kind][step->strength < 0]);
    return _(step->kind == SV_STEP_WARP ? warps[step->warp.kind] : others[step->kind]);
}

const char *sv_step_rule_explanation(SvStepRule rule)
{
    static const char *const explanations[SV_STEP_RULE_COUNT] = {
        [SV_STEP_CONFLUENT] =
            N_("Surface adds as it moves out and cuts as it moves in, even where it was trimmed off."),
        [SV_STEP_HOMOGENEOUS] =
            N_("Like confluent, but trimmed-off surface is held still where it would leave a fin."),
        [SV_STEP_ADD] = N_("All that the surface passes over becomes solid."),
        [SV_STEP_SUBTRACT] = N_("All that the surface passes over is cut away."),
        [SV_STEP_INTERSECT] = N_("Only the solid that the surface passes over is kept."),
    };
    return _(sv_step_rule_is_static(rule)
                 ? sv_named_rules[sv_named_rule_index(sv_step_static_rule(rule))].explanation
                 : explanations[rule]);
}
