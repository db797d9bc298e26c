#include "model/kinds/hole.h"

#include "base/error.h"

/* Documents name a size, so these figures are part of their format. All are in millimetres. */
typedef struct {
    double nominal;
    double pitch;                /* ISO 261, coarse */
    double tap_drill;            /* ISO 2306 */
    double close, normal, loose; /* ISO 273 */
    double counterbore;          /* DIN 974-1, for the socket heads of ISO 4762 */
    double counterbore_depth;    /* the head's height and a little more */
    double countersink;          /* of 90 degrees: the heads of ISO 10642, and below M3 those of ISO 7046 */
} Screw;

// clang-format off
static const Screw screws[] = {
    [SV_SCREW_M1_6] = {1.6, 0.35,  1.25,  1.7,  1.8,  2.0,  3.5,  2.0,  3.6},
    [SV_SCREW_M2]   = {2,   0.4,   1.6,   2.2,  2.4,  2.6,  4.4,  2.4,  4.4},
    [SV_SCREW_M2_5] = {2.5, 0.45,  2.05,  2.7,  2.9,  3.1,  5.5,  2.9,  5.5},
    [SV_SCREW_M3]   = {3,   0.5,   2.5,   3.2,  3.4,  3.6,  6.5,  3.4,  6.72},
    [SV_SCREW_M4]   = {4,   0.7,   3.3,   4.3,  4.5,  4.8,  8,    4.4,  8.96},
    [SV_SCREW_M5]   = {5,   0.8,   4.2,   5.3,  5.5,  5.8, 10,    5.4, 11.2},
    [SV_SCREW_M6]   = {6,   1,     5,     6.4,  6.6,  7,   11,    6.4, 13.44},
    [SV_SCREW_M8]   = {8,   1.25,  6.8,   8.4,  9,   10,   15,    8.6, 17.92},
    [SV_SCREW_M10]  = {10,  1.5,   8.5,  10.5, 11,   12,   18,   10.6, 22.4},
    [SV_SCREW_M12]  = {12,  1.75, 10.2,  13,   13.5, 14.5, 20,   12.6, 26.88},
    [SV_SCREW_M16]  = {16,  2,    14,    17,   17.5, 18.5, 26,   16.6, 33.6},
    [SV_SCREW_M20]  = {20,  2.5,  17.5,  21,   22,   24,   33,   20.6, 40.32},
};

const SvFieldChoice sv_screw_choices[] = {
    [SV_SCREW_M1_6] = {"M1.6", "M1.6"}, [SV_SCREW_M2] = {"M2", "M2"},    [SV_SCREW_M2_5] = {"M2.5", "M2.5"},
    [SV_SCREW_M3] = {"M3", "M3"},       [SV_SCREW_M4] = {"M4", "M4"},    [SV_SCREW_M5] = {"M5", "M5"},
    [SV_SCREW_M6] = {"M6", "M6"},       [SV_SCREW_M8] = {"M8", "M8"},    [SV_SCREW_M10] = {"M10", "M10"},
    [SV_SCREW_M12] = {"M12", "M12"},    [SV_SCREW_M16] = {"M16", "M16"}, [SV_SCREW_M20] = {"M20", "M20"},
    {0},
};
// clang-format on

const SvFieldChoice sv_hole_style_choices[] = {
    [SV_HOLE_PLAIN] = {"plain", N_("Plain")},
    [SV_HOLE_COUNTERBORED] = {"counterbored", N_("Counterbored")},
    [SV_HOLE_COUNTERSUNK] = {"countersunk", N_("Countersunk")},
    [SV_HOLE_THREADED] = {"threaded", N_("Threaded")},
    {0},
};

const SvFieldChoice sv_fit_choices[] = {
    [SV_FIT_TAP_DRILL] = {"tap-drill", N_("For Tapping")}, [SV_FIT_NOMINAL] = {"nominal", N_("Exact Size")},
    [SV_FIT_CLOSE] = {"close", N_("Close Fit")},           [SV_FIT_NORMAL] = {"normal", N_("Normal Fit")},
    [SV_FIT_LOOSE] = {"loose", N_("Loose Fit")},           {0},
};

const SvFieldChoice sv_extent_choices[] = {
    [SV_EXTENT_BLIND] = {"blind", N_("Blind")},
    [SV_EXTENT_THROUGH_WALL] = {"through", N_("Through the Wall")},
    [SV_EXTENT_THROUGH_ALL] = {"through-all", N_("Through Everything")},
    {0},
};

bool sv_hole_is_blind(const SvShape *shape)
{
    return shape->hole.extent == SV_EXTENT_BLIND;
}

bool sv_hole_is_smooth(const SvShape *shape)
{
    return shape->hole.style != SV_HOLE_THREADED;
}

SvBore sv_hole_bore(const SvShape *shape)
{
    const Screw *screw = &screws[shape->hole.size];
    const double diameters[] = {
        [SV_FIT_TAP_DRILL] = screw->tap_drill, [SV_FIT_NOMINAL] = screw->nominal,
        [SV_FIT_CLOSE] = screw->close,         [SV_FIT_NORMAL] = screw->normal,
        [SV_FIT_LOOSE] = screw->loose,
    };
    const double diameter = sv_hole_is_smooth(shape) ? diameters[shape->hole.fit] : screw->nominal;
    SvBore bore = {.radius = (diameter + shape->hole.allowance) / 2, .depth = shape->height};
    if (shape->hole.style == SV_HOLE_COUNTERBORED) {
        bore.head_radius = (screw->counterbore + shape->hole.allowance) / 2;
        bore.head_depth = screw->counterbore_depth;
    } else if (shape->hole.style == SV_HOLE_COUNTERSUNK) {
        bore.head_radius = (screw->countersink + shape->hole.allowance) / 2;
        bore.head_depth = bore.head_radius - bore.radius;
        bore.tapers = true;
    }
    return bore;
}

double sv_hole_pitch(const SvShape *shape)
{
    return screws[shape->hole.size].pitch;
}

SvMesh *sv_tessellate_hole(const SvShape *shape)
{
    const SvBore bore = sv_hole_bore(shape);
    return sv_hole_is_smooth(shape) ? sv_mesh_new_bore(&bore)
                                    : sv_mesh_new_thread(bore.radius, sv_hole_pitch(shape), bore.depth);
}

double sv_estimate_hole(const SvShape *shape)
{
    return sv_hole_is_smooth(shape) ? 8 * SV_BORE_SIDES
                                    : sv_thread_count_triangles(sv_hole_pitch(shape), shape->height);
}
