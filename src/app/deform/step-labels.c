#include "app/deform/step-labels.h"

#include "base/error.h"

const char *const sv_step_rule_labels[] = {
    N_("Confluent"), N_("Homogeneous"),        N_("Add"),    N_("Subtract"), N_("Intersect"), N_("Nonzero"),
    N_("Positive"),  N_("Alternating border"), N_("Parity"), NULL,
};
const char *const sv_easing_labels[] = {N_("Linear"), N_("Ease in"), N_("Ease out"), N_("Ease in and out"),
                                        NULL};
const char *const sv_symmetry_labels[] = {N_("None"), "X", "Y", "Z", NULL};
const char *const sv_axis_labels[] = {"X", "Y", "Z", NULL};

const char *sv_step_label(const SvStep *step)
{
    static const char *const warps[] = {N_("Twist"), N_("Bend"), N_("Taper")};
    static const char *const others[] = {
        [SV_STEP_PAUSE] = N_("Pause"),           [SV_STEP_MORPH] = N_("Morph"),
        [SV_STEP_MAGNET] = N_("Magnet"),         [SV_STEP_SMOOTH] = N_("Smooth"),
        [SV_STEP_CONTROL] = N_("Control Point"),
    };
    return _(step->kind == SV_STEP_WARP ? warps[step->warp.kind] : others[step->kind]);
}
